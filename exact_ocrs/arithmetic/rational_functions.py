"""Quotients of polynomials in one variable, with rational coefficients."""

import math
from collections.abc import Iterable
from fractions import Fraction
from typing import Any

from flint import fmpq_poly

from exact_ocrs.arithmetic.rationals import to_fmpq, to_fraction
from exact_ocrs.arithmetic.roots import Real, Root, coefficients_of, polynomial_of, sign_at

_ONE = fmpq_poly([1])


class RationalFunction:
    """In lowest terms, with a monic denominator. So equal functions have equal parts. Rationals mix with it.

    >>> c = 1 / (2 - VARIABLE)
    >>> c(Fraction(1, 2)), c.whole_coefficients()
    (Fraction(2, 3), ([1], [2, -1]))
    """

    __slots__ = ("denominator", "numerator")

    def __init__(self, numerator: fmpq_poly, denominator: fmpq_poly = _ONE) -> None:
        if denominator.is_zero():
            raise ZeroDivisionError
        if not denominator.is_one():
            common = numerator.gcd(denominator) * denominator[denominator.degree()]
            numerator = numerator // common
            denominator = denominator // common
        self.numerator = numerator
        self.denominator = denominator

    @classmethod
    def of(cls, value: "Operand") -> "RationalFunction":
        """A number as a constant function, and a function as it is."""
        if isinstance(value, RationalFunction):
            return value
        return cls(fmpq_poly([to_fmpq(value)]))

    @property
    def degree(self) -> int:
        """The greater of the degrees of its two parts. It is 0 for a constant."""
        return max(self.numerator.degree(), self.denominator.degree())

    def __call__(self, point: Fraction) -> Fraction:
        argument = to_fmpq(point)
        return to_fraction(self.numerator(argument) / self.denominator(argument))

    def sign_at(self, point: Fraction | Root) -> int:
        """The sign of its value, at a point that is no pole."""
        return sign_at(self.numerator, point) * sign_at(self.denominator, point)

    def limit(self, end: Real) -> Fraction:
        """Its limit at a rational or an infinite end, near which it must be bounded."""
        if isinstance(end, Fraction):
            return self(end)
        return to_fraction(self.numerator[self.denominator.degree()])

    def whole_coefficients(self, point: Fraction | Root | None = None) -> tuple[list[int], list[int]]:
        """Of the numerator and the denominator: coprime, and lowest power first.

        The denominator is positive at the point, or without one just above 0.
        """
        above = coefficients_of(self.numerator)
        below = coefficients_of(self.denominator)
        # The denominator is monic, so clearing the fractions leaves no common factor.
        scale = math.lcm(*(coefficient.denominator for coefficient in above + below))
        sign = next(filter(None, below)) if point is None else sign_at(self.denominator, point)
        if sign < 0:
            scale = -scale
        return [int(scale * each) for each in above], [int(scale * each) for each in below]

    def __add__(self, other: "Operand") -> "RationalFunction":
        other = RationalFunction.of(other)
        if self.denominator == other.denominator:
            return RationalFunction(self.numerator + other.numerator, self.denominator)
        numerator = self.numerator * other.denominator + other.numerator * self.denominator
        return RationalFunction(numerator, self.denominator * other.denominator)

    def __mul__(self, other: "Operand") -> "RationalFunction":
        other = RationalFunction.of(other)
        return RationalFunction(self.numerator * other.numerator, self.denominator * other.denominator)

    def __truediv__(self, other: "Operand") -> "RationalFunction":
        other = RationalFunction.of(other)
        return RationalFunction(self.numerator * other.denominator, self.denominator * other.numerator)

    def __pow__(self, exponent: int) -> "RationalFunction":
        if exponent < 0:
            return (1 / self) ** -exponent
        return RationalFunction(self.numerator**exponent, self.denominator**exponent)

    def __neg__(self) -> "RationalFunction":
        return RationalFunction(-self.numerator, self.denominator)

    def __sub__(self, other: "Operand") -> "RationalFunction":
        return self + -other

    def __rsub__(self, other: "Operand") -> "RationalFunction":
        return -self + other

    def __rtruediv__(self, other: "Operand") -> "RationalFunction":
        return RationalFunction.of(other) / self

    __radd__ = __add__
    __rmul__ = __mul__

    def __bool__(self) -> bool:
        return not self.numerator.is_zero()

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, RationalFunction | Fraction | int):
            return NotImplemented
        other = RationalFunction.of(other)
        return self.numerator == other.numerator and self.denominator == other.denominator

    def __hash__(self) -> int:
        if self.degree == 0:
            return hash(to_fraction(self.numerator[0]))
        return hash((str(self.numerator), str(self.denominator)))

    def __repr__(self) -> str:
        return f"({self.numerator})/({self.denominator})"

    def __reduce__(self) -> tuple[Any, ...]:
        return _from_coefficients, (coefficients_of(self.numerator), coefficients_of(self.denominator))


Operand = RationalFunction | Fraction | int
VARIABLE = RationalFunction(fmpq_poly([0, 1]))


def total_of(terms: Iterable[Operand]) -> RationalFunction:
    """The sum, which is a function even if there are no terms."""
    return sum(map(RationalFunction.of, terms), RationalFunction.of(0))


def over_one_polynomial(
    functions: list[RationalFunction], sample: Fraction | Root
) -> tuple[list[fmpq_poly], fmpq_poly]:
    """Numerators over the least denominator, all with whole coefficients. The denominator is positive at the sample."""
    denominator = _ONE
    for function in functions:
        denominator *= function.denominator // function.denominator.gcd(denominator)
    numerators = [function.numerator * (denominator // function.denominator) for function in functions]
    scale = math.lcm(*(int(part.denom()) for part in (denominator, *numerators)))
    if sign_at(denominator, sample) < 0:
        scale = -scale
    return [numerator * scale for numerator in numerators], denominator * scale


def _from_coefficients(above: list[Fraction], below: list[Fraction]) -> RationalFunction:
    return RationalFunction(polynomial_of(above), polynomial_of(below))
