"""The `Sweep` of a graph's forests.

The frontier holds the vertices that have both past and later edges. The past matters only through which of these the
selected edges connect, so a step costs time for the frontier alone, however long the graph is.

Vertices are numbered from the last needed to the first, and the frontier is kept in that order. So those done with drop
off its end. A key is a string with a letter for each vertex of the frontier. A tree has the letter of its least vertex,
which drops off last, so equal partitions have equal keys. A table has that vertex's place in the frontier instead.
"""

from bisect import bisect_left
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from exact_ocrs.constraints.family import Sweep, Tables
from exact_ocrs.constraints.wide_layers import Array


class _Step(NamedTuple):
    """Vertices enter, each with its place and its letter. The edge joins two places, and the first `staying` stay."""

    entering: list[tuple[int, str]]
    u: int
    v: int
    staying: int


class ForestSweep:
    """For these edges, in their order."""

    def __init__(self, edges: Sequence[tuple[int, int]]) -> None:
        numbers: dict[int, int] = {}
        from_the_last = []
        for first_end, second_end in reversed(edges):
            needed_later = len(numbers)
            u = numbers.setdefault(first_end, len(numbers))
            v = numbers.setdefault(second_end, len(numbers))
            from_the_last.append((u, v, needed_later))

        self._steps: list[_Step] = []
        self._widest = 0
        frontier: list[int] = []
        for u, v, needed_later in reversed(from_the_last):
            entering = []
            for vertex in (u, v):
                place = bisect_left(frontier, vertex)
                if place == len(frontier) or frontier[place] != vertex:
                    frontier.insert(place, vertex)
                    entering.append((place, chr(vertex)))
            staying = bisect_left(frontier, needed_later)
            self._steps.append(_Step(entering, bisect_left(frontier, u), bisect_left(frontier, v), staying))
            self._widest = max(self._widest, len(frontier))
            del frontier[staying:]

    def sweep(self) -> Sweep:
        """Before the first edge, the frontier is empty."""
        return Sweep("", self._branch, Tables(self._table_of, self._length, self._branch_table))

    def _branch(self, trees: str, step: int) -> tuple[str, str | None]:
        entering, u, v, staying = self._steps[step]
        for place, letter in entering:
            trees = trees[:place] + letter + trees[place:]
        tree_of_u = trees[u]
        tree_of_v = trees[v]
        skipped = trees[:staying]
        if tree_of_u == tree_of_v:
            return skipped, None
        if tree_of_u < tree_of_v:
            return skipped, skipped.replace(tree_of_v, tree_of_u)
        return skipped, skipped.replace(tree_of_u, tree_of_v)

    def _table_of(self, keys: list[str]) -> Array:
        places = [list(map(trees.index, trees)) for trees in keys]
        return np.array(places, np.min_scalar_type(self._widest)).T.copy()

    def _length(self, step: int) -> int:
        return self._steps[step - 1].staying if step else 0

    def _branch_table(self, trees: Array, step: int) -> tuple[Array, Array, Array]:
        entering, u, v, staying = self._steps[step]
        for place, _ in entering:
            moved_along = trees + (trees >= place)
            trees = np.insert(moved_along, place, place, axis=0)
        can_take = trees[u] != trees[v]
        apart = trees.compress(can_take, axis=1)
        lesser = np.minimum(apart[u], apart[v])
        greater = np.maximum(apart[u], apart[v])
        taken = apart[:staying]
        taken -= (taken == greater) * (greater - lesser)
        return trees[:staying], taken, can_take
