"""The LP of a scheme that faces an adversary who names each next element.

The mass m of a history is the probability of its decisions, if the elements are named in its order. The scheme makes a
promise u_e to each element e still to come: however the adversary goes on, that much of the mass will be willing to
accept e. At the start m = 1, and every promise is c.

When i arrives, exactly u_i is willing. More would not help, since a scheme that skips i can go on as if it had taken
it. So the mass x_i u_i takes i, and the rest skips it. Each other promise is divided between these two histories, and
nothing else is left to choose. The LP therefore has a variable t_e for the part of a promise that goes with taking:

    maximise c, where   t_e <= u_e   at each move, and t_e = 0 if e cannot be taken after i,
                        u_e <= m     once nothing that is still to come can hinder e.

The second line then holds at every earlier history too, as the sum of later ones. Histories with the same position,
promises and mass are one node. That happens where one more selection ends the game, as the order then cannot matter.
"""

from collections.abc import Sequence
from fractions import Fraction
from typing import NamedTuple

import highspy
import numpy as np

from exact_ocrs.arithmetic.highs import SparseProgram, minimised, quiet_highs
from exact_ocrs.arithmetic.rationals import over_one_denominator
from exact_ocrs.arithmetic.simplex import LinearProgram
from exact_ocrs.limits import Budget
from exact_ocrs.states.positions import Move, Position

# Variables by number: the first, less all the others.
Promise = tuple[int, ...]
# Whole coefficients by variable. `CONSTANT` stands for the number 1.
Form = dict[int, int]

CONSTANT = -1
_VALUE = 0
# With this many rows, the interior-point method is the faster. It also has something to show when it is stopped.
_INTERIOR_FROM = 10_000
_BASIC = highspy.HighsBasisStatus.kBasic


class Branch(NamedTuple):
    """A move from a node. Where its element is the last of its factor, `row` says that it keeps its promise."""

    move: Move
    skipped: "Node | None" = None
    taken: "Node | None" = None
    row: int | None = None


class Node:
    """A history. It has a promise for each orbit, and its `mass` is multiplied by the LP's `scale`."""

    __slots__ = ("branches", "mass", "position", "promises")

    def __init__(self, position: Position, promises: dict[int, Promise], mass: Form) -> None:
        self.position = position
        self.promises = promises
        self.mass = mass
        self.branches: list[Branch] = []


class Answer(NamedTuple):
    """A value for each variable, of which the first is c, and a price for each row."""

    values: list[Fraction]
    prices: list[Fraction]


class Guess(NamedTuple):
    """An answer in floating point, which need not be feasible. `basis` is empty unless HiGHS finished."""

    values: list[float]
    prices: list[float]
    basis: list[int]


class PromiseProgram:
    """The nodes from `root` on, and the LP's rows. Each row is a form that must not be positive."""

    def __init__(self, start: Position, x: Sequence[Fraction], budget: Budget) -> None:
        self._scaled_x, self.scale = over_one_denominator(x)
        self._budget = budget
        self._variable_count = 1
        self._rows: list[Form] = []
        self._nodes: dict[tuple[object, ...], Node] = {}
        self.root = self._node(start, dict.fromkeys(start.orbits, (_VALUE,)), {CONSTANT: self.scale})
        self.size = len(self._nodes)
        self._nodes.clear()

    def solve(self, guess: Guess) -> Answer:
        """The exact optimum."""
        program = LinearProgram(self._bounds(), self._budget)
        for variable, column in enumerate(self._columns()):
            program.add_column(int(variable == _VALUE), column)
        program.start_from(guess.basis)
        vertex = program.solve()
        values = [vertex.variables.get(variable, Fraction(0)) for variable in range(self._variable_count)]
        return Answer(values, vertex.prices)

    def guess(self, seconds: float) -> Guess:
        """What HiGHS finds in this time."""
        columns = self._columns()
        costs = np.zeros(len(columns))
        costs[_VALUE] = -1
        program = SparseProgram(
            costs=costs,
            lower=np.full(len(self._rows), -np.inf),
            upper=np.array([float(bound) for bound in self._bounds()]),
            starts=np.cumsum([0, *map(len, columns[:-1])]),
            rows=np.array([row for column in columns for row in column]),
            entries=np.array([float(entry) for column in columns for entry in column.values()]),
        )
        method = {"solver": "ipm", "presolve": "off"} if len(self._rows) >= _INTERIOR_FROM else {}
        highs = quiet_highs(time_limit=seconds, **method)
        basis = []
        if minimised(highs, program) is not None:
            found = highs.getBasis()
            statuses = [*found.row_status, *found.col_status]
            basis = [number for number, status in enumerate(statuses) if status == _BASIC]
        solution = highs.getSolution()
        values = _finite(solution.col_value, len(columns))
        prices = [-dual for dual in _finite(solution.row_dual, len(self._rows))]
        return Guess(values, prices, basis)

    def _bounds(self) -> list[Fraction]:
        return [Fraction(-row.get(CONSTANT, 0), self.scale) for row in self._rows]

    def _columns(self) -> list[dict[int, Fraction]]:
        columns: list[dict[int, Fraction]] = [{} for _ in range(self._variable_count)]
        for number, row in enumerate(self._rows):
            for variable, coefficient in row.items():
                if variable != CONSTANT:
                    columns[variable][number] = Fraction(coefficient, self.scale)
        return columns

    def _node(self, position: Position, promises: dict[int, Promise], mass: Form) -> Node:
        key = (position, tuple(promises.values()), frozenset(mass.items()))
        if key not in self._nodes:
            node = self._nodes[key] = Node(position, promises, mass)
            self._budget.hold(len(self._nodes))
            node.branches = [self._branch(node, move) for move in position.moves]
        return self._nodes[key]

    def _branch(self, node: Node, move: Move) -> Branch:
        own = node.promises[move.element]
        if not move.skipped.orbits:
            shortfall = {variable: -coefficient for variable, coefficient in node.mass.items()}
            self._rows.append(_plus(shortfall, self.scale, own))
            return Branch(move, row=len(self._rows) - 1)

        if_skipped = {i: node.promises[node.position.leader[i]] for i in move.skipped.orbits}
        if_taken: dict[int, Promise] = {}
        for i in move.taken.orbits:
            if_taken[i] = (self._variable_count,)
            if_skipped[i] += if_taken[i]
            self._variable_count += 1
            self._rows.append(_plus({}, -self.scale, if_skipped[i]))

        x = self._scaled_x[move.element]
        skipped = self._node(move.skipped, if_skipped, _plus(node.mass, -x, own))
        taken = self._node(move.taken, if_taken, _plus({}, x, own)) if if_taken else None
        return Branch(move, skipped, taken)


def _finite(numbers: list[float], count: int) -> list[float]:
    """After a failure, HiGHS may leave anything. Zeros are then as good."""
    is_usable = len(numbers) == count and np.isfinite(numbers).all()
    return numbers if is_usable else [0.0] * count


def _plus(form: Form, factor: int, promise: Promise) -> Form:
    """The form, plus a multiple of a promise."""
    total = dict(form)
    first, *others = promise
    total[first] = total.get(first, 0) + factor
    for variable in others:
        total[variable] = total.get(variable, 0) - factor
    return total
