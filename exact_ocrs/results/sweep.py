"""The result of `sweep`: one question at each value of a size or a parameter."""

from collections import Counter
from dataclasses import dataclass
from fractions import Fraction
from pathlib import Path
from typing import Any

from exact_ocrs.algorithms import with_caveat
from exact_ocrs.arithmetic.enclosures import Enclosure, ends
from exact_ocrs.arithmetic.rationals import abridged, decimal_text, exact_text
from exact_ocrs.errors import InputError
from exact_ocrs.presentation import dependence, latex, page
from exact_ocrs.presentation.columns import Cell, Table
from exact_ocrs.presentation.figures import sweep
from exact_ocrs.presentation.markup import csv_line
from exact_ocrs.presentation.numbers import given_cell
from exact_ocrs.presentation.quotients import latex_symbol
from exact_ocrs.presentation.summary import Fact, Summary
from exact_ocrs.problems.fields import Document
from exact_ocrs.results.guess import Guess
from exact_ocrs.results.quantities import QUANTITIES
from exact_ocrs.results.result import Result
from exact_ocrs.results.sweep_row import Row
from exact_ocrs.storage import FilePath, make_folder, write_whole

FIGURE_FILES = ("sweep.svg", "sweep.pdf")
_MEANINGS = {
    "value": "the least Pr[selected | active]",
    "ratio": "expected value over the ex-ante relaxation",
    "prophet-ratio": "expected value over the prophet's",
}
# The gravest first.
_EXIT_STATUSES = {"invalid": 2, "limit": 3}


