"""Exact solution of square linear systems, sparse or dense."""

import heapq

from flint import fmpq, fmpq_mat

Vector = dict[int, fmpq]
ZERO = fmpq(0)
_DENSE_COLUMN = 8


class Factors:
    """A nonsingular matrix B, given by sparse columns, ready to solve B z = b and y B = c.

    Pivots that cause little fill are eliminated one at a time, and FLINT takes the dense rest.
    A singular matrix raises ZeroDivisionError, here or in a solve.
    """

    def __init__(self, columns: list[Vector]) -> None:
        self.size = len(columns)
        rows: list[Vector] = [{} for _ in columns]
        for j, column in enumerate(columns):
            for i, entry in column.items():
                rows[i][j] = entry
        self._rows = rows
        self._pivots: list[tuple[int, int, fmpq, Vector]] = []
        self._eliminate([set(column) for column in columns])
        done_rows, done_columns = {p[0] for p in self._pivots}, {p[1] for p in self._pivots}
        self._core_rows = [i for i in range(self.size) if i not in done_rows]
        self._core_columns = [j for j in range(self.size) if j not in done_columns]
        entries = [rows[i].get(j, ZERO) for i in self._core_rows for j in self._core_columns]
        self._core = fmpq_mat(len(self._core_rows), len(self._core_rows), entries)

    def _eliminate(self, holders: list[set[int]]) -> None:
        rows = self._rows
        queue = [(len(holding), j) for j, holding in enumerate(holders)]
        heapq.heapify(queue)
        singles = [i for i, row in enumerate(rows) if len(row) == 1]
        live_rows, live_columns = set(range(self.size)), set(range(self.size))
        while live_rows:
            if singles:
                i = singles.pop()
                if i not in live_rows or len(rows[i]) != 1:
                    continue
                j = next(iter(rows[i]))
            else:
                count, j = heapq.heappop(queue)
                if j not in live_columns or count != len(holders[j]):
                    continue
                if not count:
                    raise ZeroDivisionError("singular matrix")
                if count >= _DENSE_COLUMN and 4 * count > len(live_rows):
                    return
                i = min(holders[j], key=lambda row: (len(rows[row]), row))
            live_rows.remove(i)
            live_columns.remove(j)
            pivot = rows[i].pop(j)
            multipliers = {other: rows[other].pop(j) / pivot for other in holders[j] - {i}}
            for k, entry in rows[i].items():
                holders[k].discard(i)
                for other, multiplier in multipliers.items():
                    if changed := rows[other].get(k, ZERO) - multiplier * entry:
                        rows[other][k] = changed
                        holders[k].add(other)
                    else:
                        del rows[other][k]
                        holders[k].discard(other)
                heapq.heappush(queue, (len(holders[k]), k))
            singles.extend(other for other in multipliers if len(rows[other]) == 1)
            self._pivots.append((i, j, pivot, multipliers))

    def solve(self, right: list[fmpq]) -> list[fmpq]:
        """The z with B z = right."""
        rest, z = list(right), [ZERO] * self.size
        for i, _, _, multipliers in self._pivots:
            if rest[i]:
                for other, multiplier in multipliers.items():
                    rest[other] -= multiplier * rest[i]
        for j, value in zip(self._core_columns, _dense_solve(self._core, [rest[i] for i in self._core_rows])):
            z[j] = value
        for i, j, pivot, _ in reversed(self._pivots):
            z[j] = (rest[i] - dot(self._rows[i], z)) / pivot
        return z

    def solve_transposed(self, right: list[fmpq]) -> list[fmpq]:
        """The y with y B = right."""
        rest, y = list(right), [ZERO] * self.size
        for i, j, pivot, _ in self._pivots:
            if rest[j]:
                y[i] = rest[j] / pivot
                for k, entry in self._rows[i].items():
                    rest[k] -= entry * y[i]
        core = _dense_solve(self._core.transpose(), [rest[j] for j in self._core_columns])
        for i, value in zip(self._core_rows, core):
            y[i] = value
        for i, _, _, multipliers in reversed(self._pivots):
            y[i] -= dot(multipliers, y)
        return y


def dot(sparse: Vector, dense: list[fmpq]) -> fmpq:
    return sum((entry * dense[i] for i, entry in sparse.items() if dense[i]), ZERO)


def _dense_solve(matrix: fmpq_mat, right: list[fmpq]) -> list[fmpq]:
    return list(matrix.solve(fmpq_mat(len(right), 1, right)).entries()) if right else []
