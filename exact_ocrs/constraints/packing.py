"""Families given by capacities: uniform, partition and laminar matroids, matchings and knapsacks."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from fractions import Fraction

from exact_ocrs.arithmetic.rationals import over_one_denominator
from exact_ocrs.constraints.family import Family, Incidence, MatroidFamily, Sweep
from exact_ocrs.constraints.room_sweep import RoomSweep
from exact_ocrs.constraints.sets import mask_of, members


@dataclass(frozen=True)
class Inequality:
    """The sum of `coefficients[i]` times x_i is at most `bound`."""

    coefficients: dict[int, Fraction]
    bound: Fraction

    @classmethod
    def count(cls, chosen: int, bound: int) -> "Inequality":
        """At most `bound` elements of the set."""
        return cls(dict.fromkeys(members(chosen), Fraction(1)), Fraction(bound))

    def left_side(self, x: Sequence[Fraction]) -> Fraction:
        """The sum at this x."""
        return sum((size * x[i] for i, size in self.coefficients.items()), Fraction(0))


class Packing(Family):
    """The sets that satisfy some inequalities with nonnegative coefficients."""

    def __init__(self, size: int, inequalities: list[Inequality]) -> None:
        super().__init__(size)
        self.inequalities = inequalities
        # Each inequality is a resource, scaled to whole numbers. `_uses[i]` is how much element i takes of each.
        self._capacities: list[int] = []
        self._uses: list[dict[int, int]] = [{} for _ in range(size)]
        for resource, inequality in enumerate(inequalities):
            scaled, _ = over_one_denominator([inequality.bound, *inequality.coefficients.values()])
            capacity, *sizes = scaled
            self._capacities.append(capacity)
            for i, amount in zip(inequality.coefficients, sizes):
                self._uses[i][resource] = amount

    def is_loop(self, i: int) -> bool:
        return any(amount > self._capacities[resource] for resource, amount in self._uses[i].items())

    def extend(self, independent: int, candidates: Iterable[int]) -> int:
        room = list(self._capacities)
        taken: set[int] = set()
        for i in (*members(independent), *candidates):
            uses = self._uses[i].items()
            if i not in taken and all(amount <= room[resource] for resource, amount in uses):
                taken.add(i)
                for resource, amount in uses:
                    room[resource] -= amount
        return mask_of(taken)

    def feasible(self, chosen: int) -> bool:
        room = list(self._capacities)
        for i in members(chosen):
            for resource, amount in self._uses[i].items():
                room[resource] -= amount
        return min(room, default=0) >= 0

    def resources_of(self, i: int) -> dict[int, tuple[int, int]]:
        """For each resource that the element needs: how much, and the resource's capacity."""
        return {resource: (amount, self._capacities[resource]) for resource, amount in self._uses[i].items() if amount}

    def sweep(self, order: Sequence[int]) -> Sweep:
        """The key is the room left in each resource that has both past and later users."""
        return RoomSweep(self._capacities, [self._uses[i] for i in order]).sweep()

    def incidence(self) -> Incidence:
        described: Incidence = []
        for resource, inequality in enumerate(self.inequalities):
            sizes = set(inequality.coefficients.values())
            # A resource with several sizes takes several sets, which its number keeps together.
            tag = resource if len(sizes) > 1 else -1
            for size in sorted(sizes):
                users = mask_of(i for i, amount in inequality.coefficients.items() if amount == size)
                colour = (size, inequality.bound, tag)
                described.append((colour, users))
        return described


class Laminar(Packing, MatroidFamily):
    """At most `capacities[k]` elements from `sets[k]`, where any two sets are disjoint or nested."""

    def __init__(self, size: int, sets: Sequence[int], capacities: Sequence[int]) -> None:
        self.sets = list(sets)
        self._limits = list(zip(sets, capacities))
        inequalities = [Inequality.count(part, capacity) for part, capacity in self._limits]
        super().__init__(size, inequalities)

    def feasible(self, chosen: int) -> bool:
        return all((chosen & part).bit_count() <= capacity for part, capacity in self._limits)


class Matching(Packing):
    """Sets of edges, or hyperedges, that share no vertex."""

    def __init__(self, edges: Sequence[Sequence[str]]) -> None:
        stars: dict[str, int] = {}
        for i, edge in enumerate(edges):
            for vertex in edge:
                stars[vertex] = stars.get(vertex, 0) | 1 << i
        inequalities = [Inequality.count(star, 1) for star in stars.values()]
        super().__init__(len(edges), inequalities)
