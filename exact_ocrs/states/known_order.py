"""States when the scheme knows the order: the nodes of the family's decision diagram.

A node of the diagram is a residual family along the order. It names the next element that can still be taken, and the
nodes after skipping and after taking it. That is just a state with one move. Several orders share one diagram: where
two of them reach the same node, the same elements will matter in the same order, so their futures are the same.
"""

from collections.abc import Sequence
from fractions import Fraction
from itertools import pairwise

import numpy as np

from exact_ocrs.constraints.diagram import WIDE, Diagram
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
        diagram = self._diagram
        _, node = self.graph.roots[history.branch]
        for earlier in history.arrived:
            if earlier == diagram.elements[node]:
                was_selected = history.selected >> earlier & 1
                node = diagram.takes[node] if was_selected else diagram.skips[node]
        if diagram.elements[node] != history.element:
            return None
        return self._row[history.element], diagram.skips[node], diagram.takes[node]

    def _add_new_nodes(self, arriving: list[int]) -> None:
        """Give the graph a state, of the same number, for each node that this order has added to the diagram.

        A state's level is the number of elements still to come, unless an earlier order has put a child that high.
        """
        still_to_come = {i: len(arriving) - step for step, i in enumerate(arriving)}
        new_states = range(len(self.graph.levels), len(self._diagram.elements))
        # Arrays take all the states of an element together, which pays if those are many.
        if len(new_states) > len(arriving) * WIDE // 8:
            self._add_in_arrays(new_states, still_to_come)
        else:
            self._add_one_by_one(new_states, still_to_come)

    def _add_one_by_one(self, states: range, still_to_come: dict[int, int]) -> None:
        diagram = self._diagram
        levels = self.graph.levels
        fields: list[int] = []
        for state in states:
            i = diagram.elements[state]
            skip = diagram.skips[state]
            take = diagram.takes[state]
            levels.append(max(still_to_come[i], levels[skip] + 1, levels[take] + 1))
            fields += (state, self._row[i], 1, skip, take)
        self.graph.add_moves(fields)

    def _add_in_arrays(self, states: range, still_to_come: dict[int, int]) -> None:
        diagram = self._diagram
        graph = self.graph
        changes_of_element = np.flatnonzero(np.diff(diagram.elements[states.start :])) + 1 + states.start
        for start, stop in pairwise([states.start, *changes_of_element.tolist(), states.stop]):
            i = diagram.elements[start]
            skips = np.asarray(diagram.skips[start:stop])
            takes = np.asarray(diagram.takes[start:stop])
            highest_child = np.asarray(graph.levels)[np.stack([skips, takes])].max(axis=0)
            graph.add_nodes(np.maximum(still_to_come[i], highest_child + 1))
            fields = np.broadcast_arrays(np.arange(start, stop), self._row[i], 1, skips, takes)
            graph.add_moves(np.stack(fields, axis=1, dtype=np.intc))
