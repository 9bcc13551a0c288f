"""The number that a text spells: a decimal, a fraction or a percentage, in ASCII, typography or LaTeX."""

import re
import unicodedata
from fractions import Fraction

from flint import fmpz

from exact_ocrs.errors import InputError, quoted
from exact_ocrs.limits import MAX_DIGITS, MAX_EXPONENT

_SIGNS = str.maketrans({"−": "-", "–": "-", "⁄": "/", "∕": "/", "÷": "/", "×": "*", "·": "*", "％": "%"})
_SIGNS |= dict(zip(map(ord, "０１２３４５６７８９．／－"), "0123456789./-"))
_VULGAR_FRACTION = re.compile("[¼-¾⅐-⅞]")
# Each of the two arguments is in braces, or is a single digit.
_LATEX_FRACTION = re.compile(r"\\[dt]?frac\s*(?:\{([^{}]*)\}|([0-9]))\s*(?:\{([^{}]*)\}|([0-9]))")
# The sign, the whole part, the decimals and the exponent.
_DECIMAL = re.compile(r"([+-]?)\s*([0-9]*)(?:[.,]([0-9]*))?(?:[eE]([+-]?[0-9]+))?")
# Such as 1,000.
_THOUSANDS = re.compile(r"(?<![0-9.,])[1-9][0-9]{0,2}(?:,[0-9]{3})+(?![0-9])")
# Such as 1 2/3 or 1½.
_MIXED_NUMBER = re.compile(r"[0-9]\s+[0-9]+\s*/|[0-9]\s*(?:[¼-¾⅐-⅞]|\\[dt]?frac)")
_LONGEST_TEXT = 2 * MAX_DIGITS + 20
_LONGEST_EXPONENT = 9


class NoNumeral(InputError):
    """The text is no numeral, though it may be a formula."""


def read_numeral(text: str, place: str) -> Fraction:
    """The exact value of the text.

    >>> read_numeral("0,5", "x"), read_numeral("⅓", "x"), read_numeral("1e-2", "x")
    (Fraction(1, 2), Fraction(1, 3), Fraction(1, 100))
    """
    plain = plain_spelling(text, place)
    above, slash, below = plain.removesuffix("%").partition("/")
    number = _read_decimal(above, text, place)
    if slash:
        divisor = _read_decimal(below, text, place)
        if divisor == 0:
            raise InputError(f"{place}: {quoted(text)} divides by zero")
        number /= divisor
    if plain.endswith("%"):
        number /= 100
    return number


def plain_spelling(text: str, place: str, fraction: str = "{}/{}") -> str:
    """Typographic and LaTeX forms in ASCII, each fraction in the given shape. Refuses ambiguous forms."""
    if len(text) > _LONGEST_TEXT:
        raise _too_many_digits(place)
    words = text.translate(_SIGNS).strip().strip("$").split()
    plain = " ".join(words)
    _require_one_meaning(plain, text, place)

    def from_vulgar(match: re.Match[str]) -> str:
        numerator, denominator = unicodedata.normalize("NFKD", match[0]).split("⁄")
        return fraction.format(numerator, denominator)

    def from_latex(match: re.Match[str]) -> str:
        numerator = match[1] or match[2]
        denominator = match[3] or match[4]
        return fraction.format(numerator, denominator)

    plain = _VULGAR_FRACTION.sub(from_vulgar, plain)
    plain = _LATEX_FRACTION.sub(from_latex, plain)
    # A pass replaces the innermost fractions. Only a shape with brackets keeps the meaning of nested ones.
    while "(" in fraction and _LATEX_FRACTION.search(plain):
        plain = _LATEX_FRACTION.sub(from_latex, plain)
    return plain


def _require_one_meaning(plain: str, text: str, place: str) -> None:
    if _MIXED_NUMBER.search(plain):
        raise InputError(
            f"{place}: {quoted(text)} is ambiguous: a mixed number or a product; write one fraction, like 5/3"
        )
    if _THOUSANDS.search(plain):
        raise InputError(
            f"{place}: {quoted(text)} is ambiguous: the comma may mark thousands or decimals; "
            "drop it, or write a decimal point"
        )


def _read_decimal(part: str, text: str, place: str) -> Fraction:
    """One side of a fraction. The whole `text` is for the messages."""
    match = _DECIMAL.fullmatch(part.strip())
    if not match or not (match[2] or match[3]):
        raise NoNumeral(f"{place}: {quoted(text)} is not a number such as 3, 0.25, 1/3 or 1e-9")
    sign, whole, decimals, exponent = match.groups("")
    digits = whole + decimals
    if len(digits) > MAX_DIGITS:
        raise _too_many_digits(place)
    if len(exponent) > _LONGEST_EXPONENT or abs(int(exponent or 0)) > MAX_EXPONENT:
        raise InputError(f"{place}: the exponent in {quoted(text)} is beyond the limit of {MAX_EXPONENT:,}")
    power_of_ten = int(exponent or 0) - len(decimals)
    size = int(fmpz(digits)) * Fraction(10) ** power_of_ten  # Python's `int` stops at 4,300 digits of text.
    return -size if sign == "-" else size


def _too_many_digits(place: str) -> InputError:
    return InputError(f"{place}: a number may have at most {MAX_DIGITS:,} digits")
