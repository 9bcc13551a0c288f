"""States in a uniformly random order: prime residual families, since values add over factors.

The elements still to come are in a uniformly random order, whatever has happened. So a residual family is all that
a state need hold. An element that can no longer be taken changes nothing, and is left out.

Suppose that the family is a product: its elements fall into groups, and a set is feasible exactly if its part in each
group is. A choice in one group then never restricts another. Within each group the order is again uniformly random,
and what is seen of the other groups says nothing about it. So the best algorithm plays each group on its own, and its
value is the sum of theirs. Only the primes, which are no such product, need to be states.
"""

from array import array
from bisect import bisect_left
from collections import defaultdict
from collections.abc import Sequence
from fractions import Fraction
from math import factorial, inf, lcm
from typing import NamedTuple

import numpy as np

from exact_ocrs.constraints.components import components, shows_components
from exact_ocrs.constraints.family import Family
from exact_ocrs.constraints.sets import mask_of
from exact_ocrs.constraints.symmetry import Symmetry
from exact_ocrs.limits import Budget
from exact_ocrs.states.graph import END, History, Location, Move, StateGraph, States, denominator_product
from exact_ocrs.states.residual_arrays import MOST_ELEMENTS, ResidualArrays
from exact_ocrs.states.residuals import Residuals

# Arrays cost some time for each element. Up to this many residual families an element, dictionaries are quicker.
ARRAYS_FROM = 800


class _Part(NamedTuple):
    """A factor of the whole family. `names` takes its live elements, in increasing order, to those of the whole."""

    family: Family
    names: dict[int, int]


class Factor(NamedTuple):
    """A state, as a history finds it. Both tables are by the element that arrives in a move, in the order of the moves.

    `outcomes` has the nodes after skipping and after taking, and `twins` all the elements that share the move.
    """

    state: int
    outcomes: dict[int, tuple[int, int]]
    twins: dict[int, list[int]]


class OrbitStates(States):
    """A random-order model, with a row for each orbit of elements.

    A scheme that first renames the elements by a random symmetry gives each element the mean of its orbit's chances.
    So only that mean matters. The family is a product over the `groups` of live elements.
    """

    def __init__(self, x: Sequence[Fraction], symmetry: Symmetry, groups: Sequence[Sequence[int]]) -> None:
        self._live = [i for i, probability in enumerate(x) if probability]
        self.rows = symmetry.orbits(self._live)
        self._row = {i: row for row, orbit in enumerate(self.rows) for i in orbit}
        # A way through the graph stays within one group.
        scales = [factorial(len(group)) * denominator_product(x[i] for i in group) for group in groups]
        self.graph = StateGraph(
            x=[x[orbit[0]] for orbit in self.rows], sizes=[len(orbit) for orbit in self.rows], scale=lcm(*scales)
        )


