"""The best algorithm for given weights, when elements come in batches or depend on each other."""

from collections.abc import Sequence
from fractions import Fraction

import numpy as np

from exact_ocrs.arithmetic.rationals import over_one_denominator
from exact_ocrs.constraints.sets import members
from exact_ocrs.limits import Budget
from exact_ocrs.models.batched.arrangement import Arrangement
from exact_ocrs.optimum.heaviest_subsets import OrbitPricer
from exact_ocrs.states.batches.graph import ChoiceGraph
from exact_ocrs.states.batches.laws import with_independent_elements
from exact_ocrs.states.batches.passes import Passes
from exact_ocrs.states.batches.states import BatchStates, Turn
from exact_ocrs.states.layers import Array

# The passes for many prefixes at once hold at most about this many numbers.
_MOST_VALUES = 2_000_000


class GraphPricer(OrbitPricer):
    """The `Pricer` on a graph of draws and choices. Each orbit is a class of twins, or a single element."""

    def __init__(self, graph: ChoiceGraph, x: Sequence[Fraction], orbits: list[list[int]]) -> None:
        super().__init__(x, orbits)
        self.work = graph.edge_count
        self._orbits = orbits
        self._size = len(x)
        self._live = list(self._orbit)
        self._rows = list(self._orbit.values())
        self._graph = graph
        self._exact = Passes(graph, is_exact=True)
        self._rough: Passes | None = None

    def estimate(self, z: Array) -> Array:
        """Each orbit's chance under the best algorithm for z, up to rounding."""
        self._rough = self._rough or Passes(self._graph, is_exact=False)
        weights = np.zeros(self._size)
        weights[self._live] = self._float_weights(z)[self._rows]
        selection = self._rough.selection(self._rough.best_choices(weights), self._size)
        return np.asarray(np.bincount(self._rows, selection[self._live]) / self._float_x / self.sizes)

    def exact(self, z: Sequence[Fraction | int]) -> list[Fraction]:
        """Each orbit's chance under the best algorithm for z."""
        selection = self._exact.selection(self.picks(z), self._size)
        return self._chances([Fraction(selection[orbit].sum(), self._exact.unit) for orbit in self._orbits])

    def picks(self, z: Sequence[Fraction | int]) -> Array:
        """The edge that the best algorithm for z picks at each choice."""
        whole, _ = over_one_denominator(weight / x for weight, x in zip(z, self._x))
        weights = np.zeros(self._size, object)
        weights[self._live] = np.array(whole, object)[self._rows]
        return self._exact.best_choices(weights)


class RankPricer(OrbitPricer):
    """The `Pricer` for a matroid whose whole active set is seen at once. Each row is one element.

    The greedy algorithm takes from the k heaviest elements as many as the rank of those that are active. So an
    element's selection is a difference of two expected ranks. An expected rank is what the best online algorithm earns
    if each of those elements is worth 1, in any order. The laws arrive one by one, so that none need be remembered.
    """

    def __init__(self, arrangement: Arrangement, budget: Budget) -> None:
        problem = arrangement.problem
        self._live = sorted(problem.live)
        super().__init__(problem.x, [[i] for i in self._live])
        laws = with_independent_elements(problem.x, arrangement.laws)
        batches = sorted((law.elements for law in laws), key=members)
        graph = BatchStates(problem.family, problem.x, batches, laws, Turn.FIRST, budget).build()
        self.states = len(graph.nodes)
        self.work = graph.edge_count * len(self._live)
        self._size = problem.size
        self._at_a_time = max(1, _MOST_VALUES // graph.edge_count)
        self._exact = Passes(graph, is_exact=True)
        self._rough = Passes(graph, is_exact=False)
        self._ranks: dict[frozenset[int], Fraction] = {frozenset(): Fraction(0)}

    def estimate(self, z: Array) -> Array:
        """Each element's chance under the greedy algorithm for z, up to rounding."""
        heaviest_first = np.argsort(-self._float_weights(z), kind="stable")
        prefixes = [heaviest_first[: count + 1] for count in range(len(z))]
        ranks = self._expected_ranks(self._rough, prefixes, float)
        selected = np.diff(ranks, prepend=0)[np.argsort(heaviest_first)]
        return np.asarray(selected / self._float_x)

    def exact(self, z: Sequence[int]) -> list[Fraction]:
        """Each element's chance under the greedy algorithm for z. Of equal weights, the earlier element goes first."""
        heaviest_first = sorted(range(len(z)), key=lambda row: -z[row] / self._x[row])
        prefixes = [frozenset(heaviest_first[:count]) for count in range(len(z) + 1)]
        new = [prefix for prefix in prefixes if prefix not in self._ranks]
        for prefix, rank in zip(new, self._expected_ranks(self._exact, [np.array([*each]) for each in new], object)):
            self._ranks[prefix] = Fraction(rank, self._exact.unit)
        selected = [Fraction(0)] * len(z)
        for count, row in enumerate(heaviest_first):
            selected[row] = self._ranks[prefixes[count + 1]] - self._ranks[prefixes[count]]
        return self._chances(selected)

    def _expected_ranks(self, passes: Passes, prefixes: list[Array], number_type: type) -> list[int]:
        """For each array of rows, the expected rank of its active elements, times the unit of the passes."""
        live = np.array(self._live)
        worth: Array = np.zeros((self._size, len(prefixes)), number_type)
        for column, rows in enumerate(prefixes):
            worth[live[rows], column] = 1
        ranks = []
        for start in range(0, len(prefixes), self._at_a_time):
            ranks += passes.most(worth[:, start : start + self._at_a_time]).tolist()
        return ranks
