"""A family's zero-suppressed decision diagram: its distinct residual families along one order."""

from collections.abc import Hashable, Sequence
from fractions import Fraction

from exact_ocrs.constraints.family import Family, MatroidFamily
from exact_ocrs.limits import Budget

# The element that comes next, and the nodes after skipping it and after taking it.
Node = tuple[int, int, int]
END = 0


class Diagram:
    """Nodes, each after those that it points to. `END` is the family that holds the empty set alone.

    Elements that can no longer be taken are passed over, so equal residual families share one node.
    """

    def __init__(self) -> None:
        self.nodes: list[Node] = [(-1, END, END)]
        self._number: dict[Node, int] = {}

    def add(self, family: Family, order: Sequence[int], budget: Budget) -> int:
        """Add the family restricted to the elements of `order`, and return its node."""
        sweep = family.sweep(order)
        keys: dict[Hashable, int] = {sweep.start: 0}
        layers, held = [], len(self.nodes)
        for step in range(len(order)):
            following: dict[Hashable, int] = {}
            place, layer = following.setdefault, []
            for key in keys:
                skipped, taken = sweep.branch(key, step)
                layer.append((place(skipped, len(following)), -1 if taken is None else place(taken, len(following))))
                if not len(layer) % 4096:
                    budget.hold(held + len(layer))
            held += len(layer)
            budget.hold(held)
            layers.append(layer)
            keys = following
        below = [END] * len(keys)
        for i in reversed(order):
            below = [below[s] if t < 0 else self._node((i, below[s], below[t])) for s, t in layers.pop()]
        return below[0]

    def _node(self, node: Node) -> int:
        number = self._number.setdefault(node, len(self.nodes))
        if number == len(self.nodes):
            self.nodes.append(node)
        return number


class HeaviestSets:
    """Finds a feasible set of greatest weight: by the greedy algorithm, or else along the diagram."""

    def __init__(self, family: Family, budget: Budget) -> None:
        self._family, self._diagram = family, Diagram()
        if not isinstance(family, MatroidFamily):
            self._root = self._diagram.add(family, range(family.size), budget)

    def __call__(self, weights: Sequence[Fraction | int]) -> int:
        if isinstance(self._family, MatroidFamily):
            return self._family.greedy(weights)
        best: list[tuple[Fraction | int, int]] = [(0, 0)]
        for i, skip, take in self._diagram.nodes[1:]:
            weight = weights[i] + best[take][0]
            best.append((weight, best[take][1] | 1 << i) if weight > best[skip][0] else best[skip])
        return best[self._root][1]


def have_same_sets(first: Family, second: Family, counterparts: Sequence[int], budget: Budget) -> bool:
    """Whether the families agree, where element i of the first stands for `counterparts[i]` in the second."""
    numbers: dict[Node, int] = {}

    def shared_number(family: Family, order: Sequence[int]) -> int:
        diagram = Diagram()
        root = diagram.add(family, order, budget)
        step = {i: position for position, i in enumerate(order)}
        renumbered = [END]
        for i, skip, take in diagram.nodes[1:]:
            node = (step[i], renumbered[skip], renumbered[take])
            renumbered.append(numbers.setdefault(node, len(numbers) + 1))
        return renumbered[root]

    return shared_number(first, range(first.size)) == shared_number(second, counterparts)
