"""The scheme names each next element itself, after seeing all so far.

On a matroid this is as good as seeing the whole active set. A best offline rule takes a heaviest feasible subset, and
greedy finds one by looking at the elements from the heaviest down, which is an order that the scheme may choose. So
the offline LP is this model's too. Any other family needs the recurrence of `states/chosen_order.py`.
"""

from collections.abc import Iterator
from fractions import Fraction
from functools import partial

from exact_ocrs.arithmetic.constants import Constant
from exact_ocrs.constraints.family import MatroidFamily
from exact_ocrs.constraints.symmetry import Symmetry
from exact_ocrs.limits import Budget
from exact_ocrs.models import offline, random_order
from exact_ocrs.models.model import ArrivalModel, BatchOrder, Chooser, CoverCase, Rules
from exact_ocrs.optimum.outcome import Optimum
from exact_ocrs.optimum.solver import Program, best_scheme, vacuous_optimum
from exact_ocrs.problems.problem import Problem
from exact_ocrs.states.forecasts import forecast_of_residuals


class Free(ArrivalModel):
    name = "free"
    meaning = "the scheme names each next element itself"
    advice_on_algorithms = "there solve finds the best scheme, and best-online, greedy and your own rules are evaluated"
    batch_order = BatchOrder.CHOSEN
    obstacle_to_every_x = None

    def optimum(
        self, problem: Problem, budget: Budget, target: Constant | None = None, use_symmetry: bool = True
    ) -> Optimum:
        from exact_ocrs.states.chosen_order import ChoosingRecurrence, ChosenOrderStates

        if not problem.live:
            return vacuous_optimum(problem)
        if isinstance(problem.family, MatroidFamily):
            return offline.MODEL.optimum(problem, budget, target, use_symmetry)

        symmetry = Symmetry(problem.size)
        if use_symmetry:
            symmetry = random_order.MODEL.useful_symmetry(problem, budget)
        budget.tick("building states")
        with budget.foreseeing(partial(forecast_of_residuals, problem.family, problem.live, symmetry.twins)):
            states = ChosenOrderStates(problem.family, problem.x, symmetry, budget)
        graph = states.graph
        row_keys = states.row_keys()
        del states  # Its tables can be larger than everything that follows.
        program = Program(ChoosingRecurrence(graph), row_keys, symmetry, graph.state_count)
        return best_scheme(problem, program, budget, target)

    def rules(self, problem: Problem, optimum: Optimum) -> Rules:
        from exact_ocrs.models.free_rules import BestChoices, HeaviestFirst

        if isinstance(problem.family, MatroidFamily):
            return HeaviestFirst(problem, self, optimum)
        return BestChoices(problem, self, optimum)

    def cases_to_cover(self, problem: Problem, symmetry: Symmetry, budget: Budget) -> Iterator[CoverCase]:
        states = random_order.MODEL.states(problem, Symmetry(problem.size), budget)
        yield CoverCase(states, chooser=Chooser.SCHEME)

    def by_enumeration(self, problem: Problem, budget: Budget) -> Fraction:
        from exact_ocrs.models.free_literal import FreeGame

        budget.hold(3**problem.size)
        return FreeGame(problem).by_enumeration(budget)

    def over_all_algorithms(self, problem: Problem, budget: Budget) -> Fraction:
        from exact_ocrs.models.free_literal import FreeGame

        return FreeGame(problem).over_all_algorithms(budget)


MODEL = Free()
