"""Rules that post a price for each move of a state graph, and see the value of the element that arrives.

Values are independent, so the past matters to the future only through the state. A pass from the end back gives the
worth of each state to the best online algorithm, and with it the price of each move: what taking the element costs
later. A pass from the start on gives the chance of each move under any prices, and so what is selected.

Twins with equal distributions can be swapped without changing anything. In a random order they share their moves,
and of the orders that differ only by such swaps, one stands for all.
"""

from collections import Counter, defaultdict
from collections.abc import Hashable, Iterator, Sequence
from dataclasses import replace
from fractions import Fraction
from functools import cache
from math import factorial, prod
from typing import NamedTuple

from flint import fmpq

from exact_ocrs.arithmetic.enclosures import Number
from exact_ocrs.arithmetic.rationals import to_fmpq, to_fraction
from exact_ocrs.constraints.symmetry import Symmetry, find_twins
from exact_ocrs.evaluation.performance import Performance
from exact_ocrs.limits import Budget
from exact_ocrs.models.model import Ordering
from exact_ocrs.models.online import OnlineModel
from exact_ocrs.problems.ex_ante import Distribution
from exact_ocrs.problems.problem import Order, Problem

_ZERO = fmpq(0)
# In a random order of fewer elements, looking for twins costs more than it saves.
_TWINS_FROM = 6


class Sale(NamedTuple):
    """What comes of offering an element at a price: the chance that it is accepted, and the value expected from it."""

    chance: fmpq
    worth: fmpq


class Market:
    """The model's states on the `arriving` elements. The others are never accepted, and so change nothing."""

    def __init__(
        self, problem: Problem, values: Sequence[Distribution], arriving: set[int], model: OnlineModel, budget: Budget
    ) -> None:
        self.problem = problem
        self._budget = budget
        symmetry = Symmetry(problem.size)
        if model.ordering is Ordering.RANDOM and len(arriving) >= _TWINS_FROM:
            symmetry = Symmetry(problem.size, twins_alike(problem, [tuple(atoms) for atoms in values], budget))
        # The graph has moves for the elements with a positive x.
        marks = [Fraction(i in arriving) for i in range(problem.size)]
        self.states = model.states(replace(problem, x=marks), symmetry, budget)
        self.moves = self.states.graph.moves()
        self._atoms = [_in_fmpq(values[row[0]]) for row in self.states.rows]
        # For each state, the number of elements that may come next.
        self._choices: Counter[int] = Counter()
        for move in self.moves:
            self._choices[move.state] += move.multiplicity

    def sale(self, row: int, price: fmpq, accepts_ties: bool) -> Sale:
        """An element of this row is accepted if its value is over the price, or with `accepts_ties` equal to it."""
        chance = worth = _ZERO
        for value, probability in self._atoms[row]:
            if value > price or (accepts_ties and value == price):
                chance += probability
                worth += probability * value
        return Sale(chance, worth)

    def best_prices(self) -> tuple[list[fmpq], Fraction]:
        """The best online algorithm's price for each of the `moves`, and its expected value.

        A state is worth the mean over its moves, and a node the sum over its states, which do not affect each other.
        """
        graph = self.states.graph
        worths: dict[int, fmpq] = defaultdict(fmpq)

        @cache  # A node is asked about only after all its moves are done.
        def worth(node: int) -> fmpq:
            return sum((worths[state] for state in graph.states_in(node)), _ZERO)

        prices = []
        for move in reversed(self.moves):
            self._budget.tick()
            if_skipped = worth(move.skip)
            price = if_skipped - worth(move.take)
            sale = self.sale(move.row, price, accepts_ties=False)
            gain = sale.worth - sale.chance * price
            worths[move.state] += (if_skipped + gain) * move.multiplicity / self._choices[move.state]
            prices.append(price)
        expected = sum((share * to_fraction(worth(root)) for share, root in graph.roots), Fraction(0))
        return prices[::-1], expected

    def visits(self, sales: Sequence[Sale]) -> list[fmpq]:
        """The probability that each of the `moves` is made, if these are their sales."""
        graph = self.states.graph
        masses: dict[int, fmpq] = defaultdict(fmpq)

        def reach(node: int, mass: fmpq) -> None:
            for state in graph.states_in(node):
                masses[state] += mass

        for share, root in graph.roots:
            reach(root, to_fmpq(share))
        visits = []
        for move, sale in zip(self.moves, sales):
            self._budget.tick()
            mass = masses[move.state] * move.multiplicity / self._choices[move.state]
            taken = mass * sale.chance
            reach(move.take, taken)
            reach(move.skip, mass - taken)
            visits.append(mass)
        return visits

    def performance(self, sales: Sequence[Sale]) -> Performance:
        """What is achieved with these sales. The members of a row share its moves equally."""
        rows = self.states.rows
        mass_by_sale: dict[tuple[int, Sale], fmpq] = defaultdict(fmpq)
        for move, sale, mass in zip(self.moves, sales, self.visits(sales)):
            mass_by_sale[move.row, sale] += mass

        x = self.problem.x
        selection = [_ZERO] * len(x)
        inactive = [_ZERO] * len(x)
        expected = _ZERO
        for (row, sale), mass in mass_by_sale.items():
            expected += mass * sale.worth
            share = mass / len(rows[row])
            for i in rows[row]:
                selection[i] += share * sale.chance
                # A price accepts the highest values first, and those are the active ones.
                inactive[i] += share * max(sale.chance - to_fmpq(x[i]), _ZERO)
        selected: list[Number] = [to_fraction(probability) for probability in selection]
        return Performance(selected, to_fraction(expected), None, [to_fraction(part) for part in inactive])


def twins_alike(problem: Problem, traits: Sequence[Hashable], budget: Budget) -> list[list[int]]:
    """The classes of twins whose traits are equal."""
    numbers: dict[Hashable, int] = {}
    marks = [Fraction(numbers.setdefault(trait, len(numbers) + 1)) for trait in traits]
    return find_twins(problem.family, marks, budget)


def orders_up_to_twins(size: int, arriving: set[int], twins: list[list[int]], budget: Budget) -> Iterator[Order]:
    """Every order of the arriving elements in which twins come in increasing order. The others come last."""
    classes = [members for members in twins if members[0] in arriving]
    budget.hold(factorial(len(arriving)) // prod(factorial(len(members)) for members in classes))
    comes_after = {later: earlier for members in classes for earlier, later in zip(members, members[1:])}
    last = tuple(i for i in range(size) if i not in arriving)
    prefixes: list[Order] = [()]
    while prefixes:
        prefix = prefixes.pop()
        left = arriving.difference(prefix)
        if not left:
            yield prefix + last
        prefixes += [(*prefix, i) for i in sorted(left, reverse=True) if comes_after.get(i) not in left]


def worth_something(values: Sequence[Distribution]) -> set[int]:
    """The elements whose value can be positive."""
    return {i for i, atoms in enumerate(values) if any(value for value, _ in atoms)}


def _in_fmpq(atoms: Distribution) -> list[tuple[fmpq, fmpq]]:
    return [(to_fmpq(value), to_fmpq(chance)) for value, chance in atoms]
