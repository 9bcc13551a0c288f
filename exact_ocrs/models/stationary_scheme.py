"""The scheme that gives a stationary law in any order, to be run and to be read.

It accepts an active element i with the chance Pr[i in S | the decisions so far] / x_i, where S follows the law.
"""

import random
from collections.abc import Iterator
from fractions import Fraction
from functools import cached_property
from itertools import combinations
from math import comb
from typing import NamedTuple

from exact_ocrs.arithmetic.rationals import over_one_denominator
from exact_ocrs.constraints.sets import mask_of, members
from exact_ocrs.limits import Budget
from exact_ocrs.models.model import OptimalRules, Responder
from exact_ocrs.models.stationary_optimum import StationaryLaw
from exact_ocrs.models.stationary_sets import SetOrbits
from exact_ocrs.models.table import Row, SchemeTable
from exact_ocrs.problems.situations import in_braces
from exact_ocrs.states.graph import History


class _Support(NamedTuple):
    """Each pattern that occurs, with the probability of one of its sets times `scale`. `twins` are classes, as sets."""

    masses: dict[int, int]
    scale: int
    twins: list[int]


class LawRules(OptimalRules):
    """The sets are listed again on first use, so that a result stays small."""

    _optimum: StationaryLaw
    description = "an online rule whose selected set has the same law in any order"

    def responder(self, number: int, rng: random.Random) -> Responder:
        return self._respond

    def own_table(self) -> SchemeTable:
        return _DecisionTable(self)

    def probability(self, arrived: int, selected: int) -> Fraction:
        """The probability that, of the elements that have `arrived`, the law selects exactly these."""
        masses, scale, twins = self._support
        singles = arrived & ~sum(twins)
        if selected & ~singles & ~sum(twins):
            return Fraction(0)
        classes = [(mask, (mask & ~arrived).bit_count(), (mask & selected).bit_count()) for mask in twins]
        total = 0
        for pattern, mass in masses.items():
            if (pattern ^ selected) & singles:
                continue
            for mask, to_come, taken in classes:
                missing = (pattern & mask).bit_count() - taken
                mass *= comb(to_come, missing) if missing >= 0 else 0
            total += mass
        return Fraction(total, scale)

    def acceptance(self, arrived: int, selected: int, element: int) -> Fraction:
        """The chance of accepting the element if it is active. It is 0 after decisions that never occur."""
        taken = self.probability(arrived | 1 << element, selected | 1 << element)
        if not taken:
            return taken
        return taken / self.probability(arrived, selected) / self.problem.x[element]

    def _respond(self, history: History) -> Fraction:
        return self.acceptance(mask_of(history.arrived), history.selected, history.element)

    @cached_property
    def _support(self) -> _Support:
        symmetry = self._optimum.symmetry
        sets = SetOrbits(self.problem, symmetry, Budget(max_states=1 << 60))
        densities, denominator = over_one_denominator(density for density, _ in self._optimum.levels)
        density_of = {chosen: own for own, (_, level) in zip(densities, self._optimum.levels) for chosen in level}
        masses: dict[int, int] = {}
        for patterns, weight in zip(sets.patterns, sets.weights):
            if patterns[0] in density_of:
                set_count = len(patterns) * sets.sets_like(patterns[0])
                masses |= dict.fromkeys(patterns, density_of[patterns[0]] * weight // set_count)
        return _Support(masses, denominator * sets.scale, [mask_of(twins) for twins in symmetry.twins])


class _DecisionTable(SchemeTable):
    """A row for each set of arrivals, the smaller first, each selection from it that occurs, and each next element."""

    def __init__(self, rules: LawRules) -> None:
        self._rules = rules

    def legend(self) -> list[tuple[str, str]]:
        return [
            ("situation", "the elements that have arrived, in whatever order, and which of them were selected"),
            ("reached", "the chance that the law selects exactly these of them"),
            ("accept", "the chance of accepting the element there, if it is active; without a row, it is refused"),
        ]

    def rows(self, budget: Budget) -> Iterator[Row]:
        live = sorted(self._rules.problem.live)
        for count in range(len(live)):
            for arrived in map(mask_of, combinations(live, count)):
                for selected in self._selections(arrived, budget):
                    yield from self._rows_after(arrived, selected, budget)

    def _selections(self, arrived: int, budget: Budget) -> list[int]:
        selections = [0]
        decided = 0
        for i in members(arrived):
            budget.tick()
            decided |= 1 << i
            candidates = selections + [selected | 1 << i for selected in selections]
            selections = [selected for selected in candidates if self._rules.probability(decided, selected)]
        return selections

    def _rows_after(self, arrived: int, selected: int, budget: Budget) -> Iterator[Row]:
        problem = self._rules.problem
        ground = problem.ground
        situation = "at the start"
        if arrived:
            situation = f"after {in_braces(ground.names(arrived))}, selected {in_braces(ground.names(selected))}"
        reached = self._rules.probability(arrived, selected)
        for i in members(mask_of(problem.live) & ~arrived):
            budget.tick()
            if problem.family.feasible(selected | 1 << i):
                accept = self._rules.acceptance(arrived, selected, i)
                yield {"situation": situation, "element": ground.labels[i], "reached": reached, "accept": accept}
