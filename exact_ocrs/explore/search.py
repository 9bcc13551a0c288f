"""`search`: local search for the point, the order and the values at which a quantity is least."""

import random
import time
from collections.abc import Callable, Iterable, Iterator
from contextlib import closing, suppress
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cache
from itertools import chain
from typing import Any

from exact_ocrs.algorithms import with_caveat
from exact_ocrs.algorithms.own import NotAFunction, SchemeFunction
from exact_ocrs.arithmetic.constants import Constant, read_constant
from exact_ocrs.arithmetic.enclosures import Number, ends
from exact_ocrs.arithmetic.rationals import read_integer
from exact_ocrs.commands.question import Question
from exact_ocrs.commands.saving import require_destination, saved
from exact_ocrs.commands.verifying import verify
from exact_ocrs.errors import InputError, LimitError, notes_held_back
from exact_ocrs.explore.candidates import Candidate, Space
from exact_ocrs.explore.small_matroids import is_connected, matroids_on, read_size
from exact_ocrs.explore.workers import Crash, run_tasks
from exact_ocrs.instances.constraint import Matroid
from exact_ocrs.instances.instance import Instance
from exact_ocrs.limits import Budget, Progress
from exact_ocrs.problems.fields import Document
from exact_ocrs.reading.point import read_problem
from exact_ocrs.reading.sources import document_of, with_point
from exact_ocrs.results.display import Summary, equation
from exact_ocrs.results.result import Certified
from exact_ocrs.results.values import Evaluation, Solution
from exact_ocrs.results.verdicts import QUANTITIES
from exact_ocrs.storage import FilePath

_RESTARTS_ON_ONE_CONSTRAINT = 24


@dataclass(frozen=True, repr=False, eq=False, kw_only=True)
class Search(Certified):
    """The `lowest` value of the quantity that was found, exactly, with its `instance` and the `result` behind it.

    `found`, which is also the truth value, says whether it is below the constant. Without one, it is True.
    A search is sampling: it shows nothing about the instances that it did not try.
    """

    found: bool
    lowest: Number
    quantity: str
    result: Solution | Evaluation
    evaluations: int
    below: str | None
    stopped: str | None
    certificate: Document

    @property
    def instance(self) -> Instance:
        return self.result.instance

    @property
    def value(self) -> Number:
        """The selectability c, whichever quantity was sought."""
        return self.result.value

    def __bool__(self) -> bool:
        return self.found

    def _exit_status(self) -> int:
        return 3 if self.stopped and not (self.found and self.below) else 0

    def _summary(self) -> Summary:
        lowest, inner = equation(QUANTITIES[self.quantity], self.lowest), self.result._summary()
        if self.below is None:
            headline = f"lowest found: {lowest}"
        else:
            headline = (
                f"COUNTEREXAMPLE below {self.below}: {lowest}"
                if self.found
                else f"NOTHING FOUND below {self.below}; the lowest was {lowest}"
            )
        if isinstance(self.result, Evaluation):
            headline = with_caveat(headline, self.result.algorithm, self.quantity)
        evidence = (
            f"sampled, {self.evaluations:,} instances. The value is exact; nothing follows for instances not tried"
        )
        facts = [("evidence", evidence), *(fact for fact in inner.facts if fact[0] not in ("evidence", "instance"))]
        facts += [("instance", repr(self.instance))]
        return Summary(headline, facts + ([("stopped", self.stopped)] if self.stopped else []), inner.table)

    def _fields(self) -> Document:
        own = {"found": self.found, "below": self.below, "quantity": self.quantity, "evaluations": self.evaluations}
        return self.result._fields() | own | {"lowest": self.lowest, "stopped": self.stopped}

    def to_json(self) -> Document:
        return super().to_json() | {"instance": self.instance.to_dict()}


@dataclass(frozen=True)
class _Climb:
    number: int
    constraint: Document
    question: Question
    below: Constant | None
    seed: int
    steps: int
    deadline: float | None
    max_states: int | None
    held: Document


@dataclass(frozen=True)
class _Lowest:
    value: Fraction
    document: Document | None
    evaluations: int
    refusal: InputError | LimitError | None = None


