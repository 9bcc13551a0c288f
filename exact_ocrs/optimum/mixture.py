"""The LP of Section 2.1 by column generation in exact arithmetic, from the columns that the guide proposes.

A scheme is a mixture: it draws one deterministic algorithm, each with its share. The LP has a column for each
algorithm, which holds its chance in each row. They are too many to list, so two bounds are made to meet.

Lower bound. The master is the LP over the columns found so far. Its best mixture is a scheme, so its c is reached.

Upper bound. Take any prices for the rows, nonnegative and with sum one. A scheme that gives each row c has a weighted
mean chance of at least c. So one of its algorithms has too. Hence c is at most the weighted mean of the algorithm
that is best for these prices, and the pricer finds that algorithm.

At the master's own prices, no column that it holds has a mean above the lower bound. So the best algorithm for them
either brings the upper bound down to the lower one, or is a new column. Algorithms are finitely many, so this ends.
"""

import time
from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Protocol

from exact_ocrs.arithmetic.constants import Constant
from exact_ocrs.arithmetic.rationals import over_one_denominator
from exact_ocrs.arithmetic.simplex import LinearProgram
from exact_ocrs.limits import Budget
from exact_ocrs.optimum.guide import Guide, Weights
from exact_ocrs.states.layers import Array

# Short weights are this many bits finer than the gap between the bounds.
_SPARE_BITS = 30


class Pricer(Protocol):
    """Finds the best deterministic algorithm for weights z, one for each row of `sizes` like elements.

    A row's z is the x of its elements times their dual weight. `work` is the rough number of steps in one call.
    """

    sizes: list[int]
    work: int

    def estimate(self, z: Array) -> Array:
        """The same as `exact`, up to rounding."""

    def exact(self, z: Sequence[int]) -> list[Fraction]:
        """For each row, the chance that the algorithm selects an active element of it."""


@dataclass(frozen=True)
class Mixture:
    """Algorithms that together give each row its chance, and `dual` weights that forbid more than `upper`.

    Each algorithm is listed as its share, and the weights that it is best for.
    """

    algorithms: list[tuple[Fraction, Weights]]
    chances: list[Fraction]
    dual: Weights
    upper: Fraction


class Master:
    """The exact LP over the columns found so far: the greatest c that a mixture gives every row.

    >>> master = Master(2)
    >>> master.add([Fraction(1), Fraction(1, 2)])
    >>> master.add([Fraction(0), Fraction(1)])
    >>> c, shares, prices = master.solve()
    >>> print(c, shares[0], shares[1])
    2/3 2/3 1/3
    """

    def __init__(self, rows: int) -> None:
        self.columns: list[list[Fraction]] = []
        self._rows = rows
        # In each row, c less the mixture's chance is at most 0. Last, the shares sum to at most 1.
        self._program = LinearProgram([0] * rows + [1])
        self._program.add_column(1, dict.fromkeys(range(rows), 1))

    def add(self, chances: list[Fraction]) -> None:
        """Add the column of an algorithm that gives each row this chance."""
        self.columns.append(chances)
        entries = {row: -chance for row, chance in enumerate(chances)}
        entries[self._rows] = Fraction(1)
        self._program.add_column(0, entries)

    def solve(self) -> tuple[Fraction, dict[int, Fraction], list[Fraction]]:
        """c, the share of each column in use, and row prices that sum to one."""
        vertex = self._program.solve()
        # The program's variable 0 is c.
        shares = {variable - 1: share for variable, share in vertex.variables.items() if variable}
        spare = 1 - sum(shares.values(), Fraction(0))
        if spare > 0:
            shares[0] = shares.get(0, 0) + spare
        prices = vertex.prices[: self._rows]
        total = sum(prices)
        return vertex.value, shares, [price / total for price in prices]

    def mixed(self, shares: dict[int, Fraction]) -> list[Fraction]:
        """Each row's chance in a mixture of the columns."""
        whole_shares, unit = over_one_denominator(shares.values())
        chances = []
        for row in range(self._rows):
            entries = [self.columns[column][row] for column in shares]
            chances.append(inner(whole_shares, entries) / unit)
        return chances


