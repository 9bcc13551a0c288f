"""The paper's threshold algorithm: in a fixed order (Section 3.3), and in random order (Section 3.4).

A is the accepted set, and b_i(A) is the base price of Section 3.1: by how much the expected remaining value falls
if i is accepted too. The expectation is over v-hat, which is y on a set drawn from the decomposition of x.
"""

from fractions import Fraction

from exact_ocrs.evaluation.accounts import accounts_in_order, only_order
from exact_ocrs.evaluation.algorithm import Accounts, Algorithm, read_alpha
from exact_ocrs.evaluation.by_base_price import ByBasePrice
from exact_ocrs.evaluation.domains import require_matroid, require_values
from exact_ocrs.evaluation.functions_of_time import TIME, FunctionOfTime, exp
from exact_ocrs.evaluation.performance import Performance, Request
from exact_ocrs.evaluation.prices import CorrelatedPrices
from exact_ocrs.evaluation.schedules import Window, schedule_of
from exact_ocrs.evaluation.timed_prices import TimedPrices
from exact_ocrs.limits import Budget
from exact_ocrs.models.model import ArrivalModel, Ordering
from exact_ocrs.problems.problem import Problem


def alpha_at(t: FunctionOfTime) -> FunctionOfTime:
    """The share of its base price that an element must exceed at time t, in random order."""
    return 1 - exp(t - 1)


class _Threshold(Algorithm):
    """What the two versions share."""

    name = "threshold"
    meaning = "for matroids: the paper's algorithm, which accepts i if y_i is over alpha times its base price"
    default_quantity = "ratio"
    takes_alpha = True
    needs_values = True
    uses_decomposition = True

    def __init__(self, problem: Problem, budget: Budget) -> None:
        super().__init__(problem, budget)
        matroid = require_matroid(problem, self.name)
        self.y = require_values(problem, self.name)
        self.prices = CorrelatedPrices(matroid, problem.decompositions[0], self.y)

    @classmethod
    def objection(cls, model: ArrivalModel, alpha: object) -> str | None:
        if alpha is not None and model.ordering is Ordering.RANDOM:
            return "alpha: in random order it is 1 - exp(t - 1), and cannot be set"
        return None

    @classmethod
    def make(cls, problem: Problem, model: ArrivalModel, alpha: object, budget: Budget) -> Algorithm:
        if model.ordering is Ordering.RANDOM:
            return TimedThreshold(problem, budget)
        return Threshold(problem, budget, read_alpha(alpha))


class Threshold(_Threshold, ByBasePrice):
    """Accept a feasible i if y_i > T_i = alpha b_i(A)."""

    alpha: Fraction

    def __init__(self, problem: Problem, budget: Budget, alpha: Fraction) -> None:
        super().__init__(problem, budget)
        self.alpha = alpha

    def accepts_at(self, i: int, base_price: Fraction) -> bool:
        T_i = self.alpha * base_price
        return self.y[i] > T_i

    def accounts(self, performance: Performance, request: Request) -> Accounts:
        order = only_order(self.problem, performance, request)
        if order is None:
            return {}
        return accounts_in_order(self, self.alpha, order, request.budget)


class TimedThreshold(_Threshold, TimedPrices):
    """Accept a feasible i that arrives at time t if y_i > alpha(t) b_i(A)."""

    meaning = "accept a feasible i at time t if y_i is over 1 - exp(t - 1) times its base price"

    def __init__(self, problem: Problem, budget: Budget) -> None:
        super().__init__(problem, budget)
        self.schedule = schedule_of(alpha_at(TIME))

    def accepts_during(self, A: int, i: int) -> Window:
        return self.schedule.when_over(self.y[i], self.prices.base_price(A, i))


ALGORITHM = Threshold
