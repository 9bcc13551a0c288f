"""The states of an online algorithm, and the moves between them. Nothing here depends on x.

A state stands for what can still be selected. Each element that may come next is a move, with two outcomes.
"""

from collections.abc import Callable, Collection, Mapping, Sequence
from functools import cache
from typing import Any, NamedTuple

from .constraint import Orders
from .diagrams import Nodes, diagram
from .families import Family
from .rationals import Rational
from .sets import Order, members

# What a selection counts toward: an element, or a prefix of an order that ends in the element.
Row = Any
# States that are all played out, each on its own. Their values add.
States = Collection[int]
# The row of an element that may come next, the number of such elements, and the states after skipping and taking.
Move = tuple[Row, int, States, States]


class History(NamedTuple):
    """The moment at which `element` arrives. `root` is a position in the graph's `roots`."""

    root: int
    arrived: Order
    selected: int
    element: int


# The state and the row in which a history's element arrives, or None if it cannot be taken there.
Locate = Callable[[History], tuple[int, Row] | None]


class Graph(NamedTuple):
    """In a state, each of the elements that its moves count is equally likely to come next."""

    # The element of each row.
    rows: Mapping[Row, int]
    # The moves of each state.
    moves: Sequence[Sequence[Move]]
    # The states, with children before their parents.
    rising: Sequence[int]
    # Where play starts, with what probability.
    roots: Sequence[tuple[Rational, States]]
    # None if a state stands for several that differ by a symmetry.
    locate: Locate | None
    # A common denominator for the chances of who comes next. It affects only speed.
    denominator: int = 1


def known_order_graph(family: Family, elements: Sequence[int], orders: Orders) -> Graph:
    """The scheme is told which order was drawn. The states are the nodes of the orders' diagrams on `elements`."""
    rows = {i: i for i in elements}
    nodes: Nodes = {}
    root_nodes = []
    for _, order in orders:
        arriving = [i for i in order if i in rows]
        root_nodes.append(diagram(family, arriving, nodes))

    alone: list[States] = [()]  # At node 0, nothing is left to play.
    alone += [(node,) for node in nodes.values()]
    moves: list[list[Move]] = [[]]
    moves += [[(i, 1, alone[skip], alone[take])] for i, skip, take in nodes]
    roots = [(share, alone[node]) for (share, _), node in zip(orders, root_nodes)]

    triples = [(-1, 0, 0), *nodes]
    # For a node: its nodes by skipping alone, by their elements, as far as they have been followed.
    by_skipping: dict[int, dict[int, int]] = {}
    steps = cache(lambda root: {i: step for step, i in enumerate(orders[root][1])})

    def skip_to(start: int, element: int) -> int:
        """The node at which the element comes if all before it are skipped, or 0 if it cannot be taken."""
        known = by_skipping.setdefault(start, {})
        while element not in known:
            node = start
            if known:
                _, node, _ = triples[next(reversed(known.values()))]
            if not node:
                return 0
            i, _, _ = triples[node]
            known[i] = node
        return known[element]

    def locate(history: History) -> tuple[int, Row] | None:
        node = root_nodes[history.root]
        for i in sorted(members(history.selected), key=steps(history.root).__getitem__):
            node = skip_to(node, i)
            if not node:
                return None
            _, _, node = triples[node]
        node = skip_to(node, history.element)
        return (node, history.element) if node else None

    return Graph(rows, moves, range(1, len(moves)), roots, locate)
