"""Whether the ex-ante relaxation has optima that symmetry does not account for. It is decided exactly.

Nudge the values in some direction. If the new optimum is also an old one, it is the old one that lies furthest in
that direction; if not, a smaller nudge will do. The prices confine each orbit's total x to an interval, so from
an end it can move only inwards. Hence few directions need a trial: up for each orbit inside its interval, and then
down for all of those together with inwards for the others.
"""

from collections.abc import Sequence
from fractions import Fraction
from typing import NamedTuple

from exact_ocrs.constraints.family import Family
from exact_ocrs.limits import Budget
from exact_ocrs.problems.ex_ante import Distribution, ExAnte, is_relaxed, solve_ex_ante, top_quantile_value

# For some elements, +1 or -1.
_Direction = dict[int, int]
_FIRST_NUDGE = Fraction(1, 2**20)


class TieTest(NamedTuple):
    """A relaxation, with the orbits within which x is averaged."""

    parts: Sequence[Family]
    relaxation: bool
    values: list[Distribution]
    orbits: list[list[int]]
    budget: Budget

    def has_other_optima(self, optimum: ExAnte) -> bool:
        """Whether another optimum gives some orbit another total."""
        if len(self.orbits) < 2 or not optimum.value:
            return False
        totals = self._totals(optimum.x)
        return any(self._totals(self._furthest(optimum, way)) != totals for way in self._directions(optimum))

    def _totals(self, x: list[Fraction]) -> list[Fraction]:
        return [sum((x[i] for i in orbit), Fraction(0)) for orbit in self.orbits]

    def _directions(self, optimum: ExAnte) -> list[_Direction]:
        upwards = []
        together: _Direction = {}
        for orbit, total in zip(self.orbits, self._totals(optimum.x)):
            least, most = self._interval(orbit, optimum)
            if least == most:
                continue
            together |= dict.fromkeys(orbit, 1 if total == least else -1)
            if least < total < most:
                upwards.append(dict.fromkeys(orbit, 1))
        return [together, *upwards] if together else []

    def _interval(self, orbit: list[int], optimum: ExAnte) -> tuple[Fraction, Fraction]:
        """Every optimum serves the values above the price, and none below it."""
        least = Fraction(0)
        most = Fraction(0)
        is_by_element = not any(is_relaxed(part, self.relaxation) for part in self.parts)
        for i in orbit:
            if not all(part.feasible(1 << i) for part in self.parts):
                continue
            price = sum(prices[i] for prices in optimum.prices) if is_by_element else 0
            most += sum(chance for value, chance in self.values[i] if value and value >= price)
            if is_by_element:
                least += sum(chance for value, chance in self.values[i] if value > price)
        return least, most

    def _furthest(self, optimum: ExAnte, direction: _Direction) -> list[Fraction]:
        lowest = min(value for distribution in self.values for value, _ in distribution if value)
        nudge = _FIRST_NUDGE
        while True:
            nudged = []
            for i, distribution in enumerate(self.values):
                shift = direction.get(i, 0) * nudge * lowest
                nudged.append([(value + shift, chance) for value, chance in distribution if value])
            x = solve_ex_ante(self.parts, self.relaxation, nudged, self.budget).x
            earned = sum(p * top_quantile_value(distribution, p) for distribution, p in zip(self.values, x))
            if earned == optimum.value:
                return x
            nudge *= nudge
