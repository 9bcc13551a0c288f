"""States when the scheme knows the order: the nodes of the family's decision diagram.

A node of the diagram is a residual family along the order. It names the next element that can still be taken, and the
nodes after skipping and after taking it. That is just a state with one move. Several orders share one diagram: where
two of them reach the same node, the same elements will matter in the same order, so their futures are the same.
"""

from collections.abc import Sequence
from fractions import Fraction

from exact_ocrs.constraints.diagram import Diagram
from exact_ocrs.constraints.family import Family
from exact_ocrs.limits import Budget
from exact_ocrs.states.graph import History, Location, StateGraph, States, denominator_product


class KnownOrderStates(States):
    """One of the `orders` is drawn with its probability, and told to the scheme."""

    names_arrivals = False

    def __init__(
        self, family: Family, x: Sequence[Fraction], orders: Sequence[tuple[Fraction, Sequence[int]]], budget: Budget
    ) -> None:
        live = [i for i in range(family.size) if x[i]]
        self.rows = [[i] for i in live]
        self._row = {i: row for row, i in enumerate(live)}
        self._diagram = Diagram()
        self.graph = StateGraph(x=[x[i] for i in live], sizes=[1] * len(live), scale=denominator_product(x))
        for probability, order in orders:
            arriving = [i for i in order if x[i]]
            root = self._diagram.add(family, arriving, budget)
            self.graph.roots.append((probability, root))
            self._add_new_nodes(arriving)

    def locate(self, history: History) -> Location | None:
        """Follow the history down the diagram, which passes over the elements that cannot be taken."""
        nodes = self._diagram.nodes
        _, root = self.graph.roots[history.branch]
        i, skip, take = nodes[root]
        for earlier in history.arrived:
            if earlier == i:
                was_selected = history.selected >> i & 1
                i, skip, take = nodes[take if was_selected else skip]
        if i != history.element:
            return None
        return self._row[i], skip, take

    def _add_new_nodes(self, arriving: list[int]) -> None:
        """Give the graph a state, of the same number, for each node that this order has added to the diagram."""
        nodes = self._diagram.nodes
        levels = self.graph.levels
        still_to_come = {i: len(arriving) - step for step, i in enumerate(arriving)}
        fields: list[int] = []
        for state in range(len(levels), len(nodes)):
            i, skip, take = nodes[state]
            # A child that an earlier order made can lie higher than this order would put it.
            level = max(still_to_come[i], levels[skip] + 1, levels[take] + 1)
            levels.append(level)
            fields += (state, self._row[i], 1, skip, take)
        self.graph.add_moves(fields)
