"""The best scheme around a sample as a flow, where the order is known. `optimum/flow.py` explains its program.

A mixture would do too. But in a known order most decisions are ties, and a mixture of rules that breaks them all has
shares of high degree, which hold only on short intervals.
"""

from typing import NamedTuple

from flint import fmpq_poly

from exact_ocrs.arithmetic.rational_functions import Operand, over_one_polynomial
from exact_ocrs.limits import Budget
from exact_ocrs.parametric.cells import Guards
from exact_ocrs.parametric.games import Solved
from exact_ocrs.parametric.online import OnlineGame
from exact_ocrs.parametric.programs import ParametricProgram
from exact_ocrs.states.graph import END


class Flow(NamedTuple):
    """For each move, the mass that is willing to accept, over the `denominator`; or None if all of it is."""

    willing: list[fmpq_poly | None]
    denominator: fmpq_poly


def best_flow(game: OnlineGame, budget: Budget, guards: Guards) -> Solved[Flow]:
    """The best flow at the sample. It is guarded to stay a scheme that reaches the value."""
    program = _program(game, budget, guards)
    program.solve()
    basis = program.basis()
    value = basis.variable(0)
    parts = [basis.variable(1 + 2 * move) for move in range(len(game.moves))]
    (reached, *willing), denominator = over_one_polynomial([value, *parts], guards.sample)
    guards.require(denominator)

    # The program may lose mass that it has no use for. So the guards are on the true masses, which are no less.
    listed: list[fmpq_poly | None] = list(willing)

    def guarded(move: int, mass: fmpq_poly) -> fmpq_poly:
        part = willing[move] * game.scale
        guards.require(willing[move])
        guards.require(mass - part)
        if part and part == mass:
            listed[move] = None
        return part

    for total in game.follow(denominator * game.scale, guarded):
        guards.require(total - reached * game.scale)
    return Solved(value, Flow(listed, denominator), basis.prices[: len(game.rows)])


def _program(game: OnlineGame, budget: Budget, guards: Guards) -> ParametricProgram:
    """Its constraints are the rows, and then the moves. Its columns are c, and then each move's two parts."""
    rows = len(game.rows)
    constraint_of = {state: rows + move for move, state in enumerate(game.layers.state.tolist())}
    bounds: list[Operand] = [0] * (rows + len(game.moves))
    for probability, root in game.layers.roots:
        bounds[constraint_of[root]] += probability
    program = ParametricProgram(bounds, budget, guards.sample)
    program.add_column(1, dict.fromkeys(range(rows), 1))
    for move, (row, skip, take) in enumerate(game.moves):
        willing: dict[int, Operand] = {row: -1, rows + move: 1}
        unwilling: dict[int, Operand] = {rows + move: 1}
        if skip != END:
            willing[constraint_of[skip]] = game.x[row] - 1
            unwilling[constraint_of[skip]] = -1
        if take != END:
            willing[constraint_of[take]] = willing.get(constraint_of[take], 0) - game.x[row]
        program.add_column(0, willing)
        program.add_column(0, unwilling)
    return program
