"""`solve`."""

from collections.abc import Callable
from dataclasses import replace
from fractions import Fraction
from typing import Any

from exact_ocrs.arithmetic.constants import Constant
from exact_ocrs.arithmetic.enclosures import Number, between
from exact_ocrs.certificates.documents import of_optimum
from exact_ocrs.commands.saving import require_destination, saved
from exact_ocrs.errors import LimitError
from exact_ocrs.instances.instance import instance_of, problem_of
from exact_ocrs.limits import Budget, Progress
from exact_ocrs.models import read_model
from exact_ocrs.models.model import ArrivalModel
from exact_ocrs.problems.fields import read_choice
from exact_ocrs.problems.problem import Problem
from exact_ocrs.results.scheme import Scheme
from exact_ocrs.results.values import Solution
from exact_ocrs.storage import FilePath

LITERAL_METHODS = ("enumeration", "all-algorithms")


def solve(
    instance: Any,
    arrival: str = "fixed",
    *,
    certificate: FilePath | None = None,
    symmetry: bool = True,
    literal: str | None = None,
    time_limit: float | None = None,
    max_states: int | None = None,
    progress: Callable[[Progress], None] | None = None,
) -> Solution:
    """The best possible selectability c, a scheme that reaches it, and weights y that forbid more.

    `instance` is an `Instance`, or anything that one can be made from. `literal` also solves the LP as the
    paper writes it, by "enumeration" or over "all-algorithms". Past a limit, the `LimitError` holds any
    certified bounds in its `result`.

    >>> solve("hat:2").value
    Fraction(4, 5)
    """
    model = read_model(arrival)
    budget = Budget(time_limit, max_states, progress)
    method = None
    if literal is not None:
        enumerates = read_choice(literal, "literal method", LITERAL_METHODS) == "enumeration"
        method = model.by_enumeration if enumerates else model.over_all_algorithms
    require_destination(certificate, instance)
    problem = problem_of(instance, budget)
    solution = solve_problem(problem, model, budget, use_symmetry=symmetry)
    if method is not None and not solution.stopped:
        solution = replace(solution, literal_value=method(problem, budget))
        if solution.literal_value != solution.value:
            raise ArithmeticError("the literal LP and the solver disagree")
    saved(solution, certificate)
    if solution.stopped:
        error = LimitError(solution.stopped)
        error.result = solution
        raise error
    return solution


def solve_problem(
    problem: Problem, model: ArrivalModel, budget: Budget, target: Constant | None = None, use_symmetry: bool = True
) -> Solution:
    with budget.guarding():
        optimum = model.optimum(problem, budget, target, use_symmetry)
    if optimum.lower > optimum.upper or (optimum.lower < optimum.upper and target is None and not optimum.stopped):
        raise ArithmeticError("the scheme and the dual weights disagree")
    ground, y = problem.ground, [Fraction(0)] * problem.size
    for (*_, i), weight in optimum.weights.items():
        y[i] += weight
    return Solution(
        instance=instance_of(problem),
        arrival=model.name,
        value=between(optimum.lower, optimum.upper),
        selection=ground.by_label(list[Number](optimum.selection)),
        _chances={label: q / x for label, q, x in zip(ground.labels, optimum.selection, problem.x) if x},
        scheme=Scheme(model.rules(problem, optimum)),
        order=None if optimum.order is None else tuple(ground.in_order(optimum.order)),
        certificate=of_optimum(problem, model.name, optimum),
        y=ground.by_label(y),
        states=optimum.states,
        stopped=optimum.stopped if optimum.lower < optimum.upper else None,
    )
