"""The paper's OCRS: the elements arrive in the instance's order, which the scheme knows."""

from fractions import Fraction

from exact_ocrs.models.model import BatchOrder, Orders
from exact_ocrs.models.told_order import ToldOrderModel
from exact_ocrs.problems.problem import Problem


class Fixed(ToldOrderModel):
    name = "fixed"
    meaning = "the instance's order, known in advance (an OCRS)"
    batch_order = BatchOrder.GIVEN

    def told_orders(self, problem: Problem) -> Orders:
        return [(Fraction(1), problem.order)]

    def is_in_default_report(self, problem: Problem) -> bool:
        return True


MODEL = Fixed()
