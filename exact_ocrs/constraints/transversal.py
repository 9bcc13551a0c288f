"""Matroids of elements that can be matched to distinct neighbours."""

from collections.abc import Iterable, Sequence

from exact_ocrs.constraints.family import Incidence, MatroidFamily
from exact_ocrs.constraints.sets import members


class Transversal(MatroidFamily):
    """A set is independent if each of its elements can have a neighbour of its own."""

    def __init__(self, neighbors: Sequence[Sequence[str]]) -> None:
        super().__init__(len(neighbors))
        self._neighbors = neighbors

    def extend(self, independent: int, candidates: Iterable[int]) -> int:
        holder: dict[str, int] = {}  # The element that has each neighbour.
        for i in (*members(independent), *candidates):
            if i not in holder.values() and self._augment(holder, i):
                independent |= 1 << i
        return independent

    def _augment(self, holder: dict[str, int], newcomer: int) -> bool:
        """Give the newcomer a neighbour, if others can move along an alternating path to free one."""
        seen: set[str] = set()
        # An element that needs a new neighbour, and the moves that have displaced it. The queue grows as it is read.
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
        adjacent: dict[str, int] = {}
        for i, neighbors in enumerate(self._neighbors):
            for neighbor in neighbors:
                adjacent[neighbor] = adjacent.get(neighbor, 0) | 1 << i
        return [("neighbor", adjacent[neighbor]) for neighbor in sorted(adjacent)]
