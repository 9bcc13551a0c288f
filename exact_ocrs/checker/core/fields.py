"""Finite fields. GF(p^k) is the polynomials in t over GF(p), modulo a monic irreducible one of degree k."""

from itertools import count
from math import isqrt

from ..errors import require
from ..limits import MAX_EXTENSION_FIELD

# The coefficients, from the constant term up.
Polynomial = list[int]


class FiniteField:
    """A field element, or any polynomial, is coded as the integer whose base-p digits are its coefficients.

    `modulus` starts as the irreducible polynomial of the least code.
    """

    def __init__(self, order: int) -> None:
        self.order = order
        divisors = (d for d in range(2, isqrt(order) + 1) if order % d == 0)
        self.prime = next(divisors, order)
        self.degree = next((k for k in range(1, 32) if self.prime**k == order), 0)
        exists = order > 1 and self.degree > 0
        within_limits = self.degree == 1 or order <= MAX_EXTENSION_FIELD
        require(exists and within_limits, f"there is no field of order {order} within the limits")
        monic = map(self._polynomial, count(order))
        self.modulus = next(filter(self.is_irreducible, monic))

    def times_power_of_t(self, element: int, power: int) -> Polynomial:
        """All k coefficients of the product."""
        return self._remainder([0] * power + self._polynomial(element), self.modulus)

    def is_irreducible(self, f: Polynomial) -> bool:
        """A reducible polynomial of degree k has a monic factor of degree at most k/2."""
        for degree in range(1, self.degree // 2 + 1):
            for code in range(self.prime**degree, 2 * self.prime**degree):
                if not any(self._remainder(f, self._polynomial(code))):
                    return False
        return True

    def _polynomial(self, code: int) -> Polynomial:
        coefficients = []
        while code:
            code, digit = divmod(code, self.prime)
            coefficients.append(digit)
        return coefficients

    def _remainder(self, f: Polynomial, monic: Polynomial) -> Polynomial:
        degree = len(monic) - 1
        f = f + [0] * degree
        while len(f) > degree:
            leading = f.pop()
            shift = len(f) - degree
            for k in range(degree):
                f[shift + k] = (f[shift + k] - leading * monic[k]) % self.prime
        return f


def spell_polynomial(f: Polynomial) -> str:
    """The canonical form, such as "t^2 + 2t + 2"."""
    terms = []
    for power, coefficient in enumerate(f):
        variable = {0: "", 1: "t"}.get(power, f"t^{power}")
        if coefficient == 1 and variable:
            terms.append(variable)
        elif coefficient:
            terms.append(f"{coefficient}{variable}")
    return " + ".join(reversed(terms))
