"""The result of `report` on an instance with a parameter: each model's formula, and their curves in one figure."""

from dataclasses import dataclass
from functools import partial
from typing import Any

from exact_ocrs.arithmetic.enclosures import Enclosure, decimal_of
from exact_ocrs.presentation import latex, page
from exact_ocrs.presentation import piecewise as shown
from exact_ocrs.presentation.columns import Cell, Table
from exact_ocrs.presentation.figures import curves, drawn
from exact_ocrs.presentation.markup import csv_line
from exact_ocrs.presentation.numbers import brief, in_full
from exact_ocrs.presentation.summary import Summary
from exact_ocrs.problems.parametric import Parameter, end_text
from exact_ocrs.results.report import Report


@dataclass(frozen=True, repr=False, eq=False)
class ParametricReport(Report):
    """Each of its `solutions` is a `Piecewise`."""

    solutions: dict[str, Any]
    _parameter: Parameter

    def html(self) -> str:
        """One self-contained page. Needs the `plot` extra."""
        document = self.instance.to_dict()
        lead = (
            f"The best selectability c of this {document['kind']} instance on {len(document['elements'])} elements, "
            f"for {self._parameter}. Each formula is exact and certified."
        )
        figure = page.figure(self._figures("svg").get("curves"), "A tick marks a breakpoint, and a dot a jump.")
        sections = [("The models side by side", self._models_section() + figure)]
        for arrival, solution in self.solutions.items():
            rows = shown.rows(solution._function, self._parameter.name)
            jumps = [f"At {in_full(each['at'])}, c is {in_full(each['value'])}." for each in solution.exceptions]
            sections.append((f"The pieces under {arrival}", page.table([["from", "to", "c"], *rows], " ".join(jumps))))
        sections.append(("Certificates", self._certificates_section()))
        return page.page(document.get("name") or "Selectability report", lead, sections)

    def latex(self) -> str:
        """A `tabular` of each model's formula. One with several pieces needs amsmath."""
        rows = [[latex.text(arrival), f"${solution.latex()}$"] for arrival, solution in self.solutions.items()]
        return latex.tabular(["model", "$c$"], rows, ["range", latex.text(str(self._parameter))])

    def csv(self) -> str:
        """A row for each piece, and one with equal ends for each jump. An irrational number is a decimal."""
        lines = [csv_line(["model", "from", "to", "c"])]
        for arrival, solution in self.solutions.items():
            for piece in solution.pieces:
                lines.append(csv_line([arrival, _csv_cell(piece["from"]), _csv_cell(piece["to"]), piece["formula"]]))
            for jump in solution.exceptions:
                lines.append(csv_line([arrival, *map(_csv_cell, (jump["at"], jump["at"], jump["value"]))]))
        return "".join(lines)

    def _figures(self, format: str) -> dict[str, bytes]:
        functions = {arrival: solution._function for arrival, solution in self.solutions.items()}
        if not functions:
            return {}
        return {"curves": drawn(partial(curves.draw, name=self._parameter.name, curves=functions), format)}

    def _models_table(self) -> Table:
        ends = (self._parameter.start, self._parameter.end)
        headings = [f"as {self._parameter.name} -> {shown.end_in_brief(end)}" for end in ends]
        table: list[list[Cell]] = [["model", "best selectability c", *headings]]
        for arrival, solution in self.solutions.items():
            table.append(
                [arrival, solution._short_formula() or solution._count(), *map(brief, solution.limits.values())]
            )
        for arrival, reason in self.omitted.items():
            table.append([arrival, f"not found: {reason}", "-", "-"])
        return table

    def _exit_status(self) -> int:
        return 3 if self.omitted else 0

    def _summary(self) -> Summary:
        facts = [("evidence", "exact, for every value")]
        return Summary(f"best selectability in each model, for {self._parameter}", facts, self._models_table())


def _csv_cell(number: Any) -> str:
    return decimal_of(number) if isinstance(number, Enclosure) else end_text(number)
