"""Downward-closed families of sets.

Besides a test for its sets, a family keeps a *summary* of a selected set, which fixes what can still be added.
Selected sets with equal summaries have the same future, so a walk through the elements can merge them.
Such a walk keeps only what links the past to the future, so that a step along a long thin instance costs little.
"""

from collections import Counter
from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping, Sequence
from functools import cache, partial
from itertools import compress
from typing import Any, NamedTuple

from .rationals import Rational
from .sets import mask_of, members

Summary = Any
# From a summary before an element, to those after skipping it and after taking it. The second is None if infeasible.
Step = Callable[[Summary], tuple[Hashable, Hashable | None]]


class Walk(NamedTuple):
    """The summary before any element, and a step for each element of an order."""

    start: Hashable
    steps: Iterable[Step]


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

    def walk(self, order: Sequence[int]) -> Walk:
        """Along the order, with summaries that may drop what cannot matter to the later elements."""

        def step(i: int, summary: Summary) -> tuple[Hashable, Hashable | None]:
            return summary, self.add(summary, i)

        return Walk(self.empty, [partial(step, i) for i in order])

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
        # For each element, its size in each inequality that lists it.
        self._sizes: list[dict[int, Rational]] = [{} for _ in range(size)]
        for row, each in enumerate(inequalities):
            for i, amount in each.sizes.items():
                self._sizes[i][row] = amount

    def add(self, summary: Summary, i: int) -> Summary | None:
        room = list(summary)
        for row, amount in self._sizes[i].items():
            room[row] -= amount
            if room[row] < 0:
                return None
        return tuple(room)

    def walk(self, order: Sequence[int]) -> Walk:
        """The summary pairs an inequality with its room, if some is used and the later elements could exceed it."""
        return Walk((), self._steps(order))

    def _steps(self, order: Sequence[int]) -> Iterator[Step]:
        demand = self._loads(order)
        for i in order:
            for row, amount in self._sizes[i].items():
                demand[row] -= amount
            yield partial(self._step, i, {row: demand[row] for row in self._sizes[i]})

    def _step(self, i: int, later_demand: dict[int, Rational], summary: Summary) -> tuple[Hashable, Hashable | None]:
        def after(copies: int) -> Hashable | None:
            room = dict(summary)
            for row, amount in self._sizes[i].items():
                capacity = self.inequalities[row].capacity
                # One that is not listed is unused; or all that is left fits its room, and so its capacity too.
                left = room.pop(row, capacity) - copies * amount
                if left < 0:
                    return None
                if left < min(capacity, later_demand[row]):
                    room[row] = left
            return tuple(sorted(room.items()))

        return after(0), after(1)

    def _all_fit(self, chosen: int) -> bool:
        return all(load <= self.inequalities[row].capacity for row, load in self._loads(members(chosen)).items())

    def _loads(self, elements: Iterable[int]) -> dict[int, Rational]:
        loads: dict[int, Rational] = {}
        for i in elements:
            for row, amount in self._sizes[i].items():
                loads[row] = loads.get(row, 0) + amount
        return loads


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

    def walk(self, order: Sequence[int]) -> Walk:
        """The summary has only the vertices on both an earlier and a later edge. Each names the first of its tree."""
        return Walk((), self._steps(order))

    def _steps(self, order: Sequence[int]) -> Iterator[Step]:
        edges_to_come = Counter(vertex for i in order for vertex in self.edges[i])
        frontier: list[int] = []
        for i in order:
            u, v = self.edges[i]
            edges_to_come.subtract((u, v))
            widened = frontier + sorted({u, v}.difference(frontier))
            new_trees = tuple(range(len(frontier), len(widened)))
            is_kept = [edges_to_come[vertex] > 0 for vertex in widened]
            yield partial(_forest_step, new_trees, widened.index(u), widened.index(v), is_kept)
            frontier = list(compress(widened, is_kept))


def _forest_step(
    new_trees: tuple[int, ...], u: int, v: int, is_kept: list[bool], summary: Summary
) -> tuple[Hashable, Hashable | None]:
    trees = summary + new_trees
    tree_of_u = trees[u]
    tree_of_v = trees[v]
    kept = list(compress(trees, is_kept))
    skipped = tuple(map(kept.index, kept))
    if tree_of_u == tree_of_v:
        return skipped, None
    joined = [tree_of_v if tree == tree_of_u else tree for tree in kept]
    return skipped, tuple(map(joined.index, joined))


class Intersection(Summarised):
    """The sets that are feasible in every part. The summary holds the summary of each."""

    def __init__(self, size: int, parts: list[Family]) -> None:
        super().__init__(size, tuple(part.empty for part in parts), is_matroid=False)
        self._parts = parts

    def add(self, summary: Summary, i: int) -> Summary | None:
        grown = tuple(part.add(own, i) for part, own in zip(self._parts, summary))
        return None if None in grown else grown

    def walk(self, order: Sequence[int]) -> Walk:
        def step(steps: Sequence[Step], summary: Summary) -> tuple[Hashable, Hashable | None]:
            skipped, taken = zip(*[own_step(own) for own_step, own in zip(steps, summary)])
            return skipped, None if None in taken else taken

        walks = [part.walk(order) for part in self._parts]
        together = zip(*[walk.steps for walk in walks])
        return Walk(tuple(walk.start for walk in walks), (partial(step, steps) for steps in together))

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

    def walk(self, order: Sequence[int]) -> Walk:
        """Of each listed set, the summary keeps only the later elements."""

        def step(i: int, later: int, holders: Summary) -> tuple[Hashable, Hashable | None]:
            taken = frozenset(each & later for each in holders if each >> i & 1)
            return frozenset(each & later for each in holders), taken or None

        return Walk(self.empty, (partial(step, i, mask_of(order[k + 1 :])) for k, i in enumerate(order)))
