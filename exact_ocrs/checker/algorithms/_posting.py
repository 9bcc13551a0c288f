"""What the algorithms that compare each value with a posted price share."""

from abc import abstractmethod
from fractions import Fraction

from ..core.problem import Distribution, Problem
from ..errors import require
from ..evaluation.outcomes import Outcome
from ..evaluation.posted_prices import Market, orders_up_to_twins, twins_among
from ..models._online import GivenOrder, OnlineModel
from ..reading.shapes import Json
from ._algorithm import Algorithm


class Posting(Algorithm):
    """Its figures are exact. `values` are the distributions that it is made for."""

    def __init__(self, problem: Problem, entry: Json, key: str) -> None:
        super().__init__(problem, entry, key)
        require(problem.values is not None or "y" in entry, f"{self.name} needs values")
        self.values: list[Distribution] = problem.values or []

    @abstractmethod
    def arriving(self) -> list[int]:
        """The elements that it may ever accept."""

    @abstractmethod
    def outcome(self, market: Market) -> Outcome:
        """What it achieves on these states."""

    def run(self, model: OnlineModel, digits: int) -> Outcome:
        return self.outcome(Market(self.problem, self.values, self.arriving(), model))

    def score(self, model: OnlineModel, by_selectability: bool) -> Fraction:
        """Its selectability, or else its expected value."""
        outcome = self.run(model, digits=0)
        score, _ = outcome.selectability(self.problem) if by_selectability else outcome.expected_value
        return score

    def least_over_orders(self, by_selectability: bool) -> Fraction:
        problem = self.problem
        arriving = self.arriving()
        # Swapping two elements keeps the selectability only if their x are equal too.
        x = problem.x if by_selectability else [Fraction(0)] * problem.n
        traits = [(tuple(distribution), chance) for distribution, chance in zip(self.values, x)]
        orders = orders_up_to_twins(arriving, twins_among(problem.family, arriving, traits))
        return min(self.score(GivenOrder(order), by_selectability) for order in orders)
