"""Hypothesis strategies. They shrink toward few elements, simple kinds and small denominators."""

import random
from collections.abc import Iterator
from fractions import Fraction
from itertools import combinations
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

C = TypeVar("C", bound=Constraint)
Constraints = Constraint | st.SearchStrategy[Constraint] | None
# Few and small, so that zeros and ties are common; and one that dwarfs the others.
_VALUES = st.sampled_from([1, 0, 2, 3, 10, 100, Fraction(1, 2), Fraction(7, 3)])
_WEIGHTS = st.sampled_from([1, 2, 3, 9, 99])


def all_matroids(max_size: int) -> Iterator[Matroid]:
    """Not a strategy: every matroid on 1 to `max_size` elements, up to isomorphism. Needs the `census` extra."""
    for size in range(1, read_size(max_size) + 1):
        yield from map(Matroid, matroids_on(size))


@st.composite
def matroids(draw: st.DrawFn, min_size: int = 1, max_size: int = 5) -> Matroid:
    """Matroids of every kind, with loops and parallel elements. From 8 elements on, some are not representable."""
    return _unremarked(Matroid, _first_elements(draw, draw(_matroid_keys(max_size)), min_size, max_size))


@st.composite
def families(draw: st.DrawFn, min_size: int = 1, max_size: int = 5) -> Constraint:
    """Downward-closed families of every kind: matroids, matchings, knapsacks, listed ones and intersections."""
    n = max_size
    simple = st.one_of(_matroid_keys(n), _other_keys(n))
    both = st.fixed_dictionaries({"kind": st.just("intersection"), "of": st.lists(simple, min_size=2, max_size=2)})
    keys = draw(st.one_of(_matroid_keys(n), _other_keys(n), both))
    return _unremarked(Constraint, _first_elements(draw, keys, min_size, max_size))


def points(constraint: Constraint) -> st.SearchStrategy[dict[str, Fraction]]:
    """Points x of the polytope, by label: on its boundary, at its vertices and inside it."""
    size = len(constraint.elements)
    return _decompositions(constraint).map(lambda sets: dict(zip(constraint.elements, marginals(size, sets))))


@st.composite
def instances(draw: st.DrawFn, constraints: Constraints = None) -> Instance:
    """A constraint, by default a matroid, with a point and an order."""
    constraint = _constraint(draw, constraints)
    order = constraint._ground.in_order(_order(draw, len(constraint.elements)))
    return Instance(constraint, x=draw(points(constraint)), order=order)


@st.composite
def prophet_instances(draw: st.DrawFn, constraints: Constraints = None, bernoulli: bool = True) -> Instance:
    """With x, y and a decomposition; or, unless `bernoulli`, with a distribution of values for each element."""
    constraint = _constraint(draw, constraints)
    n = len(constraint.elements)
    order = constraint._ground.in_order(_order(draw, n))
    if bernoulli:
        sets = draw(_decompositions(constraint))
        decomposition = spell_decomposition(constraint._ground, sets)
        return Instance(
            constraint, x=marginals(n, sets), y=draw(_each(_VALUES, n)), decomposition=decomposition, order=order
        )
    weighted = draw(_each(st.lists(st.tuples(_VALUES, _WEIGHTS), min_size=1, max_size=3), n))
    values = [[(value, Fraction(weight, sum(w for _, w in atoms))) for value, weight in atoms] for atoms in weighted]
    return Instance(constraint, values=values, order=order)


def _unremarked(kind: type[C], keys: Document) -> C:
    """Notes are about what a user may have meant, and drawn keys mean just what they say."""
    with notes_held_back():
        return kind(keys)


def _first_elements(draw: st.DrawFn, keys: Document, min_size: int, max_size: int) -> Document:
    """No other draw depends on the size, so Hypothesis can lower it and keep the rest of a failing case."""
    whole = _unremarked(Constraint, keys | {"elements": max_size})
    return restricted(whole.to_dict(), whole._ground, list(range(draw(st.integers(min_size, max_size)))))


def _order(draw: st.DrawFn, size: int) -> list[int]:
    """From one draw, and such that fewer elements keep their relative order. It shrinks to the natural one."""
    rng = random.Random(seed := draw(st.integers(0, 10**6)))
    return sorted(range(size), key=lambda _: rng.random() if seed else 0)


def _constraint(draw: st.DrawFn, constraints: Constraints) -> Constraint:
    return (
        constraints if isinstance(constraints, Constraint) else draw(matroids() if constraints is None else constraints)
    )


