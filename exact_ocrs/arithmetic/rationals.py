"""The one gate through which numbers enter, and the ways in which they are written."""

import numbers
import sys
from collections.abc import Iterable
from decimal import Decimal
from fractions import Fraction
from math import lcm
from typing import Any, NamedTuple, cast

from flint import fmpq, fmpz

from exact_ocrs.arithmetic.numerals import read_numeral
from exact_ocrs.arithmetic.rational_formulas import Unread, read_text_of_number
from exact_ocrs.errors import InputError, note, quoted

# A float that is the nearest to a fraction with such a denominator was probably meant as that fraction.
_SIMPLE_DENOMINATOR = 10**5
_MOST_LEADING_ZEROS = 6
_LONGEST_UNABRIDGED = 32
_LONG_BITS = 256


def read_number(value: object, place: str = "number") -> Fraction:
    """The exact rational that `value` spells, perhaps by a formula. A float is read as its shortest decimal.

    >>> read_number("1 - 2/3"), read_number(0.1), read_number("50%")
    (Fraction(1, 3), Fraction(1, 10), Fraction(1, 2))
    """
    if isinstance(value, Unread):
        place = value.place
    if isinstance(value, str) or is_expression(value):
        return read_text_of_number(str(value), place)
    return read_literal(value, place)


def is_expression(value: object) -> bool:
    """Whether it is a formula of SymPy or SageMath, and no plain number of theirs. Such a one is read by its text."""
    if type(value).__module__ == "sage.symbolic.expression":
        return True
    return bool(getattr(value, "free_symbols", None)) and not getattr(value, "is_Matrix", False)


def read_literal(value: object, place: str = "number") -> Fraction:
    """The same as `read_number`, where a formula would mean something else."""
    if isinstance(value, str):
        return read_numeral(value, place)
    if isinstance(value, fmpq | fmpz):
        return to_fraction(fmpq(value))
    if isinstance(value, numbers.Rational) and not isinstance(value, bool):
        return _as_fraction(value)
    if isinstance(value, Decimal) or type(value).__name__ in ("float16", "float32", "longdouble"):
        return read_numeral(str(value), place)
    if isinstance(value, float):
        return _read_float(value, place)
    if getattr(value, "is_Float", False):
        return _read_sympy_float(value, place)
    if isinstance(value, numbers.Real) and hasattr(value, "prec"):
        return _read_sage_real(value, place)
    raise InputError(f"{place}: expected a number, found {quoted(value)}")


def _as_fraction(value: Any) -> Fraction:
    if callable(value.numerator):  # SageMath has methods where Python has attributes.
        return Fraction(int(value.numerator()), int(value.denominator()))
    return Fraction(int(value.numerator), int(value.denominator))


def _read_float(value: float, place: str) -> Fraction:
    number = read_numeral(str(value), place)
    meant = number.limit_denominator(_SIMPLE_DENOMINATOR)
    if meant != number and float(meant) == value:
        note(f"the float {value} is read as that decimal, which is not {meant}; for that, write '{meant}'")
    return number


def _read_sympy_float(value: Any, place: str) -> Fraction:
    """A double is a float, and any other precision means what it prints."""
    if value._prec == sys.float_info.mant_dig and float(value) == value:
        return _read_float(float(value), place)
    return read_numeral(str(value), place)


def _read_sage_real(value: Any, place: str) -> Fraction:
    """A literal means what was typed, a double is a float, and any other precision means what it prints."""
    if hasattr(value, "literal") and value.base == 10:
        return read_numeral(value.literal, place)
    if value.prec() == sys.float_info.mant_dig and float(value) == value:
        return _read_float(float(value), place)
    return read_numeral(str(value), place)


def read_integer(value: object, place: str, least: int = 0) -> int:
    """A whole number that is at least `least`."""
    number = read_number(value, place)
    if number.denominator != 1 or number < least:
        raise InputError(f"{place}: expected a whole number, {least} or more, found {abridged(number)}")
    return number.numerator


def read_nonnegative(value: object, place: str) -> Fraction:
    """A number that is at least 0."""
    number = read_number(value, place)
    if number < 0:
        raise InputError(f"{place}: {abridged(number)} is negative")
    return number


