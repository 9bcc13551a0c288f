"""Matroids of elements that can be matched to distinct neighbours."""

from collections.abc import Iterable, Sequence

from exact_ocrs.constraints.family import Incidence, MatroidFamily
from exact_ocrs.constraints.sets import mask_of, members


class Transversal(MatroidFamily):
    """A set is independent if each of its elements can have a neighbour of its own."""

    def __init__(self, neighbors: Sequence[Sequence[str]]) -> None:
        super().__init__(len(neighbors))
        self._neighbors = neighbors

    def extend(self, independent: int, candidates: Iterable[int]) -> int:
        holder: dict[str, int] = {}
        for i in (*members(independent), *candidates):
            if i not in holder.values() and self._augment(holder, i):
                independent |= 1 << i
        return independent

    def _augment(self, holder: dict[str, int], newcomer: int) -> bool:
        seen: set[str] = set()
        queue: list[tuple[int, dict[str, int]]] = [(newcomer, {})]
        for i, moves in queue:
            for neighbor in self._neighbors[i]:
                if neighbor not in holder:
                    holder.update(moves | {neighbor: i})
                    return True
                if neighbor not in seen:
                    seen.add(neighbor)
                    queue.append((holder[neighbor], moves | {neighbor: i}))
        return False

    def feasible(self, chosen: int) -> bool:
        return self.extend(0, members(chosen)) == chosen

    def incidence(self) -> Incidence:
        names = sorted({name for listed in self._neighbors for name in listed})
        return [("neighbor", mask_of(i for i, own in enumerate(self._neighbors) if n in own)) for n in names]
