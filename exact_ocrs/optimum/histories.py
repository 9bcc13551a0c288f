"""Naming the moves of a state graph by histories that lead to them, as a certificate does.

Each move gets a history that selects as few elements as possible. On a long graph, any other may list most of the
elements, and then n decisions fill a certificate of size n^2. The ways to different moves share their beginnings, so
each node's history is worked out once.
"""

from functools import cached_property
from typing import NamedTuple

import numpy as np

from exact_ocrs.problems.problem import Order
from exact_ocrs.states.graph import History
from exact_ocrs.states.layers import Array, Layers

# A way into a node is one integer. From its highest bits to its lowest, it holds the number of elements selected,
# whether the last step took one, and where that step came from: a move, or the number of moves plus a sum's node.
_TAKEN = 1 << 32
_SELECTED = 1 << 33
_NO_WAY = 1 << 62


class _Past(NamedTuple):
    branch: int
    arrived: Order
    selected: int


class Histories:
    """`row_keys` names each row's elements. Unless it `names_arrivals`, a history leaves those to the known order."""

    def __init__(self, layers: Layers, row_keys: list[list[Order]], names_arrivals: bool) -> None:
        self._layers = layers
        self._row_keys = row_keys
        self._names_arrivals = names_arrivals
        self._pasts: dict[int, _Past] = {}
        for branch, (_, root) in enumerate(layers.roots):
            self._pasts.setdefault(root, _Past(branch, (), 0))

    def of_move(self, move: int) -> History:
        """One history that leads to the move."""
        past = self._past(int(self._layers.state[move]))
        *prefix, element = self._key(move)
        # The way leaves out the elements that could not be taken. A key that is a whole prefix names them too.
        return History(tuple(prefix) or past.arrived, past.selected, element, past.branch)

    def _key(self, move: int) -> Order:
        return self._row_keys[int(self._layers.row[move])][0]

    def _past(self, node: int) -> _Past:
        """Walk back to a node whose past is known, and then forward again."""
        states = self._layers.state
        steps = []
        while node not in self._pasts:
            way = int(self._ways_in[node])
            source = way % _TAKEN
            is_move = source < len(states)
            steps.append((node, source if is_move else None, bool(way & _TAKEN)))
            node = int(states[source]) if is_move else source - len(states)

        past = self._pasts[node]
        for node, move, is_taken in reversed(steps):
            if move is not None:
                i = self._key(move)[-1]
                arrived = (*past.arrived, i) if self._names_arrivals else ()
                selected = past.selected | 1 << i if is_taken else past.selected
                past = _Past(past.branch, arrived, selected)
            self._pasts[node] = past
        return past

    @cached_property
    def _ways_in(self) -> Array:
        """For each node, the least of the ways into it."""
        layers = self._layers
        ways = np.full(len(layers.place), _NO_WAY, np.int64)
        ways[[root for _, root in layers.roots]] = 0
        for layer in reversed(layers.layers):
            so_far = (ways[layer.nodes] & -_SELECTED).repeat(layer.lengths)
            if layer.moves is None:
                sums = np.arange(layer.nodes.start, layer.nodes.stop).repeat(layer.lengths)
                offered = so_far + len(layers.state) + sums
            else:
                skipping = so_far + np.arange(layer.moves.start, layer.moves.stop)
                offered = np.concatenate([skipping, skipping + (_SELECTED + _TAKEN)])
            np.minimum.at(ways, layer.children, offered)
        return ways
