"""Exact numbers, and how a message shows them."""

from collections.abc import Iterable
from decimal import MAX_EMAX, MIN_EMIN, Context
from fractions import Fraction
from math import lcm, prod

Rational = Fraction | int
# A lower and an upper bound.
Interval = tuple[Fraction, Fraction]

SHOWN_DIGITS = 45
_LEADING_BITS = 256


def quotient(amount: Rational, divisor: int) -> Rational:
    """The exact quotient: an integer where it can be, since integers are much faster."""
    if isinstance(amount, int):
        whole, remainder = divmod(amount, divisor)
        if not remainder:
            return whole
    return Fraction(amount, divisor)


def total(terms: Iterable[Fraction]) -> Fraction:
    """The sum, which is a `Fraction` even if there are no terms."""
    return sum(terms, Fraction(0))


def common_denominator(numbers: Iterable[Fraction]) -> int:
    """The least factor that makes each number whole."""
    return lcm(*(each.denominator for each in numbers))


def product_of_denominators(numbers: Iterable[Fraction]) -> int:
    """A factor that makes every product of some of the numbers whole."""
    return prod(each.denominator for each in numbers)


def is_short(value: Rational) -> bool:
    """Whether the numerator and the denominator have at most 60 digits each."""
    return max(abs(value.numerator), value.denominator) < 10**60


def show(value: Rational) -> str:
    """Exact where that is short, and otherwise marked "about"."""
    if is_short(value):
        return str(value)
    dropped_above = max(0, value.numerator.bit_length() - _LEADING_BITS)
    dropped_below = max(0, value.denominator.bit_length() - _LEADING_BITS)
    context = Context(60, Emin=MIN_EMIN, Emax=MAX_EMAX)
    leading = context.divide(value.numerator >> dropped_above, value.denominator >> dropped_below)
    rounded = context.multiply(leading, context.power(2, dropped_above - dropped_below))
    return f"about {rounded:.{SHOWN_DIGITS}}"
