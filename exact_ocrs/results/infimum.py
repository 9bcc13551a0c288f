"""The result of `solve` for every x."""

from dataclasses import dataclass
from fractions import Fraction

from exact_ocrs.arithmetic.enclosures import Number, between
from exact_ocrs.arithmetic.rationals import abridged, exact_text
from exact_ocrs.models import MODELS
from exact_ocrs.presentation.columns import Cell, Table
from exact_ocrs.presentation.numbers import bounds, given_cell
from exact_ocrs.presentation.summary import Fact, Summary
from exact_ocrs.problems.fields import Document
from exact_ocrs.results.result import Certified
from exact_ocrs.results.valued import description


@dataclass(frozen=True, repr=False, eq=False, kw_only=True)
class Infimum(Certified):
    """Certified bounds on the infimum of the best selectability over every x. `value` is exact where they meet.

    Every x has a scheme that reaches `lower`. At the hardest point `x`, the dual weights `z` forbid more than
    `upper`. Where z is positive and x is 0, that value is a limit, as the element's x tends to 0.
    `stopped` says why the bounds are further apart than was asked, if they are.

    >>> from exact_ocrs import solve
    >>> solve("uniform:2,4", every_x=True).value
    Fraction(7, 11)
    """

    arrival: str
    lower: Fraction
    upper: Fraction
    x: dict[str, Fraction]
    z: dict[str, Fraction]
    order: tuple[str, ...] | None
    cells: int
    stopped: str | None
    certificate: Document

    @property
    def value(self) -> Number:
        """The infimum, or an `Enclosure` of it.

        >>> from exact_ocrs import solve
        >>> 0.6545 < solve("hat:2", every_x=True, gap="1e-6").value < 0.6546
        True
        """
        return between(self.lower, self.upper)

    def to_json(self) -> Document:
        """As for any result, but `value` has both bounds even where they meet."""
        document = super().to_json()
        document["value"] |= {"lower": exact_text(self.lower), "upper": exact_text(self.upper)}
        return document

    def _exit_status(self) -> int:
        return 3 if self.stopped else 0

    def _summary(self) -> Summary:
        start = f"STOPPED, as {self.stopped}" if self.stopped else "best selectability over every x"
        return Summary(f"{start}: {bounds('inf c', self.value)}", self._facts(), self._table())

    def _facts(self) -> list[Fact]:
        instance = self.certificate["instance"]
        facts = [("model", f"{self.arrival}: {MODELS[self.arrival].meaning}"), ("constraint", description(instance))]
        if MODELS[self.arrival].uses_order:
            facts.append(("its order", ", ".join(instance["order"])))
        if self.order is not None:
            facts.append(("worst order", ", ".join(self.order)))
        evidence = f"the hardest x, below, allows at most {abridged(self.upper)}"
        if self.cells:
            cells = "1 cell" if self.cells == 1 else f"{self.cells:,} cells"
            evidence = f"proved for every x: schemes on {cells} reach {abridged(self.lower)}, and {evidence}"
        vanishing = [label for label, x in self.x.items() if self.z[label] and not x]
        if vanishing:
            evidence += f", in the limit as x tends to 0 at {', '.join(vanishing)}"
        return [*facts, ("evidence", evidence)]

    def _table(self) -> Table:
        table: list[list[Cell]] = [["element", "hardest x", "dual weight times x"]]
        table += [[label, given_cell(x), given_cell(self.z[label])] for label, x in self.x.items()]
        return table

    def _fields(self) -> Document:
        return {
            "value": self.value,
            "arrival": self.arrival,
            "every_x": True,
            "order": self.order,
            "x": self.x,
            "z": self.z,
            "cells": self.cells,
            "stopped": self.stopped,
        }
