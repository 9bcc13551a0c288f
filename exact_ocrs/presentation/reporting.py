"""`report`: the arrival models side by side, for one instance."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from fractions import Fraction
from pathlib import Path
from typing import Any

from exact_ocrs.arithmetic.constants import read_constant
from exact_ocrs.arithmetic.enclosures import Number, decimal_of, ends
from exact_ocrs.arithmetic.rationals import abridged, exact_text
from exact_ocrs.certificates.documents import to_text
from exact_ocrs.commands.saving import require_destination
from exact_ocrs.commands.solving import solve_problem
from exact_ocrs.commands.verifying import decide
from exact_ocrs.errors import LimitError
from exact_ocrs.extras import require_extra
from exact_ocrs.instances.instance import Instance, instance_of, problem_of
from exact_ocrs.limits import Budget, Progress
from exact_ocrs.models import MODELS, read_model
from exact_ocrs.presentation import latex, page
from exact_ocrs.presentation.figures import draw_figures
from exact_ocrs.problems.fields import Document, read_words
from exact_ocrs.reading.formats.toml_keys import to_toml
from exact_ocrs.results.display import Summary, csv_line, exact_cell, short_decimal
from exact_ocrs.results.result import Result
from exact_ocrs.results.values import Solution
from exact_ocrs.storage import FilePath, make_folder, write_whole

_CONSTANTS = ("1/2", "1-1/e")
_ANSWERS = {"holds": "yes", "refuted": "no", "undecided": "undecided"}


@dataclass(frozen=True, repr=False, eq=False)
class Report(Result):
    """`solutions` holds each model's solution, or its bounds. `omitted` says why a model has neither."""

    instance: Instance
    solutions: dict[str, Solution]
    omitted: dict[str, str]

    def html(self) -> str:
        """One self-contained page. Needs the `plot` extra."""
        figures, document = draw_figures(self.instance, self.solutions, "svg"), self.instance.to_dict()
        values = "the instance's values" if self.instance.y else "the dual weights, since the instance has no values"
        files = {"instance.toml": to_toml(document)}
        files |= {f"{arrival}.ocrs.json": to_text(own.certificate) for arrival, own in self.solutions.items()}
        models = "; ".join(f"{arrival}: {MODELS[arrival].meaning}" for arrival in (*self.solutions, *self.omitted))
        cells = [[label, abridged(x), *map(_both, row)] for label, x, row in self._rows()]
        sections = [
            ("The models side by side", page.table(self._models(), f"{models[:1].upper()}{models[1:]}.")),
            (
                "The graph",
                page.figure(figures.get("graph"), "Each edge is an element, drawn wider where x is greater."),
            ),
            (
                "Each element",
                page.figure(
                    figures.get("selectability"),
                    "Each element's chance under a best scheme. The lowest mark of a model is its c.",
                )
                + page.table(
                    [["element", "x", *self.solutions], *cells], "Pr[selected], not conditioned on being active."
                ),
            ),
            (
                "Thresholds over time",
                page.figure(
                    figures.get("thresholds"),
                    "The threshold algorithm in random order, while nothing is accepted: each element's threshold "
                    f"over its value, for up to 12 elements. Here y is {values}.",
                ),
            ),
            ("Certificates", "<p>Save one, and run <code>exact-ocrs check FILE</code>.</p>" + page.downloads(files)),
        ]
        lead = f"The best selectability c of this {document['kind']} instance on {len(document['elements'])} elements. "
        lead += "Each value is exact and certified, and says nothing about any other instance."
        return page.page(document.get("name") or "Selectability report", lead, sections)

    def latex(self) -> str:
        """A `tabular` of each element's probability of selection, with c in the last row."""
        rows = [["element", "$x_i$", *map(latex.text, self.solutions)]]
        rows += [[latex.text(label), latex.number(x), *map(latex.number, row)] for label, x, row in self._rows()]
        return latex.tabular(rows, ["$c$", "", *(latex.number(own.value) for own in self.solutions.values())])

    def csv(self) -> str:
        """Each element's probability of selection in each model, exactly and as a decimal."""
        header = ["element", "x", *(name for arrival in self.solutions for name in (arrival, f"{arrival} decimal"))]
        rows = (
            [label, exact_text(x), *(cell for q in row for cell in (exact_text(ends(q)[0]), decimal_of(q)))]
            for label, x, row in self._rows()
        )
        return "".join(map(csv_line, (header, *rows)))

    def save_figures(self, folder: FilePath) -> list[Path]:
        """Each figure as SVG and as PDF. Needs the `plot` extra."""
        drawn = {format: draw_figures(self.instance, self.solutions, format) for format in ("svg", "pdf")}
        files = {Path(folder, f"{name}.{format}"): data for format in drawn for name, data in drawn[format].items()}
        make_folder(folder)
        for path, data in files.items():
            write_whole(path, data)
        return list(files)

    def _rows(self) -> list[tuple[str, Fraction, list[Number]]]:
        return [(e, x, [own.selection[e] for own in self.solutions.values()]) for e, x in self.instance.x.items()]

    def _models(self) -> list[list[str]]:
        rows = [["model", "c", "decimal", *(f"at least {constant}" for constant in _CONSTANTS)]]
        for arrival, own in self.solutions.items():
            answers = (_ANSWERS[decide(own.value, "at-least", read_constant(constant))] for constant in _CONSTANTS)
            rows.append(
                [arrival, exact_cell(own.value) or f"bounds only: {own.stopped}", decimal_of(own.value), *answers]
            )
        return rows + [
            [arrival, f"not found: {why}", "", *("undecided" for _ in _CONSTANTS)]
            for arrival, why in self.omitted.items()
        ]

    def _exit_status(self) -> int:
        return 3 if self.omitted or any(own.stopped for own in self.solutions.values()) else 0

    def _summary(self) -> Summary:
        return Summary("best selectability in each model", [("evidence", "exact, for this instance")], self._models())

    def _fields(self) -> Document:
        return {"models": {arrival: own._fields() for arrival, own in self.solutions.items()}, "omitted": self.omitted}


