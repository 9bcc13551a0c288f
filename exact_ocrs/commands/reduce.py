"""`reduce`."""

from fractions import Fraction
from typing import Any

from exact_ocrs.arithmetic.constants import Constant, read_constant
from exact_ocrs.arithmetic.rationals import read_probability
from exact_ocrs.commands.files import require_destination, saved
from exact_ocrs.commands.options import OnProgress, read_digits
from exact_ocrs.errors import InputError, quoted
from exact_ocrs.evaluation.performance import Request
from exact_ocrs.instances.instance import problem_of
from exact_ocrs.limits import Budget
from exact_ocrs.models import read_model
from exact_ocrs.models.model import ArrivalModel
from exact_ocrs.problems.fields import read_choice
from exact_ocrs.questions.reducing import THRESHOLD_GUARANTEES, Oracle, reduce_problem
from exact_ocrs.results.evaluation import Evaluation
from exact_ocrs.storage import FilePath

_METHODS = ("column-generation", "ellipsoid")


def reduce(
    instance: Any,
    arrival: str = "fixed",
    *,
    at: Any = None,
    method: str = "column-generation",
    epsilon: Any = None,
    oracle: Oracle | None = None,
    guarantee: Any = None,
    digits: int = 30,
    certificate: FilePath | None = None,
    time_limit: float | None = None,
    max_states: int | None = None,
    progress: OnProgress | None = None,
) -> Evaluation:
    """The paper's reduction (Theorem 1.4): a scheme mixed from ex-ante prophet algorithms alone.

    `oracle` maps a Bernoulli instance to an algorithm for it, as `evaluate` takes one, and is the threshold
    algorithm by default. `guarantee` is the ratio that it promises. The ellipsoid method needs that, and
    stops within `epsilon` of it.

    >>> reduce("hat:2").value >= Fraction(1, 2)
    True
    """
    model = read_model(arrival)
    if model not in THRESHOLD_GUARANTEES:
        suitable = " and ".join(each.name for each in THRESHOLD_GUARANTEES)
        raise InputError(f"the reduction is defined under {suitable}, and not under {model.name}")
    budget = Budget(time_limit, max_states, progress)
    request = Request(model, budget, read_digits(digits))
    slack = _read_epsilon(epsilon, method)
    if oracle is not None and not callable(oracle):
        raise InputError(f"oracle: expected a function from an instance to an algorithm, found {quoted(oracle)}")
    promised = _read_guarantee(guarantee, oracle, model)
    require_destination(certificate, instance)
    problem = problem_of(instance, budget, at)
    problem.require_independence("the reduction")
    evaluation = reduce_problem(problem, oracle, promised, slack, request)
    return saved(evaluation, certificate)


def _read_epsilon(epsilon: Any, method: object) -> Fraction | None:
    """The ellipsoid method's epsilon, or None under the other method."""
    if read_choice(method, "method", _METHODS) != "ellipsoid":
        if epsilon is not None:
            raise InputError("epsilon: only the ellipsoid method has one")
        return None
    slack = Fraction(1, 100) if epsilon is None else read_probability(epsilon, "epsilon")
    if not slack:
        raise InputError("epsilon: it must be positive")
    return slack


def _read_guarantee(guarantee: Any, oracle: Oracle | None, model: ArrivalModel) -> Constant | None:
    if guarantee is not None:
        return read_constant(guarantee, "guarantee")
    if oracle is None:
        return read_constant(THRESHOLD_GUARANTEES[model], "guarantee")
    return None
