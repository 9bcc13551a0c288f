"""The two models without an order: offline, and greedy against the almighty adversary."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from fractions import Fraction
from functools import cache
from math import lcm, prod

from .graphs import diagram
from .problem import Problem
from .reading import Rational, bits, limit_states, part, require
from .symmetry import Symmetry

Weights = Mapping[int, Fraction]


class ExpectedRank:
    """E[rank of a random set] in a matroid, which is what greedy collects."""

    def __init__(self, problem: Problem, elements: Sequence[int]) -> None:
        self._nodes: dict[tuple[int, int, int], int] = {}
        self._root = diagram(problem.family, elements, self._nodes)

    def __call__(self, chance: Weights) -> Fraction:
        scale = prod(p.denominator for p in chance.values())
        rank: list[Rational] = [0]
        for i, skip, take in self._nodes:
            p = chance.get(i)
            rank.append(rank[skip] + (part((scale + rank[take] - rank[skip]) * p.numerator, p.denominator) if p else 0))
        return Fraction(rank[self._root], scale)


class ActiveSets:
    """Every set of live elements, as a mask over their places in `problem.live`, with its probability."""

    def __init__(self, problem: Problem) -> None:
        limit_states(4 << len(problem.live))
        self.live, self.scale = problem.live, prod(x.denominator for x in problem.x)
        self.masses, summaries = [1], [problem.family.empty]
        for i in self.live:
            x = problem.x[i]
            self.masses = [m * (x.denominator - x.numerator) for m in self.masses] + [
                m * x.numerator for m in self.masses
            ]
            summaries += [None if summary is None else problem.family.add(summary, i) for summary in summaries]
        self.feasible = [chosen for chosen, summary in enumerate(summaries) if summary is not None]


class Offline:
    """The rule for y takes a heaviest feasible subset of the active set.

    Of several, it prefers more elements of the first orbit, then of the second, and so on, and then draws at random.
    """

    def __init__(self, problem: Problem, orbits: list[list[int]]) -> None:
        self._x, self._orbits = problem.x, orbits
        self._sets = None if problem.family.is_matroid else ActiveSets(problem)
        rank = ExpectedRank(problem, problem.live if self._sets is None else [])
        self._rank = cache(lambda elements: rank({i: problem.x[i] for i in elements}))

    def most(self, y: Weights) -> Fraction:
        return sum((y[i] * count for i, count in self.selection(y).items()), Fraction(0))

    def selection(self, y: Weights) -> dict[int, Fraction]:
        """Each orbit's expected count, under its first element."""
        if self._sets is None:
            counts, dearer = {}, frozenset[int]()
            for orbit in sorted(self._orbits, key=lambda orbit: -y[orbit[0]]):
                counts[orbit[0]] = self._rank(dearer.union(orbit)) - self._rank(dearer)
                dearer = dearer.union(orbit)
            return counts
        sets, unit = self._sets, lcm(*(weight.denominator for weight in y.values()))
        worth = [int(y[i] * unit) for i in sets.live]
        masks = [sum(1 << sets.live.index(i) for i in orbit) for orbit in self._orbits]
        ranked = sorted(
            sets.feasible, key=lambda s: (sum(worth[k] for k in bits(s)), [(s & m).bit_count() for m in masks])
        )
        best = [0] * len(sets.masses)
        for place, chosen in enumerate(ranked):
            best[chosen] = place
        for _ in sets.live:  # Each round takes the best over one element, and rotates the bits by one.
            best = best[::2] + list(map(max, best[::2], best[1::2]))
        mass: Counter[int] = Counter()
        for place, own in zip(best, sets.masses):
            mass[ranked[place]] += own
        totals = (sum((chosen & m).bit_count() * own for chosen, own in mass.items()) for m in masks)
        return {orbit[0]: Fraction(total, sets.scale) for orbit, total in zip(self._orbits, totals)}


class Almighty:
    """Under a subfamily, i counts if I + i is in it for every I in it inside the active set.

    A scheme first applies a uniformly random symmetry. A collection of sets is an integer with a bit for each set.
    """

    def __init__(self, problem: Problem, symmetry: Symmetry) -> None:
        self._problem, self._twins, self._sets = problem, symmetry.twins, ActiveSets(problem)
        places, count = range(len(problem.live)), len(self._sets.masses)
        self._lacking = [int("".join("10"[s >> k & 1] for s in reversed(range(count))), 2) for k in places]
        self._unblocked = cache(self._chance_of_none)

    def selection(self, maximal_sets: list[int]) -> dict[int, Fraction]:
        problem, subfamily = self._problem, 0
        for chosen in maximal_sets:
            require(problem.family.feasible(chosen), "a set of a subfamily is infeasible")
            outside = sum(1 << k for k, i in enumerate(problem.live) if not chosen >> i & 1)
            subfamily |= sum(1 << s for s in self._sets.feasible if not s & outside)
        return {
            i: problem.x[i] * Fraction(mass, self._sets.scale)
            for i, mass in zip(problem.live, self._safe(subfamily | 1))
        }

    def most(self, y: Weights) -> Fraction:
        z = [y[i] * self._problem.x[i] for i in self._problem.live]
        unit = lcm(*(weight.denominator for weight in z))
        worth = [int(weight * unit) for weight in z]
        best = max(sum(a * b for a, b in zip(worth, self._safe(subfamily))) for subfamily in self._subfamilies())
        return Fraction(best, unit * self._sets.scale)

    def _subfamilies(self) -> list[int]:
        """All of them, up to exchanging twins: a twin is admitted only if the one before it is."""
        place = {i: 1 << k for k, i in enumerate(self._problem.live)}
        before = {place[later]: place[earlier] for own in self._twins for earlier, later in zip(own, own[1:])}
        subfamilies = [1]
        for chosen in self._sets.feasible[1:]:
            needed = sum(1 << s for s in {before.get(chosen, 0)} | {chosen ^ 1 << k for k in bits(chosen)})
            subfamilies += [own | 1 << chosen for own in subfamilies if not needed & ~own]
            limit_states(len(subfamilies) * (1 + len(self._sets.masses) // 512))
        return subfamilies

    def _safe(self, subfamily: int) -> Iterator[int]:
        for k, lacking in enumerate(self._lacking):
            blocking = subfamily & lacking & ~(subfamily >> (1 << k))
            for j, without in enumerate(self._lacking):  # Add every superset.
                blocking |= (blocking & without) << (1 << j)
            yield self._unblocked(blocking)

    def _chance_of_none(self, blocking: int) -> int:
        return self._sets.scale - sum(self._sets.masses[active] for active in bits(blocking))
