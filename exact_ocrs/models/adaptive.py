"""An adversary names each next element after seeing every activation and decision so far.

Each element must get c against every such adversary. `states/positions.py` has the game, `optimum/promises.py` its LP,
and `optimum/strategies.py` the two bounds. docs/adaptive.md says why neither side needs to see the activations.
"""

from collections.abc import Iterator
from fractions import Fraction

from exact_ocrs.arithmetic.constants import Constant
from exact_ocrs.constraints.symmetry import Symmetry
from exact_ocrs.limits import Budget
from exact_ocrs.models import random_order
from exact_ocrs.models.model import ArrivalModel, Chooser, CoverCase, Rules
from exact_ocrs.optimum.outcome import Optimum
from exact_ocrs.problems.problem import Problem


class Adaptive(ArrivalModel):
    """The scheme is chosen first. The adversary knows it, but not its coins or what is still to come."""

    name = "adaptive"
    meaning = "an adversary names each next element after seeing all so far"
    advice_on_algorithms = "solve finds the best scheme here, and worst evaluates a rule in its worst fixed order"
    advice_on_size = (
        "A history counts as 25 states. Fewer elements or equal x on interchangeable ones would help, and the model "
        "stationary bounds c from below and worst from above"
    )
    obstacle_to_every_x = None

    def optimum(
        self, problem: Problem, budget: Budget, target: Constant | None = None, use_symmetry: bool = True
    ) -> Optimum:
        from exact_ocrs.models.adaptive_optimum import best_strategies

        return best_strategies(problem, budget, target, use_symmetry)

    def rules(self, problem: Problem, optimum: Optimum) -> Rules:
        from exact_ocrs.models.adaptive_scheme import PlannedRules

        return PlannedRules(problem, self, optimum)

    def estimate(self, problem: Problem, budget: Budget) -> float:
        """The best selectability in floating point. It may guide a search, and decides nothing."""
        from exact_ocrs.models.adaptive_optimum import estimate

        return estimate(problem, budget)

    def cases_to_cover(self, problem: Problem, symmetry: Symmetry, budget: Budget) -> Iterator[CoverCase]:
        states = random_order.MODEL.states(problem, Symmetry(problem.size), budget)
        yield CoverCase(states, chooser=Chooser.ADVERSARY)

    def by_enumeration(self, problem: Problem, budget: Budget) -> Fraction:
        from exact_ocrs.models.adaptive_literal import literal_value

        return literal_value(problem, budget)


MODEL = Adaptive()
