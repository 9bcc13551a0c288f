"""An order is drawn from the instance's `orders`, and the scheme is told which."""

from ..core.constraint import Constraint, Orders
from ..errors import require
from ._online import KnownOrder


class Distribution(KnownOrder):
    """The orders are numbered as the instance lists them."""

    def orders(self, constraint: Constraint) -> Orders:
        require(constraint.orders, "the instance has no distribution over orders")
        return constraint.orders


MODEL = Distribution()
