"""The threshold algorithm of Section 3.4, evaluated in continuous time.

A state is the span F of the accepted set, with the set U of unspanned elements that have not yet come as
active. Its probability at time t is g(t) times the product over U of (1 - x_j t). Between the moments at
which elements open, g is a polynomial, and its derivative is the rate at which mass comes in.
"""

import random
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from exact_ocrs.algorithms.algorithm import Algorithm, Performance, Request
from exact_ocrs.algorithms.clocks import END, START, BallClock, Polynomial, SymbolicClock
from exact_ocrs.algorithms.prices import CorrelatedPrices, Prices
from exact_ocrs.algorithms.yardsticks import ex_ante_value
from exact_ocrs.arithmetic.constants import Constant, ball_bounds
from exact_ocrs.arithmetic.enclosures import Number, combination, padded
from exact_ocrs.arithmetic.precision import working_precision
from exact_ocrs.arithmetic.rationals import to_fmpq
from exact_ocrs.constraints.sets import mask_of, members
from exact_ocrs.limits import Budget
from exact_ocrs.models.model import Responder
from exact_ocrs.problems.problem import Problem
from exact_ocrs.states.graph import History

Table = dict[int, Polynomial]
_CLOSED_FORM_MOMENTS = 8
_CLOSED_FORM_ELEMENTS = 5
_CLOSED_FORM_TERMS = 150


@dataclass(frozen=True)
class Stretch:
    """Between two times, the probability that the accepted set spans `flat`."""

    flat: int
    start: Any
    stop: Any
    probability: Polynomial


class Timeline:
    """`selection` holds each element's probability. With `trace`, `stretches` covers every flat at every time."""

    def __init__(
        self,
        prices: Prices,
        x: Sequence[Fraction],
        y: Sequence[Fraction],
        clock: BallClock,
        budget: Budget,
        trace: bool = False,
    ) -> None:
        self._prices, self._y, self._clock, self._budget, self._trace = prices, y, clock, budget, trace
        self._x = list(map(clock.number, x))
        self._waiting = [clock.one - clock.t * p for p in self._x]
        self._players = mask_of(i for i, p in enumerate(x) if p and y[i])
        self._zero, self._states = clock.one * 0, 0
        self.selection = [clock.number(Fraction(0))] * len(x)
        self.moments: set[Fraction] = set()
        self.stretches: list[Stretch] = []
        # For each flat still to do, the changes at each moment in the rates at which mass enters its states.
        self._inflows: dict[int, dict[Fraction, Table]] = {}
        bottom = prices.span(0)
        self._sweep(bottom, {}, {self._players & ~bottom: clock.number(Fraction(1))})
        while self._inflows:
            flat = min(self._inflows, key=int.bit_count)
            self._sweep(flat, self._inflows.pop(flat), {})

    def _sweep(self, flat: int, changes: dict[Fraction, Table], values: dict[int, Any]) -> None:
        clock, free = self._clock, self._players & ~flat
        opens = {i: clock.opening(self._y[i], self._prices.base_price(flat, i)) for i in members(free)}
        self.moments |= set(opens.values()) - {START}
        moments, rates = sorted({START, END, *opens.values(), *changes}), Table()
        for first, last in zip(moments, moments[1:]):
            self._add(rates, changes.pop(first, {}))
            start, stop = clock.time(first), clock.time(last)
            closed, states = [i for i in opens if first < opens[i]], {*rates, *values}
            for i in closed:
                states |= {waiting & ~(1 << i) for waiting in states}
                self._budget.hold(self._states + len(states))
            self._states += len(states)
            self._budget.hold(self._states)
            table: Table = {}
            for waiting in sorted(states, reverse=True):
                rate = rates.get(waiting, self._zero)
                for i in closed:
                    if not waiting >> i & 1 and waiting | 1 << i in table:
                        rate = rate + table[waiting | 1 << i] * self._x[i]
                g = clock.integral(rate)
                table[waiting] = g = g + (values.get(waiting, 0) - clock.at(g, start))
                values[waiting] = clock.at(g, stop)
            for i in opens:
                if i not in closed:
                    larger = self._prices.span(flat | 1 << i)
                    arriving = {u ^ 1 << i: g for u, g in table.items() if u >> i & 1}
                    accepted = {u: g * self._x[i] for u, g in self._summed(arriving, free & larger).items()}
                    inflow = self._inflows.setdefault(larger, defaultdict(dict))
                    self._add(inflow[first], accepted)
                    if last < END:
                        self._add(inflow[last], {u: -g for u, g in accepted.items()})
                    total = clock.integral(self._summed(accepted, free & ~larger).get(0, self._zero))
                    self.selection[i] = self.selection[i] + clock.at(total, stop) - clock.at(total, start)
            if self._trace:
                self.stretches.append(Stretch(flat, start, stop, self._summed(table, free).get(0, self._zero)))

    def _summed(self, table: Table, elements: int) -> Table:
        """The states without regard to whether these elements are still to come."""
        for j in members(elements):
            bit, waiting = 1 << j, self._waiting[j]
            merged = {u: g for u, g in table.items() if not u & bit}
            self._add(merged, {u ^ bit: g * waiting for u, g in table.items() if u & bit})
            table = merged
        return table

    @staticmethod
    def _add(table: Table, more: Table) -> None:
        for key, g in more.items():
            table[key] = table[key] + g if key in table else g


