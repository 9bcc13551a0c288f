"""From a problem with values to its `Ladder`."""

from functools import partial

from exact_ocrs.algorithms import ALGORITHMS, make_algorithm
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

_BEST = "best-online"
_DIGITS = 15
# There are dozens of rungs, so each gets only this part of a model's time.
_RUNGS_PER_LIMIT = 10


def ladder_of(problem: Problem, arrivals: list[str], time_limit: float | None, max_states: int | None) -> Ladder:
    """Every algorithm, in each of these models in which algorithms can be evaluated."""
    seconds = None if time_limit is None else time_limit / _RUNGS_PER_LIMIT
    new_budget = partial(Budget, seconds, max_states)
    models = [arrival for arrival in arrivals if MODELS[arrival].ordering is not None]
    missing: dict[tuple[str, str], list[str]] = {}
    prophet = None
    try:
        budget = new_budget()
        with budget.guarding():
            prophet = prophet_value(problem, budget)
    except LimitError as limit:
        missing["prophet", str(limit)] = []
    earned: dict[str, dict[str, Number]] = {}
    for name in ALGORITHMS:
        for arrival in models:
            try:
                value = _expected_value(problem, name, MODELS[arrival], new_budget())
            except (InputError, LimitError) as obstacle:
                missing.setdefault((name, str(obstacle)), []).append(arrival)
            else:
                earned.setdefault(name, {})[arrival] = value
    best_first = sorted(earned, key=lambda name: (name != _BEST, -max(map(midpoint, earned[name].values()))))
    return Ladder(ex_ante_value(problem), prophet, models, {name: earned[name] for name in best_first}, missing)


def _expected_value(problem: Problem, name: str, model: ArrivalModel, budget: Budget) -> Number:
    with budget.guarding():
        algorithm = make_algorithm(name, problem, model, None, budget)
        return algorithm.perform(Request(model, budget, _DIGITS, minimises="expected_value")).expected_value
