"""What an algorithm's expected value is measured against: the prophet, and the best online algorithm."""

from fractions import Fraction
from itertools import product
from math import prod

from exact_ocrs.constraints.diagram import HeaviestSets
from exact_ocrs.constraints.family import MatroidFamily
from exact_ocrs.constraints.sets import members
from exact_ocrs.evaluation.free_market import FreeMarket
from exact_ocrs.evaluation.posted_prices import Market, worth_something
from exact_ocrs.evaluation.prices import SampledPrices
from exact_ocrs.limits import Budget
from exact_ocrs.models.free import Free
from exact_ocrs.models.online import OnlineModel
from exact_ocrs.problems.ex_ante import Distribution
from exact_ocrs.problems.problem import Problem

# A draw of all the values takes about as much work as this many states.
_STATES_PER_DRAW = 20


def distributions(problem: Problem) -> list[Distribution]:
    """The original values, or those of the Bernoulli instance: y_i with probability x_i, and else 0."""
    if problem.values is not None:
        return problem.values
    bernoulli = []
    for x, y in zip(problem.x, problem.y or []):
        atoms = [(y, x), (Fraction(0), 1 - x)]
        bernoulli.append([(value, chance) for value, chance in atoms if chance])
    return bernoulli


def ex_ante_value(problem: Problem) -> Fraction:
    """The sum of x_i y_i, or 0 without values."""
    return sum((x * y for x, y in zip(problem.x, problem.y or [])), Fraction(0))


def has_laws(problem: Problem) -> bool:
    """Whether some activations depend on each other."""
    return problem.dependence is not None and bool(problem.dependence.laws)


def prophet_value(problem: Problem, budget: Budget) -> Fraction:
    """The expected weight of a heaviest feasible set. Batches make no difference to it, but laws would."""
    if has_laws(problem):
        problem.require_independence("the prophet's value")
    values = distributions(problem)
    if isinstance(problem.family, MatroidFamily):
        return SampledPrices(problem.family, values, budget).remaining_value(0)
    budget.hold(_STATES_PER_DRAW * prod(len(atoms) for atoms in values))
    heaviest = HeaviestSets(problem.family, budget)
    total = Fraction(0)
    for draw in product(*values):
        budget.tick()
        worths = [value for value, _ in draw]
        probability = prod(chance for _, chance in draw)
        total += probability * sum(worths[i] for i in members(heaviest(worths)))
    return total


def best_online_value(problem: Problem, model: OnlineModel | Free, budget: Budget) -> Fraction:
    """The expected value of the best online algorithm, which sees each value as it arrives."""
    problem.require_independence("the best online algorithm")
    values = distributions(problem)
    market: Market
    if isinstance(model, Free):
        market = FreeMarket(problem, values, budget)
    else:
        market = Market(problem, values, worth_something(values), model, budget)
    _, expected = market.best_prices()
    return expected
