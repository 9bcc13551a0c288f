"""Downward-closed families and matroids on the elements 0, ..., n - 1."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cache
from typing import Any

from exact_ocrs.constraints.sets import mask_of, members

# Coloured sets such that a permutation which preserves them preserves the family.
Incidence = list[tuple[Hashable, int]]


@dataclass(frozen=True)
class Tables:
    """A sweep's steps for many keys at once. A table is an array of small whole numbers with a column for each key.

    `branch(table, step)` gives the table after skipping, the table after taking for the keys that can take,
    and which keys those are. `length(step)` is the length of a column before that step.
    """

    of_keys: Callable[[list[Any]], Any]
    length: Callable[[int], int]
    branch: Callable[[Any, int], tuple[Any, Any, Any]]


@dataclass(frozen=True)
class Sweep:
    """A pass over the elements in one order, which keeps a key in place of the selected set.

    Two histories with the same key at the same step must allow the same futures.
    `branch(key, step)` gives the keys after skipping and after taking; the second is None if infeasible.
    """

    start: Hashable
    branch: Callable[[Any, int], tuple[Hashable, Hashable | None]]
    tables: Tables | None = None


class Family(ABC):
    """A downward-closed family. A new kind supplies `feasible`, and a `sweep` if it has a cheap key."""

    def __init__(self, size: int) -> None:
        self.size = size
        self.ground = (1 << size) - 1

    @abstractmethod
    def feasible(self, chosen: int) -> bool:
        """Whether the set is in the family."""

    def extend(self, independent: int, candidates: Iterable[int]) -> int:
        """Add each candidate in turn that keeps the set feasible."""
        for i in candidates:
            if self.feasible(independent | 1 << i):
                independent |= 1 << i
        return independent

    def is_loop(self, i: int) -> bool:
        """Whether no feasible set holds the element."""
        return not self.feasible(1 << i)

    def sweep(self, order: Sequence[int]) -> Sweep:
        """A pass over the elements in this order. By default, the key is the selected set itself."""

        def branch(chosen: int, step: int) -> tuple[int, int | None]:
            grown = chosen | 1 << order[step]
            if self.feasible(grown):
                return chosen, grown
            return chosen, None

        return Sweep(0, branch)

    def incidence(self) -> Incidence | None:
        """A description in which to look for symmetry, if the kind has a short one."""
        return None

    def feasible_sets(self) -> Iterator[int]:
        """Every feasible set, once."""
        stack = [0]
        while stack:
            chosen = stack.pop()
            yield chosen
            # A set grows only by elements after its last, so it is reached in one way.
            for i in reversed(range(chosen.bit_length(), self.size)):
                grown = chosen | 1 << i
                if self.feasible(grown):
                    stack.append(grown)

    def maximal_sets(self) -> Iterator[int]:
        """The feasible sets to which nothing can be added."""
        for chosen in self.feasible_sets():
            outside = members(self.ground & ~chosen)
            if not any(self.feasible(chosen | 1 << i) for i in outside):
                yield chosen


class MatroidFamily(Family):
    """A matroid. A new kind supplies `feasible` and inherits the rest, which it may replace for speed."""

    def rank(self, chosen: int) -> int:
        """The size of a largest independent subset."""
        return self.extend(0, members(chosen)).bit_count()

    def span(self, chosen: int) -> int:
        """The set, and every element that does not raise its rank."""
        basis = self.extend(0, members(chosen))
        spanned = chosen
        for i in members(self.ground & ~chosen):
            if not self.feasible(basis | 1 << i):
                spanned |= 1 << i
        return spanned

    def greedy(self, weights: Sequence[Fraction | int], contracted: int = 0) -> int:
        """A heaviest independent set of the matroid with `contracted` contracted, without zero weights.

        Of equal weights, the earlier element goes first.
        """
        basis = self.extend(0, members(contracted))
        useful = [i for i in members(self.ground & ~contracted) if weights[i] > 0]
        heaviest_first = sorted(useful, key=lambda i: -weights[i])
        return self.extend(basis, heaviest_first) & ~basis

    def circuits_with(self, independent: int) -> Callable[[int], int]:
        """For an outside element, the members that it can replace, with itself; 0 if it can just be added."""

        def circuit(i: int) -> int:
            grown = independent | 1 << i
            if self.feasible(grown):
                return 0
            return mask_of(j for j in members(grown) if self.feasible(grown ^ 1 << j))

        return circuit

    def sweep(self, order: Sequence[int]) -> Sweep:
        """The key is the span of the selected set."""

        @cache
        def grow(flat: int, i: int) -> int:
            return self.span(flat | 1 << i)

        def branch(flat: int, step: int) -> tuple[int, int | None]:
            i = order[step]
            if flat >> i & 1:
                return flat, None
            return flat, grow(flat, i)

        return Sweep(self.span(0), branch)
