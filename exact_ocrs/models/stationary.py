"""One law of the selected set S serves every order.

The law must have Pr[i in S | S - i] <= x_i. Then an online scheme gives it in any order, even an adaptively chosen one,
so its value bounds that of `adaptive` from below. docs/stationary.md has the proof.
"""

from fractions import Fraction

from exact_ocrs.arithmetic.constants import Constant
from exact_ocrs.limits import Budget
from exact_ocrs.models.model import ArrivalModel, Rules
from exact_ocrs.optimum.outcome import Optimum
from exact_ocrs.problems.problem import Problem


class Stationary(ArrivalModel):
    """A restriction on the scheme, under which the order no longer matters."""

    name = "stationary"
    meaning = "only schemes whose selected set has one law in every order; a lower bound on adaptive"
    advice_on_algorithms = "solve finds the best law here, and worst evaluates a rule in its worst fixed order"
    obstacle_to_every_x = "a law on the feasible sets has no flows to interpolate between points"

    def optimum(
        self, problem: Problem, budget: Budget, target: Constant | None = None, use_symmetry: bool = True
    ) -> Optimum:
        from exact_ocrs.models.stationary_optimum import best_law

        return best_law(problem, budget, target, use_symmetry)

    def rules(self, problem: Problem, optimum: Optimum) -> Rules:
        from exact_ocrs.models.stationary_scheme import LawRules

        return LawRules(problem, self, optimum)

    def by_enumeration(self, problem: Problem, budget: Budget) -> Fraction:
        from exact_ocrs.models.stationary_literal import literal_value

        return literal_value(problem, budget)


MODEL = Stationary()
