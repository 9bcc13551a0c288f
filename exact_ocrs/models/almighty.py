"""Greedy schemes against the almighty adversary, who sees all that is random before choosing the order.

A greedy scheme draws a downward-closed subfamily of the feasible sets, and accepts whatever keeps the selected set in
it. So it is a mixture of subfamilies, and an element's chance is the mean of its chances in them. That is the usual
LP, with a column for each subfamily. `optimum/subfamilies.py` explains how the chances in one subfamily are found.

Moving the subfamily by a uniformly random symmetry gives each element the mean of its orbit's chances. So the LP needs
only one row for each orbit.
"""

import random
from dataclasses import replace
from fractions import Fraction

from exact_ocrs.arithmetic.constants import Constant
from exact_ocrs.constraints.automorphisms import Permutation
from exact_ocrs.constraints.sets import mask_of, members
from exact_ocrs.constraints.symmetry import Symmetry, find_symmetry
from exact_ocrs.limits import Budget
from exact_ocrs.models.model import ArrivalModel, OptimalRules, Responder, Rules
from exact_ocrs.optimum.outcome import Optimum, Rule
from exact_ocrs.optimum.solver import Program, best_scheme, vacuous_optimum
from exact_ocrs.optimum.subfamilies import SubfamilyPricer
from exact_ocrs.problems.problem import Order, Problem
from exact_ocrs.states.graph import History

_MOST_IN_A_REPORT = 5


class AlmightyGreedy(ArrivalModel):
    """The best mixture of greedy algorithms."""

    name = "almighty-greedy"
    meaning = "greedy schemes against the almighty adversary"
    why_not_in_report = f"it can be slow on more than {_MOST_IN_A_REPORT} elements"
    advice_on_size = "It reaches about 6 elements. The model fixed is far cheaper, and bounds c from above"
    obstacle_to_every_x = "a subfamily's guarantee has a high degree in x, and no flows to interpolate between points"

    def optimum(
        self, problem: Problem, budget: Budget, target: Constant | None = None, use_symmetry: bool = True
    ) -> Optimum:
        if not problem.live:
            return replace(vacuous_optimum(problem), rules=[Rule(Fraction(1), sets=[0])])
        symmetry = find_symmetry(problem.family, problem.x, budget) if use_symmetry else Symmetry(problem.size)
        pricer = SubfamilyPricer(problem.family, problem.x, symmetry, budget)
        orbits = symmetry.orbits(problem.live)
        row_keys: list[list[Order]] = [[(i,) for i in orbit] for orbit in orbits]
        program = Program(pricer, row_keys, symmetry, states=pricer.work, subfamily_for=pricer.maximal_sets)
        return best_scheme(problem, program, budget, target)

    def rules(self, problem: Problem, optimum: Optimum) -> Rules:
        return GreedyInSubfamilies(problem, self, optimum)

    def is_in_default_report(self, problem: Problem) -> bool:
        return len(problem.live) <= _MOST_IN_A_REPORT


class GreedyInSubfamilies(OptimalRules):
    """Each rule accepts whatever keeps the selected set in its subfamily, moved by a uniformly random symmetry."""

    description = "greedy in a subfamily that is drawn at the start"

    def responder(self, number: int, rng: random.Random) -> Responder:
        rule = self._optimum.rules[number]
        maximal_sets = rng.choice(self._images(rule.sets or [], Budget()))

        def respond(history: History) -> Fraction:
            grown = history.selected | 1 << history.element
            stays_inside = any(grown & chosen == grown for chosen in maximal_sets)
            return Fraction(stays_inside)

        return respond

    def subfamilies(self, budget: Budget) -> dict[frozenset[int], Fraction]:
        """The maximal sets of each subfamily that can be drawn, with its probability."""
        shares: dict[frozenset[int], Fraction] = {}
        for rule in self._optimum.rules:
            images = self._images(rule.sets or [], budget)
            for image in images:
                shares[image] = shares.get(image, 0) + rule.share / len(images)
        return shares

    def _images(self, maximal_sets: list[int], budget: Budget) -> list[frozenset[int]]:
        """Each subfamily that a symmetry turns this one into, once."""
        steps = self._optimum.symmetry.permutations()
        images = [frozenset(maximal_sets)]
        seen = set(images)
        for image in images:  # The list grows as it is read.
            budget.tick()
            for step in steps:
                moved = frozenset(_moved(chosen, step) for chosen in image)
                if moved not in seen:
                    seen.add(moved)
                    images.append(moved)
        return images


def _moved(chosen: int, permutation: Permutation) -> int:
    return mask_of(permutation[i] for i in members(chosen))


MODEL = AlmightyGreedy()
