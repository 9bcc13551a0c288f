"""The options of `--every-x`, which `solve`, `verify` and `census` share. Only those that use it load this."""

from collections.abc import Iterator
from contextlib import closing
from fractions import Fraction
from typing import Any

from exact_ocrs.arithmetic.rationals import read_probability
from exact_ocrs.cover.cells import Cell
from exact_ocrs.cover.refining import Task
from exact_ocrs.cover.spreading import Work
from exact_ocrs.explore.workers import Crash, run_tasks
from exact_ocrs.limits import DEFAULT_GAP, Budget
from exact_ocrs.problems.problem import Problem
from exact_ocrs.questions.every_x import EveryX
from exact_ocrs.questions.question import Question
from exact_ocrs.reading.point import read_problem, without_point
from exact_ocrs.reading.sources import document_of


def read_every_x(question: Question, symmetry: bool, workers: object, scheduler: str | None) -> EveryX:
    """The question for every x, with its work spread over the workers or the scheduler."""
    # A run without tasks refuses bad options, and a scheduler that is not there, before any work is done.
    list(run_tasks(abs, [], workers, scheduler))

    def spread(work: Work, tasks: list[Task]) -> Iterator[tuple[Task, list[Cell]]]:
        with closing(run_tasks(work, tasks, workers, scheduler)) as answers:
            for task, answer in answers:
                if isinstance(answer, Crash):
                    raise RuntimeError(f"a task on the cells failed: {answer.message}")
                yield task, answer

    return EveryX.of(question, symmetry, spread)


def read_gap(gap: Any) -> Fraction:
    """How far apart the bounds may be.

    >>> read_gap(None), read_gap("1e-6")
    (Fraction(1, 10000), Fraction(1, 1000000))
    """
    return DEFAULT_GAP if gap is None else read_probability(gap, "gap")


def constraint_of(source: Any, budget: Budget) -> Problem:
    """The source's constraint and order, at x = 0."""
    return read_problem(without_point(document_of(source, {})), budget)
