"""From a problem and an oracle to the `Evaluation` of the scheme that the paper's reduction mixes."""

from collections.abc import Callable
from dataclasses import replace
from fractions import Fraction

from exact_ocrs.algorithms import Choice, make_algorithm, threshold
from exact_ocrs.algorithms.own_rule import Rule
from exact_ocrs.arithmetic.constants import Constant
from exact_ocrs.arithmetic.enclosures import Number, combination
from exact_ocrs.errors import InputError
from exact_ocrs.evaluation.algorithm import Algorithm
from exact_ocrs.evaluation.performance import Request, performance_of
from exact_ocrs.evaluation.reduction import Reduction
from exact_ocrs.instances.instance import Instance, instance_of
from exact_ocrs.models import fixed, random_order
from exact_ocrs.models.model import ArrivalModel
from exact_ocrs.problems.problem import Problem
from exact_ocrs.questions.advice import advised_on_algorithm
from exact_ocrs.questions.evaluating import evaluation_of, figures_about_values
from exact_ocrs.results.evaluation import Evaluation

# The models in which the reduction is defined, with the ratio that the threshold algorithm promises in each.
THRESHOLD_GUARANTEES: dict[ArrivalModel, str] = {fixed.MODEL: "1/2", random_order.MODEL: "1-1/e"}
# From a Bernoulli instance to an algorithm for it.
Oracle = Callable[[Instance], Choice]


def reduce_problem(
    problem: Problem, oracle: Oracle | None, guarantee: Constant | None, epsilon: Fraction | None, request: Request
) -> Evaluation:
    """By the ellipsoid method if there is an epsilon, and else by column generation.

    Without an oracle, the threshold algorithm is one.
    """

    def algorithm_for(bernoulli: Problem) -> Algorithm:
        choice = threshold.ALGORITHM.name if oracle is None else oracle(instance_of(bernoulli))
        if isinstance(choice, Rule):
            raise InputError("oracle: it returned a Rule, which may look at values and so cannot be run on other ones")
        return make_algorithm(choice, bernoulli, request.model, None, request.budget)

    reduction = Reduction(problem, algorithm_for, request)
    with request.budget.guarding(), advised_on_algorithm(problem, request.model, request.budget):
        if epsilon is None:
            reduction.generate_columns(guarantee)
        elif guarantee is None:
            raise InputError("guarantee: the ellipsoid method needs the ratio that the oracle promises")
        else:
            reduction.run_ellipsoid(guarantee, epsilon)
    name = "a mixture of threshold algorithms" if oracle is None else "a mixture of oracle algorithms"
    return _evaluation_of_mixture(problem, name, reduction, request)


def _evaluation_of_mixture(problem: Problem, name: str, reduction: Reduction, request: Request) -> Evaluation:
    columns = reduction.mixture()
    selection: list[Number] = []
    for i in range(problem.size):
        selection.append(combination((share, column.selection[i]) for share, column in columns))
    performance = performance_of(problem, selection)
    figures = figures_about_values(problem, performance, request)
    mixture = [(share, column.algorithm) for share, column in columns]
    evaluation = evaluation_of(problem, name, mixture, performance, figures, request)
    made_for = [(share, problem.ground.by_label(algorithm.problem.y or [])) for share, algorithm in mixture]
    return replace(evaluation, mixture=made_for)
