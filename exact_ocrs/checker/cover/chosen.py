"""The conditions under which flows are a scheme, where the scheme or an adversary names each next element.

Both play on the states of a random order. A move that is not listed has no flow, unless it is the only one of its
state: then the whole mass is willing, and nothing follows.
"""

from collections.abc import Sequence
from operator import add, sub

from ..core.constraint import Elements
from ..core.graphs import Graph, History, Move, Row
from ..core.sets import Order
from ..limits import limit_states
from .flows import GraphConditions, Means, Vector, pass_on, require_fits

# A move of the tree takes the memory of this many states.
_STATES_PER_MOVE = 10


class FreeConditions(GraphConditions):
    """A flow f names its element, and takes it if it is active. So the flows of a state must share its mass.

    Then x f goes on as after taking, and f - x f as after skipping. The mass that names nothing stops.
    """

    def _row_sums(self, means: Means) -> dict[Row, Vector]:
        graph = self._graph
        nothing = [0] * len(means.groups)
        row_sums = dict.fromkeys(graph.rows, nothing)
        masses: dict[int, Vector] = {}
        for _, states in graph.roots:
            pass_on([means.one] * len(nothing), states, masses)

        for state in reversed(graph.rising):
            moves = graph.moves[state]
            mass_left = masses.pop(state, nothing)
            for row, _, skip, take in moves:
                number = self._number_of.get((state, row))
                if number is None:
                    willing = mass_left if len(moves) == 1 else nothing
                else:
                    willing = means.willing[number]
                    require_fits(number, mass_left, means)
                    mass_left = list(map(sub, mass_left, willing))
                    accepted = means.accepted[number]
                    pass_on(accepted, take, masses)
                    pass_on(list(map(sub, willing, accepted)), skip, masses)
                row_sums[row] = list(map(add, row_sums[row], willing))
        return row_sums


class AdversaryConditions(GraphConditions):
    """The states are unfolded into a tree of histories, so a listed move must give the whole way to it.

    The mass of a history is its probability if the elements are named in its order. Any one adversary leaves an
    element the sum of its flows at the histories where it names it. That is linear in the flows, so it is enough that
    the worst adversary of each group leaves the value.
    """

    def __init__(self, elements: Elements, graph: Graph, moves: Sequence[History]) -> None:
        super().__init__(elements, _Unfolding(graph).tree(), moves)

    def _row_sums(self, means: Means) -> dict[Row, Vector]:
        graph = self._graph
        willing = self._willing(means)
        # For each history and each of its elements, what the worst adversary leaves the element from there on.
        least: dict[int, dict[Row, Vector]] = {}
        for history in graph.rising:
            own = willing.pop(history)
            for named, _, skip, take in graph.moves[history]:
                later: dict[Row, Vector] = {row: [0] * len(means.groups) for row in own if row != named}
                for child in (*skip, *take):
                    for row, amounts in least.pop(child).items():
                        later[row] = list(map(add, later[row], amounts))
                for row, amounts in later.items():
                    own[row] = list(map(min, own[row], amounts))
            least[history] = own
        # Only the first histories are left, and each element is in one of them.
        return {row: amounts for own in least.values() for row, amounts in own.items()}

    def _willing(self, means: Means) -> dict[int, dict[Row, Vector]]:
        """The forward pass: for each history, the mass that is willing to accept each element if it is named next."""
        graph = self._graph
        nothing = [0] * len(means.groups)
        masses: dict[int, Vector] = {}
        for _, histories in graph.roots:
            pass_on([means.one] * len(nothing), histories, masses)

        willing: dict[int, dict[Row, Vector]] = {}
        for history in reversed(graph.rising):
            moves = graph.moves[history]
            mass = masses.pop(history)
            willing[history] = {}
            for row, _, skip, take in moves:
                number = self._number_of.get((history, row))
                if number is None:
                    willing[history][row] = mass if len(moves) == 1 else nothing
                    accepted = nothing
                else:
                    require_fits(number, mass, means)
                    willing[history][row] = means.willing[number]
                    accepted = means.accepted[number]
                pass_on(accepted, take, masses)
                pass_on(list(map(sub, mass, accepted)), skip, masses)
        return willing


class _Unfolding:
    """A copy of each state for each way to it. A way lists only arrivals in the factors that it passes through."""

    def __init__(self, graph: Graph) -> None:
        self._graph = graph
        self._moves: list[list[Move]] = []
        self._located: dict[History, tuple[int, Row]] = {}

    def tree(self) -> Graph:
        ((share, states),) = self._graph.roots
        roots = [(share, [self._copy(state, (), 0) for state in states])]
        return Graph(self._graph.rows, self._moves, range(len(self._moves)), roots, self._located.get)

    def _copy(self, state: int, arrived: Order, selected: int) -> int:
        """The number of the copy, which is greater than those of all that follow it."""
        moves: list[Move] = []
        for i, count, skip, take in self._graph.moves[state]:
            skipped = [self._copy(child, (*arrived, i), selected) for child in skip]
            taken = [self._copy(child, (*arrived, i), selected | 1 << i) for child in take]
            moves.append((i, count, skipped, taken))
        for i, _, _, _ in moves:
            self._located[History(0, arrived, selected, i)] = (len(self._moves), i)
        self._moves.append(moves)
        limit_states(_STATES_PER_MOVE * len(self._located))
        return len(self._moves) - 1
