"""Families given by capacities: uniform, partition and laminar matroids, matchings and knapsacks."""

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from itertools import accumulate

from exact_ocrs.arithmetic.rationals import over_one_denominator
from exact_ocrs.constraints.family import Family, Incidence, MatroidFamily, Sweep
from exact_ocrs.constraints.sets import mask_of, members


@dataclass(frozen=True)
class Inequality:
    """The sum of `coefficients[i]` times x_i is at most `bound`."""

    coefficients: dict[int, Fraction]
    bound: Fraction

    @classmethod
    def count(cls, chosen: int, bound: int) -> "Inequality":
        return cls(dict.fromkeys(members(chosen), Fraction(1)), Fraction(bound))

    def left_side(self, x: Sequence[Fraction]) -> Fraction:
        return sum((size * x[i] for i, size in self.coefficients.items()), Fraction(0))


class Packing(Family):
    """The sets that satisfy some inequalities with nonnegative coefficients."""

    def __init__(self, size: int, inequalities: list[Inequality]) -> None:
        super().__init__(size)
        self.inequalities = inequalities
        self._capacities: list[int] = []
        self._uses: list[dict[int, int]] = [{} for _ in range(size)]
        for resource, inequality in enumerate(inequalities):
            (capacity, *sizes), _ = over_one_denominator([inequality.bound, *inequality.coefficients.values()])
            self._capacities.append(capacity)
            for i, amount in zip(inequality.coefficients, sizes):
                self._uses[i][resource] = amount

    def feasible(self, chosen: int) -> bool:
        room = list(self._capacities)
        for i in members(chosen):
            for resource, amount in self._uses[i].items():
                room[resource] -= amount
        return min(room, default=0) >= 0

    def sweep(self, order: Sequence[int]) -> Sweep:
        """The key is the room left in each resource, up to what the later elements could use."""
        demand = [0] * len(self._capacities)
        needs = []
        for i in reversed(order):
            needs.append([(resource, amount, demand[resource]) for resource, amount in self._uses[i].items()])
            for resource, amount in self._uses[i].items():
                demand[resource] += amount
        needs.reverse()

        def branch(room: tuple[int, ...], step: int) -> tuple[tuple[int, ...], tuple[int, ...] | None]:
            skipped, taken = list(room), list(room)
            for resource, amount, later in needs[step]:
                skipped[resource] = min(room[resource], later)
                taken[resource] = min(room[resource] - amount, later)
            return tuple(skipped), tuple(taken) if min(taken, default=0) >= 0 else None

        return Sweep(tuple(map(min, self._capacities, demand)), branch)

    def incidence(self) -> Incidence:
        described: Incidence = []
        for resource, inequality in enumerate(self.inequalities):
            sizes = set(inequality.coefficients.values())
            for size in sorted(sizes):
                users = mask_of(i for i, amount in inequality.coefficients.items() if amount == size)
                # A resource with several sizes takes several sets, which must stay together.
                described.append(((size, inequality.bound, resource if len(sizes) > 1 else -1), users))
        return described


class Laminar(Packing, MatroidFamily):
    """At most `capacities[k]` elements from `sets[k]`, where any two sets are disjoint or nested."""

    def __init__(self, size: int, sets: Sequence[int], capacities: Sequence[int]) -> None:
        super().__init__(size, [Inequality.count(*pair) for pair in zip(sets, capacities)])
        self._sets = list(zip(sets, capacities))

    def feasible(self, chosen: int) -> bool:
        return all((chosen & part).bit_count() <= capacity for part, capacity in self._sets)

    def systematic_sample(self, x: Sequence[Fraction]) -> list[tuple[Fraction, int]]:
        """Independent sets with marginals x, for an x that satisfies the inequalities.

        Lay the x_i end to end with every set contiguous, and take the elements under u, u + 1, ...
        """
        outermost_first = sorted((part for part, _ in self._sets), key=lambda part: -part.bit_count())
        line = sorted(range(self.size), key=lambda i: [k for k, s in enumerate(outermost_first) if s >> i & 1])
        lengths, unit = over_one_denominator(x[i] for i in line)
        ends = [0, *accumulate(lengths)]
        chosen, flips = 0, {0: 0, unit: 0}
        for i, start, end in zip(line, ends, ends[1:]):
            chosen |= (end // unit - start // unit) << i
            for cut in (start % unit, end % unit):
                flips[cut] = flips.get(cut, 0) ^ 1 << i
        cuts, sample = sorted(flips), []
        for cut, following in zip(cuts, cuts[1:]):
            chosen ^= flips[cut]
            sample.append((Fraction(following - cut, unit), chosen))
        return sample


class Matching(Packing):
    """Sets of edges, or hyperedges, that share no vertex."""

    def __init__(self, edges: Sequence[Sequence[str]]) -> None:
        stars: dict[str, int] = {}
        for i, edge in enumerate(edges):
            for vertex in edge:
                stars[vertex] = stars.get(vertex, 0) | 1 << i
        super().__init__(len(edges), [Inequality.count(star, 1) for star in stars.values()])
