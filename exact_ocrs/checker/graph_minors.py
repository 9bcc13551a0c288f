"""Random order on a graph with much symmetry. A state is a 2-connected multigraph whose edges carry their orbits.

Renaming vertices changes no value and no orbit's count, so it is sound whatever names `_renamed` picks.
"""

from collections import Counter, defaultdict
from collections.abc import Sequence
from fractions import Fraction
from math import factorial, prod

from .families import Forests
from .graphs import Graph
from .reading import bits, limit_states

Edges = tuple[tuple[int, int, int], ...]


def graph_minor_graph(family: Forests, x: Sequence[Fraction], orbits: list[list[int]]) -> Graph:
    live = {i: p for i, p in enumerate(x) if p}
    graph = Graph(live, factorial(len(live)) * prod(p.denominator for p in x))
    blocks: list[Edges] = []
    known: dict[Edges, list[int]] = {}

    def states(edges: Edges) -> list[int]:
        edges = _renamed([edge for edge in edges if edge[0] != edge[1]])
        if edges not in known:
            if len(pieces := _pieces(edges)) == 1:
                known[edges] = [len(blocks)]
                blocks.append(edges)
            else:
                known[edges] = [state for piece in pieces for state in states(piece)]
            limit_states(len(known))
        return known[edges]

    graph.roots = [(Fraction(1), states(tuple((*family.edges[i], orbit[0]) for orbit in orbits for i in orbit)))]
    for block in blocks:  # The list grows meanwhile.
        graph.moves.append([])
        for (u, v, row), count in Counter(block).items():
            rest = list(block)
            rest.remove((u, v, row))
            contracted = tuple((u if a == v else a, u if b == v else b, orbit) for a, b, orbit in rest)
            graph.moves[-1].append((row, count, states(tuple(rest)), states(contracted)))
    graph.rising = sorted(range(len(blocks)), key=lambda state: len(blocks[state]))
    return graph


def _renamed(edges: list[tuple[int, int, int]]) -> Edges:
    look: dict[int, int] = defaultdict(int)
    for _ in range(3):
        seen: dict[int, int] = defaultdict(int)
        for u, v, orbit in edges:
            seen[u] += pow(look[v] + orbit + 7, 3, 2**31 - 1)
            seen[v] += pow(look[u] + orbit + 7, 3, 2**31 - 1)
        look = seen
    name = {vertex: k for k, vertex in enumerate(sorted(look, key=look.__getitem__))}
    return tuple(sorted((min(name[u], name[v]), max(name[u], name[v]), orbit) for u, v, orbit in edges))


def _pieces(edges: Edges) -> list[Edges]:
    """The components of the matroid: the classes that the fundamental cycles of a spanning forest link."""
    tree = {vertex: (vertex, 0) for edge in edges for vertex in edge[:2]}  # Its root, and the edges on the way.
    classes: list[int] = []
    for k, (u, v, _) in enumerate(edges):
        (root, way), (other_root, other_way) = tree[u], tree[v]
        linked = way ^ other_way ^ 1 << k
        if root != other_root:
            tree = {w: (root, own ^ linked) if top == other_root else (top, own) for w, (top, own) in tree.items()}
            linked = 1 << k
        classes = [c for c in classes if not c & linked] + [linked | sum(c for c in classes if c & linked)]
    return [tuple(edges[k] for k in bits(own)) for own in classes]
