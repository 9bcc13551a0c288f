"""A cheap exact finish on a large graph: fix every decision but those near a tie, and solve for the rest.

An optimal scheme accepts where the gain for the optimal weights is positive, and refuses where it is negative. It
tosses a coin only at a tie. The given weights are nearly optimal, so their best algorithm, the policy, is already
right at nearly every move. The few moves in doubt are called free.

At a free move, let some mass deviate, by doing the opposite of the policy. That changes each row's chance, and the mass
at each later move, in proportion to the mass that deviates. So the best deviations solve a small LP:

    maximise c, where   c <= a row's chance,                                      for each row,
                        the mass that deviates <= the mass that arrives there,    for each free move.

Whichever moves are free, its solution is a true scheme, so its c is a lower bound. Its prices for the rows are dual
weights. By duality, no algorithm that follows the policy outside the free moves has a weighted mean chance above c.
So find the exact sign of every gain for these weights. If the policy obeys them at each fixed move that can come up,
then some best algorithm is of that kind, and c is an upper bound too. If not, the moves where it errs are set free.
Floating point chooses the policy and the free moves, and gives a sign only beyond a proven bound on its error.
"""

from collections.abc import Iterable
from dataclasses import dataclass
from fractions import Fraction

import numpy as np

from exact_ocrs.arithmetic.rationals import over_one_denominator
from exact_ocrs.arithmetic.simplex import LinearProgram, Vertex
from exact_ocrs.limits import Budget
from exact_ocrs.optimum.flow import Flow
from exact_ocrs.optimum.guide import Guide, Weights, whole_weights
from exact_ocrs.states.layers import Array
from exact_ocrs.states.recurrence import Recurrence

# Masses are recorded at this many moves nearest a tie, since those are the likeliest to be set free later.
_WATCHED = 4_000
_ROUNDS = 40
# So many decisions cost the checker less than a pass for a second set of weights.
_FEW_DECISIONS = 500


@dataclass(frozen=True)
class Guess:
    """Nearly optimal weights `z`, their `gains`, and a `policy` that seems right except at the `doubtful` moves."""

    z: Array
    gains: Array
    policy: Array
    doubtful: Array


