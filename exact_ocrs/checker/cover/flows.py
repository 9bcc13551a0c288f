"""The conditions under which flows on a state graph are a scheme.

The *mass* at a move is the probability of being in its state with its element next, and its *flow* f is the part of
that which is willing to accept. So x f goes on as after taking, and the rest as after skipping. If each flow is between
0 and its mass, the scheme that accepts with probability flow / mass has just these masses. It selects the element of a
row with probability x times the sum of the row's flows.

The masses are linear in the products x f. So one forward pass for each group of a cell finds that group's conditions.
"""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from fractions import Fraction
from math import lcm
from operator import add, gt, sub
from typing import NamedTuple

from ..core.constraint import Elements
from ..core.graphs import Graph, History, Row, States
from ..core.rationals import show
from ..errors import Rejected, require

# A number for each group.
Vector = list[int]


class Means(NamedTuple):
    """For each listed move, each group's mean of f and of x f, in multiples of 1 / `one`."""

    groups: Sequence[tuple[int, ...]]
    one: int
    willing: list[Vector]
    accepted: list[Vector]


class Conditions(ABC):
    """Inequalities that are linear in the flows f and the products x f, and under which a scheme reaches a value."""

    # For each listed move, the position of its element among the axes.
    axis_of: list[int]
    # Every number of the `Means` will be a multiple of this.
    divisor: int
    # How many numbers one group needs.
    size: int

    @abstractmethod
    def require_met(self, means: Means, value: Fraction) -> None:
        """Reject the certificate unless every group meets them."""


def axes_of(moves: Sequence[History]) -> list[int]:
    """The elements whose x matters to the flows."""
    return sorted({history.element for history in moves})


class GraphConditions(Conditions):
    """A move that is not listed accepts always if its outcomes are the same, and otherwise never."""

    def __init__(self, elements: Elements, graph: Graph, moves: Sequence[History]) -> None:
        self._labels = elements.labels
        self._graph = graph
        self._number_of: dict[tuple[int, Row], int] = {}
        for number, history in enumerate(moves):
            move = graph.locate(history) if graph.locate else None
            if move is None:
                raise Rejected(f"moves[{number}] is infeasible after its history")
            require(move not in self._number_of, f"moves[{number}] names the same state as an earlier one")
            self._number_of[move] = number
        axes = axes_of(moves)
        self.axis_of = [axes.index(history.element) for history in moves]
        self.divisor = graph.denominator * lcm(*(share.denominator for share, _ in graph.roots))
        self.size = len(graph.moves) + len(graph.rows) + 2 * len(moves)

    def require_met(self, means: Means, value: Fraction) -> None:
        for row, reached in self._row_sums(means).items():
            least = min(reached)
            if least * value.denominator < value.numerator * means.one:
                group = list(means.groups[reached.index(least)])
                amount = show(Fraction(least, means.one))
                raise Rejected(f"at the points {group}, {self._in_words(row)} gets only {amount}, not {show(value)}")

    def _row_sums(self, means: Means) -> dict[Row, Vector]:
        """The forward pass. Its divisions are exact, and if they were not, it would only understate the masses."""
        graph = self._graph
        nothing = [0] * len(means.groups)
        row_sums = dict.fromkeys(graph.rows, nothing)
        masses: dict[int, Vector] = {}
        for share, states in graph.roots:
            pass_on([int(share * means.one)] * len(nothing), states, masses)

        for state in reversed(graph.rising):
            moves = graph.moves[state]
            mass = masses.pop(state, nothing)
            if len(moves) > 1:
                mass = [amount // len(moves) for amount in mass]
            for row, _, skip, take in moves:
                number = self._number_of.get((state, row))
                if number is None:
                    willing = mass if skip == take else nothing
                    pass_on(mass, skip, masses)
                else:
                    willing = means.willing[number]
                    require_fits(number, mass, means)
                    accepted = means.accepted[number]
                    pass_on(accepted, take, masses)
                    pass_on(list(map(sub, mass, accepted)), skip, masses)
                row_sums[row] = list(map(add, row_sums[row], willing))
        return row_sums

    def _in_words(self, row: Row) -> str:
        words = f"element {self._labels[self._graph.rows[row]][:60]!r}"
        if isinstance(row, tuple):
            words += f" after {[self._labels[i][:60] for i in row[:-1]]}"
        return words


def pass_on(mass: Vector, states: States, masses: dict[int, Vector]) -> None:
    """Each of the states gets the whole mass."""
    for state in states:
        masses[state] = list(map(add, masses[state], mass)) if state in masses else mass


def require_fits(number: int, mass: Vector, means: Means) -> None:
    """Reject the certificate unless the flow of this listed move is at most the mass, in every group."""
    is_over = list(map(gt, means.willing[number], mass))
    if any(is_over):
        k = is_over.index(True)
        flow = show(Fraction(means.willing[number][k], means.one))
        room = show(Fraction(mass[k], means.one))
        raise Rejected(
            f"at the points {list(means.groups[k])}, moves[{number}] has the flow {flow}, over its mass {room}"
        )
