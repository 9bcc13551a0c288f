"""Schemes for rank 1 (Section 1.1 and Appendix A), and the magician for any uniform matroid."""

import random
from collections.abc import Sequence
from fractions import Fraction
from itertools import permutations
from math import factorial

from flint import fmpq

from exact_ocrs.algorithms.algorithm import Algorithm, Performance, Request
from exact_ocrs.algorithms.continuous import arrival_times
from exact_ocrs.algorithms.stepwise import Stepwise
from exact_ocrs.algorithms.yardsticks import ex_ante_value
from exact_ocrs.arithmetic.constants import Constant
from exact_ocrs.arithmetic.enclosures import Number, combination, padded
from exact_ocrs.arithmetic.rationals import exact_text, to_fmpq, to_fraction
from exact_ocrs.constraints.diagram import Diagram
from exact_ocrs.constraints.packing import Laminar
from exact_ocrs.errors import InputError
from exact_ocrs.limits import Budget
from exact_ocrs.models.model import Ordering, Responder
from exact_ocrs.problems.fields import Document
from exact_ocrs.problems.problem import Order, Problem
from exact_ocrs.states.graph import History


def uniform_rank(problem: Problem, name: str, budget: Budget, at_most: int | None = None) -> int:
    """The k for which any k of the elements that can be active, and no more, are feasible."""
    family, chosen, diagram = problem.family, 0, Diagram()
    for i in problem.live:
        chosen |= family.feasible(chosen | 1 << i) << i
    k = chosen.bit_count()
    uniform = Laminar(family.size, [family.ground], [k])
    if k > (at_most or k) or diagram.add(uniform, problem.live, budget) != diagram.add(family, problem.live, budget):
        where = "for rank 1, where any one element" if at_most else "on a uniform matroid, where any k elements"
        raise InputError(f"{name} is defined only {where} and no more can be selected; this instance is not one")
    return k


class Halving(Stepwise):
    """Ignore each element with probability 1/2, and else take it if nothing is taken."""

    name = "halving"

    def __init__(self, problem: Problem, budget: Budget) -> None:
        super().__init__(problem)
        uniform_rank(problem, self.name, budget, at_most=1)

    def accept(self, arrived: int, selected: int, i: int) -> Fraction:
        return Fraction(0 if selected else 1, 2)


class Exponential(Algorithm):
    """Accept an active element at time t with probability exp(-t x_i).

    Its chance is the integral of exp(-t s) over [0, 1], where s is the sum of x (Theorem A.2).
    """

    name = "exponential"

    def __init__(self, problem: Problem, budget: Budget) -> None:
        super().__init__(problem)
        uniform_rank(problem, self.name, budget, at_most=1)

    def perform(self, request: Request) -> Performance:
        x, worth = self.problem.x, ex_ante_value(self.problem)
        if not (s := sum(x, Fraction(0))):
            return self._earning(list(x))
        text = "1 - exp(-1)" if s == 1 else f"(1 - exp(-{exact_text(s)}))/({exact_text(s)})"
        chance = Constant(text, ("/", ("-", Fraction(1), ("exp", -s)), s))
        digits = request.digits + 3 + int(worth).bit_length() // 3
        bounds = padded(*chance.enclosure(4 * digits + int(1 / s).bit_length() + 32), digits)
        return self._earning([combination([(p, bounds)], chance.times(p)) for p in x], form=chance.times(worth))

    def responder(self, rng: random.Random) -> Responder:
        times = arrival_times(self.problem.size, rng)

        def respond(history: History) -> Fraction:
            chance = Constant("exp(-t x)", ("exp", -times[len(history.arrived)] * self.problem.x[history.element]))
            return Fraction(0) if history.selected else chance.enclosure()[0]

        return respond


