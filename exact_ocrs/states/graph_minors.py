"""States of a symmetric graphic matroid in random order: its 2-connected minors up to isomorphism."""

from collections import Counter
from collections.abc import Sequence
from fractions import Fraction

from exact_ocrs.constraints.graphic import Graphic, forest_paths
from exact_ocrs.constraints.sets import members
from exact_ocrs.constraints.symmetry import Symmetry
from exact_ocrs.limits import Budget
from exact_ocrs.states.graph import END, History
from exact_ocrs.states.random_order import OrbitStates

# The two ends of each edge, and its orbit. Renaming the vertices changes neither values nor flows.
Multigraph = tuple[tuple[int, int, int], ...]


class GraphMinorStates(OrbitStates):
    merges_isomorphic_minors = True

    def __init__(self, family: Graphic, x: Sequence[Fraction], symmetry: Symmetry, budget: Budget) -> None:
        super().__init__(x, symmetry)
        self._edges, self._budget = family.edges, budget
        self._node: dict[Multigraph, int] = {(): END}
        self._unexpanded: list[Multigraph] = []
        whole = tuple((*family.edges[i], self._row[i]) for i in self._live)
        self.graph.roots.append((Fraction(1), self._explored(whole)))

    def locate(self, history: History) -> tuple[int, int, int] | None:
        name = {v: v for edge in self._edges for v in edge}
        for i in members(history.selected):
            kept, lost = (name[v] for v in self._edges[i])
            name = {v: kept if old == lost else old for v, old in name.items()}
        u, v = (name[end] for end in self._edges[history.element])
        if u == v:
            return None
        to_come = (i for i in self._live if i != history.element and i not in history.arrived)
        edges = ((name[self._edges[i][0]], name[self._edges[i][1]], self._row[i]) for i in to_come)
        rest = tuple(edge for edge in edges if edge[0] != edge[1])
        return self._row[history.element], self._explored(rest), self._explored(_contracted(rest, u, v))

    def _explored(self, edges: Multigraph) -> int:
        node = self._node_of(edges)
        while self._unexpanded:
            block = self._unexpanded.pop()
            fields: list[int] = []
            for (u, v, row), copies in Counter(block).items():
                k = block.index((u, v, row))
                rest = block[:k] + block[k + 1 :]
                fields += (self._node[block], row, copies, self._node_of(rest), self._node_of(_contracted(rest, u, v)))
            self.graph.add_moves(fields)
            self._budget.hold(len(self._node))
        return node

    def _node_of(self, edges: Multigraph) -> int:
        edges = _renamed(edges)
        if edges not in self._node:
            if len(blocks := _blocks(edges)) > 1:
                self._node[edges] = self.graph.add_sum(2 * len(edges) + 1, sorted(map(self._node_of, blocks)))
            else:
                self._node[edges] = self.graph.add_node(2 * len(edges))
                self._unexpanded.append(edges)
        return self._node[edges]


def _contracted(edges: Multigraph, kept: int, lost: int) -> Multigraph:
    moved = [(kept if u == lost else u, kept if v == lost else v, row) for u, v, row in edges]
    return tuple([edge for edge in moved if edge[0] != edge[1]])


def _renamed(edges: Multigraph) -> Multigraph:
    """The vertices numbered by what surrounds them, so that isomorphic graphs mostly come out equal."""
    colour = dict.fromkeys([end for u, v, _ in edges for end in (u, v)], 0)
    for _ in range(3):
        finer = colour.copy()
        for u, v, row in edges:
            finer[u] += hash((colour[v], row)) ** 2 >> 64
            finer[v] += hash((colour[u], row)) ** 2 >> 64
        colour = finer
        if len(set(colour.values())) == len(colour):
            break
    name = {v: k for k, v in enumerate(sorted(colour, key=colour.__getitem__))}
    return tuple(sorted([(name[u], name[v], r) if name[u] < name[v] else (name[v], name[u], r) for u, v, r in edges]))


def _blocks(edges: Multigraph) -> list[Multigraph]:
    """The 2-connected pieces: edges are together if fundamental cycles link them."""
    _, path = forest_paths(1 + max(v for _, v, _ in edges), ((k, u, v) for k, (u, v, _) in enumerate(edges)))
    pieces: list[int] = []
    for k, (u, v, _) in enumerate(edges):
        cycle = path[u] ^ path[v] | 1 << k
        pieces = [piece for piece in pieces if not piece & cycle] + [cycle | sum(p for p in pieces if p & cycle)]
    return [edges] if len(pieces) == 1 else [tuple(edges[k] for k in members(piece)) for piece in pieces]
