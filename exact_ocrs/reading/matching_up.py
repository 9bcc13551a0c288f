"""Matching a user's lists to an order of elements that a library or a file format chose, and saying so."""

from collections.abc import Mapping
from typing import Any

from exact_ocrs.errors import InputError, note, quoted
from exact_ocrs.problems.dependence import KEYS
from exact_ocrs.problems.fields import Document, is_list, read_sequence
from exact_ocrs.problems.labels import canonical, spelling
from exact_ocrs.reading.copies import is_one_distribution

_ENTRIES_SHOWN = 12


class Listed(list[Any]):
    """A list whose order the user did not type. `origin` completes the words "in the order of"."""

    def __init__(self, entries: Any = (), origin: str = "") -> None:
        super().__init__(entries)
        self.origin = origin


def listed_by(origin: str, document: Document) -> Document:
    return {key: Listed(entry, origin) if isinstance(entry, list) else entry for key, entry in document.items()}


def origin_of(document: Document) -> str | None:
    """Whose order the elements are in, if it is not the user's."""
    lists = (document.get(key) for key in ("edges", "elements"))
    return next((entries.origin for entries in lists if isinstance(entries, Listed)), None)


def matched_up(document: Document) -> Document:
    """The document, after a note for each of the user's lists that goes by such an order.

    A table whose keys are edges needs no note, and becomes a list in the order of the edges.
    """
    origin = origin_of(document)
    if origin is None:
        return document
    document = dict(document)
    edges = document["edges"] if isinstance(document.get("edges"), Listed) else None
    for key in ("elements", "x", "y", "values"):
        entries = document.get(key)
        if key == "values" and is_one_distribution(entries):
            continue
        if isinstance(entries, Mapping) and edges is not None and _has_edges_as_keys(entries, document):
            document[key] = Listed(_by_edge(entries, edges, key), origin)
        elif is_list(entries) and not isinstance(entries, Listed):
            document[key] = read_sequence(entries, key)
            note_match(key, f"in the order of {origin}", _element_names(document, edges), document[key])
    # Numbers that stand for edges follow that order too.
    by_number = [key for key in ("x", "y", "values") if isinstance(document.get(key), Mapping)]
    if "values" in by_number and is_one_distribution(document["values"]):
        by_number.remove("values")
    by_number += [key for key in ("order", "orders", "decomposition") if _is_typed(document.get(key))]
    by_number += [key for key in KEYS if is_list(document.get(key)) and _is_typed(document[key])]
    if by_number and edges is not None and _is_numbered(document):
        numbers = list(range(1, len(edges) + 1))
        names = _element_names(document, edges)
        note_match(f"each number in {by_number[0]}", f"in the order of {origin}", names, numbers)
    return document


def note_match(what: str, how: str, names: list[str], entries: list[Any]) -> None:
    shown = [_entry_text(entry) for entry in entries]
    if len(set(shown)) < 2 or len(names) != len(entries):  # Nothing hangs on the order, or an error follows.
        return
    pairs = [f"{name} gets {entry}" for name, entry in zip(names[:_ENTRIES_SHOWN], shown)]
    if len(names) > _ENTRIES_SHOWN:
        pairs.append("and so on")
    note(f"{what} is matched {how}: {', '.join(pairs)}")


def _entry_text(entry: Any) -> str:
    try:
        return spelling(entry)[:60]
    except ValueError:  # Python refuses to write very long integers.
        return "a very long number"


def _is_typed(entries: Any) -> bool:
    return entries is not None and not isinstance(entries, Listed)


def _is_numbered(document: Document) -> bool:
    """Whether the elements have no names but their positions."""
    labels = document.get("elements", Listed())
    return isinstance(labels, Listed) and labels == [str(k + 1) for k in range(len(labels))]


def _element_names(document: Document, edges: list[Any] | None) -> list[str]:
    labels = document.get("elements")
    has_labels = isinstance(labels, Listed) and not _is_numbered(document)
    if edges is not None and not has_labels:
        return ["-".join(edge) for edge in edges]
    return list(labels) if is_list(labels) else []  # type: ignore[arg-type]


def _has_edges_as_keys(table: Mapping[Any, Any], document: Document) -> bool:
    labels = document.get("elements")
    first = next(iter(table), None)
    if not isinstance(first, tuple | frozenset) or len(first) != 2:
        return False
    return not (is_list(labels) and spelling(first) in map(spelling, labels))  # type: ignore[arg-type]


def _by_edge(table: Mapping[Any, Any], edges: list[list[str]], place: str) -> list[Any]:
    entries: dict[frozenset[str], Any] = {}
    for key, entry in table.items():
        if not isinstance(key, tuple | frozenset) or len(key) != 2:
            raise InputError(f"{place}: its keys are edges, but {quoted(spelling(key))} is no pair of vertices")
        ends = frozenset(canonical(spelling(end)) for end in key)
        if ends in entries:
            raise InputError(f"{place}: the edge {quoted(spelling(key))} is repeated")
        entries[ends] = entry
    wanted = [frozenset(edge) for edge in edges]
    if len(set(wanted)) < len(wanted):
        raise InputError(f"{place}: the graph has parallel edges, which their ends cannot name; use edge attributes")
    for ends in (*wanted, *entries):
        if (ends in entries) != (ends in wanted):
            cause = "is not in the graph" if ends in entries else "is missing"
            raise InputError(f"{place}: the edge {quoted('-'.join(sorted(ends)))} {cause}")
    return [entries[ends] for ends in wanted]
