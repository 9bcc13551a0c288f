"""Downward-closed families of sets.

Besides a test for its sets, a family keeps a *summary* of a selected set, which fixes what can still be added.
Selected sets with equal summaries have the same future, so a walk through the elements can merge them.
"""

from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from functools import cache
from typing import Any, NamedTuple

from .rationals import Rational
from .sets import mask_of, members

Summary = Any
Forgetter = Callable[[Summary], Hashable]


class Family:
    """A family given by a test for its sets. The summary is the selected set; in a matroid, a basis of its span."""

    def __init__(self, size: int, test: Callable[[int], bool], is_matroid: bool) -> None:
        self.size = size
        self.feasible = cache(test)
        self.is_matroid = is_matroid
        self.empty: Summary = 0
        self.span = cache(self._span)

    def add(self, summary: Summary, i: int) -> Summary | None:
        """The summary with element i selected as well, or None if that is infeasible."""
        grown = summary | 1 << i
        if grown == summary:  # A basis of the span may hold i itself, and then i is spanned.
            return None
        if not self.feasible(grown):
            return None
        if self.is_matroid:
            return self.basis(members(self.span(grown)))
        return grown

    def forgetter(self, later: Sequence[int]) -> Forgetter:
        """A function that drops from a summary what cannot matter to the `later` elements."""
        return lambda summary: summary

    def basis(self, candidates: Iterable[int]) -> int:
        """Take each candidate that fits."""
        chosen = 0
        for i in candidates:
            if self.feasible(chosen | 1 << i):
                chosen |= 1 << i
        return chosen

    def leaves(self) -> list["Family"]:
        """The families of which this one is the intersection."""
        return [self]

    def _span(self, chosen: int) -> int:
        basis = self.basis(members(chosen))
        return chosen | mask_of(i for i in range(self.size) if not self.feasible(basis | 1 << i))


class Summarised(Family):
    """A family whose own `add` defines it."""

    def __init__(self, size: int, empty: Summary, is_matroid: bool) -> None:
        super().__init__(size, self._all_fit, is_matroid)
        self.empty = empty

    def basis(self, candidates: Iterable[int]) -> int:
        chosen, _ = self._take_what_fits(candidates)
        return chosen

    def _all_fit(self, chosen: int) -> bool:
        return self.basis(members(chosen)) == chosen

    def _span(self, chosen: int) -> int:
        _, summary = self._take_what_fits(members(chosen))
        return chosen | mask_of(i for i in range(self.size) if self.add(summary, i) is None)

    def _take_what_fits(self, candidates: Iterable[int]) -> tuple[int, Summary]:
        chosen = 0
        summary = self.empty
        for i in candidates:
            if chosen >> i & 1:
                continue
            grown = self.add(summary, i)
            if grown is not None:
                chosen |= 1 << i
                summary = grown
        return chosen, summary


class Inequality(NamedTuple):
    """The sizes of the selected elements sum to at most the capacity. An element that is not listed has size 0."""

    sizes: Mapping[int, Rational]
    capacity: Rational


class Capacities(Summarised):
    """The sets that satisfy some inequalities. The summary is the room left in each."""

    def __init__(self, size: int, inequalities: list[Inequality], is_matroid: bool) -> None:
        super().__init__(size, tuple(each.capacity for each in inequalities), is_matroid)
        self.inequalities = inequalities
        self._sizes = [each.sizes for each in inequalities]

    def add(self, summary: Summary, i: int) -> Summary | None:
        room = tuple([left - sizes.get(i, 0) for left, sizes in zip(summary, self._sizes)])
        return room if min(room, default=0) >= 0 else None

    def forgetter(self, later: Sequence[int]) -> Forgetter:
        """Room beyond what all later elements could fill does not matter."""
        coming = set(later)
        demands = []
        for sizes in self._sizes:
            demands.append(sum(size for i, size in sizes.items() if i in coming))
        return lambda room: tuple(map(min, room, demands))


class Forests(Summarised):
    """The sets of edges without a cycle. The summary is a string with one letter for each vertex: its tree's name."""

    def __init__(self, edges: list[list[str]]) -> None:
        vertices = sorted(set().union(*edges))
        position = {vertex: k for k, vertex in enumerate(vertices)}
        all_apart = "".join(map(chr, range(len(vertices))))
        super().__init__(len(edges), all_apart, is_matroid=True)
        self.edges = [(position[u], position[v]) for u, v in edges]

    def add(self, summary: Summary, i: int) -> Summary | None:
        u, v = self.edges[i]
        if summary[u] == summary[v]:
            return None
        return summary.replace(summary[u], summary[v])

    def forgetter(self, later: Sequence[int]) -> Forgetter:
        """A vertex on no later edge is set apart, and each tree is named after its first vertex that is in use."""
        in_use = sorted(set().union(*(self.edges[i] for i in later)))

        def forget(trees: str) -> str:
            new_names: dict[str, str] = {}
            letters = list(self.empty)
            for vertex in in_use:
                letters[vertex] = new_names.setdefault(trees[vertex], letters[vertex])
            return "".join(letters)

        return forget


class Intersection(Summarised):
    """The sets that are feasible in every part. The summary holds the summary of each."""

    def __init__(self, size: int, parts: list[Family]) -> None:
        super().__init__(size, tuple(part.empty for part in parts), is_matroid=False)
        self._parts = parts

    def add(self, summary: Summary, i: int) -> Summary | None:
        grown = tuple(part.add(own, i) for part, own in zip(self._parts, summary))
        return None if None in grown else grown

    def forgetter(self, later: Sequence[int]) -> Forgetter:
        forgetters = [part.forgetter(later) for part in self._parts]
        return lambda summary: tuple(forget(own) for forget, own in zip(forgetters, summary))

    def leaves(self) -> list[Family]:
        found = []
        for part in self._parts:
            found += part.leaves()
        return found


class Subsets(Summarised):
    """The subsets of the listed sets. The summary is those listed sets that hold the selected set."""

    def __init__(self, size: int, sets: Iterable[int], is_matroid: bool) -> None:
        super().__init__(size, frozenset(sets), is_matroid)

    def add(self, summary: Summary, i: int) -> Summary | None:
        holders = frozenset(each for each in summary if each >> i & 1)
        return holders or None

    def forgetter(self, later: Sequence[int]) -> Forgetter:
        coming = mask_of(later)
        return lambda holders: frozenset(each & coming for each in holders)
