"""The best online algorithm for given dual weights, in whole numbers.

Selecting an element earns its dual weight, and z is x times that weight. Let V(s) be the most that an algorithm can
expect to earn from the state s on. If it would refuse the next element, it gets V(skip). If it would accept, it gets
z + x V(take) + (1 - x) V(skip), since the element is active with probability x. The difference is the move's gain,

    gain = z + x (V(take) - V(skip)).

So the best algorithm accepts where the gain is positive, and V(s) is the mean over the moves of
V(skip) + max(0, gain). At a sum, V is the sum over the parts. `best` computes this from the end backward.
`follow` goes forward, and finds the mass at each node, which is the probability that a given algorithm reaches it.

Fractions are slow, so each number is stored times a scale that makes it whole. A value or a mass is a sum over ways
through the graph. On one way each element arrives at most once, so the denominator of its x appears at most once. In
random order a way also divides by the number of elements in each state. That number falls at every step, so the
product of these divisors divides n!. The graph's scale is a multiple of all of this, and so every `//` here is exact.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from math import lcm

import numpy as np

from exact_ocrs.states.estimates import Estimates
from exact_ocrs.states.graph import StateGraph
from exact_ocrs.states.layers import Array, Layer, Layers
from exact_ocrs.states.remainders import PRIME_BITS, Remainders

# With fewer moves, floating point saves no time in finding the signs.
_FLOATS_FROM = 2_000
# With fewer moves than this to a level, a plain loop is faster than arrays.
_THIN = 30
# With this many moves to a level, and a scale of at most this many primes, remainders are faster than long integers.
_WIDE = 1_000
_MOST_PRIMES = 16


@dataclass(frozen=True)
class Best:
    """The best algorithm's expected weight, the sign of each move's gain, and V times the graph's scale."""

    weight: Fraction
    signs: Array
    values: Array