class TimedThreshold(Algorithm):
    """Accept a feasible element that arrives at time t if y_i > (1 - exp(t - 1)) b_i(A)."""

    name = "threshold"

    def __init__(self, problem: Problem, closed_forms: bool = True) -> None:
        super().__init__(problem)
        self.prices = CorrelatedPrices(self._matroid(), problem.decompositions[0], self._values())
        self._closed_forms = closed_forms

    def perform(self, request: Request) -> Performance:
        x, y, budget = self.problem.x, self._values(), request.budget
        digits = request.digits + 3 + int(ex_ante_value(self.problem)).bit_length() // 3
        bits = 4 * digits + 8 * len(x) + 32
        while True:
            with working_precision(bits):
                timeline = Timeline(self.prices, x, y, BallClock(), budget)
                chances = [ball_bounds(q / to_fmpq(p or 1)) for q, p in zip(timeline.selection, x)]
            if all((high - low) * 10**digits < 1 for low, high in chances):
                break
            bits *= 2
        forms: list[Constant | None] = [None] * (len(x) + 1)
        small = len(timeline.moments) <= _CLOSED_FORM_MOMENTS and len(self.problem.live) <= _CLOSED_FORM_ELEMENTS
        if not timeline.moments or (small and self._closed_forms):
            clock = SymbolicClock(sorted(timeline.moments))
            exact = Timeline(self.prices, x, y, clock, budget).selection
            exact.append(sum((q * to_fmpq(value) for q, value in zip(exact, y)), clock.one * 0))
            forms = [clock.constant(f) if len(f) <= _CLOSED_FORM_TERMS else None for f in exact]
            if not timeline.moments:
                return self._earning([clock.constant(f).enclosure()[0] for f in exact[:-1]])
        selection: list[Number] = [
            combination([(p, padded(*chance, digits))], form) if p and value else Fraction(0)
            for p, value, chance, form in zip(x, y, chances, forms)
        ]
        return self._earning(selection, form=forms[-1])

    def responder(self, rng: random.Random) -> Responder:
        times = arrival_times(self.problem.size, rng)

        def respond(history: History) -> Fraction:
            i, flat = history.element, self.prices.span(history.selected)
            alpha = Constant("alpha(t)", ("-", Fraction(1), ("exp", times[len(history.arrived)] - 1)))
            price = alpha.times(self.prices.base_price(flat, i))
            return Fraction(not flat >> i & 1 and price.compare(self._values()[i]) == -1)

        return respond


def arrival_times(count: int, rng: random.Random) -> list[Fraction]:
    """Uniform times in increasing order, which turn a random order into arrivals in continuous time."""
    return sorted(Fraction(rng.getrandbits(128), 2**128) for _ in range(count))
