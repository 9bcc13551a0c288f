"""Ready-made domains for `Paper.checks`."""

from collections.abc import Iterator
from fractions import Fraction
from functools import cache
from itertools import permutations

from hypothesis import strategies as st

from exact_ocrs.instances.constraint import Matroid
from exact_ocrs.instances.instance import Instance
from exact_ocrs.testing.harness.domain import Domain
from exact_ocrs.testing.strategies import all_matroids, families, matroids, prophet_instances


def _stated_instances(matroid: Matroid) -> Iterator[Instance]:
    """The points and values of the exhaustive runs.

    The average of the bases, with equal values; half of that, with the values 0, 1, 2, ...; and the first basis
    with weight 99/100, worth 1 an element, against the others' elements at 50 and at 200. The last two
    are nearly tight for the threshold algorithm.
    """
    bases, elements = matroid.maximal_sets(), matroid.elements
    average = [(Fraction(1, len(bases)), basis) for basis in bases]
    halved = [(Fraction(1, 2), frozenset[str]()), *((weight / 2, basis) for weight, basis in average)]
    lopsided = [
        (Fraction(99, 100), bases[0]),
        *((Fraction(1, 100 * len(rest)), b) for rest in [bases[1:] or bases] for b in rest),
    ]
    points = [(average, [1] * len(elements)), (halved, list(range(len(elements))))]
    points += [(lopsided, [1 if e in bases[0] else high for e in elements]) for high in (50, 200)]
    for sets, y in points:
        x = [sum(weight for weight, chosen in sets if e in chosen) for e in elements]
        yield Instance(matroid, x=x, y=y, decomposition=[{"weight": weight, "set": chosen} for weight, chosen in sets])


@cache
def _every_instance(size: int) -> list[Instance]:
    return [instance for matroid in all_matroids(size) for instance in _stated_instances(matroid)]


@cache
def _in_every_order(size: int) -> list[Instance]:
    return [Instance(each, order=order) for each in _every_instance(size) for order in permutations(each.elements)]


def _rank_one(size: int) -> list[Instance]:
    return [each for each in _in_every_order(size) if Matroid(each).rank() == 1]


def _random_instances(size: int) -> st.SearchStrategy[Instance]:
    """Mostly small, and if `size` allows, sometimes on 8 elements, where the non-representable matroids begin."""
    return prophet_instances(st.one_of(matroids(1, min(size, 6)), matroids(2, min(size, 6)), matroids(size, size)))


def _random_rank_one(size: int) -> st.SearchStrategy[Instance]:
    return prophet_instances(st.integers(1, size).map(lambda n: Matroid(kind="uniform", rank=1, elements=n)))


def _with_distributions(size: int) -> list[Instance]:
    atoms = ([(0, "1/2"), (2, "1/2")], [(1, 1)], [(1, "1/2"), (2, "1/3"), (9, "1/6")])
    return [Instance(m, values=[atoms[i % 3] for i in range(len(m.elements))]) for m in all_matroids(size)]


EVERY_ORDER = Domain(
    every=_in_every_order,
    listing="every matroid up to {} elements, at four points, in every order",
    sizes=(4, 5),
    strategy=_random_instances,
    sample_sizes=(6, 8),
)
MATROIDS = Domain(
    every=_every_instance,
    listing="every matroid up to {} elements, at four points",
    sizes=(5, 6),
    strategy=_random_instances,
    sample_sizes=(8, 8),
)
SMALL_MATROIDS = Domain(
    every=_every_instance,
    listing="every matroid up to {} elements, at four points",
    sizes=(4, 5),
    strategy=_random_instances,
    sample_sizes=(5, 6),
)
TINY_MATROIDS = Domain(
    every=_every_instance,
    listing="every matroid up to {} elements, at four points",
    sizes=(3, 4),
    strategy=lambda size: prophet_instances(matroids(1, size)),
    sample_sizes=(3, 5),
)
RANK_ONE = Domain(
    every=_rank_one,
    listing="rank 1 up to {} elements, at four points, in every order",
    sizes=(4, 5),
    strategy=_random_rank_one,
    sample_sizes=(6, 8),
)
FAMILIES = Domain(strategy=lambda size: prophet_instances(families(1, size)), sample_sizes=(4, 5))
DISTRIBUTIONS = Domain(
    every=_with_distributions,
    listing="every matroid up to {} elements, with one list of distributions",
    sizes=(4, 6),
    strategy=lambda size: prophet_instances(matroids(1, size), bernoulli=False),
    sample_sizes=(4, 5),
)
ANY_DISTRIBUTIONS = Domain(
    strategy=lambda size: prophet_instances(families(1, size), bernoulli=False), sample_sizes=(4, 5)
)
