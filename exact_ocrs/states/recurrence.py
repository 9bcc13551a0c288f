"""The best online algorithm for given weights, in whole numbers.

A row's weight is z = x y. Then V(s) is the mean over the moves of
V(skip) + max(0, z + x (V(take) - V(skip))), and the algorithm accepts where that gain is positive.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from math import lcm

import numpy as np

from exact_ocrs.states.estimates import Estimates
from exact_ocrs.states.graph import StateGraph
from exact_ocrs.states.layers import Array, Layers

_CHUNK = 1 << 16


@dataclass(frozen=True)
class Best:
    """The best algorithm's expected weight, the sign of each move's gain, and V times the graph's scale."""

    weight: Fraction
    signs: Array
    values: Array


class Recurrence:
    def __init__(self, graph: StateGraph) -> None:
        self.layers = Layers(graph)
        self.sizes, self.work = graph.sizes, graph.move_count
        self.scale = graph.scale * lcm(*(weight.denominator for weight, _ in graph.roots))
        self._flow = np.zeros(len(self.layers.place), object)  # All zero between passes, which share it.
        self._numerators = np.array([x.numerator for x in graph.x], object)
        self._denominators = np.array([x.denominator for x in graph.x], object)

    @cached_property
    def estimates(self) -> Estimates:
        return Estimates(self.layers)

    def estimate(self, z: Array) -> Array:
        return self.estimates.chances(self.estimates.gains(z) > 0)

    def exact(self, z: Sequence[int]) -> list[Fraction]:
        return self.chances(self.best(z).signs > 0)

    def chances(self, policy: Array) -> list[Fraction]:
        """For each row, the chance that an active element is selected if `policy` marks the moves to accept."""
        accepted, _ = self.follow(policy, self.start())
        return [Fraction(total, self.scale * size) for total, size in zip(accepted, self.sizes)]

    def best(self, z: Sequence[int]) -> Best:
        layers, scale = self.layers, self.layers.graph.scale
        value, signs = np.zeros(len(layers.place), object), np.zeros(self.work, np.int8)
        weights = np.array(z, object) * scale
        for layer in layers.layers:
            if layer.moves is None:
                value[layer.nodes] = np.add.reduceat(value[layer.children], layer.starts)
                continue
            present = np.flatnonzero(np.bincount(layers.row[layer.moves]))
            unit = lcm(*self._denominators[present])
            x, worth = np.zeros((2, len(z)), object)
            x[present] = self._numerators[present] * unit // self._denominators[present]
            worth[present] = weights[present] * unit
            for first in range(0, len(layer.starts), _CHUNK):  # In pieces, since long integers fill memory.
                starts = layer.starts[first : first + _CHUNK]
                nodes = slice(layer.nodes.start + first, layer.nodes.start + first + len(starts))
                begin = layer.moves.start + starts[0]
                moves, starts = (slice(begin, begin + layer.lengths[first : first + _CHUNK].sum()), starts - starts[0])
                skipped, row = value[layers.skip[moves]], layers.row[moves]
                gain = worth[row] + x[row] * (value[layers.take[moves]] - skipped)
                losing = gain < 0
                signs[moves] = np.where(losing, -1, gain.astype(bool))
                gain[losing] = 0
                if (copies := layers.multiplicity[moves]).max() > 1:
                    skipped, gain = skipped * copies.astype(object), gain * copies.astype(object)
                total = np.add.reduceat(skipped, starts) + np.add.reduceat(gain, starts) // unit
                value[nodes] = total // layers.total[nodes].astype(object) if layers.total[nodes].max() > 1 else total
        return Best(sum((weight * value[root] for weight, root in layers.roots), Fraction(0)) / scale, signs, value)

    def start(self) -> dict[int, int]:
        mass = dict.fromkeys((root for _, root in self.layers.roots), 0)
        for weight, root in self.layers.roots:
            mass[root] += int(weight * self.scale)
        return mass

    def follow(
        self, policy: Array, start: Mapping[int, int], watched: Sequence[int] | Array = ()
    ) -> tuple[Array, Array]:
        """From masses at some nodes: the mass that is willing to accept in each row, and that at the watched nodes.

        Only the nodes that some mass reaches cost any time.
        """
        layers = self.layers
        flow, accepted = self._flow, np.zeros(len(self.sizes), object)
        touched = np.zeros(len(flow), bool)
        for node, mass in start.items():
            flow[node], touched[node] = mass, True
        for layer in reversed(layers.layers):
            if not len(own := touched[layer.nodes].nonzero()[0]):
                continue
            nodes, lengths = own + layer.nodes.start, layer.lengths[own]
            entries, masses = (own if lengths.max() == 1 == layer.lengths.max() else layer.entries_of(own), flow[nodes])
            if layer.moves is None:
                targets, masses = layer.children[entries], np.repeat(masses, lengths)
            else:
                moves = entries + layer.moves.start
                if (totals := layers.total[nodes]).max() > 1:
                    masses = np.repeat(masses // totals.astype(object), lengths)
                    if (copies := layers.multiplicity[moves]).max() > 1:
                        masses *= copies.astype(object)
                willing = policy[moves].nonzero()[0]
                rows, offered = layers.row[moves[willing]], masses[willing]
                np.add.at(accepted, rows, offered)
                taken = offered * self._numerators[rows] // self._denominators[rows]
                masses[willing] = offered - taken
                targets = np.concatenate([layers.skip[moves], layers.take[moves[willing]]])
                masses = np.concatenate([masses, taken])
            np.add.at(flow, targets, masses)
            touched[targets] = True
        masses, flow[touched] = flow[np.asarray(watched, np.intp)], 0
        return accepted, masses
