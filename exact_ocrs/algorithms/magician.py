"""The rule of magician."""

import random
from collections.abc import Sequence
from fractions import Fraction
from itertools import permutations
from math import factorial

from flint import fmpq

from exact_ocrs.arithmetic.enclosures import Number
from exact_ocrs.arithmetic.rationals import exact_text, to_fmpq, to_fraction
from exact_ocrs.evaluation.algorithm import Algorithm, read_alpha
from exact_ocrs.evaluation.domains import require_uniform
from exact_ocrs.evaluation.performance import Performance, Request, performance_of
from exact_ocrs.limits import Budget
from exact_ocrs.models.model import ArrivalModel, Ordering, Responder
from exact_ocrs.problems.fields import Document
from exact_ocrs.problems.problem import Order, Problem
from exact_ocrs.states.graph import History


class Magician(Algorithm):
    """Consider each element with probability alpha, in the outcomes with the fewest selections first.

    Where less than alpha is left with room, it considers all that there is. With alpha None, it uses
    the greatest alpha for which that never happens in the instance's order.
    """

    name = "magician"
    meaning = "for k units: give every active element the same chance alpha, while there is room for that"
    takes_alpha = True
    alpha: Fraction

    @classmethod
    def make(cls, problem: Problem, model: ArrivalModel, alpha: object, budget: Budget) -> Algorithm:
        wants_best = isinstance(alpha, str) and alpha.strip().lower() == "best"
        return cls(problem, None if wants_best else read_alpha(alpha), budget)

    def __init__(self, problem: Problem, alpha: Fraction | None, budget: Budget) -> None:
        super().__init__(problem, budget)
        self._k = require_uniform(problem, self.name, budget)
        budget.hold(self._k * problem.size)
        self.alpha = self._best_alpha(budget) if alpha is None else alpha

    def parameters(self) -> Document:
        return {"alpha": exact_text(self.alpha)}

    def perform(self, request: Request) -> Performance:
        problem, n = self.problem, self.problem.size
        if (orders := request.model.told_orders(problem)) is None:
            request.budget.hold(20 * factorial(n))
            orders = [(Fraction(1, factorial(n)), order) for order in permutations(range(n))]
        runs = [(weight, order, self._selection(order, request.budget)) for weight, order in orders]
        if request.model.ordering is not Ordering.WORST:
            return performance_of(self.problem, [sum((w * q[i] for w, _, q in runs), Fraction(0)) for i in range(n)])

        def score(q: list[Fraction]) -> Fraction:
            if request.minimises == "value":
                return problem.selectability(q)
            return sum(map(Fraction.__mul__, q, problem.y or []), Fraction(0))

        _, order, selection = min(runs, key=lambda run: score(run[2]))
        return performance_of(self.problem, list[Number](selection), order)

    def responder(self, rng: random.Random) -> Responder:
        def respond(history: History) -> Fraction:
            filled, willing = self._steps((*history.arrived, history.element))[-1]
            count = history.selected.bit_count()
            return to_fraction(willing[count] / filled[count]) if count < self._k and filled[count] else Fraction(0)

        return respond

    def _selection(self, order: Order, budget: Budget) -> list[Fraction]:
        budget.tick()
        chances = dict(zip(order, (to_fraction(sum(willing, fmpq(0))) for _, willing in self._steps(order))))
        return [chances[i] * x for i, x in enumerate(self.problem.x)]

    def _steps(self, order: Sequence[int]) -> list[tuple[list[fmpq], list[fmpq]]]:
        """For each element: the probability of each count below k, and how much of it considers the element."""
        filled, steps = [fmpq(int(count == 0)) for count in range(self._k)], []
        for i in order:
            missing, willing, x = to_fmpq(self.alpha), [], to_fmpq(self.problem.x[i])
            for mass in filled:
                willing.append(min(mass, missing))
                missing -= willing[-1]
            steps.append((filled, willing))
            filled = [mass + x * (below - own) for mass, own, below in zip(filled, willing, [fmpq(0), *willing])]
        return steps

    def _best_alpha(self, budget: Budget) -> Fraction:
        """The room that the last element finds, less alpha, falls piecewise linearly: find its zero."""
        low, high, alpha = fmpq(0), fmpq(1), fmpq(1)
        while self._k:
            budget.tick()
            slack, slope = self._slack(alpha)
            if not slack or (alpha == 1 and slack > 0):
                break
            low, high = (alpha, high) if slack > 0 else (low, alpha)
            newton = alpha - slack / slope if slope else low
            alpha = newton if low < newton < high else (low + high) / 2
        return to_fraction(alpha)

    def _slack(self, alpha: fmpq) -> tuple[fmpq, fmpq]:
        """With its derivative in alpha. The fullest count may be overdrawn, which keeps the slack falling."""
        filled = [(fmpq(int(count == 0)), fmpq(0)) for count in range(self._k)]
        for i in self.problem.live[:-1]:
            missing, below, x = (alpha, fmpq(1)), (fmpq(0), fmpq(0)), to_fmpq(self.problem.x[i])
            for count, mass in enumerate(filled):
                own = missing if count == self._k - 1 else min(mass, missing)
                filled[count] = mass[0] + x * (below[0] - own[0]), mass[1] + x * (below[1] - own[1])
                missing, below = (missing[0] - own[0], missing[1] - own[1]), own
        return sum((mass for mass, _ in filled), -alpha), sum((slope for _, slope in filled), fmpq(-1))


ALGORITHM = Magician
