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

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from math import lcm

import numpy as np

from exact_ocrs.states.estimates import Estimates
from exact_ocrs.states.graph import StateGraph
from exact_ocrs.states.layers import Array, Layer, Layers

# Long integers fill memory, so a layer is worked through this many states at a time.
_CHUNK = 1 << 16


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
        # All zero between passes, which share it.
        self._flow = np.zeros(len(self.layers.place), object)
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
        policy = self.best(z).signs > 0
        return self.chances(policy)

    def chances(self, policy: Array) -> list[Fraction]:
        """For each row, the chance that an active element is selected under the policy."""
        willing, _ = self.follow(policy, self.start())
        return [Fraction(mass, self.scale * size) for mass, size in zip(willing, self.sizes)]

    def best(self, z: Sequence[int]) -> Best:
        """The best algorithm for the weight z of each row."""
        layers = self.layers
        scale = layers.graph.scale
        scaled_z = np.array(z, object) * scale
        value = np.zeros(len(layers.place), object)
        signs = np.zeros(self.work, np.int8)
        for layer in layers.layers:
            if layer.moves is None:
                value[layer.nodes] = np.add.reduceat(value[layer.children], layer.starts)
            else:
                self._evaluate_states(layer, layer.moves, scaled_z, value, signs)
        expected = sum((probability * value[root] for probability, root in layers.roots), Fraction(0))
        return Best(expected / scale, signs, value)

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

    def _evaluate_states(self, layer: Layer, all_moves: slice, scaled_z: Array, value: Array, signs: Array) -> None:
        """Fill in the `value` of a layer's states, and the `signs` of their moves."""
        layers = self.layers
        # Gains are multiplied by a common denominator of the layer's x. That leaves one division for each state.
        present = np.flatnonzero(np.bincount(layers.row[all_moves]))
        unit = lcm(*self._denominators[present])
        x = np.zeros(len(scaled_z), object)
        x[present] = self._numerators[present] * unit // self._denominators[present]
        z = np.zeros(len(scaled_z), object)
        z[present] = scaled_z[present] * unit

        for states, moves, starts in _chunks(layer, all_moves.start):
            row = layers.row[moves]
            skipped = value[layers.skip[moves]]
            gain = z[row] + x[row] * (value[layers.take[moves]] - skipped)
            is_loss = gain < 0
            signs[moves] = np.where(is_loss, -1, gain.astype(bool))
            gain[is_loss] = 0

            copies = layers.multiplicity[moves]
            if copies.max() > 1:
                skipped *= copies.astype(object)
                gain *= copies.astype(object)
            value[states] = np.add.reduceat(skipped, starts) + np.add.reduceat(gain, starts) // unit
            totals = layers.total[states]
            if totals.max() > 1:
                value[states] //= totals.astype(object)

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


def _chunks(layer: Layer, first_move: int) -> Iterator[tuple[slice, slice, Array]]:
    """A layer in pieces: some states, their moves, and where among these each state's moves start."""
    for offset in range(0, len(layer.starts), _CHUNK):
        starts = layer.starts[offset : offset + _CHUNK]
        move_count = layer.lengths[offset : offset + _CHUNK].sum()
        state = layer.nodes.start + offset
        move = first_move + starts[0]
        yield slice(state, state + len(starts)), slice(move, move + move_count), starts - starts[0]
