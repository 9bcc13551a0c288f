"""When a value exceeds alpha(t) times a price, solved for t from the formula of alpha.

A schedule is alpha(t) = a + b u(t), where u(t) is t or exp(r t + s). It is monotone, so value > alpha(t) * price
holds on one interval of [0, 1], its *window*, which reaches from an end of [0, 1] to the time of equality.

That time is irrational as a rule, but u is rational there: it is (value / price - a) / b. So a *moment* is named
by a rational that grows with the time. Moments are then compared and sorted exactly, and equal times are seen
to be equal. For alpha(t) = 1 - exp(t - 1), the moment is 1 - value / price, and its time is 1 + log(moment).
"""

from abc import ABC, abstractmethod
from fractions import Fraction
from typing import NamedTuple

from exact_ocrs.arithmetic.constants import Constant
from exact_ocrs.errors import LimitError
from exact_ocrs.evaluation.functions_of_time import FunctionOfTime, Shape

Moment = Fraction
START = Fraction(0)


class Window(NamedTuple):
    """The times between two moments. It is empty if they are equal."""

    opens: Moment
    closes: Moment


class Time(NamedTuple):
    """The time of a moment, as offset + slope * log(moment). The slope is 0 where the time is rational."""

    offset: Fraction
    slope: Fraction = Fraction(0)


class Schedule(ABC):
    """`START` is the moment of the time 0, and `end` that of the time 1."""

    end: Moment

    def __init__(self, a: Fraction, b: Fraction, falls: bool) -> None:
        self._a = a
        self._b = b
        self._falls = falls

    def when_over(self, value: Fraction, price: Fraction) -> Window:
        """The times t at which value > alpha(t) * price."""
        if not price or not self._b:
            is_over = value > self._a * price
            return Window(START, self.end if is_over else START)
        equality = self._moment_at((value / price - self._a) / self._b)
        return Window(equality, self.end) if self._falls else Window(START, equality)

    def contains(self, window: Window, time: Fraction) -> bool:
        """Whether a rational time lies strictly within the window."""
        return self._formula(window.opens).compare(time) == -1 and self._formula(window.closes).compare(time) == 1

    @abstractmethod
    def time(self, moment: Moment) -> Time:
        """The time of a moment."""

    @abstractmethod
    def _moment_at(self, u: Fraction) -> Moment:
        """The moment at which u(t) has this value, or the end of [0, 1] at which it comes nearest."""

    def _formula(self, moment: Moment) -> Constant:
        offset, slope = self.time(moment)
        tree = ("+", offset, ("*", slope, ("log", moment))) if slope else offset
        return Constant("the time of a moment", tree)


def schedule_of(alpha: FunctionOfTime) -> Schedule:
    """The schedule with this formula, which may not be negative on [0, 1].

    >>> from exact_ocrs.evaluation.functions_of_time import TIME
    >>> schedule_of(1 - TIME).when_over(Fraction(1), Fraction(4))
    Window(opens=Fraction(3, 4), closes=Fraction(1, 1))
    """
    for time in (Fraction(0), Fraction(1)):
        if alpha.at(time).constant().compare(Fraction(0)) not in (0, 1):
            raise ValueError(f"alpha({time}) is negative")
    terms = dict(alpha.terms)
    a = terms.pop(Shape(), Fraction(0))
    if set(terms) <= {Shape(power=1)}:
        return _Linear(a, terms.get(Shape(power=1), Fraction(0)))
    shape, b = terms.popitem()
    if terms or shape.power or not shape.rate:
        raise ValueError("alpha(t) can be solved for t only in the form a + b t or a + b exp(r t + s)")
    return _Exponential(a, b, shape.rate, shape.shift)


class _Linear(Schedule):
    """u(t) = t, and a moment is its own time."""

    end = Fraction(1)

    def __init__(self, a: Fraction, b: Fraction) -> None:
        super().__init__(a, b, falls=b < 0)

    def time(self, moment: Moment) -> Time:
        return Time(moment)

    def _moment_at(self, u: Fraction) -> Moment:
        return min(max(u, START), self.end)


class _Exponential(Schedule):
    """u(t) = exp(r t + s). A moment inside (0, 1) is u if that grows, and else 1 / u."""

    def __init__(self, a: Fraction, b: Fraction, r: Fraction, s: Fraction) -> None:
        super().__init__(a, b, falls=b * r < 0)
        self._u_grows = r > 0
        # The moment of the time t is exp(rate t + shift).
        rate = abs(r)
        shift = s if self._u_grows else -s
        self._time_inside = Time(offset=-shift / rate, slope=1 / rate)
        self._first = _Exponent(shift)
        self._last = _Exponent(rate + shift)
        self.end = self._last.upper

    def time(self, moment: Moment) -> Time:
        if moment == START:
            return Time(Fraction(0))
        if moment == self.end:
            return Time(Fraction(1))
        return self._time_inside

    def _moment_at(self, u: Fraction) -> Moment:
        if u <= 0:
            return START if self._u_grows else self.end
        moment = u if self._u_grows else 1 / u
        if self._first.compare(moment) >= 0:
            return START
        if self._last.compare(moment) <= 0:
            return self.end
        return moment


class _Exponent:
    """exp(exponent), for comparison with many rationals. Bounds that are found once settle nearly all of them."""

    def __init__(self, exponent: Fraction) -> None:
        self._constant = Constant("an end of [0, 1]", ("exp", exponent))
        self.lower, self.upper = self._constant.enclosure()

    def compare(self, moment: Moment) -> int:
        """The sign of exp(exponent) - moment."""
        if moment < self.lower:
            return 1
        if moment > self.upper:
            return -1
        sign = self._constant.compare(moment)
        if sign is None:
            raise LimitError(
                "a ratio of a value to its price is too close to alpha(0) or alpha(1) to tell on which side it lies"
            )
        return sign
