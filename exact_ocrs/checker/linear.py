"""Linear independence over Q and GF(p^k), by Gaussian elimination."""

from collections.abc import Callable
from fractions import Fraction
from itertools import count
from math import isqrt
from typing import Any

from .reading import Json, bits, listed, number, require, whole


def independence_test(field: Json, vectors: list[Json]) -> Callable[[int], bool]:
    length = len(listed(vectors[0], "a vector")) if vectors else 0
    if field == "Q":
        rows = [[[number(a, "a coordinate", None) for a in listed(v, "a vector", length)]] for v in vectors]
        return lambda chosen: _independent([row for i in bits(chosen) for row in rows[i]], 0)
    order = whole(field, "the field", 2**31)
    p = next((d for d in range(2, isqrt(order) + 1) if order % d == 0), order)
    k = next((k for k in range(1, 32) if p**k == order), 0)
    require(order > 1 and (k == 1 or (k and order <= 2**16)), f"there is no field of order {order} within the limits")

    def digits(code: int) -> list[int]:
        return [code % p, *digits(code // p)] if code else []

    def remainder(f: list[int], monic: list[int]) -> list[int]:
        f = f + [0] * len(monic)
        while len(f) >= len(monic):
            f = f[: -len(monic)] + [(a - f[-1] * b) % p for a, b in zip(f[-len(monic) : -1], monic)]
        return f

    divisors = [digits(code) for degree in range(1, k // 2 + 1) for code in range(p**degree, 2 * p**degree)]
    modulus = next(f for f in map(digits, count(order)) if all(any(remainder(f, g)) for g in divisors))
    codes = [[whole(a, "a coordinate", order - 1) for a in listed(v, "a vector", length)] for v in vectors]
    # Vectors v are independent over GF(p^k) exactly when all v, tv, ..., t^(k-1) v are over GF(p).
    spread = [[[c for a in v for c in remainder([0] * j + digits(a), modulus)] for j in range(k)] for v in codes]
    return lambda chosen: _independent([row for i in bits(chosen) for row in spread[i]], p)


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