def search(
    constraint: Any = None,
    arrival: str = "fixed",
    *,
    size: int | None = None,
    below: Any = None,
    algorithm: str | SchemeFunction | None = None,
    quantity: str | None = None,
    alpha: Any = None,
    x: Any = None,
    y: Any = None,
    seed: int = 0,
    restarts: int | None = None,
    steps: int = 200,
    workers: int | None = None,
    scheduler: str | None = None,
    certificate: FilePath | None = None,
    time_limit: float | None = None,
    max_states: int | None = None,
    progress: Callable[[Progress], None] | None = None,
) -> Search:
    """Look for the instance, on a constraint or any matroid of a `size`, that is worst for a quantity.

    Each of the `restarts` on each constraint takes up to `steps` steps. With `below`, the search stops at the
    first instance under that constant, and simplifies it. One seed gives one answer, with any number of workers.
    An `x` or `y` is held fixed, while the search varies the rest.

    >>> search({"kind": "uniform", "rank": 1, "elements": 3}, below="0.51", workers=0).value
    Fraction(30, 59)
    """
    if (constraint is None) == (size is None):
        raise InputError("give either a constraint or a size")
    question, budget = (Question.read(arrival, algorithm, quantity, alpha), Budget(time_limit, max_states, progress))
    if question.model.uses_orders:
        raise InputError("search chooses the order itself; use forward-backward, or fixed")
    constant = None if below is None else read_constant(below, "below")
    require_destination(certificate, constraint)
    if callable(algorithm):
        if scheduler is not None:
            raise InputError("scheduler: a scheme of your own runs only in this process")
        workers = 0
    constraints = [document_of(constraint, {})] if size is None else _connected_matroids(read_size(size))
    held = {key: value for key, value in (("x", x), ("y", y)) if value is not None}
    if size is None:  # Bad keys and notes are reported here, and not once by every worker.
        with_point(constraints[0], **held)
        _space(constraints[0], question, held)
    rounds = (1 if size else _RESTARTS_ON_ONE_CONSTRAINT) if restarts is None else read_integer(restarts, "restarts", 1)
    deadline = None if budget.time_limit is None else time.time() + budget.time_limit
    first = _Climb(
        0,
        {},
        question,
        constant,
        read_integer(seed, "seed"),
        read_integer(steps, "steps", 1),
        deadline,
        max_states,
        held,
    )
    climbs = (
        replace(first, number=k, constraint=constraints[k % len(constraints)]) for k in range(rounds * len(constraints))
    )

    best, evaluations, refusal, stopped = _Lowest(Fraction(2), None, 0), 0, None, None
    with closing(run_tasks(_climb, climbs, workers, scheduler)) as answers:
        for lowest in _in_order(answers):
            evaluations, refusal = evaluations + lowest.evaluations, refusal or lowest.refusal
            best = min(best, lowest, key=lambda each: each.value)
            budget.announce(f"searching, {evaluations:,} tried", (0.0, min(1.0, float(best.value))))
            if _is_below(best.value, constant):
                break
            if not budget.seconds_left():
                stopped = f"the time limit of {budget.time_limit:g} s has passed"
                break
    if best.document is None:
        raise LimitError(stopped) if stopped or refusal is None else refusal
    with notes_held_back():
        problem = read_problem(best.document)
    value, result = question.ask(problem, Budget(max_states=max_states))
    found, document = constant is None or _is_below(ends(value)[1], constant), result.certificate
    if constant is not None and found:
        keys = {"algorithm": algorithm, "quantity": question.quantity, "alpha": alpha, "max_states": max_states}
        document = verify(result.instance, arrival, at_least=constant, **keys).certificate or document
    outcome = Search(
        found=found,
        lowest=value,
        quantity=question.quantity,
        result=result,
        evaluations=evaluations,
        below=None if constant is None else constant.text,
        stopped=stopped,
        certificate=document,
    )
    return saved(outcome, certificate)


def _connected_matroids(size: int) -> list[Document]:
    """A direct sum is as hard as its hardest part, and a smaller matroid is a connected one with some x at 0."""
    return [document for document in matroids_on(size) if is_connected(Matroid(document)._family)]


def _in_order(answers: Iterable[tuple[_Climb, _Lowest | Crash]]) -> Iterator[_Lowest]:
    early, due = {}, 0
    for climb, answer in answers:
        if isinstance(answer, Crash):
            raise RuntimeError(f"a search task failed: {answer.message}")
        early[climb.number] = answer
        while due in early:
            yield early.pop(due)
            due += 1


def _is_below(value: Fraction, constant: Constant | None) -> bool:
    return constant is not None and constant.compare(value) == 1


def _space(constraint: Document, question: Question, held: Document) -> Space:
    return Space(constraint, question.model.uses_order, question.needs_values, held)


def _climb(climb: _Climb) -> _Lowest:
    with notes_held_back():  # The caller has seen the notes.
        try:
            space = _space(climb.constraint, climb.question, climb.held)
        except InputError as refusal:  # One x need not suit every matroid of a size.
            return _Lowest(Fraction(2), None, 0, refusal)
        return _descend(space, climb)


def _descend(space: Space, climb: _Climb) -> _Lowest:
    """Keep each random move that is no worse."""
    rng = random.Random(f"{climb.seed}/{climb.number}")
    refusals: list[InputError | LimitError] = []

    @cache
    def score(candidate: Candidate) -> Fraction:
        """An upper bound on the quantity, or 2 where there is none."""
        seconds = None if climb.deadline is None else max(1e-9, climb.deadline - time.time())
        try:
            budget = Budget(seconds, climb.max_states)
            value, result = climb.question.ask(read_problem(space.document(candidate), budget), budget)
            if stopped := getattr(result, "stopped", None):
                raise LimitError(stopped)
            return ends(value)[1]
        except NotAFunction:
            raise
        except (InputError, LimitError) as refusal:
            refusals.append(refusal)
            return Fraction(2)

    best = space.start(rng)
    for _ in range(climb.steps - 1):
        if _is_below(score(best), climb.below) or (climb.deadline is not None and time.time() > climb.deadline):
            break
        best = min(space.neighbour(best, rng), best, key=score)
    if _is_below(score(best), climb.below):
        with suppress(StopIteration):
            while True:
                simpler = chain(space.smaller(best), space.rounder(best), space.plainer(best))
                best = next(each for each in simpler if _is_below(score(each), climb.below))
    document = space.document(best) if score(best) < 2 else None
    return _Lowest(score(best), document, score.cache_info().currsize, next(iter(refusals), None))
