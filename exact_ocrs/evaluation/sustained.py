"""The greatest alpha that a counting rule sustains, in that every element finds room with probability alpha or more.

Room only shrinks, so the last element finds the least. The slack is its room less alpha, which falls as alpha grows.
For a rule made of sums, differences and minima, the slack is piecewise linear. A Newton step from the piece that
holds the zero lands on it exactly, and bisection brings the search to that piece.

The slope comes from the rule itself, by running it on numbers that carry their derivative in alpha.
"""

from collections.abc import Callable, Sequence
from fractions import Fraction
from functools import partial

from flint import fmpq

from exact_ocrs.arithmetic.rationals import to_fmpq, to_fraction
from exact_ocrs.evaluation.counting import Mass, steps
from exact_ocrs.limits import Budget

# From alpha and r to the masses that consider the element.
RuleWithAlpha = Callable[[Mass, list[Mass]], list[Mass]]


class Sloped:
    """A number and its derivative. Equal numbers are ordered as they are at a slightly greater alpha."""

    __slots__ = ("slope", "value")

    def __init__(self, value: fmpq, slope: fmpq) -> None:
        self.value = value
        self.slope = slope

    def __add__(self, other: "Sloped") -> "Sloped":
        return Sloped(self.value + other.value, self.slope + other.slope)

    def __sub__(self, other: "Sloped") -> "Sloped":
        return Sloped(self.value - other.value, self.slope - other.slope)

    def __mul__(self, factor: fmpq) -> "Sloped":
        return Sloped(self.value * factor, self.slope * factor)

    def __lt__(self, other: "Sloped") -> bool:
        if self.value == other.value:
            return self.slope < other.slope
        return self.value < other.value

    def __bool__(self) -> bool:
        return bool(self.value or self.slope)


def greatest_sustained_alpha(rule: RuleWithAlpha, k: int, x: Sequence[Fraction], budget: Budget) -> Fraction:
    """With k units. `x` holds the positive probabilities, in the order of arrival."""
    if k == 0:
        return Fraction(1)
    probabilities = [to_fmpq(x_i) for x_i in x]
    low = fmpq(0)
    high = alpha = fmpq(1)
    while True:
        budget.tick()
        slack = _slack(rule, k, probabilities, alpha)
        if slack.value == 0 or (alpha == 1 and slack.value > 0):
            return to_fraction(alpha)
        if slack.value > 0:
            low = alpha
        else:
            high = alpha
        newton = alpha - slack.value / slack.slope if slack.slope else low
        alpha = newton if low < newton < high else (low + high) / 2


def _slack(rule: RuleWithAlpha, k: int, x: Sequence[fmpq], alpha: fmpq) -> Sloped:
    variable = Sloped(alpha, fmpq(1))
    one = Sloped(fmpq(1), fmpq(0))
    last: list[Sloped] = []
    for r, _ in steps(partial(rule, variable), k, x, one):
        last = r
    room = sum(last[1:], last[0])
    return room - variable
