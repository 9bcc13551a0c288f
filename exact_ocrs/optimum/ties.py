"""A cheap exact finish on a large graph: fix every decision but those near a tie, and solve for the rest.

Start from one deterministic algorithm. Letting a mass phi deviate from it at a move changes every later
flow in proportion to phi, so the flow LP on a few such moves is small. Its prices name the moves that
are still missing, and a last exact pass shows that none is.
"""

from dataclasses import dataclass
from fractions import Fraction

import numpy as np

from exact_ocrs.arithmetic.rationals import over_one_denominator
from exact_ocrs.arithmetic.simplex import LinearProgram, Vertex
from exact_ocrs.limits import Budget
from exact_ocrs.optimum.flow import Flow
from exact_ocrs.optimum.guide import Guide
from exact_ocrs.states.layers import Array
from exact_ocrs.states.recurrence import Recurrence

_WATCHED = 4_000
_ROUNDS = 40


@dataclass(frozen=True)
class _Effect:
    """What some mass adds to each row's chance, and to the mass at the watched moves, times the scale."""

    chances: list[int]
    masses: dict[int, int]


def settle_ties(recurrence: Recurrence, guide: Guide, most: int, budget: Budget) -> Flow | None:
    """The optimum, or None where more than `most` moves are in doubt. Each row must be a single element."""
    layers, rows = recurrence.layers, len(recurrence.sizes)
    centre = recurrence.estimates.gains(guide.centre / guide.centre.sum()).copy()
    policy, free = centre > 0, np.zeros(recurrence.work, bool)
    for z in guide.used:
        budget.tick()
        free |= (recurrence.estimates.gains(z) > 0) != policy
    free &= layers.reachable(policy | free, ~policy | free)
    watched = np.argpartition(np.abs(centre), min(_WATCHED, len(centre) - 1))[:_WATCHED]
    effects: dict[int | None, _Effect] = {}
    for _ in range(_ROUNDS):
        if len(moves := np.flatnonzero(free).tolist()) > most:
            break
        if not np.isin(moves, watched).all():
            watched, effects = np.union1d(watched, moves), {}
        for move in (None, *moves):
            if move not in effects:
                budget.tick("certifying")
                effects[move] = _effect(recurrence, policy, move, watched)
        vertex, masses = _solve(recurrence.scale, effects, moves, budget)
        prices = vertex.prices[:rows]
        gains = recurrence.estimates.gains(np.array([float(price) for price in prices]))
        open_moves = layers.reachable(policy | free, ~policy | free) & ~free
        wrong = np.flatnonzero(open_moves & np.where(policy, gains < -1e-13, gains > 1e-13))
        if not len(wrong):
            dual, _ = over_one_denominator(prices)
            best = recurrence.best(dual)
            if best.weight == vertex.value * sum(dual):
                return _flow(recurrence, policy, best.signs > 0, dual, vertex, effects, masses)
            wrong = np.flatnonzero(open_moves & (best.signs == np.where(policy, -1, 1)))
        # The decisions that turn first on the way from the guide's weights to the new ones.
        turn = np.abs(centre[wrong]) / (np.abs(centre[wrong]) + np.abs(gains[wrong]) + 1e-300)
        free[wrong[np.argsort(turn, kind="stable")[: rows // 2 + 4]]] = True
    return None


def _effect(recurrence: Recurrence, policy: Array, move: int | None, watched: Array) -> _Effect:
    """Of the start, for None, or else of a unit of mass that deviates at the move."""
    layers, start = recurrence.layers, recurrence.start()
    if move is not None:
        turn = -recurrence.scale if policy[move] else recurrence.scale
        moved = int(turn * layers.graph.x[layers.row[move]])
        start = {int(layers.skip[move]): -moved}
        start[int(layers.take[move])] = start.get(int(layers.take[move]), 0) + moved
    states = layers.state[watched]
    chances, arriving = recurrence.follow(policy, start, states)
    if move is not None:
        chances[layers.row[move]] += turn
    own = arriving.nonzero()[0]
    masses = arriving[own] // layers.total[states[own]].astype(object)
    return _Effect(chances.tolist(), dict(zip(watched[own].tolist(), masses.tolist())))


def _solve(
    scale: int, effects: dict[int | None, _Effect], moves: list[int], budget: Budget
) -> tuple[Vertex, dict[int, tuple[Fraction, Fraction]]]:
    """The optimum, and for each move the mass that deviates there and the mass that arrives."""
    base, rows = effects[None], len(effects[None].chances)
    bounds = [*base.chances, *(base.masses.get(move, 0) for move in moves)]
    program = LinearProgram([Fraction(bound, scale) for bound in bounds], budget)
    program.add_column(1, dict.fromkeys(range(rows), 1))
    for k, move in enumerate(moves):
        entries = [*effects[move].chances, *(effects[move].masses.get(later, 0) for later in moves)]
        program.add_column(0, {i: Fraction(-entry, scale) for i, entry in enumerate(entries) if entry} | {rows + k: 1})
    vertex = program.solve()
    deviating = {moves[k - 1]: phi for k, phi in vertex.variables.items() if k}
    shares, unit = over_one_denominator([Fraction(1), *deviating.values()])
    sources = [base, *(effects[move] for move in deviating)]
    arriving = (sum(a * effect.masses.get(move, 0) for a, effect in zip(shares, sources)) for move in deviating)
    return vertex, {m: (phi, Fraction(mass, unit * scale)) for (m, phi), mass in zip(deviating.items(), arriving)}


def _flow(
    recurrence: Recurrence,
    policy: Array,
    default: Array,
    dual: list[int],
    vertex: Vertex,
    effects: dict[int | None, _Effect],
    masses: dict[int, tuple[Fraction, Fraction]],
) -> Flow:
    shares, unit = over_one_denominator([Fraction(1), *(phi for phi, _ in masses.values())])
    rows = zip(*(effects[move].chances for move in (None, *masses)))
    chances = [Fraction(sum(a * b for a, b in zip(shares, row)), unit * recurrence.scale) for row in rows]
    split = np.zeros(len(policy), bool)
    split[list(masses)] = True
    unusual = recurrence.layers.reachable(policy | split, ~policy | split) & (policy != default)
    decisions = {move: Fraction(int(policy[move])) for move in np.flatnonzero(unusual).tolist()}
    decisions |= {move: 1 - phi / mass if policy[move] else phi / mass for move, (phi, mass) in masses.items()}
    decisions = {move: chance for move, chance in decisions.items() if chance != int(default[move])}
    return Flow(recurrence.layers, chances, dual, vertex.value, decisions, unit)
