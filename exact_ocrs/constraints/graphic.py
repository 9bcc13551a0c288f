"""The forests of a multigraph.

The trees of a forest are held as a string with one letter for each vertex, and equal letters mark one tree.
Joining two trees is then one call of `str.replace`, and the string can serve as a key.
"""

from collections.abc import Callable, Hashable, Iterable, Sequence

from exact_ocrs.constraints.family import Incidence, MatroidFamily, Sweep
from exact_ocrs.constraints.forest_sweep import ForestSweep
from exact_ocrs.constraints.sets import mask_of, members

Edge = tuple[int, int]

_UNREACHED = -1


class Graphic(MatroidFamily):
    """A set of edges is independent if it holds no cycle. Loops and parallel edges are allowed."""

    def __init__(self, edges: Sequence[Sequence[Hashable]]) -> None:
        super().__init__(len(edges))
        numbers: dict[Hashable, int] = {}
        self.edges: list[Edge] = []
        for first_end, second_end in edges:
            u = numbers.setdefault(first_end, len(numbers))
            v = numbers.setdefault(second_end, len(numbers))
            self.edges.append((u, v))
        self.vertices = len(numbers)
        self._all_apart = _single_trees(self.vertices)

    def feasible(self, chosen: int) -> bool:
        return self.extend(0, members(chosen)) == chosen

    def is_loop(self, i: int) -> bool:
        u, v = self.edges[i]
        return u == v

    def extend(self, independent: int, candidates: Iterable[int]) -> int:
        forest, _ = self._grown(independent, candidates)
        return forest

    def span(self, chosen: int) -> int:
        _, trees = self._grown(0, members(chosen))
        spanned = [i for i, (u, v) in enumerate(self.edges) if trees[u] == trees[v]]
        return mask_of(spanned)

    def _grown(self, forest: int, candidates: Iterable[int]) -> tuple[int, str]:
        """The forest with every candidate that fits, and its trees."""
        trees = self._all_apart
        edges = self.edges
        for i in (*members(forest), *candidates):
            u, v = edges[i]
            if trees[u] != trees[v]:
                trees = trees.replace(trees[u], trees[v])
                forest |= 1 << i
        return forest, trees

    def circuits_with(self, independent: int) -> Callable[[int], int]:
        forest = [(i, *self.edges[i]) for i in members(independent)]
        root, path = forest_paths(self.vertices, forest)

        def circuit(i: int) -> int:
            u, v = self.edges[i]
            if root[u] != root[v]:
                return 0
            between_the_ends = path[u] ^ path[v]
            return between_the_ends | 1 << i

        return circuit

    def sweep(self, order: Sequence[int]) -> Sweep:
        """The key is the trees, on the vertices that have both past and later edges."""
        return ForestSweep([self.edges[i] for i in order]).sweep()

    def incidence(self) -> Incidence:
        stars = [0] * self.vertices
        for i, edge in enumerate(self.edges):
            for vertex in edge:
                stars[vertex] |= 1 << i
        return [("vertex", star) for star in stars]


def _single_trees(vertices: int) -> str:
    return "".join(map(chr, range(vertices)))


def forest_paths(vertices: int, edges: Iterable[tuple[int, int, int]]) -> tuple[list[int], list[int]]:
    """For a spanning forest of edges (i, u, v): each vertex's root, and the set of edges on the way there."""
    neighbours: list[list[tuple[int, int]]] = [[] for _ in range(vertices)]
    for i, u, v in edges:
        neighbours[u].append((v, 1 << i))
        neighbours[v].append((u, 1 << i))
    root = [_UNREACHED] * vertices
    path = [0] * vertices
    for start in range(vertices):
        if root[start] != _UNREACHED:
            continue
        root[start] = start
        reached = [start]
        for u in reached:  # The list grows as it is read.
            for v, edge in neighbours[u]:
                if root[v] == _UNREACHED:
                    root[v] = start
                    path[v] = path[u] | edge
                    reached.append(v)
    return root, path
