"""A family's zero-suppressed decision diagram: its distinct residual families along one order.

The residual family after some decisions holds the sets of later elements that can still be added. It is fixed by
the first element that it can take, and by the residual families after skipping and after taking that element.
A node is that triple, and no triple is stored twice. By induction from the last element, two residual families
along one order are therefore equal exactly if they have the same node.

The diagram is built in two passes. The first runs the family's `Sweep` forward, and lists the keys that each step
can reach. The second goes backward and gives each key its node. So a sweep may use several keys for one residual
family: that costs time in the first pass, and the second merges them.

Both passes take a narrow layer key by key, and a wide one in arrays, which cost more to set up and far less for a key.
"""

from array import array
from collections import defaultdict
from collections.abc import Hashable, Sequence
from fractions import Fraction
from functools import partial
from typing import Any

import numpy as np

from exact_ocrs.constraints.family import Family, MatroidFamily, Sweep
from exact_ocrs.constraints.key_counts import forecast_of_keys
from exact_ocrs.constraints.wide_layers import CANNOT_TAKE, NODE_BITS, Array, NodeTable, merged
from exact_ocrs.limits import Budget

# The element that comes next, and the nodes after skipping it and after taking it.
Node = tuple[int, int, int]
# For each key of one step, the numbers of the next step's keys after skipping and after taking. Lists, or arrays.
_Layer = tuple[Any, Any]

END = 0
# From this many keys on, arrays are faster.
WIDE = 128
_KEYS_BETWEEN_TICKS = 256


class Diagram:
    """Nodes, each after those that it points to. `END` is the family that holds the empty set alone.

    Elements that can no longer be taken are passed over, so equal residual families share one node.
    `elements`, `skips` and `takes` hold that part of each node.
    """

    def __init__(self) -> None:
        self.elements = array("i", [-1])
        self.skips = array("i", [END])
        self.takes = array("i", [END])
        self._nodes: list[Node] = []
        # An element's nodes, by the word of their children. They move to a table with its first wide layer.
        self._numbers: dict[int, dict[int, int]] = defaultdict(dict)
        self._tables: dict[int, NodeTable] = {}

    @property
    def nodes(self) -> list[Node]:
        """Each node as a triple. These take ten times the memory, so they are made only on request."""
        made = len(self._nodes)
        self._nodes += zip(self.elements[made:], self.skips[made:], self.takes[made:])
        return self._nodes

    def add(self, family: Family, order: Sequence[int], budget: Budget) -> int:
        """Add the family restricted to the elements of `order`, and return its node."""
        held = len(self.elements)
        with budget.foreseeing(partial(forecast_of_keys, family, order, held)):
            layers, last_keys = swept(family.sweep(order), len(order), budget, held)
        nodes: Any = [END] * last_keys
        for element in reversed(order):
            skipped, taken = layers.pop()
            if len(skipped) >= WIDE or element in self._tables:
                budget.tick()
                nodes = self._nodes_in_arrays(element, np.asarray(skipped), np.asarray(taken), np.asarray(nodes))
            else:
                nodes = self._nodes_one_by_one(element, skipped, taken, nodes)
        return int(nodes[0])

    def _nodes_one_by_one(self, element: int, skipped: Any, taken: Any, next_nodes: Any) -> list[int]:
        if not isinstance(next_nodes, list):
            next_nodes = next_nodes.tolist()
        numbers = self._numbers[element]
        found = []
        for skipped_key, taken_key in zip(skipped, taken):
            skip = next_nodes[skipped_key]
            if taken_key == CANNOT_TAKE:
                found.append(skip)
                continue
            take = next_nodes[taken_key]
            first_free = len(self.elements)
            number = numbers.setdefault(skip << NODE_BITS | take, first_free)
            if number == first_free:
                self.elements.append(element)
                self.skips.append(skip)
                self.takes.append(take)
            found.append(number)
        return found

    def _nodes_in_arrays(self, element: int, skipped: Array, taken: Array, next_nodes: Array) -> Array:
        if element not in self._tables:
            self._tables[element] = NodeTable(self._numbers.pop(element, {}))
        can_take = taken != CANNOT_TAKE
        found = next_nodes[skipped]
        skips = found[can_take]
        takes = next_nodes[taken[can_take]]
        found[can_take], new = self._tables[element].number(skips, takes, len(self.elements))
        self.elements.extend(array("i", [element]) * len(new))
        self.skips.frombytes(skips[new].astype(np.intc).tobytes())
        self.takes.frombytes(takes[new].astype(np.intc).tobytes())
        return found


def swept(sweep: Sweep, steps: int, budget: Budget, held: int = 0) -> tuple[list[_Layer], int]:
    """The layer of each step, and the number of keys after the last. `held` states are in memory already."""
    layers: list[_Layer] = []
    keys = [sweep.start]
    while len(layers) < steps and (sweep.tables is None or len(keys) < WIDE):
        budget.hold(held + len(keys))
        layer, next_keys = _advance(sweep, keys, len(layers), budget)
        layers.append(layer)
        held += len(keys)
        keys = next_keys
    if sweep.tables is None or len(layers) == steps:
        return layers, len(keys)

    table = sweep.tables.of_keys(keys)
    for step in range(len(layers), steps):
        held += table.shape[1]
        budget.hold(held)
        table, skipped, taken = merged(*sweep.tables.branch(table, step))
        layers.append((skipped, taken))
    return layers, table.shape[1]


def _advance(sweep: Sweep, keys: list[Hashable], step: int, budget: Budget) -> tuple[_Layer, list[Hashable]]:
    """The layer of one step, and the keys of the next."""
    numbers: dict[Hashable, int] = {}
    skipped = []
    taken = []
    for key in keys:
        skipped_key, taken_key = sweep.branch(key, step)
        skipped.append(numbers.setdefault(skipped_key, len(numbers)))
        taken.append(CANNOT_TAKE if taken_key is None else numbers.setdefault(taken_key, len(numbers)))
        if len(taken) % _KEYS_BETWEEN_TICKS == 0:
            budget.tick()
    return (skipped, taken), list(numbers)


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
