"""The work on one row of a sweep."""

import hashlib
import re
from collections.abc import Callable
from dataclasses import replace
from fractions import Fraction
from typing import NamedTuple

from exact_ocrs.algorithms.own import NotAFunction
from exact_ocrs.arithmetic.enclosures import Number
from exact_ocrs.certificates.documents import to_text
from exact_ocrs.errors import InputError, LimitError
from exact_ocrs.explore.census.sources import CERTIFICATE_SUFFIX
from exact_ocrs.explore.sweep.series import Series
from exact_ocrs.limits import Budget, Progress
from exact_ocrs.problems.problem import Problem
from exact_ocrs.questions.question import limit_reached
from exact_ocrs.results.sweep_row import Row
from exact_ocrs.results.verification import Behind

# What gives a problem's quantity, and the result behind that.
Ask = Callable[[Problem, Budget], tuple[Number, Behind]]

_LONGEST_STEM = 100


class Certificate(NamedTuple):
    """A file to be written."""

    name: str
    text: str


def run_row(series: Series, at: Fraction, ask: Ask, budget: Budget) -> tuple[Row, Problem | None, Behind | None]:
    """The row, with its problem and its result if there are any. A limit, or bad input at this value, is a row too."""
    problem = None
    size = None
    try:
        problem = series.problem_at(at, budget)
        size = problem.size
        value, result = ask(problem, budget)
    except NotAFunction:  # It spoils every row.
        raise
    except InputError as error:
        return Row(at, "invalid", size, message=str(error)), problem, None
    except LimitError as error:
        return Row(at, "limit", size, message=str(error)), problem, None
    except MemoryError:
        return Row(at, "limit", size, message="the memory ran out"), problem, None
    limit = limit_reached(result)
    return Row(at, "limit" if limit else "done", size, value, message=limit), problem, result


def labelled(progress: Callable[[Progress], None] | None, place: str) -> Callable[[Progress], None] | None:
    """The same callback, told in each stage which row it is in."""
    if progress is None:
        return None
    return lambda report: progress(replace(report, stage=f"{place}: {report.stage}"))


def certificate_of(result: Behind, place: str) -> Certificate:
    """Its name holds a hash of its text, so that another sweep into the same folder replaces none of this one's."""
    text = to_text(result.certificate)
    digest = hashlib.sha256(text.encode()).hexdigest()[:8]
    stem = re.sub(r"[^A-Za-z0-9-]", "_", place.replace(" = ", "-"))[:_LONGEST_STEM]
    return Certificate(f"{stem}-{result.arrival}-{digest}{CERTIFICATE_SUFFIX}", text)
