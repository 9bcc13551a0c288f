"""Systematic sampling: independent sets of a laminar matroid, with given marginals.

Lay intervals of lengths x_i end to end, draw u uniformly from [0, 1), and take the elements whose intervals hold
one of the points u, u + 1, u + 2, ... As x_i <= 1, element i is taken with probability exactly x_i.

The sets with a capacity are disjoint or nested, so the elements can be lined up with each such set contiguous.
A set of capacity k then covers a stretch of length at most k, which holds at most k of the points. So every
sample is independent. It changes only where u passes the end of an interval, so there are few different ones.
"""

from collections import defaultdict
from collections.abc import Sequence
from fractions import Fraction
from itertools import pairwise

from exact_ocrs.arithmetic.rationals import over_one_denominator
from exact_ocrs.constraints.sets import members


def systematic_sample(laminar_sets: Sequence[int], x: Sequence[Fraction]) -> list[tuple[Fraction, int]]:
    """Each sample with its probability, for an x within the capacities of the sets.

    >>> systematic_sample([0b111], [Fraction(2, 3)] * 3)
    [(Fraction(1, 3), 3), (Fraction(1, 3), 5), (Fraction(1, 3), 6)]
    """
    line = _lined_up(laminar_sets, len(x))
    # Lengths are whole numbers from here on, and `unit` stands for 1.
    lengths, unit = over_one_denominator(x[i] for i in line)

    chosen = 0  # The sample for a u just below 1, which on a circle comes just before u = 0.
    flips: dict[int, int] = defaultdict(int)  # The elements that enter or leave as u reaches each cut.
    start = 0
    for i, length in zip(line, lengths):
        end = start + length
        if end // unit > start // unit:
            chosen |= 1 << i
        flips[start % unit] ^= 1 << i
        flips[end % unit] ^= 1 << i
        start = end

    samples = []
    cuts = sorted({0, unit, *flips})
    for cut, next_cut in pairwise(cuts):
        chosen ^= flips[cut]
        samples.append((Fraction(next_cut - cut, unit), chosen))
    return samples


def _lined_up(laminar_sets: Sequence[int], size: int) -> list[int]:
    """The elements, sorted by the chain of sets that hold them. The members of a set share a start of that chain."""
    outermost_first = sorted(laminar_sets, key=lambda part: -part.bit_count())
    chains: list[list[int]] = [[] for _ in range(size)]
    for k, part in enumerate(outermost_first):
        for i in members(part):
            chains[i].append(k)
    return sorted(range(size), key=chains.__getitem__)
