"""The best offline algorithm for given weights: a heaviest feasible subset of the active set.

An offline algorithm chooses for each active set on its own. So its expected weight is greatest if every choice is a
heaviest one. An element's dual weight is z / x. Ties go to the set with more elements of the first orbit, then of the
second, and so on. That fixes how many elements of each orbit are selected, which is all that a row counts.

On a matroid, the greedy algorithm finds a heaviest subset: it goes through the orbits from the heaviest down, and
takes what it can. After the first k orbits it holds as many elements as the rank of their active elements. So the
expected number that it takes from an orbit is a difference of two expected ranks, and no active set need be listed.

On any other family, a table gives a heaviest feasible subset of each active set.
"""

from collections.abc import Sequence
from fractions import Fraction

import numpy as np

from exact_ocrs.arithmetic.rationals import over_one_denominator
from exact_ocrs.constraints.diagram import END, Diagram
from exact_ocrs.constraints.family import Family
from exact_ocrs.limits import Budget, Forecast
from exact_ocrs.states.graph import denominator_product
from exact_ocrs.states.known_order import KnownOrderStates
from exact_ocrs.states.layers import Array, Layers

# Floats are divided by x, so an x that underflows is replaced by this.
_TINY = 1e-300
_BYTES_FOR_A_SET = 200


class OrbitPricer:
    """What the pricers share. Each orbit is a row."""

    def __init__(self, x: Sequence[Fraction], orbits: list[list[int]]) -> None:
        self.sizes = [len(orbit) for orbit in orbits]
        self._x = [x[orbit[0]] for orbit in orbits]
        self._float_x = np.array([max(float(probability), _TINY) for probability in self._x])
        self._orbit = {i: row for row, orbit in enumerate(orbits) for i in orbit}
        self._scale = denominator_product(x)

    def _float_weights(self, z: Array) -> Array:
        """The dual weights, scaled so that none overflows."""
        return np.asarray(z / z.max() / self._float_x)

    def _chances(self, selected: Sequence[Fraction]) -> list[Fraction]:
        """From the expected number selected in each orbit, the chance of one active element."""
        return [count / (x * size) for count, x, size in zip(selected, self._x, self.sizes)]


class GreedyPricer(OrbitPricer):
    """The `Pricer` for a matroid."""

    def __init__(self, family: Family, x: Sequence[Fraction], orbits: list[list[int]], budget: Budget) -> None:
        super().__init__(x, orbits)
        # In any order, taking whatever can be taken selects as many elements as the rank.
        states = KnownOrderStates(family, x, [(Fraction(1), range(family.size))], budget)
        self.work = states.graph.move_count * len(orbits)
        self._layers = Layers(states.graph)
        self._orbit_of_row = [self._orbit[i] for (i,) in states.rows]
        # For some sets of orbits, the expected rank of their active elements.
        self._ranks: dict[frozenset[int], Fraction] = {frozenset(): Fraction(0)}

    def estimate(self, z: Array) -> Array:
        """Each orbit's chance under the greedy algorithm for z, up to rounding."""
        heaviest_first = np.argsort(-self._float_weights(z), kind="stable")
        position = np.argsort(heaviest_first)
        is_in_prefix = position[:, None] <= np.arange(len(z))
        ranks = self._expected_ranks(is_in_prefix, exact=False)
        selected = np.diff(ranks, prepend=0)[position]
        return np.asarray(selected / self._float_x / self.sizes)

    def exact(self, z: Sequence[int]) -> list[Fraction]:
        """Each orbit's chance under the greedy algorithm for z."""
        heaviest_first = sorted(range(len(z)), key=lambda orbit: -z[orbit] / self._x[orbit])
        prefixes = [frozenset(heaviest_first[:k]) for k in range(len(z) + 1)]
        self._learn_ranks([prefix for prefix in prefixes if prefix not in self._ranks])
        selected = [Fraction(0)] * len(z)
        for k, orbit in enumerate(heaviest_first):
            selected[orbit] = self._ranks[prefixes[k + 1]] - self._ranks[prefixes[k]]
        return self._chances(selected)

    def _learn_ranks(self, prefixes: list[frozenset[int]]) -> None:
        if not prefixes:
            return
        is_in_prefix = np.zeros((len(self.sizes), len(prefixes)), bool)
        for column, prefix in enumerate(prefixes):
            is_in_prefix[list(prefix), column] = True
        for prefix, rank in zip(prefixes, self._expected_ranks(is_in_prefix, exact=True)):
            self._ranks[prefix] = Fraction(rank, self._scale)

    def _expected_ranks(self, is_in_prefix: Array, exact: bool) -> Array:
        """For each column, which marks some orbits, E[rank of their active elements]; times the scale if `exact`.

        At a state it is R(skip) + x (1 + R(take) - R(skip)) if the element is marked, and else R(skip).
        """
        layers = self._layers
        shape = (len(layers.place), is_in_prefix.shape[1])
        rank = np.zeros(shape, object if exact else float)
        for layer in layers.layers:
            # There is one order, so all the moves of a layer are for one element.
            orbit = self._orbit_of_row[layers.row[layer.moves][0]]
            x = self._x[orbit]
            marked = np.flatnonzero(is_in_prefix[orbit])
            takes = layers.take[layer.moves]
            here = rank[layers.skip[layer.moves]]
            change = rank[takes[:, None], marked] - here[:, marked]
            if exact:
                here[:, marked] += (change + self._scale) * x.numerator // x.denominator
            else:
                here[:, marked] += (change + 1) * float(x)
            rank[layer.nodes] = here
        _, root = layers.roots[0]
        return np.asarray(rank[root])


