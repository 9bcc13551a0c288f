"""The scheme sees the whole active set before it selects.

The best rule for some weights takes a heaviest feasible subset of the active set, so a rule is given by its weights.
Of several such subsets it prefers more elements of the first orbit, then of the second, and so on, and then draws at
random. That fixes how many elements of each orbit it takes.
"""

from fractions import Fraction
from functools import cache

from ..core.active_sets import ActiveSets
from ..core.constraint import Constraint
from ..core.diagrams import ExpectedRank
from ..core.duality import Game, Weights
from ..core.problem import Problem
from ..core.rationals import common_denominator, total
from ..core.sets import mask_of, members
from ..core.symmetry import Symmetry
from ..reading.shapes import Json
from ._model import BatchOrder
from ._one_game import OneGame, refuse_minors


class Offline(OneGame):
    """A rule has only its weights."""

    batch_order = BatchOrder.AT_ONCE
    optional_rule_keys = "y"

    def read_rule(self, constraint: Constraint, entry: Json, weights: Weights) -> Weights:
        return weights

    def game(self, problem: Problem, symmetry: Symmetry) -> Game:
        refuse_minors(symmetry)
        orbits = symmetry.orbits(problem.live)
        if problem.family.is_matroid:
            return _OnMatroid(problem, orbits)
        return _OnAnyFamily(problem, orbits)


class _OfflineGame(Game):
    """`counts` puts each orbit's selections under its first element."""

    def most(self, weights: Weights) -> Fraction:
        return total(weights[i] * count for i, count in self.counts(weights).items())


class _OnMatroid(_OfflineGame):
    """Greedy finds the subset. So an orbit gets what it adds to the expected rank of the orbits before it."""

    def __init__(self, problem: Problem, orbits: list[list[int]]) -> None:
        super().__init__(problem, orbits)
        self._expected_rank = ExpectedRank(problem.family, problem.live)
        self._rank_within = cache(self._find_rank_within)

    def counts(self, rule: Weights) -> Weights:
        weights = self.on_rows(rule)
        counts = {}
        before: frozenset[int] = frozenset()
        for orbit in sorted(self.orbits, key=lambda orbit: -weights[orbit[0]]):
            so_far = before.union(orbit)
            counts[orbit[0]] = self._rank_within(so_far) - self._rank_within(before)
            before = so_far
        return counts

    def _find_rank_within(self, elements: frozenset[int]) -> Fraction:
        return self._expected_rank({i: self.x[i] for i in elements})


class _OnAnyFamily(_OfflineGame):
    """Sort the feasible sets by preference, and find the most preferred one inside every active set."""

    def __init__(self, problem: Problem, orbits: list[list[int]]) -> None:
        super().__init__(problem, orbits)
        self._sets = ActiveSets(problem)
        self._orbit_masks = [mask_of(map(problem.live.index, orbit)) for orbit in orbits]

    def counts(self, rule: Weights) -> Weights:
        ranking = self._least_preferred_first(self.on_rows(rule))
        mass_at = [0] * len(ranking)
        for place, mass in zip(best_places(ranking, len(self.problem.live)), self._sets.masses):
            mass_at[place] += mass
        counts = {}
        for orbit, mask in zip(self.orbits, self._orbit_masks):
            selected = sum((chosen & mask).bit_count() * mass for chosen, mass in zip(ranking, mass_at) if mass)
            counts[orbit[0]] = Fraction(selected, self._sets.scale)
        return counts

    def _least_preferred_first(self, weights: Weights) -> list[int]:
        scale = common_denominator(weights.values())
        worth = [int(weights[i] * scale) for i in self.problem.live]

        def preference(chosen: int) -> tuple[int, list[int]]:
            per_orbit = [(chosen & mask).bit_count() for mask in self._orbit_masks]
            return sum(worth[k] for k in members(chosen)), per_orbit

        return sorted(self._sets.feasible, key=preference)


def best_places(ranking: list[int], size: int) -> list[int]:
    """For each set of `size` elements, the greatest place of any of its subsets in a ranking of the feasible sets.

    After k rounds, `tables[high][low]` is the greatest place of a set whose bits from k up are `high`, and whose lower
    bits lie within `low`. A `high` that is infeasible begins no feasible set, so it needs no table.
    """
    tables = {chosen: [place] for place, chosen in enumerate(ranking)}
    for _ in range(size):
        wider = {}
        for high, without in tables.items():
            if high & 1:  # The family is downward closed, so this table is used with that of `high` - 1.
                continue
            with_it = tables.get(high + 1)
            either = without if with_it is None else [a if a > b else b for a, b in zip(without, with_it)]
            wider[high >> 1] = without + either
        tables = wider
    return tables[0]


MODEL = Offline()
