"""The one gate through which numbers enter, and the ways in which they are written."""

import numbers
import re
import sys
import unicodedata
from collections.abc import Iterable
from decimal import Decimal
from fractions import Fraction
from math import lcm
from typing import Any

from flint import fmpq, fmpz

from exact_ocrs.errors import InputError, note, quoted
from exact_ocrs.limits import MAX_DIGITS, MAX_EXPONENT

_SIGNS = str.maketrans({"−": "-", "–": "-", "⁄": "/", "∕": "/", "÷": "/", "×": "*", "·": "*", "％": "%"})
_SIGNS |= dict(zip(map(ord, "０１２３４５６７８９．／－"), "0123456789./-"))
_VULGAR = re.compile("[¼-¾⅐-⅞]")
_LATEX = re.compile(r"\\[dt]?frac\s*(?:\{([^{}]*)\}|([0-9]))\s*(?:\{([^{}]*)\}|([0-9]))")
_DECIMAL = re.compile(r"([+-]?)\s*([0-9]*)(?:[.,]([0-9]*))?(?:[eE]([+-]?[0-9]+))?")
_THOUSANDS = re.compile(r"(?<![0-9.,])[1-9][0-9]{0,2}(?:,[0-9]{3})+(?![0-9])")
_MIXED = re.compile(r"[0-9]\s+[0-9]+\s*/|[0-9]\s*(?:[¼-¾⅐-⅞]|\\[dt]?frac)")


def read_number(value: object, place: str = "number") -> Fraction:
    """The exact rational that `value` spells. A float is read as its shortest decimal.

    >>> read_number("1 / 3"), read_number(0.1), read_number("50%")
    (Fraction(1, 3), Fraction(1, 10), Fraction(1, 2))
    """
    if isinstance(value, str):
        return _read_text(value, place)
    if isinstance(value, fmpq | fmpz):
        return to_fraction(fmpq(value))
    if isinstance(value, numbers.Rational) and not isinstance(value, bool):
        return _as_fraction(value)
    if isinstance(value, Decimal) or type(value).__name__ in ("float32", "float16"):
        return _read_text(str(value), place)
    if isinstance(value, float):
        return _read_float(value, place)
    if isinstance(value, numbers.Real) and hasattr(value, "prec"):
        return _read_sage_real(value, place)
    raise InputError(f"{place}: expected a number, found {quoted(value)}")


def _as_fraction(value: Any) -> Fraction:
    if callable(value.numerator):  # SageMath has methods where Python has attributes.
        return Fraction(int(value.numerator()), int(value.denominator()))
    return Fraction(int(value.numerator), int(value.denominator))


def _read_float(value: float, place: str) -> Fraction:
    number = _read_text(str(value), place)
    meant = number.limit_denominator(10**5)
    if meant != number and float(meant) == value:
        note(f"the float {value} is read as that decimal, which is not {meant}; for that, write '{meant}'")
    return number


def _read_sage_real(value: Any, place: str) -> Fraction:
    """A literal means what was typed, a double is a float, and any other precision means what it prints."""
    if hasattr(value, "literal") and value.base == 10:
        return _read_text(value.literal, place)
    if value.prec() == sys.float_info.mant_dig and float(value) == value:
        return _read_float(float(value), place)
    return _read_text(str(value), place)


def read_integer(value: object, place: str, least: int = 0) -> int:
    number = read_number(value, place)
    if number.denominator != 1 or number < least:
        raise InputError(f"{place}: expected a whole number, {least} or more, found {abridged(number)}")
    return number.numerator


def read_nonnegative(value: object, place: str) -> Fraction:
    number = read_number(value, place)
    if number < 0:
        raise InputError(f"{place}: {abridged(number)} is negative")
    return number


def read_probability(value: object, place: str) -> Fraction:
    number = read_number(value, place)
    if not 0 <= number <= 1:
        raise InputError(f"{place}: {abridged(number)} is not a probability between 0 and 1")
    return number


def require_total_one(probabilities: Iterable[Fraction], place: str) -> None:
    excess = sum(probabilities, Fraction(-1))
    if excess:
        gap = f"{'+' if excess > 0 else '-'} {abridged(abs(excess))}"
        total = f"1 {gap}" if abs(excess) < Fraction(1, 1000) else abridged(1 + excess)
        raise InputError(f"{place}: the probabilities sum to {total}, and must sum to exactly 1")


