"""What every algorithm offers, and what evaluating one yields."""

import random
from abc import ABC, abstractmethod
from collections.abc import Sequence
from dataclasses import dataclass, field
from fractions import Fraction

from exact_ocrs.arithmetic.constants import Constant
from exact_ocrs.arithmetic.enclosures import Number, combination, divided, ends
from exact_ocrs.constraints.family import MatroidFamily
from exact_ocrs.errors import InputError
from exact_ocrs.limits import Budget
from exact_ocrs.models.model import ArrivalModel, Responder
from exact_ocrs.problems.fields import Document
from exact_ocrs.problems.problem import Order, Problem


@dataclass(frozen=True)
class Request:
    """How to evaluate. Under `worst`, the order sought is the one in which `minimises` is least."""

    model: ArrivalModel
    budget: Budget
    digits: int = 30
    minimises: str = "value"


@dataclass(frozen=True)
class Performance:
    """`accounts` holds what only some algorithms have, such as revenue and utility.

    An algorithm that sees the values may select an element outside its top x quantile, which is inactive.
    `selected_inactive` is that part of `selection`, and does not count toward the selectability.
    """

    selection: list[Number]
    expected_value: Number
    order: Order | None = None
    accounts: dict[str, Fraction | list[Fraction]] = field(default_factory=dict)
    selected_inactive: Sequence[Fraction] = ()

    def chances(self, x: Sequence[Fraction]) -> dict[int, Number]:
        """Pr[selected | active] of each element that can be active."""
        counted = list(self.selection)
        for i, part in enumerate(self.selected_inactive):
            counted[i] = ends(counted[i])[0] - part
        return {i: divided(q, x[i]) for i, q in enumerate(counted) if x[i]}


class Algorithm(ABC):
    name: str
    sees_values = False

    def __init__(self, problem: Problem) -> None:
        self.problem = problem

    @abstractmethod
    def perform(self, request: Request) -> Performance: ...

    @abstractmethod
    def responder(self, rng: random.Random) -> Responder:
        """The algorithm for one run, with any randomness that it draws at the start."""

    def parameters(self) -> Document:
        """What a certificate needs besides the name. Complete only after `perform`."""
        return {}

    def _earning(
        self, selection: list[Number], order: Order | None = None, form: Constant | None = None
    ) -> Performance:
        """Whether an element is accepted does not depend on where in its top quantile the value lies (Lemma 3.3)."""
        return Performance(selection, combination(zip(self.problem.y or [], selection), form), order)

    def _matroid(self) -> MatroidFamily:
        if not isinstance(self.problem.family, MatroidFamily):
            raise InputError(
                f"{self.name} is defined only on a matroid, since it works with spans and minors; "
                f"kind {self.problem.document['kind']!r} is not one"
            )
        return self.problem.family

    def _values(self) -> list[Fraction]:
        if self.problem.y is None:
            raise InputError(f"{self.name} sets prices from values, so the instance needs 'y' or 'values'")
        return self.problem.y
