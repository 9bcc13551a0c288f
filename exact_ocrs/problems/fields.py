"""Readers for the plain shapes in a document: tables, lists and sets of labels.

A document is a table of an instance's keys. Each reader takes a value and the `place` that its errors name.
"""

import unicodedata
from collections.abc import Callable, Iterable, Mapping, Sequence
from collections.abc import Set as AbstractSet
from itertools import islice
from typing import Any

from exact_ocrs.errors import InputError, quoted, unknown_name
from exact_ocrs.limits import MAX_ELEMENTS, MAX_LISTED_SETS
from exact_ocrs.problems.labels import read_label, spelling

Document = dict[str, Any]


class TooLarge(InputError):
    """The input is well formed as far as it was read, and past a limit on size."""


def require_few_elements(count: int, place: str, what: str = "edges") -> None:
    """Refuse more elements than the limit."""
    if count > MAX_ELEMENTS:
        raise TooLarge(f"{place}: too large: there are more {what} than the limit of {MAX_ELEMENTS:,} elements")


def read_word(value: object, place: str) -> str:
    """A key or a kind, without regard to letter case and surrounding space."""
    if not isinstance(value, str):
        raise InputError(f"{place}: expected text, found {quoted(value)}")
    return unicodedata.normalize("NFKC", value).strip().lower()


def read_words(names: str | Iterable[str]) -> list[str]:
    """Several names, in a list or with commas between them."""
    words = names.split(",") if isinstance(names, str) else list(names)
    return words or [""]


def read_choice(value: object, what: str, known: Iterable[str]) -> str:
    """One of the known names. An underscore stands for a hyphen."""
    word = read_word(value, what).replace("_", "-")
    choices = list(known)
    if word not in choices:
        raise unknown_name(what, word, choices)
    return word


def read_table(value: object, place: str) -> Document:
    """The table with its keys in lower case, and without those that are None."""
    if not isinstance(value, Mapping):
        raise InputError(f"{place}: expected a table of keys and values, found {quoted(value)}")
    table: Document = {}
    for key, entry in value.items():
        word = read_word(key, f"a key of {place}")
        if word in table:
            raise InputError(f"{place}: the key {quoted(word)} is repeated")
        table[word] = entry
    return {key: entry for key, entry in table.items() if entry is not None}


def require_keys(table: Document, place: str, required: Sequence[str], optional: Sequence[str] = ()) -> None:
    """Refuse a table with an unknown key, or without a required one."""
    for key in table:
        if key not in required and key not in optional:
            raise InputError(f"{place}: {unknown_name('key', key, [*required, *optional])}")
    for key in required:
        if key not in table:
            raise InputError(f"{place}: the key {key!r} is missing")


def is_series(value: object) -> bool:
    """Whether it is a pandas Series, which is told without importing pandas."""
    return getattr(value, "ndim", None) == 1 and hasattr(value, "items")


def has_default_index(series: Any) -> bool:
    """Whether the index is 0, 1, 2, ..."""
    return list(series.index) == list(range(len(series)))


def by_index(value: Any) -> Any:
    """A pandas Series is a table by label, unless its index is the default 0, 1, 2, ..."""
    if not is_series(value):
        return value
    if has_default_index(value):
        return list(value.array)
    return dict(zip(read_labels(list(value.index), "the index of a Series"), value.array))


def is_list(value: object) -> bool:
    """Whether it has entries to run through, and is neither text nor a table."""
    if isinstance(value, str | bytes | Mapping) or getattr(value, "ndim", 1) == 0:
        return False
    is_sage_vector = hasattr(value, "is_vector") and hasattr(value, "__len__")
    return isinstance(value, Iterable) or is_sage_vector


def read_list(value: Any, place: str, most: int = MAX_LISTED_SETS) -> list[Any]:
    """The entries of a list, or those of a set in an order that is the same in every run."""
    if not is_list(value):
        raise InputError(f"{place}: expected a list, found {quoted(value)}")
    entries = list(islice(value, most + 1))
    if len(entries) > most:
        raise TooLarge(f"{place}: too large: there are more entries than the limit of {most:,}")
    return sorted(entries, key=spelling) if isinstance(value, AbstractSet) else entries


def read_sequence(value: Any, place: str) -> list[Any]:
    """A list with at most one entry for each element, in which position matters."""
    if isinstance(value, set | frozenset) or type(value).__module__ == "sage.sets.set":
        raise InputError(f"{place}: expected a list, found a set, which has no order")
    # A view, such as a dictionary's keys, is a set that does have an order.
    return read_list(iter(value) if isinstance(value, AbstractSet) else value, place, MAX_ELEMENTS)


def read_labels(value: object, place: str, read: Callable[[Any, str], str] = read_label) -> list[str]:
    """Labels that are all different."""
    labels: dict[str, None] = {}
    for entry in read_list(value, place, MAX_ELEMENTS):
        label = read(entry, place)
        if label in labels:
            raise InputError(f"{place}: the label {quoted(label)} is repeated")
        labels[label] = None
    return list(labels)
