"""Rules for rank 1 in continuous time: while nothing is selected, accept an active i at time t with probability p_i(t).

Let each element flip its coin whether or not it is reached, and say that it *claims* the unit if it is active and
the coin says yes. The first to claim is selected. Times, activations and coins are independent, so the elements
claim independently, and j has made no claim before t with probability

    quiet_j(t) = 1 - x_j * (the integral of p_j from 0 to t).

So an active i is selected with probability

    the integral over [0, 1] of p_i(t) * (the product of quiet_j(t) over all j but i).

Each of these is a `FunctionOfTime`, so nothing is rounded until the final number is enclosed.
"""

import random
from abc import abstractmethod
from fractions import Fraction
from functools import cache

from exact_ocrs.arithmetic.constants import Constant
from exact_ocrs.arithmetic.enclosures import Number, combination, padded
from exact_ocrs.evaluation.algorithm import Algorithm
from exact_ocrs.evaluation.arrival_times import digits_of_a_chance, draw_arrival_times
from exact_ocrs.evaluation.domains import require_rank_one
from exact_ocrs.evaluation.functions_of_time import TIME, FunctionOfTime, as_function
from exact_ocrs.evaluation.performance import Performance, Request, performance_of
from exact_ocrs.limits import Budget
from exact_ocrs.models.model import ArrivalModel, Ordering, Responder
from exact_ocrs.problems.problem import Problem
from exact_ocrs.states.graph import History


class TimedCoins(Algorithm):
    """An algorithm of this kind states its rule in `acceptance`. It is defined for rank 1, in random order."""

    def __init__(self, problem: Problem, budget: Budget) -> None:
        super().__init__(problem, budget)
        require_rank_one(problem, self.name, budget)

    @abstractmethod
    def acceptance(self, t: FunctionOfTime, i: int) -> FunctionOfTime:
        """p_i(t), which must lie in [0, 1] for t in [0, 1]."""

    @classmethod
    def objection(cls, model: ArrivalModel, alpha: object) -> str | None:
        if model.ordering is not Ordering.RANDOM:
            return f"{cls.name} works from arrival times, so it is defined only under --arrival random"
        return None

    def perform(self, request: Request) -> Performance:
        problem = self.problem
        digits = digits_of_a_chance(problem, request)
        selection: list[Number] = [Fraction(0)] * problem.size
        worths: dict[FunctionOfTime, Fraction] = {}
        for chance, elements in self._elements_by_chance(request.budget).items():
            request.budget.tick()
            formula = chance.constant()
            enclosure = _enclosed(chance, digits)
            for i in elements:
                selection[i] = combination([(problem.x[i], enclosure)], formula.times(problem.x[i]))
            if problem.y is not None:
                worths[chance] = sum((problem.x[i] * problem.y[i] for i in elements), Fraction(0))
        return performance_of(problem, selection, value_form=_value_form(worths))

    def responder(self, rng: random.Random) -> Responder:
        times = draw_arrival_times(self.problem.size, rng)

        def respond(history: History) -> Fraction:
            if history.selected:
                return Fraction(0)
            now = times[len(history.arrived)]
            probability = self.acceptance(TIME, history.element).at(now)
            rounded_down, _ = probability.constant().enclosure()
            return rounded_down

        return respond

    def _elements_by_chance(self, budget: Budget) -> dict[FunctionOfTime, list[int]]:
        """Each Pr[selected | active], with the elements that have it."""
        live = self.problem.live
        p = [self.acceptance(TIME, i) for i in live]
        quiet = [1 - self.problem.x[i] * p_i.integral() for i, p_i in zip(live, p)]

        @cache
        def over_all_times(density: FunctionOfTime) -> FunctionOfTime:
            return density.integral().at(Fraction(1))

        elements: dict[FunctionOfTime, list[int]] = {}
        for i, p_i, others_quiet in zip(live, p, _products_of_the_others(quiet, budget)):
            budget.tick()
            chance = over_all_times(p_i * others_quiet)
            elements.setdefault(chance, []).append(i)
        return elements


def _products_of_the_others(factors: list[FunctionOfTime], budget: Budget) -> list[FunctionOfTime]:
    """For each factor, the product of those before it times the product of those after it."""
    before = _running_products(factors[:-1], budget)
    after = _running_products(factors[:0:-1], budget)
    products = []
    for left, right in zip(before, reversed(after)):
        budget.hold(len(left.terms) * len(right.terms))
        products.append(left * right)
    return products


def _running_products(factors: list[FunctionOfTime], budget: Budget) -> list[FunctionOfTime]:
    products = [as_function(1)]
    for factor in factors:
        products.append(products[-1] * factor)
        budget.hold(len(products[-1].terms))
    return products


def _enclosed(chance: FunctionOfTime, digits: int) -> Number:
    """Large coefficients cancel, as in (1 - exp(-s)) / s at a tiny s, so the precision grows with them."""
    formula = chance.constant()
    if formula.rational is not None:
        return formula.rational
    largest = max(abs(coefficient) for coefficient in chance.terms.values())
    bits = 4 * digits + int(largest).bit_length() + 32
    return padded(*formula.enclosure(bits), digits)


def _value_form(worths: dict[FunctionOfTime, Fraction]) -> Constant:
    """The expected value, from the sum of x_i y_i over the elements that have each chance."""
    if len(worths) == 1:
        ((chance, worth),) = worths.items()
        return chance.constant().times(worth)
    total = sum((chance * worth for chance, worth in worths.items()), as_function(0))
    return total.constant()
