"""The question that `verify`, `search` and `census` ask of an instance."""

from dataclasses import dataclass
from typing import Any

from exact_ocrs.algorithms import read_algorithm, require_defined
from exact_ocrs.algorithms.own import SchemeFunction
from exact_ocrs.arithmetic.constants import Constant
from exact_ocrs.arithmetic.enclosures import Number
from exact_ocrs.commands.evaluating import evaluate_problem, read_request
from exact_ocrs.commands.solving import solve_problem
from exact_ocrs.errors import InputError
from exact_ocrs.limits import Budget
from exact_ocrs.models import read_model
from exact_ocrs.models.model import ArrivalModel
from exact_ocrs.problems.fields import read_choice
from exact_ocrs.problems.problem import Problem
from exact_ocrs.results.values import Evaluation, Solution
from exact_ocrs.results.verdicts import QUANTITIES


@dataclass(frozen=True)
class Question:
    """A quantity of the best scheme, or of an algorithm, in one arrival model."""

    model: ArrivalModel
    algorithm: str | SchemeFunction | None
    quantity: str
    alpha: Any

    @classmethod
    def read(cls, arrival: str, algorithm: str | SchemeFunction | None, quantity: str | None, alpha: Any) -> "Question":
        model = read_model(arrival)
        if algorithm is not None and not callable(algorithm):
            algorithm = read_algorithm(algorithm).name
        default = "value" if algorithm is None else read_algorithm(algorithm).default_quantity
        quantity = default if quantity is None else read_choice(quantity, "quantity", QUANTITIES)
        if algorithm is not None:
            require_defined(algorithm, model, alpha)
        elif alpha is not None or quantity != "value":
            raise InputError("alpha and the ratios belong to an algorithm, and none is named")
        return cls(model, algorithm, quantity, alpha)

    @property
    def needs_values(self) -> bool:
        if self.quantity != "value":
            return True
        return self.algorithm is not None and read_algorithm(self.algorithm).needs_values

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
        digits: object = 30,
        target: Constant | None = None,
        symmetry: bool = True,
    ) -> tuple[Number, Solution | Evaluation]:
        """The quantity, and the result behind it. The work may stop once its bounds exclude `target`."""
        result: Solution | Evaluation
        if self.algorithm is None:
            result = solve_problem(problem, self.model, budget, target, symmetry)
        else:
            request = read_request(self.model, digits, budget)
            result = evaluate_problem(problem, self.algorithm, self.alpha, request, self.quantity)
        return getattr(result, self.quantity.replace("-", "_")), result
