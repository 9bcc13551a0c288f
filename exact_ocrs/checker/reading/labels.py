"""Labels. Each has one spelling, and no two look the same, so that a reader sees the instance that is checked."""

import unicodedata
from collections.abc import Iterable

from ..errors import Rejected, require
from .shapes import BareNumber, Json, brief

_MOST_DIGITS = 99
# Beside the category Cf: fillers, variation selectors, the blank braille cell, and what Unicode reserves for such.
_INVISIBLE_RANGES = [
    (0x034F, 0x034F),
    (0x115F, 0x1160),
    (0x17B4, 0x17B5),
    (0x180B, 0x180F),
    (0x2065, 0x2065),
    (0x2800, 0x2800),
    (0x3164, 0x3164),
    (0xFE00, 0xFE0F),
    (0xFFA0, 0xFFA0),
    (0xFFF0, 0xFFF8),
    (0xE0000, 0xE0FFF),
]
# Persian and emoji need these joiners and selectors, after a character outside ASCII.
_SHAPING = {"\u200c", "\u200d", *map(chr, range(0xFE00, 0xFE10))}


def label(value: Json) -> str:
    """Text in its canonical spelling, or an integer, which stands for its digits."""
    if type(value) is int and abs(value) < 10**_MOST_DIGITS:
        return str(value)
    require(is_text(value), f"a label cannot be {brief(value)}")
    name = str(value)
    require(name, "a label cannot be empty")
    require(name == name.strip(), f"the label {brief(name)} begins or ends with a space")
    require(unicodedata.is_normalized("NFC", name), f"the label {name[:60]!a} is not in Unicode's normal form NFC")
    for before, character in zip(" " + name, name):
        shapes = character in _SHAPING and not before.isascii()
        if _is_invisible(character) and not shapes:
            raise Rejected(f"the label {brief(name)} holds the invisible character U+{ord(character):04X}")
    return name


def is_text(value: Json) -> bool:
    """A JSON string of valid Unicode, which a lone surrogate is not."""
    if not isinstance(value, str) or isinstance(value, BareNumber):
        return False
    return not any("\ud800" <= character <= "\udfff" for character in value)


def require_told_apart(names: Iterable[str], place: str) -> None:
    """Different labels must look different."""
    first_with: dict[str, str] = {}
    for name in dict.fromkeys(names):
        first = first_with.setdefault(_appearance(name), name)
        require(first == name, f"the labels {first[:60]!a} and {name[:60]!a} look the same among {place}")


def _appearance(name: str) -> str:
    shown = []
    for character in name:
        is_control = unicodedata.category(character) == "Cc"
        if character.isspace():
            shown.append(" ")
        elif not is_control and not _is_invisible(character):
            shown.append(character)
    return unicodedata.normalize("NFC", "".join(shown)).strip()


def _is_invisible(character: str) -> bool:
    if character.isascii():
        return False
    in_a_range = any(first <= ord(character) <= last for first, last in _INVISIBLE_RANGES)
    return in_a_range or unicodedata.category(character) == "Cf"
