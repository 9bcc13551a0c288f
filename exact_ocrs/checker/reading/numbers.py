"""Exact numbers, and mixtures."""

import re
from decimal import Decimal
from fractions import Fraction

from ..core.rationals import Interval, show
from ..errors import Rejected, require
from ..limits import MAX_DIGITS, MAX_EXPONENT
from .shapes import Json, brief, having, listed, table

_NUMBER = re.compile(
    r"""
    (-?) ([0-9]+)
    (?: / (0*[1-9][0-9]*)                           # a denominator,
      | (?: \. ([0-9]*) )?                          # or decimals
        (?: [eE] ([-+][0-9]{1,8} | [0-9]{1,9}) )?   # and an exponent
    )
    """,
    re.VERBOSE,
)


def number(value: Json, place: str, low: int | None = 0, high: int | None = None) -> Fraction:
    """An integer, `p/q` or a decimal, at least `low` and at most `high`."""
    result = _as_spelled(value, place)
    if low is not None and result < low:
        raise Rejected(f"{place} is {show(result)}, which is below {low}")
    if high is not None and result > high:
        raise Rejected(f"{place} is {show(result)}, which is over {high}")
    return result


def whole(value: Json, place: str, high: int | None = None) -> int:
    """A whole number from 0 to `high`."""
    result = number(value, place, 0, high)
    require(result.denominator == 1, f"{place} must be a whole number")
    return result.numerator


def figure(value: Json) -> Interval:
    """A number, or a list of a lower and an upper bound."""
    if not isinstance(value, list):
        exact = number(value, "a figure", None)
        return exact, exact
    low, high = listed(value, "an enclosure", 2)
    return number(low, "a figure", None), number(high, "a figure", None)


def mixture(value: Json, place: str, required: str, optional: str = "") -> list[tuple[Fraction, dict[str, Json]]]:
    """A probability distribution over objects with these keys: each object with its share."""
    for entry in listed(value, place):
        table(entry, f"an entry of {place}", f"weight {required}", optional)
    return list(zip(shares(value, place), value))


def shares(value: Json, place: str) -> list[Fraction]:
    """The `weight` of each object of a mixture."""
    found = []
    for entry in listed(value, place):
        keys = having(entry, f"an entry of {place}", "weight")
        found.append(number(keys["weight"], f"a weight in {place}", 0, 1))
    total = sum(found)
    require(total == 1, f"the weights in {place} sum to {show(total)}, not to 1")
    return found


def _as_spelled(value: Json, place: str) -> Fraction:
    text = format(Decimal(value)) if type(value) is int else value
    is_text = isinstance(text, str) and len(text) <= 2 * MAX_DIGITS
    match = _NUMBER.fullmatch(text) if is_text else None
    if match is None:
        raise Rejected(f"{place} must be an exact number within the limits, not {brief(value)}")
    minus, digits, denominator, decimals, exponent = match.groups("")
    power = int(exponent or 0)
    require(abs(power) <= MAX_EXPONENT, f"{place} has an exponent beyond the limit of {MAX_EXPONENT}")
    result = Fraction(_integer(digits + decimals), _integer(denominator or "1"))
    if decimals or power:
        result *= Fraction(10) ** (power - len(decimals))
    return -result if minus else result


def _integer(digits: str) -> int:
    """In halves, because `int` refuses long text."""
    half = len(digits) // 2
    if half < 300:
        return int(digits)
    return _integer(digits[:-half]) * int(10**half) + _integer(digits[-half:])
