"""Greedy schemes, against an adversary who knows everything beforehand.

A rule is a subfamily of the feasible sets, and accepts whatever keeps the selected set in it. Element i is *safe* if
I + i is in the subfamily for every I in it inside the active set, and only then does it count.

Sets are those of `ActiveSets`. A collection of sets is an integer too, with bit s set if it holds the set s.
"""

from fractions import Fraction
from functools import cache
from itertools import pairwise

from ..core.active_sets import ActiveSets
from ..core.constraint import Constraint
from ..core.duality import Game, Weights
from ..core.problem import Problem
from ..core.rationals import common_denominator
from ..core.sets import mask_of, members
from ..core.symmetry import Symmetry
from ..errors import require
from ..limits import limit_states
from ..reading.elements import read_set
from ..reading.shapes import Json, listed
from ._one_game import OneGame, refuse_minors

_ONLY_THE_EMPTY_SET = 1


class AlmightyGreedy(OneGame):
    """A rule lists the maximal sets of its subfamily."""

    required_rule_keys = "sets"

    def read_rule(self, constraint: Constraint, entry: Json, weights: Weights) -> list[int]:
        return [read_set(constraint.elements, names, "sets") for names in listed(entry["sets"], "sets")]

    def game(self, problem: Problem, symmetry: Symmetry) -> Game:
        refuse_minors(symmetry)
        return _SubfamilyGame(problem, symmetry)


class _SubfamilyGame(Game):
    def __init__(self, problem: Problem, symmetry: Symmetry) -> None:
        super().__init__(problem, symmetry.orbits(problem.live))
        self._twins = symmetry.twins
        self._sets = ActiveSets(problem)
        self._sets_without = [self._find_sets_without(k) for k in range(len(problem.live))]
        self._mass_outside = cache(self._find_mass_outside)

    def counts(self, rule: list[int]) -> Weights:
        live = self.problem.live
        subfamily = _ONLY_THE_EMPTY_SET
        for maximal in rule:
            require(self.problem.family.feasible(maximal), "a set of a subfamily is infeasible")
            outside = mask_of(k for k, i in enumerate(live) if not maximal >> i & 1)
            subfamily |= mask_of(chosen for chosen in self._sets.feasible if not chosen & outside)
        masses = self._safe_masses(subfamily)
        return {i: self.x[i] * Fraction(mass, self._sets.scale) for i, mass in zip(live, masses)}

    def most(self, weights: Weights) -> Fraction:
        expected = [weights[i] * self.x[i] for i in self.problem.live]
        scale = common_denominator(expected)
        worth = [int(amount * scale) for amount in expected]
        best = 0
        for subfamily in self._subfamilies():
            earned = sum(amount * mass for amount, mass in zip(worth, self._safe_masses(subfamily)))
            best = max(best, earned)
        return Fraction(best, scale * self._sets.scale)

    def _subfamilies(self) -> list[int]:
        """All of them, up to exchanging twins: a twin is admitted only if the one before it is."""
        singleton = {i: 1 << k for k, i in enumerate(self.problem.live)}
        twin_before = {}
        for twin_class in self._twins:
            for earlier, later in pairwise(twin_class):
                twin_before[singleton[later]] = singleton[earlier]

        subfamilies = [_ONLY_THE_EMPTY_SET]
        for chosen in self._sets.feasible[1:]:  # Each comes after its subsets.
            needed = mask_of(chosen ^ 1 << k for k in members(chosen))
            if chosen in twin_before:
                needed |= 1 << twin_before[chosen]
            subfamilies += [each | 1 << chosen for each in subfamilies if not needed & ~each]
            limit_states(len(subfamilies) * (1 + len(self._sets.masses) // 512))
        return subfamilies

    def _safe_masses(self, subfamily: int) -> list[int]:
        """For each live element, the mass of the active sets in which it is safe."""
        masses = []
        for k, without_k in enumerate(self._sets_without):
            # Adding element k to a set that lacks it moves its bit up by 2^k.
            with_room_for_k = subfamily >> (1 << k)
            blocking = subfamily & without_k & ~with_room_for_k
            for j, without_j in enumerate(self._sets_without):  # Add every superset.
                blocking |= (blocking & without_j) << (1 << j)
            masses.append(self._mass_outside(blocking))
        return masses

    def _find_sets_without(self, k: int) -> int:
        highest_first = reversed(range(len(self._sets.masses)))
        return int("".join("0" if chosen >> k & 1 else "1" for chosen in highest_first), 2)

    def _find_mass_outside(self, collection: int) -> int:
        return self._sets.scale - sum(self._sets.masses[active] for active in members(collection))


MODEL = AlmightyGreedy()
