"""A fair coin picks the instance's order or its reverse, and the scheme is told which."""

from fractions import Fraction

from ..core.constraint import Constraint, Orders
from ._online import KnownOrder


class ForwardBackward(KnownOrder):
    """Forward is order 0, and backward is order 1."""

    def orders(self, constraint: Constraint) -> Orders:
        half = Fraction(1, 2)
        return [(half, constraint.order), (half, constraint.order[::-1])]


MODEL = ForwardBackward()
