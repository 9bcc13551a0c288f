"""An instance without its point x."""

from fractions import Fraction
from typing import NamedTuple

from .families import Capacities, Family, Inequality
from .sets import Order

# Orders, each with its probability.
Orders = list[tuple[Fraction, Order]]


class Elements:
    """The label at each position, and the position of each label."""

    def __init__(self, labels: list[str]) -> None:
        self.labels = labels
        self.size = len(labels)
        self.position = {name: i for i, name in enumerate(labels)}


class Constraint(NamedTuple):
    """What may be selected, in which order the elements come, and where x may lie. `orders` may be empty."""

    kind: str
    elements: Elements
    family: Family
    order: Order
    orders: Orders
    relaxed: bool

    def parts(self) -> list[Family]:
        """The families that each bound x: by their inequalities, or else by their convex hull."""
        return self.family.leaves() if self.relaxed else [self.family]

    def inequalities(self, part: Family) -> list[Inequality] | None:
        """What stands in for the convex hull of a matching or a knapsack, where the relaxation is in force."""
        if self.relaxed and isinstance(part, Capacities) and not part.is_matroid:
            return part.inequalities
        return None

    def hulls(self) -> list[Family]:
        """The parts in whose convex hull x must lie."""
        return [part for part in self.parts() if self.inequalities(part) is None]
