"""Irrational roots, and the values of functions at them, as the numbers that users get."""

import math
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from flint import arb, fmpz

from exact_ocrs.arithmetic.balls import ball_bounds
from exact_ocrs.arithmetic.constants import Constant, read_constant
from exact_ocrs.arithmetic.enclosures import Enclosure, Number
from exact_ocrs.arithmetic.precision import working_precision
from exact_ocrs.arithmetic.rational_functions import RationalFunction
from exact_ocrs.arithmetic.rationals import to_fmpq
from exact_ocrs.arithmetic.roots import Root, coefficients_of, decimal_bounds, polynomial_of, roots_between

_DIGITS = 30
# A longer coefficient makes no closed form worth reading.
_LARGEST_IN_A_CLOSED_FORM = 10**6


@dataclass(frozen=True, repr=False)
class Algebraic(Enclosure):
    """The only root between `lower` and `upper` of the irreducible `polynomial`, whose lowest power is first."""

    polynomial: tuple[int, ...] = ()

    @property
    def expression(self) -> Any:
        """The number in SymPy: by a square root, or else as a `CRootOf`."""
        import sympy

        if self._closed_form is not None:
            return self._closed_form.to_sympy()
        polynomial = polynomial_of([Fraction(coefficient) for coefficient in self.polynomial])
        lesser_roots = roots_between(polynomial, -math.inf, self.lower)
        return sympy.CRootOf(sympy.Poly(self.polynomial[::-1], sympy.Symbol("x")), len(lesser_roots))


def algebraic(root: Root) -> Algebraic:
    """The root to 30 digits or more.

    >>> (root,) = roots_between(polynomial_of([Fraction(-1), Fraction(1), Fraction(1)]), Fraction(0), Fraction(1))
    >>> algebraic(root).expression
    -1/2 + sqrt(5)/2
    """
    while (root.upper - root.lower) * 2 > min(abs(root.lower), abs(root.upper)):
        root.halve()
    size = abs(root.lower)
    leading_zeros = max(0, size.denominator.bit_length() - size.numerator.bit_length()) * 3 // 10
    lower, upper = decimal_bounds(root, root.lower - 1, root.upper + 1, _DIGITS + leading_zeros)
    polynomial = tuple(int(coefficient) for coefficient in coefficients_of(root.polynomial))
    return Algebraic(lower, upper, _by_a_square_root(root, polynomial), polynomial)


def _by_a_square_root(root: Root, polynomial: tuple[int, ...]) -> Constant | None:
    if len(polynomial) != 3 or max(map(abs, polynomial)) > _LARGEST_IN_A_CLOSED_FORM:
        return None
    c, b, a = polynomial
    discriminant = b * b - 4 * a * c
    outside = math.prod(int(prime) ** (power // 2) for prime, power in fmpz(discriminant).factor())
    common = math.gcd(b, outside, 2 * a)
    sign = "+" if root > Fraction(-b, 2 * a) else "-"
    factor = "" if outside == common else f"{outside // common}*"
    above = f"{-b // common or ''}{sign}{factor}sqrt({discriminant // outside**2})".removeprefix("+")
    if 2 * a == common:
        return read_constant(above)
    return read_constant(f"({above})/{2 * a // common}" if b else f"{above}/{2 * a // common}")


def value_at(function: RationalFunction, point: Fraction | Root) -> Number:
    """Exactly if it is rational, and else to 30 digits. The point is no pole."""
    if isinstance(point, Fraction):
        return function(point)
    reduced = RationalFunction(function.numerator % point.polynomial, function.denominator % point.polynomial)
    if reduced.degree == 0:
        return reduced(Fraction(0))
    bits = 128
    while True:
        while (point.upper - point.lower) * 2**bits > 1:
            point.halve()
        with working_precision(bits):
            ball = arb(to_fmpq(point.lower)).union(arb(to_fmpq(point.upper)))
            value = _horner(reduced.numerator.coeffs(), ball) / _horner(reduced.denominator.coeffs(), ball)
            if value.is_finite():
                lower, upper = ball_bounds(value)
                if (upper - lower) * 10**_DIGITS < 1:
                    return Enclosure(lower, upper)
        bits *= 2


def _horner(coefficients: list[Any], ball: arb) -> arb:
    value = arb(0)
    for coefficient in reversed(coefficients):
        value = value * ball + arb(coefficient)
    return value
