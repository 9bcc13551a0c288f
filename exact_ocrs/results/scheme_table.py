"""A scheme as a table, with the words that say how to read it. Nothing is computed before it is asked for."""

from collections.abc import Iterator
from fractions import Fraction
from itertools import combinations
from math import prod

from exact_ocrs.arithmetic.rationals import abridged
from exact_ocrs.constraints.sets import mask_of
from exact_ocrs.evaluation.behaviour import Behaviour
from exact_ocrs.limits import Budget
from exact_ocrs.models.almighty import GreedyInSubfamilies
from exact_ocrs.models.model import Rules
from exact_ocrs.models.offline import HeaviestSubsets
from exact_ocrs.models.table import Row, SchemeTable
from exact_ocrs.presentation.summary import Fact
from exact_ocrs.problems.problem import Order
from exact_ocrs.problems.situations import in_braces, listed


def table_of(rules: Rules, order: Order | None) -> SchemeTable | None:
    """None if the scheme goes by something that no table lists, such as the time."""
    own = rules.own_table()
    if own is not None:
        return own
    if isinstance(rules, HeaviestSubsets):
        return OfflineTable(rules)
    if isinstance(rules, GreedyInSubfamilies):
        return SubfamilyTable(rules)
    if rules.recall is None:
        return None
    return OnlineTable(rules, Behaviour(rules, rules.recall, order))


class OnlineTable(SchemeTable):
    """A row for each situation that can occur, and each feasible element that can come next in it."""

    def __init__(self, rules: Rules, behaviour: Behaviour) -> None:
        self.behaviour = behaviour
        self._rules = rules

    def legend(self) -> list[Fact]:
        reached = "the chance that the element arrives in this situation"
        if self.behaviour.is_hidden:
            reached += ", if the order begins so"
        accept = "the chance of accepting it there, if it is active"
        facts = [*self._orders(), ("situation", self.behaviour.naming.legend), ("reached", reached)]
        if self._rules.sees_values:
            accept = "the chance, over its value, of accepting it there"
        if self._rules.price_meaning:
            facts.append(("price", self._rules.price_meaning))
        return [*facts, ("accept", f"{accept}; without a row, it is refused")]

    def rows(self, budget: Budget) -> Iterator[Row]:
        labels = self._rules.problem.ground.labels
        for arrival in self.behaviour.arrivals(budget):
            has_price = bool(self._rules.price_meaning)
            if arrival.accept is None or (has_price and arrival.price is None):
                continue
            row: Row = {"situation": arrival.situation, "element": labels[arrival.element], "reached": arrival.reached}
            if has_price:
                row["price"] = arrival.price
            yield row | {"accept": arrival.accept}

    def _orders(self) -> list[Fact]:
        ground = self._rules.problem.ground
        orders = self.behaviour.orders
        facts = []
        for number, (probability, order) in enumerate(orders, start=1):
            elements = listed(ground.in_order(order))
            if len(orders) == 1:
                facts.append(("order", elements))
            else:
                facts.append((f"order {number}", f"{elements}, with probability {abridged(probability)}"))
        return facts


class OfflineTable(SchemeTable):
    """A row for each active set that can occur, the smaller first, and each set that may be selected from it."""

    def __init__(self, rules: HeaviestSubsets) -> None:
        self._rules = rules

    def legend(self) -> list[Fact]:
        return [
            ("reached", "the chance that exactly these elements are active"),
            ("accept", "the chance of then selecting exactly this set"),
        ]

    def rows(self, budget: Budget) -> Iterator[Row]:
        problem = self._rules.problem
        x = problem.x
        sure = mask_of(i for i in problem.live if x[i] == 1)
        unsure = [i for i in sorted(problem.live) if x[i] < 1]
        for count in range(len(unsure) + 1):
            for some in combinations(unsure, count):
                active = sure | mask_of(some)
                reached = prod((x[i] if i in some else 1 - x[i] for i in unsure), start=Fraction(1))
                situation = f"active {in_braces(problem.ground.names(active))}"
                for chosen, chance in sorted(self._rules.selections(active, budget).items()):
                    selected = in_braces(problem.ground.names(chosen))
                    yield {"situation": situation, "selected": selected, "reached": reached, "accept": chance}


class SubfamilyTable(SchemeTable):
    """The almighty adversary sees the draw, so the mixture cannot be folded into one rule."""

    def __init__(self, rules: GreedyInSubfamilies) -> None:
        self._rules = rules

    def legend(self) -> list[Fact]:
        return [
            ("situation", "the scheme accepts whatever keeps the selected set inside one of these sets"),
            ("reached", "the chance of drawing these sets at the start"),
        ]

    def rows(self, budget: Budget) -> Iterator[Row]:
        ground = self._rules.problem.ground
        for maximal_sets, share in self._rules.subfamilies(budget).items():
            sets = ", ".join(in_braces(ground.names(chosen)) for chosen in sorted(maximal_sets))
            yield {"situation": f"within {sets}", "reached": share}
