"""Rules for k units that look at how many units are taken, and at how likely each such count was.

With k units, the future depends only on the count. Let r[j] be the probability of reaching an element with j units
taken, and q[j] that of considering it then. A considered element is selected if it is active, which is independent
of the past. So the mass r[j] q[j] x_i moves from the count j to j + 1, and that gives the r of the next element.
"""

import random
from abc import abstractmethod
from collections.abc import Callable, Iterator, Sequence
from fractions import Fraction
from itertools import permutations
from math import factorial
from typing import Any

from flint import fmpq

from exact_ocrs.arithmetic.rationals import to_fmpq, to_fraction
from exact_ocrs.evaluation.algorithm import Algorithm
from exact_ocrs.evaluation.domains import require_uniform
from exact_ocrs.evaluation.performance import Performance, Request, performance_of
from exact_ocrs.limits import Budget
from exact_ocrs.models.model import Ordering, Orders, Responder
from exact_ocrs.problems.problem import Order, Problem
from exact_ocrs.problems.situations import Recall
from exact_ocrs.states.graph import History

# A probability: an `fmpq`, or a number that carries a derivative along with it.
Mass = Any
# From r to the masses r[j] q[j] that consider the element.
CountingRule = Callable[[list[Mass]], list[Mass]]
# An order's probabilities take about as much memory as this many states.
_STATES_PER_ORDER = 20


class Counting(Algorithm):
    """An algorithm of this kind states its rule in `considering`. It is defined on uniform matroids, of rank `k`."""

    recall = Recall.ROOM
    recalls_order = True

    def __init__(self, problem: Problem, budget: Budget) -> None:
        super().__init__(problem, budget)
        self.k = require_uniform(problem, self.name, budget)
        budget.hold(self.k * problem.size)

    @abstractmethod
    def considering(self, r: list[Mass]) -> list[Mass]:
        """For each count j below k, the mass r[j] q[j] that reaches the next element and considers it."""

    def perform(self, request: Request) -> Performance:
        orders = self._orders(request)
        if request.model.ordering is Ordering.WORST:
            return self._in_worst_order(orders, request)
        selection = [Fraction(0)] * self.problem.size
        for probability, order in orders:
            for i, selected in enumerate(self._selection(order, request.budget)):
                selection[i] += probability * selected
        return performance_of(self.problem, selection)

    def responder(self, rng: random.Random) -> Responder:
        def respond(history: History) -> Fraction:
            *_, (r, considering) = self._steps((*history.arrived, history.element))
            j = history.selected.bit_count()
            if j >= self.k or not r[j]:
                return Fraction(0)
            return to_fraction(considering[j] / r[j])

        return respond

    def _orders(self, request: Request) -> Orders:
        told = request.model.told_orders(self.problem)
        if told is not None:
            return told
        count = factorial(self.problem.size)
        request.budget.hold(_STATES_PER_ORDER * count)
        probability = Fraction(1, count)
        return [(probability, order) for order in permutations(range(self.problem.size))]

    def _in_worst_order(self, orders: Orders, request: Request) -> Performance:
        def score(order: Order) -> Fraction:
            selection = self._selection(order, request.budget)
            if request.minimises == "value":
                return self.problem.selectability(selection)
            return sum((selected * y for selected, y in zip(selection, self.problem.y or [])), Fraction(0))

        worst = min((order for _, order in orders), key=score)
        return performance_of(self.problem, self._selection(worst, request.budget), worst)

    def _selection(self, order: Order, budget: Budget) -> list[Fraction]:
        budget.tick()
        selection = [Fraction(0)] * self.problem.size
        for i, (_, considering) in zip(order, self._steps(order)):
            selection[i] = to_fraction(sum(considering, fmpq(0))) * self.problem.x[i]
        return selection

    def _steps(self, order: Order) -> Iterator[tuple[list[Mass], list[Mass]]]:
        x = [to_fmpq(self.problem.x[i]) for i in order]
        return steps(self.considering, self.k, x, fmpq(1))


def steps(rule: CountingRule, k: int, x: Sequence[fmpq], one: Mass) -> Iterator[tuple[list[Mass], list[Mass]]]:
    """For each element in turn: r, and the part of it that considers the element. `one` sets the kind of number."""
    zero = one - one
    r = [zero if j else one for j in range(k)]
    for x_i in x:
        considering = rule(r)
        yield r, considering
        from_below = [zero, *considering]
        r = list(r)
        for j in range(k):
            # Most counts neither gain nor lose, and arithmetic on long fractions is dear.
            if from_below[j] or considering[j]:
                r[j] = r[j] + (from_below[j] - considering[j]) * x_i
