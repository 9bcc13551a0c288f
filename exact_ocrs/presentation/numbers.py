"""Numbers as text, and as JSON. A decimal is marked as approximate exactly when it is not the number."""

from collections.abc import Mapping
from fractions import Fraction
from typing import Any

from exact_ocrs.arithmetic.enclosures import Enclosure, Number, closed_form, decimal_of, ends
from exact_ocrs.arithmetic.rationals import abridged, decimal_text, exact_text
from exact_ocrs.problems.fields import Document

_DIGITS_IN_A_SENTENCE = 12
_DIGITS_IN_A_TABLE = 7
_LONGEST_FORMULA = 70
_LONGEST_BRIEF_FRACTION = 17


def as_json(value: Any) -> Any:
    """Every number becomes an object with `exact` or bounds, and `decimal`. Nothing is abridged.

    >>> as_json({"value": Fraction(4, 5), "order": None})
    {'value': {'exact': '4/5', 'decimal': '0.8'}}
    """
    if isinstance(value, Fraction) or type(value) is int:
        return {"exact": exact_text(value), "decimal": decimal_text(Fraction(value))}
    if isinstance(value, Enclosure):
        return _enclosure_as_json(value)
    if isinstance(value, Mapping):
        return {key: as_json(entry) for key, entry in value.items() if entry is not None}
    if isinstance(value, list | tuple):
        return [as_json(entry) for entry in value]
    return value


def _enclosure_as_json(number: Enclosure) -> Document:
    written: Document = {}
    form = closed_form(number)
    if form:
        written["exact"] = form.text
    written["lower"] = exact_text(number.lower)
    written["upper"] = exact_text(number.upper)
    written["decimal"] = decimal_text(midpoint(number)) if _is_wide(number) else decimal_of(number)
    return written


def in_full(number: Number) -> str:
    """The exact value first, and then its decimal.

    >>> in_full(Fraction(4, 5)), in_full(Fraction(2, 3))
    ('4/5 = 0.8', '2/3 (about 0.666666666667)')
    """
    if _is_wide(number):
        return _range(number, _DIGITS_IN_A_SENTENCE)
    exact = _exact(number)
    decimal = decimal_of(number)
    if not exact:
        return f"{decimal} (rounded, from a rigorous enclosure)"
    return _side_by_side(number, exact, decimal)


def equation(name: str, number: Number) -> str:
    """The number with its name, or its bounds if they are far apart."""
    if _is_wide(number):
        return bounds(name, number)
    return f"{name} = {in_full(number)}"


def bounds(name: str, number: Number) -> str:
    """As `equation`, for a rational number that may be known only between bounds, however close.

    >>> bounds("c", Enclosure(Fraction(1, 2), Fraction(3, 4)))
    '1/2 <= c <= 3/4 (0.5 to 0.75)'
    """
    lower, upper = ends(number)
    if lower == upper:
        return equation(name, lower)
    return f"{abridged(lower)} <= {name} <= {abridged(upper)} ({_range(number, _DIGITS_IN_A_SENTENCE)})"


def brief(number: Number) -> str:
    """A short fraction as it is, and anything else as a decimal.

    >>> brief(Fraction(2, 3)), brief(Fraction(1, 10**99)), brief(Fraction(1, 3**99))
    ('2/3', '1e-99', 'about 5.820976e-48')
    """
    if isinstance(number, Fraction) and len(abridged(number)) <= _LONGEST_BRIEF_FRACTION:
        return abridged(number)
    if _is_wide(number):
        return _range(number, _DIGITS_IN_A_TABLE)
    decimal = short_decimal(number)
    return decimal if is_exactly(number, decimal) else f"about {decimal}"


def given_cell(number: Fraction) -> tuple[str, ...]:
    """The forms of a table's cell for a number that needs no decimal beside it, the fullest first."""
    return abridged(number), brief(number)


def result_cell(number: Number) -> tuple[str, ...]:
    """The forms of a table's cell for a result, the fullest first.

    >>> result_cell(Fraction(2, 3))
    ('2/3 (about 0.6666667)', '2/3')
    """
    exact = _exact(number)
    if not exact or _is_wide(number):
        return (brief(number),)
    return _side_by_side(number, exact, short_decimal(number)), brief(number)


def page_cell(number: Number) -> str:
    """A number for a page, where a sign can stand for "about".

    >>> page_cell(Fraction(4, 5)), page_cell(Fraction(2, 3))
    ('4/5 = 0.8', '2/3 ≈ 0.6666667')
    """
    text = brief(number)
    if not isinstance(number, Fraction) or text != abridged(number):
        return text.replace("about ", "≈ ")
    return _side_by_side(number, text, short_decimal(number), approximately="{} ≈ {}")


def short_decimal(number: Number) -> str:
    """The number rounded for a table, with no mark. `is_exactly` says whether it needs one."""
    decimal = decimal_text(midpoint(number), _DIGITS_IN_A_SENTENCE)
    if is_exactly(number, decimal):
        return decimal
    return decimal_text(midpoint(number), _DIGITS_IN_A_TABLE)


def is_exactly(number: Number, decimal: str) -> bool:
    """Whether this short decimal is the number itself."""
    return isinstance(number, Fraction) and Fraction(decimal) == number


def midpoint(number: Number) -> Fraction:
    """The middle of the number's bounds."""
    lower, upper = ends(number)
    return (lower + upper) / 2


def _side_by_side(number: Number, exact: str, decimal: str, approximately: str = "{} (about {})") -> str:
    if exact == decimal:
        return exact
    if is_exactly(number, decimal):
        return f"{exact} = {decimal}"
    return approximately.format(exact, decimal)


def _exact(number: Number) -> str:
    """The exact value, abridged; for an irrational one, its closed form if that is short."""
    if isinstance(number, Fraction):
        return abridged(number)
    form = closed_form(number)
    if form and len(form.text) <= _LONGEST_FORMULA:
        return form.text
    return ""


def _is_wide(number: Number) -> bool:
    """Whether the bounds are too far apart for one decimal to stand for both."""
    return isinstance(number, Enclosure) and " to " in decimal_of(number)


def _range(number: Number, digits: int) -> str:
    lower, upper = ends(number)
    low = decimal_text(lower, digits)
    high = decimal_text(upper, digits)
    if is_exactly(lower, low) and is_exactly(upper, high):
        return f"{low} to {high}"
    return f"about {low} to {high}"
