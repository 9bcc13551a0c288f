"""The algorithms by name, and where each is defined."""

from collections.abc import Callable
from fractions import Fraction

from exact_ocrs.algorithms.algorithm import Algorithm
from exact_ocrs.algorithms.baselines import Chain, Greedy
from exact_ocrs.algorithms.continuous import TimedThreshold
from exact_ocrs.algorithms.optimal import OptimalScheme
from exact_ocrs.algorithms.own import OwnScheme, SchemeFunction
from exact_ocrs.algorithms.threshold import KleinbergWeinberg, Threshold
from exact_ocrs.algorithms.uniform import Exponential, Halving, Magician
from exact_ocrs.arithmetic.rationals import read_probability
from exact_ocrs.errors import InputError
from exact_ocrs.limits import Budget
from exact_ocrs.models import MODELS
from exact_ocrs.models.model import ArrivalModel, Ordering
from exact_ocrs.problems.fields import read_choice
from exact_ocrs.problems.problem import Problem

ALGORITHMS = ("threshold", "magician", "halving", "exponential", "greedy", "kleinberg-weinberg", "chain", "optimal")
# These promise a share of the value, where a scheme promises a share of each x_i.
PROPHET_ALGORITHMS = ("threshold", "kleinberg-weinberg")


def require_defined(choice: str | SchemeFunction, model: ArrivalModel, alpha: object) -> str:
    """The algorithm's name, if it exists under this arrival model and with this alpha."""
    name = "your scheme" if callable(choice) else read_choice(choice, "algorithm", ALGORITHMS)
    if model.ordering is None:
        suitable = ", ".join(each.name for each in MODELS.values() if each.ordering is not None)
        hint = f"; {model.advice_on_algorithms}" if model.advice_on_algorithms else ""
        raise InputError(f"{name} is an online algorithm, evaluated under {suitable}, and not under {model.name}{hint}")
    if name == "exponential" and model.ordering is not Ordering.RANDOM:
        raise InputError("exponential works from arrival times, so it is defined only under --arrival random")
    if name == "optimal" and model.ordering is Ordering.WORST:
        raise InputError("optimal is made for one order; solve --arrival worst finds the worst of them")
    if alpha is not None and name == "threshold" and model.ordering is Ordering.RANDOM:
        raise InputError("alpha: in random order it is 1 - exp(t - 1), and cannot be set")
    if alpha is not None and name not in (*PROPHET_ALGORITHMS, "magician"):
        raise InputError(f"alpha: {name} has none")
    return name


def make_algorithm(
    choice: str | SchemeFunction, problem: Problem, model: ArrivalModel, alpha: object, budget: Budget
) -> Algorithm:
    name, timed = require_defined(choice, model, alpha), model.ordering is Ordering.RANDOM
    if callable(choice):
        return OwnScheme(problem, choice)
    if name == "magician" and isinstance(alpha, str) and alpha.strip().lower() == "best":
        return Magician(problem, None, budget)
    share = Fraction(1, 2) if alpha is None else read_probability(alpha, "alpha")
    makers: dict[str, Callable[[], Algorithm]] = {
        "threshold": lambda: TimedThreshold(problem) if timed else Threshold(problem, share),
        "magician": lambda: Magician(problem, share, budget),
        "halving": lambda: Halving(problem, budget),
        "exponential": lambda: Exponential(problem, budget),
        "greedy": lambda: Greedy(problem),
        "kleinberg-weinberg": lambda: KleinbergWeinberg(problem, share, budget),
        "chain": lambda: Chain(problem, budget),
        "optimal": lambda: OptimalScheme(problem),
    }
    return makers[name]()