class Recurrence:
    """The exact passes over one state graph. It is the `Pricer` of an online model.

    A policy is an array that marks the moves at which an algorithm accepts. Masses are multiplied by `scale`.
    """

    def __init__(self, graph: StateGraph) -> None:
        self.layers = Layers(graph)
        self.sizes = graph.sizes
        self.work = graph.move_count
        root_denominators = [probability.denominator for probability, _ in graph.roots]
        self.scale = graph.scale * lcm(*root_denominators)
        self._numerators = np.array([x.numerator for x in graph.x], object)
        self._denominators = np.array([x.denominator for x in graph.x], object)

    @cached_property
    def estimates(self) -> Estimates:
        """The same passes in floating point."""
        return Estimates(self.layers)

    def estimate(self, z: Array) -> Array:
        """Each row's chance under the best algorithm for z, up to rounding."""
        policy = self.estimates.gains(z) > 0
        return self.estimates.chances(policy)

    def exact(self, z: Sequence[int]) -> list[Fraction]:
        """Each row's chance under the best algorithm for z."""
        policy = self.signs(z) > 0
        return self.chances(policy)

    def chances(self, policy: Array) -> list[Fraction]:
        """For each row, the chance that an active element is selected under the policy."""
        willing, _ = self.follow(policy, self.start())
        return [Fraction(mass, self.scale * size) for mass, size in zip(willing, self.sizes)]

    def best(self, z: Sequence[int]) -> Best:
        """The best algorithm for the weight z of each row."""
        layers = self.layers
        signs = np.zeros(self.work, np.int8)
        if self.work == len(layers.place) - 1 and not layers.graph.sums and self.work <= _THIN * layers.depth:
            value = self._values_one_by_one(z, signs)
        else:
            value = self._values(z, np.ones(len(layers.place), bool), signs)
        expected = sum((probability * value[root] for probability, root in layers.roots), Fraction(0))
        return Best(expected / layers.graph.scale, signs, value)

    def signs(self, z: Sequence[int]) -> Array:
        """The same as `best(z).signs`, for weights that are not negative, with little exact work.

        The moves without a clear sign need exact values only at the nodes that can come up after them. Where a move
        there is clearly refused, the node after taking may be left at the value 0. That only lowers a negative gain.
        """
        if self.work < _FLOATS_FROM:
            return self.best(z).signs
        signs = self.clear_signs(z)
        open_moves = np.flatnonzero(signs == 0)
        if len(open_moves):
            needed = self.layers.reached_from(self.layers.state[open_moves], signs >= 0, np.ones(self.work, bool))
            self._values(z, needed, signs)
        return signs

    def clear_signs(self, z: Sequence[int]) -> Array:
        """The sign of each gain that is larger in floating point than the bound on its error, and 0 for the others."""
        heaviest = max(z, default=0) or 1
        with np.errstate(under="ignore"):
            gains = self.estimates.gains(np.array([weight / heaviest for weight in z]))
        error = self.estimates.error()
        return np.asarray((gains > error).astype(np.int8) - (gains < -error))

    def start(self) -> dict[int, int]:
        """The mass at each root when a run begins."""
        mass: dict[int, int] = {}
        for probability, root in self.layers.roots:
            mass[root] = mass.get(root, 0) + int(probability * self.scale)
        return mass

    def follow(
        self, policy: Array, start: Mapping[int, int], watched: Sequence[int] | Array = ()
    ) -> tuple[Array, Array]:
        """From masses at some nodes: the mass that is willing to accept in each row, and that at the watched nodes.

        Only the nodes that some mass reaches cost any time.
        """
        remainders = self._remainders
        if remainders is not None and sum(map(abs, start.values())) <= remainders.most_mass:
            return remainders.follow(policy, start, np.asarray(watched, np.intp))
        flow = self._flow
        reached = np.zeros(len(flow), bool)
        for node, mass in start.items():
            flow[node] = mass
            reached[node] = True

        willing = np.zeros(len(self.sizes), object)
        for layer in reversed(self.layers.layers):
            in_layer = reached[layer.nodes].nonzero()[0]
            if not len(in_layer):
                continue
            nodes = in_layer + layer.nodes.start
            lengths = layer.lengths[in_layer]
            entries = layer.entries_of(in_layer)
            if layer.moves is None:
                # Every part of a sum is played out, so each gets the whole mass.
                targets = layer.children[entries]
                masses = np.repeat(flow[nodes], lengths)
            else:
                moves = entries + layer.moves.start
                masses = self._masses_at_moves(nodes, lengths, moves)
                targets, masses = self._decide(policy, moves, masses, willing)
            np.add.at(flow, targets, masses)
            reached[targets] = True

        at_watched = flow[np.asarray(watched, np.intp)]
        flow[reached] = 0
        return willing, at_watched

    @cached_property
    def _flow(self) -> Array:
        """All zero between passes, which share it."""
        return np.zeros(len(self.layers.place), object)

    @cached_property
    def _remainders(self) -> Remainders | None:
        if self.work < _WIDE * self.layers.depth or self.scale.bit_length() > _MOST_PRIMES * PRIME_BITS:
            return None
        return Remainders(self.layers, most_mass=2 * self.scale)

    def _values_one_by_one(self, z: Sequence[int], signs: Array) -> Array:
        """Every node's value, where each is a state with one move. It fills in the `signs`."""
        layers = self.layers
        x = [probability.as_integer_ratio() for probability in layers.graph.x]
        scale = layers.graph.scale
        value = [0]
        for move, (row, skip, take) in enumerate(zip(layers.row.tolist(), layers.skip.tolist(), layers.take.tolist())):
            numerator, denominator = x[row]
            gain = z[row] * scale + (value[take] - value[skip]) * numerator // denominator
            signs[move] = (gain > 0) - (gain < 0)
            value.append(value[skip] + gain if gain > 0 else value[skip])
        return np.array(value, object)

    def _values(self, z: Sequence[int], needed: Array, signs: Array) -> Array:
        """The values of the nodes that are marked as `needed`. It fills in the `signs` of their moves."""
        layers = self.layers
        scaled_z = np.array(z, object) * layers.graph.scale
        value = np.zeros(len(layers.place), object)
        for layer in layers.layers:
            nodes = needed[layer.nodes].nonzero()[0]
            if not len(nodes):
                continue
            if layer.moves is None:
                parts = layer.children[layer.entries_of(nodes)]
                value[nodes + layer.nodes.start] = layer.summed(value[parts], nodes)
            else:
                moves = layer.entries_of(nodes) + layer.moves.start
                value[nodes + layer.nodes.start] = self._of_states(layer, nodes, moves, scaled_z, value, signs)
        return value

    def _of_states(self, layer: Layer, nodes: Array, moves: Array, z: Array, value: Array, signs: Array) -> Array:
        """The values of some of a layer's states. It fills in the `signs` of their moves."""
        layers = self.layers
        # Gains are multiplied by a common denominator of the x here. That leaves one division for each state.
        present, row = _distinct(layers.row[moves])
        unit = lcm(*self._denominators[present])
        x = self._numerators[present] * unit // self._denominators[present]
        skipped = value[layers.skip[moves]]
        gain = (z[present] * unit)[row] + x[row] * (value[layers.take[moves]] - skipped)
        is_loss = gain < 0
        signs[moves] = np.where(is_loss, -1, gain.astype(bool))
        gain[is_loss] = 0

        copies = layers.multiplicity[moves]
        if copies.max() > 1:
            skipped *= copies.astype(object)
            gain *= copies.astype(object)
        values: Array = layer.summed(skipped, nodes) + layer.summed(gain, nodes) // unit
        totals = layers.total[layer.nodes][nodes]
        if totals.max() > 1:
            values //= totals.astype(object)
        return values

    def _masses_at_moves(self, states: Array, lengths: Array, moves: Array) -> Array:
        """Each state's mass, divided among its moves in proportion to their multiplicities."""
        masses: Array = self._flow[states]
        totals = self.layers.total[states]
        if totals.max() > 1:
            masses = np.repeat(masses // totals.astype(object), lengths)
            copies = self.layers.multiplicity[moves]
            if copies.max() > 1:
                masses *= copies.astype(object)
        return masses

    def _decide(self, policy: Array, moves: Array, masses: Array, willing: Array) -> tuple[Array, Array]:
        """The nodes that the masses at some moves go on to, and how much to each. It adds to each row's `willing`."""
        layers = self.layers
        accepting = policy[moves].nonzero()[0]
        rows = layers.row[moves[accepting]]
        offered = masses[accepting]
        np.add.at(willing, rows, offered)
        # The element is active in the part x of the mass. All the rest skips it.
        taken = offered * self._numerators[rows] // self._denominators[rows]
        masses[accepting] = offered - taken
        targets = np.concatenate([layers.skip[moves], layers.take[moves[accepting]]])
        return targets, np.concatenate([masses, taken])


def _distinct(rows: Array) -> tuple[Array, Array]:
    """The rows that occur, and the position among them of each one given."""
    first = rows.min()
    occurs = np.bincount(rows - first) > 0
    return occurs.nonzero()[0] + first, (occurs.cumsum() - 1)[rows - first]
