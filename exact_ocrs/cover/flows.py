"""The inequalities that a scheme's flows must satisfy, as functions of x.

The flow f_e of a move e is the mass that is willing to accept there, so x_e f_e is the mass that does accept.
That mass goes on from the move's `take` node in place of its `skip` node. Hence the mass at any move is what
would reach it if nothing were ever accepted, plus a fixed multiple of each earlier x_e f_e.

A move whose two nodes are the same costs nothing, so all its mass is willing, and it needs no variable.

This file has the flows of states in which chance draws the move. `chosen_flows` has those in which a player does.
"""

from collections import defaultdict
from dataclasses import dataclass, field
from fractions import Fraction

from exact_ocrs.states.graph import History, Move, States


@dataclass
class Condition:
    """c (if `bounds_c`) + the sum of linear[e] f_e + the sum of products[e] x_e f_e is at most `bound`."""

    bound: Fraction = Fraction(0)
    linear: dict[int, int] = field(default_factory=dict)
    products: dict[int, Fraction] = field(default_factory=dict)
    bounds_c: bool = False

    def allow(self, mass: "Mass", share: Fraction | int = 1) -> None:
        """Put a share of the mass on the right side."""
        self.bound += share * mass.constant
        for flow, multiple in mass.multiples.items():
            self.products[flow] = self.products.get(flow, 0) - share * multiple


@dataclass
class Mass:
    """A constant, plus a multiple of each x_e f_e."""

    constant: Fraction = Fraction(0)
    multiples: dict[int, Fraction] = field(default_factory=dict)

    def add(self, other: "Mass", share: Fraction | int) -> None:
        self.constant += share * other.constant
        for flow, multiple in other.multiples.items():
            self.multiples[flow] = self.multiples.get(flow, 0) + share * multiple


@dataclass(frozen=True)
class Flows:
    """The flows are numbered so that each comes after those that can change its mass.

    `conditions` make the LP. They end with one for each row, that its flows sum to c or more. Only the x of the
    `axes` occur, and flow e has that of `axes[axis_of[e]]`.

    The conditions imply `fits[e]`, that flow e fits in its mass. Against an adversary, flow e counts toward its row
    only as far as the later flows keep its `promises[e]`.
    """

    conditions: list[Condition]
    axes: list[int]
    axis_of: list[int]
    histories: list[History]
    row_keys: list[tuple[int, ...]]
    fits: list[Condition]
    promises: dict[int, list[Condition]] = field(default_factory=dict)

    @classmethod
    def of(
        cls, conditions: list[Condition], fits: list[Condition], histories: list[History], states: States
    ) -> "Flows":
        """The flows of the moves that the histories name."""
        for condition in conditions:
            condition.products = {flow: size for flow, size in condition.products.items() if size}
        axes = sorted({history.element for history in histories})
        axis_of = [axes.index(history.element) for history in histories]
        row_keys = [keys[0] for keys in states.row_keys()]
        return cls(conditions, axes, axis_of, histories, row_keys, fits)

    @property
    def count(self) -> int:
        return len(self.axis_of)


def flows_of(states: States) -> Flows:
    """The states must be built without symmetry, at any x that is positive on the elements that take part."""
    graph = states.graph
    moves = graph.moves()
    row_keys = [keys[0] for keys in states.row_keys()]
    moves_at: dict[int, int] = defaultdict(int)
    for move in moves:
        moves_at[move.state] += 1
    mass: dict[int, Mass] = defaultdict(Mass)
    history_of: dict[int, History] = {}
    for branch, (probability, root) in enumerate(graph.roots):
        for state in graph.states_in(root):
            mass[state].constant += probability
            history_of.setdefault(state, History((), 0, -1, branch))

    fits: list[Condition] = []
    rows = [Condition(bounds_c=True) for _ in row_keys]
    histories: list[History] = []
    for move in moves:
        share = Fraction(1, moves_at[move.state])
        history = _at_move(history_of[move.state], row_keys[move.row])
        pass_on_history(states, move, history, history_of)
        for state in graph.states_in(move.skip):
            mass[state].add(mass[move.state], share)
        if move.skip == move.take:
            rows[move.row].allow(mass[move.state], share)
            continue
        flow = len(fits)
        fits.append(Condition(linear={flow: 1}))
        fits[flow].allow(mass[move.state], share)
        rows[move.row].linear[flow] = -1
        histories.append(history)
        accepted = Mass(multiples={flow: Fraction(1)})
        for node, sign in ((move.skip, -1), (move.take, 1)):
            for state in graph.states_in(node):
                mass[state].add(accepted, sign)

    return Flows.of([*fits, *rows], fits, histories, states)


def _at_move(before: History, row_key: tuple[int, ...]) -> History:
    """A key that is a whole prefix also names the elements that arrived when they could not be taken."""
    *prefix, element = row_key
    return History(tuple(prefix) or before.arrived, before.selected, element, before.branch)


def pass_on_history(states: States, move: Move, history: History, history_of: dict[int, History]) -> None:
    """Give each state after the move a history that leads there, unless it has one."""
    arrived = (*history.arrived, history.element)
    for node, selected in ((move.skip, history.selected), (move.take, history.selected | 1 << history.element)):
        for state in states.graph.states_in(node):
            history_of.setdefault(state, History(arrived, selected, -1, history.branch))