class RandomOrderStates(OrbitStates):
    """For any kind of family. Each prime is a state, and each product that a move leads to is a sum.

    A sum lies one level above the states with as many elements. Twins are elements that can be swapped without
    changing anything, so they share their moves. Without `split`, every family counts as prime.
    """

    def __init__(
        self, family: Family, x: Sequence[Fraction], symmetry: Symmetry, budget: Budget, split: bool = True
    ) -> None:
        usable = [i for i in range(family.size) if x[i] and not family.is_loop(i)]
        parts = _parts(family, usable, split)
        super().__init__(x, symmetry, [list(names.values()) for _, names in parts])
        self._twins = symmetry.twins
        self._twins_of = {i: twins for twins in symmetry.twins for i in twins}
        # The element that arrives in each move.
        self._elements = array("i")
        self._factors_at: dict[int, dict[int, Factor]] = {}

        states = []
        for part in parts:
            states += self._add_part(part, budget, split)
        self._root = self.graph.add_sum(2 * len(usable) + 1, states)
        self.graph.roots.append((Fraction(1), self._root))

    def locate(self, history: History) -> Location | None:
        """The move is one of the prime factor that holds the element."""
        history = self._with_twins_in_order(history)
        factor = self._factor_holding(history.element, history.arrived, history.selected)
        if factor is None:
            return None
        return self._row[history.element], *factor.outcomes[history.element]

    def _add_part(self, part: _Part, budget: Budget, split: bool) -> list[int]:
        """Add the nodes and moves of one part. The result is the states in which a run starts there."""
        family, names = part
        classes = self._classes_of_twins(names)
        twins = [each for each in classes if len(each) > 1]
        most = ARRAYS_FROM * len(names) if len(names) <= MOST_ELEMENTS else inf
        held = len(self.graph.levels) - 1
        budget.hold(held)
        residuals = Residuals(family, list(names), budget, twins, split, most)
        if residuals.is_complete:
            return self._add_from_dictionaries(residuals, names)
        arrays = ResidualArrays(
            residuals.diagram, residuals.root_of_diagram, classes, lambda count: budget.hold(held + count), split
        )
        return self._add_from_arrays(arrays, names, budget)

    def _classes_of_twins(self, names: dict[int, int]) -> list[list[int]]:
        """The elements of a part, with twins together."""
        classes = defaultdict(list)
        for own, i in names.items():
            first_twin = self._twins_of.get(i, [i])[0]
            classes[first_twin].append(own)
        return list(classes.values())

    def _add_from_dictionaries(self, residuals: Residuals, names: dict[int, int]) -> list[int]:
        graph = self.graph
        support = residuals.support
        outcomes = {prime: residuals.outcomes(prime) for prime, _, _, _ in residuals.primes}
        node = {prime: state for state, prime in enumerate(outcomes, len(graph.levels))}
        graph.add_nodes([2 * support[prime].bit_count() for prime in outcomes])

        def states_of(family: int) -> list[int]:
            return sorted(map(node.__getitem__, residuals.factors[family]))

        children = {child for moves in outcomes.values() for pair in moves.values() for child in pair}
        for product in sorted(children - node.keys()):
            node[product] = graph.add_sum(2 * support[product].bit_count() + 1, states_of(product))

        row_of = {own: self._row[i] for own, i in names.items()}
        twins_of = residuals.twins_of
        fields: list[int] = []
        for prime, moves in outcomes.items():
            for own, (skip, take) in moves.items():
                multiplicity = (support[prime] & twins_of[own]).bit_count()
                fields += node[prime], row_of[own], multiplicity, node[skip], node[take]
        graph.packed_moves.fromlist(fields)
        self._elements.fromlist([names[own] for moves in outcomes.values() for own in moves])
        return states_of(residuals.root)

    def _add_from_arrays(self, residuals: ResidualArrays, names: dict[int, int], budget: Budget) -> list[int]:
        """The nodes are added by level, which saves sorting them later."""
        graph = self.graph
        count = residuals.count
        is_product = residuals.rest[:count] != 0
        levels = 2 * np.bitwise_count(residuals.support[:count]).astype(np.int16) + is_product
        is_prime = ~is_product & (levels > 0)
        is_sum = is_product & residuals.children(np.flatnonzero(is_prime))
        families = np.flatnonzero(is_prime | is_sum)
        families = families[np.argsort(levels[families], kind="stable")]
        node = np.full(count, END, np.int32)
        node[families] = len(graph.levels) + np.arange(len(families))
        graph.add_nodes(levels[families])

        products = families[is_product[families]]
        lengths, factors = residuals.factors(products)
        graph.sums.add_many(node[products], lengths, node[factors])

        elements = np.array(list(names.values()), np.intc)
        rows = np.array([self._row[i] for i in names.values()], np.intc)
        for primes, bits, multiplicities, skips, takes in residuals.arrivals(families[is_prime[families]]):
            graph.add_moves(np.column_stack([node[primes], rows[bits], multiplicities, node[skips], node[takes]]))
            self._elements.frombytes(elements[bits].tobytes())
            budget.tick()
        _, factors = residuals.factors(np.array([residuals.root]))
        return [int(state) for state in node[factors]]

    def _factor_holding(self, element: int, arrived: Sequence[int], selected: int) -> Factor | None:
        """After a history whose twins came in increasing order. It is None if the element cannot be taken."""
        factor = self._factors_of(self._root).get(element)
        for i in arrived:
            if factor is None:
                break
            if i in factor.outcomes:
                skip, take = factor.outcomes[i]
                factor = self._factors_of(take if selected >> i & 1 else skip).get(element)
        return factor

    def _factors_of(self, node: int) -> dict[int, Factor]:
        """For each element that can still be taken at a node, the factor that holds it."""
        if node not in self._factors_at:
            factors = map(self._read_factor, self.graph.states_in(node))
            self._factors_at[node] = {i: each for each in factors for twins in each.twins.values() for i in twins}
        return self._factors_at[node]

    def _read_factor(self, state: int) -> Factor:
        """The moves were added state by state, so a search finds them."""
        packed = self.graph.packed_moves
        width = len(Move._fields)
        starts = range(0, len(packed), width)
        first = bisect_left(starts, state, key=packed.__getitem__)
        end = bisect_left(starts, state + 1, first, key=packed.__getitem__)
        factor = Factor(state, {}, {})
        for start, i in zip(starts[first:end], self._elements[first:end]):
            move = Move(*packed[start : start + width])
            factor.outcomes[i] = (move.skip, move.take)
            # The twins before i have arrived.
            twins = self._twins_of.get(i, [i])
            factor.twins[i] = twins[twins.index(i) :][: move.multiplicity]
        return factor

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


def _parts(family: Family, elements: list[int], split: bool) -> list[_Part]:
    """The components, where the kind of family shows them. Each is then built alone, at a cost of its own size."""
    if split and shows_components(family):
        return [_Part(each.family, dict(enumerate(each.elements))) for each in components(family, elements)]
    return [_Part(family, {i: i for i in elements})]
