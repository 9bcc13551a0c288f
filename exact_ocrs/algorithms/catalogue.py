"""The algorithms by name, and where each is defined."""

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
from exact_ocrs.instances.fields import read_choice
from exact_ocrs.instances.problem import Problem
from exact_ocrs.limits import Budget

ALGORITHMS = (
    "threshold",
    "magician",
    "halving",
    "exponential",
    "greedy",
    "kleinberg-weinberg",
    "chain",
    "optimal",
)
ALGORITHM_ARRIVALS = ("fixed", "random", "worst", "forward-backward", "distribution")


def make_algorithm(
    choice: str | SchemeFunction, problem: Problem, arrival: str, alpha: object, budget: Budget
) -> Algorithm:
    name = "your scheme" if callable(choice) else read_choice(choice, "algorithm", ALGORITHMS)
    if arrival not in ALGORITHM_ARRIVALS:
        raise InputError(
            f"{name} is an online algorithm, evaluated under {', '.join(ALGORITHM_ARRIVALS)}, and not under {arrival}"
            + (
                "; its guarantee under an unknown order is the one under worst"
                if arrival == "unknown"
                else ""
            )
        )
    timed = name == "threshold" and arrival == "random"
    if alpha is not None and (timed or name not in ("threshold", "kleinberg-weinberg", "magician")):
        raise InputError(f"alpha: {'in random order it is 1 - exp(t - 1)' if timed else f'{name} has none'}")
    if callable(choice):
        return OwnScheme(problem, choice)
    if name == "magician" and isinstance(alpha, str) and alpha.strip().lower() == "best":
        return Magician(problem, None, budget)
    share = Fraction(1, 2) if alpha is None else read_probability(alpha, "alpha")
    return {
        "threshold": lambda: TimedThreshold(problem) if timed else Threshold(problem, share),
        "magician": lambda: Magician(problem, share, budget),
        "halving": lambda: Halving(problem, budget),
        "exponential": lambda: Exponential(problem, budget),
        "greedy": lambda: Greedy(problem),
        "kleinberg-weinberg": lambda: KleinbergWeinberg(problem, share, budget),
        "chain": lambda: Chain(problem, budget),
        "optimal": lambda: OptimalScheme(problem),
    }[name]()
