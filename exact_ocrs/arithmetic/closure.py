"""The closed set of greatest gain in a directed graph, by a maximum flow in whole numbers.

A set of nodes is closed if no arc leaves it. Each node starts with its gain, and any amount may flow along an arc. Once
no surplus can reach a deficit, the nodes that the surpluses can reach are closed, and their gain is all the surplus
left. No closed set gains more, since flow can only enter it.
"""

from collections.abc import Sequence
from typing import NamedTuple

from exact_ocrs.limits import Budget

_UNREACHED = -1


class Closure(NamedTuple):
    """The nodes of a best closed set, the `flow` along each arc, and what is `left` at each node after it."""

    nodes: set[int]
    flow: list[int]
    left: list[int]


class Digraph:
    """Nodes from 0, and arcs as pairs of a tail and a head.

    >>> Digraph(3, [(0, 1), (2, 1)]).best_closure([5, -3, -1], Budget())
    Closure(nodes={0, 1}, flow=[3, 0], left=[2, 0, -1])
    """

    def __init__(self, size: int, arcs: Sequence[tuple[int, int]]) -> None:
        self._arc_count = len(arcs)
        # For each node: a neighbour, the arc between them, and whether that arc leaves the node.
        self._links: list[list[tuple[int, int, bool]]] = [[] for _ in range(size)]
        for arc, (tail, head) in enumerate(arcs):
            self._links[tail].append((head, arc, True))
            self._links[head].append((tail, arc, False))

    def best_closure(self, gains: Sequence[int], budget: Budget) -> Closure:
        """By Dinic's method, with distances measured to the nearest deficit."""
        left = list(gains)
        flow = [0] * self._arc_count
        while True:
            budget.tick()
            distance = self._distances(left, flow)
            sources = [node for node, amount in enumerate(left) if amount > 0 and distance[node] != _UNREACHED]
            if not sources:
                return Closure(self._reached_by_surplus(left, flow), flow, left)
            tried = [0] * len(left)
            for source in sorted(sources, key=distance.__getitem__):
                self._drain(source, left, flow, distance, tried)

    def _distances(self, left: list[int], flow: list[int]) -> list[int]:
        """An amount can move along an arc, or back against its flow."""
        distance = [0 if amount < 0 else _UNREACHED for amount in left]
        reached = [node for node, amount in enumerate(left) if amount < 0]
        for node in reached:  # The list grows as it is read.
            further = distance[node] + 1
            for other, arc, leaves in self._links[node]:
                if distance[other] == _UNREACHED and (not leaves or flow[arc]):
                    distance[other] = further
                    reached.append(other)
        return distance

    def _drain(self, source: int, left: list[int], flow: list[int], distance: list[int], tried: list[int]) -> None:
        """Send a surplus along shortest paths while there is one. `tried` counts each node's useless links."""
        path: list[tuple[int, int, bool]] = []
        while left[source] and distance[source] != _UNREACHED:
            node = path[-1][0] if path else source
            if left[node] < 0:
                amount = min(left[source], -left[node], *(flow[arc] for _, arc, leaves in path if not leaves))
                for _, arc, leaves in path:
                    flow[arc] += amount if leaves else -amount
                left[source] -= amount
                left[node] += amount
                path.clear()
                continue

            links = self._links[node]
            nearer = distance[node] - 1
            for position in range(tried[node], len(links) if distance[node] else 0):
                other, arc, leaves = links[position]
                if distance[other] == nearer and (leaves or flow[arc]):
                    tried[node] = position
                    path.append(links[position])
                    break
            else:
                distance[node] = _UNREACHED
                del path[-1:]

    def _reached_by_surplus(self, left: list[int], flow: list[int]) -> set[int]:
        waiting = [node for node, amount in enumerate(left) if amount > 0]
        reached = set(waiting)
        while waiting:
            for other, arc, leaves in self._links[waiting.pop()]:
                if other not in reached and (leaves or flow[arc]):
                    reached.add(other)
                    waiting.append(other)
        return reached
