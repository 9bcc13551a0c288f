"""The vertices of the part of the unit cube that satisfies some inequalities, by the double description method.

A point x stands for the ray through (x, 1), and an inequality a x <= b for the halfspace a x - b t <= 0. Start from the
cone (x, t) >= 0, whose extreme rays are its axes, and cut it by one halfspace after another. A cut keeps the rays on
its side, and adds the place where it crosses each face that has just two rays, one on either side. The least face
through two rays is where every constraint is tight that is tight at both.

The cuts x_i <= t leave no ray with t = 0, so the rays at the end are the vertices.
"""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from math import gcd
from operator import mul
from typing import NamedTuple

from ..core.families import Inequality
from ..core.rationals import common_denominator
from ..limits import limit_states


class _Ray(NamedTuple):
    """`tight` is the set of the constraints so far that it meets with equality."""

    direction: list[int]
    tight: int


def vertices(elements: Sequence[int], inequalities: Sequence[Inequality]) -> list[dict[int, Fraction]]:
    """Each gives the x of each element."""
    at_most_one = [Inequality({i: 1}, 1) for i in elements]
    cone = _Cone(len(elements) + 1)
    for inequality in [*inequalities, *at_most_one]:
        cone.cut(_normal(elements, inequality))
    found = []
    for ray in cone.rays:
        *x, t = ray.direction
        found.append({i: Fraction(entry, t) for i, entry in zip(elements, x)})
    return found


def _normal(elements: Sequence[int], inequality: Inequality) -> list[int]:
    entries = [Fraction(inequality.sizes.get(i, 0)) for i in elements]
    entries.append(-Fraction(inequality.capacity))
    scale = common_denominator(entries)
    return [int(entry * scale) for entry in entries]


class _Cone:
    """Its first constraints say that each coordinate is at least 0. Each cut adds one."""

    def __init__(self, dimension: int) -> None:
        self._dimension = dimension
        self._constraints = dimension
        self._work = 0
        self._spend(dimension**2)
        self.rays = []
        all_constraints = (1 << dimension) - 1
        for axis in range(dimension):
            direction = [int(k == axis) for k in range(dimension)]
            self.rays.append(_Ray(direction, all_constraints ^ 1 << axis))

    def cut(self, normal: list[int]) -> None:
        """Keep the part whose product with the normal is at most 0."""
        self._spend(len(self.rays) * self._dimension)
        new_constraint = 1 << self._constraints
        self._constraints += 1
        excess = [sum(map(mul, normal, ray.direction)) for ray in self.rays]

        kept = []
        for ray, amount in zip(self.rays, excess):
            if amount < 0:
                kept.append(ray)
            elif amount == 0:
                kept.append(_Ray(ray.direction, ray.tight | new_constraint))
        for inner, outer, shared in self._crossed_faces(excess):
            pairs = zip(self.rays[inner].direction, self.rays[outer].direction)
            crossing = [excess[outer] * a - excess[inner] * b for a, b in pairs]
            kept.append(_Ray(self._reduced(crossing), shared | new_constraint))
        self.rays = kept

    def _crossed_faces(self, excess: list[int]) -> Iterator[tuple[int, int, int]]:
        """The ray of each that is inside, the ray that is outside, and the constraints that are tight at both."""
        inside = [k for k, amount in enumerate(excess) if amount < 0]
        outside = [k for k, amount in enumerate(excess) if amount > 0]
        self._spend(len(inside) * len(outside))
        tight_sets = [ray.tight for ray in self.rays]
        for inner in inside:
            for outer in outside:
                shared = tight_sets[inner] & tight_sets[outer]
                # It takes this many equations to leave only two dimensions.
                if shared.bit_count() < self._dimension - 2:
                    continue
                self._spend(len(tight_sets))
                on_the_face = [tight for tight in tight_sets if tight & shared == shared]
                if len(on_the_face) == 2:
                    yield inner, outer, shared

    def _reduced(self, direction: list[int]) -> list[int]:
        self._spend(sum(1 + entry.bit_length() // 64 for entry in direction))
        divisor = gcd(*direction)
        return [entry // divisor for entry in direction]

    def _spend(self, work: int) -> None:
        self._work += work
        limit_states(self._work)
