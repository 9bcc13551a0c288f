"""The remaining value R and the base prices of Section 3.1, and their like for an independent sample.

R(A, v) is the weight of a heaviest independent set of the matroid with A contracted. Contracting A and contracting
its span leave the same independent sets, so prices are computed once for each span.
"""

from abc import ABC, abstractmethod
from collections import defaultdict
from collections.abc import Sequence
from fractions import Fraction
from math import prod

from exact_ocrs.arithmetic.rationals import over_one_denominator
from exact_ocrs.constraints.diagram import Diagram
from exact_ocrs.constraints.family import MatroidFamily
from exact_ocrs.constraints.polytope import Decomposition
from exact_ocrs.constraints.sets import members
from exact_ocrs.limits import Budget
from exact_ocrs.problems.ex_ante import Distribution


class Prices(ABC):
    """Prices depend on the accepted set A only through its span, a flat."""

    def __init__(self, matroid: MatroidFamily) -> None:
        self.matroid = matroid
        self._remaining: dict[int, Fraction] = {}
        self._spans: dict[int, int] = {}

    @abstractmethod
    def _remaining_value(self, flat: int) -> Fraction: ...

    def span(self, accepted: int) -> int:
        """The flat of the accepted set."""
        if accepted not in self._spans:
            flat = self.matroid.span(accepted)
            self._spans[accepted] = flat
            self._spans[flat] = flat
        return self._spans[accepted]

    def remaining_value(self, accepted: int) -> Fraction:
        """E[R(A, v)]: the expected weight of a heaviest independent set of M / A."""
        flat = self.span(accepted)
        if flat not in self._remaining:
            self._remaining[flat] = self._remaining_value(flat)
        return self._remaining[flat]

    def base_price(self, accepted: int, i: int) -> Fraction:
        """b_i(A) = E[R(A, v) - R(A + i, v)]."""
        return self.remaining_value(accepted) - self.remaining_value(accepted | 1 << i)


class CorrelatedPrices(Prices):
    """v is v-hat: y on a set drawn from the decomposition, and 0 elsewhere."""

    def __init__(self, matroid: MatroidFamily, decomposition: Decomposition, y: Sequence[Fraction]) -> None:
        super().__init__(matroid)
        # Whole numbers add much faster than fractions.
        shares, share_unit = over_one_denominator(share for share, _ in decomposition)
        self._y, y_unit = over_one_denominator(y)
        self.unit = share_unit * y_unit
        self._draws = []
        for share, (_, drawn) in zip(shares, decomposition):
            dearest_first = sorted(members(drawn), key=lambda i: -y[i])
            self._draws.append((share, dearest_first))

    def widths(self) -> dict[int, int]:
        """For each nonempty set P, `unit` times the expected length of the t at which P holds the values over t."""
        widths: dict[int, int] = defaultdict(int)
        for share, dearest_first in self._draws:
            values = [self._y[i] for i in dearest_first]
            dearest = 0
            for i, value, next_value in zip(dearest_first, values, [*values[1:], 0]):
                dearest |= 1 << i
                if value > next_value:
                    widths[dearest] += share * (value - next_value)
        return widths

    def _remaining_value(self, flat: int) -> Fraction:
        return Fraction(self.whole_remaining_value(flat), self.unit)

    def whole_remaining_value(self, flat: int) -> int:
        """`unit` times the remaining value. In a matroid, taking the dearest first gives a heaviest set."""
        basis = self.matroid.extend(0, members(flat))
        total = 0
        for share, dearest_first in self._draws:
            best = self.matroid.extend(basis, dearest_first) & ~basis
            total += share * sum([self._y[i] for i in dearest_first if best >> i & 1])
        return total


class SampledPrices(Prices):
    """v is an independent sample. R is the integral over t of the rank that the values over t add to A."""

    def __init__(self, matroid: MatroidFamily, values: Sequence[Distribution], budget: Budget) -> None:
        super().__init__(matroid)
        self._rank = ExpectedRank(matroid, budget)
        support = {value for atoms in values for value, _ in atoms}
        levels = sorted(support | {Fraction(0)})
        # Between two levels, the same values are over t.
        self._bands = []
        for low, high in zip(levels, levels[1:]):
            chances = [_chance_over(low, atoms) for atoms in values]
            self._bands.append((high - low, chances))

    def _remaining_value(self, flat: int) -> Fraction:
        rank = self.matroid.rank(flat)
        total = Fraction(0)
        for width, chances in self._bands:
            with_flat = [Fraction(1) if flat >> i & 1 else chance for i, chance in enumerate(chances)]
            total += width * (self._rank(with_flat) - rank)
        return total


def _chance_over(level: Fraction, atoms: Distribution) -> Fraction:
    return sum((chance for value, chance in atoms if value > level), Fraction(0))


class ExpectedRank:
    """E[rank of a set that holds each element independently], as what greedy collects along the diagram."""

    def __init__(self, matroid: MatroidFamily, budget: Budget) -> None:
        diagram = Diagram()
        self._root = diagram.add(matroid, range(matroid.size), budget)
        self._nodes = diagram.nodes[1:]

    def __call__(self, chances: Sequence[Fraction]) -> Fraction:
        """The children of i's node do not depend on i, so dividing by the denominator of its chance is exact."""
        ratios = [chance.as_integer_ratio() for chance in chances]
        unit = prod(whole for _, whole in ratios)
        # For each node, `unit` times what greedy collects from there on. A node comes after its children.
        rank = [0]
        for i, skip, take in self._nodes:
            present, whole = ratios[i]
            without = rank[skip]
            rank.append(without + (unit + rank[take] - without) // whole * present)
        return Fraction(rank[self._root], unit)
