"""The examples of the domains: tight instances, those of the errata, and named families that are no matroids."""

from fractions import Fraction
from functools import cache
from typing import Any

from exact_ocrs.instances.instance import Instance

_RARE = Fraction(1, 1000)


@cache
def in_rank_one() -> list[Instance]:
    """Bernoulli instances of "at most one", on up to 5 elements."""
    return [
        # From the errata: a sure element, and an element that the accepted set spans.
        _at_most_one(x=[1], y=[1]),
        _at_most_one(x=["1/2", "1/2"], y=[1, 1]),
        # Tight for 1/2. The common element is just above its threshold, and nearly all that is earned is revenue.
        _beside_a_rare_element(common=1, worth=1000),
        # Here it is just below, and is refused. The rare element alone earns half of the ex-ante value.
        _beside_a_rare_element(common=1, worth=1002),
        # Here the revenue is nearly 0, and the utility nearly half.
        _beside_a_rare_element(common=1, worth=10**6),
        # Near 1 - 1/e. In random order, both the thresholds' ratio and the best selectability are below 2/3.
        _beside_a_rare_element(common=3, worth=700),
        _beside_a_rare_element(common=4, worth=650),
    ]


@cache
def on_matroids() -> list[Instance]:
    """Those in rank 1, and the erratum of Lemma 3.11."""
    x = ["1/2", "1/4", "1/4"]
    singletons = [{"weight": share, "set": [i]} for i, share in enumerate(x, 1)]
    negative_term = Instance(kind="uniform", rank=2, x=x, y=[1, 1, 100], decomposition=singletons)
    return [*in_rank_one(), negative_term]


def on_tiny_matroids() -> list[Instance]:
    """Those on up to 4 elements."""
    return [instance for instance in on_matroids() if len(instance.elements) <= 4]


@cache
def on_families() -> list[Instance]:
    """Those on tiny matroids, and the non-matroids."""
    return [*on_tiny_matroids(), *_non_matroids()]


@cache
def matroids_with_distributions() -> list[Instance]:
    """The erratum of an atom that straddles its quantile, and those on tiny matroids."""
    straddling_atom = _at_most_one(values=[[(1, 1)], [(2, "1/2"), (0, "1/2")]])
    sure_against_rare = _at_most_one(values=[[(1, 1)], [(1 / _RARE, _RARE), (0, 1 - _RARE)]])
    return [straddling_atom, sure_against_rare, *map(_with_distributions, on_tiny_matroids())]


@cache
def families_with_distributions() -> list[Instance]:
    """Those on matroids, and the non-matroids."""
    return [*matroids_with_distributions(), *map(_with_distributions, _non_matroids())]


def _at_most_one(**keys: Any) -> Instance:
    return Instance(kind="uniform", rank=1, **keys)


def _beside_a_rare_element(common: int, worth: int) -> Instance:
    """So many equal elements of value 1, and last a rare one of that worth."""
    x = [(1 - _RARE) / common] * common + [_RARE]
    return _at_most_one(x=x, y=[1] * common + [worth])


def _non_matroids() -> list[Instance]:
    half = (1 - _RARE) / 2
    path = Instance(
        name="matchings of a path, with its rare middle edge last",
        kind="matching",
        edges=[("a", "b"), ("c", "d"), ("b", "c")],
        x=[1 - _RARE, 1 - _RARE, _RARE],
        y=[1, 1, 2000],
    )
    pentagon = Instance(
        name="matchings of a pentagon",
        kind="matching",
        edges=[(i, (i + 1) % 5) for i in range(5)],
        x=["2/5"] * 5,
        y=[1, 1, 1, 1, 10],
    )
    knapsack = Instance(
        name="a knapsack with a small item, two large ones, and a rare one that fills it",
        kind="knapsack",
        sizes=[1, 3, 3, 4],
        capacity=4,
        x=[1 - _RARE, half, half, _RARE],
        y=[1, 2, 2, 3000],
    )
    pairs = Instance(
        name="one of two disjoint pairs",
        kind="maximal",
        elements=4,
        sets=[[1, 3], [2, 4]],
        x=["1/2"] * 4,
        y=[1, 1, 2, 5],
    )
    return [path, pentagon, knapsack, pairs]


def _with_distributions(instance: Instance) -> Instance:
    """Each element is worth y with probability x, and else 0."""
    y = instance.y or {}
    values = []
    for i, x in instance.x.items():
        atoms = [(y[i], x), (Fraction(0), 1 - x)]
        values.append([(value, chance) for value, chance in atoms if chance])
    return Instance(instance.constraint, values=values)