def plain_spelling(text: str, place: str, fraction: str = "{}/{}") -> str:
    """Typographic and LaTeX forms in ASCII, each fraction in the given shape. Refuses ambiguous forms."""
    if len(text) > 2 * MAX_DIGITS + 20:
        raise InputError(f"{place}: a number may have at most {MAX_DIGITS:,} digits")
    plain = " ".join(text.translate(_SIGNS).strip().strip("$").split())
    if _MIXED.search(plain):
        raise InputError(
            f"{place}: {quoted(text)} is ambiguous: a mixed number or a product; write one fraction, like 5/3"
        )
    if _THOUSANDS.search(plain):
        raise InputError(
            f"{place}: {quoted(text)} is ambiguous: the comma may mark thousands or decimals; "
            "drop it, or write a decimal point"
        )
    plain = _VULGAR.sub(lambda m: fraction.format(*unicodedata.normalize("NFKD", m[0]).split("⁄")), plain)
    replaced = 1
    while replaced:
        plain, replaced = _LATEX.subn(lambda m: fraction.format(m[1] or m[2], m[3] or m[4]), plain)
        if "(" not in fraction:
            break
    return plain


def _read_text(text: str, place: str) -> Fraction:
    plain = plain_spelling(text, place)
    percent = plain.endswith("%")
    parts = [_read_decimal(part.strip(), text, place) for part in plain.removesuffix("%").split("/", 1)]
    if len(parts) == 2 and not parts[1]:
        raise InputError(f"{place}: {quoted(text)} divides by zero")
    number = parts[0] / parts[1] if len(parts) == 2 else parts[0]
    return number / 100 if percent else number


def _read_decimal(part: str, text: str, place: str) -> Fraction:
    match = _DECIMAL.fullmatch(part)
    if not match or not (match[2] or match[3]):
        raise InputError(f"{place}: {quoted(text)} is not a number such as 3, 0.25, 1/3 or 1e-9")
    sign, whole, decimals, exponent = match.groups("")
    if len(whole + decimals) > MAX_DIGITS:
        raise InputError(f"{place}: a number may have at most {MAX_DIGITS:,} digits")
    if len(exponent) > 9 or abs(int(exponent or 0)) > MAX_EXPONENT:
        raise InputError(f"{place}: the exponent in {quoted(text)} is beyond the limit of {MAX_EXPONENT:,}")
    size = int(fmpz(whole + decimals)) * Fraction(10) ** (int(exponent or 0) - len(decimals))
    return -size if sign == "-" else size


def to_fmpq(number: Fraction | int) -> fmpq:
    return fmpq(number.numerator, number.denominator)


def to_fraction(number: fmpq) -> Fraction:
    return Fraction(int(number.p), int(number.q))


def over_one_denominator(values: Iterable[Fraction]) -> tuple[list[int], int]:
    """Integers, and the least denominator over which they are the given values."""
    listed = list(values)
    denominator = lcm(*(value.denominator for value in listed))
    return [value.numerator * (denominator // value.denominator) for value in listed], denominator


def exact_text(number: Fraction | int) -> str:
    """`p/q`, or an integer's digits. FLINT writes them, since Python's `str` stops at 4,300 digits."""
    return str(to_fmpq(number))


def decimal_text(number: Fraction, digits: int = 12) -> str:
    """The number rounded to so many significant digits, for people."""
    if not number:
        return "0"
    size = abs(number)
    exponent = len(str(fmpz(size.numerator))) - len(str(fmpz(size.denominator)))
    exponent -= size < Fraction(10) ** exponent
    shown = str(fmpz(round(size * Fraction(10) ** (digits - 1 - exponent))))
    exponent += len(shown) - digits
    shown, sign = shown.rstrip("0"), "-" if number < 0 else ""
    if not -7 < exponent < digits:
        return f"{sign}{shown[0]}{'.' if shown[1:] else ''}{shown[1:]}e{exponent}"
    if exponent < 0:
        return f"{sign}0.{'0' * (-exponent - 1)}{shown}"
    whole, decimals = shown[: exponent + 1].ljust(exponent + 1, "0"), shown[exponent + 1 :]
    return f"{sign}{whole}{'.' if decimals else ''}{decimals}"


def abridged(number: Fraction | int) -> str:
    """The exact text, with the middle of very long integers left out."""
    return "/".join(
        part if len(part) <= 32 else f"{part[:8]}...{part[-6:]}({len(part.lstrip('-'))} digits)"
        for part in exact_text(number).split("/")
    )
