"""The matroid prophet inequality of Kleinberg and Weinberg, from which the paper's threshold algorithm descends.

It differs from that in two ways. The base price b_i(A) is an expectation over an independent sample of the values.
And it compares the price with the value v_i itself, where the other algorithms see only who is active.
"""

from fractions import Fraction

from exact_ocrs.evaluation.algorithm import Algorithm, read_alpha
from exact_ocrs.evaluation.domains import require_matroid
from exact_ocrs.evaluation.prices import SampledPrices
from exact_ocrs.evaluation.stepwise import SeesValues
from exact_ocrs.limits import Budget
from exact_ocrs.models.model import ArrivalModel
from exact_ocrs.problems.problem import Problem
from exact_ocrs.problems.situations import Recall
from exact_ocrs.states.graph import History


class KleinbergWeinberg(SeesValues):
    """Accept a feasible i if v_i > alpha b_i(A), where A is the accepted set."""

    name = "kleinberg-weinberg"
    meaning = "for matroids: accept a value over alpha times its price, with prices from an independent sample"
    default_quantity = "ratio"
    takes_alpha = True
    recall = Recall.SPAN
    price_meaning = "a value over it is accepted"

    alpha: Fraction

    def __init__(self, problem: Problem, budget: Budget, alpha: Fraction) -> None:
        super().__init__(problem, budget)
        matroid = require_matroid(problem, self.name)
        self.alpha = alpha
        self.prices = SampledPrices(matroid, self.distributions, budget)

    @classmethod
    def make(cls, problem: Problem, model: ArrivalModel, alpha: object, budget: Budget) -> Algorithm:
        return cls(problem, budget, read_alpha(alpha))

    def accept_value(self, arrived: int, A: int, i: int, v_i: Fraction) -> bool:
        is_feasible = not A >> i & 1
        return is_feasible and v_i > self.alpha * self.prices.base_price(A, i)

    def posted_price(self, history: History) -> Fraction:
        return self.alpha * self.prices.base_price(history.selected, history.element)

    def memory(self, selected: int) -> int:
        """Prices and feasibility depend on the accepted set only through its span."""
        return self.prices.span(selected)


ALGORITHM = KleinbergWeinberg
