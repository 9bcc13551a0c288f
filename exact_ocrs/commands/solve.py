"""`solve`."""

from collections.abc import Callable
from dataclasses import replace
from fractions import Fraction
from typing import Any

from exact_ocrs.commands.files import require_destination, saved
from exact_ocrs.commands.options import OnProgress
from exact_ocrs.errors import LimitError
from exact_ocrs.instances.instance import problem_of
from exact_ocrs.limits import Budget
from exact_ocrs.models import read_model
from exact_ocrs.models.model import ArrivalModel
from exact_ocrs.problems.fields import read_choice
from exact_ocrs.problems.problem import Problem
from exact_ocrs.questions.solving import solve_problem
from exact_ocrs.results.solution import Solution
from exact_ocrs.storage import FilePath


def solve(
    instance: Any,
    arrival: str = "fixed",
    *,
    certificate: FilePath | None = None,
    symmetry: bool = True,
    literal: str | None = None,
    time_limit: float | None = None,
    max_states: int | None = None,
    progress: OnProgress | None = None,
) -> Solution:
    """The best possible selectability c, a scheme that reaches it, and dual weights that forbid more.

    `instance` is an `Instance`, or anything that one can be made from. `literal` also solves the LP as the
    paper writes it, by "enumeration" or over "all-algorithms". Past a limit, the `LimitError` holds any
    certified bounds in its `result`.

    >>> solve("hat:2").value
    Fraction(4, 5)
    """
    model = read_model(arrival)
    budget = Budget(time_limit, max_states, progress)
    literal_method = None if literal is None else _read_literal_method(literal, model)
    require_destination(certificate, instance)
    problem = problem_of(instance, budget)
    solution = solve_problem(problem, model, budget, use_symmetry=symmetry)
    if literal_method is not None and not solution.stopped:
        solution = replace(solution, literal_value=literal_method(problem, budget))
        if solution.literal_value != solution.value:
            raise ArithmeticError("the literal LP and the solver disagree")
    saved(solution, certificate)
    if solution.stopped:
        error = LimitError(solution.stopped)
        error.result = solution
        raise error
    return solution


def _read_literal_method(name: object, model: ArrivalModel) -> Callable[[Problem, Budget], Fraction]:
    methods = {"enumeration": model.by_enumeration, "all-algorithms": model.over_all_algorithms}
    return methods[read_choice(name, "literal method", methods)]
