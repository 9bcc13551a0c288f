"""One cheap rule that gives every element exactly c in most fixed orders, and the orders in which it fails.

The rule knows the probability, or mass, of each state. When i arrives, it gathers a mass of c from the states in which
i can be taken, and accepts i there. Whether i is active is independent of the past, so i is then selected with
probability c x_i. If that works for every element, the rule is a scheme that reaches c in this order. If the states
with room for i have less than c in all, it fails, and that proves nothing about the order.

It draws first on the states where accepting i costs the least room. This choice affects only how often it fails.

The rule looks at which elements come later, but not at their order. So orders share the work on a common prefix, and
all prefixes with the same elements take the same step, side by side in an array. Its entries are Python's integers,
and every division is exact.
"""

from collections import defaultdict
from collections.abc import Iterator
from fractions import Fraction
from functools import cache
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from exact_ocrs.constraints.sets import mask_of, members
from exact_ocrs.constraints.symmetry import Symmetry
from exact_ocrs.limits import Budget
from exact_ocrs.problems.problem import Order
from exact_ocrs.states.every_order import EveryOrder, Step

# The orders of this many last elements are run side by side.
_TAIL = 8


class _Runs(NamedTuple):
    """The rule on some prefixes with the same elements. Each array has a column for each prefix."""

    # A row for each arrival.
    prefixes: NDArray[Any]
    # A row for each state: its probability, times a scale that makes it whole.
    masses: NDArray[Any]
    has_failed: NDArray[Any]


class RoomiestFirst:
    """The rule on one problem, in the orders of the live elements up to symmetry."""

    def __init__(self, states: EveryOrder, symmetry: Symmetry, budget: Budget) -> None:
        self._states = states
        self._symmetry = symmetry
        self._budget = budget
        self._next_elements = cache(self._find_next_elements)

    def heads(self, prefix: Order = ()) -> Iterator[Order]:
        """Prefixes that divide the orders into parts that fit in memory."""
        if len(self._states.live) - len(prefix) <= _TAIL:
            yield prefix
            return
        for i in self._next_elements(mask_of(prefix)):
            yield from self.heads((*prefix, i))

    def failures(self, head: Order, c: Fraction) -> list[Order]:
        """The orders that begin with the head, and in which the rule runs short."""
        scale = self._states.scale
        due = c.numerator * scale
        start = _Runs(np.zeros((0, 1), int), np.full((1, 1), c.denominator * scale, object), np.zeros(1, bool))
        layer = {0: start}
        for depth in range(len(self._states.live)):
            parts = defaultdict(list)
            for arrived, runs in layer.items():
                self._budget.tick()
                for i in head[depth : depth + 1] or self._next_elements(arrived):
                    parts[arrived | 1 << i].append(_serve(runs, self._states.step(arrived, i), due))
            layer = {arrived: _side_by_side(own) for arrived, own in parts.items()}
        (runs,) = layer.values()
        return sorted(map(tuple, runs.prefixes.T[runs.has_failed].tolist()))

    def _find_next_elements(self, arrived: int) -> list[int]:
        return self._symmetry.next_elements(self._states.live, members(arrived))


def _serve(runs: _Runs, step: Step, due: int) -> _Runs:
    """Accept the step's element in the mass `due`, or in all that has room for it if that is less."""
    count = len(runs.has_failed)
    after = np.zeros((step.states_after, count), object)
    for masses, skip in zip(runs.masses, step.skips):
        after[skip] += masses
    missing = np.full(count, due, object)
    for state, skip, take in step.moves:
        willing = np.minimum(missing, runs.masses[state])
        missing -= willing
        if take != skip:
            taken = willing * step.active // step.sure
            after[skip] -= taken
            after[take] += taken
    prefixes = np.concatenate([runs.prefixes, np.full((1, count), step.element)])
    return _Runs(prefixes, after, runs.has_failed | (missing > 0))


def _side_by_side(parts: list[_Runs]) -> _Runs:
    return _Runs(*(np.concatenate(arrays, axis=-1) for arrays in zip(*parts)))