class MixtureSearch:
    """Holds certified bounds at all times. It stops early once they exclude `target`."""

    def __init__(self, pricer: Pricer, target: Constant | None) -> None:
        self.guide = Guide(pricer.estimate, pricer.sizes)
        # Weights from another search, the best first, for `salvage`.
        self.leads: list[Weights] = []
        self._pricer = pricer
        self._target = target
        self._master = Master(len(pricer.sizes))
        self._weights_of_column: list[Weights] = []
        self._chances_for: dict[Weights, list[Fraction]] = {}
        self._lower = Fraction(0)
        # Above every chance, so that the first weights to be priced become the dual.
        self._upper = Fraction(2)
        self._dual: Weights = ()

    def excludes_target(self, budget: Budget, gap: float = 0.0, rounds: int | None = None) -> bool:
        """If there is a target: run the guide down to `gap`, and certify its bounds if they seem to settle it."""
        if self._target is None:
            return False
        seems_excluded = self.guide.run(budget, gap, _roughly(self._target), rounds)
        if seems_excluded:
            self._admit_proposals(budget)
        return self._is_settled()

    def finish(self, budget: Budget) -> None:
        """Add columns until the bounds meet, or exclude the target."""
        self.guide.run(budget)
        self._admit_proposals(budget)
        while True:
            self._lower, _, prices = self._master.solve()
            if self._is_settled():
                return
            self._improve(prices, budget)

    def salvage(self, seconds: float) -> None:
        """Certify as much of what has been found as the time allows, and one algorithm at least."""
        deadline = time.monotonic() + seconds
        for z in (*self.leads, *self.guide.proposals()):
            if not self._master.columns or time.monotonic() < deadline:
                self._price(z)

    def mixture(self) -> Mixture:
        """The best scheme and the best upper bound so far."""
        _, shares, _ = self._master.solve()
        algorithms = [(shares[column], self._weights_of_column[column]) for column in sorted(shares)]
        return Mixture(algorithms, self._master.mixed(shares), self._dual, self._upper)

    def _is_settled(self) -> bool:
        if self._lower == self._upper:
            return True
        if self._target is None or not self._dual:
            return False
        return self._target.compare(self._lower) == -1 or self._target.compare(self._upper) == 1

    def _admit_proposals(self, budget: Budget) -> None:
        for z in self.guide.proposals():
            if self._is_settled():
                return
            budget.tick("certifying")
            self._price(z)
            if self._target is not None:
                self._lower, _, _ = self._master.solve()

    def _improve(self, prices: list[Fraction], budget: Budget) -> None:
        """Find a column that beats the master's mixture at its prices, or else settle the question."""
        whole_prices, unit = over_one_denominator(prices)
        for z in self._candidates(prices):
            budget.tick("certifying", (float(self._lower), float(self._upper)))
            chances = self._price(z)
            beats_mixture = inner(whole_prices, chances) > self._lower * unit
            if beats_mixture or self._is_settled():
                return

    def _candidates(self, prices: list[Fraction]) -> list[Weights]:
        """Short weights near those of the prices, which are cheap to price and to check, and then the exact ones."""
        z, unit = over_one_denominator(price / size for price, size in zip(prices, self._pricer.sizes))
        gap = self._upper - self._lower
        bits = gap.denominator.bit_length() - gap.numerator.bit_length() + _SPARE_BITS
        if unit.bit_length() <= bits:
            return [tuple(z)]
        short = [(weight << bits) // unit for weight in z]
        return [tuple(short), tuple(z)]

    def _price(self, z: Weights) -> list[Fraction]:
        """The chances of the best algorithm for z. They give an upper bound, and a column."""
        if z in self._chances_for:
            return self._chances_for[z]
        chances = self._pricer.exact(z)
        self._chances_for[z] = chances

        prices = [weight * size for weight, size in zip(z, self._pricer.sizes)]
        bound = inner(prices, chances) / sum(prices)
        if bound < self._upper:
            self._upper = bound
            self._dual = z
        if chances not in self._master.columns:
            self._master.add(chances)
            self._weights_of_column.append(z)
        return chances


def inner(factors: Sequence[int], chances: Sequence[Fraction]) -> Fraction:
    """The inner product. It is taken over one denominator, since adding fractions one by one is slow."""
    numerators, unit = over_one_denominator(chances)
    total = sum(factor * numerator for factor, numerator in zip(factors, numerators))
    return Fraction(total, unit)


def _roughly(target: Constant) -> float:
    """The target for the guide. One far outside [0, 1] is moved nearer, so that a float can hold it."""
    lower, _ = target.enclosure()
    return float(max(Fraction(-1), min(Fraction(2), lower)))
