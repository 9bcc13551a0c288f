"""Ready-made domains for `Paper.checks`. Each case is an `Instance`, with y or, in the last two domains, `values`.

Listing every matroid needs the `census` extra, once a check runs.
"""

from hypothesis import strategies as st

from exact_ocrs.instances.constraint import Matroid
from exact_ocrs.instances.instance import Instance
from exact_ocrs.testing import chosen_cases, listed_cases
from exact_ocrs.testing.harness.domain import Domain
from exact_ocrs.testing.strategies import families, matroids, prophet_instances

__all__ = [
    "ANY_DISTRIBUTIONS",
    "DISTRIBUTIONS",
    "EVERY_ORDER",
    "FAMILIES",
    "MATROIDS",
    "RANK_ONE",
    "SMALL_MATROIDS",
    "TINY_MATROIDS",
]


def _random_instances(size: int) -> st.SearchStrategy[Instance]:
    """Mostly small, and if `size` allows, sometimes on 8 elements, where the non-representable matroids begin."""
    small = min(size, 6)
    return prophet_instances(st.one_of(matroids(1, small), matroids(2, small), matroids(size, size)))


def _random_rank_one(size: int) -> st.SearchStrategy[Instance]:
    return prophet_instances(st.integers(2, size).map(lambda n: Matroid(kind="uniform", rank=1, elements=n)))


EVERY_ORDER = Domain(
    every=listed_cases.in_every_order,
    listing="every matroid up to {} elements, at four points, in every order",
    sizes=(4, 5),
    examples=chosen_cases.on_matroids,
    strategy=_random_instances,
    sample_sizes=(6, 8),
)
MATROIDS = Domain(
    every=listed_cases.on_matroids,
    listing="every matroid up to {} elements, at four points",
    sizes=(5, 6),
    examples=chosen_cases.on_matroids,
    strategy=_random_instances,
    sample_sizes=(8, 8),
)
SMALL_MATROIDS = Domain(
    every=listed_cases.on_matroids,
    listing="every matroid up to {} elements, at four points",
    sizes=(4, 5),
    examples=chosen_cases.on_matroids,
    strategy=_random_instances,
    sample_sizes=(5, 6),
)
TINY_MATROIDS = Domain(
    every=listed_cases.on_matroids,
    listing="every matroid up to {} elements, at four points",
    sizes=(3, 4),
    examples=chosen_cases.on_tiny_matroids,
    strategy=lambda size: prophet_instances(matroids(1, size)),
    sample_sizes=(3, 5),
)
RANK_ONE = Domain(
    every=listed_cases.in_rank_one,
    listing="rank 1 up to {} elements, at four points, in every order",
    sizes=(4, 5),
    examples=chosen_cases.in_rank_one,
    strategy=_random_rank_one,
    sample_sizes=(6, 8),
)
FAMILIES = Domain(
    every=listed_cases.on_families,
    listing="every downward-closed family up to {} elements, at four points",
    sizes=(3, 4),
    examples=chosen_cases.on_families,
    strategy=lambda size: prophet_instances(families(1, size)),
    sample_sizes=(4, 5),
)
DISTRIBUTIONS = Domain(
    every=listed_cases.matroids_with_distributions,
    listing="every matroid up to {} elements, with one list of distributions",
    sizes=(4, 6),
    examples=chosen_cases.matroids_with_distributions,
    strategy=lambda size: prophet_instances(matroids(1, size), bernoulli=False),
    sample_sizes=(4, 5),
)
ANY_DISTRIBUTIONS = Domain(
    every=listed_cases.families_with_distributions,
    listing="every downward-closed family up to {} elements, with one list of distributions",
    sizes=(3, 4),
    examples=chosen_cases.families_with_distributions,
    strategy=lambda size: prophet_instances(families(1, size), bernoulli=False),
    sample_sizes=(4, 5),
)
