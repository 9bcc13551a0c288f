"""A mixture of sets, written an element at a time.

Draw a moment uniformly from a circle of length `unit`, and take the elements that are present then. An element's
*times* are some intervals of that circle, of total length x_i times the unit. Where each element needs only an arc
or two, this is linear in the number of elements, although the sets that it describes may have a quadratic size.
"""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from fractions import Fraction
from itertools import pairwise
from math import lcm

from exact_ocrs.constraints.sets import members

# Disjoint intervals [start, end) within [0, unit). An arc that passes 0 is two of them, in the arc's own order.
Times = list[tuple[int, int]]
# Pairs of a share and a set.
Mixture = list[tuple[Fraction, int]]


def length_of(probability: Fraction, unit: int) -> int:
    """How much of the circle has this probability, whose denominator divides the unit."""
    return unit // probability.denominator * probability.numerator


def split(times: Times, length: int) -> tuple[Times, Times]:
    """The first so much of the times, and the rest.

    >>> split([(7, 10), (0, 4)], 5)
    ([(7, 10), (0, 2)], [(2, 4)])
    """
    first = []
    rest = []
    for start, end in times:
        cut = min(end, start + length)
        length -= cut - start
        if start < cut:
            first.append((start, cut))
        if cut < end:
            rest.append((cut, end))
    return first, rest


def complement(times: Times, unit: int) -> Times:
    """The rest of the circle. That of an arc is an arc, which begins where the other ends.

    >>> complement([(4, 6), (2, 4)], 10)
    [(6, 10), (0, 2)]
    """
    gaps = []
    covered_to = 0
    for start, end in sorted(times):
        if covered_to < start:
            gaps.append((covered_to, start))
        covered_to = end
    if covered_to < unit:
        gaps.insert(0, (covered_to, unit))
    return gaps


def side_by_side(mixtures: Mapping[tuple[int, ...], Mixture], x: Iterable[Fraction]) -> tuple[list[Times], int]:
    """For mixtures on disjoint lists of elements: their times by increasing element, and a unit that fits x too."""
    shares = [share for mixture in mixtures.values() for share, _ in mixture]
    unit = lcm(*{number.denominator for number in (*x, *shares)})
    times: dict[int, Times] = {}
    for elements, mixture in mixtures.items():
        times.update((i, []) for i in elements)
        start = 0
        for share, chosen in mixture:
            end = start + length_of(share, unit)
            for k in members(chosen):
                times[elements[k]].append((start, end))
            start = end
    return [times[i] for i in sorted(times)], unit


def mixture_of(timetable: Sequence[Times], unit: int) -> Mixture:
    """The sets that occur, each once and with its probability.

    >>> mixture_of([[(0, 1)], [(0, 2)]], 2)
    [(Fraction(1, 2), 3), (Fraction(1, 2), 2)]
    """
    flips: dict[int, int] = defaultdict(int)  # The elements that enter or leave at each moment.
    for i, times in enumerate(timetable):
        for start, end in times:
            flips[start] ^= 1 << i
            flips[end] ^= 1 << i
    lengths: dict[int, int] = defaultdict(int)
    chosen = 0
    for moment, next_moment in pairwise(sorted({0, unit, *flips})):
        chosen ^= flips[moment]
        lengths[chosen] += next_moment - moment
    return [(Fraction(length, unit), chosen) for chosen, length in lengths.items()]
