"""Membership in the polytope of a large sparse graph: reduce it to a core, and extend the core's timetable back.

Each step keeps x inside the polytope, or outside it.

For forests, an edge with x = 0 is dropped, and so is one that ends in a leaf, which fits at any time. Parallel edges
become one with the sum of their x, whose times they share out. Two edges in series become one with x_e + x_f - 1, or
0 if that is negative: both are present when it is, and at most one otherwise. So a series-parallel graph has no core.

An edge that is left stands for a connected set S of given edges, and its x is x(S) - rank(S) + 1. Edges that
break their rank inequality therefore stand for given edges that break theirs.

For matchings, an edge that meets the others in at most one vertex is dropped. If x is within the capacity of that
vertex, then the others leave it free for long enough. So a forest has no core.
"""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from fractions import Fraction
from typing import NamedTuple

from exact_ocrs.constraints.graphic import Edge, Graphic
from exact_ocrs.constraints.packing import Packing
from exact_ocrs.constraints.timetable import Times, complement, length_of, split


class _Merger(NamedTuple):
    first: int
    second: int
    is_parallel: bool


class ReducedForests:
    """`core` lists the edges that are left, and `family` has their forests. New edges are numbered after the given.

    If two parallel edges are found to exceed 1 together, the work stops there, and they are `overfull`.
    """

    def __init__(self, graph: Graphic, x: Sequence[Fraction]) -> None:
        self.x = list(x)
        self.overfull: list[int] = []
        self._given = graph.size
        self._mergers: dict[int, _Merger] = {}
        # For each vertex, the edge to each of its neighbours.
        self._edge_to: list[dict[int, int]] = [{} for _ in range(graph.vertices)]

        for i, (u, v) in enumerate(graph.edges):
            self._join(u, v, i)
        waiting = list(range(graph.vertices))
        while waiting and not self.overfull:
            waiting += self._bypass(waiting.pop())

        ends: dict[int, Edge] = {}
        for u, edge_to in enumerate(self._edge_to):
            ends.update((edge, (u, v)) for v, edge in edge_to.items())
        self.core = sorted(ends)
        self.family = Graphic([ends[edge] for edge in self.core])

    def given_edges(self, edges: Iterable[int]) -> list[int]:
        """The given edges for which these stand."""
        reached = list(edges)
        for edge in reached:  # The list grows as it is read.
            if edge in self._mergers:
                reached += [self._mergers[edge].first, self._mergers[edge].second]
        return [edge for edge in reached if edge < self._given]

    def extended(self, core_times: Sequence[Times], unit: int) -> list[Times]:
        """A timetable of the given edges, from one of the core."""
        lengths = [length_of(probability, unit) for probability in self.x]
        # An edge that was dropped can have any times.
        times = [[(0, length)] if length else [] for length in lengths]
        for edge, own in zip(self.core, core_times):
            times[edge] = own
        for merged, (first, second, is_parallel) in reversed(self._mergers.items()):
            if is_parallel:
                times[first], times[second] = split(times[merged], lengths[first])
                continue
            # Outside the merged edge's times, one is absent until the other leaves, or for longer.
            apart = complement(times[merged], unit)
            _, first_absent = split(apart, lengths[first] - lengths[merged])
            second_absent, _ = split(apart, unit - lengths[second])
            times[first] = complement(first_absent, unit)
            times[second] = complement(second_absent, unit)
        return times[: self._given]

    def _join(self, u: int, v: int, edge: int) -> None:
        if not self.x[edge] or self.overfull:
            return
        if u == v:
            self.overfull = [edge]
            return
        if v in self._edge_to[u]:
            other = self._edge_to[u][v]
            edge = self._merged(_Merger(other, edge, True), self.x[other] + self.x[edge])
            if self.x[edge] > 1:
                self.overfull = [edge]
        self._edge_to[u][v] = edge
        self._edge_to[v][u] = edge

    def _bypass(self, vertex: int) -> list[int]:
        """Remove a vertex that has at most two neighbours, and return them."""
        edge_to = self._edge_to[vertex]
        if len(edge_to) > 2:
            return []
        self._edge_to[vertex] = {}
        for neighbour in edge_to:
            del self._edge_to[neighbour][vertex]
        if len(edge_to) == 2:
            (u, first), (v, second) = edge_to.items()
            both = max(Fraction(0), self.x[first] + self.x[second] - 1)
            self._join(u, v, self._merged(_Merger(first, second, False), both))
        return list(edge_to)

    def _merged(self, merger: _Merger, probability: Fraction) -> int:
        edge = len(self.x)
        self.x.append(probability)
        self._mergers[edge] = merger
        return edge


class ReducedMatchings:
    """`core` lists the edges that are left. Each inequality is a vertex, and x must be within all of them."""

    def __init__(self, matching: Packing, x: Sequence[Fraction]) -> None:
        self._x = x
        self._ends: dict[int, list[int]] = defaultdict(list)
        stars = []
        for vertex, inequality in enumerate(matching.inequalities):
            stars.append({i for i in inequality.coefficients if x[i]})
            for i in stars[vertex]:
                self._ends[i].append(vertex)

        # Each edge that is dropped, with the vertex in which it met the others, if it did.
        self._dropped: dict[int, int | None] = {}
        waiting = sorted(self._ends)
        while waiting:
            i = waiting.pop()
            shared = [vertex for vertex in self._ends[i] if len(stars[vertex]) > 1]
            if i in self._dropped or len(shared) > 1:
                continue
            self._dropped[i] = shared[0] if shared else None
            for vertex in shared:
                stars[vertex].remove(i)
                if len(stars[vertex]) == 1:
                    waiting += stars[vertex]
        self.core = sorted(self._ends.keys() - self._dropped.keys())

    def extended(self, core_times: Sequence[Times], unit: int) -> list[Times]:
        """A timetable of all the edges, from one of the core."""
        times: list[Times] = [[] for _ in self._x]
        busy: dict[int, Times] = defaultdict(list)
        for i, own in zip(self.core, core_times):
            times[i] = own
            for vertex in self._ends[i]:
                busy[vertex] += own
        free = {vertex: complement(own, unit) for vertex, own in busy.items()}

        for i, shared in reversed(self._dropped.items()):
            length = length_of(self._x[i], unit)
            if shared is None:
                times[i] = [(0, length)]
            else:
                times[i], free[shared] = split(free[shared], length)
            for vertex in self._ends[i]:
                if vertex != shared:
                    free[vertex] = complement(times[i], unit)
        return times
