"""Algorithms that post a price for each move of the arrival model's state graph."""

from abc import abstractmethod
from dataclasses import replace
from fractions import Fraction

from exact_ocrs.arithmetic.enclosures import ends
from exact_ocrs.evaluation.algorithm import Algorithm
from exact_ocrs.evaluation.domains import require_values
from exact_ocrs.evaluation.performance import Performance, Request
from exact_ocrs.evaluation.posted_prices import Market, Sale, orders_up_to_twins, twins_alike
from exact_ocrs.evaluation.yardsticks import distributions
from exact_ocrs.limits import Budget
from exact_ocrs.models.fixed import MODEL as FIXED
from exact_ocrs.models.online import OnlineModel
from exact_ocrs.problems.problem import Order, Problem
from exact_ocrs.problems.situations import Recall
from exact_ocrs.states.graph import History


class Posting(Algorithm):
    """An algorithm of this kind states its rule in `arriving` and `sales`."""

    default_quantity = "ratio"
    needs_values = True
    sees_values = True
    recall = Recall.ROOM

    def __init__(self, problem: Problem, budget: Budget) -> None:
        super().__init__(problem, budget)
        self.y = require_values(problem, self.name)
        self.values = distributions(problem)

    @abstractmethod
    def arriving(self) -> set[int]:
        """The elements that it may ever accept."""

    @abstractmethod
    def sales(self, market: Market) -> list[Sale]:
        """What comes of each of the market's moves."""

    def perform(self, request: Request) -> Performance:
        if isinstance(request.model, OnlineModel):
            market = Market(self.problem, self.values, self.arriving(), request.model, request.budget)
            return market.performance(self.sales(market))
        return self._in_worst_order(request)

    def value_in(self, history: History) -> Fraction:
        """The arriving element's value. One that is offered only as active is worth y_i."""
        return self.y[history.element] if history.value is None else history.value

    def score(self, performance: Performance, request: Request) -> Fraction:
        """The figure that the request is about: the selectability, or the expected value."""
        figures = [performance.expected_value]
        if request.minimises == "value":
            figures = list(performance.chances(self.problem.x).values())
        return min((ends(figure)[0] for figure in figures), default=Fraction(1))

    def _in_worst_order(self, request: Request) -> Performance:
        problem = self.problem
        arriving = self.arriving()
        # Swapping two elements keeps the selectability only if their x are equal too.
        x = problem.x if request.minimises == "value" else [Fraction(0)] * problem.size
        traits = [(tuple(atoms), chance) for atoms, chance in zip(self.values, x)]
        twins = twins_alike(problem, traits, request.budget)

        def in_order(order: Order) -> Performance:
            market = Market(replace(problem, order=order), self.values, arriving, FIXED, request.budget)
            return replace(market.performance(self.sales(market)), order=order)

        orders = orders_up_to_twins(problem.size, arriving, twins, request.budget)
        return min(map(in_order, orders), key=lambda performance: self.score(performance, request))
