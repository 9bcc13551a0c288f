"""The algorithms' rules, one to a file. A new one needs its file, which defines `ALGORITHM`, and a line below."""

from importlib import import_module

from exact_ocrs.algorithms.in_batches import InBatches
from exact_ocrs.algorithms.own import OwnScheme, SchemeFunction
from exact_ocrs.algorithms.own_automaton import kind_of
from exact_ocrs.algorithms.own_rule import Rule
from exact_ocrs.errors import InputError
from exact_ocrs.evaluation.algorithm import Algorithm
from exact_ocrs.limits import Budget
from exact_ocrs.models import MODELS
from exact_ocrs.models.model import ArrivalModel
from exact_ocrs.problems.fields import read_choice
from exact_ocrs.problems.problem import Problem

_FILES = (
    "threshold",
    "magician",
    "halving",
    "exponential",
    "greedy",
    "kleinberg_weinberg",
    "chain",
    "optimal",
    "best_online",
    "static",
)  # fmt: skip

_ALGORITHMS: list[type[Algorithm]] = [import_module(f"{__name__}.{file}").ALGORITHM for file in _FILES]
ALGORITHMS = {algorithm.name: algorithm for algorithm in _ALGORITHMS}

# An algorithm as a user gives it: by name, as a function, or as a rule.
Choice = str | SchemeFunction | Rule


def is_own(choice: object) -> bool:
    """Whether the user wrote this algorithm, so that it has no name to go by."""
    return callable(choice) or isinstance(choice, Rule)


def read_algorithm(choice: object) -> type[Algorithm]:
    """The class of the algorithm with this name, or of the user's own function.

    >>> read_algorithm("Threshold").default_quantity
    'ratio'
    """
    if isinstance(choice, Rule):
        return kind_of(choice)
    if callable(choice):
        return OwnScheme
    return ALGORITHMS[read_choice(choice, "algorithm", ALGORITHMS)]


def require_defined(choice: Choice, model: ArrivalModel, alpha: object, price: object = None) -> type[Algorithm]:
    """The algorithm's class, if it exists under this arrival model and with this alpha and price."""
    algorithm = read_algorithm(choice)
    if not _is_evaluated_under(algorithm, model):
        raise _not_online(algorithm, model)
    objection = algorithm.objection(model, alpha)
    if objection is not None:
        raise InputError(objection)
    if alpha is not None and not algorithm.takes_alpha:
        raise InputError(f"alpha: {algorithm.name} has none")
    if price is not None and not algorithm.takes_price:
        raise InputError(f"price: it belongs to static, and the algorithm is {algorithm.name}")
    return algorithm


def make_algorithm(
    choice: Choice, problem: Problem, model: ArrivalModel, alpha: object, budget: Budget, price: object = None
) -> Algorithm:
    """The chosen algorithm on this problem, ready to be evaluated and run."""
    algorithm = require_defined(choice, model, alpha, price)
    has_batches = problem.dependence is not None or algorithm.needs_batches or model.ordering is None
    if has_batches and algorithm.takes_batches and model.batch_order is not None:
        return InBatches(problem, algorithm, choice, model.batch_order, budget)
    if algorithm.takes_batches:
        # This refuses the keys, and names the models that take them.
        model.for_problem(problem)
    problem.require_independence(f"{algorithm.name}, unlike greedy and a rule of your own,")
    if isinstance(choice, Rule):
        return kind_of(choice)(problem, budget, choice)
    if callable(choice):
        return OwnScheme(problem, budget, choice)
    return algorithm.make(problem, model, price if algorithm.takes_price else alpha, budget)


def with_caveat(headline: str, name: str | None, quantity: str) -> str:
    """The headline, with what must be said beside a ratio of the algorithm that a result names."""
    algorithm = ALGORITHMS.get(name or "")
    if algorithm is None or not algorithm.caveat or quantity == "value":
        return headline
    return f"{headline}, {algorithm.caveat}"


def _is_evaluated_under(algorithm: type[Algorithm], model: ArrivalModel) -> bool:
    if algorithm.takes_batches and model.batch_order is not None:
        return True
    return (model.ordering is not None and not algorithm.needs_batches) or algorithm.chooses_its_order(model)


def _not_online(algorithm: type[Algorithm], model: ArrivalModel) -> InputError:
    suitable = ", ".join(each.name for each in MODELS.values() if _is_evaluated_under(algorithm, each))
    # The advice is about one rule for all orders.
    has_advice = model.advice_on_algorithms and not algorithm.is_made_for_its_order
    hint = f"; {model.advice_on_algorithms}" if has_advice else ""
    name = algorithm.name
    return InputError(f"{name} is an online algorithm, evaluated under {suitable}, and not under {model.name}{hint}")
