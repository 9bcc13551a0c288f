"""Reading JSON and exact numbers. A set of elements is a bit mask throughout the checker."""

import json
import re
import sys
from collections.abc import Iterable
from decimal import MAX_EMAX, MIN_EMIN, Context, Decimal
from fractions import Fraction
from typing import Any

Json = Any
Rational = Fraction | int

MAX_BYTES = 128 * 2**20
MAX_NESTING = 40
MAX_DIGITS = 1_000_000
MAX_EXPONENT = 20_000
MAX_ELEMENTS = 5_000
MAX_LISTED = 20_000
MAX_CIRCUITS = 2_000
MAX_PARTS = 100
MAX_INTERSECTION_DEPTH = 9
MAX_STATES = 20_000_000
SHOWN_DIGITS = 45


class BareNumber(str):
    """A JSON number that is no integer, as it is spelled. It can be a number, but no label."""


class Rejected(Exception):
    """The certificate does not prove what it states."""

    word, status = "rejected", 1


class Unreadable(Exception):
    """The file is not a JSON document."""

    word, status = "unreadable", 2


class OverLimit(Exception):
    """Checking would pass a limit, so there is no verdict."""

    word, status = "undecided", 3


def require(condition: object, fault: str) -> None:
    if not condition:
        raise Rejected(fault)


def limit_states(count: int) -> None:
    if count > MAX_STATES:
        raise OverLimit(f"checking needs more than {MAX_STATES:,} states")


def read_file(path: str) -> Json:
    return parse_json(read_bytes(path))


def read_bytes(path: str) -> bytes:
    try:
        with open(sys.stdin.fileno() if path == "-" else path, "rb", closefd=path != "-") as file:
            return file.read(MAX_BYTES + 1)
    except (OSError, ValueError) as error:
        raise Unreadable(getattr(error, "strerror", None) or f"the file cannot be opened: {error}") from None


def parse_json(data: bytes) -> Json:
    def unique(pairs: list[tuple[str, Json]]) -> Json:
        if len(dict(pairs)) < len(pairs):
            raise ValueError("a key is repeated")
        return dict(pairs)

    try:
        if len(data) > MAX_BYTES:
            raise ValueError(f"the file is larger than the limit of {MAX_BYTES // 2**20} MiB")
        text, depth = data.decode(json.detect_encoding(data)), 0
        for token in re.finditer(r'"(?:[^"\\]++|\\.)*+"?|([\[{])|([\]}])', text):
            if (depth := depth + bool(token[1]) - bool(token[2])) > MAX_NESTING:
                raise ValueError(f"brackets are nested deeper than the limit of {MAX_NESTING}")
        return json.loads(text, object_pairs_hook=unique, parse_float=BareNumber, parse_constant=BareNumber)
    except ValueError as error:
        raise Unreadable(f"not valid JSON: {error}") from None


def table(value: Json, place: str, required: str, optional: str = "") -> dict[str, Json]:
    """An object with the required keys, and none that would go unchecked."""
    require(isinstance(value, dict), f"{place} must be an object")
    for key in required.split():
        require(key in value, f"{place} lacks the key {key!r}")
    for key in value:
        require(key in f"{required} {optional}".split(), f"{place} has the unexpected key {brief(key)}")
    return dict(value)


def listed(value: Json, place: str, length: int | None = None) -> list[Json]:
    require(isinstance(value, list), f"{place} must be a list")
    require(length in (None, len(value)), f"{place} has {len(value)} entries, and must have {length}")
    return list(value)


def at_most(value: Json, place: str, most: int) -> list[Json]:
    """A list in an instance, which is bounded as it is in an instance file."""
    entries = listed(value, place)
    require(len(entries) <= most, f"{place} has more entries than the limit of {most}")
    return entries


def word(value: Json, place: str, known: Iterable[str]) -> str:
    require(isinstance(value, str) and value in known, f"{place} cannot be {brief(value)}")
    return str(value)


def number(value: Json, place: str, low: int | None = 0, high: int | None = None) -> Fraction:
    """An integer, `p/q` or a decimal, at least `low` and at most `high`."""
    text = format(Decimal(value)) if type(value) is int else value
    pattern = r"(-?)([0-9]+)(?:/(0*[1-9][0-9]*)|(?:\.([0-9]*))?(?:[eE]([-+][0-9]{1,8}|[0-9]{1,9}))?)"
    if not isinstance(text, str) or len(text) > 2 * MAX_DIGITS or not (match := re.fullmatch(pattern, text)):
        raise Rejected(f"{place} must be an exact number within the limits, not {brief(value)}")
    sign, digits, denominator, decimals, exponent = match.groups("")
    require(abs(int(exponent or 0)) <= MAX_EXPONENT, f"{place} has an exponent beyond the limit of {MAX_EXPONENT}")
    result = Fraction(_integer(digits + decimals), _integer(denominator or "1")) * (-1 if sign else 1)
    if decimals or exponent:
        result *= Fraction(10) ** (int(exponent or 0) - len(decimals))
    if (low is not None and result < low) or (high is not None and result > high):
        raise Rejected(f"{place} is {show(result)}, which is {f'over {high}' if result > 0 else f'below {low}'}")
    return result


def whole(value: Json, place: str, high: int | None = None) -> int:
    result = number(value, place, 0, high)
    require(result.denominator == 1, f"{place} must be a whole number")
    return result.numerator


def weighted(value: Json, place: str, required: str, optional: str = "") -> list[tuple[Fraction, dict[str, Json]]]:
    """A probability distribution over objects."""
    entries = [table(entry, f"an entry of {place}", f"weight {required}", optional) for entry in listed(value, place)]
    weights = [number(entry["weight"], f"a weight in {place}", 0, 1) for entry in entries]
    require(sum(weights) == 1, f"the weights in {place} sum to {show(sum(weights))}, not to 1")
    return list(zip(weights, entries))


def _integer(digits: str) -> int:
    half = len(digits) // 2  # In halves, because `int` refuses long text.
    return int(digits) if half < 300 else _integer(digits[:-half]) * int(10**half) + _integer(digits[-half:])


def is_short(value: Rational) -> bool:
    return max(abs(value.numerator), value.denominator) < 10**60


def show(value: Rational) -> str:
    """Exact where that is short."""
    if is_short(value):
        return str(value)
    context, (p, q) = Context(60, Emin=MIN_EMIN, Emax=MAX_EMAX), (value.numerator, value.denominator)
    a, b = (max(0, each.bit_length() - 256) for each in (p, q))  # Only the leading bits can show.
    return f"about {context.multiply(context.divide(p >> a, q >> b), context.power(2, a - b)):.{SHOWN_DIGITS}}"


def brief(value: Json) -> str:
    if isinstance(value, BareNumber):
        return f"the bare number {value[:60]}"
    return repr(value[:60]) if isinstance(value, str) else f"a value of type {type(value).__name__}"


def bits(mask: int) -> list[int]:
    return [i for i, digit in enumerate(reversed(bin(mask))) if digit == "1"]


def part(amount: Rational, denominator: int) -> Rational:
    """The exact quotient: an integer where it can be, since integers are much faster."""
    if isinstance(amount, int) and not (division := divmod(amount, denominator))[1]:
        return division[0]
    return Fraction(amount, denominator)
