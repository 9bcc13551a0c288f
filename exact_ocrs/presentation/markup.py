"""Users' text inside HTML and CSV, where it must stay text."""

import csv
import html
import io
from collections.abc import Sequence

from exact_ocrs.errors import printable
from exact_ocrs.presentation.columns import Cell, Table, fullest

_STARTS_OF_A_FORMULA = ("=", "+", "-", "@", "'")


def escaped(text: str) -> str:
    """Text for HTML. A dollar sign is set apart, since a notebook would take it to start a formula."""
    return html.escape(printable(text)).replace("$", "<span>$</span>")


def html_table(table: Table) -> str:
    """The first row is the header. A table with no other row is left out."""
    if len(table) <= 1:
        return ""
    rows = [_html_row(table[0], "th")]
    rows += [_html_row(row, "td") for row in table[1:]]
    return f"<table>{''.join(rows)}</table>"


def _html_row(row: Sequence[Cell], tag: str) -> str:
    cells = "".join(f"<{tag}>{escaped(fullest(cell))}</{tag}>" for cell in row)
    return f"<tr>{cells}</tr>"


def csv_cell(text: str) -> str:
    """Text that a spreadsheet would run as a formula gets a leading apostrophe, as does text that has one.

    >>> csv_cell("=1+1")
    "'=1+1"
    """
    if text.lstrip().startswith(_STARTS_OF_A_FORMULA):
        return "'" + printable(text)
    return printable(text)


def csv_line(cells: Sequence[str]) -> str:
    """One row, with its line's end."""
    line = io.StringIO()
    csv.writer(line, lineterminator="\n").writerow(map(csv_cell, cells))
    return line.getvalue()
