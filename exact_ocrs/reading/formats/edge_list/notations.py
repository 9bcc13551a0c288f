"""Other ways of writing edges, whose punctuation would otherwise pass for part of a vertex's name."""

import re

from exact_ocrs.errors import InputError, quoted
from exact_ocrs.reading.formats.edge_list.rows import TRAILING_COMMENT, Row

# Such as `(1, 2),`, or `[[1 2]` at the start of an array.
_ROW_IN_BRACKETS = re.compile(r"[\[(]++([^\[\]()]++)[\])]++,?")
_LINK = re.compile(r"<?[-=–—]+>?|[→↔]")


def without_brackets(lines: list[tuple[int, str]]) -> list[tuple[int, str]]:
    """The numbered lines without their brackets, if every one is a row in brackets, as Python and NumPy print them."""
    insides = []
    for number, line in lines:
        match = _ROW_IN_BRACKETS.fullmatch(TRAILING_COMMENT.sub("", line).strip())
        if match is None:
            return lines
        insides.append((number, match[1]))
    return insides


def require_no_other_notation(rows: list[Row]) -> None:
    """Refuse rows, of two cells or more, whose first two cells are plainly not the two ends."""
    for row in rows:
        for end in row.cells[:2]:
            if _has_a_lone_bracket(end) and f'"{end}"' not in row.text:
                raise InputError(f"{row.place}: {quoted(end)} has a lone bracket; drop it, or quote the name")
    first = rows[0]
    has_more_cells = len(first.cells) > 2
    if has_more_cells and all(_LINK.fullmatch(row.cells[1]) for row in rows):
        raise InputError(f"{first.place}: {quoted(first.cells[1])} stands between the ends; write just the two ends")
    if has_more_cells and all(_is_dimacs_edge(row) for row in rows):
        raise InputError(f"{first.place}: this looks like DIMACS, which needs a first line 'p edge VERTICES EDGES'")
    if all(row.cells[0].endswith(":") for row in rows):
        raise InputError(f"{first.place}: each line has a name and a colon; list the edges, two ends to a line")


def _has_a_lone_bracket(name: str) -> bool:
    return name.count("(") != name.count(")") or name.count("[") != name.count("]")


def _is_dimacs_edge(row: Row) -> bool:
    mark, u, v = row.cells[:3]
    return mark == "e" and u.isdecimal() and v.isdecimal()
