"""Strategies for the keys of a constraint on the elements 1, ..., n, one for each kind.

Hypothesis shrinks toward the start of each list of choices, so the simplest choice comes first.
"""

from itertools import combinations, compress
from typing import Any

from hypothesis import strategies as st

from exact_ocrs.problems.fields import Document

_MATROID_KINDS = ["uniform", "graphic", "linear", "partition", "laminar", "transversal", "bases", "circuits"]
_OTHER_KINDS = ["matching", "knapsack", "maximal"]
_FIELDS: list[int | str] = [2, 3, 4, 9, "Q"]
_VAMOS_SIZE = 8


@st.composite
def matroid_keys(draw: st.DrawFn, n: int) -> Document:
    """A matroid of any kind."""
    kind = draw(st.sampled_from(_MATROID_KINDS))
    return {"kind": kind} | _KEYS_OF_KIND[kind](draw, n)


@st.composite
def other_keys(draw: st.DrawFn, n: int) -> Document:
    """A matching, a knapsack or a listed family."""
    kind = draw(st.sampled_from(_OTHER_KINDS))
    return {"kind": kind} | _KEYS_OF_KIND[kind](draw, n)


def exactly(count: int, entries: st.SearchStrategy[Any]) -> st.SearchStrategy[list[Any]]:
    """Lists of this many entries."""
    return st.lists(entries, min_size=count, max_size=count)


def _uniform(draw: st.DrawFn, n: int) -> Document:
    ranks = [*range(1, n + 1), 0]
    return {"rank": draw(st.sampled_from(ranks))}


def _graphic(draw: st.DrawFn, n: int) -> Document:
    vertices = draw(st.integers(2, max(2, n - 1)))
    loop = (0, 0)
    edges = st.sampled_from([*combinations(range(vertices), 2), loop])
    return {"edges": draw(exactly(n, edges))}


def _linear(draw: st.DrawFn, n: int) -> Document:
    field = draw(st.sampled_from(_FIELDS))
    entries: list[int | str] = [1, 0, -1, 2, "1/2"] if field == "Q" else [1, 0, *range(2, int(field))]
    dimension = draw(st.integers(1, 4))
    vectors = exactly(dimension, st.sampled_from(entries))
    keys: Document = {"field": field, "vectors": draw(exactly(n, vectors))}
    if field == 9:
        keys["modulus"] = "least"
    return keys


def _partition(draw: st.DrawFn, n: int) -> Document:
    return _with_capacities(draw, _parts(_colours(draw, n)))


def _laminar(draw: st.DrawFn, n: int) -> Document:
    colours = _colours(draw, n)
    first_two_parts = [element for element, colour in colours.items() if colour < 2]
    everything = list(colours)
    return _with_capacities(draw, [*_parts(colours), first_two_parts, everything])


def _colours(draw: st.DrawFn, n: int) -> dict[int, int]:
    """One of three colours for each element."""
    drawn = draw(exactly(n, st.integers(0, 2)))
    return dict(enumerate(drawn, 1))


def _parts(colours: dict[int, int]) -> list[list[int]]:
    parts: dict[int, list[int]] = {}
    for element, colour in colours.items():
        parts.setdefault(colour, []).append(element)
    return [parts[colour] for colour in sorted(parts)]


def _with_capacities(draw: st.DrawFn, sets: list[list[int]]) -> Document:
    capacities = st.sampled_from([1, 2, 3, 0])
    return {"sets": sets, "capacities": draw(exactly(len(sets), capacities))}


def _transversal(draw: st.DrawFn, n: int) -> Document:
    neighbors = st.lists(st.sampled_from("abcd"), max_size=3, unique=True)
    return {"neighbors": draw(exactly(n, neighbors))}


def _bases(draw: st.DrawFn, n: int) -> Document:
    rank, hyperplanes = draw(_sparse_paving(n))
    candidates = combinations(range(1, n + 1), rank)
    return {"sets": [chosen for chosen in candidates if frozenset(chosen) not in hyperplanes]}


def _circuits(draw: st.DrawFn, n: int) -> Document:
    rank, hyperplanes = draw(_sparse_paving(n))
    circuits = [sorted(hyperplane) for hyperplane in hyperplanes]
    for chosen in combinations(range(1, n + 1), rank + 1):
        if not any(hyperplane.issubset(chosen) for hyperplane in hyperplanes):
            circuits.append(list(chosen))
    return {"sets": circuits}


@st.composite
def _sparse_paving(draw: st.DrawFn, n: int) -> tuple[int, list[frozenset[int]]]:
    """A rank r, and dependent sets of r elements of which no two share r - 1. That is always a matroid."""
    if n >= _VAMOS_SIZE and draw(st.booleans()):
        return 4, _vamos_planes()
    rank = draw(st.integers(min(1, n), min(4, n)))
    kept: list[frozenset[int]] = []
    if 0 < rank < n:
        candidates = st.frozensets(st.integers(1, n), min_size=rank, max_size=rank)
        for chosen in draw(st.lists(candidates, max_size=n)):
            if all(len(chosen & other) < rank - 1 for other in kept):
                kept.append(chosen)
    return rank, kept


def _vamos_planes() -> list[frozenset[int]]:
    """Five of the six unions of two pairs."""
    pairs = [(1, 2), (3, 4), (5, 6), (7, 8)]
    unions = [frozenset(first + second) for first, second in combinations(pairs, 2)]
    return unions[:5]


def _matching(draw: st.DrawFn, n: int) -> Document:
    """The simplest graph is a path, whose matchings are no matroid from three edges on."""
    edges = []
    for start in range(n):
        choices = [(start % 5, (start + 1) % 5), *combinations(range(5), 2), *combinations(range(5), 3)]
        edges.append(draw(st.sampled_from(choices)))
    return {"edges": edges}


def _knapsack(draw: st.DrawFn, n: int) -> Document:
    """An item that fills the knapsack, beside two that fit together, makes it no matroid."""
    capacity = draw(st.integers(2, 4))
    sizes = draw(exactly(n, st.sampled_from([1, capacity, 1, capacity, 2, 3, "1/2", 0, 5])))
    return {"sizes": sizes, "capacity": capacity}


def _maximal(draw: st.DrawFn, n: int) -> Document:
    sets = []
    for _ in range(draw(st.sampled_from([1, 2, 3, 3, 4, 4]))):
        is_member = draw(exactly(n, st.booleans()))
        sets.append(list(compress(range(1, n + 1), is_member)))
    return {"sets": sets}


_KEYS_OF_KIND = {
    "uniform": _uniform,
    "graphic": _graphic,
    "linear": _linear,
    "partition": _partition,
    "laminar": _laminar,
    "transversal": _transversal,
    "bases": _bases,
    "circuits": _circuits,
    "matching": _matching,
    "knapsack": _knapsack,
    "maximal": _maximal,
}
