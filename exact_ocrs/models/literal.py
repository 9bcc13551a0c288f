"""The selectability LP as Section 2.1 defines it, with nothing merged. Slow, and easy to believe."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator
from fractions import Fraction
from functools import cache
from itertools import product
from math import prod

from exact_ocrs.constraints.sets import mask_of, members, subsets
from exact_ocrs.errors import LimitError
from exact_ocrs.limits import Budget
from exact_ocrs.models.model import Orders
from exact_ocrs.optimum.mixture import Master
from exact_ocrs.problems.problem import Order, Problem

# Each element's probability of being selected.
Selection = list[Fraction]
# Whether an active element is accepted, given the order, the element's position in it and the selected set.
Algorithm = Callable[[Order, int, int], bool]
_MOST_ALGORITHMS = 1 << 16


def require_few(algorithms: int) -> None:
    if algorithms > _MOST_ALGORITHMS:
        raise LimitError(f"there are more than {_MOST_ALGORITHMS:,} deterministic algorithms to write out")


def active_sets(problem: Problem) -> Iterator[tuple[Fraction, int]]:
    """Every set of elements that can be active, with its probability."""
    for active in subsets(mask_of(problem.live)):
        chances = (x if active >> i & 1 else 1 - x for i, x in enumerate(problem.x))
        yield prod(chances, start=Fraction(1)), active


class Game(ABC):
    """A model's deterministic algorithms. A scheme is a mixture of them, so each is a column of the LP."""

    def __init__(self, problem: Problem) -> None:
        self.problem = problem

    @abstractmethod
    def best_selection(self, weights: list[Fraction]) -> Selection:
        """That of an algorithm which selects the most weight in expectation."""

    @abstractmethod
    def every_selection(self) -> Iterator[Selection]:
        """That of each deterministic algorithm."""

    def by_enumeration(self, budget: Budget) -> Fraction:
        """Add the best algorithm for the LP's dual weights, until it is no better than the mixture so far."""
        problem = self.problem
        live = problem.live
        if not live:
            return Fraction(1)
        master = Master(len(live))
        value = Fraction(-1)
        prices = [Fraction(1)] * len(live)
        while True:
            budget.tick()
            weights = [Fraction(0)] * problem.size
            for i, price in zip(live, prices):
                weights[i] = price / problem.x[i]
            column = self._column(self.best_selection(weights))
            if sum(price * chance for price, chance in zip(prices, column)) <= value:
                return value
            master.add(column)
            value, _, prices = master.solve()

    def over_all_algorithms(self, budget: Budget) -> Fraction:
        if not self.problem.live:
            return Fraction(1)
        master = Master(len(self.problem.live))
        for selection in dict.fromkeys(map(tuple, self.every_selection())):
            budget.tick()
            master.add(self._column(list(selection)))
        value, _, _ = master.solve()
        return value

    def _column(self, selection: Selection) -> list[Fraction]:
        return [selection[i] / self.problem.x[i] for i in self.problem.live]


class OnlineGame(Game):
    """One of the `orders` is drawn. If the algorithm is not told which, they must be all orders, equally likely."""

    def __init__(self, problem: Problem, orders: Orders, is_told: bool) -> None:
        super().__init__(problem)
        self._orders = orders
        self._is_told = is_told

    def best_selection(self, weights: list[Fraction]) -> Selection:
        problem = self.problem

        @cache
        def value(to_come: Order, selected: int) -> Fraction:
            """The most that can still be earned."""
            if not to_come:
                return Fraction(0)
            candidates = to_come[:1] if self._is_told else to_come
            total = Fraction(0)
            for i in candidates:
                rest = tuple(j for j in to_come if j != i)
                total += value(rest, selected) + problem.x[i] * max(Fraction(0), gain(i, rest, selected))
            return total / len(candidates)

        def gain(i: int, rest: Order, selected: int) -> Fraction:
            grown = selected | 1 << i
            if not problem.family.feasible(grown):
                return Fraction(0)
            return weights[i] + value(rest, grown) - value(rest, selected)

        def accepts(order: Order, step: int, selected: int) -> bool:
            rest = order[step + 1 :]
            return gain(order[step], rest if self._is_told else tuple(sorted(rest)), selected) > 0

        return self._selection_of(accepts)

    def every_selection(self) -> Iterator[Selection]:
        questions: dict[tuple[Order, int, int, int], None] = {}
        for _, order in self._orders:
            for step, i in enumerate(order):
                for selected in subsets(mask_of(order[:step])):
                    if self.problem.family.feasible(selected | 1 << i):
                        questions[self._what_is_known(order, step, selected)] = None
        require_few(1 << len(questions))

        def answering(answers: tuple[bool, ...]) -> Algorithm:
            answer_to = dict(zip(questions, answers))
            return lambda order, step, selected: answer_to[self._what_is_known(order, step, selected)]

        for answers in product((False, True), repeat=len(questions)):
            yield self._selection_of(answering(answers))

    def _what_is_known(self, order: Order, step: int, selected: int) -> tuple[Order, int, int, int]:
        told = order if self._is_told else ()
        return told, mask_of(order[:step]), selected, order[step]

    def _selection_of(self, accepts: Algorithm) -> Selection:
        """Run the algorithm on every order and every active set."""
        feasible = self.problem.family.feasible
        selection = [Fraction(0)] * self.problem.size
        for (order_chance, order), (active_chance, active) in product(self._orders, active_sets(self.problem)):
            selected = 0
            for step, i in enumerate(order):
                if active >> i & 1 and feasible(selected | 1 << i) and accepts(order, step, selected):
                    selected |= 1 << i
            for i in members(selected):
                selection[i] += order_chance * active_chance
        return selection
