"""`evaluate` and `reduce`."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction
from typing import Any

from exact_ocrs.algorithms import make_algorithm
from exact_ocrs.algorithms.own import SchemeFunction
from exact_ocrs.arithmetic.constants import read_constant
from exact_ocrs.arithmetic.enclosures import Number, combination, least
from exact_ocrs.arithmetic.rationals import read_integer, read_probability
from exact_ocrs.certificates.documents import of_algorithms
from exact_ocrs.commands.saving import require_destination, saved
from exact_ocrs.errors import InputError, LimitError, quoted
from exact_ocrs.evaluation.algorithm import Algorithm
from exact_ocrs.evaluation.performance import Performance, Request
from exact_ocrs.evaluation.reduction import Reduction
from exact_ocrs.evaluation.yardsticks import best_online_value, ex_ante_value, prophet_value
from exact_ocrs.instances.instance import Instance, instance_of, problem_of
from exact_ocrs.limits import MAX_RESULT_DIGITS, Budget, Progress
from exact_ocrs.models import read_model
from exact_ocrs.models.model import ArrivalModel
from exact_ocrs.models.online import OnlineModel
from exact_ocrs.problems.fields import read_choice
from exact_ocrs.problems.problem import Problem
from exact_ocrs.results.scheme import AlgorithmRules, Scheme
from exact_ocrs.results.values import Evaluation, ratio_of
from exact_ocrs.storage import FilePath

METHODS = ("column-generation", "ellipsoid")
# The prophet and the best online algorithm are extras, left out where they need more states than this.
_YARDSTICK_STATES = 200_000


def evaluate(
    instance: Any,
    algorithm: str | SchemeFunction,
    arrival: str = "fixed",
    *,
    alpha: Any = None,
    digits: int = 30,
    certificate: FilePath | None = None,
    time_limit: float | None = None,
    max_states: int | None = None,
    progress: Callable[[Progress], None] | None = None,
) -> Evaluation:
    """What one algorithm achieves: exactly, or where it is irrational, to `digits` digits.

    `algorithm` is a name, or a function of (arrived, selected, element), which are two sets of labels and a
    label, that returns the probability of accepting the element if it is active.

    >>> evaluate("uniform:1,2", lambda arrived, selected, element: not selected).value
    Fraction(1, 2)
    """
    request = read_request(read_model(arrival), digits, Budget(time_limit, max_states, progress))
    require_destination(certificate, instance)
    return saved(evaluate_problem(problem_of(instance, request.budget), algorithm, alpha, request), certificate)


def reduce(
    instance: Any,
    arrival: str = "fixed",
    *,
    method: str = "column-generation",
    epsilon: Any = None,
    oracle: Callable[[Instance], str | SchemeFunction] | None = None,
    guarantee: Any = None,
    digits: int = 30,
    certificate: FilePath | None = None,
    time_limit: float | None = None,
    max_states: int | None = None,
    progress: Callable[[Progress], None] | None = None,
) -> Evaluation:
    """The paper's reduction (Theorem 1.4): a scheme mixed from ex-ante prophet algorithms alone.

    `oracle` maps a Bernoulli instance to an algorithm for it, as `evaluate` takes one, and is the threshold
    algorithm by default. `guarantee` is the ratio that it promises. The ellipsoid method needs that, and
    stops within `epsilon` of it.

    >>> reduce("hat:2").value >= Fraction(1, 2)
    True
    """
    request = read_request(read_model(arrival), digits, Budget(time_limit, max_states, progress))
    arrival, ellipsoid = request.model.name, read_choice(method, "method", METHODS) == "ellipsoid"
    if arrival not in ("fixed", "random"):
        raise InputError(f"the reduction is defined under fixed and random, and not under {arrival}")
    if epsilon is not None and not ellipsoid:
        raise InputError("epsilon: only the ellipsoid method has one")
    if not (slack := read_probability("1/100" if epsilon is None else epsilon, "epsilon")):
        raise InputError("epsilon: it must be positive")
    if oracle is not None and not callable(oracle):
        raise InputError(f"oracle: expected a function from an instance to an algorithm, found {quoted(oracle)}")
    if oracle is None and guarantee is None:
        guarantee = "1/2" if arrival == "fixed" else "1-1/e"
    promised = None if guarantee is None else read_constant(guarantee, "guarantee")
    require_destination(certificate, instance)
    problem = problem_of(instance, request.budget)

    def supply(bernoulli: Problem) -> Algorithm:
        choice = "threshold" if oracle is None else oracle(instance_of(bernoulli))
        return make_algorithm(choice, bernoulli, request.model, None, request.budget)

    reduction = Reduction(problem, supply, request)
    with request.budget.guarding():
        if not ellipsoid:
            reduction.generate_columns(promised)
        elif promised is None:
            raise InputError("guarantee: the ellipsoid method needs the ratio that the oracle promises")
        else:
            reduction.run_ellipsoid(promised, slack)
    columns = reduction.mixture()
    selection = [combination((w, column.selection[i]) for w, column in columns) for i in range(problem.size)]
    performance = Performance(selection, combination(zip(problem.y or [], selection)))
    mixture = [(weight, column.algorithm) for weight, column in columns]
    name = f"a mixture of {'threshold' if oracle is None else 'oracle'} algorithms"
    listed = [(weight, problem.ground.by_label(algorithm.problem.y or [])) for weight, algorithm in mixture]
    return saved(replace(_evaluation(problem, name, mixture, performance, request), mixture=listed), certificate)


def read_request(model: ArrivalModel, digits: object, budget: Budget) -> Request:
    if (wanted := read_integer(digits, "digits", 1)) > MAX_RESULT_DIGITS:
        raise InputError(f"digits: at most {MAX_RESULT_DIGITS:,}")
    return Request(model, budget, wanted)


def evaluate_problem(
    problem: Problem, choice: str | SchemeFunction, alpha: Any, request: Request, quantity: str | None = None
) -> Evaluation:
    """`quantity` is what a claim is about, which under `worst` decides the order."""
    algorithm = make_algorithm(choice, problem, request.model, alpha, request.budget)
    by_ratio = (quantity or algorithm.default_quantity) != "value"
    if by_ratio and problem.y is None:
        raise InputError(f"the quantity {quantity!r} is about values, so the instance needs 'y' or 'values'")
    request = replace(request, minimises="expected_value" if by_ratio else "value")
    with request.budget.guarding():
        performance = algorithm.perform(request)
        accounts: dict[str, Any] = algorithm.accounts(performance, request)
    evaluation = _evaluation(
        problem, algorithm.name, [(Fraction(1), algorithm)], performance, request, quantity == "prophet-ratio"
    )
    return replace(evaluation, alpha=algorithm.alpha, _by_ratio=by_ratio, **accounts)


def _evaluation(
    problem: Problem,
    name: str,
    mixture: Sequence[tuple[Fraction, Algorithm]],
    performance: Performance,
    request: Request,
    needs_prophet: bool = False,
) -> Evaluation:
    ground, selection, order, arrival = (problem.ground, performance.selection, performance.order, request.model.name)
    chances = performance.chances(problem.x)
    value = least(chances.values(), Fraction(1))
    figures: dict[str, Any] = (
        {} if problem.y is None else _figures(problem, performance.expected_value, request, needs_prophet)
    )
    worst = None if order is None else (order, request.minimises)
    rules = AlgorithmRules(problem, request.model, mixture)
    return Evaluation(
        instance=instance_of(problem),
        arrival=arrival,
        value=value,
        selection=ground.by_label(selection),
        _chances={ground.labels[i]: chance for i, chance in chances.items()},
        scheme=Scheme(rules),
        order=None if order is None else tuple(ground.in_order(order)),
        certificate=of_algorithms(problem, arrival, mixture, value, selection, figures, worst),
        algorithm=name,
        _uses_decomposition=all(algorithm.uses_decomposition for _, algorithm in mixture),
        **figures,
    )


def _figures(problem: Problem, expected: Number, request: Request, needs_prophet: bool) -> dict[str, Number]:
    ex_ante, budget = ex_ante_value(problem), request.budget
    figures = {"expected_value": expected, "ex_ante": ex_ante, "ratio": ratio_of(expected, ex_ante)}
    modest = Budget(budget.seconds_left() or 1e-9, min(budget.max_states, _YARDSTICK_STATES))
    with suppress(*(() if needs_prophet else (LimitError,))):
        figures["prophet"] = prophet_value(problem, budget if needs_prophet else modest)
    if isinstance(request.model, OnlineModel):
        with suppress(LimitError):
            figures["best_online"] = best_online_value(problem, request.model, modest)
    return figures
