"""Every small downward-closed family that is no matroid, for the statements that are about any family."""

from collections.abc import Iterator
from fractions import Fraction
from functools import cache
from itertools import combinations, permutations

from exact_ocrs import Constraint, Instance
from exact_ocrs.testing import Domain, families, prophet_instances

Set = frozenset[int]
Antichain = frozenset[Set]


def is_matroid(constraint: Constraint) -> bool:
    """The exchange axiom, for the maximal sets."""
    maximal = {frozenset(chosen) for chosen in constraint.maximal_sets()}
    for A, B in permutations(maximal, 2):
        for leaving in A - B:
            if not any(A - {leaving} | {entering} in maximal for entering in B - A):
                return False
    return True


def _antichains(candidates: list[Set]) -> Iterator[Antichain]:
    if not candidates:
        yield frozenset()
        return
    first, *others = candidates
    yield from _antichains(others)
    incomparable = [other for other in others if not (first <= other or other <= first)]
    for rest in _antichains(incomparable):
        yield rest | {first}


def _relabelled(antichain: Antichain, labels: tuple[int, ...]) -> Antichain:
    return frozenset(frozenset(labels[i - 1] for i in chosen) for chosen in antichain)


def _families(n: int) -> Iterator[Constraint]:
    """Those in which each of n elements is feasible on its own, one for each isomorphism class."""
    ground = range(1, n + 1)
    nonempty = [frozenset(chosen) for size in ground for chosen in combinations(ground, size)]
    seen: set[Antichain] = set()
    for antichain in _antichains(nonempty):
        if antichain not in seen and len(frozenset().union(*antichain)) == n:
            seen.update(_relabelled(antichain, labels) for labels in permutations(ground))
            yield Constraint(kind="maximal", elements=n, sets=sorted(map(sorted, antichain)))


def _at_two_points(family: Constraint) -> Iterator[Instance]:
    """Averages of the maximal sets: with equal odds, and with the odds 1, 3, 9 and so on."""
    maximal = family.maximal_sets()
    y = list(range(1, len(family.elements) + 1))
    for growth in (1, 3):
        odds = [growth**k for k in range(len(maximal))]
        x = dict.fromkeys(family.elements, Fraction(0))
        for share, chosen in zip(odds, maximal):
            for i in chosen:
                x[i] += Fraction(share, sum(odds))
        yield Instance(family, x=x, y=y)


@cache
def _every_instance(size: int) -> list[Instance]:
    instances = []
    for n in range(1, size + 1):
        for family in _families(n):
            if not is_matroid(family):
                instances += _at_two_points(family)
    return instances


NON_MATROIDS = Domain(
    every=_every_instance,
    listing="every non-matroid without loops up to {} elements, at two points",
    sizes=(4, 5),
    strategy=lambda size: prophet_instances(families(3, size).filter(lambda family: not is_matroid(family))),
    sample_sizes=(4, 5),
    draws=(25, 50),
)
