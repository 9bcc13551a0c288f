"""Edge lists without a header: two ends, and then x and y, or NetworkX's table of attributes."""

import ast
import re
import warnings
from itertools import islice

from exact_ocrs.arithmetic.rationals import read_number
from exact_ocrs.errors import InputError, note, quoted
from exact_ocrs.problems.fields import require_few_elements
from exact_ocrs.problems.labels import read_label
from exact_ocrs.reading.formats.edge_list.notations import require_no_other_notation, without_brackets
from exact_ocrs.reading.formats.edge_list.rows import SPACES, TRAILING_COMMENT, Row, cells_of, is_number, numbered_lines
from exact_ocrs.reading.graphs import Edge, note_ignored_attributes

_NAME_THEM = "a first line such as 'u v x' names the columns"
_ENDS_AND_TABLE = re.compile(r"([^{]*?)[\s,;|]*(\{.*\})\s*(?:#.*)?")
# How NetworkX writes numbers that are not Python's own.
_NUMPY_NUMBER = re.compile(r"(?:np|numpy)\.(?:float|u?int)[0-9]+\((.*)\)|Decimal\('(.*)'\)")
_FRACTION = re.compile(r"Fraction\((-?[0-9]+), *([0-9]+)\)")
_LONGEST_TABLE = 10_000


def edges_by_position(text: str) -> list[Edge]:
    """The edges, one to a line."""
    lines = []
    for number, line in numbered_lines(text):
        is_comment = line.lstrip().startswith(("#", "%"))
        if line.startswith("%%MatrixMarket"):
            raise InputError(f"line {number}: Matrix Market files are not read")
        if not is_comment and line.strip(" \t,;|") and not line.startswith("sep="):
            lines.append((number, line))
            require_few_elements(len(lines), f"line {number}")
    if not lines:
        raise InputError("there is no edge, only comments")
    if _ENDS_AND_TABLE.fullmatch(lines[0][1]):
        edges = [_edge_with_table(number, line) for number, line in lines]
        note_ignored_attributes(edges)
        return edges
    lines = without_brackets(lines)
    delimiter = _delimiter([line for _, line in islice(lines, 50)])
    rows = [Row(number, line, _cells(line, delimiter)) for number, line in lines]
    for row in rows:
        _require_an_edge(row, rows[0])
    require_no_other_notation(rows)
    _doubt_the_first_row(rows)
    names = _names_of_values(rows)
    return [_edge(row.cells[:2], dict(zip(names, row.cells[2:])), row.place) for row in rows]


def _delimiter(lines: list[str]) -> str:
    bare = [re.sub(r'"[^"]*"', '""', TRAILING_COMMENT.sub("", line)).strip() for line in lines]
    for delimiter in ";|":
        if delimiter in bare[0]:
            return delimiter
    if all("\t" in line and "\t\t" not in line for line in bare) and ",\t" not in bare[0]:
        return "\t"
    # In "a b 0,5" the comma is a decimal one.
    ends = bare[0].split()[:2]
    has_decimal_comma = re.fullmatch(r"\S+\s+\S+(\s+[0-9.,/eE%-]+)+", bare[0]) and "," not in "".join(ends)
    return "," if "," in bare[0] and not has_decimal_comma else SPACES


def _cells(line: str, delimiter: str) -> list[str]:
    cells = cells_of(line.strip() if '"' in line else TRAILING_COMMENT.sub("", line).strip(), delimiter)
    while cells and not cells[-1]:
        cells.pop()
    return cells


def _require_an_edge(row: Row, first: Row) -> None:
    width = len(row.cells)
    if not 2 <= width <= 4:
        raise InputError(f"{row.place}: expected two ends, and perhaps x and y, but found {quoted(row.text)}")
    if width != len(first.cells):
        raise InputError(f"{row.place}: it has {width} cells, but {first.place} has {len(first.cells)}")
    for cell in row.cells[2:]:
        if not is_number(cell, may_be_formula=True):
            raise InputError(f"{row.place}: {quoted(cell)} follows the two ends, and is no number; {_NAME_THEM}")


