"""The remaining value R and the base prices of Section 3.1, and their like for an independent sample."""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from fractions import Fraction

from flint import fmpq

from exact_ocrs.arithmetic.rationals import over_one_denominator, to_fmpq, to_fraction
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
        if accepted not in self._spans:
            self._spans[accepted] = flat = self.matroid.span(accepted)
            self._spans[flat] = flat
        return self._spans[accepted]

    def remaining_value(self, accepted: int) -> Fraction:
        """E[R(A, v)]: the expected weight of a heaviest independent set of M / A."""
        if (flat := self.span(accepted)) not in self._remaining:
            self._remaining[flat] = self._remaining_value(flat)
        return self._remaining[flat]

    def base_price(self, accepted: int, i: int) -> Fraction:
        """b_i(A) = E[R(A, v) - R(A + i, v)]."""
        return self.remaining_value(accepted) - self.remaining_value(accepted | 1 << i)


class CorrelatedPrices(Prices):
    """v is v-hat: y on a set drawn from the decomposition, and 0 elsewhere."""

    def __init__(self, matroid: MatroidFamily, decomposition: Decomposition, y: Sequence[Fraction]) -> None:
        super().__init__(matroid)
        weights, weight_unit = over_one_denominator(weight for weight, _ in decomposition)
        self._y, y_unit = over_one_denominator(y)
        self._unit = weight_unit * y_unit
        self._draws = [(w, sorted(members(s), key=lambda i: -y[i])) for w, (_, s) in zip(weights, decomposition)]

    def _remaining_value(self, flat: int) -> Fraction:
        basis, total = self.matroid.extend(0, members(flat)), 0
        for weight, dearest_first in self._draws:
            best = self.matroid.extend(basis, dearest_first) & ~basis
            total += weight * sum([self._y[i] for i in dearest_first if best >> i & 1])
        return Fraction(total, self._unit)


class SampledPrices(Prices):
    """v is an independent sample. R is the integral over t of the rank that the values over t add to A."""

    def __init__(self, matroid: MatroidFamily, values: Sequence[Distribution], budget: Budget) -> None:
        super().__init__(matroid)
        self._rank = ExpectedRank(matroid, budget)
        levels = sorted({Fraction(0), *(value for own in values for value, _ in own)})
        self._bands = [
            (high - low, [sum((p for value, p in own if value > low), Fraction(0)) for own in values])
            for low, high in zip(levels, levels[1:])
        ]

    def _remaining_value(self, flat: int) -> Fraction:
        total, rank = Fraction(0), self.matroid.rank(flat)
        for width, chances in self._bands:
            total += width * (self._rank([Fraction(1) if flat >> i & 1 else p for i, p in enumerate(chances)]) - rank)
        return total


class ExpectedRank:
    """E[rank of a set that holds each element independently], as what greedy collects along the diagram."""

    def __init__(self, matroid: MatroidFamily, budget: Budget) -> None:
        diagram = Diagram()
        self._root = diagram.add(matroid, range(matroid.size), budget)
        self._nodes = diagram.nodes[1:]

    def __call__(self, chances: Sequence[Fraction]) -> Fraction:
        p, rank = list(map(to_fmpq, chances)), [fmpq(0)]
        for i, skip, take in self._nodes:
            rank.append(rank[skip] + p[i] * (1 + rank[take] - rank[skip]))
        return to_fraction(rank[self._root])
