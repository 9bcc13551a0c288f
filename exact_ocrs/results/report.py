"""The result of `report`: the arrival models side by side, for one instance."""

from dataclasses import dataclass
from fractions import Fraction
from pathlib import Path

from exact_ocrs.arithmetic.enclosures import Number, decimal_of, ends
from exact_ocrs.arithmetic.rationals import abridged, exact_text
from exact_ocrs.certificates.documents import to_text
from exact_ocrs.instances.instance import Instance, problem_of
from exact_ocrs.models import MODELS
from exact_ocrs.models.model import Ordering
from exact_ocrs.presentation import latex, page
from exact_ocrs.presentation.columns import Cell, Table
from exact_ocrs.presentation.figures import draw_figures
from exact_ocrs.presentation.figures.subject import Subject
from exact_ocrs.presentation.markup import csv_line
from exact_ocrs.presentation.numbers import brief, in_full, page_cell
from exact_ocrs.presentation.summary import Summary
from exact_ocrs.problems.fields import Document
from exact_ocrs.reading.formats.toml_keys import to_toml
from exact_ocrs.results.claim import Claim
from exact_ocrs.results.result import Result
from exact_ocrs.results.solution import Solution
from exact_ocrs.storage import FilePath, make_folder, write_whole

_CONSTANTS = ("1/2", "1-1/e")
_ANSWERS = {"holds": "yes", "refuted": "no", "undecided": "undecided"}


