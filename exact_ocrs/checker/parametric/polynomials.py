"""Polynomials in one variable with whole coefficients, and their quotients."""

from collections.abc import Iterable
from fractions import Fraction
from itertools import zip_longest
from math import gcd

from ..core.rationals import Rational


class Polynomial:
    """Its `coefficients` go from the lowest power up, and the last is not 0. A whole number mixes with it.

    >>> (Polynomial([1, 1]) * Polynomial([1, -1]) * 3).coefficients
    (3, 0, -3)
    """

    __slots__ = ("coefficients",)

    def __init__(self, coefficients: Iterable[int]) -> None:
        kept = list(coefficients)
        while kept and not kept[-1]:
            kept.pop()
        self.coefficients = tuple(kept)

    @property
    def degree(self) -> int:
        """It is -1 for the zero polynomial."""
        return len(self.coefficients) - 1

    def __bool__(self) -> bool:
        return bool(self.coefficients)

    def __add__(self, other: "Polynomial") -> "Polynomial":
        return Polynomial([a + b for a, b in zip_longest(self.coefficients, other.coefficients, fillvalue=0)])

    def __sub__(self, other: "Polynomial") -> "Polynomial":
        return Polynomial([a - b for a, b in zip_longest(self.coefficients, other.coefficients, fillvalue=0)])

    def __mul__(self, other: "Polynomial | int") -> "Polynomial":
        if isinstance(other, int):
            return self if other == 1 else Polynomial([a * other for a in self.coefficients])
        short, long = sorted((self.coefficients, other.coefficients), key=len)
        product = [0] * (len(short) + len(long))
        for shift, a in enumerate(short):
            window = slice(shift, shift + len(long))
            product[window] = [so_far + a * b for so_far, b in zip(product[window], long)]
        return Polynomial(product)

    def __pow__(self, exponent: int) -> "Polynomial":
        power = ONE
        for bit in f"{exponent:b}":
            power = power * power
            if bit == "1":
                power = power * self
        return power

    def __floordiv__(self, divisor: "Polynomial | int") -> "Polynomial":
        """The quotient, where the caller knows that there is no remainder."""
        if isinstance(divisor, int):
            divisor = Polynomial([divisor])
        quotient = self.over(divisor)
        if quotient is None:
            raise ArithmeticError("a division of polynomials left a remainder")
        return quotient

    def over(self, divisor: "Polynomial") -> "Polynomial | None":
        """The quotient, if it is a polynomial with whole coefficients."""
        if divisor.coefficients == (1,):
            return self
        *lower_terms, leading = divisor.coefficients
        rest = list(self.coefficients)
        quotient = []
        while len(rest) > len(lower_terms):
            term, remainder = divmod(rest.pop(), leading)
            if remainder:
                return None
            quotient.append(term)
            for power, coefficient in enumerate(lower_terms, len(rest) - len(lower_terms)):
                rest[power] -= term * coefficient
        return None if any(rest) else Polynomial(reversed(quotient))

    def sign_at(self, point: Rational) -> int:
        """-1, 0 or 1. Horner's rule is run on the value times a power of the point's denominator."""
        value = 0
        scale = 1
        for coefficient in reversed(self.coefficients):
            value = value * point.numerator + coefficient * scale
            scale *= point.denominator
        return (value > 0) - (value < 0)

    def derivative(self) -> "Polynomial":
        """The derivative."""
        return Polynomial([power * a for power, a in enumerate(self.coefficients)][1:])

    def primitive(self) -> "Polynomial":
        """The positive multiple whose coefficients have no common factor."""
        content = gcd(*self.coefficients)
        return Polynomial([a // content for a in self.coefficients])


ZERO = Polynomial([])
ONE = Polynomial([1])


def common_factor(first: Polynomial, second: Polynomial) -> Polynomial:
    """The greatest one, primitive and with a positive leading coefficient. Not both may be 0.

    This is Euclid's algorithm. Each step cancels a leading term, and keeps the common roots with their multiplicities.
    """
    while second:
        while first.degree >= second.degree:
            leading_term = Polynomial([0] * (first.degree - second.degree) + [first.coefficients[-1]])
            first = first * second.coefficients[-1] - second * leading_term
        remainder = first.primitive()
        first = second
        second = remainder
    return first.primitive() * (1 if first.coefficients[-1] > 0 else -1)


class Quotient:
    """A rational function, not in lowest terms. Whoever makes one must see to it that the denominator is positive.

    Then the numerator has the function's sign. Sums and products keep that so.
    """

    def __init__(self, numerator: Polynomial, denominator: Polynomial = ONE) -> None:
        self.numerator = numerator
        self.denominator = denominator

    @classmethod
    def of(cls, number: Rational) -> "Quotient":
        """A constant."""
        return cls(Polynomial([number.numerator]), Polynomial([number.denominator]))

    def __add__(self, other: "Quotient") -> "Quotient":
        for smaller, larger in ((self, other), (other, self)):
            factor = larger.denominator.over(smaller.denominator)
            if factor is not None:  # This only keeps the degrees low.
                return Quotient(smaller.numerator * factor + larger.numerator, larger.denominator)
        numerator = self.numerator * other.denominator + other.numerator * self.denominator
        return Quotient(numerator, self.denominator * other.denominator)

    def __sub__(self, other: "Quotient") -> "Quotient":
        return self + other * -1

    def __mul__(self, other: "Quotient | Rational") -> "Quotient":
        if isinstance(other, Fraction | int):
            other = Quotient.of(other)
        return Quotient(self.numerator * other.numerator, self.denominator * other.denominator)


def total(terms: Iterable[Quotient]) -> Quotient:
    """The sum."""
    return sum(terms, Quotient(ZERO))