class Magician(Algorithm):
    """Consider each element with probability alpha, in the outcomes with the fewest selections first.

    Where less than alpha is left with room, it considers all that there is. With alpha None, it uses
    the greatest alpha for which that never happens in the instance's order.
    """

    name = "magician"

    def __init__(self, problem: Problem, alpha: Fraction | None, budget: Budget) -> None:
        super().__init__(problem)
        self._k = uniform_rank(problem, self.name, budget)
        budget.hold(self._k * problem.size)
        self.alpha = self._best_alpha(budget) if alpha is None else alpha

    def parameters(self) -> Document:
        return {"alpha": exact_text(self.alpha)}

    def perform(self, request: Request) -> Performance:
        problem, n = self.problem, self.problem.size
        if (orders := request.model.told_orders(problem)) is None:
            request.budget.hold(20 * factorial(n))
            orders = [(Fraction(1, factorial(n)), order) for order in permutations(range(n))]
        runs = [(weight, order, self._selection(order, request.budget)) for weight, order in orders]
        if request.model.ordering is not Ordering.WORST:
            return self._earning([sum((w * q[i] for w, _, q in runs), Fraction(0)) for i in range(n)])

        def score(q: list[Fraction]) -> Fraction:
            if request.minimises == "value":
                return problem.selectability(q)
            return sum(map(Fraction.__mul__, q, problem.y or []), Fraction(0))

        _, order, selection = min(runs, key=lambda run: score(run[2]))
        return self._earning(list[Number](selection), order)

    def responder(self, rng: random.Random) -> Responder:
        def respond(history: History) -> Fraction:
            filled, willing = self._steps((*history.arrived, history.element))[-1]
            count = history.selected.bit_count()
            return to_fraction(willing[count] / filled[count]) if count < self._k and filled[count] else Fraction(0)

        return respond

    def _selection(self, order: Order, budget: Budget) -> list[Fraction]:
        budget.tick()
        chances = dict(zip(order, (to_fraction(sum(willing, fmpq(0))) for _, willing in self._steps(order))))
        return [chances[i] * x for i, x in enumerate(self.problem.x)]

    def _steps(self, order: Sequence[int]) -> list[tuple[list[fmpq], list[fmpq]]]:
        """For each element: the probability of each count below k, and how much of it considers the element."""
        filled, steps = [fmpq(int(count == 0)) for count in range(self._k)], []
        for i in order:
            missing, willing, x = to_fmpq(self.alpha), [], to_fmpq(self.problem.x[i])
            for mass in filled:
                willing.append(min(mass, missing))
                missing -= willing[-1]
            steps.append((filled, willing))
            filled = [mass + x * (below - own) for mass, own, below in zip(filled, willing, [fmpq(0), *willing])]
        return steps

    def _best_alpha(self, budget: Budget) -> Fraction:
        """The room that the last element finds, less alpha, falls piecewise linearly: find its zero."""
        low, high, alpha = fmpq(0), fmpq(1), fmpq(1)
        while self._k:
            budget.tick()
            slack, slope = self._slack(alpha)
            if not slack or (alpha == 1 and slack > 0):
                break
            low, high = (alpha, high) if slack > 0 else (low, alpha)
            newton = alpha - slack / slope if slope else low
            alpha = newton if low < newton < high else (low + high) / 2
        return to_fraction(alpha)

    def _slack(self, alpha: fmpq) -> tuple[fmpq, fmpq]:
        """With its derivative in alpha. The fullest count may be overdrawn, which keeps the slack falling."""
        filled = [(fmpq(int(count == 0)), fmpq(0)) for count in range(self._k)]
        for i in self.problem.live[:-1]:
            missing, below, x = (alpha, fmpq(1)), (fmpq(0), fmpq(0)), to_fmpq(self.problem.x[i])
            for count, mass in enumerate(filled):
                own = missing if count == self._k - 1 else min(mass, missing)
                filled[count] = mass[0] + x * (below[0] - own[0]), mass[1] + x * (below[1] - own[1])
                missing, below = (missing[0] - own[0], missing[1] - own[1]), own
        return sum((mass for mass, _ in filled), -alpha), sum((slope for _, slope in filled), fmpq(-1))
