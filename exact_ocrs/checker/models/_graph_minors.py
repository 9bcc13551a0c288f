"""Random order on a graph with much symmetry. A state is a 2-connected multigraph whose edges carry their orbits.

Skipping an edge deletes it, and taking it contracts it. Renaming vertices changes no value and no orbit's count, so
merging states is sound whatever names `_renamed` picks. Good names only merge more.
"""

from collections import Counter, defaultdict
from itertools import chain
from math import factorial

from ..core.families import Forests
from ..core.graphs import Graph, Move
from ..core.sets import members
from ..limits import limit_states

# Two vertices, and the first element of the edge's orbit.
Edge = tuple[int, int, int]
Edges = tuple[Edge, ...]

_PRIME = 2**31 - 1


def graph_of_minors(family: Forests, orbits: list[list[int]]) -> Graph:
    """The state graph. Each orbit's selections count toward its first element."""
    edges = []
    for orbit in orbits:
        edges += [(*family.edges[i], orbit[0]) for i in orbit]
    minors = _Minors()
    root = minors.states(tuple(edges))
    moves = [minors.moves(block) for block in minors.blocks]  # The list of blocks grows meanwhile.
    return Graph(
        rows={i: i for i in chain.from_iterable(orbits)},
        moves=moves,
        rising=sorted(range(len(moves)), key=lambda state: len(minors.blocks[state])),
        roots=[(1, root)],
        locate=None,
        denominator=factorial(len(edges)),
    )


class _Minors:
    def __init__(self) -> None:
        self.blocks: list[Edges] = []
        self._known: dict[Edges, list[int]] = {}

    def states(self, edges: Edges) -> list[int]:
        """The numbers of a multigraph's blocks. A loop can never be selected, and is dropped."""
        edges = _renamed([edge for edge in edges if edge[0] != edge[1]])
        if edges in self._known:
            return self._known[edges]
        pieces = _pieces(edges)
        states = []
        if len(pieces) == 1:
            states.append(len(self.blocks))
            self.blocks.append(edges)
        else:
            for piece in pieces:
                states += self.states(piece)
        self._known[edges] = states
        limit_states(len(self._known))
        return states

    def moves(self, block: Edges) -> list[Move]:
        """Parallel edges of one orbit share a move."""
        moves: list[Move] = []
        for edge, count in Counter(block).items():
            u, v, row = edge
            rest = list(block)
            rest.remove(edge)
            merged = {v: u}
            contracted = [(merged.get(a, a), merged.get(b, b), orbit) for a, b, orbit in rest]
            moves.append((row, count, self.states(tuple(rest)), self.states(tuple(contracted))))
        return moves


def _renamed(edges: list[Edge]) -> Edges:
    """The vertices are numbered by a hash of their surroundings, so that isomorphic graphs tend to become equal."""
    look: dict[int, int] = defaultdict(int)
    for _ in range(3):
        wider_look: dict[int, int] = defaultdict(int)
        for u, v, orbit in edges:
            wider_look[u] += pow(look[v] + orbit + 7, 3, _PRIME)
            wider_look[v] += pow(look[u] + orbit + 7, 3, _PRIME)
        look = wider_look
    name = {vertex: k for k, vertex in enumerate(sorted(look, key=look.__getitem__))}
    renamed = []
    for u, v, orbit in edges:
        a = name[u]
        b = name[v]
        renamed.append((a, b, orbit) if a < b else (b, a, orbit))
    return tuple(sorted(renamed))


def _pieces(edges: Edges) -> list[Edges]:
    """The components of the matroid: the classes that the fundamental cycles of a spanning forest link."""
    root = {}
    for u, v, _ in edges:
        root[u] = u
        root[v] = v
    # For each vertex, the set of the forest's edges between it and its root.
    path = dict.fromkeys(root, 0)
    classes: list[int] = []
    for k, (u, v, _) in enumerate(edges):
        across = path[u] ^ path[v] ^ 1 << k
        if root[u] == root[v]:
            classes = _linked(classes, across)
            continue
        classes.append(1 << k)
        old_root = root[v]
        for vertex in root:
            if root[vertex] == old_root:
                root[vertex] = root[u]
                path[vertex] ^= across
    return [_among(edges, places) for places in classes]


def _linked(classes: list[int], cycle: int) -> list[int]:
    apart = []
    merged = cycle
    for each in classes:
        if each & cycle:
            merged |= each
        else:
            apart.append(each)
    return [*apart, merged]


def _among(edges: Edges, places: int) -> Edges:
    return tuple(edges[k] for k in members(places))
