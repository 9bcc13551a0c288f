"""One row of a sweep, and its cells in each kind of table."""

from fractions import Fraction
from typing import NamedTuple

from exact_ocrs.arithmetic.enclosures import Enclosure, Number, decimal_of, ends
from exact_ocrs.arithmetic.rationals import decimal_text, exact_text
from exact_ocrs.presentation import latex
from exact_ocrs.presentation.columns import Cell
from exact_ocrs.presentation.numbers import brief, in_full, midpoint, result_cell

_DIGITS_IN_CSV = 15


class Row(NamedTuple):
    """`status` is done, limit or invalid, and `message` says why it is not done.

    A row that a limit stopped has certified bounds as its `value`, or has none.
    """

    at: Fraction
    status: str
    size: int | None = None
    value: Number | None = None
    certificate: str | None = None
    message: str | None = None

    def estimate(self) -> Fraction | None:
        """The value, or the middle of its bounds. Bounds that a limit stopped give none."""
        if self.value is None or self.status != "done":
            return None
        return midpoint(self.value)

    def cell(self) -> Cell:
        """The value for a terminal or a notebook."""
        if self.value is None:
            reason = "invalid" if self.status == "invalid" else "not found"
            return f"{reason}: {self.message}"
        if self.status != "done":
            return f"{brief(self.value)} (bounds only: {self.message})"
        if isinstance(self.value, Enclosure):
            return in_full(self.value), decimal_of(self.value)
        return result_cell(self.value)

    def latex_cell(self) -> str:
        """The value for a paper."""
        if self.value is None:
            return "invalid" if self.status == "invalid" else "not found"
        if self.status != "done":
            return f"{latex.number(self.value)} (bounds only)"
        return latex.number(self.value)

    def csv_cells(self) -> dict[str, str]:
        """The cells after the name's own, by column. They mean what they do in a census file."""
        cells = {"size": "", "status": self.status, "value": "", "upper": "", "decimal": ""}
        if self.size is not None:
            cells["size"] = str(self.size)
        if self.value is not None:
            lower, upper = ends(self.value)
            cells["value"] = exact_text(lower)
            cells["upper"] = exact_text(upper) if upper > lower else ""
        estimate = self.estimate()
        if estimate is not None:
            cells["decimal"] = decimal_text(estimate, _DIGITS_IN_CSV)
        return cells | {"certificate": self.certificate or "", "message": self.message or ""}
