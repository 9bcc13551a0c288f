"""The elements arrive in the instance's order, which the scheme knows."""

from fractions import Fraction

from ..core.constraint import Constraint, Orders
from ._model import BatchOrder
from ._online import KnownOrder


class Fixed(KnownOrder):
    """One order, for sure."""

    batch_order = BatchOrder.GIVEN

    def orders(self, constraint: Constraint) -> Orders:
        return [(Fraction(1), constraint.order)]


MODEL = Fixed()
