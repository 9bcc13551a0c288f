"""Linear independence over Q and GF(p^k), by Gaussian elimination."""

from collections.abc import Callable
from fractions import Fraction
from typing import Any

from .families import Family
from .fields import FiniteField
from .sets import members

Vector = list[Any]
# Given a row, a pivot and a column where the pivot is not 0: the row, with that column cleared by the pivot.
Clear = Callable[[Vector, Vector, int], Vector]


def over_rationals(vectors: list[list[Fraction]]) -> Family:
    """The matroid of rational vectors."""

    def clear(row: Vector, pivot: Vector, column: int) -> Vector:
        if not row[column]:
            return row
        multiple = row[column] / pivot[column]
        return [a - multiple * b for a, b in zip(row, pivot)]

    def test(chosen: int) -> bool:
        return _are_independent([vectors[i] for i in members(chosen)], clear)

    return Family(len(vectors), test, is_matroid=True)


class OverFiniteField(Family):
    """Vectors v are independent over GF(p^k) exactly when all v, tv, ..., t^(k-1) v are over GF(p)."""

    def __init__(self, field: FiniteField, vectors: list[list[int]]) -> None:
        super().__init__(len(vectors), self._test, is_matroid=True)
        self.field = field
        self._multiples = []
        for vector in vectors:
            self._multiples.append([self._over_prime_field(vector, power) for power in range(field.degree)])

    def _over_prime_field(self, vector: list[int], power: int) -> Vector:
        coefficients = []
        for coordinate in vector:
            coefficients += self.field.times_power_of_t(coordinate, power)
        return coefficients

    def _test(self, chosen: int) -> bool:
        rows = []
        for i in members(chosen):
            rows += self._multiples[i]
        return _are_independent(rows, self._clear)

    def _clear(self, row: Vector, pivot: Vector, column: int) -> Vector:
        prime = self.field.prime
        return [(a * pivot[column] - b * row[column]) % prime for a, b in zip(row, pivot)]


def _are_independent(rows: list[Vector], clear: Clear) -> bool:
    while rows:
        pivot = rows.pop()
        column = next((j for j, entry in enumerate(pivot) if entry), None)
        if column is None:
            return False
        rows = [clear(row, pivot, column) for row in rows]
    return True
