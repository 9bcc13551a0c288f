"""Bounds for every x against an adaptive adversary."""

from collections.abc import Sequence
from fractions import Fraction

from ..core.constraint import Constraint
from ..core.duality import Weights
from ..core.graphs import History
from ..core.positions import Positions
from ..core.sets import Order
from ..core.symmetry import Symmetry
from ..cover.chosen import AdversaryConditions
from ..cover.flows import Conditions
from ..cover.hardest import total_weight
from ..errors import require
from ..reading.shapes import Json
from . import random
from ._covering import Covering
from .adaptive import attack_inequality


class AgainstAdversary(Covering):
    """The hardest point has a strategy of the adversary, as a certificate at one point does."""

    hardest_keys = "adversary"

    def __init__(self, constraint: Constraint) -> None:
        super().__init__(constraint, random.MODEL.covering(constraint).graph_on, told_orders=None)

    def conditions(self, elements: Order, moves: Sequence[History]) -> Conditions:
        return AdversaryConditions(self.constraint.elements, self._graph(elements), moves)

    def upper_bound(self, elements: Order, x: Sequence[Fraction], z: Weights, hardest: Json) -> Fraction:
        """The weights that the strategy carries do not depend on x, and the most that a scheme earns is continuous."""
        owed = total_weight(z, elements)
        family = self.constraint.family
        root = Positions(family, sorted(elements), Symmetry(family.size)).root
        carried, most = attack_inequality(self.constraint.elements, root, list(x), hardest["adversary"])
        is_carried = all(weight <= carried.get(i, 0) for i, weight in z.items())
        require(is_carried, "the weights z are more than the adversary carries")
        return most / owed
