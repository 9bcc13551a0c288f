"""Rules on a matroid in continuous time, whose prices are scaled by a schedule alpha(t).

The probabilities come from a `Timeline`: first in balls, with more bits until they are narrow enough, and then in
closed form where that is short. If every time that matters is rational, so are they.
"""

import random
from abc import abstractmethod
from fractions import Fraction

from exact_ocrs.arithmetic.constants import Constant, ball_bounds
from exact_ocrs.arithmetic.enclosures import Number, combination, padded
from exact_ocrs.arithmetic.precision import working_precision
from exact_ocrs.arithmetic.rationals import to_fmpq
from exact_ocrs.evaluation.algorithm import Algorithm
from exact_ocrs.evaluation.arrival_times import digits_of_a_chance, draw_arrival_times
from exact_ocrs.evaluation.clocks import BallClock, Clock, SymbolicClock
from exact_ocrs.evaluation.performance import Performance, Request, performance_of
from exact_ocrs.evaluation.prices import CorrelatedPrices
from exact_ocrs.evaluation.schedules import Moment, Schedule, Window
from exact_ocrs.evaluation.timeline import Timeline
from exact_ocrs.limits import Budget
from exact_ocrs.models.model import Responder
from exact_ocrs.states.graph import History

# A closed form is sought on at most this many moments and elements, and kept if it has at most this many terms.
_CLOSED_FORM_MOMENTS = 8
_CLOSED_FORM_ELEMENTS = 5
_CLOSED_FORM_TERMS = 150


class TimedPrices(Algorithm):
    """An algorithm of this kind sets `y`, `prices` and `schedule`, and states its rule in `accepts_during`."""

    needs_values = True

    y: list[Fraction]
    prices: CorrelatedPrices
    schedule: Schedule

    @abstractmethod
    def accepts_during(self, A: int, i: int) -> Window:
        """The times at which it accepts an active, feasible i, where A is the span of the accepted set.

        It is not asked about an element that is worth nothing, which exceeds no price.
        """

    def perform(self, request: Request) -> Performance:
        digits = digits_of_a_chance(self.problem, request)
        chances, moments = self._enclose_chances(digits, request.budget)
        logarithms = sorted(moment for moment in moments if self.schedule.time(moment).slope)
        if not logarithms:
            return performance_of(self.problem, self._rational_selection(request.budget))

        forms: list[Constant | None] = [None] * self.problem.size
        value_form = None
        is_small = len(logarithms) <= _CLOSED_FORM_MOMENTS and len(self.problem.live) <= _CLOSED_FORM_ELEMENTS
        if is_small and request.closed_forms:
            *forms, value_form = self._closed_forms(logarithms, request.budget)
        selection: list[Number] = [Fraction(0)] * self.problem.size
        for i, (lower, upper) in chances.items():
            selection[i] = combination([(self.problem.x[i], padded(lower, upper, digits))], forms[i])
        return performance_of(self.problem, selection, value_form=value_form)

    def responder(self, rng: random.Random) -> Responder:
        times = draw_arrival_times(self.problem.size, rng)

        def respond(history: History) -> Fraction:
            i = history.element
            A = self.prices.span(history.selected)
            if A >> i & 1 or not self.y[i]:
                return Fraction(0)
            now = times[len(history.arrived)]
            return Fraction(self.schedule.contains(self.accepts_during(A, i), now))

        return respond

    def _contenders(self) -> list[Fraction]:
        """x, with 0 for the elements that are worth nothing."""
        return [x if y else Fraction(0) for x, y in zip(self.problem.x, self.y)]

    def _timeline(self, clock: Clock, budget: Budget) -> Timeline:
        return Timeline(self.prices.span, self.accepts_during, self._contenders(), clock, budget)

    def _enclose_chances(self, digits: int, budget: Budget) -> tuple[dict[int, tuple[Fraction, Fraction]], set[Moment]]:
        """Bounds on each contender's Pr[selected | active] to this many places, and the moments that matter."""
        x = self._contenders()
        bits = 4 * digits + 8 * len(x) + 32
        while True:
            with working_precision(bits):
                timeline = self._timeline(BallClock(self.schedule), budget)
                chances = {i: ball_bounds(timeline.selection[i] / to_fmpq(x_i)) for i, x_i in enumerate(x) if x_i}
            if all((upper - lower) * 10**digits < 1 for lower, upper in chances.values()):
                return chances, timeline.moments
            bits *= 2

    def _rational_selection(self, budget: Budget) -> list[Fraction]:
        clock = SymbolicClock(self.schedule, [])
        selection = []
        for probability in self._timeline(clock, budget).selection:
            exact, _ = clock.constant(probability).enclosure()
            selection.append(exact)
        return selection

    def _closed_forms(self, logarithms: list[Moment], budget: Budget) -> list[Constant | None]:
        """Of each element's probability, and last of the expected value."""
        clock = SymbolicClock(self.schedule, logarithms)
        selection = self._timeline(clock, budget).selection
        value = clock.number(Fraction(0))
        for probability, y in zip(selection, self.y):
            value += probability * to_fmpq(y)
        figures = [*selection, value]
        return [clock.constant(figure) if len(figure) <= _CLOSED_FORM_TERMS else None for figure in figures]
