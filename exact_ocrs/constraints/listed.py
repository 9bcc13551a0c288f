"""Families given by a list of sets, and the matroid axioms for such lists."""

from collections.abc import Iterator, Sequence
from itertools import combinations

from exact_ocrs.constraints.family import Family, Incidence, MatroidFamily, Sweep
from exact_ocrs.constraints.sets import mask_of, members


class _SetIndex:
    """For each element, the listed sets that hold it, so that one query tests them all at once."""

    def __init__(self, size: int, sets: Sequence[int]) -> None:
        self.all = (1 << len(sets)) - 1
        self.holding = [0] * size
        for k, listed in enumerate(sets):
            for i in members(listed):
                self.holding[i] |= 1 << k

    def any_contains(self, chosen: int) -> bool:
        candidates = self.all
        for i in members(chosen):
            candidates &= self.holding[i]
        return bool(candidates)

    def any_avoids(self, avoided: int) -> bool:
        candidates = self.all
        for i in members(avoided):
            candidates &= ~self.holding[i]
        return bool(candidates)


class Maximal(Family):
    """The subsets of the listed sets."""

    def __init__(self, size: int, sets: Sequence[int]) -> None:
        super().__init__(size)
        self.sets = list(sets) or [0]
        self._index = _SetIndex(size, self.sets)

    def feasible(self, chosen: int) -> bool:
        return self._index.any_contains(chosen)

    def sweep(self, order: Sequence[int]) -> Sweep:
        """The key is what remains of the listed sets that hold the selected one."""

        def branch(rests: frozenset[int], step: int) -> tuple[frozenset[int], frozenset[int] | None]:
            bit = 1 << order[step]
            taken = frozenset(rest ^ bit for rest in rests if rest & bit)
            skipped = frozenset(rest & ~bit for rest in rests)
            return skipped, taken or None

        return Sweep(frozenset(self.sets), branch)

    def incidence(self) -> Incidence:
        return [("set", listed) for listed in self.sets]


class Bases(Maximal, MatroidFamily):
    """A matroid by its bases. `exchange_failure` says whether they are one."""

    def maximal_sets(self) -> Iterator[int]:
        return iter(self.sets)

    def exchange_failure(self) -> tuple[int, int, int] | None:
        """Bases A and B and an element of A - B that no element of B - A can replace."""
        listed = set(self.sets)
        for first in self.sets:
            for i in members(first):
                rest = first ^ 1 << i
                # The elements that make the rest a basis, i among them. Every basis must hold one.
                outside = members(self.ground & ~rest)
                completions = mask_of(j for j in outside if (rest | 1 << j) in listed)
                if self._index.any_avoids(completions):
                    second = next(basis for basis in self.sets if not basis & completions)
                    return first, second, i
        return None


class Circuits(MatroidFamily):
    """A matroid by its circuits. `elimination_failure` says whether they are one."""

    def __init__(self, size: int, sets: Sequence[int]) -> None:
        super().__init__(size)
        self.sets = list(sets)
        self._index = _SetIndex(size, self.sets)

    def feasible(self, chosen: int) -> bool:
        holds_a_circuit = self._index.any_avoids(self.ground & ~chosen)
        return not holds_a_circuit

    def elimination_failure(self) -> tuple[int, int, int] | None:
        """Two circuits and a common element without which their union holds no circuit."""
        cleared = set()
        for first, second in combinations(self.sets, 2):
            for i in members(first & second):
                rest = (first | second) ^ 1 << i
                if rest in cleared:
                    continue
                if self.feasible(rest):
                    return first, second, i
                cleared.add(rest)
        return None

    def incidence(self) -> Incidence:
        return [("set", listed) for listed in self.sets]
