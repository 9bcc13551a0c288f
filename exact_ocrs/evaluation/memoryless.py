"""Rules that ask of the past only whether the element is still feasible. They are evaluated on merged states.

To accept an active, feasible i with probability p_i is to accept it always, but have it active with probability
x_i p_i. What then happens depends only on which sets of later elements are still feasible. That is just what a
state of the arrival model's graph holds, so one pass over the graph, taking every move, gives the probabilities.
"""

from abc import abstractmethod
from dataclasses import replace
from fractions import Fraction
from typing import final

import numpy as np

from exact_ocrs.constraints.symmetry import Symmetry
from exact_ocrs.evaluation.performance import Performance, Request, performance_of
from exact_ocrs.evaluation.stepwise import Stepwise
from exact_ocrs.limits import Budget
from exact_ocrs.models.online import OnlineModel
from exact_ocrs.problems.problem import Problem
from exact_ocrs.problems.situations import Recall
from exact_ocrs.states.recurrence import Recurrence


class Memoryless(Stepwise):
    """An algorithm of this kind states its rule in `accept_feasible`.

    After `perform`, `symmetry` and `isomorphic_minors` say how states were merged.
    """

    recall = Recall.ROOM

    def __init__(self, problem: Problem, budget: Budget) -> None:
        super().__init__(problem, budget)
        self.symmetry = Symmetry(problem.size)
        self.isomorphic_minors = False

    @abstractmethod
    def accept_feasible(self, i: int) -> Fraction | bool:
        """The probability of accepting i if it is active and feasible."""

    @final
    def accept(self, arrived: int, selected: int, i: int) -> Fraction | bool:
        if not self.problem.family.feasible(selected | 1 << i):
            return False
        return self.accept_feasible(i)

    def perform(self, request: Request) -> Performance:
        model = request.model
        wanted = [x * self.accept_feasible(i) for i, x in enumerate(self.problem.x)]
        if not isinstance(model, OnlineModel) or not any(wanted):
            return super().perform(request)
        thinned = replace(self.problem, x=wanted)
        self.symmetry = model.useful_symmetry(thinned, request.budget)
        states = model.states(thinned, self.symmetry, request.budget)
        self.isomorphic_minors = states.merges_isomorphic_minors

        recurrence = Recurrence(states.graph)
        every_move = np.ones(recurrence.work, bool)
        selection = [Fraction(0)] * self.problem.size
        for row, chance_feasible in zip(states.rows, recurrence.chances(every_move)):
            for i in row:
                selection[i] = chance_feasible * wanted[i]
        return performance_of(self.problem, selection)
