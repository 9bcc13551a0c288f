"""The rule of threshold."""

import random
from fractions import Fraction

from exact_ocrs.arithmetic.constants import Constant, ball_bounds
from exact_ocrs.arithmetic.enclosures import Number, combination, padded
from exact_ocrs.arithmetic.precision import working_precision
from exact_ocrs.arithmetic.rationals import exact_text, to_fmpq, to_fraction
from exact_ocrs.evaluation.algorithm import Accounts, Algorithm, read_alpha
from exact_ocrs.evaluation.clocks import BallClock, SymbolicClock
from exact_ocrs.evaluation.continuous import (
    _CLOSED_FORM_ELEMENTS,
    _CLOSED_FORM_MOMENTS,
    _CLOSED_FORM_TERMS,
    Timeline,
    arrival_times,
)
from exact_ocrs.evaluation.domains import require_matroid, require_values
from exact_ocrs.evaluation.performance import Performance, Request, performance_of
from exact_ocrs.evaluation.prices import CorrelatedPrices, Prices
from exact_ocrs.evaluation.stepwise import Stepwise, Walk
from exact_ocrs.evaluation.yardsticks import ex_ante_value
from exact_ocrs.limits import Budget
from exact_ocrs.models.model import ArrivalModel, Ordering, Responder
from exact_ocrs.problems.fields import Document
from exact_ocrs.problems.problem import Order, Problem
from exact_ocrs.states.graph import History


class _Priced(Stepwise):
    """Accept a feasible element if its value is strictly over alpha b_i(A)."""

    default_quantity = "ratio"
    takes_alpha = True
    needs_values = True
    alpha: Fraction
    prices: Prices

    def __init__(self, problem: Problem, alpha: Fraction, budget: Budget) -> None:
        super().__init__(problem, budget)
        self.alpha = alpha

    def memory(self, selected: int) -> int:
        return self.prices.span(selected)

    def accept(self, arrived: int, selected: int, i: int) -> bool:
        return self._worth_taking(selected, i, require_values(self.problem, self.name)[i])

    def parameters(self) -> Document:
        return {"alpha": exact_text(self.alpha)}

    def _worth_taking(self, flat: int, i: int, value: Fraction) -> bool:
        return not flat >> i & 1 and value > self.alpha * self.prices.base_price(flat, i)


class Threshold(_Priced):
    name = "threshold"
    meaning = "for matroids: the paper's algorithm, which accepts i if y_i is over alpha times its base price"
    uses_decomposition = True

    @classmethod
    def objection(cls, model: ArrivalModel, alpha: object) -> str | None:
        if alpha is not None and model.ordering is Ordering.RANDOM:
            return "alpha: in random order it is 1 - exp(t - 1), and cannot be set"
        return None

    @classmethod
    def make(cls, problem: Problem, model: ArrivalModel, alpha: object, budget: Budget) -> Algorithm:
        if model.ordering is Ordering.RANDOM:
            return TimedThreshold(problem, budget)
        return cls(problem, read_alpha(alpha), budget)

    def __init__(self, problem: Problem, alpha: Fraction, budget: Budget) -> None:
        super().__init__(problem, alpha, budget)
        self.prices = CorrelatedPrices(
            require_matroid(self.problem, self.name), problem.decompositions[0], require_values(self.problem, self.name)
        )

    def accounts(self, performance: Performance, request: Request) -> Accounts:
        """In one order: the revenue, the utility, and the residual r(k) = E[R(A_k, v-hat)] for k = 0, ..., n."""
        order: Order | None = performance.order
        if order is None:
            told = request.model.told_orders(self.problem) or []
            if len(told) != 1 or request.model.uses_orders:
                return {}
            _, order = told[0]
        walk, prices = Walk(self, request.budget), self.prices
        tally = walk.run(())

        def expected_remaining() -> Fraction:
            return sum(
                (to_fraction(p) * prices.remaining_value(flat) for (_, flat), p in tally.masses.items()), Fraction(0)
            )

        revenue, residual = Fraction(0), [expected_remaining()]
        for i in order:
            for (arrived, flat), p in tally.masses.items():
                if chance := walk.step(arrived, flat, i)[0]:
                    revenue += to_fraction(p * chance) * self.alpha * prices.base_price(flat, i)
            walk.advance(tally, i)
            residual.append(expected_remaining())
        utility = to_fraction(tally.value) - revenue
        return {"revenue": revenue, "utility": utility, "residual": residual}


class TimedThreshold(Algorithm):
    """Accept a feasible element that arrives at time t if y_i > (1 - exp(t - 1)) b_i(A)."""

    name = "threshold"
    default_quantity = "ratio"
    needs_values = True
    uses_decomposition = True

    def __init__(self, problem: Problem, budget: Budget) -> None:
        super().__init__(problem, budget)
        self.prices = CorrelatedPrices(
            require_matroid(self.problem, self.name), problem.decompositions[0], require_values(self.problem, self.name)
        )

    def perform(self, request: Request) -> Performance:
        x, y, budget = self.problem.x, require_values(self.problem, self.name), request.budget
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
        if not timeline.moments or (small and request.closed_forms):
            clock = SymbolicClock(sorted(timeline.moments))
            exact = Timeline(self.prices, x, y, clock, budget).selection
            exact.append(sum((q * to_fmpq(value) for q, value in zip(exact, y)), clock.one * 0))
            forms = [clock.constant(f) if len(f) <= _CLOSED_FORM_TERMS else None for f in exact]
            if not timeline.moments:
                return performance_of(self.problem, [clock.constant(f).enclosure()[0] for f in exact[:-1]])
        selection: list[Number] = [
            combination([(p, padded(*chance, digits))], form) if p and value else Fraction(0)
            for p, value, chance, form in zip(x, y, chances, forms)
        ]
        return performance_of(self.problem, selection, value_form=forms[-1])

    def responder(self, rng: random.Random) -> Responder:
        times = arrival_times(self.problem.size, rng)

        def respond(history: History) -> Fraction:
            i, flat = history.element, self.prices.span(history.selected)
            alpha = Constant("alpha(t)", ("-", Fraction(1), ("exp", times[len(history.arrived)] - 1)))
            price = alpha.times(self.prices.base_price(flat, i))
            return Fraction(not flat >> i & 1 and price.compare(require_values(self.problem, self.name)[i]) == -1)

        return respond


ALGORITHM = Threshold
