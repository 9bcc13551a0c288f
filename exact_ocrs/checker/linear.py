"""Linear independence over Q and GF(p^k), by Gaussian elimination."""

from collections.abc import Callable
from fractions import Fraction
from typing import Any

from .fields import FiniteField
from .reading import MAX_ELEMENTS, Json, at_most, bits, listed, number, require, whole


def independence_test(constraint: Json, n: int) -> Callable[[int], bool]:
    written = listed(constraint["vectors"], "vectors", n)
    length = len(at_most(written[0], "a vector", MAX_ELEMENTS)) if written else 0
    vectors = [listed(vector, "a vector", length) for vector in written]
    if constraint["field"] == "Q":
        require("modulus" not in constraint, "the field Q has no modulus")
        rows = [[number(a, "a coordinate", None) for a in vector] for vector in vectors]
        return lambda chosen: _independent([rows[i] for i in bits(chosen)], 0)
    field = FiniteField(constraint)
    codes = [[whole(a, "a coordinate", field.order - 1) for a in vector] for vector in vectors]
    # Vectors v are independent over GF(p^k) exactly when all v, tv, ..., t^(k-1) v are over GF(p).
    spread = [[[c for a in v for c in field.times_power_of_t(a, j)] for j in range(field.degree)] for v in codes]
    return lambda chosen: _independent([row for i in bits(chosen) for row in spread[i]], field.prime)


def _independent(rows: list[list[Any]], p: int) -> bool:
    while rows:
        pivot = rows.pop()
        if (j := next((j for j, entry in enumerate(pivot) if entry), None)) is None:
            return False
        if p:
            rows = [[(a * pivot[j] - b * row[j]) % p for a, b in zip(row, pivot)] for row in rows]
        else:
            rows = [[a - b * Fraction(row[j], pivot[j]) for a, b in zip(row, pivot)] if row[j] else row for row in rows]
    return True
