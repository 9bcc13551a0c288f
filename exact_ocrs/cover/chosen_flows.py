"""The inequalities on flows, where the scheme or an adversary names each next element.

Both play on the states of a random order. As in `flows`, the inequalities are linear in the flows f and the products
x f, so the LP of a cell is the same for all. A state with one element needs no flow, since all its mass is willing.

The scheme. The flow of a move is the mass that names its element, and takes it if it is active. So x f goes on as after
taking, and f - x f as after skipping. The flows of a state share its mass, and what they leave of it stops.

An adversary. It knows the way to a state, so the states are unfolded into a tree of histories. The mass of a history is
its probability if the elements are named in its order. The flow f(h, e) is the part that is willing if e is named now.
It is also a promise to e: if i is named first, the flows of e after the two outcomes of i must sum to at least as much.
That asks no more than the definition, since to be willing beyond what the worst adversary leaves only uses up room.
"""

from collections import defaultdict
from dataclasses import dataclass, field, replace
from fractions import Fraction

from exact_ocrs.cover.flows import Condition, Flows, Mass, pass_on_history
from exact_ocrs.limits import Budget
from exact_ocrs.states.graph import History, Move, States

_START = History((), 0, -1)


def flows_in_free_order(states: States) -> Flows:
    """The states must be those of a random order, built without symmetry."""
    graph = states.graph
    # For each state, that its flows are at most its mass. Whatever flows into it is put on the right side.
    fit_in: dict[int, Condition] = defaultdict(Condition)
    history_of: dict[int, History] = {}
    for state in _first_states(states):
        fit_in[state].bound = Fraction(1)
        history_of[state] = _START

    conditions: list[Condition] = []
    fits: list[Condition] = []
    rows = [Condition(bounds_c=True) for _ in states.rows]
    histories: list[History] = []
    for state, moves in _moves_by_state(states).items():
        if len(moves) == 1:
            _add_to(rows[moves[0].row], fit_in[state])
            continue
        conditions.append(fit_in[state])
        for move in moves:
            flow = len(fits)
            history = replace(history_of[state], element=states.rows[move.row][0])
            pass_on_history(states, move, history, history_of)
            histories.append(history)
            fits.append(fit_in[state])
            fit_in[state].linear[flow] = 1
            rows[move.row].linear[flow] = rows[move.row].linear.get(flow, 0) - 1
            for child in graph.states_in(move.skip):
                _add_to(fit_in[child], Condition(linear={flow: -1}, products={flow: Fraction(1)}))
            for child in graph.states_in(move.take):
                _add_to(fit_in[child], Condition(products={flow: Fraction(-1)}))
    return Flows.of([*conditions, *rows], fits, histories, states)


def flows_against_adversary(states: States, budget: Budget) -> Flows:
    """The states must be those of a random order, built without symmetry."""
    tree = _Tree(states, budget)
    rows = [Condition(bounds_c=True) for _ in states.rows]
    for state in _first_states(states):
        for row, willing in tree.unfold(state, _START, Mass(Fraction(1))).items():
            _add_to(rows[row], willing)
    promises = [condition for own in tree.promises.values() for condition in own]
    flows = Flows.of([*promises, *rows], tree.fits, tree.histories, states)
    return replace(flows, promises=tree.promises)


@dataclass
class _Tree:
    """The flows of the histories that have been unfolded."""

    states: States
    budget: Budget
    histories: list[History] = field(default_factory=list)
    fits: list[Condition] = field(default_factory=list)
    promises: dict[int, list[Condition]] = field(default_factory=dict)

    def __post_init__(self) -> None:
        self._moves_at = _moves_by_state(self.states)

    def unfold(self, state: int, before: History, mass: Mass) -> dict[int, Condition]:
        """Add a history and all after it. For each row, returns its willing mass, as the right side of a condition."""
        moves = self._moves_at[state]
        whole_mass = Condition()
        whole_mass.allow(mass)
        if len(moves) == 1:
            return {moves[0].row: whole_mass}

        flow_of = {move.row: self._new_flow(move, before, whole_mass) for move in moves}
        for move in moves:
            promises = {row: Condition(linear={flow: 1}) for row, flow in flow_of.items() if row != move.row}
            for child, history, child_mass in self._outcomes(move, flow_of[move.row], mass):
                for row, willing in self.unfold(child, history, child_mass).items():
                    _add_to(promises[row], willing)
            for row, promise in promises.items():
                self.promises[flow_of[row]].append(promise)
        return {row: Condition(linear={flow: -1}) for row, flow in flow_of.items()}

    def _new_flow(self, move: Move, before: History, whole_mass: Condition) -> int:
        flow = len(self.histories)
        self.budget.hold(flow**2)
        self.histories.append(replace(before, element=self.states.rows[move.row][0]))
        self.fits.append(replace(whole_mass, linear={flow: 1}))
        self.promises[flow] = []
        return flow

    def _outcomes(self, move: Move, flow: int, mass: Mass) -> list[tuple[int, History, Mass]]:
        """Each state after the move, with its history and its mass."""
        history = self.histories[flow]
        after_skipping = History((*history.arrived, history.element), history.selected, -1)
        after_taking = replace(after_skipping, selected=history.selected | 1 << history.element)
        skipped = Mass(mass.constant, mass.multiples | {flow: Fraction(-1)})
        taken = Mass(multiples={flow: Fraction(1)})
        states_in = self.states.graph.states_in
        outcomes = [(child, after_skipping, skipped) for child in states_in(move.skip)]
        return outcomes + [(child, after_taking, taken) for child in states_in(move.take)]


def _first_states(states: States) -> list[int]:
    ((_, root),) = states.graph.roots
    return list(states.graph.states_in(root))


def _moves_by_state(states: States) -> dict[int, list[Move]]:
    """Each state comes before those that can follow it."""
    moves_at = defaultdict(list)
    for move in states.graph.moves():
        moves_at[move.state].append(move)
    return moves_at


def _add_to(condition: Condition, other: Condition) -> None:
    """Add the other's sides to the condition's."""
    condition.bound += other.bound
    for flow, count in other.linear.items():
        condition.linear[flow] = condition.linear.get(flow, 0) + count
    for flow, size in other.products.items():
        condition.products[flow] = condition.products.get(flow, 0) + size
