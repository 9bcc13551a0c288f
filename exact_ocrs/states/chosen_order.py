"""The best algorithm for given dual weights, when it names each next element itself.

The states are those of a random order. Values still add over factors: what is done in one factor neither restricts
another nor tells anything about it. The mean over the moves becomes a maximum,

    V(s) = the greatest, over the moves of s, of z + x V(take) + (1 - x) V(skip).

No move refuses an active element. Naming one only to refuse it leaves a smaller family and teaches nothing, and
whatever can be done in the smaller family can be done in the larger.

Ties are common, since two elements can often be named in either order. Of the best moves, the algorithm keeps those
of the first row, and draws one of their elements uniformly. That depends on no numbering of states, and treats
symmetric elements alike.
"""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from heapq import heappop, heappush
from typing import Any

import numpy as np

from exact_ocrs.constraints.sets import mask_of, members
from exact_ocrs.problems.problem import Order
from exact_ocrs.states.graph import END, StateGraph
from exact_ocrs.states.layers import Array, Layers
from exact_ocrs.states.random_order import RandomOrderStates


class ChosenOrderStates(RandomOrderStates):
    """The states of a random order, with the way from a history to the elements that may be named after it."""

    def first_factor(self, arrived: Order, selected: int) -> tuple[int, list[list[int]]]:
        """The state of the factor that holds the least element left, and the elements of each of its moves.

        It is `END`, with no moves, if nothing more can be selected.
        """
        name = self._twins_by_arrival(arrived)
        element_named = {new: old for old, new in name.items()}
        renamed = [name[i] for i in arrived]
        taken = mask_of(name[i] for i in members(selected))
        for least in self._live:
            factor = None if least in arrived else self._factor_holding(name[least], renamed, taken)
            if factor is not None:
                return factor.state, [sorted(element_named[i] for i in twins) for twins in factor.twins.values()]
        return END, []

    def _twins_by_arrival(self, arrived: Order) -> dict[int, int]:
        """New names for the elements, under which twins arrive in increasing order."""
        name = {i: i for i in self._live}
        for twins in self._twins:
            come = [i for i in arrived if i in twins]
            to_come = [i for i in twins if i not in come]
            name.update(zip(come + to_come, twins))
        return name


@dataclass(frozen=True)
class Choices:
    """The value of each node, and that of making each move."""

    of_node: Array
    of_move: Array


class ChoosingRecurrence:
    """The `Pricer` of a scheme that chooses its order. One pair of passes serves floats and exact numbers."""

    def __init__(self, graph: StateGraph) -> None:
        self.layers = layers = Layers(graph)
        self.sizes = graph.sizes
        self.work = graph.move_count
        self._first_move = np.searchsorted(layers.state, np.arange(len(layers.place) + 1)).tolist()
        self._node_at = np.argsort(layers.place)
        self._float_x = np.array([float(x) for x in graph.x])
        self._numerators = np.array([x.numerator for x in graph.x], object)
        self._denominators = np.array([x.denominator for x in graph.x], object)

    def estimate(self, z: Array) -> Array:
        """Each row's chance under the best algorithm for z, up to rounding."""
        choices = self._backward(np.asarray(z, float))
        return np.array(self._chances(choices, self._float_x.tolist(), 1.0))

    def exact(self, z: Sequence[int]) -> list[Fraction]:
        """Each row's chance under the best algorithm for z."""
        return self._chances(self.best(z), self.layers.graph.x, Fraction(1))

    def best(self, z: Sequence[int]) -> Choices:
        """The exact values, times the graph's scale. That makes each division exact, as `recurrence` explains."""
        return self._backward(np.array(z, object) * self.layers.graph.scale)

    def best_moves(self, choices: Choices, state: int) -> list[int]:
        """The moves among which the algorithm draws, counted from the state's first. The state is a `place`."""
        moves = slice(self._first_move[state], self._first_move[state + 1])
        values = choices.of_move[moves].tolist()
        rows = self.layers.row[moves].tolist()
        most = choices.of_node[state]
        best = [k for k, value in enumerate(values) if value == most]
        first_row = min(rows[k] for k in best)
        return [k for k in best if rows[k] == first_row]

    def _backward(self, z: Array) -> Choices:
        layers = self.layers
        of_node = np.zeros(len(layers.place), z.dtype)
        of_move = np.zeros(self.work, z.dtype)
        for layer in layers.layers:
            if layer.moves is None:
                of_node[layer.nodes] = np.add.reduceat(of_node[layer.children], layer.starts)
                continue
            row = layers.row[layer.moves]
            skipped = of_node[layers.skip[layer.moves]]
            change = of_node[layers.take[layer.moves]] - skipped
            if z.dtype == object:
                change = change * self._numerators[row] // self._denominators[row]
            else:
                change *= self._float_x[row]
            of_move[layer.moves] = z[row] + skipped + change
            of_node[layer.nodes] = np.maximum.reduceat(of_move[layer.moves], layer.starts)
        return Choices(of_node, of_move)

    def _chances(self, choices: Choices, x: Sequence[Any], one: Any) -> list[Any]:
        """Follow the algorithm forward. It reaches few of the nodes, and only those cost any time."""
        layers = self.layers
        named = [0 * one] * len(self.sizes)
        mass: dict[int, Any] = defaultdict(int)
        # The nodes with mass, negated, so that each comes off the heap before all that it leads to.
        waiting: list[int] = []

        def send(node: int, amount: Any) -> None:
            if node == END or not amount:
                return
            if node not in mass:
                heappush(waiting, -node)
            mass[node] += amount

        for _, root in layers.roots:
            send(root, one)
        while waiting:
            node = -heappop(waiting)
            here = mass.pop(node)
            parts = layers.graph.sums.get(int(self._node_at[node]))
            if parts:
                for part in parts:
                    send(int(layers.place[part]), here)
                continue
            moves = [self._first_move[node] + k for k in self.best_moves(choices, node)]
            copies = [int(layers.multiplicity[move]) for move in moves]
            for move, count in zip(moves, copies):
                row = layers.row[move]
                at_move = here * count / sum(copies)
                named[row] += at_move
                taken = at_move * x[row]
                send(int(layers.take[move]), taken)
                send(int(layers.skip[move]), at_move - taken)
        return [total / size for total, size in zip(named, self.sizes)]
