"""A fair coin chooses the instance's order or its reverse, and the scheme sees the coin."""

from fractions import Fraction

from exact_ocrs.models.model import Orders
from exact_ocrs.models.told_order import ToldOrderModel
from exact_ocrs.problems.problem import Problem


class ForwardBackward(ToldOrderModel):
    name = "forward-backward"
    meaning = "the instance's order or its reverse, by a fair coin seen at the start"

    def told_orders(self, problem: Problem) -> Orders:
        half = Fraction(1, 2)
        return [(half, problem.order), (half, problem.order[::-1])]


MODEL = ForwardBackward()
