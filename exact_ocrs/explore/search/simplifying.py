"""Making a counterexample small enough to print in a paper."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from fractions import Fraction

from exact_ocrs.constraints.polytope import support
from exact_ocrs.constraints.sets import members
from exact_ocrs.explore.search.space import Candidate, Space

_ROUND_TOTALS = [digit * 10**power for power in range(1, 7) for digit in (3, 5, 10)]
_SMALL_TOTALS = [*range(1, 21), *_ROUND_TOTALS]


def simplified(space: Space, candidate: Candidate, is_counterexample: Callable[[Candidate], bool]) -> Candidate:
    """Take the first simpler counterexample, again and again. Each lowers a count or a total, so this ends."""
    while True:
        simpler = next(filter(is_counterexample, _simpler(space, candidate)), None)
        if simpler is None:
            return candidate
        candidate = simpler


def _simpler(space: Space, candidate: Candidate) -> Iterator[Candidate]:
    if space.varies_x:
        yield from _with_a_set_fewer(candidate)
        yield from _with_an_element_fewer(space, candidate)
        yield from _with_rounder_weights(candidate)
    if space.varies_values:
        for rounded in roundings(candidate.y):
            yield replace(candidate, y=rounded)


def _with_a_set_fewer(candidate: Candidate) -> Iterator[Candidate]:
    sets = candidate.sets
    if len(sets) > 1:
        for k in range(len(sets)):
            yield replace(candidate, sets=sets[:k] + sets[k + 1 :])


def _with_an_element_fewer(space: Space, candidate: Candidate) -> Iterator[Candidate]:
    for i in members(support(space.x(candidate))):
        sets = tuple((weight, chosen & ~(1 << i)) for weight, chosen in candidate.sets)
        yield replace(candidate, sets=sets)


def _with_rounder_weights(candidate: Candidate) -> Iterator[Candidate]:
    weights, sets = zip(*candidate.sets)
    for rounded in roundings(weights):
        yield replace(candidate, sets=tuple(zip(rounded, sets)))


def roundings(weights: tuple[int, ...]) -> Iterator[tuple[int, ...]]:
    """Positive weights in nearly the same proportions with a smaller total, the smallest first."""
    whole = sum(weights)
    for total in _SMALL_TOTALS:
        if not len(weights) <= total < whole:
            continue
        rounded = [max(1, round(Fraction(weight * total, whole))) for weight in weights]
        heaviest = weights.index(max(weights))
        rounded[heaviest] += total - sum(rounded)
        if min(rounded) > 0:
            yield tuple(rounded)
