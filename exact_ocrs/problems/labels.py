"""Labels: the one spelling that each has, and when two of them are the same.

Labels are compared as text. Two that differ only in ways that nobody can see would make another instance
than the one on the screen, so they are either given one spelling or refused.
"""

import numbers
import re
import unicodedata
from collections.abc import Container, Hashable, Iterable
from decimal import Decimal
from typing import Any, TypeVar

from exact_ocrs.arithmetic.rationals import exact_text
from exact_ocrs.errors import InputError, note, quoted

T = TypeVar("T")

# Unicode's format characters are invisible. So are these fillers, selectors and tags, which it files elsewhere.
_ALSO_INVISIBLE = re.compile(
    "[\u034f\u115f\u1160\u17b4\u17b5\u180b-\u180f\u2065\u2800\u3164\ufe00-\ufe0f\uffa0\ufff0-\ufff8"
    "\U000e0000-\U000e0fff]"
)
# Joiners and variation selectors shape the character before them, in Persian and in emoji for instance.
_SHAPING = re.compile("[\u200c\u200d\ufe00-\ufe0f]")
_SURROGATE = re.compile("[\ud800-\udfff]")


def read_text(value: object, place: str) -> str:
    """Valid Unicode, with its accents composed and no surrounding space."""
    if not isinstance(value, str):
        raise InputError(f"{place}: expected text, found {quoted(value)}")
    if _SURROGATE.search(value):
        raise InputError(f"{place}: the text is not valid Unicode")
    return unicodedata.normalize("NFC", value).strip()


def read_label(value: object, place: str) -> str:
    """The canonical spelling: composed accents, no surrounding space, and nothing invisible."""
    if isinstance(value, bool) or not isinstance(value, str | numbers.Real | Decimal | tuple | frozenset):
        raise InputError(f"{place}: expected text, found {quoted(value)}")
    text = read_text(spelling(value), place)
    label = canonical(text)
    if not label:
        raise InputError(f"{place}: a label cannot be empty")
    if label != text:
        note(f"{place}: {quoted(text)} holds an invisible character, and is read as {quoted(label)}")
    return label


def canonical(text: str) -> str:
    """The text without invisible characters, except those that shape the one before."""
    if text.isascii():
        return text.strip()
    kept: list[str] = []
    for character in unicodedata.normalize("NFC", text).strip():
        shapes_the_last = bool(kept) and not kept[-1].isascii() and _SHAPING.match(character)
        if shapes_the_last or not _is_invisible(character):
            kept.append(character)
    visible = "".join(kept)
    # Dropping a character can lay bare a space, or bring an accent up to its letter.
    return visible if visible == text else canonical(visible)


def appearance(label: str) -> str:
    """What a reader sees of a label."""
    if label.isascii() and label.isprintable():
        return label
    spaced = (" " if character.isspace() else character for character in label)
    shown = (c for c in spaced if not _is_invisible(c) and unicodedata.category(c) != "Cc")
    return unicodedata.normalize("NFC", "".join(shown)).strip()


def _is_invisible(character: str) -> bool:
    return unicodedata.category(character) == "Cf" or bool(_ALSO_INVISIBLE.match(character))


def require_told_apart(labels: Iterable[str], place: str) -> None:
    """Refuse two different labels that look exactly alike."""
    first: dict[str, str] = {}
    for label in labels:
        other = first.setdefault(appearance(label), label)
        if other != label:
            raise InputError(
                f"{place}: {ascii(other[:60])} and {ascii(label[:60])} differ only in characters that cannot be seen; "
                "spell them alike if they are the same, and visibly apart if not"
            )


def spelling(value: Any) -> str:
    """Any object as text that depends neither on NumPy's types nor on the order of a set."""
    if isinstance(value, numbers.Integral) and not isinstance(value, bool):
        return exact_text(int(value))
    if type(value) is tuple:
        members = [_spelled_member(member) for member in value]
        return f"({members[0]},)" if len(members) == 1 else f"({', '.join(members)})"
    if isinstance(value, frozenset) and value:
        members = sorted(map(_spelled_member, value), key=lambda text: (len(text), text))
        return f"frozenset({{{', '.join(members)}}})"
    return str(value)


def _spelled_member(value: Any) -> str:
    if isinstance(value, str):
        return repr(str(value))
    if isinstance(value, numbers.Integral | float | tuple | frozenset):
        return spelling(value)
    return repr(value)


def find_label(value: Any, labels: Container[str]) -> str | None:
    """The label that an object stands for, if there is one. As in Python, 2 and 2.0 stand for each other."""
    spellings = [canonical(spelling(value))]
    if isinstance(value, numbers.Real) and not isinstance(value, bool):
        number: Any = value
        if abs(number) < 2**53 and int(number) == number:
            spellings += [str(int(number)), str(float(number))]
    return next((label for label in spellings if label in labels), None)


class ByLabel(dict[str, T]):
    """A dictionary whose keys are labels. Whatever spells a label finds it, so `d[1]` is `d["1"]`."""

    def __missing__(self, key: Any) -> T:
        label = find_label(key, self.keys())
        if label is None:
            raise KeyError(key)
        return self[label]

    def __contains__(self, key: Any) -> bool:
        return find_label(key, self.keys()) is not None

    def get(self, key: Any, default: Any = None) -> Any:
        return self[key] if key in self else default  # noqa: SIM401


class Vertices:
    """Names the vertices or neighbours that a user typed. Objects that Python holds equal are one vertex."""

    def __init__(self) -> None:
        self._label_of: dict[Hashable, str] = {}
        self._first_text: dict[str, str] = {}

    def read(self, value: Any, place: str) -> str:
        """The label of a vertex."""
        label = read_label(value, place)
        if isinstance(value, str):
            self._note_other_accents(label, value.strip(), place)
            return label
        try:
            return self._label_of.setdefault(value, label)
        except TypeError:  # A tuple that holds a list has no hash.
            return label

    def require_clear(self, labels: Iterable[str], place: str) -> None:
        """A slip in a vertex's name makes another graph that is just as valid, so near misses get a note."""
        distinct = list(dict.fromkeys(labels))
        require_told_apart(distinct, place)
        first: dict[str, str] = {}
        for label in distinct:
            gist = _gist(label)
            other = first.setdefault(gist, label)
            meant = len(gist) <= 2 and not gist.isdigit()  # Such as u and U.
            if other != label and not meant:
                note(f"{place}: {quoted(other)} and {quoted(label)} look alike, and are taken as different vertices")

    def _note_other_accents(self, label: str, text: str, place: str) -> None:
        first = self._first_text.setdefault(label, text)
        if first != text and unicodedata.normalize("NFC", first) == unicodedata.normalize("NFC", text):
            note(f"{place}: {quoted(label)} has its accents encoded in two ways, and both are taken as one vertex")


def _gist(label: str) -> str:
    """The label without case, repeated spaces, leading zeros, or a final point."""
    words = unicodedata.normalize("NFKC", label).lower().split()
    return re.sub(r"^0+(?=[0-9])|\.0*$", "", " ".join(words))
