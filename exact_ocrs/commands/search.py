"""`search`."""

from dataclasses import replace
from time import time
from typing import Any

from exact_ocrs.algorithms import Choice, is_own
from exact_ocrs.arithmetic.constants import read_constant
from exact_ocrs.arithmetic.rationals import read_integer
from exact_ocrs.commands.files import require_destination, saved
from exact_ocrs.commands.options import OnProgress
from exact_ocrs.errors import InputError, note
from exact_ocrs.explore.search.climb import Plan, space_of
from exact_ocrs.explore.search.objective import Objective
from exact_ocrs.explore.search.running import run_search
from exact_ocrs.explore.small_matroids import connected_matroids_on, read_size
from exact_ocrs.instances.instance import problem_of
from exact_ocrs.limits import Budget
from exact_ocrs.problems.fields import Document
from exact_ocrs.questions.question import Question
from exact_ocrs.reading.point import without_point
from exact_ocrs.reading.sources import document_of, with_point
from exact_ocrs.results.search import Search, baseline_path
from exact_ocrs.storage import FilePath

_RESTARTS_ON_ONE_CONSTRAINT = 24
# Enough for nothing, an ordinary value and a rare huge one.
_DEFAULT_SUPPORT = 3
_LARGEST_SUPPORT = 100


def search(
    constraint: Any = None,
    arrival: str = "fixed",
    *,
    size: int | None = None,
    below: Any = None,
    relative_to: str | None = None,
    algorithm: Choice | None = None,
    quantity: str | None = None,
    alpha: Any = None,
    price: Any = None,
    x: Any = None,
    y: Any = None,
    at: Any = None,
    support: int | None = None,
    identical: bool = False,
    seed: int = 0,
    restarts: int | None = None,
    steps: int = 200,
    workers: int | None = None,
    scheduler: str | None = None,
    certificate: FilePath | None = None,
    time_limit: float | None = None,
    max_states: int | None = None,
    progress: OnProgress | None = None,
) -> Search:
    """Look for the instance, on a constraint or any matroid of a `size`, that is worst for a quantity.

    Each of the `restarts` on each constraint takes up to `steps` steps. With `below`, the search stops at the
    first instance under that constant, and simplifies it. One seed gives one answer, with any number of workers.
    An `x` or `y` is held fixed, while the search varies the rest. With `at`, it may name the parameter.
    With `support`, it varies distributions on that many values instead, and with `identical` one for all elements.
    The keys `batches`, `exclusive` and `joint` stay as they are, and x varies only as far as they allow.
    With `relative_to`, it lowers the quantity divided by its value in that arrival model, on the same instance.

    >>> search({"kind": "uniform", "rank": 1, "elements": 3}, below="0.51", workers=0).value
    Fraction(30, 59)
    """
    if (constraint is None) == (size is None):
        raise InputError("give either a constraint or a size")
    support = _read_support(support, identical)
    if support is not None:
        if any(given is not None for given in (x, y, at)):
            raise InputError("a search over distributions chooses the values itself, so it takes no x, y or at")
        if algorithm is None and quantity is None:
            quantity = "prophet-ratio"
    question = Question.read(arrival, algorithm, quantity, alpha, price)
    if support is not None and not question.needs_values:
        raise InputError("quantity: a search over distributions needs ratio or prophet-ratio")
    objective = Objective(question, _read_baseline(relative_to, question))
    if any(asked.model.uses_orders for asked in objective.questions):
        raise InputError("search chooses the order itself; use forward-backward, or fixed")
    budget = Budget(time_limit, max_states, progress)
    plan = Plan(
        objective=objective,
        below=None if below is None else read_constant(below, "below"),
        held={key: value for key, value in (("x", x), ("y", y)) if value is not None},
        seed=read_integer(seed, "seed"),
        steps=read_integer(steps, "steps", 1),
        deadline=None if budget.time_limit is None else time() + budget.time_limit,
        max_states=max_states,
        support=support,
        identical=identical,
    )
    if restarts is None:
        restarts = _RESTARTS_ON_ONE_CONSTRAINT if size is None else 1
    rounds = read_integer(restarts, "restarts", 1)
    if is_own(algorithm):
        if scheduler is not None:
            raise InputError("scheduler: a scheme of your own runs only in this process")
        workers = 0
    require_destination(certificate, constraint)
    if certificate is not None and objective.baseline is not None:
        require_destination(baseline_path(certificate), constraint)
    if size is None:
        document = document_of(constraint, {})
        if "values" in document and support is None and question.needs_values:
            note("values: they are ignored, and x and y vary; --support or --identical varies distributions")
        if at is not None and "joint" in document:  # Its weights may name the parameter too.
            document = problem_of(with_point(document, **plan.held), budget, at).document
            plan = replace(plan, held={key: document[key] for key in plan.held})
        elif at is not None:
            plan = replace(plan, held=_held_at(document, plan.held, at, budget))
        constraints = [_checked(document, plan)]
    elif at is None:
        constraints = connected_matroids_on(read_size(size))
    else:
        raise InputError("at: the database's matroids have no parameter")
    return saved(run_search(plan, constraints, rounds, workers, scheduler, budget), certificate)


def _read_baseline(relative_to: str | None, question: Question) -> Question | None:
    """The same question in the other model."""
    if relative_to is None:
        return None
    try:
        baseline = Question.read(relative_to, question.algorithm, question.quantity, question.alpha, question.price)
    except InputError as error:
        raise InputError(f"relative-to: {error}") from None
    if baseline.model is question.model:
        raise InputError(f"relative-to: {baseline.model.name} is the arrival model itself, so every ratio would be 1")
    return baseline


def _read_support(support: object, identical: object) -> int | None:
    if not isinstance(identical, bool):
        raise InputError("identical: expected True or False")
    if support is None:
        return _DEFAULT_SUPPORT if identical else None
    count = read_integer(support, "support", 1)
    if count > _LARGEST_SUPPORT:
        raise InputError(f"support: it may be at most {_LARGEST_SUPPORT}")
    return count


def _held_at(document: Document, held: Document, at: Any, budget: Budget) -> Document:
    keys = without_point(document) | {"parameter": document.get("parameter")}
    problem = problem_of(with_point(keys, **held), budget, at)
    return {key: problem.document[key] for key in held}


def _checked(document: Document, plan: Plan) -> Document:
    """Bad keys and notes are reported here, and not once by every worker."""
    with_point(document, **plan.held)
    space_of(document, plan)
    return document
