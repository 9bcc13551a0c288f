"""Asking HiGHS for a better basis: the iterative refinement of Gleixner, Steffy and Wolter.

A basis may be wrong by far less than floating point can see. So HiGHS is given the program in other coordinates.
The origin moves to the basis's solution, and the costs become the gains. Both are then magnified until the worst
fault of each is of size one. Neither change alters which bases are optimal.

Nothing here is trusted. The answer is only a list of columns, which `simplex.py` evaluates exactly.
"""

from dataclasses import dataclass

import highspy
import numpy as np
from flint import fmpq

from exact_ocrs.arithmetic.elimination import ZERO, Factors, Vector
from exact_ocrs.arithmetic.highs import quiet_highs, require_accepted, run

_FAR = 10**7
_BASIC = highspy.HighsBasisStatus.kBasic
_AT_LOWER_BOUND = highspy.HighsBasisStatus.kLower


@dataclass
class Basis:
    """As many independent columns as there are rows, and what follows from them exactly.

    `values` are those of the basic variables, when all others are zero. At the `prices` of the rows, each basic
    column just pays for itself. `gains` has an entry for every column: its cost, less the price of its entries.
    """

    columns: list[int]
    factors: Factors
    values: list[fmpq]
    prices: list[fmpq]
    gains: list[fmpq]

    @property
    def feasible(self) -> bool:
        """Whether no variable is negative."""
        return all(value >= 0 for value in self.values)

    @property
    def optimal(self) -> bool:
        """Whether it is feasible, and no column would gain."""
        return self.feasible and all(gain <= 0 for gain in self.gains)


def proposed_columns(columns: list[Vector], basis: Basis, seconds: float, from_basis: bool) -> list[int] | None:
    """The basic columns that HiGHS ends with, or None if it has nothing new. The slacks must come first."""
    row_count = len(basis.columns)
    highs = quiet_highs(time_limit=seconds, simplex_iteration_limit=1000 + 50 * len(columns))
    _add_rows(highs, row_count)
    _add_columns(highs, columns, basis)
    if from_basis:
        _start_from(highs, basis)
    if not run(highs):
        return None
    found = highs.getBasis()
    if not found.valid:
        return None
    # A row that HiGHS calls basic stands for its slack, which is the column of the same number.
    chosen = _basic(found.col_status) | _basic(found.row_status)
    if len(chosen) != row_count or chosen == set(basis.columns):
        return None
    return sorted(chosen)


def _add_rows(highs: highspy.Highs, count: int) -> None:
    """Equations with a right side of zero, since the basis's own solution is now the origin."""
    zeros = np.zeros(count)
    no_positions = np.zeros(0, np.int32)
    no_entries = np.zeros(0)
    status = highs.addRows(count, zeros, zeros, 0, no_positions, no_positions, no_entries)
    require_accepted(status, "the rows")


def _add_columns(highs: highspy.Highs, columns: list[Vector], basis: Basis) -> None:
    # A variable may fall by as much as its present value.
    primal_zoom = _zoom(-min(basis.values, default=ZERO))
    lower = np.zeros(len(columns))
    lower[basis.columns] = [-_clipped(value * primal_zoom) for value in basis.values]
    upper = np.full(len(columns), np.inf)

    # HiGHS minimises.
    dual_zoom = _zoom(max(basis.gains))
    costs = np.array([-_clipped(gain * dual_zoom) for gain in basis.gains])

    starts = []
    rows: list[int] = []
    entries: list[float] = []
    for column in columns:
        starts.append(len(rows))
        rows.extend(column)
        entries.extend(map(_clipped, column.values()))
    matrix = (np.array(starts, np.int32), np.array(rows, np.int32), np.array(entries))
    status = highs.addCols(len(columns), costs, lower, upper, len(entries), *matrix)
    require_accepted(status, "the columns")


def _start_from(highs: highspy.Highs, basis: Basis) -> None:
    statuses = [_AT_LOWER_BOUND] * len(basis.gains)
    for j in basis.columns:
        statuses[j] = _BASIC
    start = highspy.HighsBasis()
    start.col_status = statuses
    start.row_status = [_AT_LOWER_BOUND] * len(basis.columns)
    require_accepted(highs.setBasis(start), "the starting basis")


def _basic(statuses: list[highspy.HighsBasisStatus]) -> set[int]:
    return {j for j, status in enumerate(statuses) if status == _BASIC}


def _zoom(worst_fault: fmpq) -> fmpq:
    return 1 / worst_fault if worst_fault > 0 else fmpq(1)


def _clipped(number: fmpq) -> float:
    """The nearest float within `_FAR` of zero. Before python-flint 0.9, `float` does not take an `fmpq`."""
    numerator = int(number.p)
    denominator = int(number.q)
    if abs(numerator) > _FAR * denominator:
        return float(_FAR if numerator > 0 else -_FAR)
    return numerator / denominator