class SubsetPricer(OrbitPricer):
    """The `Pricer` for any family. In its tables, bit k of a set stands for the live element number k."""

    def __init__(self, family: Family, x: Sequence[Fraction], orbits: list[list[int]], budget: Budget) -> None:
        super().__init__(x, orbits)
        live = sorted(self._orbit)
        self.work = 1 << len(live)
        budget.expect(Forecast(self.work, is_bound=True, most=self.work, bytes_each=_BYTES_FOR_A_SET))
        budget.hold(self.work)
        self._feasible = _feasible_sets(family, live, budget)
        # For each feasible set, how many elements it has of each orbit.
        self._counts = np.zeros((len(self._feasible), len(orbits)), np.int16)
        for bit, i in enumerate(live):
            self._counts[:, self._orbit[i]] += self._feasible >> bit & 1
        self._masses = _masses_of_active_sets([x[i] for i in live])
        self._probabilities = (self._masses / self._scale).astype(float)

    def estimate(self, z: Array) -> Array:
        """Each orbit's chance if a heaviest subset for z is selected, up to rounding."""
        winners = self._winners(self._counts @ self._float_weights(z))
        chance_of_winning = np.bincount(winners, self._probabilities, len(self._counts))
        selected = chance_of_winning @ self._counts
        return np.asarray(selected / self._float_x / self.sizes)

    def exact(self, z: Sequence[int]) -> list[Fraction]:
        """Each orbit's chance if a heaviest subset for z is selected."""
        counts = self._counts.astype(object)
        dual = [weight / x for weight, x in zip(z, self._x)]
        weights = np.array(tie_breaking_weights(dual, sum(self.sizes)), object)
        winners = self._winners(counts @ weights)
        mass_of_winning = np.zeros(len(counts), object)
        np.add.at(mass_of_winning, winners, self._masses)
        selected = [Fraction(total, self._scale) for total in mass_of_winning @ counts]
        return self._chances(selected)

    def _winners(self, weights: Array) -> Array:
        """From the weight of each feasible set: for each active set, the number of a heaviest feasible subset."""
        lightest_first = np.argsort(weights, kind="stable")
        best_place = np.zeros(self.work, np.int32)
        best_place[self._feasible[lightest_first]] = np.arange(len(weights))
        # For one element after another, each set with it inherits the best of the same set without it.
        for bit in range(self.work.bit_length() - 1):
            halves = best_place.reshape(-1, 2, 1 << bit)
            without_it = halves[:, 0]
            with_it = halves[:, 1]
            np.maximum(with_it, without_it, out=with_it)
        return np.asarray(lightest_first[best_place])


def tie_breaking_weights(dual: Sequence[Fraction], elements: int) -> list[int]:
    """Whole weights for the orbits, under which sets compare by `dual` and then by their counts in each orbit.

    Written in base `elements` + 1, a set's weight is its dual weight followed by one digit for each orbit's count.

    >>> tie_breaking_weights([Fraction(1, 2), Fraction(1, 2), Fraction(2)], 9)
    [1100, 1010, 4001]
    """
    base = elements + 1
    digits = len(dual)
    whole, _ = over_one_denominator(dual)
    return [weight * base**digits + base ** (digits - 1 - orbit) for orbit, weight in enumerate(whole)]


def _feasible_sets(family: Family, live: list[int], budget: Budget) -> Array:
    """In increasing order. All sets walk down the family's decision diagram together."""
    diagram = Diagram()
    root = diagram.add(family, live, budget)
    infeasible = len(diagram.nodes)
    top, skip, take = np.array([*diagram.nodes, (-1, END, END)]).T
    nodes = np.array([root])
    for i in live:
        can_take = top[nodes] == i
        without_i = np.where(can_take, skip[nodes], nodes)
        with_i = np.where(can_take, take[nodes], infeasible)
        nodes = np.concatenate([without_i, with_i])
    return np.flatnonzero(nodes != infeasible)


def _masses_of_active_sets(x: list[Fraction]) -> Array:
    """The probability of each active set, times the product of the denominators of x."""
    masses = np.ones(1, object)
    for probability in x:
        inactive = masses * (probability.denominator - probability.numerator)
        active = masses * probability.numerator
        masses = np.concatenate([inactive, active])
    return masses
