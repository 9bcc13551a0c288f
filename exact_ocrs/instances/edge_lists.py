"""Graphs from CSV and TSV edge lists, as spreadsheets save them."""

import csv
import io
import re
import warnings

from exact_ocrs.arithmetic.rationals import read_nonnegative, read_probability
from exact_ocrs.errors import InputError, InputNote, quoted
from exact_ocrs.instances.fields import Document, read_label

_COLUMNS = ("u", "v", "x", "y", "label")
_HEADER_WITHIN = 50
Row = tuple[int, list[str]]


def has_edge_header(text: str) -> bool:
    return _find_header(text) is not None


def read_edge_list(text: str) -> Document:
    """The first row that names the columns u and v is the header. Titles and empty rows are passed over."""
    if (found := _find_header(text)) is None:
        raise InputError("no header row names the columns u, v and x")
    delimiter, skipped = found
    (_, header), *rows = _rows(text, delimiter, skipped)
    header = [name.lower() for name in header]
    for name in header:
        if name in _COLUMNS and header.count(name) > 1:
            raise InputError(f"line {skipped + 1}: the column {name!r} is repeated")
        if name and name not in _COLUMNS:
            warnings.warn(f"the column {quoted(name)} is none of {', '.join(_COLUMNS)}, and is ignored", InputNote, 2)
    records = []
    for line, cells in rows:
        if any(cell for k, cell in enumerate(cells) if k >= len(header) or (k and not header[k])):
            raise InputError(f"line {line}: a cell lies outside the named columns; quote a number that holds a comma")
        record = {name: cells[k] if k < len(cells) else "" for k, name in enumerate(header) if name in _COLUMNS}
        for name, cell in record.items():
            if not cell:
                raise InputError(f"line {line}, column {name}: the cell is empty")
        records.append((line, record))
    if not records:
        raise InputError(f"line {skipped + 1}: no edge follows the header")
    _require_one_decimal_mark(records)
    document: Document = {"kind": "graphic"}
    document["edges"] = [[read_label(row[end], f"line {line}") for end in "uv"] for line, row in records]
    for name, key, read in (
        ("x", "x", read_probability),
        ("y", "y", read_nonnegative),
        ("label", "elements", read_label),
    ):
        if name in header:
            document[key] = [read(row[name], f"line {line}, column {name}") for line, row in records]
    return document


def _find_header(text: str) -> tuple[str, int] | None:
    for number, line in enumerate(text.split("\n", _HEADER_WITHIN)[:_HEADER_WITHIN]):
        for delimiter in ",;\t|":
            if {"u", "v"} <= {cell.strip().strip('"').strip().lower() for cell in line.split(delimiter)}:
                return delimiter, number
    return None


def _rows(text: str, delimiter: str, skipped: int) -> list[Row]:
    body = io.StringIO(text.split("\n", skipped)[-1])
    reader = csv.reader(body, delimiter=delimiter, skipinitialspace=True)
    try:
        rows = [(skipped + reader.line_num, [cell.strip() for cell in cells]) for cells in reader]
    except csv.Error as error:
        raise InputError(f"line {skipped + reader.line_num}: {error}") from None
    return [row for row in rows if any(row[1])]


def _require_one_decimal_mark(records: list[tuple[int, dict[str, str]]]) -> None:
    numbers = [(line, name, row[name]) for line, row in records for name in "xy" if name in row]
    if any("," in cell for _, _, cell in numbers):
        for line, name, cell in numbers:
            if re.fullmatch(r"[1-9][0-9]{0,2}\.[0-9]{3}", cell):
                raise InputError(
                    f"line {line}, column {name}: {quoted(cell)} is ambiguous, since other cells have "
                    "decimal commas and the point may mark thousands"
                )
