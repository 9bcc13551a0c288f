"""What a solution and an evaluation share: a scheme, and each element's probability of selection under it."""

from collections.abc import Mapping
from dataclasses import dataclass
from fractions import Fraction
from functools import cache

from exact_ocrs.arithmetic.enclosures import Number, ends
from exact_ocrs.instances.instance import Instance
from exact_ocrs.presentation import dependence
from exact_ocrs.presentation.columns import Cell, Table
from exact_ocrs.presentation.numbers import given_cell, result_cell
from exact_ocrs.presentation.summary import Fact
from exact_ocrs.problems.fields import Document
from exact_ocrs.results.result import Certified
from exact_ocrs.results.scheme import Scheme


@dataclass(frozen=True, repr=False, eq=False, kw_only=True)
class Valued(Certified):
    """`value` is the selectability c, and `order` the worst order where one was sought."""

    instance: Instance
    arrival: str
    value: Number
    selection: dict[str, Number]
    scheme: Scheme
    order: tuple[str, ...] | None = None
    certificate: Document
    # Pr[selected | active] of each element that can be active.
    _chances: dict[str, Number]

    @property
    def weakest(self) -> list[str]:
        """The elements whose chance of selection, when active, is the least.

        >>> from exact_ocrs import evaluate
        >>> evaluate("uniform:1,3", "greedy").weakest
        ['3']
        """
        bounds = {label: ends(chance) for label, chance in self._chances.items()}
        least_upper = min((upper for _, upper in bounds.values()), default=0)
        return [label for label, (lower, _) in bounds.items() if lower <= least_upper]

    def _setting(self) -> list[Fact]:
        document = self.certificate["instance"]
        facts = [
            ("model", f"{self.arrival}: {dependence.model_meaning(self.arrival, document)}"),
            ("instance", description(document)),
            *dependence.facts(document),
        ]
        if "values" in document:
            facts.append(("x", "one optimum of the ex-ante relaxation"))
        if self.order is not None:
            facts.append(("worst order", dependence.order_text(self.order, document)))
        return facts

    def _table(self, heading: str, numbers: Mapping[str, Fraction] | None) -> Table:
        """A row for each element. `numbers`, if there are any, get a column with this heading."""
        labels = list(self.selection)
        edges = self._edges()
        columns: dict[str, list[Cell]] = {"element": list(labels)}
        if edges:
            columns["edge"] = list(edges.values())
        # In a long table, most numbers repeat.
        given = cache(given_cell)
        exact = cache(result_cell)

        def result(number: Number) -> Cell:
            return exact(number) if isinstance(number, Fraction) else result_cell(number)

        columns["x = Pr[active]"] = list(map(given, self.instance.x.values()))
        if numbers:
            columns[heading] = list(map(given, numbers.values()))
        columns["Pr[selected]"] = list(map(result, self.selection.values()))
        chances = self._chances
        columns["Pr[selected | active]"] = [result(chances[label]) if label in chances else "-" for label in labels]
        return [list(columns), *zip(*columns.values())]

    def _edges(self) -> dict[str, str]:
        """Each element's vertices, if the elements are edges."""
        edges = self.certificate["instance"].get("edges", [])
        return {label: "-".join(vertices) for label, vertices in zip(self.selection, edges)}

    def _fields(self) -> Document:
        return {
            "value": self.value,
            "arrival": self.arrival,
            "order": self.order,
            "selection": self.selection,
            "x": self.instance.x,
            "weakest": self.weakest,
            **dependence.fields(self.certificate["instance"]),
        }


def description(instance: Document) -> str:
    """A few words on an instance, given by its keys in their standard spelling."""
    size = len(instance["elements"])
    parts = [instance["kind"], "1 element" if size == 1 else f"{size} elements"]
    if "relaxation" in instance:
        parts.append("x in the relaxation")
    words = ", ".join(parts)
    return f"{instance['name']} ({words})" if instance.get("name") else words
