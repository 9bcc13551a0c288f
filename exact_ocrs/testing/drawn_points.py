"""Drawing orders, points and values that bite. In each list of choices the simplest is first, for shrinking."""

import random
from collections.abc import Iterable, Sequence
from fractions import Fraction
from math import ceil

from hypothesis import strategies as st

from exact_ocrs.constraints.family import Family
from exact_ocrs.constraints.polytope import Decomposition
from exact_ocrs.testing.keys import exactly

Value = int | Fraction
Distribution = list[tuple[Value, Fraction]]
# Few and small, so that zeros and ties are common; and one that dwarfs the others.
_VALUES: st.SearchStrategy[Value] = st.sampled_from([1, 0, 2, 3, 10, 100, Fraction(1, 2), Fraction(7, 3)])
_ODDS = st.sampled_from([1, 2, 3, 9, 99])
# Which of the elements that no drawn set holds are given a set of their own.
_COVERS = st.sampled_from(["all"] * 8 + ["none"] + ["until there is contention"] * 5 + ["all"] * 6)
_RARITIES = st.sampled_from([9, 1, 1, 3, 99])
_IS_INSIDE = st.sampled_from([False, False, False, True, False])
_IS_PLAIN = st.sampled_from([True] + [False] * 5)
_PEAKS = st.sampled_from([0, 2, 2, 2, 3, 3, 3, 10, 10, 10])


def draw_order(draw: st.DrawFn, size: int) -> list[int]:
    """From one draw, and such that fewer elements keep their relative order. It shrinks to the natural one."""
    seed = draw(st.integers(0, 10**6))
    if seed == 0:
        return list(range(size))
    rng = random.Random(seed)
    return sorted(range(size), key=lambda _: rng.random())


@st.composite
def decompositions(draw: st.DrawFn, family: Family) -> Decomposition:
    """Sets that greedy builds from random orders. Mostly all are maximal, which puts x on the boundary.

    The elements that they miss get sets with the least odds. So these are rare, and contend with the others.
    """
    cover = draw(_COVERS)
    is_inside = draw(_IS_INSIDE)
    rarity = draw(_RARITIES)
    odds = [rarity * each for each in draw(st.lists(_ODDS, min_size=1, max_size=6))]
    sets = []
    live = 0
    for _ in odds:
        order = draw_order(draw, family.size)
        skipped = draw(st.sampled_from([0, 1, family.size // 2, family.size])) if is_inside else 0
        sets.append(_greedy(family, order[skipped:]))
        live |= sets[-1]

    for i in range(family.size):
        if cover == "none" or (cover != "all" and not family.feasible(live)):
            break
        if not live >> i & 1 and family.feasible(1 << i):
            sets.append(_greedy(family, [i, *range(family.size)]))
            odds.append(1)
            live |= sets[-1]
    return list(zip(_normalised(odds), sets))


def draw_values(draw: st.DrawFn, x: Sequence[Fraction]) -> list[Value]:
    """Mostly, the rarer an element, the more it is worth."""
    is_plain = draw(_IS_PLAIN)
    values = draw(exactly(len(x), _VALUES))
    uncertain = [i for i, chance in enumerate(x) if 0 < chance < 1]
    if is_plain or not uncertain:
        return values
    for i in uncertain:
        values[i] *= round(1 / x[i])
    # The rarest one alone lifts the price of an element that would displace it, to four times any other value.
    rarest = min(reversed(uncertain), key=lambda i: x[i])
    values[rarest] = 4 * max(1, *values) * ceil(1 / x[rarest])
    return values


def draw_distributions(draw: st.DrawFn, size: int) -> list[Distribution]:
    """Up to three atoms for each element. Mostly one is a rare peak, above all the common values.

    The peaks take half of one unit of the ex-ante relaxation. So each element gets some x, and the common atoms
    compete for the rest, which leaves one of them cut by its quantile.
    """
    peak = draw(_PEAKS)
    atoms = st.lists(st.tuples(_VALUES, _ODDS), min_size=1, max_size=2 if peak else 3)
    distributions = [_distribution(drawn) for drawn in draw(exactly(size, atoms))]
    if not peak:
        return distributions
    highest: Value = 1
    for distribution in distributions:
        highest = max(highest, *(value for value, _ in distribution))
    return [_with_atom(distribution, peak * highest, Fraction(1, 2 * size)) for distribution in distributions]


def _greedy(family: Family, order: Iterable[int]) -> int:
    chosen = 0
    for i in order:
        if family.feasible(chosen | 1 << i):
            chosen |= 1 << i
    return chosen


def _distribution(atoms: list[tuple[Value, int]]) -> Distribution:
    values = [value for value, _ in atoms]
    probabilities = _normalised([odds for _, odds in atoms])
    return list(zip(values, probabilities))


def _with_atom(distribution: Distribution, value: Value, chance: Fraction) -> Distribution:
    others = [(other, probability * (1 - chance)) for other, probability in distribution]
    return [*others, (value, chance)]


def _normalised(odds: list[int]) -> list[Fraction]:
    total = sum(odds)
    return [Fraction(each, total) for each in odds]
