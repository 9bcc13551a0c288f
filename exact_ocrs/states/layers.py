"""A state graph laid out in arrays, level by level, for passes that work on a whole level at once.

Every node leads only to nodes of lower level. So a pass from the lowest level up finds each node's children done, and
a pass from the highest down finds its parents done. Within a level, no node waits for another.
"""

from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from typing import Any

import numpy as np
from numpy.typing import NDArray

from exact_ocrs.states.graph import Move, StateGraph

Array = NDArray[Any]
# A large level is cut into layers of about this many entries, so that a pass works within the processor's cache.
_LAYER_SIZE = 1 << 15
# In a level of this many nodes, those with equally many entries are put together, so that their entries form a table.
_TABLES_FROM = 1 << 9


@dataclass(frozen=True, slots=True)
class Layer:
    """Nodes of one level. Their entries are their moves, or their parts if they are sums and `moves` is None.

    Node k of the layer has `lengths[k]` entries from `starts[k]` on. `width` is that number if it is the same for all,
    and else 0. `children` holds the parts, or the nodes after skipping and then those after taking.
    """

    nodes: slice
    moves: slice | None
    starts: Array
    lengths: Array
    width: int
    children: Array

    def entries_of(self, nodes: Array) -> Array:
        """The entries of some nodes, one node after another. Both are counted from the start of the layer."""
        if self.width == 1:
            return nodes
        return _runs(self.starts[nodes], self.lengths[nodes])

    def spread(self, of_nodes: Array) -> Array:
        """For each entry, what its node has."""
        if self.width == 1:
            return of_nodes
        return of_nodes.repeat(self.width or self.lengths)

    def summed(self, of_entries: Array, nodes: Array | None = None) -> Array:
        """For each node, the sum of what its entries have. With `nodes`, only their entries are given."""
        if self.width == 1:
            return of_entries
        if self.width and of_entries.dtype != object:
            table = of_entries.reshape(-1, self.width, *of_entries.shape[1:])
            return np.asarray(np.einsum("ij...->i...", table))
        starts = self.starts if nodes is None else _starts(self.lengths[nodes])
        return np.add.reduceat(of_entries, starts)


class Layers:
    """Nodes and moves are numbered afresh, by level. `place` maps the graph's numbers to these.

    `state`, `row`, `multiplicity`, `skip` and `take` hold that field of each move. `total` holds, for each node, the
    sum of the multiplicities of its moves. `layers` runs from the lowest level up, and leaves out `END`.
    `level` holds each node's level, and `depth` is the highest.
    """

    def __init__(self, graph: StateGraph) -> None:
        self.graph = graph
        fields = np.frombuffer(graph.packed_moves, np.int32).reshape(-1, len(Move._fields))
        state, row, multiplicity, skip, take = fields.T
        sums = np.array(graph.sums.nodes, np.int32)
        part_starts = np.array(graph.sums.starts, np.int32)
        part_counts = np.diff(part_starts)
        levels = np.array(graph.levels, np.int32)
        lengths = np.bincount(state, minlength=len(levels)).astype(np.int32)
        lengths[sums] = part_counts
        self.depth = int(levels.max())

        self._groups = _groups(levels, lengths)
        by_group = np.argsort(self._groups, kind="stable")
        self.place = np.empty(len(levels), np.int32)
        self.place[by_group] = np.arange(len(levels))
        self.roots = [(probability, int(self.place[root])) for probability, root in graph.roots]
        self._groups = self._groups[by_group]
        self._lengths = lengths[by_group]
        self.level = levels[by_group]

        state = self.place[state]
        in_order = np.argsort(state, kind="stable")
        self.state = state[in_order]
        self.row = row[in_order]
        self.multiplicity = multiplicity[in_order]
        self.skip = self.place[skip[in_order]]
        self.take = self.place[take[in_order]]
        self.total = np.bincount(self.state, self.multiplicity, len(levels)).astype(np.int32)

        in_order = np.argsort(self.place[sums], kind="stable")
        parts = np.array(graph.sums.parts, np.int32)
        self._parts = self.place[parts[_runs(part_starts[in_order], part_counts[in_order])]]

    @cached_property
    def layers(self) -> list[Layer]:
        """They are made on first use, since a long and thin graph does better without."""
        block = np.cumsum(self._lengths) // _LAYER_SIZE
        is_large = np.bincount(self._groups, self._lengths)[self._groups] > _LAYER_SIZE
        is_last = np.diff(self._groups) | np.diff(block * is_large)
        cuts = [*(np.flatnonzero(is_last) + 1).tolist(), len(self.place)]
        layers = []
        moves_done = parts_done = 0
        for first, end in pairwise(cuts):
            lengths = self._lengths[first:end]
            count = int(lengths.sum())
            moves = None
            if self.total[first]:
                moves = slice(moves_done, moves_done + count)
                children = np.concatenate([self.skip[moves], self.take[moves]])
                moves_done += count
            else:
                children = self._parts[parts_done : parts_done + count]
                parts_done += count
            longest = int(lengths.max())
            width = longest if longest * len(lengths) == count else 0
            layers.append(Layer(slice(first, end), moves, _starts(lengths), lengths, width, children))
        return layers

    def reachable(self, may_accept: Array, may_refuse: Array) -> Array:
        """Marks the moves that can come up, given for each move what the algorithm may do."""
        roots = np.array([root for _, root in self.roots])
        return self.reached_from(roots, may_accept, may_refuse).take(self.state)

    def reached_from(self, nodes: Array, may_accept: Array, may_refuse: Array) -> Array:
        """Marks the nodes that can come up from these on, given for each move what the algorithm may do."""
        reached = np.zeros(len(self.place), bool)
        reached[nodes] = True
        may_be_inactive = np.array([x < 1 for x in self.graph.x])
        may_skip = None if may_be_inactive.all() else may_refuse | may_be_inactive[self.row]
        for layer in reversed(self.layers):
            if not reached[layer.nodes].any():
                continue
            followed = layer.spread(reached[layer.nodes])
            if layer.moves is not None:
                skips = followed if may_skip is None else followed & may_skip[layer.moves]
                takes = followed & may_accept[layer.moves]
                followed = np.concatenate([skips, takes])
            # What is not followed leads to `END` instead.
            reached[(layer.children * followed).astype(np.intp)] = True
        return reached


def _groups(levels: Array, lengths: Array) -> Array:
    """For each node, a number that grows with its level, and within a large level with its number of entries."""
    is_large = np.bincount(levels)[levels] >= _TABLES_FROM
    if not is_large.any():
        return levels
    return np.asarray(levels * (lengths.max() + 1) + lengths * is_large)


def _starts(lengths: Array) -> Array:
    """Where each run starts, if runs of these lengths follow each other."""
    return np.asarray(lengths.cumsum(dtype=np.int32) - lengths)


def _runs(starts: Array, lengths: Array) -> Array:
    """The positions in each run, one run after another."""
    offsets = (starts - _starts(lengths)).repeat(lengths)
    return np.asarray(offsets + np.arange(len(offsets)))
