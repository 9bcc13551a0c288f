"""The result of `report` on an instance with a parameter: each model's formula, and their curves in one figure."""

from dataclasses import dataclass
from functools import partial
from typing import Any

from exact_ocrs.arithmetic.enclosures import Enclosure, decimal_of
from exact_ocrs.presentation import latex, page
from exact_ocrs.presentation import piecewise as shown
from exact_ocrs.presentation.columns import Cell, Table
from exact_ocrs.presentation.figures import curves, drawn
from exact_ocrs.presentation.instance import described, graph_of
from exact_ocrs.presentation.markup import csv_line
from exact_ocrs.presentation.numbers import brief, in_full
from exact_ocrs.presentation.quotients import latex_symbol
from exact_ocrs.presentation.summary import Summary
from exact_ocrs.problems.parametric import Parameter, end_text
from exact_ocrs.results.report import Report

# Keeps a fraction clear of the lines above and below.
_STRUT = r"\rule[-1.2ex]{0pt}{4ex}"


@dataclass(frozen=True, repr=False, eq=False)
class ParametricReport(Report):
    """Each of its `solutions` is a `Piecewise`."""

    solutions: dict[str, Any]
    _parameter: Parameter

    def _lead(self) -> str:
        document = self.instance.to_dict()
        return (
            f"The best selectability c of this {document['kind']} instance on {len(document['elements'])} elements, "
            f"for {self._parameter}. Each formula is exact and certified."
        )

    def _sections(self, figures: dict[str, bytes]) -> list[tuple[str, str]]:
        figure = page.figure(figures.get("curves"), curves.CAPTION)
        sections = [
            ("The instance", described(self.instance, graph_of(self.instance))),
            ("The models side by side", self._models_section() + figure),
        ]
        for arrival, solution in self.solutions.items():
            rows = shown.rows(solution._function, self._parameter.name)
            jumps = [f"At {in_full(each['at'])}, c is {in_full(each['value'])}." for each in solution.exceptions]
            sections.append((f"The pieces under {arrival}", page.table([["from", "to", "c"], *rows], " ".join(jumps))))
        return sections

    def latex(self) -> str:
        """A `tabular` of each model's formula. Under each of several pieces is where it holds."""
        name = self._parameter.name
        rows = []
        for arrival, solution in self.solutions.items():
            cases = shown.latex_cases(solution._function, name)
            for formula, where in cases:
                condition = rf" \\ & \quad for ${where}$" if len(cases) > 1 else ""
                rows.append([latex.label(arrival), f"${formula}${_STRUT}{condition}"])
        start, end = (shown.latex_end(each) for each in (self._parameter.start, self._parameter.end))
        meaning = f"$c$ is the best selectability in each arrival model, for ${start} < {latex_symbol(name)} < {end}$."
        return latex.tabular(["model", "$c$"], rows, None, [meaning, *self._latex_omissions()], align="l")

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
