"""The question that `evaluate`, `verify`, `search` and `census` ask of an instance."""

from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from exact_ocrs.algorithms import Choice, is_own, read_algorithm, require_defined
from exact_ocrs.algorithms.best_online import BestOnline
from exact_ocrs.algorithms.static import read_price
from exact_ocrs.arithmetic.constants import Constant
from exact_ocrs.arithmetic.enclosures import Number
from exact_ocrs.errors import InputError
from exact_ocrs.evaluation.performance import Request
from exact_ocrs.limits import Budget
from exact_ocrs.models import read_model
from exact_ocrs.models.model import ArrivalModel
from exact_ocrs.problems.fields import read_choice
from exact_ocrs.problems.problem import Problem
from exact_ocrs.questions.evaluating import evaluate_problem
from exact_ocrs.questions.solving import solve_problem
from exact_ocrs.results.evaluation import Evaluation
from exact_ocrs.results.quantities import QUANTITIES, quantity_of
from exact_ocrs.results.solution import Solution
from exact_ocrs.results.verification import Behind

DEFAULT_DIGITS = 30


@dataclass(frozen=True)
class Question:
    """A quantity of an algorithm, or without one of the best scheme, in one arrival model."""

    model: ArrivalModel
    algorithm: Choice | None
    quantity: str
    alpha: Any
    price: Fraction | str | None = None

    @classmethod
    def read(
        cls, arrival: str, algorithm: Choice | None, quantity: str | None, alpha: Any, price: Any = None
    ) -> "Question":
        """The question that a user's options ask. Only here do a quantity and an algorithm get their defaults.

        >>> Question.read("random", "Threshold", None, None).quantity
        'ratio'
        """
        model = read_model(arrival)
        default = "value" if algorithm is None else read_algorithm(algorithm).default_quantity
        quantity = default if quantity is None else read_choice(quantity, "quantity", QUANTITIES)
        if algorithm is None and quantity != "value":
            algorithm = BestOnline.name
        if algorithm is None:
            if alpha is not None:
                raise InputError("alpha belongs to an algorithm, and none is named")
            if price is not None:
                raise InputError("price: it belongs to static, and no algorithm is named")
            return cls(model, None, quantity, None)
        kind = require_defined(algorithm, model, alpha, price)
        price = read_price(price) if kind.takes_price else None
        return cls(model, algorithm if is_own(algorithm) else kind.name, quantity, alpha, price)

    @property
    def needs_values(self) -> bool:
        """Whether the instance must have `y` or `values`."""
        if self.quantity != "value":
            return True
        return self.algorithm is not None and read_algorithm(self.algorithm).needs_values

    @property
    def follows_a_parameter(self) -> bool:
        """Whether the answer can be a formula in an instance's parameter."""
        return self.algorithm is None or read_algorithm(self.algorithm).follows_a_parameter

    @property
    def checker_derives_closed_form(self) -> bool:
        """Whether a verdict may rest on the quantity's closed form."""
        if self.algorithm is None or self.quantity == "prophet-ratio":
            return False
        return read_algorithm(self.algorithm).checker_derives_closed_form

    def ask(
        self,
        problem: Problem,
        budget: Budget,
        *,
        digits: int = DEFAULT_DIGITS,
        target: Constant | None = None,
        use_symmetry: bool = True,
        with_extras: bool = True,
    ) -> tuple[Number, Solution | Evaluation]:
        """The quantity, and the result behind it. The work may stop once its bounds exclude `target`.

        Without extras, the result lacks each yardstick that the quantity does not need.
        """
        result: Solution | Evaluation
        if self.algorithm is None:
            result = solve_problem(problem, self.model, budget, target, use_symmetry)
        else:
            request = Request(self.model, budget, digits)
            result = evaluate_problem(
                problem, self.algorithm, self.alpha, self.quantity, request, with_extras, self.price
            )
        return quantity_of(result, self.quantity), result


def limit_reached(result: Behind) -> str | None:
    """The limit that left the result with only bounds, if one did. Some kinds are whole, or raise."""
    return getattr(result, "stopped", None)
