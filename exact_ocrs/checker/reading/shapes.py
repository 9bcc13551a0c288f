"""Objects, lists and words. `place` always says where a value stands, for the message."""

from collections.abc import Container
from typing import Any

from ..errors import Rejected, require

Json = Any


class BareNumber(str):
    """A JSON number that is no integer, as it is spelled. It can be a number, but no label."""


def table(value: Json, place: str, required: str, optional: str = "") -> dict[str, Json]:
    """An object with the required keys, and none that would go unchecked. Spaces separate the keys' names."""
    keys = having(value, place, required)
    allowed = required.split() + optional.split()
    for key in keys:
        if key not in allowed:
            raise Rejected(f"{place} has the unexpected key {brief(key)}")
    return keys


def having(value: Json, place: str, required: str) -> dict[str, Json]:
    """An object with the required keys. The caller must go on to call `table`, once it knows the others."""
    require(isinstance(value, dict), f"{place} must be an object")
    for key in required.split():
        require(key in value, f"{place} lacks the key {key!r}")
    return dict(value)


def listed(value: Json, place: str, length: int | None = None) -> list[Json]:
    """A list, of this length if one is given."""
    require(isinstance(value, list), f"{place} must be a list")
    require(length in (None, len(value)), f"{place} has {len(value)} entries, and must have {length}")
    return list(value)


def at_most(value: Json, place: str, most: int) -> list[Json]:
    """A list in an instance, which is bounded as it is in an instance file."""
    entries = listed(value, place)
    require(len(entries) <= most, f"{place} has more entries than the limit of {most}")
    return entries


def word(value: Json, place: str, known: Container[str]) -> str:
    """One of the known words."""
    require(isinstance(value, str) and value in known, f"{place} cannot be {brief(value)}")
    return str(value)


def flag(value: Json, place: str) -> bool:
    """JSON's true or false."""
    require(isinstance(value, bool), f"{place} must be true or false")
    return bool(value)


def brief(value: Json) -> str:
    """Any value, in a few words that are safe to print."""
    if isinstance(value, BareNumber):
        return f"the bare number {value[:60]}"
    if isinstance(value, str):
        return repr(value[:60])
    return f"a value of type {type(value).__name__}"
