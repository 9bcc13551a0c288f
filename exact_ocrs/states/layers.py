"""A state graph laid out in arrays, level by level, for passes that work on a whole level at once.

Every node leads only to nodes of lower level. So a pass from the lowest level up finds each node's children done, and
a pass from the highest down finds its parents done. Within a level, no node waits for another.
"""

from dataclasses import dataclass
from functools import cached_property
from itertools import chain, pairwise
from typing import Any

import numpy as np
from numpy.typing import NDArray

from exact_ocrs.states.graph import Move, StateGraph

Array = NDArray[Any]


@dataclass(frozen=True)
class Layer:
    """The nodes of one level. Their entries are their moves, or their parts if they are sums and `moves` is None.

    Node k of the layer has `lengths[k]` entries from `starts[k]` on. `children` holds the parts,
    or the nodes after skipping and then those after taking.
    """

    nodes: slice
    moves: slice | None
    starts: Array
    lengths: Array
    children: Array

    def entries_of(self, nodes: Array) -> Array:
        """The entries of some nodes, one node after another. Both are counted from the start of the layer."""
        if self._has_one_entry_each:
            return nodes
        lengths = self.lengths[nodes]
        starts_in_result = np.cumsum(lengths) - lengths
        offsets = np.repeat(self.starts[nodes] - starts_in_result, lengths)
        return np.asarray(offsets + np.arange(lengths.sum()))

    @cached_property
    def _has_one_entry_each(self) -> bool:
        return bool(self.lengths.max() == 1)


class Layers:
    """Nodes and moves are numbered afresh, by level. `place` maps the graph's numbers to these.

    `state`, `row`, `multiplicity`, `skip` and `take` hold that field of each move. `total` holds, for each node, the
    sum of the multiplicities of its moves. `layers` runs from the lowest level up, and leaves out `END`.
    """

    def __init__(self, graph: StateGraph) -> None:
        self.graph = graph
        levels = np.array(graph.levels)
        by_level = np.argsort(levels, kind="stable")
        self.place = np.argsort(by_level)
        self.roots = [(probability, int(self.place[root])) for probability, root in graph.roots]

        moves = np.array(graph.packed_moves, dtype=np.int32).reshape(-1, len(Move._fields))
        moves = moves[np.argsort(self.place[moves[:, 0]], kind="stable")]
        state, row, multiplicity, skip, take = moves.T
        self.state = self.place[state]
        self.row = row.astype(np.intp)
        self.multiplicity = multiplicity.astype(np.intp)
        self.skip = self.place[skip]
        self.take = self.place[take]
        self.total = np.bincount(self.state, self.multiplicity, len(levels)).astype(np.intp)

        level_starts = np.flatnonzero(np.diff(levels[by_level])) + 1
        cuts = [*level_starts.tolist(), len(levels)]
        self.layers = [self._layer(slice(start, stop), by_level) for start, stop in pairwise(cuts)]

    def reachable(self, may_accept: Array, may_refuse: Array) -> Array:
        """The moves that can come up, given for each move what the algorithm may do."""
        reached = np.zeros(len(self.place), bool)
        for _, root in self.roots:
            reached[root] = True
        may_be_inactive = np.array([x < 1 for x in self.graph.x])
        may_skip = may_refuse | may_be_inactive[self.row]
        for layer in reversed(self.layers):
            followed = np.repeat(reached[layer.nodes], layer.lengths)
            if layer.moves is not None:
                skips = followed & may_skip[layer.moves]
                takes = followed & may_accept[layer.moves]
                followed = np.concatenate([skips, takes])
            reached[layer.children[followed]] = True
        return reached[self.state]

    def _layer(self, nodes: slice, by_level: Array) -> Layer:
        first_move, end_of_moves = np.searchsorted(self.state, [nodes.start, nodes.stop]).tolist()
        moves = None
        if first_move < end_of_moves:
            moves = slice(first_move, end_of_moves)
            lengths = np.bincount(self.state[moves] - nodes.start)
            children = np.concatenate([self.skip[moves], self.take[moves]])
        else:
            parts = [self.graph.sums[node] for node in by_level[nodes].tolist()]
            lengths = np.fromiter(map(len, parts), np.intp)
            children = self.place[np.fromiter(chain.from_iterable(parts), np.intp)]
        starts = np.cumsum(lengths) - lengths
        return Layer(nodes, moves, starts, lengths, children)
