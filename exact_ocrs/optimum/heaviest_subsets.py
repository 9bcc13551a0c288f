"""The best offline algorithm for given weights: a heaviest feasible subset of the active set.

Ties go to the set with more elements of the first orbit, then of the second, and so on.
"""

from collections.abc import Sequence
from fractions import Fraction

import numpy as np

from exact_ocrs.arithmetic.rationals import over_one_denominator
from exact_ocrs.constraints.diagram import END, Diagram
from exact_ocrs.constraints.family import Family
from exact_ocrs.limits import Budget
from exact_ocrs.states.graph import denominator_product
from exact_ocrs.states.known_order import KnownOrderStates
from exact_ocrs.states.layers import Array, Layers

_TINY = 1e-300


class _OrbitPricer:
    def __init__(self, x: Sequence[Fraction], orbits: list[list[int]]) -> None:
        self.sizes = list(map(len, orbits))
        self._x = [x[orbit[0]] for orbit in orbits]
        self._float_x = np.array([max(float(probability), _TINY) for probability in self._x])
        self._orbit = {i: row for row, orbit in enumerate(orbits) for i in orbit}
        self._scale = denominator_product(x)


class GreedyPricer(_OrbitPricer):
    """On a matroid, greedy gives each orbit what it adds to E[rank] of the active elements in dearer orbits."""

    def __init__(self, family: Family, x: Sequence[Fraction], orbits: list[list[int]], budget: Budget) -> None:
        super().__init__(x, orbits)
        states = KnownOrderStates(family, x, [(Fraction(1), range(family.size))], budget)
        self._layers = Layers(states.graph)
        self._orbit_of_row = [self._orbit[i] for (i,) in states.rows]
        self._ranks: dict[frozenset[int], Fraction] = {frozenset(): Fraction(0)}
        self.work = states.graph.move_count * len(orbits)

    def estimate(self, z: Array) -> Array:
        position = np.argsort(np.argsort(-z / z.max() / self._float_x, kind="stable"))
        ranks = self._expected_ranks(position[:, None] <= np.arange(len(z)), exact=False)
        return np.asarray(np.diff(ranks, prepend=0)[position] / self._float_x / self.sizes)

    def exact(self, z: Sequence[int]) -> list[Fraction]:
        order = sorted(range(len(z)), key=lambda row: -z[row] / self._x[row])
        prefixes = [frozenset(order[:k]) for k in range(len(z) + 1)]
        if new := [prefix for prefix in prefixes if prefix not in self._ranks]:
            inside = np.array([[row in prefix for prefix in new] for row in range(len(z))])
            ranks = self._expected_ranks(inside, exact=True)
            self._ranks.update((prefix, Fraction(rank, self._scale)) for prefix, rank in zip(new, ranks))
        added = {row: self._ranks[prefixes[k + 1]] - self._ranks[prefixes[k]] for k, row in enumerate(order)}
        return [added[row] / (self._x[row] * self.sizes[row]) for row in range(len(z))]

    def _expected_ranks(self, inside: Array, exact: bool) -> Array:
        """For each column of `inside`, which marks some orbits, E[rank of their active elements]."""
        layers = self._layers
        rank = np.zeros((len(layers.place), inside.shape[1]), object if exact else float)
        for layer in layers.layers:
            orbit = self._orbit_of_row[layers.row[layer.moves][0]]
            skipped, columns, x = (rank[layers.skip[layer.moves]], np.flatnonzero(inside[orbit]), self._x[orbit])
            gain = rank[layers.take[layer.moves][:, None], columns] - skipped[:, columns]
            skipped[:, columns] += (
                (gain + self._scale) * x.numerator // x.denominator if exact else (gain + 1) * float(x)
            )
            rank[layer.nodes] = skipped
        return np.asarray(rank[layers.roots[0][1]])


class SubsetPricer(_OrbitPricer):
    """On any family, by a table over all active sets."""

    def __init__(self, family: Family, x: Sequence[Fraction], orbits: list[list[int]], budget: Budget) -> None:
        super().__init__(x, orbits)
        live = sorted(self._orbit)
        self.work = 1 << len(live)
        budget.hold(self.work)
        diagram = Diagram()
        root = diagram.add(family, live, budget)
        top, skip, take = np.array([*diagram.nodes, (-1, END, END)]).T
        infeasible = len(diagram.nodes)
        nodes, chance = np.array([root]), np.ones(1, object)
        for i in live:
            here = top[nodes] == i
            nodes = np.concatenate([np.where(here, skip[nodes], nodes), np.where(here, take[nodes], infeasible)])
            chance = np.concatenate([chance * (x[i].denominator - x[i].numerator), chance * x[i].numerator])
        self._feasible = np.flatnonzero(nodes != infeasible)
        self._counts = np.zeros((len(self._feasible), len(orbits)), np.int16)
        for bit, i in enumerate(live):
            self._counts[:, self._orbit[i]] += self._feasible >> bit & 1
        self._chance, self._float_chance = chance, (chance / self._scale).astype(float)

    def estimate(self, z: Array) -> Array:
        winners = self._winners(self._counts @ (z / z.max() / self._float_x))
        selected = np.bincount(winners, self._float_chance, len(self._counts)) @ self._counts
        return np.asarray(selected / self._float_x / self.sizes)

    def exact(self, z: Sequence[int]) -> list[Fraction]:
        counts = self._counts.astype(object)
        keys = tie_breaking_weights([weight / x for weight, x in zip(z, self._x)], sum(self.sizes))
        mass = np.zeros(len(counts), object)
        np.add.at(mass, self._winners(counts @ np.array(keys, object)), self._chance)
        return [Fraction(total, self._scale) / (x * size) for total, x, size in zip(mass @ counts, self._x, self.sizes)]

    def _winners(self, weights: Array) -> Array:
        """For each active set, the number of a heaviest feasible subset."""
        by_weight = np.argsort(weights, kind="stable")
        best = np.zeros(self.work, np.int32)
        best[self._feasible[by_weight]] = np.arange(len(weights))
        for bit in range(self.work.bit_length() - 1):
            halves = best.reshape(-1, 2, 1 << bit)
            np.maximum(halves[:, 1], halves[:, 0], out=halves[:, 1])
        return np.asarray(by_weight[best])


def tie_breaking_weights(y: Sequence[Fraction], elements: int) -> list[int]:
    """Whole weights for the orbits, under which sets compare by y and then by their counts in each orbit."""
    base, whole = elements + 1, over_one_denominator(y)[0]
    return [weight * base ** len(y) + base ** (len(y) - 1 - row) for row, weight in enumerate(whole)]
