"""A cell, which is the convex hull of a few points, and the flows that serve all of it.

Halving an edge loses nothing. An average that gives one end no more weight than the other is also an average with the
midpoint in place of that end.

A *term* is a choice of `degree` points, repeats allowed, and has a flow for each move. Take x as the mean of a random
point, and as its flows the mean of those of a term of independent such points. A *group* has one point more, and can
be split into a point and a term. The two are independent, so over a random group the mean of the term's flow is the
flow at x, and the mean of its product with the point is x times that flow. So a condition that is linear in these
holds at x if it holds for every group, with the means over that group's splits.
"""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from functools import lru_cache
from itertools import chain, combinations_with_replacement
from math import comb
from operator import add, mul
from typing import NamedTuple

from ..core.rationals import common_denominator
from ..errors import OverLimit, require, within
from ..limits import limit_states
from .flows import Conditions, Means

MAX_DEGREE = 10
MAX_HALVINGS = 5_000
# A number counts as one more state for each so many bits.
_BITS_PER_STATE = 256
# The x of each of a cover's axes.
Point = tuple[Fraction, ...]


class Halve(NamedTuple):
    """The first half has the midpoint in place of the point `first`, and the second in place of `second`."""

    first: int
    second: int


class Leaf(NamedTuple):
    """For each term, the flow of each listed move, in multiples of 1 / `denominator`."""

    degree: int
    denominator: int
    flows: list[list[int]]


class Cell(NamedTuple):
    """Positions among a cover's corners. Its step is followed by those of its first half, and then of its second."""

    corners: list[int]
    steps: list[Halve | Leaf]


def count_terms(points: int, degree: int) -> int:
    """The number of ways to choose `degree` points, repeats allowed."""
    return comb(points + degree - 1, degree)


def require_complete(steps: Sequence[Halve | Leaf]) -> None:
    """Reject the certificate unless each half has its step, and each step its half."""
    waiting = 1
    for step in steps:
        require(waiting, "there are steps left over after the last half")
        waiting += 1 if isinstance(step, Halve) else -1
    require(not waiting, "a cell is missing: the steps end before every half has its flows")


def leaves(cell: Cell, corners: Sequence[Point]) -> Iterator[tuple[int, list[Point], Leaf]]:
    """Each part that is not halved: the position of its step, its points, and its flows. The steps are complete."""
    waiting = [([corners[k] for k in cell.corners], 0)]
    for number, step in enumerate(cell.steps):
        points, depth = waiting.pop()
        if isinstance(step, Leaf):
            yield number, points, step
            continue
        if depth == MAX_HALVINGS:
            raise OverLimit(f"a cell is halved more than {MAX_HALVINGS:,} times over")
        middle = tuple((a + b) / 2 for a, b in zip(points[step.first], points[step.second]))
        size_of_half = len(points) + _weight(common_denominator(middle)) * len(middle)
        limit_states(len(waiting) * size_of_half)
        for end in (step.second, step.first):
            half = list(points)
            half[end] = middle
            waiting.append((half, depth + 1))


def require_served(cell: Cell, corners: Sequence[Point], conditions: Conditions, value: Fraction) -> None:
    """Reject the certificate unless the flows give every point of the cell a scheme that reaches the value."""
    for number, points, leaf in leaves(cell, corners):
        with within(f"steps[{number}]"):
            conditions.require_met(_means(points, leaf, conditions), value)


def _means(points: list[Point], leaf: Leaf, conditions: Conditions) -> Means:
    """All in whole numbers, with a unit that leaves room for the divisions of the conditions."""
    point_unit = common_denominator(chain.from_iterable(points)) * conditions.divisor
    one = (leaf.degree + 1) * leaf.denominator * point_unit
    largest = max(chain([one], *leaf.flows))
    group_count = count_terms(len(points), leaf.degree + 1)
    limit_states(group_count * (leaf.degree + 1 + conditions.size) * _weight(largest))

    groups, splits = _groups(len(points), leaf.degree)
    on_axis = []
    for coordinates in zip(*points):
        on_axis.append([x.numerator * (point_unit // x.denominator) for x in coordinates])
    willing = []
    accepted = []
    for axis, of_term in zip(conditions.axis_of, zip(*leaf.flows)):
        of_point = on_axis[axis]
        flow_sums = [0] * group_count
        product_sums = [0] * group_count
        for point_numbers, term_numbers in splits:
            flows = [of_term[term] for term in term_numbers]
            x = [of_point[point] for point in point_numbers]
            flow_sums = list(map(add, flow_sums, flows))
            product_sums = list(map(add, product_sums, map(mul, x, flows)))
        willing.append([flow * point_unit for flow in flow_sums])
        accepted.append(product_sums)
    return Means(groups, one, willing, accepted)


@lru_cache(maxsize=4)
def _groups(points: int, degree: int) -> tuple[list[tuple[int, ...]], list[tuple[list[int], list[int]]]]:
    """The groups; and for each k, the k-th point of every group, and the number of the term that is left."""
    terms = combinations_with_replacement(range(points), degree)
    number_of = {term: number for number, term in enumerate(terms)}
    groups = list(combinations_with_replacement(range(points), degree + 1))
    splits = []
    for k in range(degree + 1):
        point_numbers = [group[k] for group in groups]
        term_numbers = [number_of[group[:k] + group[k + 1 :]] for group in groups]
        splits.append((point_numbers, term_numbers))
    return groups, splits


def _weight(number: int) -> int:
    return 1 + number.bit_length() // _BITS_PER_STATE
