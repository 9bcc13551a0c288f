"""Running an algorithm's step through every history, in a known order, a random one, or the worst."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from fractions import Fraction
from functools import cache
from itertools import permutations
from math import factorial

from .algorithms import Step
from .problem import Problem
from .reading import limit_states

# The probability of each pair of an arrived set and a selected set.
Masses = dict[tuple[int, int], Fraction]


class Walk:
    """With `by_span`, the algorithm depends only on the span of the selected set, which then stands for it."""

    def __init__(self, problem: Problem, step: Step, by_span: bool) -> None:
        self._n, self._step = problem.n, cache(step)
        self._close: Callable[[int], int] = problem.family.span if by_span else lambda selected: selected
        self.start: Masses = {(0, self._close(0)): Fraction(1)}

    def outcomes(self, arrived: int, selected: int, i: int) -> Iterator[tuple[int, Fraction]]:
        chance = self._step(arrived, selected, i)[0]
        if chance:
            yield self._close(selected | 1 << i), chance
        if chance < 1:
            yield selected, 1 - chance

    def run(self, order: Iterable[int | None]) -> tuple[list[Fraction], Fraction, Masses]:
        """The selection probabilities, the expected value and the end. None stands for a random next element."""
        masses, selection, value = self.start, [Fraction(0)] * self._n, Fraction(0)
        for element in order:
            following: Masses = defaultdict(Fraction)
            for (arrived, selected), mass in masses.items():
                candidates = [i for i in range(self._n) if not arrived >> i & 1] if element is None else [element]
                share = mass if len(candidates) == 1 else mass / len(candidates)
                for i in candidates:
                    chance, worth = self._step(arrived, selected, i)
                    selection[i] += share * chance
                    value += share * worth if worth else 0
                    for after, own in self.outcomes(arrived, selected, i):
                        following[arrived | 1 << i, after] += share * own
                limit_states(10 * len(following))
            masses = following
        return selection, value, masses

    def least(self, x: Sequence[Fraction] | None) -> Fraction:
        """Over all orders: the least expected value or, given x, the least selectability.

        Each order is a first half, run forward, and a second half, valued backward, so that halves are shared.
        """
        limit_states(factorial(self._n))
        middle = cache(lambda prefix: self.run(prefix)[2])

        @cache
        def future(arrived: int, selected: int, rest: tuple[int, ...]) -> Fraction:
            chance, worth = self._step(arrived, selected, rest[0])
            if len(rest) == 1:
                return worth if x is None else chance / x[rest[0]]
            later = (
                p * future(arrived | 1 << rest[0], s, rest[1:]) for s, p in self.outcomes(arrived, selected, rest[0])
            )
            return sum(later, worth if x is None else Fraction(0))

        earned = cache(lambda prefix: self.run(prefix)[1] if x is None else Fraction(0))

        def score(order: tuple[int, ...]) -> Fraction:
            cut = min(len(order) - 1, self._n // 2)
            return sum(
                (p * future(*state, order[cut:]) for state, p in middle(order[:cut]).items()), earned(order[:cut])
            )

        if x is None:
            return min(map(score, permutations(range(self._n)))) if self._n else Fraction(0)
        prefixes = (order for length in range(self._n) for order in permutations(range(self._n), length + 1))
        return min((score(order) for order in prefixes if x[order[-1]]), default=Fraction(1))
