"""Readers for the plain shapes in a document: tables, lists, labels and sets of labels."""

import numbers
import unicodedata
from collections.abc import Callable, Iterable, Mapping, Sequence
from collections.abc import Set as AbstractSet
from decimal import Decimal
from itertools import islice
from typing import Any, TypeVar

from exact_ocrs.arithmetic.rationals import exact_text
from exact_ocrs.constraints.sets import members
from exact_ocrs.errors import InputError, quoted, unknown_name
from exact_ocrs.limits import MAX_ELEMENTS, MAX_LISTED_SETS

Document = dict[str, Any]
T = TypeVar("T")


def read_word(value: object, place: str) -> str:
    """A key or a kind, without regard to letter case and surrounding space."""
    if not isinstance(value, str):
        raise InputError(f"{place}: expected text, found {quoted(value)}")
    return unicodedata.normalize("NFKC", value).strip().lower()


def read_words(names: str | Iterable[str]) -> list[str]:
    """Several names, in a list or with commas between them."""
    return (names.split(",") if isinstance(names, str) else list(names)) or [""]


def read_choice(value: object, what: str, known: Iterable[str]) -> str:
    word = read_word(value, what).replace("_", "-")
    if word not in (choices := list(known)):
        raise unknown_name(what, word, choices)
    return word


def read_table(value: object, place: str) -> Document:
    if not isinstance(value, Mapping):
        raise InputError(f"{place}: expected a table of keys and values, found {quoted(value)}")
    table: Document = {}
    for key, entry in value.items():
        if (word := read_word(key, f"a key of {place}")) in table:
            raise InputError(f"{place}: the key {quoted(word)} is repeated")
        table[word] = entry
    return {key: _by_index(entry) for key, entry in table.items() if entry is not None}


def _by_index(value: Any) -> Any:
    """A pandas Series is a table by label, unless its index is the default 0, 1, 2, ..."""
    if getattr(value, "ndim", None) != 1 or not hasattr(value, "items"):
        return value
    if list(value.index) == list(range(len(value))):
        return list(value.array)
    return dict(zip(read_labels(list(value.index), "the index of a Series"), value.array))


def require_keys(table: Document, place: str, required: Sequence[str], optional: Sequence[str] = ()) -> None:
    for key in table:
        if key not in required and key not in optional:
            raise InputError(f"{place}: {unknown_name('key', key, [*required, *optional])}")
    for key in required:
        if key not in table:
            raise InputError(f"{place}: the key {key!r} is missing")


def is_list(value: object) -> bool:
    if isinstance(value, str | bytes | Mapping) or getattr(value, "ndim", 1) == 0:
        return False
    return isinstance(value, Iterable)


def read_list(value: Any, place: str, most: int = MAX_LISTED_SETS) -> list[Any]:
    if not is_list(value):
        raise InputError(f"{place}: expected a list, found {quoted(value)}")
    entries = list(islice(value, most + 1))
    if len(entries) > most:
        raise InputError(f"{place}: more entries than the limit of {most:,}")
    return sorted(entries, key=str) if isinstance(value, AbstractSet) else entries


def read_sequence(value: Any, place: str) -> list[Any]:
    """A list with at most one entry for each element, in which position matters."""
    if isinstance(value, set | frozenset):
        raise InputError(f"{place}: expected a list, found a set, which has no order")
    return read_list(list(value) if isinstance(value, AbstractSet) else value, place, MAX_ELEMENTS)


def read_text(value: object, place: str) -> str:
    if not isinstance(value, str):
        raise InputError(f"{place}: expected text, found {quoted(value)}")
    if any("\ud800" <= character <= "\udfff" for character in value):
        raise InputError(f"{place}: the text is not valid Unicode")
    return unicodedata.normalize("NFC", value).strip()


def read_label(value: object, place: str) -> str:
    if isinstance(value, numbers.Integral) and not isinstance(value, bool):
        return exact_text(int(value))
    if isinstance(value, tuple | float | Decimal):
        return str(value)
    if not (label := read_text(value, place)):
        raise InputError(f"{place}: a label cannot be empty")
    return label


def read_labels(value: object, place: str) -> list[str]:
    """Labels that are all different."""
    labels: dict[str, None] = {}
    for entry in read_list(value, place, MAX_ELEMENTS):
        if (label := read_label(entry, place)) in labels:
            raise InputError(f"{place}: the label {quoted(label)} is repeated")
        labels[label] = None
    return list(labels)


class Ground:
    """The labels of the elements, and the translation between labels and positions."""

    def __init__(self, labels: Sequence[str]) -> None:
        self.labels = tuple(labels)
        self.size = len(self.labels)
        self._position = {label: i for i, label in enumerate(self.labels)}

    def position(self, value: object, place: str) -> int:
        if (label := read_label(value, place)) not in self._position:
            known = ", ".join(map(quoted, self.labels[:8])) + (", ..." if self.size > 8 else "")
            raise InputError(f"{place}: {quoted(label)} is not an element; the elements are {known or 'none'}")
        return self._position[label]

    def read_set(self, value: object, place: str) -> int:
        return sum(1 << self.position(label, place) for label in read_labels(value, place))

    def read_order(self, value: object, place: str) -> tuple[int, ...]:
        order = tuple(self.position(label, place) for label in read_labels(read_sequence(value, place), place))
        if len(order) < self.size:
            missing = self.labels[min(set(range(self.size)) - set(order))]
            raise InputError(f"{place}: the element {quoted(missing)} is missing")
        return order

    def read_each(self, value: object, place: str, read: Callable[[Any, str], T], shared: bool = True) -> list[T]:
        """One entry for each element: from a list, a table by label or, if `shared`, one for all."""
        if isinstance(value := _by_index(value), Mapping):
            entries = dict(zip(self.read_order(list(value), place), value.values()))
            listed = [entries[i] for i in range(self.size)]
        elif is_list(value) or not shared:
            listed = read_sequence(value, place)
        else:
            return [read(value, place)] * self.size
        if len(listed) != self.size:
            raise InputError(f"{place}: its length is {len(listed)}, but there are {self.size} elements")
        return [read(entry, f"{place} of element {quoted(label)}") for entry, label in zip(listed, self.labels)]

    def names(self, chosen: int) -> list[str]:
        return [self.labels[i] for i in members(chosen)]

    def in_order(self, order: Iterable[int]) -> list[str]:
        return [self.labels[i] for i in order]

    def by_label(self, entries: Iterable[T]) -> dict[str, T]:
        return dict(zip(self.labels, entries))

    def braces(self, chosen: int) -> str:
        """The set as it appears in a message."""
        names = self.names(chosen)
        return "{" + ", ".join(names[:30]) + (f", ... ({len(names)} in all)}}" if len(names) > 30 else "}")
