"""How numbers and summaries appear in JSON, on a terminal and in a notebook."""

import csv
import html
import io
import unicodedata
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any

from exact_ocrs.arithmetic.enclosures import Enclosure, Number, closed_form, decimal_of, ends
from exact_ocrs.arithmetic.rationals import abridged, decimal_text, exact_text
from exact_ocrs.errors import printable
from exact_ocrs.problems.fields import Document

_LONGEST_FORMULA = 70


def as_json(value: Any) -> Any:
    """Every number becomes an object with `exact` or bounds, and `decimal`. Nothing is abridged."""
    if isinstance(value, Fraction) or type(value) is int:
        return {"exact": exact_text(value), "decimal": decimal_text(Fraction(value))}
    if isinstance(value, Enclosure):
        written: Document = {"exact": form.text} if (form := closed_form(value)) else {}
        decimal = decimal_of(value)
        decimal = decimal_text((value.lower + value.upper) / 2) if " to " in decimal else decimal
        return written | {"lower": exact_text(value.lower), "upper": exact_text(value.upper), "decimal": decimal}
    if isinstance(value, Mapping):
        return {key: as_json(entry) for key, entry in value.items() if entry is not None}
    return [as_json(entry) for entry in value] if isinstance(value, list | tuple) else value


def exact_cell(number: Number) -> str:
    """The exact value, abridged; for an irrational one, its closed form if that is short."""
    if isinstance(number, Fraction):
        return abridged(number)
    form = closed_form(number)
    return form.text if form and len(form.text) <= _LONGEST_FORMULA else ""


def short_decimal(number: Number) -> str:
    return decimal_text(sum(ends(number), Fraction(0)) / 2, 7)


def equation(name: str, number: Number) -> str:
    """The exact value first, then a decimal that is labelled as such."""
    exact, decimal = exact_cell(number), decimal_of(number)
    if " to " in decimal:
        return bounds(name, number)
    if not exact:
        return f"{name} = {decimal} (rounded, from a rigorous enclosure)"
    return f"{name} = {exact}" + (f" (about {decimal})" if decimal != exact else "")


def bounds(name: str, number: Number) -> str:
    """As `equation`, for a rational number that may be known only between bounds, however close."""
    lower, upper = ends(number)
    if lower == upper:
        return equation(name, number)
    return f"{abridged(lower)} <= {name} <= {abridged(upper)} (about {decimal_text(lower)} to {decimal_text(upper)})"


@dataclass(frozen=True)
class Summary:
    """A result for people: the verdict, the facts that frame it, and a table whose first row is its header."""

    headline: str
    facts: list[tuple[str, str]] = field(default_factory=list)
    table: Sequence[Sequence[str]] = ()

    def text(self) -> str:
        lines = [printable(self.headline), *_aligned([[f"  {name}:", fact] for name, fact in self.facts])]
        return "\n".join(lines + (["", *_aligned(self.table)] if len(self.table) > 1 else []))

    def html(self) -> str:
        facts = "".join(f"<br>{escaped(name)}: {escaped(fact)}" for name, fact in self.facts)
        return f"<div><p><strong>{escaped(self.headline)}</strong>{facts}</p>{html_table(self.table)}</div>"


def escaped(text: str) -> str:
    """Text for HTML. A dollar sign is set apart, since a notebook would take it to start a formula."""
    return html.escape(printable(text)).replace("$", "<span>$</span>")


def html_table(rows: Sequence[Sequence[str]]) -> str:
    cells = (
        "".join(f"<td>{escaped(c)}</td>" if k else f"<th>{escaped(c)}</th>" for c in row) for k, row in enumerate(rows)
    )
    return "<table>" + "".join(f"<tr>{row}</tr>" for row in cells) + "</table>" if len(rows) > 1 else ""


def _aligned(rows: Sequence[Sequence[str]]) -> list[str]:
    cells = [list(map(printable, row)) for row in rows]
    widths = [max(map(_width, column)) for column in zip(*cells)]
    return ["  ".join(c + " " * (w - _width(c)) for c, w in zip(row, widths)).rstrip() for row in cells]


def _width(text: str) -> int:
    return sum(0 if unicodedata.combining(c) else 1 + (unicodedata.east_asian_width(c) in "WF") for c in text)


def csv_cell(text: str) -> str:
    """Text that a spreadsheet would run as a formula gets a leading apostrophe, as does text that has one."""
    return "'" * text.lstrip().startswith(("=", "+", "-", "@", "'")) + printable(text)


def csv_line(cells: Sequence[str]) -> str:
    line = io.StringIO()
    csv.writer(line, lineterminator="\n").writerow(map(csv_cell, cells))
    return line.getvalue()
