"""Edge lists whose columns are named by a header, which may stand under a title or in a comment."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import islice

from exact_ocrs.arithmetic.rational_formulas import could_name_a_parameter
from exact_ocrs.errors import InputError, note, quoted
from exact_ocrs.problems.labels import read_label
from exact_ocrs.reading.formats.edge_list.rows import (
    DELIMITERS,
    SPACES,
    TRAILING_COMMENT,
    Row,
    cells_of,
    is_comment,
    is_number,
    numbered_lines,
    read_rows,
)
from exact_ocrs.reading.graphs import ATTRIBUTES, Edge

_NAMES_OF_ENDS = (("u", "v"), ("source", "target"), ("from", "to"), ("src", "dst"), ("node1", "node2"))
_HEADER_WITHIN = 50
_SAY_SO = "if it is an edge, put the line '# u v' at the top, and if it is the header, put a # before it"


@dataclass(frozen=True)
class Header:
    """`names` are in lower case, and `ends` are the two of them that hold an edge's ends."""

    line: int
    delimiter: str
    names: list[str]
    ends: tuple[str, str]
    in_comment: bool

    @property
    def could_be_an_edge(self) -> bool:
        return not self.in_comment and list(filter(None, self.names)) in (list(self.ends), list(self.ends[::-1]))

    @property
    def is_plain_csv(self) -> bool:
        """In such a file, a name may hold a # without quotes."""
        return self.ends == ("u", "v") and self.delimiter != SPACES


def find_header(text: str) -> Header | None:
    lines = list(islice(numbered_lines(text), _HEADER_WITHIN))
    headers = list(_candidates(lines))
    for header in headers:
        if not header.in_comment and not header.could_be_an_edge:
            return header
    return headers[0] if headers else None


def _candidates(lines: list[tuple[int, str]]) -> Iterator[Header]:
    for position, (number, line) in enumerate(lines):
        header = _as_header(number, line)
        if header is None:
            continue
        if header.in_comment:
            above = [text for _, text in lines[:position] if not is_comment(text)]
            below = [text for _, text in lines[position + 1 :] if not is_comment(text)]
            header = _fitted(header, above, below)
        if header is not None:
            yield header


def _as_header(number: int, line: str) -> Header | None:
    for delimiter in DELIMITERS:
        names = [cell.strip('"').strip().lower() for cell in cells_of(line.strip(" ").lstrip("#"), delimiter)]
        ends = next((pair for pair in _NAMES_OF_ENDS if set(pair) <= set(names)), None)
        if ends is None:
            continue
        others = [name for name in names if name and name not in ends]
        names_a_value = any(name in ATTRIBUTES for name in others)
        has_a_value = any(is_number(name) or name.startswith("{") for name in others)
        is_prose = delimiter == SPACES and set(names[:2]) != set(ends) and not set(others) <= set(ATTRIBUTES)
        if not is_prose and (names_a_value or not has_a_value):
            return Header(number, delimiter, names, ends, is_comment(line))
    return None


def _fitted(header: Header, above: list[str], below: list[str]) -> Header | None:
    """A comment is the header only if it has as many columns as the rows below, and no such row is above."""
    for delimiter in (header.delimiter, *DELIMITERS):
        fits = [len(cells_of(line, delimiter)) == len(header.names) for line in (*below[:1], *above)]
        filled_above = any(fit and all(cells_of(line, delimiter)) for fit, line in zip(fits[1:], above))
        if below and fits[0] and not filled_above:
            return replace(header, delimiter=delimiter)
    return None


def edges_under(header: Header, text: str) -> list[Edge]:
    _check_names(header)
    rows = _without_comments(read_rows(text, header.delimiter, header.line), header)
    edges = [_edge(row, header) for row in rows]
    if header.could_be_an_edge:
        _require_no_edge(header, text, edges)
    if not edges:
        raise InputError(f"line {header.line}: no edge follows the header")
    return edges


