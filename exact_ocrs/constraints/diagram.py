"""A family's zero-suppressed decision diagram: its distinct residual families along one order.

The residual family after some decisions holds the sets of later elements that can still be added. It is fixed by
the first element that it can take, and by the residual families after skipping and after taking that element.
A node is that triple, and no triple is stored twice. By induction from the last element, two residual families
along one order are therefore equal exactly if they have the same node.

The diagram is built in two passes. The first runs the family's `Sweep` forward, and lists the keys that each step
can reach. The second goes backward and gives each key its node. So a sweep may use several keys for one residual
family: that costs time in the first pass, and the second merges them.
"""

from collections.abc import Hashable, Sequence
from fractions import Fraction

from exact_ocrs.constraints.family import Family, MatroidFamily, Sweep
from exact_ocrs.limits import Budget

# The element that comes next, and the nodes after skipping it and after taking it.
Node = tuple[int, int, int]
# For each key of one step, the numbers of the next step's keys after skipping and after taking.
_Layer = list[tuple[int, int]]

END = 0
_CANNOT_TAKE = -1
_KEYS_BETWEEN_TICKS = 4096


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
        keys = [sweep.start]
        layers = []
        held = len(self.nodes)
        for step in range(len(order)):
            layer, keys = _advance(sweep, keys, step, budget, held)
            layers.append(layer)
            held += len(layer)
            budget.hold(held)

        nodes = [END] * len(keys)
        for element in reversed(order):
            nodes = self._nodes_of_layer(element, layers.pop(), nodes)
        return nodes[0]

    def _nodes_of_layer(self, element: int, layer: _Layer, next_nodes: list[int]) -> list[int]:
        found = []
        for skipped, taken in layer:
            if taken == _CANNOT_TAKE:
                found.append(next_nodes[skipped])
                continue
            node = (element, next_nodes[skipped], next_nodes[taken])
            number = self._number.setdefault(node, len(self.nodes))
            if number == len(self.nodes):
                self.nodes.append(node)
            found.append(number)
        return found


def _advance(sweep: Sweep, keys: list[Hashable], step: int, budget: Budget, held: int) -> tuple[_Layer, list[Hashable]]:
    """The layer of one step, and the keys of the next. `held` states are in memory already."""
    numbers: dict[Hashable, int] = {}
    layer = []
    for key in keys:
        skipped_key, taken_key = sweep.branch(key, step)
        skipped = numbers.setdefault(skipped_key, len(numbers))
        taken = _CANNOT_TAKE if taken_key is None else numbers.setdefault(taken_key, len(numbers))
        layer.append((skipped, taken))
        if len(layer) % _KEYS_BETWEEN_TICKS == 0:
            budget.hold(held + len(layer))
    return layer, list(numbers)


class HeaviestSets:
    """Finds a feasible set of greatest weight: by the greedy algorithm, or else along the diagram."""

    def __init__(self, family: Family, budget: Budget) -> None:
        self._family = family
        self._diagram = Diagram()
        if not isinstance(family, MatroidFamily):
            self._root = self._diagram.add(family, range(family.size), budget)

    def __call__(self, weights: Sequence[Fraction | int]) -> int:
        if isinstance(self._family, MatroidFamily):
            return self._family.greedy(weights)
        # For each node, from `END` on: the heaviest set of its residual family, and that set's weight.
        best_set = [0]
        best_weight: list[Fraction | int] = [0]
        for i, skip, take in self._diagram.nodes[1:]:
            weight_with_i = weights[i] + best_weight[take]
            if weight_with_i > best_weight[skip]:
                best_set.append(best_set[take] | 1 << i)
                best_weight.append(weight_with_i)
            else:
                best_set.append(best_set[skip])
                best_weight.append(best_weight[skip])
        return best_set[self._root]


def have_same_sets(first: Family, second: Family, counterparts: Sequence[int], budget: Budget) -> bool:
    """Whether the families agree, where element i of the first stands for `counterparts[i]` in the second."""
    shared_numbers: dict[Node, int] = {}

    def shared_number_of_root(family: Family, order: Sequence[int]) -> int:
        """Elements are renamed by their step in the order, so that both diagrams use the same names."""
        diagram = Diagram()
        root = diagram.add(family, order, budget)
        step_of = {i: step for step, i in enumerate(order)}
        renumbered = [END]
        for i, skip, take in diagram.nodes[1:]:
            node = (step_of[i], renumbered[skip], renumbered[take])
            renumbered.append(shared_numbers.setdefault(node, len(shared_numbers) + 1))
        return renumbered[root]

    first_root = shared_number_of_root(first, range(first.size))
    second_root = shared_number_of_root(second, counterparts)
    return first_root == second_root
