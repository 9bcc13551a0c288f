"""The fixed order that is worst for a stepwise rule. Every order is scored exactly, and the first worst one wins.

A score is an expectation over histories. Cut the order in two: the score is then the sum, over the states at the
cut, of the probability of the state times the score from there on. The first depends only on the first half, and
the second only on the state and the second half. So each is computed once, and shared by all orders that have it.

An online rule's treatment of an element does not depend on what comes later. So the least chance of any element
in any order is the least chance of the last element of any prefix.
"""

from collections.abc import Callable, Iterator, Sequence
from fractions import Fraction
from functools import cache
from itertools import permutations
from math import factorial

from flint import fmpq

from exact_ocrs.arithmetic.rationals import to_fmpq
from exact_ocrs.evaluation.walk import ZERO, Tally, Walk
from exact_ocrs.problems.problem import Order

# The score that is still to come, from an arrived set and a memory, if the given elements follow.
Future = Callable[[int, int, Order], fmpq]


def order_of_least_value(walk: Walk) -> Order:
    """The first order in which the expected value is least."""
    walk.budget.hold(factorial(walk.size))
    if walk.size == 0:
        return ()

    @cache
    def value_to_come(arrived: int, selected: int, rest: Order) -> fmpq:
        i = rest[0]
        chance, total, _ = walk.step(arrived, selected, i)
        if len(rest) > 1:
            for after, probability in walk.outcomes(selected, i, chance):
                total += probability * value_to_come(arrived | 1 << i, after, rest[1:])
        return total

    halves = _Halves(walk, value_to_come)

    def expected_value(order: Order) -> fmpq:
        first_half, to_come = halves.score(order)
        return first_half.value + to_come

    return min(permutations(range(walk.size)), key=expected_value)


def order_of_least_selectability(walk: Walk, x: Sequence[Fraction]) -> Order:
    """The first order in which some element has the least Pr[selected | active]."""
    walk.budget.hold(factorial(walk.size))

    @cache
    def chance_of_last(arrived: int, selected: int, rest: Order) -> fmpq:
        i = rest[0]
        chance, _, inactive = walk.step(arrived, selected, i)
        if len(rest) == 1:
            return (chance - inactive) / to_fmpq(x[i])
        total = ZERO
        for after, probability in walk.outcomes(selected, i, chance):
            total += probability * chance_of_last(arrived | 1 << i, after, rest[1:])
        return total

    halves = _Halves(walk, chance_of_last)

    def chance_at_end(prefix: Order) -> fmpq:
        _, chance = halves.score(prefix)
        return chance

    worst: Order = min(_prefixes_that_end_live(x), key=chance_at_end, default=())
    later = [i for i in range(walk.size) if i not in worst]
    return (*worst, *later)


def _prefixes_that_end_live(x: Sequence[Fraction]) -> Iterator[Order]:
    for length in range(1, len(x) + 1):
        for prefix in permutations(range(len(x)), length):
            if x[prefix[-1]]:
                yield prefix


class _Halves:
    def __init__(self, walk: Walk, future: Future) -> None:
        self._walk = walk
        self._future = future
        self._run = cache(walk.run)

    def score(self, order: Order) -> tuple[Tally, fmpq]:
        """The tally of the first half, and the expected score of the second, which is never empty."""
        self._walk.budget.tick()
        cut = min(len(order) - 1, self._walk.size // 2)
        tally = self._run(order[:cut])
        rest = order[cut:]
        to_come = ZERO
        for (arrived, selected), mass in tally.masses.items():
            to_come += mass * self._future(arrived, selected, rest)
        return tally, to_come
