"""One case of a census: what identifies it, and how a worker runs it."""

import hashlib
import re
from dataclasses import dataclass
from typing import NamedTuple

from exact_ocrs.arithmetic.enclosures import Number, ends
from exact_ocrs.arithmetic.rationals import decimal_text, exact_text, read_probability
from exact_ocrs.certificates.documents import to_text
from exact_ocrs.constraints.family import MatroidFamily
from exact_ocrs.cover.goals import Gap
from exact_ocrs.errors import InputError, LimitError, notes_held_back
from exact_ocrs.explore.census.points import Point
from exact_ocrs.explore.census.sources import CERTIFICATE_SUFFIX, Source
from exact_ocrs.limits import Budget
from exact_ocrs.presentation.numbers import midpoint
from exact_ocrs.questions.every_x import EveryX
from exact_ocrs.questions.question import Question, limit_reached
from exact_ocrs.results.census import HAS_KEYS, Row
from exact_ocrs.results.infimum import Infimum
from exact_ocrs.results.verification import Behind


@dataclass(frozen=True)
class Case:
    """One question about one constraint at one point."""

    source: Source
    point: Point
    question: Question
    time_limit: float | None
    max_states: int | None
    wants_certificate: bool

    def key(self) -> Row:
        """The cells that identify its row."""
        content = self.source.content
        data = content if isinstance(content, bytes) else repr(content).encode()
        return {
            "case": self.source.name,
            # The letter keeps a spreadsheet from reading it as a number.
            "digest": "h" + hashlib.sha256(data).hexdigest()[:12],
            "point": str(self.point),
            "arrival": self.question.model.name,
            "algorithm": _algorithm_text(self.question),
            "alpha": _alpha_text(self.question.alpha),
            "quantity": self.question.quantity,
        }

    def certificate_name(self) -> str:
        """A file name that is safe anywhere, and differs from every other case's."""
        digest = hashlib.sha256(repr(self.key()).encode()).hexdigest()[:8]
        stem = f"{self.source.name[-100:]}-{self.question.model.name}-{digest}"
        return re.sub(r"[^A-Za-z0-9_.-]", "_", stem) + CERTIFICATE_SUFFIX


def _algorithm_text(question: Question) -> str:
    """The name, with any price, as in "static:7/2"."""
    price = question.price
    if price is None:
        return str(question.algorithm or "")
    return f"{question.algorithm}:{price if isinstance(price, str) else exact_text(price)}"


def _alpha_text(alpha: object) -> str:
    if alpha is None:
        return ""
    if str(alpha).lower() == "best":
        return "best"
    return exact_text(read_probability(alpha, "alpha"))


class Answer(NamedTuple):
    """The rest of a case's row, and the text of its certificate if one is wanted."""

    cells: Row
    certificate: str | None = None


def run_case(case: Case) -> Answer:
    """Bad input and a limit are answers too."""
    cells: Row = {}
    try:
        budget = Budget(case.time_limit, case.max_states)
        with notes_held_back() as notes:
            problem = case.point.problem(case.source.document(), case.question.needs_values, budget)
        cells["size"] = str(problem.size)
        if problem.dependence is not None:
            notes = [HAS_KEYS + " and ".join(problem.dependence.keys), *dict.fromkeys(notes)]
        cells["message"] = "; ".join(notes)
        if isinstance(problem.family, MatroidFamily):
            cells["rank"] = str(problem.family.rank(problem.family.ground))
        result: Behind
        if case.point.gap is None:
            value, result = case.question.ask(problem, budget, with_extras=case.wants_certificate)
        else:
            result = EveryX.of(case.question).infimum(problem, Gap(case.point.gap), budget)
            value = result.value
            cells["message"] = "; ".join([_hardest_point(result), *notes])
    except LimitError as error:
        return Answer(cells | {"status": "limit", "message": str(error)})
    except InputError as error:
        return Answer(cells | {"status": "invalid", "message": str(error)})
    cells |= _value_cells(value, limit_reached(result))
    return Answer(cells, to_text(result.certificate) if case.wants_certificate else None)


def _hardest_point(infimum: Infimum) -> str:
    """Where the infimum is a limit, an x that tends to 0 is written 0+."""
    coordinates = ("0+" if infimum.z[label] and not x else exact_text(x) for label, x in infimum.x.items())
    order = "" if infimum.order is None else f", in the order {', '.join(infimum.order)}"
    return f"hardest x = ({', '.join(coordinates)}){order}"


def _value_cells(value: Number, limit: str | None) -> Row:
    lower, upper = ends(value)
    cells = {"value": exact_text(lower)}
    if upper > lower:
        cells["upper"] = exact_text(upper)
    if limit:
        return cells | {"status": "limit", "message": limit}
    return cells | {"status": "done", "decimal": decimal_text(midpoint(value), 15)}