@st.composite
def _decompositions(draw: st.DrawFn, constraint: Constraint) -> Decomposition:
    """Sets that greedy builds from a random order, all but a few of which run to the end."""
    family, sets = constraint._family, []
    for weight in draw(st.lists(_WEIGHTS, min_size=1, max_size=8)):
        chosen = 0
        for i in _order(draw, family.size)[draw(st.sampled_from([0, 0, 0, 0, 1, family.size // 2])) :]:
            chosen |= family.feasible(chosen | 1 << i) << i
        sets.append((weight, chosen))
    return [(Fraction(weight, sum(w for w, _ in sets)), chosen) for weight, chosen in sets]


def _each(strategy: st.SearchStrategy[Any], n: int) -> st.SearchStrategy[list[Any]]:
    return st.lists(strategy, min_size=n, max_size=n)


@st.composite
def _matroid_keys(draw: st.DrawFn, n: int) -> Document:
    labels = list(range(1, n + 1))
    kind = draw(
        st.sampled_from(["uniform", "graphic", "linear", "partition", "laminar", "transversal", "bases", "circuits"])
    )
    if kind == "uniform":
        return {"kind": kind, "rank": draw(st.sampled_from([*range(1, n + 1), 0]))}
    if kind == "graphic":
        pairs = [*combinations(range(draw(st.integers(2, max(2, n - 1)))), 2), (0, 0)]
        return {"kind": kind, "edges": draw(_each(st.sampled_from(pairs), n))}
    if kind == "linear":
        field = draw(st.sampled_from([2, 3, 4, 9, "Q"]))
        entries = st.sampled_from([1, 0, -1, 2, "1/2"] if field == "Q" else [1, 0, *range(2, int(field))])  # type: ignore[call-overload]
        vectors = draw(_each(_each(entries, draw(st.integers(1, 4))), n))
        return {"kind": kind, "field": field, "vectors": vectors} | ({"modulus": "least"} if field == 9 else {})
    if kind in ("partition", "laminar"):
        part = draw(_each(st.integers(0, 2), n))
        sets = [[e for e in labels if part[e - 1] == k] for k in sorted(set(part))]
        sets += [[e for e in labels if part[e - 1] < 2], labels] * (kind == "laminar")
        return {"kind": kind, "sets": sets, "capacities": draw(_each(st.sampled_from([1, 2, 3, 0]), len(sets)))}
    if kind == "transversal":
        return {"kind": kind, "neighbors": draw(_each(st.lists(st.sampled_from("abcd"), max_size=3, unique=True), n))}
    rank, hyperplanes = draw(_sparse_paving(n))
    if kind == "bases":
        return {"kind": kind, "sets": [s for s in combinations(labels, rank) if frozenset(s) not in hyperplanes]}
    larger = [s for s in combinations(labels, rank + 1) if not any(h <= set(s) for h in hyperplanes)]
    return {"kind": kind, "sets": [*map(sorted, hyperplanes), *larger]}


@st.composite
def _sparse_paving(draw: st.DrawFn, n: int) -> tuple[int, list[frozenset[int]]]:
    """A rank r, and dependent sets of r elements of which no two share r - 1."""
    if n >= 8 and draw(st.booleans()):  # It has the Vamos matroid as a restriction.
        pairs = [(1, 2), (3, 4), (5, 6), (7, 8)]
        return 4, [frozenset(a + b) for a, b in list(combinations(pairs, 2))[:5]]
    rank, kept = draw(st.integers(min(1, n), min(4, n))), list[frozenset[int]]()
    if 0 < rank < n:
        for chosen in draw(st.lists(st.frozensets(st.integers(1, n), min_size=rank, max_size=rank), max_size=n)):
            if all(len(chosen & other) < rank - 1 for other in kept):
                kept.append(chosen)
    return rank, kept


@st.composite
def _other_keys(draw: st.DrawFn, n: int) -> Document:
    kind = draw(st.sampled_from(["matching", "knapsack", "maximal"]))
    if kind == "matching":
        return {"kind": kind, "edges": draw(_each(st.lists(st.integers(0, 4), min_size=2, max_size=3, unique=True), n))}
    if kind == "knapsack":
        return {
            "kind": kind,
            "sizes": draw(_each(st.sampled_from([1, 2, 3, "1/2", 0, 5]), n)),
            "capacity": draw(st.integers(2, 4)),
        }
    elements = st.lists(st.integers(1, n), unique=True, max_size=n) if n else st.just([])
    return {"kind": kind, "sets": draw(st.lists(elements, min_size=1, max_size=4))}
