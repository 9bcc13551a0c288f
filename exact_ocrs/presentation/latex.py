"""Tables for a paper, in plain LaTeX that needs no package and fits the page of an `article`.

A `tabular` breaks neither across the page nor down it. So a table that is too wide or too long is written as several,
each with the heading and the first column. Widths are estimated, in points.
"""

import re
from collections.abc import Sequence
from fractions import Fraction
from math import ceil, floor

from exact_ocrs.arithmetic.enclosures import Number, ends
from exact_ocrs.presentation import latex_text
from exact_ocrs.presentation.latex_text import breakable, text
from exact_ocrs.presentation.numbers import is_exactly, short_decimal

__all__ = ["breakable", "formula_width", "label", "number", "tabular", "text"]

_LONGEST = 10**12
# A fraction with a part as long as this gets a decimal beside it.
_LONG = 100
# The text's width, less a paragraph's indent.
_PAGE_WIDTH = 330
_BETWEEN_COLUMNS = 12
_LABEL_WIDTH = 90
_MOST_LINES = 36
_RELATION_WIDTH = 14

Row = Sequence[str]


class _Label(str):
    """LaTeX that knows its size."""

    width: float
    lines: int


def label(plain: str) -> str:
    """Users' text as a cell, on several lines if it is long."""
    width = latex_text.width(plain)
    if width <= _LABEL_WIDTH:
        cell = _Label(text(plain))
        cell.lines = 1
    else:
        cell = _Label(rf"\parbox[t]{{{_LABEL_WIDTH}pt}}{{\raggedright {breakable(plain)}\strut}}")
        cell.lines = ceil(1.5 * width / _LABEL_WIDTH)  # Ragged lines are not full.
    cell.width = min(width, _LABEL_WIDTH)
    return cell


def number(value: Number) -> str:
    r"""A short fraction as it is, a long one with its decimal, and anything else as a decimal alone.

    >>> print(number(Fraction(4, 5)), number(Fraction(100, 301)), number(Fraction(1, 10**99)))
    $4/5$ $100/301 \approx 0.3322259$ $1 \times 10^{-99}$
    """
    lower, upper = ends(value)
    if (upper - lower) * 10**8 > 1:
        rounded_down = Fraction(floor(lower * 10**6), 10**6)
        rounded_up = Fraction(ceil(upper * 10**6), 10**6)
        return f"$[{_decimal(rounded_down)}, {_decimal(rounded_up)}]$"
    is_exact = is_exactly(value, short_decimal(value))
    if isinstance(value, Fraction):
        longest_part = max(abs(value.numerator), value.denominator)
        if longest_part < (_LONGEST if value.denominator == 1 else _LONG):
            return f"${value}$"
        if longest_part < _LONGEST:
            relation = "=" if is_exact else r"\approx"
            return f"${value} {relation} {_decimal(value)}$"
    return f"${_decimal(value)}$" if is_exact else rf"$\approx {_decimal(value)}$"


def tabular(header: Row, rows: Sequence[Row], footer: Row | None, remarks: Sequence[str], align: str = "r") -> str:
    """The cells are LaTeX already, as are the remarks, which go under the table and say what its cells are."""
    last_part = [] if footer is None else [footer]
    tables = []
    for columns in _column_groups([header, *rows, *last_part]):
        pages = _pages(rows)
        for page in pages:
            parts = [[header], page, last_part if page is pages[-1] else []]
            tables.append(_one_tabular(parts, columns, align))
    under = "".join(f"{remark}\\par\n" for remark in remarks)
    return "\\par\\medskip\n".join(tables) + f"\\par\\smallskip{{\\small\\raggedright\n{under}}}\n"


def formula_width(formula: str) -> float:
    """About how many points a line of mathematics takes, at most."""
    spaced, relations = re.subn(r"\\approx|\\times|\\le\b|[=<+]| - ", "", formula)
    symbols = re.sub(r"[${}^_ ]", "", re.sub(r"\\[a-zA-Z]+", "N", spaced))
    return relations * _RELATION_WIDTH + sum(5 if symbol.isdigit() else latex_text.width(symbol) for symbol in symbols)


def _one_tabular(parts: Sequence[Sequence[Row]], columns: list[int], align: str) -> str:
    lines = [rf"\begin{{tabular}}{{l{align * (len(columns) - 1)}}}", r"\hline"]
    for part in filter(None, parts):
        lines += [" & ".join(row[column] for column in columns) + r" \\" for row in part]
        lines.append(r"\hline")
    return "\n".join([*lines, r"\end{tabular}", ""])


def _column_groups(rows: Sequence[Row]) -> list[list[int]]:
    """Each group starts with the first column, and has at least one more."""
    widths = [max(map(_width, column)) + _BETWEEN_COLUMNS for column in zip(*rows)]
    groups = [[0]]
    for column in range(1, len(widths)):
        taken = sum(widths[each] for each in groups[-1])
        if len(groups[-1]) > 1 and taken + widths[column] > _PAGE_WIDTH:
            groups.append([0])
        groups[-1].append(column)
    return groups


def _pages(rows: Sequence[Row]) -> list[list[Row]]:
    pages: list[list[Row]] = [[]]
    taken = 0
    for row in rows:
        lines = max(map(_lines, row))
        if pages[-1] and taken + lines > _MOST_LINES:
            pages.append([])
            taken = 0
        pages[-1].append(row)
        taken += lines
    return pages


def _width(cell: str) -> float:
    return cell.width if isinstance(cell, _Label) else formula_width(cell)


def _lines(cell: str) -> int:
    if isinstance(cell, _Label):
        return cell.lines
    return 1 + cell.count("\\\\") + cell.count(r"\frac")


def _decimal(value: Number) -> str:
    digits, _, exponent = short_decimal(value).partition("e")
    if exponent:
        return rf"{digits} \times 10^{{{exponent}}}"
    return digits
