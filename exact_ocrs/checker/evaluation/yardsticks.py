"""The prophet's expected value, and the best online algorithm's."""

from collections.abc import Callable, Sequence
from fractions import Fraction
from functools import cache
from itertools import pairwise, product
from math import prod

from ..core.diagrams import ExpectedRank, heaviest
from ..core.families import Family
from ..core.problem import Distribution, Problem
from ..core.rationals import total
from ..core.sets import members
from ..limits import limit_states
from ..models._online import OnlineModel
from .free_market import best_market


def prophet(problem: Problem) -> Fraction:
    """The expected value of the best feasible set, with all values seen."""
    values = [_possible(distribution) for distribution in problem.values or []]
    if problem.family.is_matroid:
        return sampled_remaining_value(problem.family, values)(0)
    limit_states(100 * prod(map(len, values)))
    expected = Fraction(0)
    for draw in product(*values):
        probability = prod(chance for _, chance in draw)
        expected += probability * heaviest(problem.family, [value for value, _ in draw])
    return expected


def sampled_remaining_value(matroid: Family, values: Sequence[Distribution]) -> Callable[[int], Fraction]:
    """For a set A, the expected value of the best independent set with A contracted.

    By the greedy algorithm, that is the integral over t of the rank that the elements worth more than t add to A.
    """
    rank = ExpectedRank(matroid, range(matroid.size))
    levels = {Fraction(0)}
    for distribution in values:
        levels |= {value for value, _ in distribution}
    # Between two levels, the integrand is constant.
    bands = []
    for low, high in pairwise(sorted(levels)):
        chances = {i: _chance_above(distribution, low) for i, distribution in enumerate(values)}
        bands.append((high - low, chances))

    @cache
    def remaining(contracted: int) -> Fraction:
        sure = dict.fromkeys(members(contracted), Fraction(1))
        own_rank = matroid.basis(sure).bit_count()
        return total(width * (rank(chances | sure) - own_rank) for width, chances in bands)

    return remaining


def best_online(problem: Problem, model: OnlineModel) -> Fraction:
    """The greatest expected value of an online algorithm that sees the values."""
    return best_market(problem, problem.values or [], model).best_value()


def _possible(distribution: Distribution) -> Distribution:
    return [(value, chance) for value, chance in distribution if chance]


def _chance_above(distribution: Distribution, level: Fraction) -> Fraction:
    return total(chance for value, chance in distribution if value > level)
