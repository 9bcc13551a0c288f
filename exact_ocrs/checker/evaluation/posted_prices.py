"""Rules that see a value and compare it with a price, on the states of a model.

Values are independent, so the past matters to the future only through the state. By backward induction, no online
algorithm earns more from a state than the one that accepts a value over its price: the value to come if the element
is skipped, less that if it is taken.

Twins are found here, and are no part of a certificate. Swapping two of them changes neither the feasible sets nor the
distributions, so they fare alike in a random order, and orders that differ by such swaps fare alike too.
"""

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterator, Sequence
from fractions import Fraction
from math import factorial, prod

from ..core.diagrams import Nodes, diagram
from ..core.families import Family
from ..core.graphs import Move, States
from ..core.problem import Distribution, Problem
from ..core.rationals import total
from ..core.sets import Order
from ..core.symmetry import Symmetry
from ..limits import limit_states
from ..models._online import OnlineModel
from .outcomes import Outcome, as_intervals

# The probability that the element of a move is accepted, and the value expected from it.
Sale = tuple[Fraction, Fraction]
# An element is tried as a twin of this many classes at most. A twin that is missed costs only time.
_CLASSES_TRIED = 16


class Market:
    """The model's states on the `arriving` elements. The others are never accepted, and so change nothing."""

    def __init__(
        self, problem: Problem, values: Sequence[Distribution], arriving: Sequence[int], model: OnlineModel
    ) -> None:
        self._problem = problem
        self._values = values
        twins = []
        if model.orders(problem.constraint) is None:
            twins = twins_among(problem.family, arriving, [tuple(distribution) for distribution in values])
        self._class_of = {i: members for members in twins for i in members}
        self._graph = model.graph(problem.constraint, arriving, Symmetry(problem.n, twins))
        self._best: dict[int, Fraction] = {}

    def best_value(self) -> Fraction:
        """The greatest expected value of any online algorithm. `best_sale` rests on what this works out."""
        for state in self._graph.rising:
            moves = self._graph.moves[state]
            summed = Fraction(0)
            for i, count, skip, take in moves:
                if_skipped = self._worth(skip)
                price = if_skipped - self._worth(take)
                gain = total(chance * (value - price) for value, chance in self._values[i] if value > price)
                summed += count * (if_skipped + gain)
            self._best[state] = summed / _choices(moves)
        return total(share * self._worth(states) for share, states in self._graph.roots)

    def best_sale(self, move: Move) -> Sale:
        """The best online algorithm accepts a value over the price, and refuses a tie."""
        i, _, skip, take = move
        price = self._worth(skip) - self._worth(take)
        return sale_of([(value, chance) for value, chance in self._values[i] if value > price])

    def outcome(self, sale_at: Callable[[Move], Sale]) -> Outcome:
        """What a rule achieves that accepts an element's highest values first."""
        problem = self._problem
        selection = [Fraction(0)] * problem.n
        while_active = [Fraction(0)] * problem.n
        expected = Fraction(0)
        for (first, (chance, worth)), mass in self._masses(sale_at).items():
            expected += mass * worth
            twins = self._class_of.get(first, [first])
            share = mass / len(twins)
            for i in twins:
                selection[i] += share * chance
                while_active[i] += share * min(chance, problem.x[i])
        return Outcome(as_intervals(selection), as_intervals(while_active), (expected, expected))

    def _masses(self, sale_at: Callable[[Move], Sale]) -> dict[tuple[int, Sale], Fraction]:
        """For the first of each class of twins, and each sale: how many of the class are expected to meet it."""
        reached: dict[int, Fraction] = defaultdict(Fraction)
        for share, states in self._graph.roots:
            for state in states:
                reached[state] += share
        masses: dict[tuple[int, Sale], Fraction] = defaultdict(Fraction)
        for state in reversed(self._graph.rising):
            if not reached[state]:
                continue
            moves = self._graph.moves[state]
            each = reached[state] / _choices(moves)
            for move in moves:
                i, count, skip, take = move
                chance, worth = sale_at(move)
                mass = each * count
                taken = mass * chance
                skipped = mass - taken
                masses[self._class_of.get(i, [i])[0], (chance, worth)] += mass
                for after in skip:
                    reached[after] += skipped
                for after in take:
                    reached[after] += taken
        return masses

    def _worth(self, states: States) -> Fraction:
        return total(self._best[state] for state in states)


def sale_of(accepted: Distribution) -> Sale:
    """What comes of accepting these values."""
    return total(chance for _, chance in accepted), total(value * chance for value, chance in accepted)


def worth_something(values: Sequence[Distribution]) -> list[int]:
    """The elements whose value can be positive."""
    return [i for i, distribution in enumerate(values) if any(value and chance for value, chance in distribution)]


def twins_among(family: Family, elements: Sequence[int], traits: Sequence[Hashable]) -> list[list[int]]:
    """Classes of elements with equal traits, within which every permutation keeps the feasible sets of `elements`."""
    alike = defaultdict(list)
    for i in elements:
        alike[traits[i]].append(i)
    groups = [group for group in alike.values() if len(group) > 1]
    if not groups:
        return []
    nodes: Nodes = {}
    original = diagram(family, elements, nodes, by_step=True)

    def can_rotate(cycle: list[int]) -> bool:
        image = dict(zip(cycle, cycle[1:] + cycle[:1]))
        permuted = [image.get(i, i) for i in elements]
        return diagram(family, permuted, nodes, by_step=True) == original

    classes = []
    for group in groups:
        # One swap and one full cycle generate every permutation.
        is_one_class = can_rotate(group[:2]) and can_rotate(group)
        classes += [group] if is_one_class else _by_swaps(group, can_rotate)
    return [members for members in classes if len(members) > 1]


def orders_up_to_twins(elements: Sequence[int], twins: list[list[int]]) -> Iterator[Order]:
    """Every order of the elements in which the members of each class come in the order of their list."""
    limit_states(factorial(len(elements)) // prod(factorial(len(members)) for members in twins))
    waits_for: dict[int, int] = {}
    for members in twins:
        waits_for.update(zip(members[1:], members))
    prefixes: list[Order] = [()]
    while prefixes:
        prefix = prefixes.pop()
        left = set(elements).difference(prefix)
        if not left:
            yield prefix
        prefixes += [(*prefix, i) for i in left if waits_for.get(i) not in left]


def _by_swaps(group: list[int], can_rotate: Callable[[list[int]], bool]) -> list[list[int]]:
    """The swaps of one member with each of the others generate every permutation of a class."""
    classes: list[list[int]] = []
    for i in group:
        for members in reversed(classes[-_CLASSES_TRIED:]):
            if can_rotate([members[0], i]):
                members.append(i)
                break
        else:
            classes.append([i])
    return classes


def _choices(moves: Sequence[Move]) -> int:
    """The number of elements that may come next."""
    return sum(count for _, count, _, _ in moves)
