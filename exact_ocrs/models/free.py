"""The scheme names each next element itself."""

from exact_ocrs.arithmetic.constants import Constant
from exact_ocrs.errors import InputError
from exact_ocrs.limits import Budget
from exact_ocrs.models.model import ArrivalModel, BatchOrder, Rules
from exact_ocrs.optimum.outcome import Optimum
from exact_ocrs.problems.problem import Problem


class Free(ArrivalModel):
    name = "free"
    meaning = "the scheme names each next element itself"
    batch_order = BatchOrder.CHOSEN

    def optimum(
        self, problem: Problem, budget: Budget, target: Constant | None = None, use_symmetry: bool = True
    ) -> Optimum:
        raise InputError(f"the arrival model {self.name} has no solver")

    def rules(self, problem: Problem, optimum: Optimum) -> Rules:
        raise InputError(f"the arrival model {self.name} has no solver")


MODEL = Free()
