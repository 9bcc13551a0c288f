"""One law of the selected set serves every order."""

from exact_ocrs.arithmetic.constants import Constant
from exact_ocrs.errors import InputError
from exact_ocrs.limits import Budget
from exact_ocrs.models.model import ArrivalModel, Rules
from exact_ocrs.optimum.outcome import Optimum
from exact_ocrs.problems.problem import Problem


class Stationary(ArrivalModel):
    name = "stationary"
    meaning = "one law of the selected set serves every order"

    def optimum(
        self, problem: Problem, budget: Budget, target: Constant | None = None, use_symmetry: bool = True
    ) -> Optimum:
        raise InputError(f"the arrival model {self.name} has no solver")

    def rules(self, problem: Problem, optimum: Optimum) -> Rules:
        raise InputError(f"the arrival model {self.name} has no solver")


MODEL = Stationary()
