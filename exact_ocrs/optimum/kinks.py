"""The least point of a convex function that is given by its kinks, in floating point. It only guides.

The function of a step d is

    slope . d  +  the sum over the kinks of weight * max(0, height + rise . d)  +  the sum of stiffness * d^2 / 2,

and the entries of d must sum to zero. Each max(0, h) is rounded off to (h + sqrt(h^2 + blur^2)) / 2, and Newton's
method follows the least point while the blur shrinks. Near a kink the curvature changes too fast for plain Newton
steps. So the side of each kink, h / sqrt(h^2 + blur^2), is a variable of its own, which stays between -1 and 1.
"""

from dataclasses import dataclass

import numpy as np

from exact_ocrs.states.layers import Array

_MOST_STEPS = 50
_MOST_HALVINGS = 30
# The blur ends below this part of the step, but no smaller than rounding error.
_FINAL_BLUR = 0.01
_LEAST_BLUR = 1e-12
_MOST_HIDDEN = 0.1
# A side goes at most this part of the way to -1 or 1 at once.
_TOWARD_THE_EDGE = 0.99


@dataclass(frozen=True)
class Least:
    """The `step` to the least point, and the `change` of the function there, apart from the stiffness.

    For each kink, `shares` says how far it counts as passed, from 0 to 1, and `is_met` whether the point lies on it.
    """

    step: Array
    change: float
    shares: Array
    is_met: Array


@dataclass(frozen=True)
class Kinks:
    """`rises` has a line for each kink."""

    slope: Array
    weights: Array
    heights: Array
    rises: Array

    def least(self, stiffness: Array, blur: float) -> Least:
        """Roughly the least point. `blur` should be about as long as the step is expected to be."""
        step = np.zeros(len(self.slope))
        heights = self.heights
        sides = heights / np.hypot(heights, blur)
        for _ in range(_MOST_STEPS):
            radii = _radii(heights, blur)
            true_sides = heights / radii
            curvatures = (1 - sides * true_sides) / radii
            smooth_slope = self.slope + stiffness * step
            gradient = smooth_slope + (self.weights * (1 + true_sides) / 2) @ self.rises
            direction = self._newton_direction(gradient, curvatures, stiffness)
            lifts = self.rises @ direction

            length = 1.0
            for _ in range(_MOST_HALVINGS):
                moved = heights + length * lifts
                # The mean slope of each rounded kink on the way, written so that nothing cancels.
                mean_slopes = (1 + (moved + heights) / (_radii(moved, blur) + radii)) / 2
                smooth_part = (smooth_slope + length * stiffness * direction / 2) @ direction
                if smooth_part + self.weights @ (mean_slopes * lifts) <= 0:
                    break
                length /= 2
            step += length * direction
            heights = moved
            lowest = sides - _TOWARD_THE_EDGE * (1 + sides)
            highest = sides + _TOWARD_THE_EDGE * (1 - sides)
            sides = np.clip(true_sides + curvatures * lifts, lowest, highest)

            if length == 1 and np.abs(direction).max() < 3 * blur:
                # What the blur hides must be little beside what the step gains.
                hidden = self.weights @ (np.abs(heights) - sides * heights) / 2
                is_sharp = hidden < -_MOST_HIDDEN * self._change(step, heights)
                if blur <= _LEAST_BLUR or (is_sharp and blur <= _FINAL_BLUR * np.abs(step).max()):
                    break
                blur /= 10

        return Least(step, self._change(step, heights), (1 + sides) / 2, np.abs(heights) < 10 * blur)

    def _change(self, step: Array, heights: Array) -> float:
        return float(self.slope @ step + self.weights @ (np.maximum(heights, 0) - np.maximum(self.heights, 0)))

    def _newton_direction(self, gradient: Array, curvatures: Array, stiffness: Array) -> Array:
        """Its entries sum to zero, by a Lagrange multiplier in the last line and column."""
        size = len(gradient)
        scaled = self.rises * np.sqrt(self.weights * curvatures / 2)[:, None]
        system = np.ones((size + 1, size + 1))
        system[:size, :size] = scaled.T @ scaled + np.diag(stiffness)
        system[size, size] = 0
        direction = np.linalg.solve(system, np.append(gradient.mean() - gradient, 0))[:size]
        return np.asarray(direction - direction.mean())


def _radii(heights: Array, blur: float) -> Array:
    return np.asarray(np.sqrt(heights * heights + blur * blur))
