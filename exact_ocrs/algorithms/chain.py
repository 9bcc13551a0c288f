"""The chain scheme of Feldman, Svensson and Zenklusen, against which the paper measures itself.

The elements are sorted into layers N_0 > N_1 > ..., where the inner ones are the likeliest to be spanned by others.
An element of N_k - N_(k+1) competes in the matroid restricted to N_k with N_(k+1) contracted. So it never
takes room that an inner element needs, and the sets selected in the layers are independent together.
"""

from fractions import Fraction

from exact_ocrs.constraints.sets import mask_of, members
from exact_ocrs.evaluation.domains import require_matroid
from exact_ocrs.evaluation.prices import ExpectedRank
from exact_ocrs.evaluation.stepwise import Stepwise
from exact_ocrs.limits import Budget
from exact_ocrs.problems.problem import Problem

HALF = Fraction(1, 2)


class Chain(Stepwise):
    """Keep each active element with probability 1/2, and be greedy in the minor of its layer."""

    name = "chain"
    meaning = "for matroids: the layered scheme of Feldman, Svensson and Zenklusen, which is 1/4-selectable"

    def __init__(self, problem: Problem, budget: Budget) -> None:
        super().__init__(problem, budget)
        self._matroid = require_matroid(problem, self.name)
        expected_rank = ExpectedRank(self._matroid, budget)
        self.layers = [self._matroid.ground]
        while True:
            inner = self._next_layer(self.layers[-1], expected_rank, budget)
            if inner == self.layers[-1]:
                break
            self.layers.append(inner)

    def accept(self, arrived: int, selected: int, i: int) -> Fraction:
        outer, inner = self._layers_around(i)
        blocking = (selected & outer) | inner
        is_spanned = self._matroid.rank(blocking | 1 << i) == self._matroid.rank(blocking)
        return Fraction(0) if is_spanned else HALF

    def _layers_around(self, i: int) -> tuple[int, int]:
        """The last layer that holds i, and the next."""
        for outer, inner in zip(self.layers, self.layers[1:]):
            if not inner >> i & 1:
                return outer, inner
        return self.layers[-1], 0

    def _next_layer(self, N: int, expected_rank: ExpectedRank, budget: Budget) -> int:
        """The fixed point of S <- {e in N : Pr[e is in span((R(x/2) in N, and S) - e)] > 1/2}."""
        in_sample = [x / 2 if N >> i & 1 else Fraction(0) for i, x in enumerate(self.problem.x)]
        S = 0
        while True:
            present = [Fraction(1) if S >> i & 1 else chance for i, chance in enumerate(in_sample)]
            grown = mask_of(e for e in members(N) if _chance_spanned(e, present, expected_rank, budget) > HALF)
            if grown == S:
                return S
            S = grown


def _chance_spanned(e: int, present: list[Fraction], expected_rank: ExpectedRank, budget: Budget) -> Fraction:
    """Pr[the other elements that are present span e]. Unless they do, e adds one to their rank."""
    budget.tick()
    without_e = [*present[:e], Fraction(0), *present[e + 1 :]]
    with_e = [*present[:e], Fraction(1), *present[e + 1 :]]
    return 1 - (expected_rank(with_e) - expected_rank(without_e))


ALGORITHM = Chain
