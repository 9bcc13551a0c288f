"""What each kind of constraint means."""

from collections.abc import Callable, Hashable, Sequence
from fractions import Fraction
from functools import cache
from itertools import combinations
from typing import Any

from .labels import label, require_told_apart
from .linear import independence_test
from .reading import (
    MAX_CIRCUITS,
    MAX_ELEMENTS,
    MAX_INTERSECTION_DEPTH,
    MAX_LISTED,
    MAX_PARTS,
    Json,
    at_most,
    bits,
    listed,
    number,
    require,
    table,
    whole,
    word,
)

# What must be remembered of the selected elements. It must fix which later elements can be added.
Summary = Any
ReadSet = Callable[[Json, str], int]
KEYS = {
    "uniform": "rank",
    "partition": "sets capacities",
    "laminar": "sets capacities",
    "graphic": "edges",
    "linear": "field vectors",
    "transversal": "neighbors",
    "bases": "sets",
    "circuits": "sets",
    "matching": "edges",
    "knapsack": "sizes capacity",
    "maximal": "sets",
    "intersection": "of",
}


class Family:
    """A downward-closed family, by a test for its sets. The summary is the selected set, or a basis of its span."""

    def __init__(self, size: int, test: Callable[[int], bool], is_matroid: bool) -> None:
        self.size, self.feasible, self.is_matroid = size, cache(test), is_matroid
        self.empty: Summary = 0
        self.span = cache(self._span)

    def add(self, summary: Summary, i: int) -> Summary | None:
        """The summary with element i selected as well, or None if that is infeasible."""
        if summary >> i & 1 or not self.feasible(summary | 1 << i):  # A basis of the span may hold i itself.
            return None
        return self.basis(bits(self.span(summary | 1 << i))) if self.is_matroid else summary | 1 << i

    def forgetter(self, later: Sequence[int]) -> Callable[[Summary], Hashable]:
        """A function that drops from a summary what cannot matter to the `later` elements."""
        return lambda summary: summary

    def basis(self, candidates: Sequence[int]) -> int:
        """Take each candidate that fits."""
        chosen = 0
        for i in candidates:
            chosen |= self.feasible(chosen | 1 << i) << i
        return chosen

    def _span(self, chosen: int) -> int:
        basis = self.basis(bits(chosen))
        return chosen | sum(1 << i for i in range(self.size) if not self.feasible(basis | 1 << i))


class Summarised(Family):
    """A family whose own `add` defines it."""

    def __init__(self, size: int, empty: Summary, is_matroid: bool) -> None:
        super().__init__(size, lambda chosen: self.basis(bits(chosen)) == chosen, is_matroid)
        self.empty = empty

    def basis(self, candidates: Sequence[int]) -> int:
        chosen, summary = 0, self.empty
        for i in candidates:
            if not chosen >> i & 1 and (grown := self.add(summary, i)) is not None:
                chosen, summary = chosen | 1 << i, grown
        return chosen

    def _span(self, chosen: int) -> int:
        summary = self.empty
        for i in bits(self.basis(bits(chosen))):
            summary = self.add(summary, i)
        return chosen | sum(1 << i for i in range(self.size) if self.add(summary, i) is None)


class Capacities(Summarised):
    """Each row gives the elements' sizes and a capacity. The summary is the room left in each."""

    def __init__(self, size: int, rows: list[tuple[dict[int, Any], Any]], is_matroid: bool) -> None:
        super().__init__(size, tuple(capacity for _, capacity in rows), is_matroid)
        self.rows = rows

    def add(self, summary: Summary, i: int) -> Summary | None:
        room = tuple(left - sizes.get(i, 0) for left, (sizes, _) in zip(summary, self.rows))
        return room if all(left >= 0 for left in room) else None

    def forgetter(self, later: Sequence[int]) -> Callable[[Summary], Hashable]:
        coming = set(later)
        demands = [sum(size for i, size in sizes.items() if i in coming) for sizes, _ in self.rows]
        return lambda room: tuple(map(min, room, demands))


class Forests(Summarised):
    """The summary is a string with one letter for each vertex, which names its tree."""

    def __init__(self, edges: list[list[str]]) -> None:
        index = {vertex: k for k, vertex in enumerate(sorted({vertex for edge in edges for vertex in edge}))}
        super().__init__(len(edges), "".join(map(chr, range(len(index)))), True)
        self.edges = [(index[u], index[v]) for u, v in edges]

    def add(self, summary: Summary, i: int) -> Summary | None:
        first, second = summary[self.edges[i][0]], summary[self.edges[i][1]]
        return None if first == second else summary.replace(first, second)

    def forgetter(self, later: Sequence[int]) -> Callable[[Summary], Hashable]:
        in_use = sorted({vertex for i in later for vertex in self.edges[i]})

        def forget(trees: str) -> str:
            names, kept = dict[str, str](), list(self.empty)
            for vertex in in_use:
                kept[vertex] = names.setdefault(trees[vertex], kept[vertex])
            return "".join(kept)

        return forget


