"""States when the scheme knows the order: the nodes of the family's decision diagram."""

from collections.abc import Sequence
from fractions import Fraction

from exact_ocrs.constraints.diagram import Diagram
from exact_ocrs.constraints.family import Family
from exact_ocrs.limits import Budget
from exact_ocrs.states.graph import History, StateGraph, States, denominator_product


class KnownOrderStates(States):
    """One of the weighted `orders` is drawn, and told to the scheme."""

    names_arrivals = False

    def __init__(
        self, family: Family, x: Sequence[Fraction], orders: Sequence[tuple[Fraction, Sequence[int]]], budget: Budget
    ) -> None:
        live = [i for i in range(family.size) if x[i]]
        self.rows = [[i] for i in live]
        self._row = {i: row for row, i in enumerate(live)}
        self._diagram = diagram = Diagram()
        self.graph = graph = StateGraph([x[i] for i in live], [1] * len(live), denominator_product(x))
        levels = graph.levels
        for weight, order in orders:
            arriving = [i for i in order if x[i]]
            graph.roots.append((weight, diagram.add(family, arriving, budget)))
            level = {i: len(live) - step for step, i in enumerate(arriving)}
            fields: list[int] = []
            for state, (i, skip, take) in enumerate(diagram.nodes[len(levels) :], len(levels)):
                levels.append(max(level[i], levels[skip] + 1, levels[take] + 1))
                fields += state, self._row[i], 1, skip, take
            graph.add_moves(fields)

    def locate(self, history: History) -> tuple[int, int, int] | None:
        i, skip, take = self._diagram.nodes[self.graph.roots[history.branch][1]]
        for earlier in history.arrived:
            if earlier == i:
                i, skip, take = self._diagram.nodes[take if history.selected >> i & 1 else skip]
        return (self._row[i], skip, take) if i == history.element else None
