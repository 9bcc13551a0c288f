"""What is asked of an evaluation, and what it yields."""

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction

from exact_ocrs.arithmetic.constants import Constant
from exact_ocrs.arithmetic.enclosures import Number, combination, divided, ends
from exact_ocrs.limits import Budget
from exact_ocrs.models.model import ArrivalModel
from exact_ocrs.problems.problem import Order, Problem


@dataclass(frozen=True)
class Request:
    """How to evaluate.

    Under `worst`, the order sought is the one in which `minimises` is least: "value", which is the
    selectability, or "expected_value". Without `closed_forms`, no time is spent on formulas for irrational figures.
    """

    model: ArrivalModel
    budget: Budget
    digits: int = 30
    minimises: str = "value"
    closed_forms: bool = True


@dataclass(frozen=True)
class Performance:
    """Each element's probability of selection, the expected value, and under `worst` the order that was found.

    An algorithm that sees the values may select an element outside its top x quantile, which is inactive.
    `selected_inactive` is that part of `selection`, and does not count toward the selectability.
    """

    selection: list[Number]
    expected_value: Number
    order: Order | None = None
    selected_inactive: Sequence[Fraction] = ()

    def chances(self, x: Sequence[Fraction]) -> dict[int, Number]:
        """Pr[selected | active] of each element that can be active."""
        while_active = list(self.selection)
        for i, while_inactive in enumerate(self.selected_inactive):
            selected, _ = ends(self.selection[i])
            while_active[i] = selected - while_inactive
        return {i: divided(selected, x[i]) for i, selected in enumerate(while_active) if x[i]}


def performance_of(
    problem: Problem, selection: Sequence[Number], order: Order | None = None, value_form: Constant | None = None
) -> Performance:
    """The performance of an algorithm that sees only who is active. `value_form` is a formula for its expected value.

    Its decision cannot depend on where in its top quantile a value lies, so a selected i is worth y_i (Lemma 3.3).
    """
    expected_value = combination(zip(problem.y or [], selection), value_form)
    return Performance(list(selection), expected_value, order)