@dataclass(frozen=True, repr=False, eq=False)
class Report(Result):
    """`solutions` holds each model's solution, or its bounds. `omitted` says why a model has neither.

    >>> from exact_ocrs import report
    >>> list(report("hat:1", "fixed,random").solutions)
    ['fixed', 'random']
    """

    instance: Instance
    solutions: dict[str, Solution]
    omitted: dict[str, str]

    def html(self) -> str:
        """One self-contained page. Needs the `plot` extra.

        >>> from exact_ocrs import report
        >>> "4/5 = 0.8" in report("hat:2", "fixed").html()
        True
        """
        document = self.instance.to_dict()
        figures = self._figures("svg")
        lead = (
            f"The best selectability c of this {document['kind']} instance on {len(document['elements'])} elements. "
            "Each value is exact and certified, and says nothing about any other instance."
        )
        graph = page.figure(figures.get("graph"), "Each edge is an element, drawn wider where x is greater.")
        sections = [
            ("The models side by side", self._models_section()),
            ("The graph", graph),
            ("Each element", self._elements_section(figures.get("selectability"))),
            ("Thresholds over time", self._thresholds_section(figures.get("thresholds"))),
            ("Certificates", self._certificates_section()),
        ]
        return page.page(document.get("name") or "Selectability report", lead, sections)

    def latex(self) -> str:
        r"""A `tabular` of each element's probability of selection, with c in the last row.

        >>> from exact_ocrs import report
        >>> print(report("uniform:1,2", "fixed").latex().splitlines()[4])
        1 & $1/2$ & $1/3$ \\
        """
        header = ["element", "$x_i$", *map(latex.text, self.solutions)]
        rows = []
        for label, x in self.instance.x.items():
            rows.append([latex.text(label), latex.number(x), *map(latex.number, self._selections(label))])
        values = [latex.number(solution.value) for solution in self.solutions.values()]
        return latex.tabular(header, rows, ["$c$", "", *values])

    def csv(self) -> str:
        """Each element's probability of selection in each model, exactly and as a decimal.

        >>> from exact_ocrs import report
        >>> report("uniform:1,2", "fixed").csv().splitlines()[:2]
        ['element,x,fixed,fixed decimal', '1,1/2,1/3,0.333333333333']
        """
        header = ["element", "x"]
        for arrival in self.solutions:
            header += [arrival, f"{arrival} decimal"]
        lines = [csv_line(header)]
        for label, x in self.instance.x.items():
            cells = [label, exact_text(x)]
            for probability in self._selections(label):
                exact, _ = ends(probability)
                cells += [exact_text(exact), decimal_of(probability)]
            lines.append(csv_line(cells))
        return "".join(lines)

    def save_figures(self, folder: FilePath) -> list[Path]:
        """Each figure as SVG and as PDF. Needs the `plot` extra.

        >>> import tempfile
        >>> from exact_ocrs import report
        >>> with tempfile.TemporaryDirectory() as folder:
        ...     [path.name for path in report("matchings:3", "fixed").save_figures(folder)]
        ['graph.svg', 'selectability.svg', 'graph.pdf', 'selectability.pdf']
        """
        files = {}
        for format in ("svg", "pdf"):
            for name, data in self._figures(format).items():
                files[Path(folder, f"{name}.{format}")] = data
        make_folder(folder)
        for path, data in files.items():
            write_whole(path, data)
        return list(files)

    def _selections(self, label: str) -> list[Number]:
        return [solution.selection[label] for solution in self.solutions.values()]

    def _figures(self, format: str) -> dict[str, bytes]:
        return draw_figures(self._subject(), format)

    def _subject(self) -> Subject:
        chances = {arrival: solution._chances for arrival, solution in self.solutions.items()}
        return Subject(self.instance, chances, self._values_for_thresholds())

    def _values_for_thresholds(self) -> list[Fraction] | None:
        """The instance's values, or else a solution's dual weights, by preference those for random order."""
        own = problem_of(self.instance).y
        if own is not None or not self.solutions:
            return own
        solutions = list(self.solutions.values())
        in_random_order = [each for each in solutions if MODELS[each.arrival].ordering is Ordering.RANDOM]
        chosen = (in_random_order or solutions)[0]
        return list(chosen.y.values())

    def _models_section(self) -> str:
        meanings = "; ".join(f"{arrival}: {MODELS[arrival].meaning}" for arrival in (*self.solutions, *self.omitted))
        return page.table(self._models_table(), f"{meanings[:1].upper()}{meanings[1:]}.")

    def _elements_section(self, figure: bytes | None) -> str:
        caption = "Each element's chance under a best scheme. The lowest mark of a model is its c."
        table = [["element", "x", *self.solutions]]
        for label, x in self.instance.x.items():
            table.append([label, abridged(x), *map(page_cell, self._selections(label))])
        return page.figure(figure, caption) + page.table(table, "Pr[selected], not conditioned on being active.")

    def _thresholds_section(self, figure: bytes | None) -> str:
        values = "the instance's values" if self.instance.y else "the dual weights, since the instance has no values"
        caption = (
            "The threshold algorithm in random order, while nothing is accepted: each element's threshold "
            f"over its value, for up to 12 elements. Here y is {values}."
        )
        return page.figure(figure, caption)

    def _certificates_section(self) -> str:
        files = {"instance.toml": to_toml(self.instance.to_dict())}
        for arrival, solution in self.solutions.items():
            files[f"{arrival}.ocrs.json"] = to_text(solution.certificate)
        return "<p>Save one, and run <code>exact-ocrs check FILE</code>.</p>" + page.downloads(files)

    def _models_table(self) -> Table:
        claims = [Claim.read(at_least=constant) for constant in _CONSTANTS]
        table: list[list[Cell]] = [["model", "best selectability c", *(f"at least {each}" for each in _CONSTANTS)]]
        for arrival, solution in self.solutions.items():
            answers = [_ANSWERS[claim.verdict(solution.value)] for claim in claims]
            table.append([arrival, _value_cell(solution), *answers])
        for arrival, reason in self.omitted.items():
            table.append([arrival, f"not found: {reason}", *("undecided" for _ in claims)])
        return table

    def _exit_status(self) -> int:
        any_stopped = any(solution.stopped for solution in self.solutions.values())
        return 3 if self.omitted or any_stopped else 0

    def _summary(self) -> Summary:
        facts = [("evidence", "exact, for this instance")]
        return Summary("best selectability in each model", facts, self._models_table())

    def _fields(self) -> Document:
        models = {arrival: solution._fields() for arrival, solution in self.solutions.items()}
        return {"models": models, "omitted": self.omitted}


def _value_cell(solution: Solution) -> Cell:
    if solution.stopped:
        return f"{brief(solution.value)} (bounds only: {solution.stopped})"
    return in_full(solution.value), brief(solution.value)
