"""States of a symmetric graphic matroid in random order: its 2-connected minors up to isomorphism.

The feasible sets are the forests of a graph. Skipping an edge deletes it. Taking it contracts it, which joins its two
ends into one vertex. So the residual family is again that of a graph, called a minor. Two facts make the minors few.

Every cycle lies within one block, or 2-connected piece, of a graph. So a set is a forest exactly if it is one in
each block. The blocks are thus the factors of the family, and their values add, as `random_order` explains.

Renaming vertices changes no forest, and the edges of one orbit have the same x and the same weight. So two minors
have the same value if a renaming turns one into the other and keeps the orbit of each edge. Minors are merged only
when they are equal, edge for edge, after a renaming. A poor choice of names costs states, and never the answer.
"""

from collections import Counter
from collections.abc import Sequence
from fractions import Fraction

from exact_ocrs.constraints.graphic import Graphic, forest_paths
from exact_ocrs.constraints.sets import members
from exact_ocrs.constraints.symmetry import Symmetry
from exact_ocrs.limits import Budget
from exact_ocrs.states.graph import END, History, Location
from exact_ocrs.states.random_order import OrbitStates

# For each edge, its two ends and the row of its orbit.
Multigraph = tuple[tuple[int, int, int], ...]

_COLOURING_ROUNDS = 3


class GraphMinorStates(OrbitStates):
    """A block is a state, and a minor with several blocks is their sum."""

    merges_isomorphic_minors = True

    def __init__(self, family: Graphic, x: Sequence[Fraction], symmetry: Symmetry, budget: Budget) -> None:
        super().__init__(x, symmetry, [[i for i, probability in enumerate(x) if probability]])
        self._edges = family.edges
        self._budget = budget
        self._node: dict[Multigraph, int] = {(): END}
        self._unexpanded: list[Multigraph] = []
        whole = tuple((*family.edges[i], self._row[i]) for i in self._live)
        self.graph.roots.append((Fraction(1), self._explored(whole)))

    def locate(self, history: History) -> Location | None:
        """The minor is built from the history. Its nodes are added to the graph if they are new."""
        ends = self._ends_after_contracting(history.selected)
        u, v = ends[history.element]
        if u == v:
            return None
        gone = {*history.arrived, history.element}
        to_come = [(*ends[i], self._row[i]) for i in self._live if i not in gone]
        rest = _without_loops(to_come)
        skip = self._explored(rest)
        take = self._explored(_contracted(rest, u, v))
        return self._row[history.element], skip, take

    def _ends_after_contracting(self, selected: int) -> list[tuple[int, int]]:
        name = {v: v for edge in self._edges for v in edge}
        for i in members(selected):
            kept, lost = (name[v] for v in self._edges[i])
            for v in name:
                if name[v] == lost:
                    name[v] = kept
        return [(name[u], name[v]) for u, v in self._edges]

    def _explored(self, edges: Multigraph) -> int:
        """The node of a minor, once every state that can follow it has its moves."""
        node = self._node_of(edges)
        while self._unexpanded:
            self._add_moves(self._unexpanded.pop())
            self._budget.hold(len(self._node))
        return node

    def _add_moves(self, block: Multigraph) -> None:
        """Parallel edges of one orbit share a move."""
        state = self._node[block]
        for edge, copies in Counter(block).items():
            u, v, row = edge
            position = block.index(edge)
            rest = block[:position] + block[position + 1 :]
            skip = self._node_of(rest)
            take = self._node_of(_contracted(rest, u, v))
            self.graph.add_moves((state, row, copies, skip, take))

    def _node_of(self, edges: Multigraph) -> int:
        edges = _renamed(edges)
        node = self._node.get(edges)
        if node is not None:
            return node
        level = 2 * len(edges)
        blocks = _blocks(edges)
        if len(blocks) > 1:
            parts = sorted(map(self._node_of, blocks))
            node = self.graph.add_sum(level + 1, parts)
        else:
            node = self.graph.add_node(level)
            self._unexpanded.append(edges)
        self._node[edges] = node
        return node


def _contracted(edges: Multigraph, kept: int, lost: int) -> Multigraph:
    """The graph in which the vertex `lost` has become `kept`."""
    moved = []
    for u, v, row in edges:
        if u == lost:
            u = kept
        if v == lost:
            v = kept
        moved.append((u, v, row))
    return _without_loops(moved)


def _without_loops(edges: Sequence[tuple[int, int, int]]) -> Multigraph:
    """A loop is in no forest, so its arrival changes nothing."""
    return tuple([edge for edge in edges if edge[0] != edge[1]])


def _renamed(edges: Multigraph) -> Multigraph:
    """The vertices numbered by what surrounds them, so that isomorphic graphs mostly come out equal."""
    colour = _colours(edges)
    by_colour = sorted(colour, key=colour.__getitem__)
    name = {v: position for position, v in enumerate(by_colour)}
    renamed = []
    for u, v, row in edges:
        if name[u] < name[v]:
            renamed.append((name[u], name[v], row))
        else:
            renamed.append((name[v], name[u], row))
    return tuple(sorted(renamed))


def _colours(edges: Multigraph) -> dict[int, int]:
    """For each vertex, a number that depends on its surroundings and not on its name."""
    ends = [end for u, v, _ in edges for end in (u, v)]
    colour = dict.fromkeys(ends, 0)
    for _ in range(_COLOURING_ROUNDS):
        finer = colour.copy()
        for u, v, row in edges:
            # Sums of plain hashes often coincide. Sums of the high halves of their squares seldom do.
            finer[u] += hash((colour[v], row)) ** 2 >> 64
            finer[v] += hash((colour[u], row)) ** 2 >> 64
        colour = finer
        all_differ = len(set(colour.values())) == len(colour)
        if all_differ:
            break
    return colour


def _blocks(edges: Multigraph) -> list[Multigraph]:
    """The 2-connected pieces of a renamed graph.

    Each edge outside a spanning forest closes one cycle with it. Two edges are in one block exactly if a chain of
    these cycles, each sharing an edge with the next, links them.
    """
    vertex_count = 1 + max(v for _, v, _ in edges)
    numbered = [(k, u, v) for k, (u, v, _) in enumerate(edges)]
    _, path_to_root = forest_paths(vertex_count, numbered)
    pieces: list[int] = []
    for k, u, v in numbered:
        # For an edge of the forest, this is the edge alone.
        cycle = (path_to_root[u] ^ path_to_root[v]) | 1 << k
        joined = cycle
        apart = []
        for piece in pieces:
            if piece & cycle:
                joined |= piece
            else:
                apart.append(piece)
        pieces = [*apart, joined]
    if len(pieces) == 1:
        return [edges]
    return [tuple(edges[k] for k in members(piece)) for piece in pieces]
