"""Models in which one of some orders is drawn, and told to the scheme before anything arrives."""

import random
from abc import abstractmethod
from dataclasses import replace
from fractions import Fraction

from exact_ocrs.constraints.symmetry import Symmetry
from exact_ocrs.limits import Budget
from exact_ocrs.models import literal
from exact_ocrs.models.chance import draw
from exact_ocrs.models.model import Ordering, Orders
from exact_ocrs.models.online import OnlineModel
from exact_ocrs.problems.problem import Order, Problem
from exact_ocrs.states.graph import History, States
from exact_ocrs.states.known_order import KnownOrderStates


class ToldOrderModel(OnlineModel):
    """A model of this kind supplies only its `name`, its `meaning` and its `told_orders`."""

    ordering = Ordering.TOLD
    uses_order = True
    advice_on_size = "Fewer elements would help, or an order in which related ones arrive together"

    @abstractmethod
    def told_orders(self, problem: Problem) -> Orders: ...

    def states(self, problem: Problem, symmetry: Symmetry, budget: Budget) -> States:
        return KnownOrderStates(problem.family, problem.x, self.told_orders(problem), budget)

    def in_full(self, problem: Problem, history: History) -> History:
        _, order = self.told_orders(problem)[history.branch]
        return replace(history, arrived=order[: order.index(history.element)])

    def draw_order(self, problem: Problem, rng: random.Random) -> Order:
        probabilities, orders = zip(*self.told_orders(problem))
        drawn: Order = orders[draw(probabilities, rng)]
        return drawn

    def by_enumeration(self, problem: Problem, budget: Budget) -> Fraction:
        budget.hold(2**problem.size)
        return literal.OnlineGame(problem, self.told_orders(problem), is_told=True).by_enumeration(budget)

    def over_all_algorithms(self, problem: Problem, budget: Budget) -> Fraction:
        literal.require_few(1 << problem.size // 2)
        return literal.OnlineGame(problem, self.told_orders(problem), is_told=True).over_all_algorithms(budget)
