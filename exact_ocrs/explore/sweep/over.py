"""What `--over` says: a name, and the values that it takes."""

import re
from collections.abc import Mapping
from fractions import Fraction
from typing import Any, NamedTuple

from exact_ocrs.arithmetic.rational_formulas import RESERVED_WORDS
from exact_ocrs.arithmetic.rationals import abridged, read_number
from exact_ocrs.errors import InputError, quoted
from exact_ocrs.problems.fields import is_list, read_list
from exact_ocrs.reading.sources import split_list

_MOST_ROWS = 1_000
_LONGEST_NAME = 30
# FIRST..LAST, or FIRST..LAST:STEP. A third dot could belong to either end, so it is refused.
_RANGE = re.compile(r"(.*[^.])\.\.([^.:][^:]*)(?::(.+))?")
# Such as 1-20, which as a formula would be one number.
_MISSPELT_RANGE = re.compile(r"\s*[0-9]+(\.[0-9]+)?\s*[-–:]\s*[0-9]+(\.[0-9]+)?\s*")
_EXAMPLES = "N=1..20 or eps=1/2,1/10"


class Over(NamedTuple):
    """The values are all different, and in the order in which they were given."""

    name: str
    values: list[Fraction]

    def place(self, value: Fraction) -> str:
        """How a message names one row."""
        return f"{self.name} = {abridged(value)}"


def read_over(over: Any) -> Over:
    """Text such as `N=1..20`, or a table of one name and its values.

    >>> [str(value) for value in read_over("eps=1/4..3/4:1/4, 0.9").values]
    ['1/4', '1/2', '3/4', '9/10']
    >>> read_over({"N": range(1, 4)}) == read_over("N=1..3")
    True
    """
    name, given = _name_and_values(over)
    values: dict[Fraction, None] = {}
    for entry in _entries(given):
        values |= dict.fromkeys(_values_of(entry))
        _require_few(len(values))
    if not values:
        raise InputError(f"over: {name} has no values; write them as in {_EXAMPLES}")
    return Over(name, list(values))


def _name_and_values(over: Any) -> tuple[str, Any]:
    if isinstance(over, str) and over.count("=") == 1:
        name, given = over.split("=")
    elif isinstance(over, Mapping) and len(over) == 1:
        ((name, given),) = over.items()
    else:
        raise InputError(f"over: expected one name and its values, as in {_EXAMPLES}, found {quoted(over)}")
    return _read_name(name), given


def _read_name(given: object) -> str:
    name = str(given).strip().replace("ϵ", "ε")
    if not name.isalpha() or len(name) > _LONGEST_NAME:
        raise InputError(f"over: expected a name of letters, such as N or eps, found {quoted(given)}")
    if name.lower() in RESERVED_WORDS:
        raise InputError(f"over: {quoted(name)} already has a meaning; choose another name, such as N")
    return name


def _entries(given: Any) -> list[Any]:
    if isinstance(given, str) and not given.strip():
        return []
    try:
        listed = split_list(given)
    except InputError as error:
        raise InputError(f"over: {error}") from None
    return read_list(listed, "over", _MOST_ROWS) if is_list(listed) else [listed]


def _values_of(entry: Any) -> list[Fraction]:
    """One number, or all those of a range."""
    if isinstance(entry, str) and _MISSPELT_RANGE.fullmatch(entry):
        raise _no_range(entry)
    if not isinstance(entry, str) or ".." not in entry:
        return [read_number(entry, "over")]
    match = _RANGE.fullmatch(entry.strip())
    if match is None:
        raise _no_range(entry)
    first = read_number(match[1], "over")
    last = read_number(match[2], "over")
    if first > last:
        raise InputError(f"over: the range {quoted(entry)} is empty; put its lower end first")
    if match[3] is None and not first.denominator == last.denominator == 1:
        raise InputError(f"over: the ends of {quoted(entry)} are not whole, so it needs a step, as in 0.1..0.9:0.1")
    step = read_number(match[3] or 1, "over")
    if step <= 0:
        raise InputError(f"over: the step of {quoted(entry)} must be positive")
    count = (last - first) // step + 1
    _require_few(count)
    return [first + k * step for k in range(count)]


def _no_range(entry: str) -> InputError:
    return InputError(f"over: write the range {quoted(entry)} as FIRST..LAST, or as FIRST..LAST:STEP")


def _require_few(rows: int) -> None:
    if rows > _MOST_ROWS:
        raise InputError(f"over: too large: there are more rows than the limit of {_MOST_ROWS:,}")
