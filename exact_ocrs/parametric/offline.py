"""Offline rules, with polynomials for numbers. `optimum/heaviest_subsets.py` explains them, and their ties."""

from collections import Counter
from fractions import Fraction
from functools import cache
from itertools import pairwise
from typing import Any

from flint import fmpq_poly

from exact_ocrs.arithmetic.rational_functions import RationalFunction
from exact_ocrs.arithmetic.rationals import over_one_denominator, to_fmpq
from exact_ocrs.constraints.diagram import Diagram
from exact_ocrs.constraints.family import Family
from exact_ocrs.constraints.sets import mask_of, members
from exact_ocrs.limits import Budget
from exact_ocrs.parametric.cells import Guards
from exact_ocrs.parametric.games import ZERO, Game, Rule

# How many elements a set has in each row.
Counts = tuple[int, ...]


class _OfflineGame(Game):
    def __init__(
        self, family: Family, rows: list[list[int]], x: list[RationalFunction], inside: Fraction, budget: Budget
    ) -> None:
        super().__init__(rows, x, inside)
        self._family = family
        self._budget = budget
        self._row_of = {i: row for row, orbit in enumerate(rows) for i in orbit}
        self._prepare()

    def _prepare(self) -> None:
        """Build what all rules share."""

    def _chances(self, selected: list[fmpq_poly]) -> list[RationalFunction]:
        """From the expected number selected in each row, the chance of one active element."""
        means = [RationalFunction(count, self.scale * len(row)) for count, row in zip(selected, self.rows)]
        return [mean / x for mean, x in zip(means, self.x)]

    def _earned(self, weights: list[fmpq_poly], selected: list[fmpq_poly]) -> RationalFunction:
        return RationalFunction(sum((weight * count for weight, count in zip(weights, selected)), ZERO), self.scale)


class GreedyGame(_OfflineGame):
    """On a matroid, a rule goes through the rows from the heaviest down, and takes what it can."""

    def _prepare(self) -> None:
        self._diagram = Diagram()
        self._root = self._diagram.add(self._family, sorted(self._row_of), self._budget)
        self._expected_rank = cache(self._find_expected_rank)

    def chances(self, rule: Rule) -> list[RationalFunction]:
        """For each row, the chance that the rule selects an active element of it."""
        heaviest_first = sorted(range(len(self.rows)), key=lambda row: -rule.weights[row])
        return self._chances(self._selected(heaviest_first))

    def most(self, weights: list[fmpq_poly], guards: Guards) -> RationalFunction:
        """The order of the weights is guarded."""
        sample = to_fmpq(guards.sample)
        heaviest_first = sorted(range(len(self.rows)), key=lambda row: -weights[row](sample))
        for heavier, lighter in pairwise(heaviest_first):
            guards.require(weights[heavier] - weights[lighter])
        return self._earned(weights, self._selected(heaviest_first))

    def _selected(self, order: list[int]) -> list[fmpq_poly]:
        ranks = [self._expected_rank(mask_of(order[:k])) for k in range(len(order) + 1)]
        gains = {row: after - before for row, (before, after) in zip(order, pairwise(ranks))}
        return [gains[row] for row in range(len(order))]

    def _find_expected_rank(self, rows: int) -> fmpq_poly:
        self._budget.tick()
        ranks = [ZERO]
        for i, skip, take in self._diagram.nodes[1:]:
            rank = ranks[skip]
            if rows >> self._row_of[i] & 1:
                rank += self.if_active(self._row_of[i], self.scale + ranks[take] - rank)
            ranks.append(rank)
        return ranks[self._root]


class SubsetGame(_OfflineGame):
    """On any family, a table gives the best feasible subset of each active set. Bit k is live element number k."""

    def _prepare(self) -> None:
        live = sorted(self._row_of)
        self._budget.hold(1 << len(live))
        self._counts: list[Counts] = [(0,) * len(self.rows)]
        # None for a set that is not feasible.
        self._feasible: list[int | None] = [0]
        for i in live:
            self._counts += [_with_one_more(counts, self._row_of[i]) for counts in self._counts]
            self._feasible += [self._grown(chosen, i) for chosen in self._feasible]
            self._budget.tick()
        self._mass = cache(self._find_mass)

    def chances(self, rule: Rule) -> list[RationalFunction]:
        """For each row, the chance that the rule selects an active element of it."""
        weights, _ = over_one_denominator(rule.weights)
        return self._chances(self._selected(self._winners(weights)))

    def most(self, weights: list[fmpq_poly], guards: Guards) -> RationalFunction:
        """It is guarded that no set's winner is beaten by that of the set less one element."""
        winners = self._winners([weight(to_fmpq(guards.sample)) for weight in weights])
        rivals: set[tuple[Counts, Counts]] = set()
        for active, winner in enumerate(winners):
            rivals.update((winner, winners[active ^ 1 << k]) for k in members(active))
        leads = {tuple(own - other for own, other in zip(winner, rival)) for winner, rival in rivals}
        for lead in leads:
            guards.require(sum((weight * count for weight, count in zip(weights, lead)), ZERO))
        return self._earned(weights, self._selected(winners))

    def _grown(self, chosen: int | None, i: int) -> int | None:
        if chosen is None or not self._family.feasible(chosen | 1 << i):
            return None
        return chosen | 1 << i

    def _winners(self, weights: list[Any]) -> list[Counts]:
        """For each active set, the counts of its best feasible subset."""
        self._budget.tick()
        best: list[tuple[Any, Counts]] = []
        for active, counts in enumerate(self._counts):
            if self._feasible[active] is None:
                best.append(max(best[active ^ 1 << k] for k in members(active)))
            else:
                best.append((sum(weight * count for weight, count in zip(weights, counts)), counts))
        return [counts for _, counts in best]

    def _selected(self, winners: list[Counts]) -> list[fmpq_poly]:
        mass_of_winning: dict[Counts, fmpq_poly] = {}
        for (winner, active), sets in Counter(zip(winners, self._counts)).items():
            mass_of_winning[winner] = mass_of_winning.get(winner, ZERO) + sets * self._mass(active)
        selected = [ZERO] * len(self.rows)
        for winner, mass in mass_of_winning.items():
            selected = [so_far + count * mass for so_far, count in zip(selected, winner)]
        return selected

    def _find_mass(self, counts: Counts) -> fmpq_poly:
        """The probability of one active set with these counts."""
        mass = self.scale
        for row, count in enumerate(counts):
            for k in range(len(self.rows[row])):
                active = self.if_active(row, mass)
                mass = active if k < count else mass - active
        return mass


def _with_one_more(counts: Counts, row: int) -> Counts:
    return (*counts[:row], counts[row] + 1, *counts[row + 1 :])
