"""Families made from others: intersections, minors, duals and direct sums."""

from collections.abc import Hashable, Sequence

from exact_ocrs.constraints.family import Family, Incidence, MatroidFamily, Sweep
from exact_ocrs.constraints.sets import mask_of, members
from exact_ocrs.constraints.wide_layers import stacked

Keys = tuple[Hashable, ...]


class Intersection(Family):
    """The sets that are feasible in every part."""

    def __init__(self, size: int, parts: Sequence[Family]) -> None:
        super().__init__(size)
        self.parts = list(parts)

    def feasible(self, chosen: int) -> bool:
        return all(part.feasible(chosen) for part in self.parts)

    def sweep(self, order: Sequence[int]) -> Sweep:
        """The key is that of every part."""
        sweeps = [part.sweep(order) for part in self.parts]

        def branch(keys: Keys, step: int) -> tuple[Keys, Keys | None]:
            branches = [sweep.branch(key, step) for sweep, key in zip(sweeps, keys)]
            skipped, taken = zip(*branches)
            if None in taken:
                return skipped, None
            return skipped, taken

        start = tuple(sweep.start for sweep in sweeps)
        tables = [sweep.tables for sweep in sweeps if sweep.tables is not None]
        return Sweep(start, branch, stacked(tables) if len(tables) == len(sweeps) else None)

    def incidence(self) -> Incidence | None:
        described: Incidence = []
        for number, part in enumerate(self.parts):
            own = part.incidence()
            if own is None:
                return None
            described += [((number, colour), chosen) for colour, chosen in own]
        return described


class Minor(MatroidFamily):
    """M / contracted \\ deleted, with the elements that are left numbered in their old order."""

    def __init__(self, matroid: MatroidFamily, deleted: int, contracted: int) -> None:
        self.kept = members(matroid.ground & ~deleted & ~contracted)
        super().__init__(len(self.kept))
        self._matroid = matroid
        self._basis_of_contracted = matroid.extend(0, members(contracted))

    def feasible(self, chosen: int) -> bool:
        in_old_numbers = mask_of(self.kept[i] for i in members(chosen))
        return self._matroid.feasible(self._basis_of_contracted | in_old_numbers)


class Dual(MatroidFamily):
    """A set is independent if its complement spans the given matroid."""

    def __init__(self, matroid: MatroidFamily) -> None:
        super().__init__(matroid.size)
        self._matroid = matroid
        self._full_rank = matroid.rank(matroid.ground)

    def feasible(self, chosen: int) -> bool:
        return self._matroid.rank(self.ground & ~chosen) == self._full_rank


class DirectSum(MatroidFamily):
    """Two matroids side by side, the elements of the first before those of the second."""

    def __init__(self, first: MatroidFamily, second: MatroidFamily) -> None:
        super().__init__(first.size + second.size)
        self._first = first
        self._second = second

    def feasible(self, chosen: int) -> bool:
        in_first = chosen & self._first.ground
        in_second = chosen >> self._first.size
        return self._first.feasible(in_first) and self._second.feasible(in_second)
