"""`solve`."""

from collections.abc import Callable
from dataclasses import replace
from fractions import Fraction
from typing import Any

from exact_ocrs.commands.files import require_destination, saved
from exact_ocrs.commands.options import OnProgress, require_every_x
from exact_ocrs.errors import InputError, LimitError
from exact_ocrs.instances.instance import problem_of
from exact_ocrs.limits import Budget
from exact_ocrs.models import read_model
from exact_ocrs.models.model import ArrivalModel
from exact_ocrs.problems.fields import read_choice
from exact_ocrs.problems.problem import Problem
from exact_ocrs.questions.question import Question
from exact_ocrs.questions.solving import solve_problem
from exact_ocrs.results.infimum import Infimum
from exact_ocrs.results.solution import Solution
from exact_ocrs.storage import FilePath

_Method = Callable[[Problem, Budget], Fraction]


def solve(
    instance: Any,
    arrival: str = "fixed",
    *,
    at: Any = None,
    every_x: bool = False,
    gap: Any = None,
    workers: int | None = None,
    scheduler: str | None = None,
    certificate: FilePath | None = None,
    symmetry: bool = True,
    literal: str | None = None,
    time_limit: float | None = None,
    max_states: int | None = None,
    progress: OnProgress | None = None,
) -> Any:
    """The best possible selectability c, a scheme that reaches it, and dual weights that forbid more.

    `instance` is an `Instance`, or anything that one can be made from. `literal` also solves the LP as the
    paper writes it, by "enumeration" or over "all-algorithms". Past a limit, the `LimitError` holds any
    certified bounds in its `result`.

    The result is a `Solution`. With `every_x` it is an `Infimum`: bounds, at most `gap` apart, on the least c
    over the whole polytope. That work is shared among `workers`, or sent to a Dask `scheduler`.

    >>> solve("hat:2").value
    Fraction(4, 5)
    """
    model = read_model(arrival)
    budget = Budget(time_limit, max_states, progress)
    literal_method = None if literal is None else _read_literal_method(literal, model)
    require_destination(certificate, instance)
    require_every_x(every_x, at, gap=gap, workers=workers, scheduler=scheduler)
    result: Solution | Infimum
    if every_x:
        if literal is not None:
            raise InputError("literal: the literal LP is for one x, and not for every x")
        from exact_ocrs.commands.every_x import constraint_of, read_every_x, read_gap
        from exact_ocrs.cover.goals import Gap

        goal = Gap(read_gap(gap))
        question = read_every_x(Question(model, None, "value", None), symmetry, workers, scheduler)
        result = question.infimum(constraint_of(instance, budget), goal, budget)
    else:
        result = _solved(problem_of(instance, budget, at), model, budget, symmetry, literal_method)
    saved(result, certificate)
    if result.stopped:
        error = LimitError(result.stopped)
        error.result = result
        raise error
    return result


def _solved(problem: Problem, model: ArrivalModel, budget: Budget, symmetry: bool, literal: _Method | None) -> Solution:
    solution = solve_problem(problem, model, budget, use_symmetry=symmetry)
    if literal is None or solution.stopped:
        return solution
    literal_value = literal(problem, budget)
    if literal_value != solution.value:
        raise ArithmeticError("the literal LP and the solver disagree")
    return replace(solution, literal_value=literal_value)


def _read_literal_method(name: object, model: ArrivalModel) -> _Method:
    methods = {"enumeration": model.by_enumeration, "all-algorithms": model.over_all_algorithms}
    return methods[read_choice(name, "literal method", methods)]
