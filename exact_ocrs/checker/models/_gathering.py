"""The rule that gathers a probability of c for each element, in a known order.

It knows the probability, or mass, of each state. It goes through the states in which the next element can be taken, and
accepts in as much of each as it needs. If it always finds c, it is a c-selectable scheme. Which states it tries first
affects only in how many orders it fails.

Masses are scaled by the denominators of c and of every x. Before i arrives, each is still a multiple of the denominator
of x_i, and so is what is owed. So every division is exact.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from fractions import Fraction
from operator import add, sub
from typing import NamedTuple

from ..core.problem import Problem
from ..core.rationals import common_denominator, product_of_denominators
from ..core.sets import Order
from ..core.symmetry import Symmetry
from ..limits import limit_states
from ._order_steps import Move, OrderSteps, Step

# The orders of this many last elements are run side by side.
_TAIL = 8


class _Runs(NamedTuple):
    """The rule on some prefixes with the same elements. Each list of numbers has one for each prefix."""

    prefixes: list[Order]
    # A list for each state.
    masses: list[list[int]]
    # How much of c was not found, over all the steps so far.
    shortfalls: list[int]


class Gathering:
    """The rule on one problem, for one c."""

    def __init__(self, problem: Problem, c: Fraction, keeps_sets_apart: bool = False) -> None:
        self._live = problem.live
        self._steps = OrderSteps(problem, keeps_sets_apart)
        self._unit = product_of_denominators(problem.x)
        self._whole = c.denominator * self._unit
        self._owed = c.numerator * self._unit
        self._prefixes_seen = 0

    def serves(self, order: Order, weights: Sequence[Fraction] | None = None) -> bool:
        """Whether every element of one order gets c. With dual weights, the states of greatest gain go first."""
        steps = self._steps.along(order)
        if weights is None:
            priorities = [step.moves for step in steps]
        else:
            scale = self._unit * common_denominator(weights)
            priorities = _by_gain(steps, [weights[i].numerator * scale // weights[i].denominator for i in order])
        masses = [self._whole]
        for step, moves in zip(steps, priorities):
            after = [0] * step.states_after
            for mass, skip in zip(masses, step.skips):
                after[skip] += mass
            missing = self._owed
            for state, skip, take in moves:
                willing = min(missing, masses[state])
                missing -= willing
                taken = willing * step.active // step.sure
                after[skip] -= taken
                after[take] += taken
            if missing:
                return False
            masses = after
        return True

    def failures(self, symmetry: Symmetry, head: Order = ()) -> Iterator[Order]:
        """The orders that begin with the head, up to symmetry, that the rule without weights does not serve."""
        if len(self._live) - len(head) > _TAIL:
            for i in symmetry.continuations(self._live, frozenset(head)):
                yield from self.failures(symmetry, (*head, i))
            return
        layer: dict[frozenset[int], _Runs] = {frozenset(): _Runs([()], [[self._whole]], [0])}
        for depth in range(len(self._live)):
            parts = defaultdict(list)
            for arrived, runs in layer.items():
                for i in head[depth : depth + 1] or symmetry.continuations(self._live, arrived):
                    parts[arrived | {i}].append(self._after(runs, arrived, i))
            layer = {arrived: _side_by_side(own) for arrived, own in parts.items()}
        (runs,) = layer.values()
        yield from (order for order, shortfall in zip(runs.prefixes, runs.shortfalls) if shortfall)

    def _after(self, runs: _Runs, arrived: frozenset[int], i: int) -> _Runs:
        """The step of `serves`, for all the prefixes at once."""
        count = len(runs.prefixes)
        self._prefixes_seen += count
        limit_states(self._prefixes_seen)
        step = self._steps.step(arrived, i)
        after = [[0] * count for _ in range(step.states_after)]
        for masses, skip in zip(runs.masses, step.skips):
            after[skip] = list(map(add, after[skip], masses))
        missing = [self._owed] * count
        for state, skip, take in step.moves:
            willing = list(map(min, missing, runs.masses[state]))
            missing = list(map(sub, missing, willing))
            taken = [mass * step.active // step.sure for mass in willing]
            after[skip] = list(map(sub, after[skip], taken))
            after[take] = list(map(add, after[take], taken))
        prefixes = [(*prefix, i) for prefix in runs.prefixes]
        return _Runs(prefixes, after, list(map(add, runs.shortfalls, missing)))


def _side_by_side(parts: list[_Runs]) -> _Runs:
    """The first part, which grows by the others."""
    whole, *others = parts
    for part in others:
        whole.prefixes.extend(part.prefixes)
        whole.shortfalls.extend(part.shortfalls)
        for masses, more in zip(whole.masses, part.masses):
            masses.extend(more)
    return whole


def _by_gain(steps: list[Step], weights: list[int]) -> list[list[Move]]:
    """The moves of each step, by decreasing gain for the best algorithm. Ties stay in the step's own order."""
    priorities = []
    values = [0]
    for step, weight in zip(reversed(steps), reversed(weights)):
        gains = {(state, skip, take): weight + values[take] - values[skip] for state, skip, take in step.moves}
        priorities.append(sorted(gains, key=gains.__getitem__, reverse=True))
        values = [values[skip] for skip in step.skips]
        for (state, _, _), gain in gains.items():
            if gain > 0:
                values[state] += gain * step.active // step.sure
    return priorities[::-1]
