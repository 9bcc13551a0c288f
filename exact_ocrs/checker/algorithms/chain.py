"""Feldman, Svensson and Zenklusen's scheme: greedy in each layer of a chain, on half of the active elements.

The chain starts with all elements. Within a link, the next is the fixed point of
S <- {e : Pr[e is spanned by (R(x/2) + S) - e] > 1/2}, where R(x/2) holds each i of the link with probability x_i / 2.
"""

from fractions import Fraction
from itertools import pairwise

from ..core.diagrams import ExpectedRank
from ..core.sets import mask_of, members
from ..errors import require
from ..evaluation.walks import Step, when_active
from ._algorithm import Stepwise

_HALF = Fraction(1, 2)


class Chain(Stepwise):
    """A layer is a link without the next link, which is contracted."""

    def step(self) -> Step:
        family = self.problem.family
        require(family.is_matroid, "the chain is defined only on a matroid")
        layers = list(pairwise([*self._links(), 0]))

        def acceptance(arrived: int, selected: int, i: int) -> Fraction:
            outer, inner = next((outer, inner) for outer, inner in layers if not inner >> i & 1)
            spanned = family.span(selected & outer | inner)
            return Fraction(0) if spanned >> i & 1 else _HALF

        return when_active(self.problem, acceptance)

    def _links(self) -> list[int]:
        everything = range(self.problem.n)
        rank = ExpectedRank(self.problem.family, everything)
        links = [mask_of(everything)]
        while True:
            inner = self._next_link(rank, links[-1])
            if inner == links[-1]:
                return links
            links.append(inner)

    def _next_link(self, rank: ExpectedRank, link: int) -> int:
        inner = 0
        while True:
            chances = {i: self.problem.x[i] / 2 for i in members(link)}
            chances |= dict.fromkeys(members(inner), Fraction(1))
            grown = mask_of(e for e in chances if _chance_spanned(rank, chances, e) > _HALF)
            if grown == inner:
                return inner
            inner = grown


def _chance_spanned(rank: ExpectedRank, chances: dict[int, Fraction], e: int) -> Fraction:
    """An element adds 1 to the rank of the others exactly when they do not span it."""
    with_e = rank(chances | {e: Fraction(1)})
    without_e = rank(chances | {e: Fraction(0)})
    return 1 - (with_e - without_e)


ALGORITHM = Chain
