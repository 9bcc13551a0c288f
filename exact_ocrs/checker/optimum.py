"""Both bounds on the best selectability c.

A scheme that selects each i with probability q_i shows that c >= min q_i / x_i. Weights y >= 0 show that
c <= (the most that any algorithm earns) / sum x_i y_i, since a c-selectable scheme earns c times that sum.
"""

from collections.abc import Sequence
from fractions import Fraction

from .any_order import random_order_graph, unknown_order_graph
from .families import Forests
from .graph_minors import graph_minor_graph
from .graphs import Graph, Row, known_order_graph
from .offline import Almighty, Offline
from .problem import Order, Problem
from .reading import Json, Rejected, listed, number, require, show, table, weighted, whole
from .symmetry import Symmetry
from .worst import every_order, orders_left_over

Weights = dict[Row, Fraction]


class Model:
    """One arrival model on one problem. Rows are grouped in orbits, whose members share their selections equally."""

    def __init__(self, problem: Problem, arrival: str, symmetry: Symmetry, order: Order | None = None) -> None:
        self.problem, self.arrival = problem, arrival
        self._orders = problem.known_orders(arrival) if order is None else [(Fraction(1), order)]
        require(not (self._orders and symmetry.claimed), "symmetry does not apply when the order is known")
        family, x, orbits = problem.family, problem.x, symmetry.orbits(problem.live)
        self.engine: Graph | Offline | Almighty
        if symmetry.isomorphic_minors:
            if arrival != "random" or not isinstance(family, Forests):
                raise Rejected("isomorphic_minors applies only to a graphic matroid in random order")
            self.engine = graph_minor_graph(family, x, orbits)
        elif self._orders:
            self.engine = known_order_graph(family, x, self._orders)
        elif arrival in ("random", "unknown"):
            self.engine = (random_order_graph if arrival == "random" else unknown_order_graph)(family, x, symmetry)
        else:
            self.engine = Offline(problem, orbits) if arrival == "offline" else Almighty(problem, symmetry)
        self.x: Weights = dict(self.engine.x) if isinstance(self.engine, Graph) else {i: x[i] for i in problem.live}
        self._orbits: Sequence[Sequence[Row]] = [[row] for row in self.x] if arrival == "unknown" else orbits
        self._element_orbits = orbits
        self._best: dict[tuple[Fraction, ...], tuple[Fraction, list[int]]] = {}

    def upper_bound(self, written: Json) -> Fraction:
        y = self._weights(written)
        if not self.x:
            return Fraction(1)
        total = sum(x * y[row] for row, x in self.x.items())
        require(total > 0, "the weights y are zero on every element that can be active")
        return (
            self._best_algorithm(self.engine, y)[0] if isinstance(self.engine, Graph) else self.engine.most(y)
        ) / total

    def selection(self, scheme: Json, default_y: Json) -> list[Fraction]:
        """Each element's probability of selection; under an unknown order, the least over all orders."""
        keys = {Graph: ("", "y decisions denominator"), Offline: ("", "y"), Almighty: ("sets", "")}[type(self.engine)]
        totals, _ = dict.fromkeys(self.x, Fraction(0)), self._weights(default_y)
        for weight, rule in weighted(scheme, "the scheme", *keys):
            if isinstance(self.engine, Almighty):
                counts = self.engine.selection([self.problem.set(s, "sets") for s in listed(rule["sets"], "sets")])
            elif isinstance(self.engine, Offline):
                counts = self.engine.selection(self._weights(rule.get("y", default_y)))
            else:
                _, accepts = self._best_algorithm(self.engine, self._weights(rule.get("y", default_y)))
                decisions = self._decisions(self.engine, rule.get("decisions", []))
                counts = self.engine.selection(
                    accepts, decisions, whole(rule.get("denominator", 1), "denominator") or 1
                )
            for row, count in counts.items():
                totals[row] += weight * count
        return self.by_element(totals)

    def by_element(self, totals: Weights) -> list[Fraction]:
        selection = list(self.problem.x)
        for orbit in self._orbits:
            mean = sum(totals[row] for row in orbit) / Fraction(len(orbit))
            for i in (row[-1] if self.arrival == "unknown" else row for row in orbit):
                selection[i] = min(selection[i], mean)
        # In an order that is not played out, an element stands where another of its orbit does in one that is.
        least = {i: q for orbit in self._element_orbits for q in [min(selection[j] for j in orbit)] for i in orbit}
        return [least.get(i, q) for i, q in enumerate(selection)]

    def _best_algorithm(self, graph: Graph, y: Weights) -> tuple[Fraction, list[int]]:
        if (key := tuple(y.values())) not in self._best:
            self._best[key] = graph.best_algorithm(y)
        return self._best[key]

    def _weights(self, written: Json) -> Weights:
        if self.arrival != "unknown":
            numbers = self.problem.numbers(written, "y")
            for orbit in self._orbits:
                require(len({numbers[i] for i in orbit}) == 1, "the weights y differ within an orbit")
            return {i: numbers[i] for i in self.x}
        y = dict.fromkeys(self.x, Fraction(0))
        for entry in (table(each, "an entry of y", "prefix y") for each in listed(written, "y")):
            prefix = self.problem.sequence(entry["prefix"], "a prefix")
            require(prefix in y, "a prefix in y is not among those that are played out")
            y[prefix] += number(entry["y"], "an entry of y")
        return y

    def _decisions(self, graph: Graph, written: Json) -> dict[tuple[int, Row], Fraction]:
        problem, decisions = self.problem, dict[tuple[int, Row], Fraction]()
        keys = (
            ("selected element probability", "order") if self._orders else ("arrived selected element probability", "")
        )
        for entry in (table(each, "a decision", *keys) for each in listed(written, "decisions")):
            if graph.locate is None:
                raise Rejected("a scheme that relies on symmetry cannot list decisions")
            branch = whole(entry.get("order", 0), "a decision's order", max(0, len(self._orders) - 1))
            arrived = problem.sequence(entry.get("arrived", []), "arrived")
            move = graph.locate(
                branch, arrived, problem.set(entry["selected"], "selected"), problem.element(entry["element"])
            )
            if move is None:
                raise Rejected(f"a decision on element {entry['element']!r} is infeasible after its history")
            require(move not in decisions, "two decisions name the same state")
            decisions[move] = number(entry["probability"], "a decision's probability", 0, 1)
        return decisions


