"""What the cover has to reach. It depends on the hardest point, and so falls as harder ones are found."""

from abc import ABC, abstractmethod
from dataclasses import dataclass
from fractions import Fraction
from math import floor

from exact_ocrs.arithmetic.constants import Constant


class Goal(ABC):
    @abstractmethod
    def lower_bound(self, upper: Fraction) -> Fraction | None:
        """The bound to prove, which is at most `upper`; or None if the hardest point alone is enough."""

    @abstractmethod
    def tolerance(self, value: float) -> float:
        """How much easier than a point of this value a simpler one may be."""


@dataclass(frozen=True)
class Gap(Goal):
    """Bounds that are no further apart than this."""

    size: Fraction

    def lower_bound(self, upper: Fraction) -> Fraction:
        return max(Fraction(0), upper - self.size)

    def tolerance(self, value: float) -> float:
        return float(self.size) / 100


@dataclass(frozen=True)
class Decision(Goal):
    """Bounds that settle whether the infimum is at least, at most or equal to the constant."""

    relation: str
    constant: Constant

    def lower_bound(self, upper: Fraction) -> Fraction | None:
        side = self.constant.compare(upper)
        if side in (1, None) or (side == 0 and self.relation == "at-most"):
            return None
        if side == 0:
            return upper
        _, high = self.constant.enclosure()
        if self.relation == "at-least" and self.constant.rational is not None:
            return high
        # An irrational constant must be passed, and so must one that the infimum is to be shown to exceed.
        step = min((upper - high) / 4, Fraction(1, 10**6))
        return short_decimal(high + step / 2, high + step) if step > 0 else upper

    def tolerance(self, value: float) -> float:
        _, high = self.constant.enclosure()
        within_reach = float(max(Fraction(0), min(Fraction(1), high)))
        return min(1e-6, abs(within_reach - value) / 2)


def short_decimal(low: Fraction, high: Fraction) -> Fraction:
    """The largest of the shortest decimals between the two, or `low` if there is no room.

    >>> short_decimal(Fraction(5, 8), Fraction(2, 3))
    Fraction(33, 50)
    """
    unit = 1
    while low < high:
        candidate = Fraction(floor(high * unit), unit)
        if candidate >= low:
            return candidate
        unit *= 10
    return low
