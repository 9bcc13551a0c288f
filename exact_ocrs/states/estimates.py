"""The recurrence in floating point. It guides searches and decides nothing."""

from typing import Any

import numpy as np

from exact_ocrs.states.layers import Array, Layers


class Estimates:
    """Every array that a pass touches is made once, since a search makes hundreds of passes."""

    def __init__(self, layers: Layers) -> None:
        self._layers = layers
        self._x = np.array([float(x) for x in layers.graph.x])[layers.row]
        self._sizes = np.array(layers.graph.sizes, float)
        self._node = np.zeros(len(layers.place))
        self._gain, self._taking, self._mass = np.zeros((3, len(layers.row)))
        self._one_move_each = len(layers.row) == len(layers.place) - 1 and not layers.graph.sums
        if self._one_move_each:  # Then a move's mass is its state's.
            self._mass = self._node[1:]
        share = layers.multiplicity / layers.total[layers.state]
        scratch = np.zeros(max((len(layer.children) for layer in layers.layers), default=0))
        self._steps: list[tuple[Any, ...]] = []
        for layer in layers.layers:
            both, moves = scratch[: len(layer.children)], layer.moves or slice(0)
            halves = both[: len(both) // 2], both[len(both) // 2 :]
            views = (array[moves] for array in (self._x, self._gain, self._taking, self._mass, share))
            self._steps.append((layer, self._node[layer.nodes], both, *halves, *views))

    def gains(self, z: Array) -> Array:
        """For each move, z + x (V(take) - V(skip)). The next pass overwrites the array."""
        value = self._node
        value[0] = 0
        z.take(self._layers.row, out=self._gain, mode="wrap")
        for layer, own, both, skipped, taken, x, gain, _, _, share in self._steps:
            value.take(layer.children, out=both, mode="wrap")
            if layer.moves is None:
                np.add.reduceat(both, layer.starts, out=own)
                continue
            taken -= skipped
            taken *= x
            gain += taken
            np.maximum(gain, 0.0, out=taken)
            if not self._one_move_each:
                skipped += taken
                skipped *= share
                np.add.reduceat(skipped, layer.starts, out=own)
            else:
                np.add(skipped, taken, out=own)
        return self._gain

    def chances(self, policy: Array) -> Array:
        """For each row, the chance that an active element is selected if `policy` marks the moves to accept."""
        flow = self._node
        flow.fill(0)
        for weight, root in self._layers.roots:
            flow[root] += float(weight)
        np.multiply(self._x, policy, out=self._taking)
        for layer, own, both, skipped, taken, _, _, taking, mass, share in reversed(self._steps):
            if layer.moves is None:
                np.add.at(flow, layer.children, own.repeat(layer.lengths))
                continue
            if not self._one_move_each:
                np.multiply(own.repeat(layer.lengths), share, out=mass)
            np.multiply(mass, taking, out=taken)
            np.subtract(mass, taken, out=skipped)
            np.add.at(flow, layer.children, both)
        self._mass *= policy
        return np.asarray(np.bincount(self._layers.row, self._mass, len(self._sizes)) / self._sizes)