class Intersection(Summarised):
    def __init__(self, size: int, parts: list[Family]) -> None:
        super().__init__(size, tuple(each.empty for each in parts), False)
        self.parts = parts

    def add(self, summary: Summary, i: int) -> Summary | None:
        grown = tuple(each.add(own, i) for each, own in zip(self.parts, summary))
        return None if None in grown else grown

    def forgetter(self, later: Sequence[int]) -> Callable[[Summary], Hashable]:
        forgetters = [each.forgetter(later) for each in self.parts]
        return lambda summary: tuple(forget(own) for forget, own in zip(forgetters, summary))


class Subsets(Summarised):
    """The subsets of the listed sets. The summary is those that hold the selected set."""

    def __init__(self, size: int, sets: list[int], is_matroid: bool) -> None:
        super().__init__(size, frozenset(sets), is_matroid)

    def add(self, summary: Summary, i: int) -> Summary | None:
        return frozenset(s for s in summary if s >> i & 1) or None

    def forgetter(self, later: Sequence[int]) -> Callable[[Summary], Hashable]:
        coming = sum(1 << i for i in later)
        return lambda sets: frozenset(s & coming for s in sets)


def read_family(keys: Json, n: int, read_set: ReadSet, other_keys: str = "", depth: int = 0) -> Family:
    """`depth` counts the intersections around this constraint."""
    require(isinstance(keys, dict), "a constraint must be an object")
    kind = word(keys.get("kind"), "the kind", KEYS)
    table(keys, "the instance", f"kind {KEYS[kind]}", f"{other_keys} modulus" if kind == "linear" else other_keys)
    sets = [read_set(entry, "sets") for entry in at_most(keys.get("sets", []), "sets", MAX_LISTED)]
    ends = _read_ends(kind, listed(keys.get("edges", keys.get("neighbors", [[]] * n)), "edges or neighbors", n))
    if kind == "uniform":
        return Capacities(n, [(dict.fromkeys(range(n), 1), whole(keys["rank"], "the rank"))], True)
    if kind in ("partition", "laminar"):
        for a, b in combinations(sets, 2):
            require(not a & b or (kind == "laminar" and a & b in (a, b)), f"two sets overlap in a {kind} matroid")
        capacities = [whole(c, "a capacity") for c in listed(keys["capacities"], "capacities", len(sets))]
        return Capacities(n, [(dict.fromkeys(bits(s), 1), c) for s, c in zip(sets, capacities)], True)
    if kind == "matching":
        vertices = dict.fromkeys(vertex for edge in ends for vertex in edge)
        return Capacities(n, [({i: 1 for i in range(n) if v in ends[i]}, 1) for v in vertices], False)
    if kind == "knapsack":
        sizes: list[Fraction] = [number(size, "a size") for size in listed(keys["sizes"], "sizes", n)]
        return Capacities(n, [(dict(enumerate(sizes)), number(keys["capacity"], "the capacity"))], False)
    if kind == "graphic":
        return Forests(ends)
    if kind == "linear":
        return Family(n, independence_test(keys, n), True)
    if kind == "transversal":
        return Family(n, lambda chosen: _matchable(ends, chosen), True)
    if kind == "circuits":
        family = Family(n, lambda chosen: all(circuit & ~chosen for circuit in sets), True)
        require(len(set(sets)) <= MAX_CIRCUITS, f"there are more circuits than the limit of {MAX_CIRCUITS}")
        require(0 not in sets, "the empty set is listed as a circuit")
        for a, b in combinations(set(sets), 2):
            eliminated = not any(family.feasible((a | b) ^ 1 << i) for i in bits(a & b))
            require(a & b not in (a, b) and eliminated, "the circuits are not those of a matroid")
        return family
    if kind == "intersection":
        parts = at_most(keys["of"], "of", MAX_PARTS)
        require(parts, "an intersection needs at least one part")
        require(depth < MAX_INTERSECTION_DEPTH, "intersections are nested deeper than the limit")
        return Intersection(n, [read_family(each, n, read_set, depth=depth + 1) for each in parts])
    if kind == "bases":
        bases = set(sets)
        require(len({basis.bit_count() for basis in bases}) == 1, "the bases are none, or differ in size")
        for rest in {basis ^ 1 << i for basis in bases for i in bits(basis)}:
            completions = sum(1 << j for j in range(n) if rest | 1 << j in bases)
            require(all(basis & completions for basis in bases), "the bases fail the exchange axiom")
    return Subsets(n, sets, kind == "bases")


def _read_ends(kind: str, lists: list[Json]) -> list[list[str]]:
    """The vertices of each edge, or the neighbors of each element."""
    ends = []
    for written in lists:
        own = [label(end) for end in at_most(written, "an edge or a list of neighbors", MAX_ELEMENTS)]
        if kind == "graphic":
            listed(own, "an edge", 2)
        else:
            require(len(set(own)) == len(own), "a label is repeated in an edge or a list of neighbors")
        require(own or kind != "matching", "an edge needs at least one vertex")
        ends.append(own)
    require_told_apart((end for own in ends for end in own), "the vertices or neighbors")
    return ends


def _matchable(neighbors: list[list[str]], chosen: int) -> bool:
    holder: dict[str, int] = {}

    def place(i: int, tried: set[str]) -> bool:
        for neighbor in sorted(neighbors[i], key=holder.__contains__):
            if neighbor not in tried:
                tried.add(neighbor)
                if neighbor not in holder or place(holder[neighbor], tried):
                    holder[neighbor] = i
                    return True
        return False

    return all(place(i, set()) for i in bits(chosen))
