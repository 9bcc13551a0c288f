"""A rule that reaches c in one given order, and a search for its weights that costs far less than an LP.

Like the rule of `roomiest_first`, it gathers a mass of c for each element, and is a scheme whenever that works. But it
draws first on the states where the best algorithm for some dual weights gains most by accepting. An optimal scheme does
that too, for the optimal weights. So the right weights serve nearly every order, even one with nothing to spare.

They are found in rounds. An element that runs short gets a bonus. Then each, from the last to the first, gets
its bonus plus the cost of the dearest state that it needs. The rounds only guide: an exact run confirms the weights.
"""

from fractions import Fraction

from exact_ocrs.problems.problem import Order
from exact_ocrs.states.every_order import EveryOrder, Move, Step

# A whole number for each element.
Weights = tuple[int, ...]

_BONUS = 10**5
# So many rounds cost under half of an LP.
_ROUNDS = 24


class BestGainFirst:
    """The rule on one problem. Values and masses are scaled to whole numbers, and every division in a run is exact."""

    def __init__(self, states: EveryOrder) -> None:
        self._states = states
        # Orders come with their neighbours, which the same weights often serve.
        self._latest: Weights = (0,) * states.size

    def weights_for(self, order: Order, c: Fraction) -> Weights | None:
        """Weights with which the rule reaches c in the order. None proves nothing."""
        steps = self._states.steps(order)
        weights = self._latest
        bonus = [0] * len(weights)
        for _ in range(_ROUNDS):
            masses, short = self.run(steps, weights, c)
            if not short:
                self._latest = weights
                return weights
            for i in short:
                bonus[i] += _BONUS
            weights = self._repriced(steps, masses, bonus, c)
        return None

    def run(self, steps: list[Step], weights: Weights, c: Fraction) -> tuple[list[list[int]], list[int]]:
        """The masses before each step, and the elements that get less than c."""
        scale = self._states.scale
        due = c.numerator * scale
        masses = [[c.denominator * scale]]
        short = []
        for step, moves in zip(steps, self._priorities(steps, weights)):
            before = masses[-1]
            after = [0] * step.states_after
            for mass, skip in zip(before, step.skips):
                after[skip] += mass
            missing = due
            for state, skip, take in moves:
                willing = min(missing, before[state])
                taken = willing * step.active // step.sure
                after[skip] -= taken
                after[take] += taken
                missing -= willing
                if not missing:
                    break
            if missing:
                short.append(step.element)
            masses.append(after)
        return masses[:-1], short

    def _priorities(self, steps: list[Step], weights: Weights) -> list[list[Move]]:
        """The moves of each step, by decreasing gain."""
        priorities = []
        values = [0]
        for step in reversed(steps):
            priorities.append(_cheapest_first(step, values))
            values = _values_before(step, values, weights[step.element] * self._states.scale)
        return priorities[::-1]

    def _repriced(self, steps: list[Step], masses: list[list[int]], bonus: list[int], c: Fraction) -> Weights:
        """Weights at which the best algorithm would give each element about c, if the masses stayed as they are."""
        scale = self._states.scale
        weights = bonus.copy()
        values = [0]
        for step, before in zip(reversed(steps), reversed(masses)):
            missing = c.numerator * scale
            cost = 0
            for state, skip, take in _cheapest_first(step, values):
                if missing > 0 and before[state]:
                    cost = values[skip] - values[take]
                    missing -= before[state]
            weights[step.element] += cost // scale
            values = _values_before(step, values, weights[step.element] * scale)
        return tuple(weights)


def _cheapest_first(step: Step, values: list[int]) -> list[Move]:
    """By the later value that is lost on taking. Ties stay in the step's own order."""
    return sorted(step.moves, key=lambda move: values[move[1]] - values[move[2]])


def _values_before(step: Step, values: list[int], weight: int) -> list[int]:
    """What the best algorithm earns from each state before the step, given that from each state after it."""
    before = [values[skip] for skip in step.skips]
    for state, skip, take in step.moves:
        gain = weight + values[take] - values[skip]
        if gain > 0:
            before[state] += gain * step.active // step.sure
    return before
