"""The forests of a multigraph."""

from collections.abc import Callable, Hashable, Iterable, Sequence

from exact_ocrs.constraints.family import Incidence, MatroidFamily, Sweep
from exact_ocrs.constraints.sets import mask_of, members

Edge = tuple[int, int]


class Graphic(MatroidFamily):
    """A set of edges is independent if it holds no cycle. Loops and parallel edges are allowed."""

    def __init__(self, edges: Sequence[Sequence[Hashable]]) -> None:
        super().__init__(len(edges))
        number: dict[Hashable, int] = {}
        self.edges: list[Edge] = [
            (number.setdefault(u, len(number)), number.setdefault(v, len(number))) for u, v in edges
        ]
        self.vertices = len(number)
        self._apart = "".join(map(chr, range(self.vertices)))

    def extend(self, independent: int, candidates: Iterable[int]) -> int:
        return self._grown(independent, candidates)[0]

    def span(self, chosen: int) -> int:
        trees = self._grown(0, members(chosen))[1]
        return mask_of([i for i, (u, v) in enumerate(self.edges) if trees[u] == trees[v]])

    def _grown(self, forest: int, candidates: Iterable[int]) -> tuple[int, str]:
        """The forest with every candidate that fits, and a letter for each vertex that names its tree."""
        trees, edges = self._apart, self.edges
        for i in (*members(forest), *candidates):
            u, v = edges[i]
            if trees[u] != trees[v]:
                trees = trees.replace(trees[u], trees[v])
                forest |= 1 << i
        return forest, trees

    def feasible(self, chosen: int) -> bool:
        return self.extend(0, members(chosen)) == chosen

    def circuits_with(self, independent: int) -> Callable[[int], int]:
        root, path = forest_paths(self.vertices, ((i, *self.edges[i]) for i in members(independent)))

        def circuit(i: int) -> int:
            u, v = self.edges[i]
            return path[u] ^ path[v] | 1 << i if root[u] == root[v] else 0

        return circuit

    def sweep(self, order: Sequence[int]) -> Sweep:
        """The key partitions the vertices still in use: each holds the last-needed vertex of its tree.

        Vertices are numbered from the last needed to the first, so those done with drop off the end.
        """
        number: dict[int, int] = {}
        steps = []
        for i in reversed(order):
            needed_later = len(number)
            steps.append((*(number.setdefault(v, len(number)) for v in self.edges[i]), needed_later))
        steps.reverse()

        def branch(trees: str, step: int) -> tuple[str, str | None]:
            u, v, kept = steps[step]
            a, b, rest = trees[u], trees[v], trees[:kept]
            return rest, None if a == b else rest.replace(b, a) if a < b else rest.replace(a, b)

        return Sweep("".join(map(chr, range(len(number)))), branch)

    def incidence(self) -> Incidence:
        stars = [mask_of(i for i, edge in enumerate(self.edges) if v in edge) for v in range(self.vertices)]
        return [("vertex", star) for star in stars]


def forest_paths(vertices: int, edges: Iterable[tuple[int, int, int]]) -> tuple[list[int], list[int]]:
    """For a spanning forest of edges (i, u, v): each vertex's root, and the set of edges on the way there."""
    neighbours: list[list[tuple[int, int]]] = [[] for _ in range(vertices)]
    for i, u, v in edges:
        neighbours[u].append((v, 1 << i))
        neighbours[v].append((u, 1 << i))
    root, path = [-1] * vertices, [0] * vertices
    for start in range(vertices):
        if root[start] < 0:
            root[start], reached = start, [start]
            for u in reached:
                for v, edge in neighbours[u]:
                    if root[v] < 0:
                        root[v], path[v] = start, path[u] | edge
                        reached.append(v)
    return root, path
