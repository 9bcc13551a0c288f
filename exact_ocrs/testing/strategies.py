"""Hypothesis strategies. They shrink toward few elements, simple kinds and small denominators.

Most draws are hard ones: elements contend, x is on the boundary, and rare elements are worth much.
"""

from collections.abc import Iterator
from fractions import Fraction

from hypothesis import strategies as st

from exact_ocrs.constraints.polytope import Decomposition, marginals
from exact_ocrs.errors import notes_held_back
from exact_ocrs.explore.small_matroids import matroids_on, read_size
from exact_ocrs.instances.constraint import Constraint, Matroid
from exact_ocrs.instances.instance import Instance
from exact_ocrs.problems.problem import spell_decomposition
from exact_ocrs.testing.drawn_constraints import breaks_exchange, draw_constraint, has_conflict
from exact_ocrs.testing.drawn_points import decompositions, draw_distributions, draw_order, draw_values
from exact_ocrs.testing.keys import exactly, matroid_keys, other_keys

Constraints = Constraint | st.SearchStrategy[Constraint] | None
# The fewest elements of a family that is no matroid.
_LEAST_NON_MATROID = 3
_IS_MATROID = st.sampled_from([True] + [False] * 11)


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
    return draw_constraint(draw, Matroid, matroid_keys(max_size), has_conflict, min_size, max_size)


@st.composite
def families(draw: st.DrawFn, min_size: int = 1, max_size: int = 5) -> Constraint:
    """Downward-closed families of every kind: matchings, knapsacks, listed ones, intersections and a few matroids.

    >>> from hypothesis import given
    >>> @given(families(max_size=4))
    ... def test_subsets_are_feasible(family):
    ...     for chosen in family.maximal_sets():
    ...         assert family.is_feasible(sorted(chosen)[1:])
    >>> test_subsets_are_feasible()
    """
    if draw(_IS_MATROID):
        return draw_constraint(draw, Constraint, matroid_keys(max_size), has_conflict, min_size, max_size)
    simple = st.one_of(matroid_keys(max_size), other_keys(max_size))
    intersections = st.fixed_dictionaries({"kind": st.just("intersection"), "of": exactly(2, simple)})
    keys = st.one_of(other_keys(max_size), intersections)
    trait = breaks_exchange if max_size >= _LEAST_NON_MATROID else has_conflict
    return draw_constraint(draw, Constraint, keys, trait, min_size, max_size)


def points(constraint: Constraint) -> st.SearchStrategy[dict[str, Fraction]]:
    """Points x of the polytope, by label: mostly on its boundary, and also at its vertices and inside it.

    >>> from hypothesis import given
    >>> @given(points(Matroid("fano")))
    ... def test_x_is_within_the_rank(x):
    ...     assert sum(x.values()) <= 3
    >>> test_x_is_within_the_rank()
    """

    def point_of(decomposition: Decomposition) -> dict[str, Fraction]:
        x = marginals(len(constraint.elements), decomposition)
        return dict(zip(constraint.elements, x))

    return decompositions(constraint._family).map(point_of)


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
    order = constraint._ground.in_order(draw_order(draw, len(constraint.elements)))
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
    order = constraint._ground.in_order(draw_order(draw, n))
    if bernoulli:
        sets = draw(decompositions(constraint._family))
        x = marginals(n, sets)
        y = draw_values(draw, x)
        decomposition = spell_decomposition(constraint._ground, sets)
        return Instance(constraint, x=x, y=y, decomposition=decomposition, order=order)
    values = draw_distributions(draw, n)
    with notes_held_back():  # Drawn values often tie.
        return Instance(constraint, values=values, order=order)


def _constraint(draw: st.DrawFn, constraints: Constraints) -> Constraint:
    if isinstance(constraints, Constraint):
        return constraints
    if constraints is None:
        return draw(matroids())
    return draw(constraints)
