"""Hypothesis strategies. They shrink toward few elements, simple kinds and small denominators."""

import random
from collections.abc import Iterator
from fractions import Fraction
from typing import Any, TypeVar

from hypothesis import strategies as st

from exact_ocrs.constraints.polytope import Decomposition, marginals
from exact_ocrs.errors import notes_held_back
from exact_ocrs.explore.small_matroids import matroids_on, read_size
from exact_ocrs.instances.constraint import Constraint, Matroid
from exact_ocrs.instances.instance import Instance
from exact_ocrs.problems.fields import Document
from exact_ocrs.problems.problem import spell_decomposition
from exact_ocrs.problems.restriction import restricted
from exact_ocrs.testing.keys import exactly, matroid_keys, other_keys

C = TypeVar("C", bound=Constraint)
Constraints = Constraint | st.SearchStrategy[Constraint] | None
# Few and small, so that zeros and ties are common; and one that dwarfs the others.
_VALUES = st.sampled_from([1, 0, 2, 3, 10, 100, Fraction(1, 2), Fraction(7, 3)])
_ODDS = st.sampled_from([1, 2, 3, 9, 99])


def all_matroids(max_size: int) -> Iterator[Matroid]:
    """Not a strategy: every matroid on 1 to `max_size` elements, up to isomorphism. Needs the `census` extra.

    >>> [matroid.rank() for matroid in all_matroids(1)]
    [0, 1]
    """
    for size in range(1, read_size(max_size) + 1):
        yield from map(Matroid, matroids_on(size))


@st.composite
def matroids(draw: st.DrawFn, min_size: int = 1, max_size: int = 5) -> Matroid:
    """Matroids of every kind, with loops and parallel elements. From 8 elements on, some are not representable.

    >>> from hypothesis import given
    >>> @given(matroids(max_size=4))
    ... def test_the_dual_has_the_other_rank(matroid):
    ...     assert matroid.rank() + matroid.dual().rank() == len(matroid.elements)
    >>> test_the_dual_has_the_other_rank()
    """
    keys = draw(matroid_keys(max_size))
    return _unremarked(Matroid, _first_elements(draw, keys, min_size, max_size))


@st.composite
def families(draw: st.DrawFn, min_size: int = 1, max_size: int = 5) -> Constraint:
    """Downward-closed families of every kind: matroids, matchings, knapsacks, listed ones and intersections.

    >>> from hypothesis import given
    >>> @given(families(max_size=4))
    ... def test_subsets_are_feasible(family):
    ...     for chosen in family.maximal_sets():
    ...         assert family.is_feasible(sorted(chosen)[1:])
    >>> test_subsets_are_feasible()
    """
    simple = st.one_of(matroid_keys(max_size), other_keys(max_size))
    intersections = st.fixed_dictionaries({"kind": st.just("intersection"), "of": exactly(2, simple)})
    keys = draw(st.one_of(matroid_keys(max_size), other_keys(max_size), intersections))
    return _unremarked(Constraint, _first_elements(draw, keys, min_size, max_size))


def points(constraint: Constraint) -> st.SearchStrategy[dict[str, Fraction]]:
    """Points x of the polytope, by label: on its boundary, at its vertices and inside it.

    >>> from hypothesis import given
    >>> @given(points(Matroid("fano")))
    ... def test_x_is_within_the_rank(x):
    ...     assert sum(x.values()) <= 3
    >>> test_x_is_within_the_rank()
    """

    def point_of(decomposition: Decomposition) -> dict[str, Fraction]:
        x = marginals(len(constraint.elements), decomposition)
        return dict(zip(constraint.elements, x))

    return _decompositions(constraint).map(point_of)


