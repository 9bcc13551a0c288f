"""Running a rule through every history, in a known order, a random one, or the worst.

The rule depends only on the arrived set and the selected set. So it is enough to carry the probability of each such
pair forward, one arrival at a time.
"""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from fractions import Fraction
from functools import cache
from itertools import permutations
from math import factorial
from typing import NamedTuple

from ..core.constraint import Orders
from ..core.problem import Problem
from ..core.rationals import Rational, total
from ..core.sets import Order
from ..limits import limit_states
from .outcomes import Outcome, as_intervals, mean_vector

# Given the arrived set, the selected set and an element: its probability of selection, and the value expected from it.
# A step accepts an inactive value only if it accepts all the active ones, which are higher.
Step = Callable[[int, int, int], tuple[Fraction, Fraction]]
# The probability of each pair of an arrived set and a selected set.
Masses = dict[tuple[int, int], Fraction]

NEVER = (Fraction(0), Fraction(0))


def when_active(problem: Problem, acceptance: Callable[[int, int, int], Rational]) -> Step:
    """The step of a rule that sees only whether an element is active, and then accepts with this probability."""

    def step(arrived: int, selected: int, i: int) -> tuple[Fraction, Fraction]:
        if not problem.x[i]:
            return NEVER
        chance = problem.x[i] * acceptance(arrived, selected, i)
        return chance, chance * problem.y[i]

    return step


def every_order(size: int) -> Orders:
    """The uniform distribution over orders, written out."""
    limit_states(20 * factorial(size))
    share = Fraction(1, factorial(size))
    return [(share, order) for order in permutations(range(size))]


class Tally(NamedTuple):
    """What is selected, what is selected and active, the expected value, and where the walk ends."""

    selection: list[Fraction]
    while_active: list[Fraction]
    value: Fraction
    masses: Masses


class Walk:
    """With `by_span`, the rule depends only on the span of the selected set, which then stands for it."""

    def __init__(self, problem: Problem, step: Step, by_span: bool) -> None:
        self._n = problem.n
        self._x = problem.x
        self._step = cache(step)
        self._close: Callable[[int], int] = problem.family.span if by_span else lambda selected: selected
        self._run_once = cache(self.run)
        self._last_chance = cache(self._find_last_chance)
        self._value_ahead = cache(self._find_value_ahead)

    def outcome(self, orders: Orders | None) -> Outcome:
        """In one of these orders, or with None in a uniformly random one."""
        if orders is None:
            tallies = [(Fraction(1), self.run([None] * self._n))]
        else:
            tallies = [(share, self.run(order)) for share, order in orders]
        selection = mean_vector([(share, tally.selection) for share, tally in tallies])
        while_active = mean_vector([(share, tally.while_active) for share, tally in tallies])
        value = total(share * tally.value for share, tally in tallies)
        return Outcome(as_intervals(selection), as_intervals(while_active), (value, value))

    def run(self, order: Iterable[int | None]) -> Tally:
        """Let these elements arrive. None stands for a random one of those that are left."""
        masses = {(0, self._close(0)): Fraction(1)}
        value = Fraction(0)
        selection = [Fraction(0)] * self._n
        while_inactive = [Fraction(0)] * self._n
        for element in order:
            following: Masses = defaultdict(Fraction)
            for (arrived, selected), mass in masses.items():
                candidates = self._yet_to_come(arrived) if element is None else [element]
                share = mass if len(candidates) == 1 else mass / len(candidates)
                for i in candidates:
                    chance, worth = self._step(arrived, selected, i)
                    selection[i] += share * chance
                    if chance > self._x[i]:
                        while_inactive[i] += share * (chance - self._x[i])
                    if worth:
                        value += share * worth
                    for after, probability in self._outcomes(arrived, selected, i):
                        following[arrived | 1 << i, after] += share * probability
                limit_states(10 * len(following))
            masses = following
        while_active = [either - inactive for either, inactive in zip(selection, while_inactive)]
        return Tally(selection, while_active, value, masses)

    def least_selectability(self) -> Fraction:
        """Over all orders. What an element gets depends only on the prefix that ends in it."""
        limit_states(factorial(self._n))
        least = Fraction(1)
        for length in range(1, self._n + 1):
            for prefix in permutations(range(self._n), length):
                if self._x[prefix[-1]]:
                    tally, rest = self._halves(prefix)
                    chance = total(mass * self._last_chance(*state, rest) for state, mass in tally.masses.items())
                    least = min(least, chance)
        return least

    def least_expected_value(self) -> Fraction:
        """Over all orders."""
        limit_states(factorial(self._n))
        return min(map(self._expected_value, permutations(range(self._n))))

    def _expected_value(self, order: Order) -> Fraction:
        tally, rest = self._halves(order)
        return tally.value + total(mass * self._value_ahead(*state, rest) for state, mass in tally.masses.items())

    def _halves(self, order: Order) -> tuple[Tally, Order]:
        """A first half is run forward, and the rest is valued backward, so that orders share both."""
        cut = min(len(order) - 1, self._n // 2)
        return self._run_once(order[:cut]), order[cut:]

    def _find_last_chance(self, arrived: int, selected: int, rest: Order) -> Fraction:
        """The probability that the last element of `rest` is selected, given that it is active."""
        i = rest[0]
        if len(rest) == 1:
            chance, _ = self._step(arrived, selected, i)
            return min(chance, self._x[i]) / self._x[i]
        outcomes = self._outcomes(arrived, selected, i)
        return total(chance * self._last_chance(arrived | 1 << i, after, rest[1:]) for after, chance in outcomes)

    def _find_value_ahead(self, arrived: int, selected: int, rest: Order) -> Fraction:
        if not rest:
            return Fraction(0)
        i = rest[0]
        _, value = self._step(arrived, selected, i)
        if len(rest) > 1:
            for after, chance in self._outcomes(arrived, selected, i):
                value += chance * self._value_ahead(arrived | 1 << i, after, rest[1:])
        return value

    def _outcomes(self, arrived: int, selected: int, i: int) -> Iterator[tuple[int, Fraction]]:
        """Each selected set that can follow the arrival of i, with its probability."""
        chance, _ = self._step(arrived, selected, i)
        if chance:
            yield self._close(selected | 1 << i), chance
        if chance < 1:
            yield selected, 1 - chance

    def _yet_to_come(self, arrived: int) -> list[int]:
        return [i for i in range(self._n) if not arrived >> i & 1]
