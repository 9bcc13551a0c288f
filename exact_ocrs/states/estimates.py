"""The passes of `recurrence` in floating point. They guide searches and decide nothing.

A search makes hundreds of passes, so every array is made once, and then overwritten in place.
"""

from dataclasses import dataclass

import numpy as np

from exact_ocrs.states.layers import Array, Layer, Layers


@dataclass(frozen=True, slots=True)
class _Views:
    """One layer's part of each array."""

    layer: Layer
    # A number for each node of the layer.
    nodes: Array
    # Room for a number for each child, and the two halves of that room.
    children: Array
    skipped: Array
    taken: Array
    # A number for each move.
    x: Array
    gain: Array
    chance_of_taking: Array
    mass: Array
    chance_of_move: Array


class Estimates:
    """The best algorithm for given weights, and what an algorithm selects, both up to rounding."""

    def __init__(self, layers: Layers) -> None:
        graph = layers.graph
        node_count = len(layers.place)
        move_count = len(layers.row)
        self._layers = layers
        self._sizes = np.array(graph.sizes, float)
        self._x = np.array([float(x) for x in graph.x])[layers.row]
        # Each node's value in `gains`, and its mass in `chances`.
        self._nodes = np.zeros(node_count)
        self._gain = np.zeros(move_count)
        self._chance_of_taking = np.zeros(move_count)
        self._chance_of_move = layers.multiplicity / layers.total[layers.state]
        # With one move in each state, a move's mass is its state's.
        self._one_move_each = move_count == node_count - 1 and not graph.sums
        self._mass = self._nodes[1:] if self._one_move_each else np.zeros(move_count)
        most_children = max((len(layer.children) for layer in layers.layers), default=0)
        self._scratch = np.zeros(most_children)
        self._views = [self._views_of(layer) for layer in layers.layers]

    def gains(self, z: Array) -> Array:
        """For each move, z + x (V(take) - V(skip)). The next pass overwrites the array."""
        value = self._nodes
        value[0] = 0
        # No index is out of range. The mode "wrap" only spares NumPy a copy.
        z.take(self._layers.row, out=self._gain, mode="wrap")
        for views in self._views:
            layer = views.layer
            value.take(layer.children, out=views.children, mode="wrap")
            if layer.moves is None:
                np.add.reduceat(views.children, layer.starts, out=views.nodes)
                continue

            change = views.taken
            change -= views.skipped
            change *= views.x
            gain = views.gain
            gain += change
            positive_gain = np.maximum(gain, 0.0, out=change)

            if self._one_move_each:
                np.add(views.skipped, positive_gain, out=views.nodes)
            else:
                move_value = views.skipped
                move_value += positive_gain
                move_value *= views.chance_of_move
                np.add.reduceat(move_value, layer.starts, out=views.nodes)
        return self._gain

    def chances(self, policy: Array) -> Array:
        """For each row, the chance that an active element is selected if `policy` marks the moves to accept."""
        flow = self._nodes
        flow.fill(0)
        for probability, root in self._layers.roots:
            flow[root] += float(probability)
        np.multiply(self._x, policy, out=self._chance_of_taking)
        for views in reversed(self._views):
            layer = views.layer
            if layer.moves is None:
                np.add.at(flow, layer.children, views.nodes.repeat(layer.lengths))
                continue
            if not self._one_move_each:
                np.multiply(views.nodes.repeat(layer.lengths), views.chance_of_move, out=views.mass)
            np.multiply(views.mass, views.chance_of_taking, out=views.taken)
            np.subtract(views.mass, views.taken, out=views.skipped)
            np.add.at(flow, layer.children, views.children)

        willing = self._mass
        willing *= policy
        willing_by_row = np.bincount(self._layers.row, willing, len(self._sizes))
        return np.asarray(willing_by_row / self._sizes)

    def _views_of(self, layer: Layer) -> _Views:
        children = self._scratch[: len(layer.children)]
        half = len(children) // 2
        moves = layer.moves or slice(0)
        return _Views(
            layer=layer,
            nodes=self._nodes[layer.nodes],
            children=children,
            skipped=children[:half],
            taken=children[half:],
            x=self._x[moves],
            gain=self._gain[moves],
            chance_of_taking=self._chance_of_taking[moves],
            mass=self._mass[moves],
            chance_of_move=self._chance_of_move[moves],
        )
