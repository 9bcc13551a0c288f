"""Alaei's magician: for rank 1 as in Appendix A.1, and for k units.

It *considers* each element with probability alpha, and selects a considered element if that is active. For rank 1,
it reaches an element with nothing selected with some probability r, and then considers it with the q that has
r q = alpha. For k units there is an r[j] and a q[j] for each number j of units taken, and the sum of r[j] q[j] is
alpha. The q[j] of the smaller j are raised to 1 first, since a selection there is the least likely to block another.
"""

from fractions import Fraction

from exact_ocrs.arithmetic.rationals import to_fmpq
from exact_ocrs.evaluation.algorithm import Algorithm, read_alpha
from exact_ocrs.evaluation.counting import Counting, Mass
from exact_ocrs.evaluation.sustained import greatest_sustained_alpha
from exact_ocrs.limits import Budget
from exact_ocrs.models.model import ArrivalModel
from exact_ocrs.problems.problem import Order, Problem


def r_times_q(alpha: Mass, r: list[Mass]) -> list[Mass]:
    """r[j] q[j] for each j. If the r sum to less than alpha, every q is 1.

    >>> r_times_q(Fraction(1, 2), [Fraction(1, 3), Fraction(1, 2)])
    [Fraction(1, 3), Fraction(1, 6)]
    """
    considering = []
    missing = alpha
    for r_j in r:
        mass = min(r_j, missing)
        considering.append(mass)
        missing = missing - mass
    return considering


class Magician(Counting):
    """With alpha None, the greatest alpha that every element gets in the given order."""

    name = "magician"
    meaning = "for k units: give every active element the same chance alpha, while there is room for that"
    takes_alpha = True

    alpha: Fraction

    def __init__(self, problem: Problem, budget: Budget, alpha: Fraction | None, order: Order) -> None:
        super().__init__(problem, budget)
        if alpha is None:
            x = [problem.x[i] for i in order if problem.x[i]]
            alpha = greatest_sustained_alpha(r_times_q, self.k, x, budget)
        self.alpha = alpha

    @classmethod
    def make(cls, problem: Problem, model: ArrivalModel, alpha: object, budget: Budget) -> Algorithm:
        wants_best = isinstance(alpha, str) and alpha.strip().lower() == "best"
        told = model.told_orders(problem) or []
        order = told[0][1] if len(told) == 1 else problem.order
        return cls(problem, budget, None if wants_best else read_alpha(alpha), order)

    def considering(self, r: list[Mass]) -> list[Mass]:
        return r_times_q(to_fmpq(self.alpha), r)


ALGORITHM = Magician
