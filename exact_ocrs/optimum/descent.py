"""A quasi-Newton descent (BFGS) toward the prices with the lowest upper bound. It only guides.

The upper bound at some prices is the best algorithm's chances, weighted by the prices. A small change of the prices
mostly leaves that algorithm the best, so its chances are also the gradient of the bound. The bound has kinks where the
algorithm changes. On a large graph they are so many and so slight that a method for smooth functions works well.

Prices must be nonnegative and sum to one. They are written as w_i^2 / (w . w), so that the point w is free to move.
"""

from collections.abc import Generator
from dataclasses import dataclass

import numpy as np

from exact_ocrs.states.layers import Array

# A difference below this is taken for rounding error.
NOISE = 1e-12
_TRIES_PER_STEP = 6
# The weak Wolfe conditions. A step must lower the bound by this part of what the slope promised,
_ENOUGH_DECREASE = 1e-4
# and must end where the slope is at most this part as steep.
_ENOUGH_FLATTENING = 0.9


@dataclass(frozen=True)
class _Point:
    w: Array
    bound: float
    gradient: Array


class Descent:
    """It starts no new step once it has asked about `rounds` prices."""

    def __init__(self, start: Array, rounds: int) -> None:
        self._start = start
        self._rounds_left = rounds

    def prices(self) -> Generator[Array, Array, None]:
        """Yields prices, and must be sent the chances of the best algorithm for each."""
        inverse_hessian = np.eye(len(self._start))
        point = yield from self._probe(np.sqrt(self._start))
        while self._rounds_left > 0:
            direction = -inverse_hessian @ point.gradient
            goes_down = point.gradient @ direction < -NOISE
            if not goes_down:
                return
            found = yield from self._line_search(point, direction)
            if found is None:
                return
            step, reached = found
            inverse_hessian += _correction(inverse_hessian, step, reached.gradient - point.gradient)
            point = reached

    def _probe(self, w: Array) -> Generator[Array, Array, _Point]:
        self._rounds_left -= 1
        squared_length = w @ w
        prices = w * w / squared_length
        chances = yield prices
        bound = prices @ chances
        gradient = 2 * w * (chances - bound) / squared_length
        return _Point(w, bound, gradient)

    def _line_search(self, point: _Point, direction: Array) -> Generator[Array, Array, tuple[Array, _Point] | None]:
        """A step that meets the weak Wolfe conditions, and where it ends; or None if a few tries find none."""
        slope = point.gradient @ direction
        too_short = 0.0
        too_long = np.inf
        length = 1.0
        for _ in range(_TRIES_PER_STEP):
            step = length * direction
            reached = yield from self._probe(point.w + step)
            if reached.bound > point.bound + _ENOUGH_DECREASE * length * slope:
                too_long = length
            elif reached.gradient @ direction < _ENOUGH_FLATTENING * slope:
                too_short = length
            else:
                return step, reached
            length = (too_short + too_long) / 2 if too_long < np.inf else 2 * length
        return None


def _correction(inverse_hessian: Array, step: Array, change: Array) -> Array:
    """The BFGS update, after which the matrix maps this change of the gradient to this step."""
    curvature = step @ change
    turned = inverse_hessian @ change / curvature
    along_step = np.outer(step, step) * (1 + change @ turned) / curvature
    return np.asarray(along_step - np.outer(step, turned) - np.outer(turned, step))
