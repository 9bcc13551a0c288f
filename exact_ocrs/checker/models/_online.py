"""The models in which chance draws the order, so that an algorithm can be run in them."""

from abc import abstractmethod
from collections.abc import Sequence
from fractions import Fraction
from typing import TYPE_CHECKING

from ..core.constraint import Constraint, Orders
from ..core.duality import Weights
from ..core.graphs import Graph, known_order_graph
from ..core.online import OnlineGame, OnlineRule
from ..core.problem import Problem
from ..core.sets import Order
from ..core.symmetry import Symmetry
from ..errors import require
from ..reading.rules import ONLINE_RULE_KEYS, read_online_rule
from ..reading.shapes import Json
from ._model import Trial
from ._one_game import OneGame

if TYPE_CHECKING:
    from ..algorithms._algorithm import Algorithm
    from ._covering import Covering


class OnlineModel(OneGame):
    """Such a model gives its orders and its state graph. Neither depends on x."""

    optional_rule_keys = ONLINE_RULE_KEYS

    @abstractmethod
    def orders(self, constraint: Constraint) -> Orders | None:
        """The orders that a scheme may be told, or None if the order is hidden and uniformly random."""

    @abstractmethod
    def graph(self, constraint: Constraint, elements: Sequence[int], symmetry: Symmetry) -> Graph:
        """The states in which these elements arrive. The others are never active."""

    def read_rule(self, constraint: Constraint, entry: Json, weights: Weights) -> OnlineRule:
        known_orders = self.orders(constraint) or []
        return read_online_rule(constraint.elements, entry, weights, len(known_orders))

    def game(self, problem: Problem, symmetry: Symmetry) -> OnlineGame:
        graph = self.graph(problem.constraint, problem.live, symmetry)
        return OnlineGame(problem, symmetry.orbits(problem.live), graph)

    def trial(self, problem: Problem, algorithms: Sequence["Algorithm"], certificate: Json) -> Trial:
        return Trial(self)

    def covering(self, constraint: Constraint) -> "Covering":
        from ._covering import Covering

        def graph_on(elements: Sequence[int]) -> Graph:
            return self.graph(constraint, elements, Symmetry(constraint.elements.size))

        return Covering(constraint, graph_on, self.orders(constraint))


class KnownOrder(OnlineModel):
    """An order is drawn, and the scheme is told which."""

    @abstractmethod
    def orders(self, constraint: Constraint) -> Orders:
        """Each order, with its probability."""

    def graph(self, constraint: Constraint, elements: Sequence[int], symmetry: Symmetry) -> Graph:
        orders = self.orders(constraint)
        require(not symmetry.is_claimed, "symmetry does not apply when the order is known")
        return known_order_graph(constraint.family, elements, orders)


class GivenOrder(KnownOrder):
    """One order, which need not be the instance's."""

    def __init__(self, order: Order) -> None:
        self._order = order

    def orders(self, constraint: Constraint) -> Orders:
        return [(Fraction(1), self._order)]
