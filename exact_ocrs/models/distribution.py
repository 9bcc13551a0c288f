"""An order is drawn from the instance's `orders`, and the scheme is told which."""

from exact_ocrs.errors import InputError
from exact_ocrs.models.model import Orders
from exact_ocrs.models.told_order import ToldOrderModel
from exact_ocrs.problems.problem import Problem


class Distribution(ToldOrderModel):
    name = "distribution"
    meaning = "an order drawn from the instance's orders, seen at the start"
    why_not_in_report = "the instance has no orders"
    uses_order = False
    uses_orders = True

    def told_orders(self, problem: Problem) -> Orders:
        if problem.orders is None:
            raise InputError("the arrival model 'distribution' needs the key 'orders' in the instance")
        return problem.orders

    def is_in_default_report(self, problem: Problem) -> bool:
        return problem.orders is not None


MODEL = Distribution()
