"""Which elements an instance has, where it lists them and where it leaves them to be inferred."""

from collections.abc import Iterable, Iterator, Mapping
from typing import Any

from exact_ocrs.arithmetic.rationals import read_integer
from exact_ocrs.errors import InputError
from exact_ocrs.problems.fields import Document, is_list, read_labels, read_sequence, require_few_elements
from exact_ocrs.problems.labels import find_label, read_label
from exact_ocrs.reading.copies import is_one_distribution

# The keys with one entry for each element: those of a constraint, and those of a point.
ROW_KEYS = ("edges", "vectors", "neighbors", "sizes")
VECTOR_KEYS = ("x", "values", "y", "order")
# In these kinds an element that no set names is seldom meant, so the sets may say what the elements are.
_SIZED_BY_SETS = ("partition", "bases", "maximal")


def element_labels(table: Document) -> list[str]:
    """The table's keys must have been checked, and its lists read."""
    if is_one_distribution(table.get("values")):  # It says nothing of the elements.
        table = {key: entry for key, entry in table.items() if key != "values"}
    given = table.get("elements")
    if isinstance(given, Mapping):
        raise InputError("elements: expected a list or a number, found a table")
    if is_list(given):
        return read_labels(read_sequence(given, "elements"), "elements")
    if given is not None:
        size = read_integer(given, "elements")
        require_few_elements(size, "elements", "of them")
        return _numbers(size, table)

    entries = _sizing_entries(table, ROW_KEYS) or _sizing_entries(table, VECTOR_KEYS)
    if entries and isinstance(entries[0], Mapping):
        labels = read_labels(list(entries[0]), "the table's keys")
        from_one = _counted_from(1, len(labels))
        return from_one if set(labels) == set(from_one) else labels
    if entries:
        return _numbers(len(entries[0]), table)
    return _named_by_sets(table)


def _named_by_sets(table: Document) -> list[str]:
    named = {label for listed in table.get("sets", []) for label in listed}
    # Batches name every element, and so do the laws where they stand for x.
    listing = list(_in_lists(table.get("batches")))
    if "x" not in table:
        listing += _in_laws(table)
    if listing:
        named |= {read_label(value, "batches" if "batches" in table else "joint") for value in listing}
    require_few_elements(len(named), "sets", "labels")
    for first in (1, 0):
        numbers = _counted_from(first, len(named))
        if (listing or table["kind"] in _SIZED_BY_SETS) and named == set(numbers):
            return numbers
    for key in ("edges", "vectors", "neighbors"):  # One of them may be there, and be no list.
        read_sequence(table.get(key, []), key)
    if all(label.isdigit() for label in named):
        raise InputError("instance: the number of elements is unknown; give 'elements', or x as a list")
    raise InputError("instance: the elements are unknown; list their labels under 'elements', in the order of arrival")


def _sizing_entries(table: Document, keys: tuple[str, ...]) -> list[Any]:
    entries = [table[key] for key in keys if isinstance(table.get(key), list | Mapping)]
    for part in table.get("of", []):
        entries += _sizing_entries(part, keys)
    return entries


def _numbers(size: int, table: Document) -> list[str]:
    """1 to n; or 0 to n - 1, if the instance names an element 0 and no element n."""
    ends = {find_label(value, ("0", str(size))) for value in _mentioned(table)}
    from_zero = "0" in ends and str(size) not in ends
    return _counted_from(0 if from_zero else 1, size)


def _counted_from(first: int, size: int) -> list[str]:
    return [str(first + i) for i in range(size)]


def _mentioned(table: Document) -> Iterator[Any]:
    """Whatever stands where an element belongs."""
    for listed in table.get("sets", []):
        yield from listed
    for key in (*ROW_KEYS, "x", "y", "values"):
        if isinstance(table.get(key), Mapping):
            yield from table[key]
    if isinstance(table.get("order"), list):
        yield from table["order"]
    for key, inner_key in (("decomposition", "set"), ("orders", "order")):
        yield from _in_mixture(table.get(key), inner_key)
    for key in ("batches", "exclusive"):
        yield from _in_lists(table.get(key))
    yield from _in_laws(table)
    for part in table.get("of", []):
        yield from _mentioned(part)


def _in_laws(table: Document) -> Iterator[Any]:
    for law in _entries(table.get("joint")):
        yield from _in_mixture([law] if isinstance(law, Mapping) else law, "set")


def _in_mixture(mixture: object, key: str) -> Iterator[Any]:
    return _in_lists([entry.get(key) for entry in _entries(mixture) if isinstance(entry, Mapping)])


def _in_lists(lists: object) -> Iterator[Any]:
    for listed in _entries(lists):
        yield from _entries(listed)


def _entries(value: object) -> Iterable[Any]:
    """Nothing for what is malformed, which is refused later, or for an iterator, which can be read only once."""
    return value if isinstance(value, list | tuple | set | frozenset | range) else ()
