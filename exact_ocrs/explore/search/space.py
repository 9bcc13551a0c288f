"""The instances that a search moves among.

A candidate's x is an average of feasible sets. So every candidate is admissible by construction, and a search never
meets the polytope's boundary by surprise. In the relaxation of a matching or a knapsack, the sets are single
elements, which grow in proportion to their weights until an inequality stops them.
`dependent.py` then fits x to any exclusive sets and joint laws.
"""

from dataclasses import dataclass
from fractions import Fraction

from exact_ocrs.constraints.family import MatroidFamily
from exact_ocrs.constraints.packing import Packing
from exact_ocrs.constraints.polytope import marginals, support
from exact_ocrs.constraints.sets import members
from exact_ocrs.explore.search.dependent import DependentKeys, dependent_keys
from exact_ocrs.explore.search.objective import Objective
from exact_ocrs.problems.fields import Document
from exact_ocrs.problems.problem import Order, spell_decomposition
from exact_ocrs.problems.restriction import restricted
from exact_ocrs.reading.kinds import read_constraint
from exact_ocrs.reading.point import read_problem
from exact_ocrs.reading.sources import with_point


@dataclass(frozen=True)
class Candidate:
    """Feasible sets with whole weights, whose average is x; an order; and values."""

    sets: tuple[tuple[int, int], ...]
    order: Order
    y: tuple[int, ...]


class Space:
    """The candidates on one constraint. Only what can change the objective is varied."""

    def __init__(self, document: Document, objective: Objective, held: Document) -> None:
        """`held` may give x or y, which then stay as they are."""
        self._ground, self.family, self._keys = read_constraint(document)
        self.varies_x = "x" not in held
        self.varies_order = objective.uses_order
        self.varies_values = objective.needs_values and "y" not in held

        asks_for_relaxation = str(document.get("relaxation")).strip().lower() == "true"
        if asks_for_relaxation:
            self._keys["relaxation"] = True
        has_relaxation = isinstance(self.family, Packing) and not isinstance(self.family, MatroidFamily)
        self.is_relaxed = asks_for_relaxation and has_relaxation
        self.dependent = dependent_keys(document, self._keys, self._ground)
        is_average = self.varies_x and not self.is_relaxed and self.dependent is None
        self._names_decomposition = objective.needs_values and is_average

        self._held_x: list[Fraction] = []
        self._held_y: list[Fraction] | None = None
        if held:
            given = read_problem(with_point(self._keys, held.get("x", 0), held.get("y")))
            self._held_x = given.x
            self._held_y = given.y
        if self.dependent is not None:
            self._obey(self.dependent)

    def _obey(self, dependent: DependentKeys) -> None:
        if not self.varies_x:
            read_problem(self._keys | dependent.keys | {"x": self._held_x})  # It must agree with them.
        elif dependent.fixes_x:
            self.varies_x = False
            self._held_x = dependent.fitted([Fraction(0)] * self.family.size)
        if dependent.fixes_order:
            self.varies_order = False

    def document(self, candidate: Candidate) -> Document:
        """The instance, on the elements that can be active. With keys of dependence, which name them, it has all."""
        x = self.x(candidate)
        kept = members(support(x)) if self.dependent is None else list(range(len(x)))
        document = restricted(self._keys, self._ground, kept) | {"x": [x[i] for i in kept]}
        if self.dependent is not None:
            document |= self.dependent.keys
        if "batches" not in document:
            document["order"] = [self._ground.labels[i] for i in candidate.order if i in kept]
        y = candidate.y if self.varies_values else self._held_y
        if y is not None:
            document["y"] = [y[i] for i in kept]
        if self._names_decomposition:
            document["decomposition"] = spell_decomposition(self._ground, _decomposition(candidate))
        return document

    def x(self, candidate: Candidate) -> list[Fraction]:
        """The candidate's point."""
        if not self.varies_x:
            return self._held_x
        x = marginals(self.family.size, _decomposition(candidate))
        if self.is_relaxed and isinstance(self.family, Packing):
            x = _grown(self.family, x)
        return x if self.dependent is None else self.dependent.fitted(x)


def _decomposition(candidate: Candidate) -> list[tuple[Fraction, int]]:
    total = sum(weight for weight, _ in candidate.sets)
    return [(Fraction(weight, total), chosen) for weight, chosen in candidate.sets]


def _grown(family: Packing, rates: list[Fraction]) -> list[Fraction]:
    """From 0, each x_i grows at its rate, until it reaches 1 or one of its inequalities is tight."""
    x = [Fraction(0)] * len(rates)
    while any(rates):
        rises = [(row, row.left_side(rates)) for row in family.inequalities]
        rising = [(row, rise) for row, rise in rises if rise]
        until_one = [(1 - p) / rate for p, rate in zip(x, rates) if rate]
        until_tight = [(row.bound - row.left_side(x)) / rise for row, rise in rising]
        step = min(until_one + until_tight)
        x = [p + step * rate for p, rate in zip(x, rates)]

        stopped = {i for i, p in enumerate(x) if p == 1}
        for row, _ in rising:
            if row.left_side(x) == row.bound:
                stopped.update(i for i, coefficient in row.coefficients.items() if coefficient)
        rates = [Fraction(0) if i in stopped else rate for i, rate in enumerate(rates)]
    return x
