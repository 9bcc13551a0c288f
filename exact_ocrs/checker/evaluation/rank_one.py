"""A rule for rank 1 in continuous time. Each element arrives at a uniformly random time in [0, 1].

If nothing is selected, an active i that arrives at time t is accepted with probability p_i(t). Let every element toss
that coin, reached or not, and call it *willing* if it is active and the coin says yes. The first willing element is
selected, and the elements are independent. Element j has not been willing by time t with probability

    quiet_j(t) = 1 - x_j * (the integral of p_j from 0 to t),

so i is selected with probability x_i times the integral over [0, 1] of p_i(t) * (the product of quiet_j(t), j != i).
"""

from collections.abc import Callable, Sequence
from fractions import Fraction
from functools import cache
from itertools import accumulate
from operator import mul

from ..core.algebra import Tree
from ..core.rationals import Interval
from ..core.reals import enclose
from .exponential_sums import ExponentialSum

_ONE = ExponentialSum.term()


class RankOneRun:
    """`acceptance` gives p_i from x_i. Its values on [0, 1] must be probabilities."""

    def __init__(self, x: Sequence[Fraction], acceptance: Callable[[Fraction], ExponentialSum]) -> None:
        self._x = x
        live = [i for i, chance in enumerate(x) if chance]
        rules = [acceptance(x[i]) for i in live]
        quiet = [_ONE - ExponentialSum.term(x[i]) * rule.integral() for i, rule in zip(live, rules)]
        # The products of the first so many, and of the last so many.
        of_first = list(accumulate(quiet, mul, initial=_ONE))
        of_last = list(accumulate(reversed(quiet), mul, initial=_ONE))

        # For each live element, the function whose integral is its chance of selection when active.
        self._densities = {}
        for place, i in enumerate(live):
            others_quiet = of_first[place] * of_last[len(live) - 1 - place]
            self._densities[i] = rules[place] * others_quiet

    def selection(self, digits: int) -> list[Interval]:
        """Bounds on each element's probability of selection."""

        @cache
        def chance(density: ExponentialSum) -> Interval:
            return enclose(density.integral().at_one(), 2 * digits)

        bounds = [(Fraction(0), Fraction(0))] * len(self._x)
        for i, density in self._densities.items():
            low, high = chance(density)
            bounds[i] = (self._x[i] * low, self._x[i] * high)
        return bounds

    def common_chance(self) -> Tree | None:
        """The chance of selection when active, as a formula, if it turns out the same for every live element."""
        densities = set(self._densities.values())
        if len(densities) != 1:
            return None
        return densities.pop().integral().at_one()
