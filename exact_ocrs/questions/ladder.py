"""From a problem with values to its `Ladder`."""

from fractions import Fraction
from functools import partial

from exact_ocrs.algorithms import ALGORITHMS, make_algorithm
from exact_ocrs.algorithms.best_online import BestOnline
from exact_ocrs.algorithms.static import BEST
from exact_ocrs.arithmetic.enclosures import Number
from exact_ocrs.errors import InputError, LimitError
from exact_ocrs.evaluation.ladder import Ladder
from exact_ocrs.evaluation.performance import Request
from exact_ocrs.evaluation.yardsticks import ex_ante_value, prophet_value
from exact_ocrs.limits import Budget
from exact_ocrs.models import MODELS
from exact_ocrs.models.model import ArrivalModel
from exact_ocrs.presentation.numbers import midpoint
from exact_ocrs.problems.problem import Problem

_DIGITS = 15
# There are dozens of rungs, so each gets only this part of a model's time.
_RUNGS_PER_LIMIT = 10


def ladder_of(problem: Problem, arrivals: list[str], time_limit: float | None, max_states: int | None) -> Ladder:
    """Every algorithm, in each of these models in which algorithms can be evaluated."""
    seconds = None if time_limit is None else time_limit / _RUNGS_PER_LIMIT
    new_budget = partial(Budget, seconds, max_states)
    missing: dict[tuple[str, str], list[str]] = {}
    prophet = None
    try:
        budget = new_budget()
        if problem.dependence is not None and problem.dependence.laws:
            problem.require_independence("its value")
        with budget.guarding():
            prophet = prophet_value(problem, budget)
    except (InputError, LimitError) as obstacle:
        missing["prophet", str(obstacle)] = []
    earned: dict[str, dict[str, Number]] = {}
    prices = {}
    names = list(ALGORITHMS)
    if problem.dependence is not None:
        names = [name for name in names if ALGORITHMS[name].takes_batches]
        missing["every other algorithm", "it needs independent elements that arrive one by one"] = []
    for name in names:
        for arrival in arrivals:
            if not _is_tried(name, MODELS[arrival]):
                continue
            try:
                value, price = _earnings(problem, name, MODELS[arrival], new_budget())
            except (InputError, LimitError) as obstacle:
                missing.setdefault((name, str(obstacle)), []).append(arrival)
            else:
                earned.setdefault(name, {})[arrival] = value
                if price is not None:
                    prices[name, arrival] = price
    best_first = sorted(earned, key=lambda name: (name != BestOnline.name, -max(map(midpoint, earned[name].values()))))
    in_order = {name: earned[name] for name in best_first}
    models = [arrival for arrival in arrivals if any(_is_tried(name, MODELS[arrival]) for name in names)]
    return Ladder(ex_ante_value(problem), prophet, models, in_order, missing, prices)


def _is_tried(name: str, model: ArrivalModel) -> bool:
    """Where the algorithm names the order, only one that chooses it belongs on the ladder."""
    return model.ordering is not None or ALGORITHMS[name].chooses_its_order(model)


def _earnings(problem: Problem, name: str, model: ArrivalModel, budget: Budget) -> tuple[Number, Fraction | None]:
    """The algorithm's expected value, and its best price if it takes one."""
    price = BEST if ALGORITHMS[name].takes_price else None
    with budget.guarding():
        algorithm = make_algorithm(name, problem, model, None, budget, price)
        performance = algorithm.perform(Request(model, budget, _DIGITS, minimises="expected_value"))
    return performance.expected_value, algorithm.price
