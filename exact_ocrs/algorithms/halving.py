"""The 1/4-selectable scheme for rank 1 of Section 1.1."""

from fractions import Fraction

from exact_ocrs.evaluation.domains import require_rank_one
from exact_ocrs.evaluation.stepwise import Stepwise
from exact_ocrs.limits import Budget
from exact_ocrs.problems.problem import Problem
from exact_ocrs.problems.situations import Recall


class Halving(Stepwise):
    """Ignore each element with probability 1/2, and else take it if nothing is taken."""

    name = "halving"
    meaning = "for rank 1: accept an active element with probability 1/2"
    recall = Recall.ROOM

    def __init__(self, problem: Problem, budget: Budget) -> None:
        super().__init__(problem, budget)
        require_rank_one(problem, self.name, budget)

    def accept(self, arrived: int, selected: int, i: int) -> Fraction:
        return Fraction(0) if selected else Fraction(1, 2)


ALGORITHM = Halving
