"""Algorithms that decide from the arrived and selected sets alone, run through every history."""

import random
from abc import abstractmethod
from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from fractions import Fraction
from functools import cache
from itertools import permutations
from math import factorial

from flint import fmpq

from exact_ocrs.arithmetic.enclosures import Number
from exact_ocrs.arithmetic.rationals import to_fmpq, to_fraction
from exact_ocrs.evaluation.algorithm import Algorithm
from exact_ocrs.evaluation.performance import Performance, Request
from exact_ocrs.limits import Budget
from exact_ocrs.models.model import Ordering, Responder
from exact_ocrs.problems.problem import Order
from exact_ocrs.states.graph import History

# The probability of each pair of an arrived set and what is remembered of the selected set.
Masses = dict[tuple[int, int], fmpq]
_ZERO = fmpq(0)


class Stepwise(Algorithm):
    @abstractmethod
    def accept(self, arrived: int, selected: int, i: int) -> Fraction | bool:
        """The probability of accepting i if it is active."""

    def memory(self, selected: int) -> int:
        """A set on which the algorithm acts as it does on the selected one. Histories merge by it."""
        return selected

    def step(self, arrived: int, selected: int, i: int) -> tuple[fmpq, fmpq]:
        """The probability that i is selected, and the expected value that it brings."""
        x, y = self.problem.x[i], self.problem.y
        if not x or not (chance := self.accept(arrived, selected, i)):
            return _ZERO, _ZERO
        taken = to_fmpq(x) * to_fmpq(chance)
        return taken, taken * to_fmpq(y[i]) if y else _ZERO

    def responder(self, rng: random.Random) -> Responder:
        def respond(history: History) -> Fraction:
            arrived = sum(1 << i for i in history.arrived)
            return Fraction(self.accept(arrived, self.memory(history.selected), history.element))

        return respond

    def perform(self, request: Request) -> Performance:
        walk, n, worst = Walk(self, request.budget), self.problem.size, None
        orders: Iterable[tuple[Fraction, Iterable[int | None]]]
        if request.model.ordering is Ordering.WORST:
            worst = walk.worst_order(request.minimises == "value")
            orders = [(Fraction(1), worst)]
        else:
            orders = request.model.told_orders(self.problem) or [(Fraction(1), [None] * n)]
        runs = [(to_fmpq(weight), walk.run(order)) for weight, order in orders]
        selection: list[Number] = [to_fraction(sum((w * t.selection[i] for w, t in runs), _ZERO)) for i in range(n)]
        inactive = [to_fraction(sum((w * t.inactive[i] for w, t in runs), _ZERO)) for i in range(n)]
        value = to_fraction(sum((w * t.value for w, t in runs), _ZERO))
        return Performance(selection, value, worst, selected_inactive=inactive)


@dataclass
class Tally:
    """Where a walk stands, what it has selected, how much of that while inactive, and its expected value."""

    masses: Masses
    selection: list[fmpq]
    inactive: list[fmpq]
    value: fmpq


class Walk:
    def __init__(self, algorithm: Stepwise, budget: Budget) -> None:
        self._algorithm, self._budget, self._size = algorithm, budget, algorithm.problem.size
        self._x = list(map(to_fmpq, algorithm.problem.x))
        self.step = cache(algorithm.step)

    def run(self, order: Iterable[int | None]) -> Tally:
        """None stands for a random next element."""
        tally = Tally({(0, self._algorithm.memory(0)): fmpq(1)}, [_ZERO] * self._size, [_ZERO] * self._size, _ZERO)
        for element in order:
            self.advance(tally, element)
        return tally

    def advance(self, tally: Tally, element: int | None) -> None:
        """Of the values that a step accepts, the top x_i are the active ones."""
        following: Masses = defaultdict(fmpq)
        for count, ((arrived, selected), mass) in enumerate(tally.masses.items()):
            coming = [i for i in range(self._size) if not arrived >> i & 1] if element is None else [element]
            share = mass / len(coming)
            for i in coming:
                chance, worth = self.step(arrived, selected, i)
                tally.selection[i] += share * chance
                tally.value += share * worth
                if chance > self._x[i]:
                    tally.inactive[i] += share * (chance - self._x[i])
                for after, own in self._outcomes(selected, i, chance):
                    following[arrived | 1 << i, after] += share * own
            if not count % 256:
                self._budget.hold(len(following))
        tally.masses = following

    def _outcomes(self, selected: int, i: int, chance: fmpq) -> Iterator[tuple[int, fmpq]]:
        if chance:
            yield self._algorithm.memory(selected | 1 << i), chance
        if chance < 1:
            yield selected, 1 - chance

    def worst_order(self, by_selectability: bool) -> Order:
        """The first order with the least selectability, or the least expected value.

        First halves run forward and second halves are valued backward, so that all orders share them.
        """
        n, x = self._size, self._x
        self._budget.hold(factorial(n))
        first_half = cache(self.run)

        @cache
        def future(arrived: int, selected: int, rest: Order) -> fmpq:
            i, (chance, worth) = rest[0], self.step(arrived, selected, rest[0])
            if len(rest) == 1:
                return min(chance, x[i]) / x[i] if by_selectability else worth
            later = (p * future(arrived | 1 << i, after, rest[1:]) for after, p in self._outcomes(selected, i, chance))
            return sum(later, _ZERO if by_selectability else worth)

        def score(order: Order) -> fmpq:
            self._budget.tick()
            cut = min(len(order) - 1, n // 2)
            tally, rest = first_half(order[:cut]), order[cut:]
            terms = (p * future(*state, rest) for state, p in tally.masses.items())
            return sum(terms, _ZERO if by_selectability else tally.value)

        # An element's chance is settled by the prefix that ends with it.
        lengths = range(1, n + 1) if by_selectability else [n] * (n > 0)
        prefixes = (p for k in lengths for p in permutations(range(n), k) if x[p[-1]] or not by_selectability)
        worst: Order = min(prefixes, key=score, default=())
        return (*worst, *(i for i in range(n) if i not in worst))