def report(
    instance: Any,
    arrival: str | Iterable[str] | None = None,
    *,
    output: FilePath | None = None,
    figures: FilePath | None = None,
    time_limit: float | None = 60,
    max_states: int | None = 1_000_000,
    progress: Callable[[Progress], None] | None = None,
) -> Report:
    """Solve several arrival models. `output` gets the page, or the table if it ends in .tex or .csv.

    The folder `figures` gets SVG and PDF files. By default the models are fixed, random and offline, and
    on few elements the adversarial ones too. The limits apply to each model.

    >>> report("hat:1").solutions["worst"].value
    Fraction(3, 4)
    """
    require_destination(output, instance)
    render = {".tex": Report.latex, ".csv": Report.csv}.get(Path(output or "").suffix.lower(), Report.html)
    if figures is not None or (output is not None and render is Report.html):
        require_extra("matplotlib")
    if figures is not None:
        make_folder(figures)
    problem = problem_of(instance, Budget(time_limit, max_states, progress))
    if arrival is None:
        arrival = [model.name for model in MODELS.values() if model.is_in_default_report(problem)]
    outcome = Report(instance_of(problem), {}, {})
    for model in [read_model(each) for each in read_words(arrival)]:
        try:
            outcome.solutions[model.name] = solve_problem(problem, model, Budget(time_limit, max_states, progress))
        except LimitError as limit:
            outcome.omitted[model.name] = str(limit)
    if output is not None:
        write_whole(output, render(outcome))
    if figures is not None:
        outcome.save_figures(figures)
    return outcome


def _both(number: Number) -> str:
    exact, decimal = exact_cell(number), short_decimal(number)
    return exact if exact == decimal else f"≈ {decimal}" if len(exact) > 17 else f"{exact} ≈ {decimal}"
