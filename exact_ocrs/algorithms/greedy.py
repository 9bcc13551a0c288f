"""The rule of greedy."""

from fractions import Fraction

import numpy as np

from exact_ocrs.arithmetic.enclosures import Number
from exact_ocrs.certificates.witnesses import spell_symmetry
from exact_ocrs.constraints.symmetry import Symmetry
from exact_ocrs.evaluation.performance import Performance, Request, performance_of
from exact_ocrs.evaluation.stepwise import Stepwise
from exact_ocrs.limits import Budget
from exact_ocrs.models.online import OnlineModel
from exact_ocrs.problems.fields import Document
from exact_ocrs.problems.problem import Problem
from exact_ocrs.states.recurrence import Recurrence


class Greedy(Stepwise):
    """Accept every active element that is feasible. That depends only on the residual family, so states merge."""

    name = "greedy"
    meaning = "accept every active element that is feasible"

    def __init__(self, problem: Problem, budget: Budget) -> None:
        super().__init__(problem, budget)
        self.symmetry, self.isomorphic_minors = Symmetry(problem.size), False

    def accept(self, arrived: int, selected: int, i: int) -> bool:
        return self.problem.family.feasible(selected | 1 << i)

    def parameters(self) -> Document:
        return spell_symmetry(self.problem, self.symmetry, self.isomorphic_minors)

    def perform(self, request: Request) -> Performance:
        problem = self.problem
        model = request.model
        if not isinstance(model, OnlineModel) or not problem.live:
            return super().perform(request)
        self.symmetry = model.useful_symmetry(problem, request.budget)
        states = model.states(problem, self.symmetry, request.budget)
        self.isomorphic_minors = states.merges_isomorphic_minors
        recurrence = Recurrence(states.graph)
        selection: list[Number] = [Fraction(0)] * problem.size
        for row, chance in zip(states.rows, recurrence.chances(np.ones(recurrence.work, bool))):
            for i in row:
                selection[i] = chance * problem.x[i]
        return performance_of(self.problem, selection)


ALGORITHM = Greedy
