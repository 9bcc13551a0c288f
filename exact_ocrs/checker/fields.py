"""Finite fields. GF(p^k) is the polynomials in t over GF(p), modulo a monic irreducible one of degree k."""

import re
from itertools import count
from math import isqrt

from .reading import Json, brief, require, whole

# The coefficients, from the constant term up.
Polynomial = list[int]
_TERM = re.compile(r"(?P<coefficient>[0-9]{0,5})(?P<variable>t(?:\^(?P<power>[0-9]{1,2}))?)?")


class FiniteField:
    """The field of a linear constraint. An element is the integer whose base-p digits are its coefficients."""

    def __init__(self, constraint: Json) -> None:
        order = whole(constraint["field"], "the field", 2**31)
        self.order = order
        self.prime = next((d for d in range(2, isqrt(order) + 1) if order % d == 0), order)
        self.degree = next((k for k in range(1, 32) if self.prime**k == order), 0)
        exists = order > 1 and self.degree > 0
        within_limits = self.degree == 1 or order <= 2**16
        require(exists and within_limits, f"there is no field of order {order} within the limits")
        if "modulus" in constraint:
            self.modulus = self._read_modulus(constraint["modulus"])
        else:
            self.modulus = next(filter(self._is_irreducible, map(self._polynomial, count(order))))

    def times_power_of_t(self, element: int, power: int) -> Polynomial:
        """All k coefficients of the product."""
        return self._remainder([0] * power + self._polynomial(element), self.modulus)

    def _read_modulus(self, text: Json) -> Polynomial:
        require(self.degree > 1, "a field of prime order has no modulus")
        require(isinstance(text, str), "a modulus must be text")
        coefficients = {}
        for term in filter(None, map(_TERM.fullmatch, text[:1000].split(" + "))):
            power = int(term["power"] or 1) if term["variable"] else 0
            coefficients[power] = int(term["coefficient"] or 1) % self.prime
        modulus = [coefficients.get(power, 0) for power in range(max(coefficients, default=0) + 1)]
        # Whatever was skipped or reduced above makes the spelling differ.
        require(spell_polynomial(modulus) == text, f"the modulus {brief(text)} is not in canonical form")
        require(modulus[self.degree :] == [1], f"the modulus {brief(text)} is not monic of degree {self.degree}")
        require(self._is_irreducible(modulus), f"the modulus {brief(text)} is reducible over GF({self.prime})")
        return modulus

    def _is_irreducible(self, f: Polynomial) -> bool:
        """A reducible polynomial of degree k has a monic factor of degree at most k/2."""
        for degree in range(1, self.degree // 2 + 1):
            for code in range(self.prime**degree, 2 * self.prime**degree):
                if not any(self._remainder(f, self._polynomial(code))):
                    return False
        return True

    def _polynomial(self, code: int) -> Polynomial:
        return [code % self.prime, *self._polynomial(code // self.prime)] if code else []

    def _remainder(self, f: Polynomial, monic: Polynomial) -> Polynomial:
        f = f + [0] * len(monic)
        while len(f) >= len(monic):
            reduced = [(a - f[-1] * b) % self.prime for a, b in zip(f[-len(monic) : -1], monic)]
            f = f[: -len(monic)] + reduced
        return f


def spell_polynomial(f: Polynomial) -> str:
    """The canonical form, such as "t^2 + 2t + 2"."""
    terms = []
    for power, coefficient in enumerate(f):
        variable = {0: "", 1: "t"}.get(power, f"t^{power}")
        if coefficient:
            terms.append(variable if coefficient == 1 and power else f"{coefficient}{variable}")
    return " + ".join(reversed(terms))
