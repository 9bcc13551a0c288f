"""Exact linear programming. HiGHS proposes bases, and rational arithmetic accepts or repairs them."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction

import highspy
import numpy as np
from flint import fmpq

from exact_ocrs.arithmetic.elimination import ZERO, Factors, Vector, dot
from exact_ocrs.arithmetic.highs import quiet_highs, require_accepted, run
from exact_ocrs.arithmetic.rationals import to_fmpq, to_fraction
from exact_ocrs.limits import Budget

Rational = Fraction | int
_ONE = fmpq(1)
_REFINEMENTS = 12
_FAR = fmpq(10**7)


@dataclass(frozen=True)
class Vertex:
    """An optimal solution: its value, its nonzero variables by column, and a price for each row."""

    value: Fraction
    variables: dict[int, Fraction]
    prices: list[Fraction]


@dataclass
class _Basis:
    columns: list[int]
    factors: Factors
    values: list[fmpq]
    prices: list[fmpq]
    gains: list[fmpq]

    @property
    def feasible(self) -> bool:
        return all(value >= 0 for value in self.values)

    @property
    def optimal(self) -> bool:
        return self.feasible and all(gain <= 0 for gain in self.gains)


class LinearProgram:
    """Maximise c z subject to A z <= b and z >= 0, where b >= 0 and the optimum is finite.

    Columns may be added between solves, and each solve starts from the last basis.

    >>> program = LinearProgram([1, 1])
    >>> program.add_column(1, {0: 2, 1: 1}), program.add_column(1, {0: 1, 1: 2})
    (0, 1)
    >>> program.solve().value
    Fraction(2, 3)
    """

    def __init__(self, bounds: Sequence[Rational], budget: Budget | None = None) -> None:
        self._bounds = [to_fmpq(bound) for bound in bounds]
        self._rows = len(bounds)
        self._budget = budget or Budget()
        # The first columns are the slacks, which make a feasible basis because b >= 0.
        self._columns: list[Vector] = [{i: _ONE} for i in range(self._rows)]
        self._costs = [ZERO] * self._rows
        self._last: _Basis | None = None

    def add_column(self, cost: Rational, entries: Mapping[int, Rational]) -> int:
        self._columns.append({i: to_fmpq(entry) for i, entry in entries.items() if entry})
        self._costs.append(to_fmpq(cost))
        return len(self._columns) - self._rows - 1

    def solve(self) -> Vertex:
        if self._last is None:
            basis = self._evaluate(list(range(self._rows)))
        else:
            basis = self._last
            basis.gains = self._gains(basis.prices)
        for _ in range(_REFINEMENTS):
            if basis.optimal or (proposal := self._refine(basis)) is None:
                break
            basis = proposal
        if not basis.feasible:
            basis = self._restore_feasibility(basis)
        self._last = basis = self._pivot_to_optimum(basis)
        chosen = {j: value for j, value in zip(basis.columns, basis.values) if value and j >= self._rows}
        return Vertex(
            to_fraction(dot(chosen, self._costs)),
            {j - self._rows: to_fraction(chosen[j]) for j in sorted(chosen)},
            [to_fraction(price) for price in basis.prices],
        )

    def _gains(self, prices: list[fmpq]) -> list[fmpq]:
        # Over one denominator, the long prices are multiplied without long gcds.
        scale = _ONE
        for price in prices if self._rows <= 100 else ():
            scale *= (price * scale).q
        scaled = [price * scale for price in prices]
        return [cost - dot(column, scaled) / scale for cost, column in zip(self._costs, self._columns)]

    def _evaluate(self, columns: list[int]) -> _Basis:
        self._budget.tick()
        factors = Factors([self._columns[j] for j in columns])
        prices = factors.solve_transposed([self._costs[j] for j in columns])
        return _Basis(columns, factors, factors.solve(self._bounds), prices, self._gains(prices))

    def _refine(self, basis: _Basis) -> _Basis | None:
        """Let HiGHS solve the program moved to this basis and magnified until its faults are of size one.

        This is the iterative refinement of Gleixner, Steffy and Wolter. It only proposes a basis.
        """
        fresh = self._last is None and basis.columns == list(range(self._rows))
        shortfall, excess = -min(basis.values, default=ZERO), max(basis.gains)
        lower = np.zeros(len(self._columns))
        primal_zoom = 1 / shortfall if shortfall > 0 else _ONE
        lower[basis.columns] = [-_clipped(value * primal_zoom) for value in basis.values]
        dual_zoom = 1 / excess if excess > 0 else _ONE
        costs = np.array([-_clipped(gain * dual_zoom) for gain in basis.gains])
        entries = [_clipped(entry) for column in self._columns for entry in column.values()]
        rows = [i for column in self._columns for i in column]
        starts = np.cumsum([0, *map(len, self._columns)])[:-1]
        highs = quiet_highs(time_limit=self._budget.seconds_left(), simplex_iteration_limit=1000 + 50 * len(costs))
        zeros = np.zeros(self._rows)
        empty = np.zeros(0, np.int32)
        require_accepted(highs.addRows(self._rows, zeros, zeros, 0, empty, empty, np.zeros(0)), "the rows")
        status = highs.addCols(
            len(costs), costs, lower, np.full(len(costs), np.inf), len(rows),
            starts.astype(np.int32), np.array(rows, np.int32), np.array(entries),
        )  # fmt: skip
        require_accepted(status, "the columns")
        basic, resting = highspy.HighsBasisStatus.kBasic, highspy.HighsBasisStatus.kLower
        if not fresh:
            start, members = highspy.HighsBasis(), set(basis.columns)
            start.col_status = [basic if j in members else resting for j in range(len(costs))]
            start.row_status = [resting] * self._rows
            require_accepted(highs.setBasis(start), "the starting basis")
        if not run(highs):
            return None
        found = highs.getBasis()
        if not found.valid:
            return None
        # A row that HiGHS calls basic stands for its slack.
        chosen = {j for kind in (found.col_status, found.row_status) for j, s in enumerate(kind) if s == basic}
        if len(chosen) != self._rows or chosen == set(basis.columns):
            return None
        try:
            return self._evaluate(sorted(chosen))
        except ZeroDivisionError:
            return None

    def _restore_feasibility(self, basis: _Basis) -> _Basis:
        """The dual simplex method under Bland's rule, with costs lowered until the basis is dual feasible."""
        costs = self._costs
        self._costs = [cost - max(gain, ZERO) for cost, gain in zip(costs, basis.gains)]
        try:
            basis = self._evaluate(basis.columns)
            while not basis.feasible:
                _, leaving = min((j, k) for k, j in enumerate(basis.columns) if basis.values[k] < 0)
                row = basis.factors.solve_transposed([fmpq(int(k == leaving)) for k in range(self._rows)])
                slopes = (dot(column, row) for column in self._columns)
                _, entering = min((basis.gains[j] / slope, j) for j, slope in enumerate(slopes) if slope < 0)
                basis = self._exchange(basis, leaving, entering)
        finally:
            self._costs = costs
        return self._evaluate(basis.columns)

    def _pivot_to_optimum(self, basis: _Basis) -> _Basis:
        """The primal simplex method. Bland's rule takes over after a step of length zero, so it ends."""
        stalled = False
        while improving := [j for j, gain in enumerate(basis.gains) if gain > 0]:
            entering = improving[0] if stalled else max(improving, key=basis.gains.__getitem__)
            slopes = basis.factors.solve([self._columns[entering].get(i, ZERO) for i in range(self._rows)])
            step, _, leaving = min(
                (basis.values[k] / slope, basis.columns[k], k) for k, slope in enumerate(slopes) if slope > 0
            )
            stalled, basis = not step, self._exchange(basis, leaving, entering)
        return basis

    def _exchange(self, basis: _Basis, position: int, entering: int) -> _Basis:
        return self._evaluate([*basis.columns[:position], entering, *basis.columns[position + 1 :]])


def _clipped(number: fmpq) -> float:
    """The nearest float within `_FAR` of zero. Before python-flint 0.9, `float` does not take an `fmpq`."""
    near = max(-_FAR, min(number, _FAR))
    return int(near.p) / int(near.q)
