"""Nearly optimal weights on a large state graph, in about ten rounds of floating point. It only guides.

The upper bound is a convex function of the weights z, with a kink wherever a move's gain changes sign. Fix the policy
that is best for the present z. Then each gain is linear in z, and one pass gives its slopes. If the gain at a move
comes to have the wrong sign, the best algorithm earns that much more than the policy, times the mass at the move.

Adding up these terms gives a model of the bound near z, which leaves out only how the changes act on each other. Each
round goes to the model's least point, as Newton's method does. While the steps are long, a sample stands for all the
moves. Once they are short, few moves are near enough to a tie to matter, and the model holds them all. At the moves on
whose kinks the least point lies, the next policy tosses the coin that the model suggests, as an optimal scheme would.
Each row must be a single element.
"""

from dataclasses import dataclass

import numpy as np

from exact_ocrs.limits import Budget
from exact_ocrs.optimum.coins import toss_fewer
from exact_ocrs.optimum.kinks import Kinks, Least
from exact_ocrs.optimum.ties import Guess
from exact_ocrs.states.layers import Array
from exact_ocrs.states.recurrence import Recurrence

_ROUNDS = 30
# A gain is taken to change by at most this many times the last step.
_REACH = 20
# A step this short leaves little doubt about which moves are ties.
_SETTLED = 1e-8
# A smaller gain may be a tie, and a smaller change of the bound may be rounding error.
_LEAST_GAIN = 1e-11
_LEAST_CHANGE = 1e-14
# What the model charges for each unit by which a weight is negative. No chance is as large.
_PENALTY = 2.0
# The slopes of a sample are at most this many numbers.
_MOST_SLOPES = 1 << 23


@dataclass(frozen=True)
class _Sample:
    """Moves whose gains at `z` were within `reach` of zero, each with its chance of being picked, and its slopes."""

    z: Array
    reach: float
    moves: Array
    odds: Array
    slopes: Array

    def serves(self, z: Array, step_length: float) -> bool:
        """Whether it still holds every move that is near a tie."""
        distance = max(step_length, np.abs(z - self.z).max())
        return bool(self.odds.min(initial=1) == 1 and _REACH * distance < self.reach)


