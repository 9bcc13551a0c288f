"""A state graph laid out in arrays, level by level, for passes that work on a whole level at once."""

from dataclasses import dataclass
from functools import cached_property
from itertools import chain
from typing import Any

import numpy as np
from numpy.typing import NDArray

from exact_ocrs.states.graph import Move, StateGraph

Array = NDArray[Any]


@dataclass(frozen=True)
class Layer:
    """The nodes of one level, and their parts if they are sums, or else their moves.

    Node k of the layer has `lengths[k]` entries from `starts[k]` on. `children` holds the parts,
    or the nodes after skipping and then those after taking.
    """

    nodes: slice
    moves: slice | None
    starts: Array
    lengths: Array
    children: Array

    def entries_of(self, nodes: Array) -> Array:
        lengths = self.lengths[nodes]
        offsets = np.repeat(self.starts[nodes] - (np.cumsum(lengths) - lengths), lengths)
        return np.asarray(offsets + np.arange(lengths.sum()))


class Layers:
    """Nodes and moves are numbered afresh, by level. `place` maps the graph's numbers to these."""

    def __init__(self, graph: StateGraph) -> None:
        self.graph = graph
        levels = np.array(graph.levels)
        by_level = np.argsort(levels, kind="stable")
        self.place = place = np.argsort(by_level)
        self.roots = [(weight, int(place[root])) for weight, root in graph.roots]
        fields = np.array(graph.packed_moves, dtype=np.int32).reshape(-1, len(Move._fields))
        fields = fields[np.argsort(place[fields[:, 0]], kind="stable")]
        self.state, self.skip, self.take = (place[fields[:, k]] for k in (0, 3, 4))
        self.row, self.multiplicity = (fields[:, k].astype(np.intp) for k in (1, 2))
        self.total = np.bincount(self.state, self.multiplicity, len(levels)).astype(np.intp)
        cuts = [*(np.flatnonzero(np.diff(levels[by_level])) + 1).tolist(), len(levels)]
        self.layers = [self._layer(slice(*ends), by_level) for ends in zip(cuts, cuts[1:])]

    def _layer(self, nodes: slice, by_level: Array) -> Layer:
        first, last = np.searchsorted(self.state, [nodes.start, nodes.stop]).tolist()
        if first < last:
            moves: slice | None = slice(first, last)
            lengths = np.bincount(self.state[moves] - nodes.start)
            children = np.concatenate([self.skip[moves], self.take[moves]])
        else:
            parts = [self.graph.sums[node] for node in by_level[nodes].tolist()]
            moves, lengths = None, np.fromiter(map(len, parts), np.intp)
            children = self.place[np.fromiter(chain.from_iterable(parts), np.intp)]
        return Layer(nodes, moves, np.cumsum(lengths) - lengths, lengths, children)

    def reachable(self, may_accept: Array, may_refuse: Array) -> Array:
        """The moves that can come up, given for each move what the algorithm may do."""
        reached = np.zeros(len(self.place), bool)
        reached[[root for _, root in self.roots]] = True
        may_skip = may_refuse | np.array([x < 1 for x in self.graph.x])[self.row]
        for layer in reversed(self.layers):
            live = np.repeat(reached[layer.nodes], layer.lengths)
            if layer.moves:
                live = np.concatenate([live & may_skip[layer.moves], live & may_accept[layer.moves]])
            reached[layer.children[live]] = True
        return reached[self.state]

    def way_to(self, move: int) -> tuple[int, list[tuple[int, bool]]]:
        """A root's position, and the rows that arrive on a way from it to the move, each with whether it is taken."""
        parent, step = self._parents
        roots, node, way = [root for _, root in self.roots], int(self.state[move]), []
        while node not in roots:
            if step[node] >= 0:
                way.append((int(self.row[step[node] // 2]), bool(step[node] % 2)))
            node = int(parent[node])
        return roots.index(node), way[::-1]

    @cached_property
    def _parents(self) -> tuple[Array, Array]:
        parent, step = np.zeros(len(self.place), np.intp), np.full(len(self.place), -1)
        for layer in self.layers:
            owners = np.repeat(np.arange(layer.nodes.start, layer.nodes.stop), layer.lengths)
            # Of the entries that lead to one node, the first is kept, so that every run agrees.
            children, first = np.unique(layer.children, return_index=True)
            parent[children] = owners[first % len(owners)]
            step[children] = 2 * (layer.moves.start + first % len(owners)) + first // len(owners) if layer.moves else -1
        return parent, step
