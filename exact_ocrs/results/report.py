"""The result of `report`: the arrival models side by side, for one instance."""

from collections.abc import Callable
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property, partial
from pathlib import Path

from exact_ocrs.algorithms.best_online import BestOnline
from exact_ocrs.arithmetic.enclosures import Number, decimal_of, ends
from exact_ocrs.arithmetic.rationals import abridged, exact_text
from exact_ocrs.certificates.documents import to_text
from exact_ocrs.errors import InputError
from exact_ocrs.evaluation.ladder import Ladder
from exact_ocrs.instances.instance import Instance, problem_of
from exact_ocrs.models import MODELS
from exact_ocrs.models.model import Ordering
from exact_ocrs.presentation import dependence, explanations, latex, page
from exact_ocrs.presentation.columns import Cell, Table
from exact_ocrs.presentation.figures import distributions, draw_figures
from exact_ocrs.presentation.figures.subject import Subject
from exact_ocrs.presentation.instance import described
from exact_ocrs.presentation.markup import csv_line
from exact_ocrs.presentation.numbers import brief, in_full, page_cell
from exact_ocrs.presentation.summary import Fact, Summary
from exact_ocrs.problems.fields import Document
from exact_ocrs.reading.formats.toml_keys import to_toml
from exact_ocrs.results.claim import Claim
from exact_ocrs.results.result import Result
from exact_ocrs.results.solution import Solution
from exact_ocrs.storage import FilePath, make_folder, write_whole