def read_probability(value: object, place: str) -> Fraction:
    """A number from 0 to 1."""
    number = read_number(value, place)
    if not 0 <= number <= 1:
        raise InputError(f"{place}: {abridged(number)} is not a probability between 0 and 1")
    return number


def require_total_one(probabilities: Iterable[Fraction], place: str) -> None:
    """Refuse probabilities whose sum is not exactly 1. A near miss is shown by its distance from 1."""
    total = sum(probabilities, Fraction(0))
    if total == 1:
        return
    distance = abs(total - 1)
    if distance < Fraction(1, 1000):
        sign = "+" if total > 1 else "-"
        shown = f"1 {sign} {abridged(distance)}"
    else:
        shown = abridged(total)
    raise InputError(f"{place}: the probabilities sum to {shown}, and must sum to exactly 1")


def to_fmpq(number: Fraction | int) -> fmpq:
    """The number as FLINT's rational, which is faster and never equal to a `Fraction`."""
    return fmpq(number.numerator, number.denominator)


def to_fraction(number: fmpq) -> Fraction:
    """FLINT's rational as a `Fraction`."""
    numerator = int(number.p)
    denominator = int(number.q)
    if denominator.bit_length() < _LONG_BITS:
        return Fraction(numerator, denominator)
    return Fraction(cast(numbers.Rational, _LowestTerms(numerator, denominator)))


@numbers.Rational.register
class _LowestTerms(NamedTuple):
    """A `Fraction` copies a `Rational` as it is, and so is spared a gcd whose time is quadratic in the digits."""

    numerator: int
    denominator: int


def over_one_denominator(values: Iterable[Fraction]) -> tuple[list[int], int]:
    """Integers, and the least denominator over which they are the given values."""
    listed = list(values)
    denominator = lcm(*(value.denominator for value in listed))
    numerators = [value.numerator * (denominator // value.denominator) for value in listed]
    return numerators, denominator


def exact_text(number: Fraction | int) -> str:
    """`p/q`, or an integer's digits. FLINT writes them, since Python's `str` stops at 4,300 digits."""
    numerator = str(fmpz(number.numerator))
    return numerator if number.denominator == 1 else f"{numerator}/{fmpz(number.denominator)}"


def decimal_text(number: Fraction, digits: int = 12) -> str:
    """The number rounded to so many significant digits, for people.

    >>> decimal_text(Fraction(2, 3), 3), decimal_text(Fraction(-1500)), decimal_text(Fraction(1, 10**9))
    ('0.667', '-1500', '1e-9')
    """
    if number == 0:
        return "0"
    if number < 0:
        return "-" + decimal_text(-number, digits)
    shown, exponent = _significant_digits(number, digits)
    if not -_MOST_LEADING_ZEROS <= exponent < digits:
        return f"{_with_point(shown, 1)}e{exponent}"
    if exponent < 0:
        return _with_point("0" * -exponent + shown, 1)
    return _with_point(shown, exponent + 1)


def _significant_digits(number: Fraction, digits: int) -> tuple[str, int]:
    """The rounded digits of a positive number without final zeros, and the power of ten of the first."""
    exponent = len(exact_text(number.numerator)) - len(exact_text(number.denominator))
    if number < Fraction(10) ** exponent:
        exponent -= 1
    rounded = round(number * Fraction(10) ** (digits - 1 - exponent))
    shown = exact_text(rounded)
    exponent += len(shown) - digits  # Rounding up may have carried into a new digit.
    return shown.rstrip("0"), exponent


def _with_point(digits: str, position: int) -> str:
    whole = digits[:position].ljust(position, "0")
    decimals = digits[position:]
    return f"{whole}.{decimals}" if decimals else whole


def abridged(number: Fraction | int) -> str:
    """The exact text, with the middle of very long integers left out."""
    integers = exact_text(number).split("/")
    return "/".join(map(_abridged_integer, integers))


def _abridged_integer(text: str) -> str:
    if len(text) <= _LONGEST_UNABRIDGED:
        return text
    length = len(text.lstrip("-"))
    return f"{text[:8]}...{text[-6:]}({length} digits)"
