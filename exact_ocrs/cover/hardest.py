"""The search for a hard point of a region, which bounds the infimum from above.

By LP duality, c(x) is a minimum over dual prices, subject to conditions that are linear in the prices and in x.
So the infimum is one minimum over both. We linearise the conditions, step within a trust region, and keep
the step if c has really fallen. That only proposes a point. Its value is then found exactly.
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from fractions import Fraction
from math import floor

import numpy as np

from exact_ocrs.arithmetic.highs import SparseProgram, minimised, quiet_highs
from exact_ocrs.cover.attack import best_attack
from exact_ocrs.cover.cell_program import CellPrograms, Point
from exact_ocrs.cover.regions import Region
from exact_ocrs.limits import Budget
from exact_ocrs.models.model import Chooser
from exact_ocrs.optimum.strategies import Strategy
from exact_ocrs.states.layers import Array

_STEPS = 120
_FIRST_STEP = 0.125
_SMALLEST_STEP = 1e-9
_DENOMINATORS = (*range(1, 25), *(10**power for power in range(2, 13)))
# Floating point cannot tell values apart that are closer than this.
NOISE = 1e-12


@dataclass(frozen=True)
class HardPoint:
    """At the `point`, the weights z = x y of the region's rows forbid any scheme more than `value`."""

    region: Region
    point: Point
    z: list[Fraction]
    value: Fraction
    # Whether floating point finds nothing harder nearby.
    is_lowest_nearby: bool
    # Where an adversary names the elements: the strategy with which it holds every scheme to the value.
    attacks: Strategy | None = None

    def x(self, size: int) -> list[Fraction]:
        return on_all_elements(self.region, self.point, size)


def on_all_elements(region: Region, point: Point, size: int) -> list[Fraction]:
    coordinate = dict(zip(region.flows.axes, point))
    return [coordinate.get(i, Fraction(0)) for i in range(size)]


class Descent:
    """A local minimum of c near a start, as `shares` of the region's corners, and its `value` in floating point."""

    def __init__(self, region: Region, start: tuple[float, ...], budget: Budget) -> None:
        self._region = region
        self._programs = CellPrograms(region.flows)
        self._corners = np.array(region.corners, float).reshape(len(region.corners), -1)
        self._highs = quiet_highs()
        x = np.array(start)
        _, prices = self._evaluate(x)
        # The first step only writes the start as shares, unless it lies outside the polytope.
        shares, _ = self._step(x, prices, _SMALLEST_STEP)
        if shares is None:
            shares, _ = self._step(x, prices, 1.0)
        self.shares = np.eye(1, len(self._corners))[0] if shares is None else shares
        x = self.shares @ self._corners
        self.value, prices = self._evaluate(x)
        reach = _FIRST_STEP
        for _ in range(_STEPS):
            budget.tick()
            shares, hoped = self._step(x, prices, reach)
            if shares is None or hoped > self.value - NOISE / 10 or reach < _SMALLEST_STEP:
                break
            moved = shares @ self._corners
            value, new_prices = self._evaluate(moved)
            if value > (3 * self.value + hoped) / 4:  # It gained under a quarter of what it hoped for.
                reach = np.abs(moved - x).max(initial=0) / 3
            else:
                reach *= 1.5
            if value < self.value:
                x = moved
                prices = new_prices
                self.shares = shares
                self.value = value

    def exact_point(self, tolerance: float, is_admissible: Callable[[Point], bool], budget: Budget) -> HardPoint:
        """The simplest rational point that is as hard, or else one that is easier by at most the tolerance."""
        candidates = [(self._evaluate(np.array(point, float))[0], point) for point in self._roundings(is_admissible)]
        simple = candidates[: 2 * _DENOMINATORS.index(100) + 2]
        as_hard = (point for value, point in simple if value <= self.value + NOISE)
        nearly = (point for value, point in candidates if value <= self.value + tolerance)
        exact_minimum = next(as_hard, None)
        point = next(nearly, candidates[-1][1]) if exact_minimum is None else exact_minimum
        return self._weighed(point, exact_minimum is not None, budget)

    def _weighed(self, point: Point, is_lowest_nearby: bool, budget: Budget) -> HardPoint:
        region = self._region
        if region.chooser is Chooser.ADVERSARY:
            x = on_all_elements(region, point, region.family.size)
            attack = best_attack(region.family, region.factor.elements, x, budget)
            z = [attack.z[i] for (i,) in region.flows.row_keys]
            return HardPoint(region, point, z, attack.value, is_lowest_nearby, attack.strategy)
        vertex = self._programs.exactly([point], budget)
        z = vertex.prices[-len(region.flows.row_keys) :]
        return HardPoint(region, point, [weight / sum(z) for weight in z], vertex.value, is_lowest_nearby)

    def _roundings(self, is_admissible: Callable[[Point], bool]) -> Iterator[Point]:
        """For each denominator: the coordinates rounded, if that stays admissible, and the shares rounded."""
        x = self.shares @ self._corners
        for denominator in _DENOMINATORS:
            by_shares = self._average(denominator)
            nearest = tuple(Fraction(coordinate).limit_denominator(denominator) for coordinate in x.clip(0, 1))
            yield nearest if nearest != by_shares and is_admissible(nearest) else by_shares
            yield by_shares

    def _average(self, denominator: int) -> Point:
        """The shares go onto a grid by their running totals, so that they still sum to 1."""
        totals = np.cumsum(self.shares) / self.shares.sum()
        marks = [0, *(floor(total * denominator + 0.5) for total in totals[:-1]), denominator]
        used = [(b - a, corner) for a, b, corner in zip(marks, marks[1:], self._region.corners) if b > a]
        axes = range(self._corners.shape[1])
        return tuple(sum((share * corner[axis] for share, corner in used), Fraction(0)) / denominator for axis in axes)

    def _evaluate(self, x: Array) -> tuple[float, Array]:
        estimate = self._programs.estimate(x.reshape(1, -1))
        return (estimate.bound if estimate.basis else np.inf), estimate.duals[0, 0]

    def _step(self, x: Array, prices: Array, reach: float) -> tuple[Array | None, float]:
        """The shares that are best for the linearised conditions, and the value that these hope for."""
        programs = self._programs
        corners = self._corners
        own_x = x[programs.axis_of]
        slopes = prices @ programs.products
        # The variables are the prices and then the shares. The rows say that each flow pays its way, that the
        # rows' prices sum to 1, that the shares do, and that x moves no further than it may.
        at_x = programs.linear + programs.products * own_x
        on_prices = [at_x.T, programs.bounds_c, np.zeros((1 + len(x), len(prices)))]
        change = corners[:, programs.axis_of] * slopes
        on_shares = [change.T, np.zeros(len(corners)), np.ones(len(corners)), corners.T]
        matrix = np.hstack([np.vstack(on_prices), np.vstack(on_shares)])
        lower = np.concatenate([slopes * own_x, [1, 1], x - reach])
        upper = np.concatenate([np.full(len(own_x), np.inf), [np.inf, 1], x + reach])
        costs = np.append(programs.bounds, np.zeros(len(corners)))
        columns, rows = np.nonzero(matrix.T)
        starts = np.searchsorted(columns, np.arange(len(costs)))
        solution = minimised(self._highs, SparseProgram(costs, lower, upper, starts, rows, matrix[rows, columns]))
        if solution is None:
            return None, np.inf
        values = np.array(solution.col_value)
        return values[len(prices) :].clip(0), float(costs @ values)
