"""From a problem to its `Solution`."""

from fractions import Fraction
from functools import partial

from exact_ocrs.arithmetic.constants import Constant
from exact_ocrs.arithmetic.enclosures import Number, between
from exact_ocrs.certificates.documents import of_optimum
from exact_ocrs.instances.instance import instance_of
from exact_ocrs.limits import Budget
from exact_ocrs.models.components import optimum_by_components
from exact_ocrs.models.components_scheme import rules_of
from exact_ocrs.models.model import ArrivalModel
from exact_ocrs.optimum.outcome import Optimum
from exact_ocrs.problems.problem import Problem
from exact_ocrs.questions.advice import advised
from exact_ocrs.results.scheme import Scheme
from exact_ocrs.results.solution import Solution


def solve_problem(
    problem: Problem, model: ArrivalModel, budget: Budget, target: Constant | None = None, use_symmetry: bool = True
) -> Solution:
    """The best scheme; or certified bounds, once they exclude `target` or the budget runs out."""
    model = model.for_problem(problem)
    solve = partial(model.optimum, target=target, use_symmetry=use_symmetry)
    with budget.guarding(), advised(problem, model, budget):
        optimum = optimum_by_components(problem, model, solve, budget)
    has_gap = optimum.lower < optimum.upper
    may_have_gap = target is not None or optimum.stopped
    if optimum.lower > optimum.upper or (has_gap and not may_have_gap):
        raise ArithmeticError("the scheme and the dual weights disagree")
    ground = problem.ground
    return Solution(
        instance=instance_of(problem),
        arrival=model.name,
        value=between(optimum.lower, optimum.upper),
        selection=ground.by_label(list[Number](optimum.selection)),
        _chances={ground.labels[i]: optimum.selection[i] / problem.x[i] for i in sorted(problem.live)},
        scheme=Scheme(rules_of(problem, model, optimum), states=optimum.states),
        order=None if optimum.order is None else tuple(ground.in_order(optimum.order)),
        certificate=of_optimum(problem, model.name, optimum),
        y=ground.by_label(_dual_weight_of_each_element(problem, optimum)),
        states=optimum.states,
        stopped=optimum.stopped if has_gap else None,
    )


def _dual_weight_of_each_element(problem: Problem, optimum: Optimum) -> list[Fraction]:
    """An element can have several rows in the LP. Each row's key ends with its element."""
    weights = [Fraction(0)] * problem.size
    for key, weight in optimum.weights.items():
        weights[key[-1]] += weight
    return weights
