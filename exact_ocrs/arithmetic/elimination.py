"""Exact solution of square linear systems, sparse or dense.

This is Gaussian elimination over the rationals. A step picks a nonzero entry, the pivot, and subtracts multiples
of its row from the other live rows until they are zero in its column. The pivot's row and column then retire.
Such steps can be undone, so they keep the solutions. And as nothing is rounded, any nonzero pivot is as right as
any other: the choice only keeps the rows sparse. Once what is live has become dense, FLINT solves that core.

The steps are recorded. They factor the matrix as B = L U, where L holds the multipliers, and U the retired rows
and the core. So B z = b is solved through L and then U, and p B = c through U and then L.
"""

import heapq

from flint import fmpq, fmpq_mat

# The nonzero entries, by position.
Vector = dict[int, fmpq]
# The pivot's row, its column, its value, and for each other row the multiple of the pivot's row that it lost.
_Step = tuple[int, int, fmpq, Vector]

ZERO = fmpq(0)
_DENSE_COLUMN = 8


class Factors:
    """A nonsingular matrix B, given by sparse columns, ready to solve B z = b and p B = c.

    A singular matrix raises ZeroDivisionError, here or in a solve. Unless it `is_rational`, its entries may come from
    any field that holds the rationals, and it is eliminated to the end.

    >>> Factors([{0: fmpq(2)}, {0: fmpq(1), 1: fmpq(3)}]).solve([fmpq(1), fmpq(1)])
    [1/3, 1/3]
    """

    def __init__(self, columns: list[Vector], is_rational: bool = True) -> None:
        self.size = len(columns)
        elimination = _Elimination(columns, leaves_core=is_rational)
        self._steps = elimination.sparse_steps()
        self._rows = elimination.rows
        self._core_rows = sorted(elimination.live_rows)
        self._core_columns = sorted(elimination.live_columns)
        entries = []
        for i in self._core_rows:
            row = self._rows[i]
            entries += [row.get(j, ZERO) for j in self._core_columns]
        self._core = fmpq_mat(len(self._core_rows), len(self._core_columns), entries)

    def solve(self, right: list[fmpq]) -> list[fmpq]:
        """The z with B z = right."""
        # Do to the right side what was done to the rows.
        rest = list(right)
        for i, _, _, multipliers in self._steps:
            if rest[i]:
                for other, multiplier in multipliers.items():
                    rest[other] -= multiplier * rest[i]

        z = [ZERO] * self.size
        in_core = _dense_solve(self._core, [rest[i] for i in self._core_rows])
        for j, value in zip(self._core_columns, in_core):
            z[j] = value

        # Beside its pivot, a retired row holds only columns that retired later, or never.
        for i, j, pivot, _ in reversed(self._steps):
            z[j] = (rest[i] - dot(self._rows[i], z)) / pivot
        return z

    def solve_transposed(self, right: list[fmpq]) -> list[fmpq]:
        """The p with p B = right."""
        # Write the right side as a combination of the retired rows, and then of the core's.
        rest = list(right)
        p = [ZERO] * self.size
        for i, j, pivot, _ in self._steps:
            if rest[j]:
                p[i] = rest[j] / pivot
                for k, entry in self._rows[i].items():
                    rest[k] -= entry * p[i]

        in_core = _dense_solve(self._core.transpose(), [rest[j] for j in self._core_columns])
        for i, value in zip(self._core_rows, in_core):
            p[i] = value

        # Undo the steps, to have a combination of the rows of B.
        for i, _, _, multipliers in reversed(self._steps):
            p[i] -= dot(multipliers, p)
        return p


class _Elimination:
    """The matrix while it is being eliminated. A retired row stays in `rows`, without its pivot."""

    def __init__(self, columns: list[Vector], leaves_core: bool) -> None:
        self._leaves_core = leaves_core
        self.rows: list[Vector] = [{} for _ in columns]
        for j, column in enumerate(columns):
            for i, entry in column.items():
                self.rows[i][j] = entry
        self.live_rows = set(range(len(columns)))
        self.live_columns = set(range(len(columns)))
        # For each column, the live rows that are not zero in it.
        self._holders = [set(column) for column in columns]
        # Candidates for a pivot. Both lists may hold outdated entries, which are passed over.
        self._single_rows = [i for i, row in enumerate(self.rows) if len(row) == 1]
        self._columns_by_count = [(len(column), j) for j, column in enumerate(columns)]
        heapq.heapify(self._columns_by_count)

    def sparse_steps(self) -> list[_Step]:
        """Eliminate until nothing is live, or only a dense core."""
        steps = []
        while self.live_rows:
            position = self._pivot_alone_in_its_row() or self._pivot_in_sparsest_column()
            if position is None:
                break
            steps.append(self._eliminate(*position))
        return steps

    def _pivot_alone_in_its_row(self) -> tuple[int, int] | None:
        """Such a pivot makes no new entries."""
        while self._single_rows:
            i = self._single_rows.pop()
            if i in self.live_rows and len(self.rows[i]) == 1:
                (j,) = self.rows[i]
                return i, j
        return None

    def _pivot_in_sparsest_column(self) -> tuple[int, int] | None:
        """In the shortest of its rows. None if even that column is dense."""
        while True:
            count, j = heapq.heappop(self._columns_by_count)
            if j in self.live_columns and count == len(self._holders[j]):
                break
        if count == 0:
            raise ZeroDivisionError("singular matrix")
        if self._leaves_core and count >= _DENSE_COLUMN and 4 * count > len(self.live_rows):
            return None
        rows = self.rows
        shortest = min(self._holders[j], key=lambda i: (len(rows[i]), i))
        return shortest, j

    def _eliminate(self, i: int, j: int) -> _Step:
        rows = self.rows
        self.live_rows.remove(i)
        self.live_columns.remove(j)
        pivot = rows[i].pop(j)
        multipliers = {}
        for other in self._holders[j] - {i}:
            multipliers[other] = rows[other].pop(j) / pivot

        for k, entry in rows[i].items():
            holders = self._holders[k]
            holders.discard(i)
            for other, multiplier in multipliers.items():
                changed = rows[other].get(k, ZERO) - multiplier * entry
                if changed:
                    rows[other][k] = changed
                    holders.add(other)
                else:
                    del rows[other][k]
                    holders.discard(other)
            heapq.heappush(self._columns_by_count, (len(holders), k))

        for other in multipliers:
            if len(rows[other]) == 1:
                self._single_rows.append(other)
        return i, j, pivot, multipliers


def dot(sparse: Vector, dense: list[fmpq]) -> fmpq:
    """The inner product."""
    total = ZERO
    for i, entry in sparse.items():
        if dense[i]:
            total += entry * dense[i]
    return total


def _dense_solve(matrix: fmpq_mat, right: list[fmpq]) -> list[fmpq]:
    if not right:
        return []
    column = fmpq_mat(len(right), 1, right)
    return list(matrix.solve(column).entries())
