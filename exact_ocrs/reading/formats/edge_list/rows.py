"""The lines of an edge list, and their cells."""

import csv
import io
import re
from collections.abc import Iterator
from itertools import islice
from typing import NamedTuple

from exact_ocrs.arithmetic.rationals import read_literal, read_number
from exact_ocrs.errors import InputError
from exact_ocrs.problems.fields import require_few_elements

SPACES = " "
DELIMITERS = (",", ";", "\t", "|", SPACES)
TRAILING_COMMENT = re.compile(r"\s+#.*", re.DOTALL)


class Row(NamedTuple):
    """`text` is the row as it stands in the file."""

    line: int
    text: str
    cells: list[str]

    @property
    def place(self) -> str:
        return f"line {self.line}"


def numbered_lines(text: str, after: int = 0) -> Iterator[tuple[int, str]]:
    """The lines that are not blank, from the one that follows line number `after`."""
    lines = islice(enumerate(io.StringIO(text), 1), after, None)
    return ((number, line.removesuffix("\n")) for number, line in lines if line.strip())


def is_comment(line: str) -> bool:
    return line.lstrip().startswith("#")


def is_number(cell: str, may_be_formula: bool = False) -> bool:
    """A name such as 1-2 passes for a formula, so only a cell that should hold a number may be one."""
    read = read_number if may_be_formula else read_literal
    try:
        read(cell)
    except InputError:
        return False
    return True


def cells_of(line: str, delimiter: str) -> list[str]:
    if delimiter == SPACES:
        words = re.findall(r'"[^"]*"(?!\S)|\S+', line)
        before_comment = next((k for k, word in enumerate(words) if k and word.startswith("#")), len(words))
        return [word[1:-1] if re.fullmatch(r'".*"', word) else word for word in words[:before_comment]]
    try:
        cells = next(csv.reader([line], delimiter=delimiter, skipinitialspace=True), [])
    except csv.Error:
        return [line]
    return [cell.strip() for cell in cells]


def read_rows(text: str, delimiter: str, after: int = 0) -> list[Row]:
    """The rows with something in them, comments too. It stops as soon as there are too many."""
    lines = numbered_lines(text, after)
    rows = []
    edge_count = 0
    for number, line in lines:
        if delimiter != SPACES and not is_comment(line):
            line = _with_rest_of_quote(line, delimiter, lines, number)
        cells = cells_of(line, delimiter)
        if any(cells):
            rows.append(Row(number, line, cells))
            edge_count += not is_comment(line)
            require_few_elements(edge_count, f"line {number}")
    return rows


def _with_rest_of_quote(line: str, delimiter: str, later: Iterator[tuple[int, str]], number: int) -> str:
    """A quoted cell may run over several lines."""
    if '"' not in line:
        return line
    taken = [line]

    def lines() -> Iterator[str]:
        yield line + "\n"
        for _, following in later:
            taken.append(following)
            yield following + "\n"
        raise InputError(f"line {number}: a quotation mark is never closed")

    try:
        next(csv.reader(lines(), delimiter=delimiter, skipinitialspace=True))
    except csv.Error as error:
        raise InputError(f"line {number}: {error}") from None
    return "\n".join(taken)