_CONSTANTS = ("1/2", "1-1/e")
_ANSWERS = {"holds": "yes", "refuted": "no", "undecided": "undecided"}
# Why a model is left out that no flag can add.
NEEDS_INDEPENDENCE = "it needs independent elements that arrive one by one"
_NO_GUARANTEE = (
    "The last two columns only compare. The paper's guarantees of 1/2 and 1-1/e are for independent elements that "
    "arrive one by one, and do not cover this instance."
)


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
    # The models that were not tried, each with the reason.
    _left_out: dict[str, str] = field(default_factory=dict, kw_only=True)
    # Called only for the page and the figures, since it evaluates every algorithm.
    _find_ladder: Callable[[], Ladder] | None = field(default=None, kw_only=True)

    def html(self) -> str:
        """One self-contained page. Needs the `plot` extra.

        >>> from exact_ocrs import report
        >>> "4/5 = 0.8" in report("hat:2", "fixed").html()
        True
        """
        title = self.instance.to_dict().get("name") or "Selectability report"
        sections = [*self._sections(self._figures("svg")), ("Certificates", self._certificates_section())]
        return page.page(title, self._lead(), sections)

    def latex(self) -> str:
        r"""A `tabular` of each element's probability of selection, with c in the last row, and a note that says so.

        >>> from exact_ocrs import report
        >>> print(report("uniform:1,2", "fixed").latex().splitlines()[4])
        1 & $1/2$ & $1/3$ \\
        """
        header = ["element", "$x_i$", *map(latex.label, self.solutions)]
        rows = []
        for label, x in self.instance.x.items():
            rows.append([latex.label(label), latex.number(x), *map(latex.number, self._selections(label))])
        values = [latex.number(solution.value) for solution in self.solutions.values()]
        meaning = (
            "$x_i$ is the probability that element $i$ is active. Under each arrival model is the probability that a "
            "best scheme selects $i$, which is at least $c x_i$. The best selectability is $c$."
        )
        remarks = [meaning, *map(latex.breakable, dependence.sentences(self._keys))]
        for arrival, solution in self.solutions.items():
            if solution.stopped:
                remarks.append(f"Under {latex.text(arrival)}, only bounds on $c$ and the best scheme so far are known.")
        return latex.tabular(header, rows, ["$c$", "", *values], remarks + self._latex_omissions())

    def csv(self) -> str:
        """Each element's probability of selection in each model, exactly and as a decimal.

        Last come the numbers of its batch, exclusive set and joint law, if the instance has any.

        >>> from exact_ocrs import report
        >>> report("uniform:1,2", "fixed").csv().splitlines()[:2]
        ['element,x,fixed,fixed decimal', '1,1/2,1/3,0.333333333333']
        """
        header = ["element", "x"]
        for arrival in self.solutions:
            header += [arrival, f"{arrival} decimal"]
        groups = dependence.columns(self.instance.to_dict())
        lines = [csv_line([*header, *groups])]
        for position, (label, x) in enumerate(self.instance.x.items()):
            cells = [label, exact_text(x)]
            for probability in self._selections(label):
                exact, _ = ends(probability)
                cells += [exact_text(exact), decimal_of(probability)]
            cells += [numbers[position] for numbers in groups.values()]
            lines.append(csv_line(cells))
        return "".join(lines)

    def save_figures(self, folder: FilePath) -> list[Path]:
        """Each figure as SVG and as PDF. Needs the `plot` extra.

        >>> import tempfile
        >>> from exact_ocrs import report
        >>> with tempfile.TemporaryDirectory() as folder:
        ...     [path.name for path in report("matchings:3", "fixed").save_figures(folder)]
        ['graph.svg', 'weights.svg', 'graph.pdf', 'weights.pdf']
        """
        files = {}
        for format in ("svg", "pdf"):
            for name, data in self._figures(format).items():
                files[Path(folder, f"{name}.{format}")] = data
        make_folder(folder)
        for path, data in files.items():
            write_whole(path, data)
        return list(files)

    def _repr_html_(self) -> str:
        try:
            figures = self._figures("svg")
        except InputError:  # Without matplotlib, the words and the tables remain.
            figures = {}
        return f"<div>{page.paragraph(self._lead())}{page.headed(self._sections(figures), 'h4')}</div>"

    def _lead(self) -> str:
        document = self.instance.to_dict()
        subject = f"{document['kind']} instance on {len(document['elements'])} elements {dependence.in_brief(document)}"
        return (
            f"The best selectability c of this {subject.rstrip()}: "
            "the greatest c such that some scheme selects each element, when it is active, with probability at "
            "least c. Each c is exact and certified, and says nothing about any other instance."
        )

    def _sections(self, figures: dict[str, bytes]) -> list[tuple[str, str]]:
        values = page.figure(figures.get("distributions"), distributions.CAPTION)
        return [
            ("The instance", described(self.instance, figures.get("graph")) + values),
            ("The models side by side", self._models_section()),
            ("From the prophet down", explanations.from_the_prophet_down(self._ladder, figures.get("ladder"))),
            ("Why it is hard", self._weights_section(figures.get("weights"))),
            ("The schemes", self._schemes_section()),
            ("Each element", self._elements_section(figures.get("selectability"))),
            ("Thresholds over time", self._thresholds_section(figures.get("thresholds"))),
        ]

    @cached_property
    def _keys(self) -> Document:
        """Any `batches`, `exclusive` and `joint`."""
        return dependence.keys_in(self.instance.to_dict())

    @cached_property
    def _ladder(self) -> Ladder | None:
        if self._find_ladder is None or self.instance.y is None:
            return None
        return self._find_ladder()

    def _worst_values(self) -> dict[str, dict[str, Fraction]]:
        """The dual weights with an ex-ante value of 1, in the models where they are a prophet instance."""
        worst = {}
        for arrival, solution in self.solutions.items():
            model = MODELS[arrival]
            total = sum(x * solution.y[label] for label, x in self.instance.x.items())
            has_best_algorithm = model.ordering is not None or BestOnline.chooses_its_order(model)
            if total and (has_best_algorithm or not model.is_online):
                worst[arrival] = {label: weight / total for label, weight in solution.y.items()}
        return worst

    def _latex_omissions(self) -> list[str]:
        return [latex.text(f"Not found under {arrival}: {reason}.") for arrival, reason in self.omitted.items()]

    def _selections(self, label: str) -> list[Number]:
        return [solution.selection[label] for solution in self.solutions.values()]

    def _figures(self, format: str) -> dict[str, bytes]:
        return draw_figures(self._subject(), format)

    def _subject(self) -> Subject:
        chances = {arrival: solution._chances for arrival, solution in self.solutions.items()}
        return Subject(self.instance, chances, self._values_for_thresholds(), self._worst_values(), self._ladder)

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
        meaning = partial(dependence.model_meaning, document=self._keys)
        meanings = [f"{arrival}: {meaning(arrival)}." for arrival in (*self.solutions, *self.omitted)]
        inapplicable = self._inapplicable()
        absences = []
        for arrival, why in self._left_out.items():
            if arrival not in inapplicable:
                absences.append(f"{arrival} ({meaning(arrival)}): {why}.")
        return (
            page.table(self._models_table(), _NO_GUARANTEE if self._keys else "")
            + explanations.how_they_compare(list(self.solutions))
            + page.notes("The models:", meanings)
            + page.notes("Left out, unless --arrival names them:", absences)
            + page.notes("Left out, since they need independent elements that arrive one by one:", inapplicable)
        )

    def _inapplicable(self) -> list[str]:
        return [arrival for arrival, why in self._left_out.items() if why == NEEDS_INDEPENDENCE]

    def _weights_section(self, figure: bytes | None) -> str:
        weights = self._worst_values()
        bounds = {}
        notes = []
        for arrival, solution in self.solutions.items():
            _, bounds[arrival] = ends(solution.value)
            if arrival not in weights:
                notes.append(f"Under {arrival}, the bound is not that of one prophet instance: see its certificate.")
            elif solution.stopped:
                notes.append(f"Under {arrival}, these are only the worst weights found before the limit.")
            if arrival in weights and solution.order is not None:
                notes.append(f"Under {arrival}, the order is {dependence.order_text(solution.order, self._keys)}.")
        return explanations.why_it_is_hard(weights, bounds, " ".join(notes), figure)

    def _schemes_section(self) -> str:
        """Only the first model's is unfolded."""
        parts: list[str] = []
        for arrival, solution in self.solutions.items():
            parts.append(page.folded(f"Under {arrival}", solution.scheme._repr_html_(), is_open=not parts))
        return "".join(parts)

    def _elements_section(self, figure: bytes | None) -> str:
        caption = "Each element's chance under a best scheme. The lowest mark of a model is its c."
        table = [["element", "x", *self.solutions]]
        for label, x in self.instance.x.items():
            table.append([label, abridged(x), *map(page_cell, self._selections(label))])
        return page.figure(figure, caption) + page.table(
            table, "Pr[selected] under a best scheme, not conditioned on being active. It is at least c x."
        )

    def _thresholds_section(self, figure: bytes | None) -> str:
        values = "the instance's values" if self.instance.y else "the dual weights, since the instance has no values"
        caption = (
            "The threshold algorithm in random order, while nothing is accepted, for up to 12 elements. Each element "
            "arrives at a uniform time t, and is accepted if its value y is over α(t) b(∅). α(t) is 1 − exp(t − 1), "
            "and the base price b(∅) is the expected value that accepting the element first would cost the rest. "
            f"For y we take {values}."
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
        facts = [*dependence.facts(self._keys), *self._absences(), ("evidence", "exact, for this instance")]
        return Summary("best selectability in each model", facts, self._models_table())

    def _absences(self) -> list[Fact]:
        inapplicable = ", ".join(self._inapplicable())
        if not inapplicable:
            return []
        return [("left out", f"{inapplicable}, which need independent elements that arrive one by one")]

    def _fields(self) -> Document:
        models = {arrival: solution._fields() for arrival, solution in self.solutions.items()}
        return {"models": models, "omitted": self.omitted} | dependence.fields(self._keys)


def _value_cell(solution: Solution) -> Cell:
    if solution.stopped:
        return f"{brief(solution.value)} (bounds only: {solution.stopped})"
    return in_full(solution.value), brief(solution.value)