@st.composite
def instances(draw: st.DrawFn, constraints: Constraints = None) -> Instance:
    """A constraint, by default a matroid, with a point and an order.

    >>> from hypothesis import given
    >>> from exact_ocrs.testing import assert_at_least
    >>> @given(instances(Matroid("complete:3")))
    ... def test_a_half_is_selectable(instance):
    ...     assert_at_least(instance, "1/2")
    >>> test_a_half_is_selectable()
    """
    constraint = _constraint(draw, constraints)
    order = constraint._ground.in_order(_order(draw, len(constraint.elements)))
    return Instance(constraint, x=draw(points(constraint)), order=order)


@st.composite
def prophet_instances(draw: st.DrawFn, constraints: Constraints = None, bernoulli: bool = True) -> Instance:
    """With x, y and a decomposition; or, unless `bernoulli`, with a distribution of values for each element.

    >>> from hypothesis import given
    >>> from exact_ocrs.testing import assert_at_least
    >>> @given(prophet_instances(Matroid("uniform:1,3")))
    ... def test_thresholds_earn_half(instance):
    ...     assert_at_least(instance, "1/2", algorithm="threshold", quantity="ratio")
    >>> test_thresholds_earn_half()
    """
    constraint = _constraint(draw, constraints)
    n = len(constraint.elements)
    order = constraint._ground.in_order(_order(draw, n))
    if bernoulli:
        sets = draw(_decompositions(constraint))
        x = marginals(n, sets)
        y = draw(exactly(n, _VALUES))
        decomposition = spell_decomposition(constraint._ground, sets)
        return Instance(constraint, x=x, y=y, decomposition=decomposition, order=order)
    atoms = st.lists(st.tuples(_VALUES, _ODDS), min_size=1, max_size=3)
    values = [_distribution(drawn) for drawn in draw(exactly(n, atoms))]
    return Instance(constraint, values=values, order=order)


def _unremarked(kind: type[C], keys: Document) -> C:
    """Notes are about what a user may have meant, and drawn keys mean just what they say."""
    with notes_held_back():
        return kind(keys)


def _first_elements(draw: st.DrawFn, keys: Document, min_size: int, max_size: int) -> Document:
    """No other draw depends on the size, so Hypothesis can lower it and keep the rest of a failing case."""
    whole = _unremarked(Constraint, keys | {"elements": max_size})
    size = draw(st.integers(min_size, max_size))
    return restricted(whole.to_dict(), whole._ground, list(range(size)))


def _order(draw: st.DrawFn, size: int) -> list[int]:
    """From one draw, and such that fewer elements keep their relative order. It shrinks to the natural one."""
    seed = draw(st.integers(0, 10**6))
    if seed == 0:
        return list(range(size))
    rng = random.Random(seed)
    return sorted(range(size), key=lambda _: rng.random())


def _constraint(draw: st.DrawFn, constraints: Constraints) -> Constraint:
    if isinstance(constraints, Constraint):
        return constraints
    if constraints is None:
        return draw(matroids())
    return draw(constraints)


@st.composite
def _decompositions(draw: st.DrawFn, constraint: Constraint) -> Decomposition:
    """Sets that greedy builds from a random order. Most are maximal, and a few skip the start of their order."""
    family = constraint._family
    odds = draw(st.lists(_ODDS, min_size=1, max_size=8))
    decomposition = []
    for share in _normalised(odds):
        order = _order(draw, family.size)
        skipped = draw(st.sampled_from([0, 0, 0, 0, 1, family.size // 2]))
        chosen = 0
        for i in order[skipped:]:
            if family.feasible(chosen | 1 << i):
                chosen |= 1 << i
        decomposition.append((share, chosen))
    return decomposition


def _distribution(atoms: list[tuple[Any, int]]) -> list[tuple[Any, Fraction]]:
    values = [value for value, _ in atoms]
    probabilities = _normalised([odds for _, odds in atoms])
    return list(zip(values, probabilities))


def _normalised(odds: list[int]) -> list[Fraction]:
    total = sum(odds)
    return [Fraction(each, total) for each in odds]