class Newton:
    """`z` holds the present weights, which sum to one. `visited` lists all so far, each after its upper bound."""

    def __init__(self, recurrence: Recurrence) -> None:
        self._recurrence = recurrence
        self._estimates = recurrence.estimates
        self._rows = rows = len(recurrence.sizes)
        # A larger sample saves rounds. This one costs about as much as the passes of a round.
        self._sample_size = min(30 * rows + min(recurrence.work // 100, 10_000), _MOST_SLOPES // rows)
        self._step_length = 0.1 / rows
        # How much the model is made to resist long steps.
        self._stiffness = 1.0
        # The moves at which the policy tosses a coin, and its chance of accepting at each.
        self._tossed = np.zeros(0, np.intp)
        self._coins = np.zeros(0)
        self.visited: list[tuple[float, Array]] = []
        self._go_to(np.full(rows, 1 / rows))

    def guess(self, budget: Budget) -> Guess | None:
        """Go on until the weights settle. None if they do not."""
        sample = None
        lower = 0.0
        for _ in range(_ROUNDS):
            budget.tick("searching", (lower, min(bound for bound, _ in self.visited)))
            policy = (self._gains > 0).astype(np.float32)
            policy[self._tossed] = self._coins
            chances = self._estimates.chances(policy)
            lower = max(lower, float(chances.min()))
            if sample is None or not sample.serves(self.z, self._step_length):
                sample = self._sample(policy)
            try:
                least = self._model(sample, policy, chances).least(self._stiffness_of_rows(), self._step_length)
            except np.linalg.LinAlgError:
                return None
            if not np.isfinite(least.step).all():
                return None
            self._step(least, sample)
            if self._step_length < _SETTLED:
                return self._guess_from(policy, budget)
        return None

    def _guess_from(self, policy: Array, budget: Budget) -> Guess:
        """The last policy, brought up to date. At a tie, the sign of a gain is only noise."""
        gains = self._gains.copy()
        is_tie = np.abs(gains) < max(self._step_length, _LEAST_GAIN)
        np.copyto(policy, gains > 0, where=~is_tie)
        policy[self._tossed] = self._coins
        tossed = self._tossed
        if len(tossed) > 2 * self._rows:
            tossed = toss_fewer(self._recurrence, policy, tossed, budget)
        doubtful = is_tie if np.count_nonzero(is_tie) <= 3 * self._rows else np.zeros(len(policy), bool)
        doubtful[tossed] = True
        return Guess(self.z, gains, policy > 0.5, doubtful)

    def _go_to(self, z: Array) -> None:
        self.z = z
        self._gains = self._estimates.gains(z)
        self._bound = self._estimates.weight()
        self.visited.append((self._bound, z))

    def _sample(self, policy: Array) -> _Sample:
        """Of the moves that can come up and are near a tie. Those at which a coin is tossed are always in it."""
        gains = self._gains
        size = self._sample_size
        # However short the steps, the model needs some kinks on every side. Gains spread over about 1 / rows.
        reach = max(_REACH * self._step_length, 3 / len(gains))
        is_near = (gains < reach) & (gains > -reach)
        is_near[self._tossed] = False
        near = np.flatnonzero(is_near)
        masses = self._estimates.masses(near)
        if np.count_nonzero(masses) <= size:
            picked = masses.nonzero()[0]
            odds = np.ones(len(picked))
        else:
            # Lay the moves end to end, each as long as it is important, and pick at equal distances.
            importance = np.sqrt(masses * np.sqrt(masses)) / (np.abs(gains.take(near)) + self._step_length / 10)
            # A move is picked at most once, so a long one would waste picks.
            for _ in range(2):
                np.minimum(importance, 2 * importance.sum() / size, out=importance)
            ends = importance.cumsum()
            distance = ends[-1] / size
            picked = np.unique(ends.searchsorted((np.arange(size) + 0.5) * distance))
            odds = np.minimum(importance[picked] / distance, 1)
        moves = np.append(near[picked], self._tossed)
        odds = np.append(odds, np.ones(len(self._tossed)))
        return _Sample(self.z, reach, moves, odds, self._estimates.slopes(policy, moves))

    def _model(self, sample: _Sample, policy: Array, chances: Array) -> Kinks:
        """How the bound changes with a step. The last kinks keep the weights from being negative."""
        masses = self._estimates.masses(sample.moves) / sample.odds
        chances_if_all_refuse = chances - (masses * policy[sample.moves]) @ sample.slopes
        return Kinks(
            # A step sums to zero, so taking off a constant changes nothing but the rounding.
            slope=chances_if_all_refuse - self._bound,
            weights=np.append(masses, np.full(self._rows, _PENALTY)),
            heights=np.append(self._gains[sample.moves], -self.z),
            rises=np.vstack([sample.slopes, -np.eye(self._rows)]),
        )

    def _stiffness_of_rows(self) -> Array:
        """A heavy weight may move further than a light one."""
        return np.asarray(self._stiffness / (self._rows * self.z + 0.1))

    def _step(self, least: Least, sample: _Sample) -> None:
        old_bound = self._bound
        old_z = self.z
        z = np.maximum(self.z + least.step, 0)
        self._go_to(z / z.sum())
        self._step_length = float(np.abs(least.step).max())

        # The part of the promised decrease that came true says how far the model can be trusted.
        kept = (self._bound - old_bound) / least.change if least.change < -_LEAST_CHANGE else 0.0
        if kept > 0.5:
            self._stiffness /= 5
        elif kept < 0.2:
            self._stiffness *= 5

        if kept < 0 and self._step_length > sample.reach:
            # The step ran into kinks that the model lacks. The next sample reaches as far, and the next step less.
            self._go_to(old_z)
            self._stiffness = max(self._stiffness, -10 * least.change / self._step_length**2)
            return

        count = len(sample.moves)
        is_tossed = least.is_met[:count] & (sample.odds == 1)
        self._tossed = sample.moves[is_tossed]
        self._coins = least.shares[:count][is_tossed]
