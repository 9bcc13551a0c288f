"""What an arrival model must supply for bounds that hold for every x.

A model whose states are a `Graph` gives that. Any other replaces `conditions` and `upper_bound`, and must then see to
what docs/every-x-proof.md uses: a scheme serves every smaller x, and schemes for the factors can run side by side.
"""

from collections import defaultdict
from collections.abc import Callable, Sequence
from fractions import Fraction

from ..core.constraint import Constraint, Orders
from ..core.duality import Weights
from ..core.graphs import Graph, History, known_order_graph
from ..core.sets import Order
from ..cover.chosen import FreeConditions
from ..cover.flows import Conditions, GraphConditions
from ..cover.hardest import upper_bound
from ..reading.elements import read_sequence, read_vector
from ..reading.numbers import number
from ..reading.rules import read_history
from ..reading.shapes import Json, listed, table


class Covering:
    """`graph_on` gives the states of some elements, with no symmetry, so that each move is one element's.

    A model that has no `told_orders` must treat all elements alike, since it may use symmetry.
    """

    # If so, each cover and the hardest point have an order of their own, in which their elements are passed here.
    chooses_order = False
    # The further keys of the hardest point.
    hardest_keys = ""

    def __init__(
        self, constraint: Constraint, graph_on: Callable[[Sequence[int]], Graph], told_orders: Orders | None
    ) -> None:
        self.constraint = constraint
        self.told_orders = told_orders
        self.graph_on = graph_on

    def read_move(self, written: Json) -> History:
        """An entry of a cover's `moves`."""
        return read_history(self.constraint.elements, written, len(self.told_orders or []), "a move")

    def read_z(self, written: Json) -> Weights:
        """The positive weights of the hardest point, by row."""
        z = read_vector(self.constraint.elements, written, "z")
        return {i: weight for i, weight in enumerate(z) if weight}

    def element_of(self, row: int | Order) -> int:
        """The element that a row counts."""
        return row if isinstance(row, int) else row[-1]

    def conditions(self, elements: Order, moves: Sequence[History]) -> Conditions:
        """What the flows of these moves must satisfy, if only these elements take part."""
        return GraphConditions(self.constraint.elements, self._graph(elements), moves)

    def upper_bound(self, elements: Order, x: Sequence[Fraction], z: Weights, hardest: Json) -> Fraction:
        """What the weights allow near x, if only these elements take part. `hardest` is the whole key."""
        return upper_bound(self._graph(elements), x, z)

    def _graph(self, elements: Order) -> Graph:
        return self.graph_on(elements if self.chooses_order else sorted(elements))


class ByPrefix(Covering):
    """The rows are the prefixes of the orders."""

    def read_z(self, written: Json) -> Weights:
        z: dict[Order, Fraction] = defaultdict(Fraction)
        for entry in listed(written, "z"):
            keys = table(entry, "an entry of z", "prefix z")
            prefix = read_sequence(self.constraint.elements, keys["prefix"], "a prefix")
            z[prefix] += number(keys["z"], "an entry of z")
        return {prefix: weight for prefix, weight in z.items() if weight}


class FreeOrder(Covering):
    """The scheme chooses the move in each state."""

    def conditions(self, elements: Order, moves: Sequence[History]) -> Conditions:
        return FreeConditions(self.constraint.elements, self._graph(elements), moves)

    def upper_bound(self, elements: Order, x: Sequence[Fraction], z: Weights, hardest: Json) -> Fraction:
        return upper_bound(self._graph(elements), x, z, scheme_chooses=True)


class EveryOrder(Covering):
    """An adversary picks the order, and the scheme is told it."""

    chooses_order = True

    def __init__(self, constraint: Constraint) -> None:
        def graph_on(order: Sequence[int]) -> Graph:
            return known_order_graph(constraint.family, order, [(Fraction(1), tuple(order))])

        super().__init__(constraint, graph_on, told_orders=None)

    def read_move(self, written: Json) -> History:
        return read_history(self.constraint.elements, written, 1, "a move")
