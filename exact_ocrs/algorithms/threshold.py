"""The threshold algorithm of Section 3.3, and the same rule with prices from an independent sample."""

import random
from dataclasses import replace
from fractions import Fraction

from flint import fmpq

from exact_ocrs.algorithms.algorithm import Performance, Request
from exact_ocrs.algorithms.prices import CorrelatedPrices, Prices, SampledPrices
from exact_ocrs.algorithms.stepwise import Stepwise, Walk
from exact_ocrs.algorithms.yardsticks import distributions
from exact_ocrs.arithmetic.rationals import exact_text, to_fmpq, to_fraction
from exact_ocrs.limits import Budget
from exact_ocrs.models.model import Responder
from exact_ocrs.problems.fields import Document
from exact_ocrs.problems.problem import Order, Problem
from exact_ocrs.states.graph import History


class _Priced(Stepwise):
    """Accept a feasible element if its value is strictly over alpha b_i(A)."""

    prices: Prices

    def __init__(self, problem: Problem, alpha: Fraction) -> None:
        super().__init__(problem)
        self.alpha = alpha

    def memory(self, selected: int) -> int:
        return self.prices.span(selected)

    def accept(self, arrived: int, selected: int, i: int) -> bool:
        return self._worth_taking(selected, i, self._values()[i])

    def parameters(self) -> Document:
        return {"alpha": exact_text(self.alpha)}

    def _worth_taking(self, flat: int, i: int, value: Fraction) -> bool:
        return not flat >> i & 1 and value > self.alpha * self.prices.base_price(flat, i)


class Threshold(_Priced):
    name = "threshold"

    def __init__(self, problem: Problem, alpha: Fraction) -> None:
        super().__init__(problem, alpha)
        self.prices = CorrelatedPrices(self._matroid(), problem.decompositions[0], self._values())

    def with_accounts(self, performance: Performance, request: Request) -> Performance:
        """In one order: the revenue, the utility, and the residual r(k) = E[R(A_k, v-hat)] for k = 0, ..., n."""
        order: Order | None = performance.order
        if order is None:
            told = request.model.told_orders(self.problem) or []
            if len(told) != 1 or request.model.uses_orders:
                return performance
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
        return replace(performance, accounts={"revenue": revenue, "utility": utility, "residual": residual})


class KleinbergWeinberg(_Priced):
    """It compares the values themselves with the prices, where the other algorithms see only who is active."""

    name = "kleinberg-weinberg"
    sees_values = True

    def __init__(self, problem: Problem, alpha: Fraction, budget: Budget) -> None:
        super().__init__(problem, alpha)
        matroid, _ = self._matroid(), self._values()
        self._distributions = distributions(problem)
        self.prices = SampledPrices(matroid, self._distributions, budget)

    def step(self, arrived: int, selected: int, i: int) -> tuple[fmpq, fmpq]:
        atoms = [(value, p) for value, p in self._distributions[i] if self._worth_taking(selected, i, value)]
        return to_fmpq(sum(p for _, p in atoms)), to_fmpq(sum(value * p for value, p in atoms))

    def responder(self, rng: random.Random) -> Responder:
        def respond(history: History) -> Fraction:
            value = self._values()[history.element] if history.value is None else history.value
            return Fraction(self._worth_taking(self.memory(history.selected), history.element, value))

        return respond
