"""The Series and data frames of pandas."""

from typing import Any

from exact_ocrs.problems.fields import Document, by_index, has_default_index, is_list, is_series, read_labels
from exact_ocrs.problems.labels import spelling
from exact_ocrs.reading.elements import ROW_KEYS
from exact_ocrs.reading.matching_up import note_match

_COLUMN_KEYS = ("x", "y", "values")


def without_frames(keys: Document) -> Document:
    """The keys with each data frame as a list of its rows, and each Series as a list or a table by label."""
    keys = dict(keys)
    for key in (*ROW_KEYS, "matrix"):
        if _is_frame(keys.get(key)):
            if key != "matrix" and not has_default_index(keys[key]):
                keys.setdefault("elements", list(keys[key].index))
            keys[key] = [list(row) for row in keys[key].itertuples(index=False)]
    if is_series(keys.get("elements")) and not has_default_index(keys["elements"]):
        _follow_the_labels(keys)
    if "elements" not in keys:
        _follow_the_rows(keys)
    for key, entry in keys.items():
        if is_series(entry) and key not in _COLUMN_KEYS:
            keys[key] = list(entry.array) if key in ("elements", "order") else by_index(entry)
    return keys


def _is_frame(value: object) -> bool:
    return getattr(value, "ndim", None) == 2 and hasattr(value, "itertuples")


def _follow_the_labels(keys: Document) -> None:
    """A column of labels, beside other columns of the same frame: they all go by row."""
    index = list(keys["elements"].index)
    for key in (*ROW_KEYS, *_COLUMN_KEYS):
        if is_series(keys.get(key)) and list(keys[key].index) == index:
            keys[key] = list(keys[key].array)


def _follow_the_rows(keys: Document) -> None:
    """Rows that have lost their index, beside a Series that has kept its own.

    A column of a frame still stands row by row beside them, so its index becomes their labels.
    A Series without a name was made by hand, and its index 1 to n numbers the rows.
    """
    rows_key = next((key for key in ROW_KEYS if is_list(keys.get(key)) and not is_series(keys[key])), None)
    indexed = [key for key in _COLUMN_KEYS if is_series(keys.get(key)) and not has_default_index(keys[key])]
    if rows_key is None or not indexed:
        return
    is_array = hasattr(keys[rows_key], "ndim")
    rows = keys[rows_key] = list(keys[rows_key])
    series = keys[indexed[0]]
    labels = read_labels(list(series.index), "the index of a Series")
    numbers = [str(k) for k in range(1, len(rows) + 1)]
    if labels == numbers:
        return
    names = [_row_text(row) for row in rows]
    if set(labels) == set(numbers) and series.name is None and not is_array:
        by_number = by_index(series)
        note_match(indexed[0], f"by its index, which numbers the {rows_key}", names, [by_number[k] for k in numbers])
    else:
        keys["elements"] = labels
        note_match(indexed[0], f"to the {rows_key} row by row, and its index labels them", names, list(series.array))


def _row_text(row: Any) -> str:
    return "-".join(map(spelling, row)) if is_list(row) else spelling(row)
