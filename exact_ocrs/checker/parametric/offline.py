"""The rules of `models/offline.py`, with polynomials for numbers. Only their weights matter, and not their point.

Each active set is settled on its own, so the most that is earned comes from a heaviest feasible subset of each.
"""

from collections import Counter
from functools import cache, cmp_to_key
from itertools import pairwise

from ..core.diagrams import Nodes, diagram
from ..core.families import Family
from ..core.sets import members
from ..limits import limit_states
from .games import Game, Rule
from .polynomials import ZERO, Polynomial, Quotient
from .signs import Span

# How many elements a set has in each orbit.
Counts = tuple[int, ...]


def offline_game(family: Family, orbits: list[list[int]], x: list[Quotient]) -> Game:
    """The game on the live elements, which are those in the orbits."""
    return _OnMatroid(family, orbits, x) if family.is_matroid else _OnAnyFamily(family, orbits, x)


class _OnMatroid(Game):
    """Greedy finds the subset. So an orbit gets what it adds to the expected rank of the orbits before it."""

    def __init__(self, family: Family, orbits: list[list[int]], x: list[Quotient]) -> None:
        super().__init__(orbits, x)
        self._nodes: Nodes = {}
        self._root = diagram(family, sorted(self.orbit_of), self._nodes)
        self._rank_within = cache(self._find_rank_within)

    def selected(self, rule: Rule) -> list[Polynomial]:
        return self._by_greedy(sorted(range(len(self.orbits)), key=lambda k: -rule.weights[self.orbits[k][0]]))

    def most(self, weights: list[Polynomial], span: Span) -> Polynomial:
        def heavier_first(first: int, second: int) -> int:
            return span.steady_sign(weights[second] - weights[first])

        selected = self._by_greedy(sorted(range(len(weights)), key=cmp_to_key(heavier_first)))
        return sum((weight * count for weight, count in zip(weights, selected)), ZERO)

    def _by_greedy(self, order: list[int]) -> list[Polynomial]:
        ranks = [self._rank_within(frozenset(order[:length])) for length in range(len(order) + 1)]
        selected = [ZERO] * len(order)
        for orbit, (before, after) in zip(order, pairwise(ranks)):
            selected[orbit] = after - before
        return selected

    def _find_rank_within(self, orbits: frozenset[int]) -> Polynomial:
        rank = [ZERO]
        for i, skip, take in self._nodes:
            expected = rank[skip]
            if self.orbit_of[i] in orbits:
                expected += self.if_active(self.orbit_of[i], self.scale + rank[take] - rank[skip])
            rank.append(expected)
        return rank[self._root]


class _OnAnyFamily(Game):
    """A set is a mask over the live elements in order. Its weight and its probability depend only on its counts."""

    def __init__(self, family: Family, orbits: list[list[int]], x: list[Quotient]) -> None:
        super().__init__(orbits, x)
        limit_states(4 << len(self.orbit_of))
        self._counts: list[Counts] = [(0,) * len(orbits)]
        summaries = [family.empty]
        for i in sorted(self.orbit_of):
            k = self.orbit_of[i]
            self._counts += [(*counts[:k], counts[k] + 1, *counts[k + 1 :]) for counts in self._counts]
            summaries += [None if summary is None else family.add(summary, i) for summary in summaries]
        self._is_feasible = [summary is not None for summary in summaries]
        self._feasible_counts = {counts for counts, is_feasible in zip(self._counts, self._is_feasible) if is_feasible}
        self._mass = cache(self._find_mass)

    def selected(self, rule: Rule) -> list[Polynomial]:
        def preference(counts: Counts) -> tuple[object, Counts]:
            return sum(rule.weights[orbit[0]] * count for orbit, count in zip(self.orbits, counts)), counts

        masses = self._masses_of_winning(self._winners(sorted(self._feasible_counts, key=preference)))
        selected = [ZERO] * len(self.orbits)
        for winner, mass in masses.items():
            selected = [so_far + mass * count for so_far, count in zip(selected, winner)]
        return selected

    def most(self, weights: list[Polynomial], span: Span) -> Polynomial:
        """Winners are chosen at one value. Throughout the span, no set's may be beaten by that of a set just inside it.

        A feasible set is its own winner. So, by induction, no feasible subset beats a winner.
        """
        weight_of = {}
        for counts in self._feasible_counts:
            weight_of[counts] = sum((weight * count for weight, count in zip(weights, counts)), ZERO)

        def lighter_first(first: Counts, second: Counts) -> int:
            return span.leaning(weight_of[first] - weight_of[second])

        winners = self._winners(sorted(weight_of, key=cmp_to_key(lighter_first)))
        contests: set[tuple[Counts, Counts]] = set()
        for active, winner in enumerate(winners):
            contests.update((winner, winners[active ^ 1 << k]) for k in members(active))
        for winner, rival in contests:
            # The weights are nonnegative and the winner leads at one value, so a steady outcome is in its favour.
            span.steady_sign(weight_of[winner] - weight_of[rival])
        return sum((weight_of[winner] * mass for winner, mass in self._masses_of_winning(winners).items()), ZERO)

    def _winners(self, ranking: list[Counts]) -> list[Counts]:
        """For each active set, itself if it is feasible, and else the latest winner of a set just inside it."""
        place_of = {counts: place for place, counts in enumerate(ranking)}
        best: list[int] = []
        for active, counts in enumerate(self._counts):
            if self._is_feasible[active]:
                best.append(place_of[counts])
            else:
                best.append(max(best[active ^ 1 << k] for k in members(active)))
        return [ranking[place] for place in best]

    def _masses_of_winning(self, winners: list[Counts]) -> dict[Counts, Polynomial]:
        masses: dict[Counts, Polynomial] = {}
        for (winner, active), sets in Counter(zip(winners, self._counts)).items():
            masses[winner] = masses.get(winner, ZERO) + self._mass(active) * sets
        return masses

    def _find_mass(self, counts: Counts) -> Polynomial:
        """The probability of one active set with these counts, times the scale."""
        mass = Polynomial([1])
        for chance, count, orbit in zip(self.x, counts, self.orbits):
            mass *= chance.numerator**count * (chance.denominator - chance.numerator) ** (len(orbit) - count)
        return mass
