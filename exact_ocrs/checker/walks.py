"""Running an algorithm's step through every history, in a known order, a random one, or the worst."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from fractions import Fraction
from functools import cache
from itertools import permutations
from math import factorial
from typing import NamedTuple

from .algorithms import Step
from .problem import Problem
from .reading import limit_states

# The probability of each pair of an arrived set and a selected set.
Masses = dict[tuple[int, int], Fraction]


class Tally(NamedTuple):
    """What is selected, what is selected and active, the expected value, and where the walk ends."""

    selection: list[Fraction]
    while_active: list[Fraction]
    value: Fraction
    masses: Masses


class Walk:
    """With `by_span`, the algorithm depends only on the span of the selected set, which then stands for it."""

    def __init__(self, problem: Problem, step: Step, by_span: bool) -> None:
        self._n, self._x, self._step = problem.n, problem.x, cache(step)
        self._close: Callable[[int], int] = problem.family.span if by_span else lambda selected: selected
        self.start: Masses = {(0, self._close(0)): Fraction(1)}

    def outcomes(self, arrived: int, selected: int, i: int) -> Iterator[tuple[int, Fraction]]:
        chance = self._step(arrived, selected, i)[0]
        if chance:
            yield self._close(selected | 1 << i), chance
        if chance < 1:
            yield selected, 1 - chance

    def run(self, order: Iterable[int | None]) -> Tally:
        """None stands for a random next element. Of the values that a step accepts, the top x_i are the active ones."""
        masses, value = self.start, Fraction(0)
        selection, inactive = [Fraction(0)] * self._n, [Fraction(0)] * self._n
        for element in order:
            following: Masses = defaultdict(Fraction)
            for (arrived, selected), mass in masses.items():
                candidates = [i for i in range(self._n) if not arrived >> i & 1] if element is None else [element]
                share = mass if len(candidates) == 1 else mass / len(candidates)
                for i in candidates:
                    chance, worth = self._step(arrived, selected, i)
                    selection[i] += share * chance
                    inactive[i] += share * (chance - self._x[i]) if chance > self._x[i] else 0
                    value += share * worth if worth else 0
                    for after, own in self.outcomes(arrived, selected, i):
                        following[arrived | 1 << i, after] += share * own
                limit_states(10 * len(following))
            masses = following
        return Tally(selection, [q - rest for q, rest in zip(selection, inactive)], value, masses)

    def least(self, by_selectability: bool) -> Fraction:
        """Over all orders: the least selectability, or else the least expected value.

        Each order is a first half, run forward, and a second half, valued backward, so that halves are shared.
        """
        n, x, first_half = self._n, self._x, cache(self.run)
        limit_states(factorial(n))

        @cache
        def future(arrived: int, selected: int, rest: tuple[int, ...]) -> Fraction:
            i, (chance, worth) = rest[0], self._step(arrived, selected, rest[0])
            if len(rest) == 1:
                return min(chance, x[i]) / x[i] if by_selectability else worth
            later = (p * future(arrived | 1 << i, after, rest[1:]) for after, p in self.outcomes(arrived, selected, i))
            return sum(later, Fraction(0) if by_selectability else worth)

        def score(order: tuple[int, ...]) -> Fraction:
            cut = min(len(order) - 1, n // 2)
            tally = first_half(order[:cut])
            terms = (p * future(*state, order[cut:]) for state, p in tally.masses.items())
            return sum(terms, Fraction(0) if by_selectability else tally.value)

        if not by_selectability:
            return min(map(score, permutations(range(n)))) if n else Fraction(0)
        prefixes = (order for length in range(n) for order in permutations(range(n), length + 1))
        return min((score(order) for order in prefixes if x[order[-1]]), default=Fraction(1))
