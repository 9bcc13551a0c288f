"""States in a uniformly random order: prime residual families, since values add over factors.

The elements still to come are in a uniformly random order, whatever has happened. So a residual family is all that
a state need hold. An element that can no longer be taken changes nothing, and is left out.

Suppose that the family is a product: its elements fall into groups, and a set is feasible exactly if its part in each
group is. A choice in one group then never restricts another. Within each group the order is again uniformly random,
and what is seen of the other groups says nothing about it. So the best algorithm plays each group on its own, and its
value is the sum of theirs. Only the primes, which are no such product, need to be states.
"""

from collections.abc import Sequence
from fractions import Fraction
from itertools import chain
from math import factorial

import numpy as np

from exact_ocrs.constraints.family import Family
from exact_ocrs.constraints.sets import mask_of
from exact_ocrs.constraints.symmetry import Symmetry
from exact_ocrs.limits import Budget
from exact_ocrs.states.graph import END, History, Location, StateGraph, States, denominator_product
from exact_ocrs.states.layers import Array
from exact_ocrs.states.residuals import Residuals


class OrbitStates(States):
    """A random-order model, with a row for each orbit of elements.

    A scheme that first renames the elements by a random symmetry gives each element the mean of its orbit's chances.
    So only that mean matters.
    """

    def __init__(self, x: Sequence[Fraction], symmetry: Symmetry) -> None:
        self._live = [i for i, probability in enumerate(x) if probability]
        self.rows = symmetry.orbits(self._live)
        self._row = {i: row for row, orbit in enumerate(self.rows) for i in orbit}
        self.graph = StateGraph(
            x=[x[orbit[0]] for orbit in self.rows],
            sizes=[len(orbit) for orbit in self.rows],
            scale=factorial(len(self._live)) * denominator_product(x),
        )


class RandomOrderStates(OrbitStates):
    """For any kind of family. Each prime is a state, and each product that a move leads to is a sum.

    Twins are elements that can be swapped without changing anything, so they share their moves.
    Without `split`, every family counts as prime.
    """

    def __init__(
        self, family: Family, x: Sequence[Fraction], symmetry: Symmetry, budget: Budget, split: bool = True
    ) -> None:
        super().__init__(x, symmetry)
        self._twins = symmetry.twins
        self._residuals = Residuals(family, self._live, budget, symmetry.twins, split)
        # The node of each residual family.
        self._node = np.zeros(len(self._residuals.support), np.int32)

        primes = [prime for prime, _, _, _ in self._residuals.primes]
        owners, elements, children = self._arrivals_in(primes)
        budget.tick()
        self._add_states(primes)
        self._add_sums(children)

        row_of = np.array([self._row.get(i, 0) for i in range(family.size)], np.int32)
        multiplicities = self._multiplicities(owners, elements)
        fields = np.column_stack([self._node[owners], row_of[elements], multiplicities, self._node[children]])
        self.graph.packed_moves.frombytes(fields.tobytes())
        root = int(self._node[self._residuals.root])
        self.graph.roots.append((Fraction(1), root))

    def locate(self, history: History) -> Location | None:
        """The move is one of the prime factor that holds the element."""
        history = self._with_twins_in_order(history)
        family = self._residuals.after(history.arrived, history.selected)
        for prime in self._residuals.factors[family]:
            outcomes = self._residuals.outcomes(prime)
            if history.element in outcomes:
                skip, take = outcomes[history.element]
                return self._row[history.element], int(self._node[skip]), int(self._node[take])
        return None

    def _arrivals_in(self, primes: list[int]) -> tuple[Array, Array, Array]:
        """For each move: its prime, its element, and the pair of families after skipping and after taking."""
        outcomes = [self._residuals.outcomes(prime) for prime in primes]
        owners = np.repeat(np.array(primes, np.int32), list(map(len, outcomes)))
        elements = np.fromiter(chain.from_iterable(outcomes), np.int32)
        pairs = chain.from_iterable(map(dict.values, outcomes))
        children = np.fromiter(chain.from_iterable(pairs), np.int32)
        return owners, elements, children.reshape(-1, 2)

    def _add_states(self, primes: list[int]) -> None:
        support = self._residuals.support
        self._node[primes] = [self.graph.add_node(2 * support[prime].bit_count()) for prime in primes]

    def _add_sums(self, children: Array) -> None:
        """A sum lies one level above the states with as many elements."""
        residuals = self._residuals
        is_used = np.zeros(len(self._node), bool)
        is_used[children] = True
        is_used[residuals.root] = True
        products = np.flatnonzero(is_used & (self._node == END)).tolist()
        state_of = self._node.tolist()
        sums = []
        for product in products:
            level = 2 * residuals.support[product].bit_count() + 1
            parts = sorted(map(state_of.__getitem__, residuals.factors[product]))
            sums.append(self.graph.add_sum(level, parts))
        self._node[products] = sums

    def _multiplicities(self, owners: Array, elements: Array) -> Array:
        """For each move, the number of elements in its prime that are its element or a twin of it."""
        if not self._twins:
            return np.ones_like(owners)
        support = self._residuals.support
        twins_of = self._residuals.twins_of
        counts = [(support[prime] & twins_of[i]).bit_count() for prime, i in zip(owners, elements)]
        return np.array(counts, np.int32)

    def _with_twins_in_order(self, history: History) -> History:
        """The same history, renamed so that twins arrive in increasing order."""
        arrivals = (*history.arrived, history.element)
        name = {i: i for i in arrivals}
        for twins in self._twins:
            as_they_came = [i for i in arrivals if i in twins]
            name.update(zip(as_they_came, twins))
        arrived = tuple(name[i] for i in history.arrived)
        selected = mask_of(name[i] for i in history.arrived if history.selected >> i & 1)
        return History(arrived, selected, name[history.element])
