"""From a problem and an algorithm to their `Evaluation`."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction
from typing import Any

from exact_ocrs.algorithms import Choice, make_algorithm
from exact_ocrs.algorithms.best_online_free import BestInFreeOrder
from exact_ocrs.algorithms.in_batches import InBatches
from exact_ocrs.arithmetic.enclosures import Number, least
from exact_ocrs.certificates.documents import of_algorithms
from exact_ocrs.errors import InputError, LimitError
from exact_ocrs.evaluation.algorithm import Algorithm
from exact_ocrs.evaluation.performance import Performance, Request
from exact_ocrs.evaluation.yardsticks import best_online_value, ex_ante_value, has_laws, prophet_value
from exact_ocrs.instances.instance import instance_of
from exact_ocrs.limits import Budget
from exact_ocrs.models.fixed import MODEL as FIXED
from exact_ocrs.models.free import Free
from exact_ocrs.models.model import Rules
from exact_ocrs.models.online import OnlineModel
from exact_ocrs.problems.problem import Order, Problem
from exact_ocrs.questions.advice import advised_on_algorithm
from exact_ocrs.results.batch_algorithm_rules import BatchAlgorithmRules
from exact_ocrs.results.evaluation import Evaluation, ratio_of
from exact_ocrs.results.naming_rules import NamingAlgorithmRules
from exact_ocrs.results.scheme import AlgorithmRules, Scheme

# The prophet and the best online algorithm are extras, left out where they need more states than this.
_STATES_FOR_AN_EXTRA = 200_000
# Figures about values, by their names in `Evaluation`.
Figures = dict[str, Any]


def evaluate_problem(
    problem: Problem,
    choice: Choice,
    alpha: Any,
    quantity: str,
    request: Request,
    with_extras: bool = True,
    price: Any = None,
) -> Evaluation:
    """What the algorithm achieves. Under `worst`, the order is the one in which `quantity` is least."""
    by_ratio = quantity != "value"
    request = replace(request, minimises="expected_value" if by_ratio else "value")
    with request.budget.guarding(), advised_on_algorithm(problem, request.model, request.budget):
        algorithm = make_algorithm(choice, problem, request.model, alpha, request.budget, price)
        if by_ratio and problem.y is None:
            raise InputError(f"the quantity {quantity!r} is about values, so the instance needs 'y' or 'values'")
        performance = algorithm.perform(request)
        accounts: Figures = algorithm.accounts(performance, request)
    in_batches = isinstance(algorithm, InBatches)
    figures = figures_about_values(problem, performance, request, quantity == "prophet-ratio", with_extras, in_batches)
    evaluation = evaluation_of(problem, algorithm.name, [(Fraction(1), algorithm)], performance, figures, request)
    if isinstance(algorithm, InBatches):
        certificate = evaluation.certificate | algorithm.order_keys()
        evaluation = replace(evaluation, certificate=certificate, _manner=algorithm.facts())
    return replace(
        evaluation,
        alpha=algorithm.alpha,
        price=algorithm.price,
        _price_is_best_for=algorithm.best_for,
        _by_ratio=by_ratio,
        **accounts,
    )


def evaluation_of(
    problem: Problem,
    name: str,
    mixture: Sequence[tuple[Fraction, Algorithm]],
    performance: Performance,
    figures: Figures,
    request: Request,
) -> Evaluation:
    """The performance of a mixture of algorithms, by label and with its certificate."""
    ground = problem.ground
    arrival = request.model.name
    order = performance.order
    chances = performance.chances(problem.x)
    value = least(chances.values(), Fraction(1))
    worst = None if order is None else (order, request.minimises)
    return Evaluation(
        instance=instance_of(problem),
        arrival=arrival,
        value=value,
        selection=ground.by_label(performance.selection),
        _chances={ground.labels[i]: chance for i, chance in chances.items()},
        scheme=Scheme(_rules(problem, request, mixture, order), order, request.budget.states),
        order=None if order is None else tuple(ground.in_order(order)),
        certificate=of_algorithms(problem, arrival, mixture, value, performance.selection, figures, worst),
        algorithm=name,
        _uses_decomposition=all(algorithm.uses_decomposition for _, algorithm in mixture),
        **figures,
    )


def _rules(
    problem: Problem, request: Request, mixture: Sequence[tuple[Fraction, Algorithm]], worst: Order | None
) -> Rules:
    """An algorithm that is made for the worst order runs as under `fixed`, in that order."""
    model = request.model
    _, first = mixture[0]
    if isinstance(first, InBatches):
        return BatchAlgorithmRules(first, model, request.budget.max_states)
    if isinstance(first, BestInFreeOrder):
        return NamingAlgorithmRules(problem, model, first)
    rules = AlgorithmRules(problem, model, mixture)
    if worst is not None and any(algorithm.is_made_for_its_order for _, algorithm in mixture):
        rules.problem = replace(problem, order=worst)
        rules.model = FIXED
    return rules


def figures_about_values(
    problem: Problem,
    performance: Performance,
    request: Request,
    needs_prophet: bool = False,
    with_extras: bool = True,
    in_batches: bool = False,
) -> Figures:
    """The expected value and its yardsticks, if the instance has values. An extra that is out of reach is left out.

    The prophet's value is for independent elements, and the best online algorithm is not offered batches.
    """
    if problem.y is None:
        return {}
    budget = request.budget
    expected = performance.expected_value
    ex_ante = ex_ante_value(problem)
    figures: dict[str, Number] = {"expected_value": expected, "ex_ante": ex_ante, "ratio": ratio_of(expected, ex_ante)}
    if needs_prophet:
        with budget.guarding():
            figures["prophet"] = prophet_value(problem, budget)
    elif with_extras and not has_laws(problem):
        with suppress(LimitError), budget.guarding():
            figures["prophet"] = prophet_value(problem, _modest(budget))
    if with_extras and not in_batches and isinstance(request.model, OnlineModel | Free):
        with suppress(LimitError), budget.guarding():
            figures["best_online"] = best_online_value(problem, request.model, _modest(budget))
    return figures


def _modest(budget: Budget) -> Budget:
    """The time that is left, and few states."""
    seconds = budget.seconds_left() or 1e-9  # A limit must be positive.
    return Budget(seconds, min(budget.max_states, _STATES_FOR_AN_EXTRA))