@dataclass(frozen=True, repr=False, eq=False, kw_only=True)
class Sweep(Result):
    """`over` is the name that varies. `guess` is a formula that fits the exact rows, or None; it is not proved.

    >>> from exact_ocrs import sweep
    >>> result = sweep("hat:N", over="N=1..5")
    >>> result.rows[1]["value"], result.guess.formula
    (Fraction(4, 5), '(2*N + 4)/(3*N + 4)')
    """

    over: str
    arrival: str
    algorithm: str | None
    alpha: Fraction | str | None
    price: Fraction | str | None
    quantity: str
    every_x: bool
    guess: Guess | None
    _title: str
    _rows: list[Row]
    # Any `batches`, `exclusive` and `joint`.
    _keys: Document

    @property
    def rows(self) -> list[dict[str, Any]]:
        """A table of columns for each value, in the order given. `pandas.DataFrame` takes them as they are.

        >>> from exact_ocrs import sweep
        >>> row = sweep("hat:N", over="N=2").rows[0]
        >>> [row[column] for column in ("N", "size", "status", "value", "decimal")]
        [2, 5, 'done', Fraction(4, 5), 0.8]
        """
        rows = []
        for row in self._rows:
            estimate = row.estimate()
            decimal = None if estimate is None else float(estimate)
            rows.append(self._row_fields(row) | {"decimal": decimal})
        return rows

    def csv(self) -> str:
        """The rows, exactly and as decimals. The guess is left out.

        >>> from exact_ocrs import sweep
        >>> sweep("hat:N", over="N=2").csv().splitlines()
        ['N,size,status,value,upper,decimal,certificate,message', '2,5,done,4/5,,0.8,,']
        """
        column = self._column()
        table = []
        for row in self._rows:
            cells = {column: exact_text(row.at)}
            if not self._is_whole():
                cells[f"{column} decimal"] = decimal_text(row.at)
            cells |= row.csv_cells()
            # The file has no caption to say it.
            cells["message"] = cells["message"] or dependence.in_brief(self._keys)
            table.append(cells)
        lines = [csv_line(list(cells.values())) for cells in table]
        return csv_line(list(table[0])) + "".join(lines)

    def latex(self) -> str:
        r"""A `tabular` of the rows, with the question and any guess under them.

        >>> from exact_ocrs import sweep
        >>> print(sweep("hat:N", over="N=2").latex().splitlines()[4])
        $2$ & $4/5$ \\
        """
        quantity = latex.text(self._quantity_name())
        if self.quantity == "value":
            quantity = r"$\inf_x c$" if self.every_x else "$c$"
        header = [f"${latex_symbol(self.over)}$", quantity]
        rows = [[latex.number(row.at), row.latex_cell()] for row in self._rows]
        remarks = [f"{quantity}: {latex.text(self._quantity_meaning())}", latex.breakable(self._caption())]
        remarks += map(latex.breakable, dependence.sentences(self._keys))
        if self.guess is not None:
            remarks += self.guess._latex_lines(quantity)
        return latex.tabular(header, rows, None, remarks)

    def save_figures(self, folder: FilePath) -> list[Path]:
        """The plot as SVG and as PDF. Needs the `plot` extra.

        >>> import tempfile
        >>> from exact_ocrs import sweep
        >>> with tempfile.TemporaryDirectory() as folder:
        ...     [path.name for path in sweep("hat:N", over="N=1,2").save_figures(folder)]
        ['sweep.svg', 'sweep.pdf']
        """
        paths = [Path(folder, name) for name in FIGURE_FILES]
        figures = [self._figure(path.suffix.removeprefix(".")) for path in paths]
        make_folder(folder)
        for path, figure in zip(paths, figures):
            write_whole(path, figure)
        return paths

    def _figure(self, format: str) -> bytes:
        marks = [sweep.Mark(row.at, *ends(row.value)) for row in self._rows if row.value is not None]
        missing = [row.at for row in self._rows if row.value is None]
        curve = None
        if self.guess is not None:
            guess = self.guess
            equation = guess._equation(self._quantity_name())
            curve = sweep.Curve(guess._function, equation, guess.start, guess._tendencies())
        quantity = self._quantity_name()
        if self.quantity == "value":
            quantity += f": {self._quantity_meaning()}"
        plot = sweep.Plot(self._caption(), f"the instance's {self.over}", quantity, marks, missing, curve)
        return sweep.drawn(plot, format)

    def _is_whole(self) -> bool:
        return all(row.at.denominator == 1 for row in self._rows)

    def _column(self) -> str:
        """The name's own column, which must not be taken for another."""
        return "at" if self.over in (*Row._fields, "upper", "decimal") else self.over

    def _row_fields(self, row: Row) -> Document:
        fields = row._asdict()
        del fields["at"]
        at = int(row.at) if self._is_whole() else row.at
        return {self._column(): at} | fields

    def _quantity_name(self) -> str:
        return "inf c" if self.every_x else QUANTITIES[self.quantity]

    def _quantity_meaning(self) -> str:
        return "the infimum of the selectability over every x" if self.every_x else _MEANINGS[self.quantity]

    def _repr_html_(self) -> str:
        try:
            return super()._repr_html_() + page.figure(self._figure("svg"), "Each mark is a row.")
        except InputError:  # Without matplotlib, the table remains.
            return super()._repr_html_()

    def _statuses(self) -> Counter[str]:
        return Counter(row.status for row in self._rows)

    def _exit_status(self) -> int:
        statuses = self._statuses()
        return next((code for status, code in _EXIT_STATUSES.items() if status in statuses), 0)

    def _headline(self) -> str:
        subject = self.algorithm or "best selectability"
        if self.alpha is not None:
            alpha = abridged(self.alpha) if isinstance(self.alpha, Fraction) else self.alpha
            subject += f" with alpha = {alpha}"
        if self.price is not None:
            subject += (
                f" with price = {abridged(self.price)}" if isinstance(self.price, Fraction) else " at its best price"
            )
        if self.every_x:
            subject += " over every x"
        headline = f"{subject} on {self._title} {dependence.in_brief(self._keys)}".rstrip()
        return with_caveat(headline, self.algorithm, self.quantity)

    def _caption(self) -> str:
        return f"{self._headline()}; arrival {self.arrival}"

    def _summary(self) -> Summary:
        counts = ", ".join(f"{count:,} {status}" for status, count in self._statuses().items())
        rows = "1 row" if len(self._rows) == 1 else f"{len(self._rows):,} rows"
        return Summary(f"{self._headline()}, in {rows}: {counts}", self._facts(), self._table())

    def _facts(self) -> list[Fact]:
        has_bounds = any(isinstance(row.value, Enclosure) for row in self._rows)
        evidence = "exact values or rigorous bounds" if has_bounds else "exact"
        facts = [("model", f"{self.arrival}: {dependence.model_meaning(self.arrival, self._keys)}")]
        facts += dependence.facts(self._keys)
        facts.append(("evidence", f"{evidence}, for these values of {self.over} only"))
        if self.guess is not None:
            facts.append(("guess", self.guess._sentence(self._quantity_name())))
        return facts

    def _table(self) -> Table:
        table: list[list[Cell]] = [[self.over, "elements", self._quantity_name()]]
        for row in self._rows:
            size = "-" if row.size is None else str(row.size)
            table.append([given_cell(row.at), size, row.cell()])
        return table

    def _fields(self) -> Document:
        return {
            "over": self.over,
            "arrival": self.arrival,
            "algorithm": self.algorithm,
            "alpha": self.alpha,
            "price": self.price,
            "quantity": self.quantity,
            "every_x": self.every_x,
            **dependence.fields(self._keys),
            "rows": [self._row_fields(row) for row in self._rows],
            "guess": None if self.guess is None else self.guess._fields(),
        }
