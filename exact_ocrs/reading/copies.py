"""`values` as one distribution, of which every element has an independent copy.

The depth tells the two forms apart. One distribution is a list of pairs of numbers, or a table of numbers. With a
distribution for each element, the numbers lie one level deeper. So no input can be read in both ways.
"""

from collections.abc import Callable, Collection, Mapping
from typing import Any, TypeVar

from exact_ocrs.errors import InputError, note
from exact_ocrs.problems.fields import is_list, is_series
from exact_ocrs.problems.ground import Ground
from exact_ocrs.problems.labels import find_label
from exact_ocrs.reading.libraries.scipy_stats import is_from_scipy

T = TypeVar("T")


def is_one_distribution(given: Any) -> bool:
    """Whether `values` is a single distribution. No iterator is used up in finding out."""
    if is_from_scipy(given):
        return True
    if isinstance(given, Mapping):
        return bool(given) and all(map(_is_single, given.values()))
    return _is_filled_list(given) and all(map(_is_flat, given))


def read_values(given: Any, ground: Ground, read: Callable[[Any, str], T]) -> list[T]:
    """Each element's distribution, as `read` gives it."""
    if not is_one_distribution(given):
        return ground.read_each(given, "values", read, shared=False)
    if isinstance(given, Mapping) and _has_labels_as_keys(given, ground):
        raise InputError(
            "values: the table's keys could be elements or values; write one distribution for all as "
            "[[value, probability], ...], or give each element such a list"
        )
    distribution = read(given, "values")
    if isinstance(given, list | tuple) and len(given) == ground.size > 1:
        note(
            f"values: the {ground.size} pairs are read as one distribution, of which each element has a copy; "
            "to give each element its own, write a list of pairs for each"
        )
    return [distribution] * ground.size


def _has_labels_as_keys(table: Mapping[Any, Any], ground: Ground) -> bool:
    return {find_label(key, ground.labels) for key in table} == set(ground.labels)


def _is_single(entry: object) -> bool:
    return not (is_list(entry) or isinstance(entry, Mapping) or is_from_scipy(entry))


def _is_flat(entry: Any) -> bool:
    return _is_filled_list(entry) and all(map(_is_single, entry))


def _is_filled_list(entry: object) -> bool:
    if isinstance(entry, Mapping) or is_series(entry) or not is_list(entry):
        return False
    return isinstance(entry, Collection) and len(entry) > 0
