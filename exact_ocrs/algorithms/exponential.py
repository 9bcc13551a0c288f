"""The rule of exponential."""

import random
from fractions import Fraction

from exact_ocrs.arithmetic.constants import Constant
from exact_ocrs.arithmetic.enclosures import combination, padded
from exact_ocrs.arithmetic.rationals import exact_text
from exact_ocrs.evaluation.algorithm import Algorithm
from exact_ocrs.evaluation.continuous import arrival_times
from exact_ocrs.evaluation.domains import require_rank_one
from exact_ocrs.evaluation.performance import Performance, Request, performance_of
from exact_ocrs.evaluation.yardsticks import ex_ante_value
from exact_ocrs.limits import Budget
from exact_ocrs.models.model import ArrivalModel, Ordering, Responder
from exact_ocrs.problems.problem import Problem
from exact_ocrs.states.graph import History


class Exponential(Algorithm):
    """Accept an active element at time t with probability exp(-t x_i).

    Its chance is the integral of exp(-t s) over [0, 1], where s is the sum of x (Theorem A.2).
    """

    name = "exponential"
    meaning = "for rank 1 in random order: accept an active element i at time t with probability exp(-t x_i)"
    checker_derives_closed_form = True

    @classmethod
    def objection(cls, model: ArrivalModel, alpha: object) -> str | None:
        if model.ordering is not Ordering.RANDOM:
            return "exponential works from arrival times, so it is defined only under --arrival random"
        return None

    def __init__(self, problem: Problem, budget: Budget) -> None:
        super().__init__(problem, budget)
        require_rank_one(problem, self.name, budget)

    def perform(self, request: Request) -> Performance:
        x, worth = self.problem.x, ex_ante_value(self.problem)
        if not (s := sum(x, Fraction(0))):
            return performance_of(self.problem, list(x))
        text = "1 - exp(-1)" if s == 1 else f"(1 - exp(-{exact_text(s)}))/({exact_text(s)})"
        chance = Constant(text, ("/", ("-", Fraction(1), ("exp", -s)), s))
        digits = request.digits + 3 + int(worth).bit_length() // 3
        bounds = padded(*chance.enclosure(4 * digits + int(1 / s).bit_length() + 32), digits)
        return performance_of(
            self.problem, [combination([(p, bounds)], chance.times(p)) for p in x], value_form=chance.times(worth)
        )

    def responder(self, rng: random.Random) -> Responder:
        times = arrival_times(self.problem.size, rng)

        def respond(history: History) -> Fraction:
            chance = Constant("exp(-t x)", ("exp", -times[len(history.arrived)] * self.problem.x[history.element]))
            return Fraction(0) if history.selected else chance.enclosure()[0]

        return respond


ALGORITHM = Exponential
