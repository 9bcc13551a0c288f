"""Greedy schemes against the almighty adversary: every downward-closed subfamily, and what it guarantees."""

import random
from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction
from functools import cache

import numpy as np

from exact_ocrs.arithmetic.constants import Constant
from exact_ocrs.constraints.family import Family
from exact_ocrs.constraints.sets import mask_of, members
from exact_ocrs.constraints.symmetry import Symmetry, find_symmetry
from exact_ocrs.limits import Budget
from exact_ocrs.models.model import ArrivalModel, Responder, Rules
from exact_ocrs.optimum.outcome import Optimum, Rule
from exact_ocrs.optimum.solver import Program, best_scheme, vacuous_optimum
from exact_ocrs.problems.problem import Order, Problem
from exact_ocrs.states.graph import History, denominator_product
from exact_ocrs.states.layers import Array


class AlmightyGreedy(ArrivalModel):
    name = "almighty-greedy"
    meaning = "greedy schemes against the almighty adversary"

    def optimum(
        self, problem: Problem, budget: Budget, target: Constant | None = None, use_symmetry: bool = True
    ) -> Optimum:
        if not problem.live:
            return replace(vacuous_optimum(problem), rules=[Rule(Fraction(1), sets=[0])])
        symmetry = find_symmetry(problem.family, problem.x, budget) if use_symmetry else Symmetry(problem.size)
        pricer = SubfamilyPricer(problem.family, problem.x, symmetry, budget)
        row_keys: list[list[Order]] = [[(i,) for i in orbit] for orbit in symmetry.orbits(problem.live)]
        program = Program(pricer, row_keys, symmetry, pricer.work, pricer.maximal_sets)
        return best_scheme(problem, program, budget, target)

    def rules(self, problem: Problem, optimum: Optimum) -> Rules:
        return GreedyInSubfamilies(problem, self, optimum)

    def is_in_default_report(self, problem: Problem) -> bool:
        return len(problem.live) <= 5


class GreedyInSubfamilies(Rules):
    """Each rule accepts whatever keeps the selected set in its subfamily, moved by a uniformly random symmetry."""

    def __init__(self, problem: Problem, model: ArrivalModel, optimum: Optimum) -> None:
        self.problem = problem
        self.model = model
        self.shares = [rule.share for rule in optimum.rules]
        self._optimum = optimum

    def responder(self, number: int, rng: random.Random) -> Responder:
        maximal_sets = rng.choice(self._images(self._optimum.rules[number].sets or []))

        def respond(history: History) -> Fraction:
            grown = history.selected | 1 << history.element
            return Fraction(any(grown & chosen == grown for chosen in maximal_sets))

        return respond

    def _images(self, maximal_sets: list[int]) -> list[frozenset[int]]:
        steps = self._optimum.symmetry.permutations()
        images = [frozenset(maximal_sets)]
        seen = set(images)
        for image in images:  # The list grows as it is read.
            for step in steps:
                moved = frozenset(mask_of(step[i] for i in members(chosen)) for chosen in image)
                if moved not in seen:
                    seen.add(moved)
                    images.append(moved)
        return images


class SubfamilyPricer:
    """A collection of sets is one integer here, with a bit for each set of the live elements."""

    def __init__(self, family: Family, x: Sequence[Fraction], symmetry: Symmetry, budget: Budget) -> None:
        self._live = live = [i for i in range(family.size) if x[i]]
        budget.hold(1 << len(live))
        orbits = [[live.index(i) for i in orbit] for orbit in symmetry.orbits(live)]
        self.sizes = list(map(len, orbits))
        everything = (1 << (1 << len(live))) - 1
        without = [everything // ((1 << (1 << k)) + 1) for k in range(len(live))]

        @cache
        def mass(sets: int, known: int) -> int:
            """The chance, times a denominator, that the active set of the first elements is among `sets`."""
            if not known or not sets:
                return sets
            half, probability = 1 << known - 1, x[live[known - 1]]
            absent, present = mass(sets & (1 << half) - 1, known - 1), mass(sets >> half, known - 1)
            return absent * (probability.denominator - probability.numerator) + present * probability.numerator

        @cache
        def safe(blocking: int) -> int:
            for k, sets in enumerate(without):
                blocking |= (blocking & sets) << (1 << k)
            return mass(everything & ~blocking, len(live))

        self._subfamily: dict[tuple[int, ...], int] = {}
        for number, sets in enumerate(self._subfamilies(family, symmetry, budget)):
            chances = [safe(sets & without[k] & ~(sets >> (1 << k))) for k in range(len(live))]
            self._subfamily.setdefault(tuple(sum(chances[k] for k in orbit) for orbit in orbits), sets)
            if not number % 1024:
                budget.tick()
        self._scale, self._totals = denominator_product(x), np.array(list(self._subfamily), object)
        self._float_totals = (self._totals / self._scale).astype(float)
        self.work = len(self._totals)

    def _subfamilies(self, family: Family, symmetry: Symmetry, budget: Budget) -> list[int]:
        """Up to symmetry: of some twins, a subfamily admits only the first few."""
        live, found = self._live, [1]
        earlier = {1 << live.index(j): 1 << live.index(i) for own in symmetry.twins for i, j in zip(own, own[1:])}
        for chosen in range(1, 1 << len(live)):
            if family.feasible(self._elements(chosen)):
                needed = mask_of([earlier.get(chosen, 0), *(chosen ^ 1 << k for k in members(chosen))])
                found += [sets | 1 << chosen for sets in found if sets & needed == needed]
                budget.hold(len(found) << max(0, len(live) - 8))
        return found

    def _elements(self, chosen: int) -> int:
        return mask_of(self._live[k] for k in members(chosen))

    def estimate(self, z: Array) -> Array:
        return np.asarray(self._float_totals[np.argmax(self._float_totals @ z)] / self.sizes)

    def exact(self, z: Sequence[int]) -> list[Fraction]:
        return [Fraction(total, self._scale * size) for total, size in zip(self._best(z), self.sizes)]

    def maximal_sets(self, z: Sequence[int]) -> list[int]:
        """Of the subfamily that is best for z."""
        sets = members(self._subfamily[self._best(z)])
        return [self._elements(s) for s in sets if not any(s != t and s & t == s for t in sets)]

    def _best(self, z: Sequence[int]) -> tuple[int, ...]:
        return tuple(self._totals[np.argmax(self._totals @ np.array(z, object))])


MODEL = AlmightyGreedy()
