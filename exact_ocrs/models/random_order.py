"""The paper's RCRS: the elements arrive in a uniformly random order, which the scheme sees only as it unfolds."""

import random
from fractions import Fraction
from functools import partial
from itertools import permutations
from math import factorial

from exact_ocrs.constraints.graphic import Graphic
from exact_ocrs.constraints.symmetry import Symmetry, find_symmetry
from exact_ocrs.limits import Budget
from exact_ocrs.models import literal
from exact_ocrs.models.model import BatchOrder, Ordering
from exact_ocrs.models.online import OnlineModel
from exact_ocrs.problems.problem import Order, Problem
from exact_ocrs.states.forecasts import forecast_of_minors, forecast_of_residuals
from exact_ocrs.states.graph import States
from exact_ocrs.states.graph_minors import GraphMinorStates
from exact_ocrs.states.random_order import RandomOrderStates

# On fewer elements, symmetry saves nothing, and would be more to trust.
SYMMETRY_FROM = 9
# A state that merges isomorphic minors costs ten times a plain one, which only large orbits repay.
ELEMENTS_PER_ORBIT = 3


class RandomOrder(OnlineModel):
    name = "random"
    meaning = "a uniformly random order, seen as it unfolds (an RCRS)"
    batch_order = BatchOrder.RANDOM
    ordering = Ordering.RANDOM

    def useful_symmetry(self, problem: Problem, budget: Budget) -> Symmetry:
        live = problem.live
        if len(live) >= SYMMETRY_FROM:
            symmetry = find_symmetry(problem.family, problem.x, budget)
            # A few merged rows do not repay the dearer finish that they force.
            if 4 * len(symmetry.orbits(live)) <= 3 * len(live):
                return symmetry
        return Symmetry(problem.size)

    def states(self, problem: Problem, symmetry: Symmetry, budget: Budget) -> States:
        family = problem.family
        if isinstance(family, Graphic) and symmetry.generators:
            orbits = symmetry.orbits(problem.live)
            if ELEMENTS_PER_ORBIT * len(orbits) <= len(problem.live):
                with budget.foreseeing(partial(forecast_of_minors, family, problem.live, symmetry)):
                    return GraphMinorStates(family, problem.x, symmetry, budget)
        with budget.foreseeing(partial(forecast_of_residuals, family, problem.live, symmetry.twins)):
            return RandomOrderStates(family, problem.x, symmetry, budget)

    def undivided_states(self, problem: Problem, budget: Budget) -> States:
        return RandomOrderStates(problem.family, problem.x, Symmetry(problem.size), budget, split=False)

    def draw_order(self, problem: Problem, rng: random.Random) -> Order:
        return tuple(rng.sample(range(problem.size), problem.size))

    def by_enumeration(self, problem: Problem, budget: Budget) -> Fraction:
        budget.hold(2**problem.size * factorial(problem.size))
        return self._game(problem).by_enumeration(budget)

    def over_all_algorithms(self, problem: Problem, budget: Budget) -> Fraction:
        literal.require_few(1 << problem.size**2 // 2)
        return self._game(problem).over_all_algorithms(budget)

    def is_in_default_report(self, problem: Problem) -> bool:
        return True

    def _game(self, problem: Problem) -> literal.OnlineGame:
        probability = Fraction(1, factorial(problem.size))
        orders = [(probability, order) for order in permutations(range(problem.size))]
        return literal.OnlineGame(problem, orders, is_told=False)


MODEL = RandomOrder()