def _check_names(header: Header) -> None:
    columns = (*header.ends, *ATTRIBUTES)
    for name in header.names:
        if name in columns and header.names.count(name) > 1:
            raise InputError(f"line {header.line}: the column {name!r} is repeated")
        if name and name not in columns:
            note(f"the column {quoted(name)} is none of {', '.join(columns)}, and is ignored")


def _require_no_edge(header: Header, text: str, edges: list[Edge]) -> None:
    """Vertices may well be called u and v, or source and target."""
    above = (line for number, line in islice(numbered_lines(text), _HEADER_WITHIN) if number < header.line)
    rows_above = (cells_of(line, header.delimiter) for line in above if not is_comment(line))
    edge_above = any(len(cells) == 2 and all(cells) for cells in rows_above)
    named_below = any(end.lower() in header.ends for edge in edges for end in (edge.u, edge.v))
    if not (edge_above or named_below):
        return
    if not header.is_plain_csv:
        raise InputError(f"line {header.line}: this may be the header, or an edge; {_SAY_SO}")
    note(f"line {header.line} is read as the header, and nothing above it as an edge; {_SAY_SO}")


def _without_comments(rows: list[Row], header: Header) -> list[Row]:
    """A line that begins with # is a comment, unless other rows show that names here begin so."""
    like_an_edge = [row for row in rows if is_comment(row.text) and _has_an_edges_shape(row, header)]
    complete = [row for row in rows if not is_comment(row.text)] + like_an_edge
    later_cells = {cell for row in complete for cell in row.cells[1:]}
    all_begin_so = len(like_an_edge) == len(complete)

    def names_begin_so(row: Row) -> bool:
        return all_begin_so or row.cells[0] in later_cells or any(map(is_comment, row.cells[1:]))

    kept = [row for row in like_an_edge if header.is_plain_csv and names_begin_so(row)]
    kept_lines = {row.line for row in kept}
    dropped = [row for row in like_an_edge if row.line not in kept_lines]
    if kept:
        note(f"{kept[0].place} begins with #, and is read as an edge, since other names begin so too")
    if dropped:
        note(f"{dropped[0].place} begins with #, and is read as a comment; if it is an edge, quote its first cell")
    return [row for row in rows if not is_comment(row.text) or row.line in kept_lines]


def _has_an_edges_shape(row: Row, header: Header) -> bool:
    record = dict(zip(header.names, row.cells))
    has_ends = all(record.get(end) for end in header.ends)
    return has_ends and all(_may_be_a_value(record.get(name, "")) for name in "xy" if name in header.names)


def _may_be_a_value(cell: str) -> bool:
    """A lone word is rather that of a comment than a parameter."""
    return is_number(cell, may_be_formula=True) or (not cell.isalpha() and could_name_a_parameter(cell))


def _edge(row: Row, header: Header) -> Edge:
    cells = _without_trailing_comment(row, header)
    for position, cell in enumerate(cells):
        is_index = position == 0
        is_named = position < len(header.names) and header.names[position]
        if cell and not (is_named or is_index):
            raise InputError(f"{row.place}: a cell lies outside the named columns; quote a number that holds a comma")
    record = dict.fromkeys(header.names, "") | dict(zip(header.names, cells))
    for name, cell in record.items():
        if not cell and (name in header.ends or name in ATTRIBUTES):
            raise InputError(f"{row.place}, column {name}: the cell is empty")
    u, v = (read_label(record[end], row.place) for end in header.ends)
    return Edge(u, v, {name: record[name] for name in ATTRIBUTES if name in record}, row.place)


def _without_trailing_comment(row: Row, header: Header) -> list[str]:
    last = len(header.names) - 1
    if header.delimiter == SPACES or len(row.cells) <= last or not TRAILING_COMMENT.search(row.cells[last]):
        return row.cells
    if row.text.rstrip().endswith('"'):
        return row.cells
    if header.is_plain_csv and header.names[last] in (*header.ends, "label"):
        note(f"in the column {header.names[last]}, a # is read as part of the name; a comment needs a line of its own")
        return row.cells
    return [*row.cells[:last], TRAILING_COMMENT.sub("", row.cells[last])]