def _doubt_the_first_row(rows: list[Row]) -> None:
    """A title, an unknown header, a line of counts or a row of a matrix would each pass for an edge."""
    first, *others = rows
    cells = {cell for row in rows for cell in row.cells}
    if len(rows) == len(first.cells) > 2 and cells <= {"0", "1"}:
        raise InputError(f"{first.place}: this looks like an adjacency matrix; list the edges, one to a line")
    u, v = first.cells[:2]
    vertices = {end for row in others for end in row.cells[:2]}
    stands_apart = bool(others) and not {u, v} & vertices and not (u.isdigit() or v.isdigit())
    if " " in u + v and len(vertices | {u, v}) == 2 * len(rows):
        raise InputError(f"{first.place}: {quoted(first.text)} looks like prose, and no two edges meet; {_NAME_THEM}")
    counts_the_rest = v == str(len(others)) and u.isdecimal() and len(u) < 10 and int(u) >= len(vertices)
    if stands_apart and all(map(is_number, vertices)):
        raise InputError(f"{first.place}: {quoted(first.text)} looks like a title or a header; put a # before it")
    if stands_apart or counts_the_rest or _may_be_column_numbers(first, others):
        note(f"{first.place} is read as the edge {u}-{v}; if it is a header or holds counts, put a # before it")


def _may_be_column_numbers(first: Row, others: list[Row]) -> bool:
    """pandas heads unnamed columns 0,1. That is also a common first edge, so the other rows must speak against it."""
    if not others or first.text.strip() not in ("0,1", "0,1,2", "0,1,2,3"):
        return False
    other_edges = [set(row.cells[:2]) for row in others]
    has_vertex_zero = any("0" in edge for edge in other_edges)
    return not has_vertex_zero or {"0", "1"} in other_edges


def _names_of_values(rows: list[Row]) -> list[str]:
    width = len(rows[0].cells)
    if width == 2:
        return []
    if not all(0 <= read_number(row.cells[2]) <= 1 for row in rows):
        note(f"the third column does not hold probabilities, so only the ends are read; {_NAME_THEM}")
        return []
    note(f"there is no header, so the third column is read as x{' and the fourth as y' if width == 4 else ''}")
    return ["x", "y"]


def _edge(ends: list[str], attributes: dict[str, str], place: str) -> Edge:
    u, v = (read_label(end, place) for end in ends)
    return Edge(u, v, attributes, place)


def _edge_with_table(number: int, line: str) -> Edge:
    place = f"line {number}"
    match = _ENDS_AND_TABLE.fullmatch(line)
    ends = _cells(match[1], _delimiter([match[1]])) if match else []
    if not match or len(ends) != 2:
        raise InputError(f"{place}: expected two ends and a table of attributes, found {quoted(line)}")
    return _edge(ends, _read_table(match[2], place), place)


def _read_table(source: str, place: str) -> dict[str, str]:
    """The table is parsed and never run, and each value is kept as it is spelled."""
    fault = InputError(f"{place}: expected attributes such as {{'x': 0.5}}, found {quoted(source)}")
    try:
        with warnings.catch_warnings(action="ignore", category=SyntaxWarning):
            table = ast.parse(source[:_LONGEST_TABLE], mode="eval").body
    except (SyntaxError, ValueError, RecursionError, MemoryError):
        raise fault from None
    if not isinstance(table, ast.Dict):
        raise fault
    attributes = {}
    for key, value in zip(table.keys, table.values):
        if not isinstance(key, ast.Constant) or str(key.value) in attributes:
            raise fault
        if isinstance(value, ast.Constant) and isinstance(value.value, str):
            attributes[str(key.value)] = value.value
        else:
            attributes[str(key.value)] = _plain_number(ast.get_source_segment(source, value) or "")
    return attributes


def _plain_number(spelled: str) -> str:
    fraction = _FRACTION.fullmatch(spelled)
    if fraction:
        return f"{fraction[1]}/{fraction[2]}"
    wrapped = _NUMPY_NUMBER.fullmatch(spelled)
    return (wrapped[1] or wrapped[2] or "") if wrapped else spelled
