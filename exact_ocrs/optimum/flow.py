"""The selectability LP as a flow through the whole state graph, where that is small and the rows are many."""

from dataclasses import dataclass
from fractions import Fraction

from flint import fmpq

from exact_ocrs.arithmetic.rationals import over_one_denominator, to_fmpq, to_fraction
from exact_ocrs.arithmetic.simplex import LinearProgram
from exact_ocrs.limits import Budget
from exact_ocrs.states.layers import Layers
from exact_ocrs.states.recurrence import Recurrence


@dataclass(frozen=True)
class Flow:
    """The best algorithm for the `dual` weights, but for the `decisions` at some moves, gives each row its chance.

    `denominator` makes the scheme's flows whole, where it is known, which speeds the checker.
    """

    layers: Layers
    chances: list[Fraction]
    dual: list[int]
    upper: Fraction
    decisions: dict[int, Fraction]
    denominator: int = 1


def best_flow(recurrence: Recurrence, budget: Budget) -> Flow:
    """Each state must have one move. Its mass divides into a part that would accept and a part that would not."""
    layers, rows = recurrence.layers, len(recurrence.sizes)
    graph = layers.graph
    move_at = {state: move for move, state in enumerate(layers.state.tolist())}
    ahead = {
        int(place): [move_at[layers.place[s]] for s in graph.states_in(node)] for node, place in enumerate(layers.place)
    }
    moves = list(zip(layers.row.tolist(), layers.skip.tolist(), layers.take.tolist()))
    start = [Fraction(0)] * len(moves)
    for weight, root in layers.roots:
        for move in ahead[root]:
            start[move] += weight

    program = LinearProgram([0] * rows + start, budget)
    program.add_column(1, dict.fromkeys(range(rows), 1))
    for move, (row, skip, take) in enumerate(moves):
        x, skipped = graph.x[row], [rows + later for later in ahead[skip]]
        willing: dict[int, Fraction | int] = {row: -1, rows + move: 1} | dict.fromkeys(skipped, x - 1)
        for later in ahead[take]:
            willing[rows + later] = willing.get(rows + later, 0) - x
        program.add_column(0, willing)
        program.add_column(0, {rows + move: 1} | dict.fromkeys(skipped, -1))
    budget.tick("solving")
    vertex = program.solve()
    dual, _ = over_one_denominator(vertex.prices[:rows])
    best = recurrence.best(dual)

    # The program may lose mass that it has no use for, so the scheme is read off the true flow.
    mass = list(map(to_fmpq, start))
    chances, decisions = [fmpq(0)] * rows, {}
    for move, (row, skip, take) in reversed(list(enumerate(moves))):
        here, accepting = mass.pop(), to_fmpq(vertex.variables.get(1 + 2 * move, 0))
        if accepting != (here if best.signs[move] > 0 else 0):
            decisions[move] = to_fraction(accepting / here)
        chances[row] += accepting
        taken = accepting * to_fmpq(graph.x[row])
        for node, moved in ((skip, here - taken), (take, taken)):
            for later in ahead[node]:
                mass[later] += moved
    return Flow(layers, list(map(to_fraction, chances)), dual, best.weight / sum(dual), decisions)
