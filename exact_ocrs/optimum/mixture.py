"""The LP of Section 2.1 by column generation in exact arithmetic, from the columns that the guide proposes."""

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


class Pricer(Protocol):
    """Finds the best deterministic algorithm for weights z = x y, one for each row of `sizes` like elements.

    Both methods return, for each row, the chance that an active element of it is selected.
    `work` is the rough number of steps in one call.
    """

    sizes: list[int]
    work: int

    def estimate(self, z: Array) -> Array: ...

    def exact(self, z: Sequence[int]) -> list[Fraction]: ...


@dataclass(frozen=True)
class Mixture:
    """Algorithms, each known by the weights that it is best for, and `dual` weights that forbid over `upper`."""

    algorithms: list[tuple[Fraction, Weights]]
    chances: list[Fraction]
    dual: Weights
    upper: Fraction


class Master:
    """The exact LP over the columns found so far: the greatest c that a mixture gives every row."""

    def __init__(self, rows: int) -> None:
        self.columns: list[list[Fraction]] = []
        self._rows = rows
        self._program = LinearProgram([0] * rows + [1])
        self._program.add_column(1, dict.fromkeys(range(rows), 1))

    def add(self, chances: list[Fraction]) -> None:
        self.columns.append(chances)
        self._program.add_column(0, {row: -chance for row, chance in enumerate(chances)} | {self._rows: 1})

    def solve(self) -> tuple[Fraction, dict[int, Fraction], list[Fraction]]:
        """c, the weight of each column in use, and row prices that sum to one."""
        vertex = self._program.solve()
        weights = {k - 1: weight for k, weight in vertex.variables.items() if k}
        if (spare := 1 - sum(weights.values(), Fraction(0))) > 0:
            weights[0] = weights.get(0, 0) + spare
        total = sum(vertex.prices[: self._rows])
        return vertex.value, weights, [price / total for price in vertex.prices[: self._rows]]

    def mixed(self, weights: dict[int, Fraction]) -> list[Fraction]:
        shares, unit = over_one_denominator(weights.values())
        return [inner(shares, [self.columns[k][row] for k in weights]) / unit for row in range(self._rows)]


class MixtureSearch:
    """Holds certified bounds at all times. It stops early once they exclude `target`."""

    def __init__(self, pricer: Pricer, target: Constant | None) -> None:
        self.guide = Guide(pricer.estimate, pricer.sizes)
        self._pricer, self._target = pricer, target
        self._master = Master(len(pricer.sizes))
        self._weights: list[Weights] = []
        self._priced: dict[Weights, list[Fraction]] = {}
        self._dual: Weights = ()
        self._lower, self._upper = Fraction(0), Fraction(2)

    def excludes_target(self, budget: Budget, gap: float) -> bool:
        """Run the guide down to `gap`, and certify its bounds if they seem to settle the target."""
        if self._target is not None:
            if self.guide.run(budget, gap, float(max(Fraction(-1), min(Fraction(2), self._target.enclosure()[0])))):
                self._admit_proposals(budget)
            if self._settled():
                return True
        self.guide.run(budget, gap)
        return False

    def finish(self, budget: Budget) -> None:
        self.guide.run(budget)
        self._admit_proposals(budget)
        while True:
            self._lower, _, prices = self._master.solve()
            if self._settled():
                return
            shares, unit = over_one_denominator(prices)
            for z in self._candidates([price / size for price, size in zip(prices, self._pricer.sizes)]):
                budget.tick("certifying", (float(self._lower), float(self._upper)))
                if inner(shares, self._price(z)) > self._lower * unit or self._settled():
                    break

    def salvage(self, seconds: float) -> None:
        """Certify as much of what the guide has found as the time allows, and one algorithm at least."""
        deadline = time.monotonic() + seconds
        for z in self.guide.proposals():
            if not self._weights or time.monotonic() < deadline:
                self._price(z)

    def mixture(self) -> Mixture:
        _, weights, _ = self._master.solve()
        algorithms = [(weight, self._weights[k]) for k, weight in sorted(weights.items())]
        return Mixture(algorithms, self._master.mixed(weights), self._dual, self._upper)

    def _settled(self) -> bool:
        if self._lower == self._upper:
            return True
        if self._target is None or not self._dual:
            return False
        return self._target.compare(self._lower) == -1 or self._target.compare(self._upper) == 1

    def _admit_proposals(self, budget: Budget) -> None:
        for z in self.guide.proposals():
            if not self._settled():
                budget.tick("certifying")
                self._price(z)
                if self._target is not None:
                    self._lower = self._master.solve()[0]

    def _price(self, z: Weights) -> list[Fraction]:
        if z not in self._priced:
            self._priced[z] = chances = self._pricer.exact(z)
            shares = [weight * size for weight, size in zip(z, self._pricer.sizes)]
            if (bound := inner(shares, chances) / sum(shares)) < self._upper:
                self._dual, self._upper = z, bound
            if chances not in self._master.columns:
                self._master.add(chances)
                self._weights.append(z)
        return self._priced[z]

    def _candidates(self, z: list[Fraction]) -> list[Weights]:
        """Short weights near z, which are cheap to price and to check, and then z itself."""
        gap = self._upper - self._lower
        bits = gap.denominator.bit_length() - gap.numerator.bit_length() + 30
        exact, unit = over_one_denominator(z)
        if unit.bit_length() <= bits:
            return [tuple(exact)]
        return [tuple((weight << bits) // unit for weight in exact), tuple(exact)]


def inner(shares: Sequence[int], chances: Sequence[Fraction]) -> Fraction:
    entries, unit = over_one_denominator(chances)
    return Fraction(sum(a * b for a, b in zip(shares, entries)), unit)