def selectability(problem: Problem, selection: Sequence[Fraction]) -> Fraction:
    return min((selection[i] / problem.x[i] for i in problem.live), default=Fraction(1))


def bounds(problem: Problem, arrival: str, certificate: dict[str, Json]) -> tuple[Fraction, Fraction, list[Fraction]]:
    """The lower and upper bound that the witnesses prove, and the scheme's selection probabilities."""
    symmetry, y = Symmetry(problem, certificate.get("symmetry")), certificate["y"]
    if arrival != "worst":
        model = Model(problem, arrival, symmetry)
        selection = model.selection(certificate["scheme"], y)
        return selectability(problem, selection), model.upper_bound(y), selection

    def with_order(keys: dict[str, Json]) -> tuple[Model, list[Fraction]]:
        model = Model(problem, "fixed", Symmetry(problem), problem.whole_order(keys["order"]))
        selection = model.selection(keys["scheme"], keys["y"])
        reached = selectability(problem, selection)
        require(reached >= lower, f"the scheme for one order reaches {show(reached)}, not {show(lower)}")
        return model, selection

    lower = number(certificate["value"], "the value", 0, 1)
    exceptions = [
        table(each, "an exception", "order y scheme") for each in listed(certificate["exceptions"], "exceptions")
    ]
    covered = {tuple(i for i in problem.whole_order(each["order"]) if problem.x[i]) for each in exceptions}
    model, selection = with_order(certificate)
    for each in exceptions:
        with_order(each)
    settled = not lower or all(order in covered for order in every_order(problem, symmetry))
    for order in () if settled else orders_left_over(problem, symmetry, lower):
        require(order in covered, f"no scheme reaches the value in the order {[problem.labels[i] for i in order]}")
    return lower, model.upper_bound(y), selection
