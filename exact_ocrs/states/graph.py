"""The state graph, whatever the arrival model, and the interface by which a model supplies it.

Midway through a run, the residual family holds the sets of elements still to come that can be added to what has been
selected. Elements are active independently, so the past matters to the future only through that family and through
how the rest will arrive. Histories that agree on both are one state, and an algorithm loses nothing by treating them
alike. A move is one arrival in a state. It leads to one node if the element is skipped, and to another if it is taken.
"""

from abc import ABC, abstractmethod
from array import array
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from math import prod
from typing import NamedTuple

import numpy as np

from exact_ocrs.states.sums import Sums

# The node at which nothing more can be selected.
END = 0


class Move(NamedTuple):
    """In `state`, any of `multiplicity` like elements arrives. Its selection counts toward `row` of the LP."""

    state: int
    row: int
    multiplicity: int
    skip: int
    take: int


# A move as a history finds it: its row, and the nodes after skipping and after taking.
Location = tuple[int, int, int]


@dataclass(frozen=True)
class History:
    """An element arrives after `arrived`. `branch` says which order was drawn, where several can be.

    `value` is for the algorithms that see more than whether an element is active. With batches, `active` holds the
    active elements up to the end of the element's batch.
    """

    arrived: tuple[int, ...]
    selected: int
    element: int
    branch: int = 0
    value: Fraction | None = None
    active: int | None = None


@dataclass
class StateGraph:
    """A node is `END`, a state, or a sum of nodes that are all played out, each on its own.

    In a state, the next move is drawn in proportion to its multiplicity. Moves and sums lead to nodes
    of lower level. A row is a set of like elements: `x` is their probability and `sizes` their number.
    Values and flows are whole multiples of 1 / `scale` when the weights are whole.
    """

    x: list[Fraction]
    sizes: list[int]
    scale: int
    # Where a run starts: each node with its probability.
    roots: list[tuple[Fraction, int]] = field(default_factory=list)
    # The level of each node. One level holds only states, or only sums.
    levels: "array[int]" = field(default_factory=lambda: array("i", [0]))
    # The parts of each node that is a sum.
    sums: Sums = field(default_factory=Sums)
    # The fields of each move in turn, with the moves of a state together.
    packed_moves: "array[int]" = field(default_factory=lambda: array("i"))
    # What `states_in` has answered, since the packed sums are slow to read one at a time.
    _states_in: dict[int, list[int]] = field(default_factory=dict, init=False, repr=False, compare=False)

    def add_node(self, level: int) -> int:
        """The number of a new node."""
        self.levels.append(level)
        return len(self.levels) - 1

    def add_nodes(self, levels: Iterable[int]) -> None:
        """Add a node at each of these levels, which may be an array."""
        _extend(self.levels, levels)

    def add_sum(self, level: int, parts: Sequence[int]) -> int:
        """The node that plays out all the parts. It is a new one only if there are several."""
        if not parts:
            return END
        if len(parts) == 1:
            return parts[0]
        self.sums.add(len(self.levels), parts)
        return self.add_node(level)

    def add_moves(self, fields: Iterable[int]) -> None:
        """Add moves, given as the fields of each `Move` in turn, or as an array with a line for each."""
        _extend(self.packed_moves, fields)

    @property
    def state_count(self) -> int:
        """The number of nodes that are neither `END` nor a sum."""
        return len(self.levels) - 1 - len(self.sums)

    @property
    def move_count(self) -> int:
        """The number of moves, in all states together."""
        return len(self.packed_moves) // len(Move._fields)

    def moves(self) -> list[Move]:
        """Every move, before those that can follow it."""
        packed = self.packed_moves
        width = len(Move._fields)
        moves = [Move(*packed[start : start + width]) for start in range(0, len(packed), width)]
        return sorted(moves, key=lambda move: -self.levels[move.state])

    def states_in(self, node: int) -> Sequence[int]:
        """The states that a run is in when it reaches the node."""
        states = self._states_in.get(node)
        if states is None:
            if node in self.sums:
                states = [state for part in self.sums[node] for state in self.states_in(part)]
            else:
                states = [] if node == END else [node]
            self._states_in[node] = states
        return states


class States(ABC):
    """An arrival model's state graph, with the way from a history into it. `rows` lists each row's elements."""

    graph: StateGraph
    rows: list[list[int]]
    # Whether a row belongs to a prefix of the order, and not to elements.
    weighs_prefixes = False
    # Whether a history must say which elements have arrived, since no order says so.
    names_arrivals = True
    # Whether one state stands for all graphs that differ only in the names of their vertices.
    merges_isomorphic_minors = False

    def row_keys(self) -> list[list[tuple[int, ...]]]:
        """For each row of the LP, the keys of the dual weights that share its weight."""
        return [[(i,) for i in row] for row in self.rows]

    @abstractmethod
    def locate(self, history: History) -> Location | None:
        """The row, and the nodes after skipping and after taking; None if the element cannot be taken."""


def denominator_product(x: Iterable[Fraction]) -> int:
    """A common denominator of the probabilities of all active sets."""
    return prod(probability.denominator for probability in x)


def _extend(packed: "array[int]", numbers: Iterable[int]) -> None:
    if isinstance(numbers, np.ndarray):
        packed.frombytes(np.ascontiguousarray(numbers, np.intc).reshape(-1).view(np.uint8).data)
    else:
        packed.extend(numbers)
