"""One rule that reaches a given c in most orders, so that a certificate need list only the others."""

from collections.abc import Iterator
from fractions import Fraction
from functools import cache
from itertools import count
from math import prod

from .problem import Order, Problem
from .reading import Rational, limit_states, part
from .symmetry import Symmetry


def every_order(problem: Problem, symmetry: Symmetry) -> Iterator[Order]:
    """Of the live elements, up to symmetry."""
    prefixes: list[Order] = [()]
    while prefixes:
        if len(prefix := prefixes.pop()) == len(problem.live):
            yield prefix
        prefixes += [(*prefix, i) for i in symmetry.continuations(problem.live, frozenset(prefix))]


def orders_left_over(problem: Problem, symmetry: Symmetry, c: Fraction) -> Iterator[Order]:
    """The orders of the live elements, up to symmetry, in which the rule cannot give every element c.

    The rule knows the probability of each selected set. It finds a total of c among those that have room
    for the next element, and accepts there. Which it tries first affects only how many orders are left over.
    """
    x, live, feasible = problem.x, problem.live, problem.family.feasible
    limit_states(3 ** len(live))
    steps = count()
    scale = c.denominator * prod(p.denominator for p in x)

    @cache
    def room(selected: int, later: frozenset[int]) -> Fraction:
        if not later:
            return Fraction(1)
        i, rest = min(later), later - {min(later)}
        return room(selected, rest) + (x[i] * room(selected | 1 << i, rest) if feasible(selected | 1 << i) else 0)

    @cache
    def cheapest_first(arrived: frozenset[int], i: int) -> list[int]:
        sets, later = [0], frozenset(live) - arrived - {i}
        for j in arrived:
            sets += [selected | 1 << j for selected in sets if feasible(selected | 1 << j | 1 << i)]
        return sorted(sets, key=lambda selected: (room(selected, later) / room(selected | 1 << i, later), selected))

    def extend(prefix: Order, masses: dict[int, Rational], failed: bool) -> Iterator[Order]:
        limit_states(next(steps))
        if failed and len(prefix) == len(live):
            yield prefix
        for i in symmetry.continuations(live, arrived := frozenset(prefix)):
            after, missing = dict(masses), part(c.numerator * scale, c.denominator)
            for selected in cheapest_first(arrived, i):
                if willing := min(missing, masses.get(selected, 0)):
                    missing -= willing
                    after[selected | 1 << i] = part(willing * x[i].numerator, x[i].denominator)
                    after[selected] -= after[selected | 1 << i]
            yield from extend((*prefix, i), after, failed or missing > 0)

    return extend((), {0: scale}, False)
