"""The selectability LP as a flow through the whole state graph, where that is small and the rows are many.

The mass at a state is the probability that a scheme reaches it. Divide it into a willing part, which would accept the
next element if it were active, and an unwilling part. Then x times the willing part goes on to the node after taking,
and all the rest to the node after skipping. An element's chance is the sum of the willing parts at its moves.

All of this is linear in the parts, and every scheme gives such a flow. Conversely, a flow gives a scheme: in each
state, accept with the probability willing / mass. So the best scheme is the optimum of a linear program:

    maximise c, where   c <= the sum of the willing parts of a row,             for each row,
                        willing + unwilling <= the mass that reaches a state,   for each state.

The second line lets mass be lost. That is harmless: count what is lost as unwilling, and later states only get more.
The prices of the rows are dual weights, and the recurrence computes from them the upper bound that is reported.

The simplex method takes about a pivot for each row, each as costly as a pass. So `cheapest_first` is tried before it.
"""

from dataclasses import dataclass
from fractions import Fraction

from flint import fmpq

from exact_ocrs.arithmetic.rationals import over_one_denominator, to_fmpq, to_fraction
from exact_ocrs.arithmetic.simplex import LinearProgram, Vertex
from exact_ocrs.limits import Budget
from exact_ocrs.optimum.cheapest_first import cheapest_first
from exact_ocrs.states.layers import Array, Layers
from exact_ocrs.states.recurrence import Recurrence

# With fewer rows, the simplex method takes only milliseconds.
_DIRECT_FROM_ROWS = 20


@dataclass(frozen=True)
class Flow:
    """The best algorithm for the `dual` weights, but for the `decisions` at some moves, gives each row its chance.

    `denominator` makes the scheme's flows whole, where it is known, which speeds the checker. If there are
    `weights`, the decisions amend the best algorithm for those instead.
    """

    layers: Layers
    chances: list[Fraction]
    dual: list[int]
    upper: Fraction
    decisions: dict[int, Fraction]
    denominator: int = 1
    weights: tuple[int, ...] | None = None


def best_flow(recurrence: Recurrence, budget: Budget) -> Flow:
    """The optimum, on a graph in which each state has one move and each row one element."""
    budget.tick("solving")
    layers = recurrence.layers
    rows = len(recurrence.sizes)
    if rows >= _DIRECT_FROM_ROWS:
        direct = cheapest_first(layers, budget)
        if direct is not None:
            return Flow(layers, [direct.chance] * rows, direct.dual, direct.chance, direct.decisions)
    return _simplex_flow(recurrence, budget)


def _simplex_flow(recurrence: Recurrence, budget: Budget) -> Flow:
    network = _Network(recurrence.layers)
    program = network.program(budget)
    vertex = program.solve()
    dual, _ = over_one_denominator(vertex.prices[: network.rows])
    best = recurrence.best(dual)
    chances, decisions = network.scheme(vertex, best.signs)
    upper = best.weight / sum(dual)
    return Flow(recurrence.layers, chances, dual, upper, decisions)


class _Network:
    """The moves of the graph, each standing for its state, with the sums spelled out.

    The LP's constraints are the rows, and then the moves. Its columns are c, and then each move's two parts.
    """

    def __init__(self, layers: Layers) -> None:
        graph = layers.graph
        self.rows = len(graph.x)
        self._x = graph.x
        self._moves = list(zip(layers.row.tolist(), layers.skip.tolist(), layers.take.tolist()))

        place = layers.place.tolist()
        move_of = {state: move for move, state in enumerate(layers.state.tolist())}
        # The moves that a mass comes to when it reaches a node.
        self._moves_at: dict[int, list[int]] = {}
        for node in range(len(place)):
            self._moves_at[place[node]] = [move_of[place[state]] for state in graph.states_in(node)]

        self._start = [Fraction(0)] * len(self._moves)
        for probability, root in layers.roots:
            for move in self._moves_at[root]:
                self._start[move] += probability

    def program(self, budget: Budget) -> LinearProgram:
        """The LP, with every variable moved to the left side."""
        program = LinearProgram([0] * self.rows + self._start, budget)
        program.add_column(1, dict.fromkeys(range(self.rows), 1))
        for move, (row, skip, take) in enumerate(self._moves):
            x = self._x[row]
            own = self.rows + move
            after_skipping = [self.rows + later for later in self._moves_at[skip]]
            after_taking = [self.rows + later for later in self._moves_at[take]]

            willing: dict[int, Fraction | int] = {row: -1, own: 1}
            willing.update(dict.fromkeys(after_skipping, x - 1))
            for constraint in after_taking:
                willing[constraint] = willing.get(constraint, 0) - x
            program.add_column(0, willing)

            unwilling = {own: 1} | dict.fromkeys(after_skipping, -1)
            program.add_column(0, unwilling)
        return program

    def scheme(self, vertex: Vertex, signs: Array) -> tuple[list[Fraction], dict[int, Fraction]]:
        """Each row's chance, and the chance of accepting at each move where that is not what its sign says.

        The LP may lose mass that it has no use for, so the masses are computed afresh from its willing parts.
        """
        masses = [to_fmpq(mass) for mass in self._start]
        chances = [fmpq(0)] * self.rows
        decisions = {}
        # The moves that come first in a run have the highest numbers.
        for move in reversed(range(len(self._moves))):
            row, skip, take = self._moves[move]
            mass = masses.pop()
            willing = to_fmpq(vertex.variables.get(1 + 2 * move, 0))
            willing_by_sign = mass if signs[move] > 0 else 0
            if willing != willing_by_sign:
                decisions[move] = to_fraction(willing / mass)
            chances[row] += willing

            taken = willing * to_fmpq(self._x[row])
            skipped = mass - taken
            for later in self._moves_at[skip]:
                masses[later] += skipped
            for later in self._moves_at[take]:
                masses[later] += taken
        return [to_fraction(chance) for chance in chances], decisions