def settle_ties(recurrence: Recurrence, guess: Guess, extra: int, budget: Budget) -> Flow | None:
    """The optimum, or None where the moves in doubt are more than 8 for each row and `extra`.

    Each row must be a single element.
    """
    rows = len(recurrence.sizes)
    policy = guess.policy
    reachable = _reachable(recurrence, policy, guess.doubtful)
    free = guess.doubtful & reachable
    watched = np.union1d(_nearest_to_a_tie(guess.gains), np.flatnonzero(free))
    deviations = _Deviations(recurrence, policy, watched, budget)

    for _ in range(_ROUNDS):
        free_moves = np.flatnonzero(free).tolist()
        if len(free_moves) > 8 * rows + extra:
            return None
        vertex = deviations.solve(free_moves)
        prices = vertex.prices[:rows]

        dual, _ = over_one_denominator(prices)
        signs = recurrence.clear_signs(dual)
        # Where the policy obeys every clear sign, and gains nothing by deviating elsewhere, no sign is open.
        unconfirmed = np.flatnonzero(reachable & np.where(policy, signs <= 0, signs >= 0)).tolist()
        if not all(free[move] and not signs[move] and deviations.is_tie(move, dual) for move in unconfirmed):
            signs = recurrence.signs(dual)
        wrong = np.flatnonzero(reachable & ~free & np.where(policy, signs < 0, signs > 0))
        if not len(wrong):
            weights, default = _briefest_default(recurrence, guess, reachable, signs > 0)
            return deviations.flow(free_moves, vertex, dual, weights, default)

        gains = recurrence.estimates.gains(np.array([float(price) for price in prices]))
        soonest_first = _by_turning_point(wrong, guess.gains, gains)
        free[soonest_first[: rows // 2 + 4]] = True
        reachable = _reachable(recurrence, policy, free)
    return None


def guess_of_guide(recurrence: Recurrence, guide: Guide, budget: Budget) -> Guess:
    """The best algorithm for the guide's centre. It is in doubt where an algorithm of the guide's mixture differs."""
    z = guide.centre / guide.centre.sum()
    gains = recurrence.estimates.gains(z).copy()
    policy = gains > 0
    disputed = np.zeros(recurrence.work, bool)
    for weights in guide.used:
        budget.tick()
        accepts = recurrence.estimates.gains(weights) > 0
        disputed |= accepts != policy
    return Guess(z, gains, policy, disputed)


def _briefest_default(
    recurrence: Recurrence, guess: Guess, reachable: Array, best_for_dual: Array
) -> tuple[Weights | None, Array]:
    """Weights, or None for the dual ones, from whose best algorithm the policy seldom differs; and that algorithm.

    A certificate lists each difference. An element of dual weight 0 is at a tie wherever it harms no other, so the
    best algorithm for the dual weights refuses it at countless moves. The guess gives it a slight weight.
    """
    differences = np.count_nonzero(reachable & (guess.policy != best_for_dual))
    if differences > _FEW_DECISIONS:
        weights = whole_weights(guess.z)
        best_for_guess = recurrence.signs(weights) > 0
        if 2 * np.count_nonzero(reachable & (guess.policy != best_for_guess)) < differences:
            return weights, best_for_guess
    return None, best_for_dual


def _reachable(recurrence: Recurrence, policy: Array, free: Array) -> Array:
    """Marks the moves that can come up if the policy is followed at all but the free ones."""
    return recurrence.layers.reachable(may_accept=policy | free, may_refuse=~policy | free)


def _nearest_to_a_tie(gains: Array) -> Array:
    cut = min(_WATCHED, len(gains) - 1)
    return np.argpartition(np.abs(gains), cut)[:_WATCHED].copy()


def _by_turning_point(moves: Array, old_gains: Array, new_gains: Array) -> Array:
    """The moves, by how soon their gain changes sign on the way from the old weights to the new ones."""
    old = np.abs(old_gains[moves])
    new = np.abs(new_gains[moves])
    turning_point = old / (old + new + 1e-300)
    return np.asarray(moves[np.argsort(turning_point, kind="stable")])


@dataclass(frozen=True)
class _Effect:
    """What some mass adds to each row's chance, and to the mass at the watched moves, times the scale."""

    chances: list[int]
    masses: dict[int, int]

    def entries(self, moves: list[int]) -> list[int]:
        """One for each constraint of the small LP: the rows, and then the free moves."""
        return self.chances + [self.masses.get(move, 0) for move in moves]


class _Deviations:
    """The small LP for deviating from a policy. It keeps the effects that it has computed for the next round."""

    def __init__(self, recurrence: Recurrence, policy: Array, watched: Array, budget: Budget) -> None:
        self._recurrence = recurrence
        self._policy = policy
        self._watched = watched
        self._budget = budget
        # The effect of a unit of mass that deviates at a move. Under None is that of the policy itself.
        self._effects: dict[int | None, _Effect] = {}

    def solve(self, moves: list[int]) -> Vertex:
        """The optimum if these moves are free. Its variables are c, and then the mass that deviates at each."""
        self._learn_effects(moves)
        scale = self._recurrence.scale
        rows = len(self._recurrence.sizes)
        bounds = [Fraction(entry, scale) for entry in self._effects[None].entries(moves)]
        program = LinearProgram(bounds, self._budget)
        program.add_column(1, dict.fromkeys(range(rows), 1))
        for k, move in enumerate(moves):
            entries = self._effects[move].entries(moves)
            column = {constraint: Fraction(-entry, scale) for constraint, entry in enumerate(entries) if entry}
            column[rows + k] = Fraction(1)
            program.add_column(0, column)
        return program.solve()

    def is_tie(self, move: int, dual: list[int]) -> bool:
        """Whether deviating at a free move, and following the policy from there on, changes nothing in weight."""
        return not sum(z * chance for z, chance in zip(dual, self._effects[move].chances))

    def flow(self, moves: list[int], vertex: Vertex, dual: list[int], weights: Weights | None, default: Array) -> Flow:
        """The scheme of a solution, told by where it differs from the `default` policy.

        That is the best algorithm for the `weights`, or for `dual` if there are none.
        """
        deviating = {moves[variable - 1]: mass for variable, mass in vertex.variables.items() if variable}
        # The scheme's effect is the policy's, plus each deviation's times its mass.
        effects = [self._effects[source] for source in (None, *deviating)]
        amounts, unit = over_one_denominator([Fraction(1), *deviating.values()])

        def combined(entries: Iterable[int]) -> Fraction:
            total = sum(amount * entry for amount, entry in zip(amounts, entries))
            return Fraction(total, unit * self._recurrence.scale)

        rows = range(len(self._recurrence.sizes))
        chances = [combined(effect.chances[row] for effect in effects) for row in rows]

        accepting = self._unusual_decisions(list(deviating), default)
        for move, mass in deviating.items():
            arriving = combined(effect.masses.get(move, 0) for effect in effects)
            part = mass / arriving
            accepting[move] = 1 - part if self._policy[move] else part
        decisions = {move: chance for move, chance in accepting.items() if chance != int(default[move])}
        return Flow(self._recurrence.layers, chances, dual, vertex.value, decisions, unit, weights)

    def _unusual_decisions(self, deviating: list[int], default: Array) -> dict[int, Fraction]:
        """The policy's chance of accepting, 0 or 1, at the moves that can come up and where it is not the default."""
        policy = self._policy
        is_deviating = np.zeros(len(policy), bool)
        is_deviating[deviating] = True
        is_unusual = _reachable(self._recurrence, policy, is_deviating) & (policy != default)
        return {move: Fraction(int(policy[move])) for move in np.flatnonzero(is_unusual).tolist()}

    def _learn_effects(self, moves: list[int]) -> None:
        if not np.isin(moves, self._watched).all():
            # The effects so far say nothing of the mass at the new moves.
            self._watched = np.union1d(self._watched, moves)
            self._effects = {}
        if None not in self._effects:
            self._budget.tick("certifying")
            self._effects[None] = self._effect_from(self._recurrence.start())
        for move in moves:
            if move not in self._effects:
                self._budget.tick("certifying")
                self._effects[move] = self._effect_of_deviating(move)

    def _effect_of_deviating(self, move: int) -> _Effect:
        """A unit of mass becomes willing, or ceases to be. The part x of it then changes sides."""
        layers = self._recurrence.layers
        unit = self._recurrence.scale
        row = layers.row[move]
        skip = int(layers.skip[move])
        take = int(layers.take[move])
        more_willing = -unit if self._policy[move] else unit
        more_taken = int(more_willing * layers.graph.x[row])
        start = {skip: -more_taken}
        # The two can be the same node.
        start[take] = start.get(take, 0) + more_taken
        effect = self._effect_from(start)
        effect.chances[row] += more_willing
        return effect

    def _effect_from(self, start: dict[int, int]) -> _Effect:
        """Of masses that start at some nodes, and follow the policy."""
        layers = self._recurrence.layers
        states = layers.state[self._watched]
        chances, at_states = self._recurrence.follow(self._policy, start, states)
        reached = at_states.nonzero()[0]
        # The moves of a state have equal parts of its mass.
        at_moves = at_states[reached] // layers.total[states[reached]].astype(object)
        masses = dict(zip(self._watched[reached].tolist(), at_moves.tolist()))
        return _Effect(chances.tolist(), masses)
