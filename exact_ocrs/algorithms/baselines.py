"""The schemes that the paper measures itself against: greedy, and the chain of Feldman, Svensson and Zenklusen."""

from fractions import Fraction

import numpy as np

from exact_ocrs.algorithms.algorithm import Performance, Request
from exact_ocrs.algorithms.prices import ExpectedRank
from exact_ocrs.algorithms.stepwise import Stepwise
from exact_ocrs.arithmetic.enclosures import Number
from exact_ocrs.constraints.sets import mask_of, members
from exact_ocrs.constraints.symmetry import Symmetry
from exact_ocrs.limits import Budget
from exact_ocrs.models.online import OnlineModel
from exact_ocrs.problems.problem import Problem
from exact_ocrs.states.recurrence import Recurrence

_HALF = Fraction(1, 2)


class Greedy(Stepwise):
    """Accept every active element that is feasible. That depends only on the residual family, so states merge."""

    name = "greedy"

    def __init__(self, problem: Problem) -> None:
        super().__init__(problem)
        self.symmetry, self.isomorphic_minors = Symmetry(problem.size), False

    def accept(self, arrived: int, selected: int, i: int) -> bool:
        return self.problem.family.feasible(selected | 1 << i)

    def perform(self, request: Request) -> Performance:
        problem = self.problem
        model = request.model
        if not isinstance(model, OnlineModel) or not problem.live:
            return super().perform(request)
        self.symmetry = model.useful_symmetry(problem, request.budget)
        states = model.states(problem, self.symmetry, request.budget)
        self.isomorphic_minors = states.merges_isomorphic_minors
        recurrence = Recurrence(states.graph)
        selection: list[Number] = [Fraction(0)] * problem.size
        for row, chance in zip(states.rows, recurrence.chances(np.ones(recurrence.work, bool))):
            for i in row:
                selection[i] = chance * problem.x[i]
        return self._earning(selection)


class Chain(Stepwise):
    """Keep each active element with probability 1/2, and be greedy in the minor of its layer.

    Within a layer's ground set N, the next is the fixed point of
    S <- {e in N : Pr[e is in span((R(x/2) in N, and S) - e)] > 1/2}.
    """

    name = "chain"

    def __init__(self, problem: Problem, budget: Budget) -> None:
        super().__init__(problem)
        matroid = self._matroid()
        rank, self.layers = ExpectedRank(matroid, budget), [matroid.ground]
        while (inner := self._fixed_point(self.layers[-1], rank, budget)) != self.layers[-1]:
            self.layers.append(inner)

    def _fixed_point(self, ground: int, rank: ExpectedRank, budget: Budget) -> int:
        def spanned(e: int, inner: int) -> Fraction:
            """Unless e is spanned, it adds one to the rank."""
            budget.tick()
            others = [
                Fraction(1) if inner >> i & 1 else x / 2 * (ground >> i & 1) for i, x in enumerate(self.problem.x)
            ]
            without, with_e = ([*others[:e], Fraction(own), *others[e + 1 :]] for own in (0, 1))
            return 1 - (rank(with_e) - rank(without))

        inner = 0
        while (grown := mask_of(e for e in members(ground) if spanned(e, inner) > _HALF)) != inner:
            inner = grown
        return inner

    def accept(self, arrived: int, selected: int, i: int) -> Fraction:
        outer, inner = next(pair for pair in zip(self.layers, [*self.layers[1:], 0]) if not pair[1] >> i & 1)
        matroid, blocking = self._matroid(), selected & outer | inner
        return _HALF * (matroid.rank(blocking | 1 << i) - matroid.rank(blocking))
