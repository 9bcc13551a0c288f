"""Section 3.4: the distribution of the accepted set over time, from the engine, under the model's prices.

Its probabilities are polynomials in logarithms, and many steps hold with equality. So these steps are compared as Arb
balls, rigorously but to within `TOLERANCE`. Theorem 3.8 itself is decided with none.
"""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from fractions import Fraction
from functools import cache, wraps
from typing import Any

import sympy
from flint import arb, arb_poly, ctx

from exact_ocrs import Instance
from exact_ocrs.algorithms.threshold import alpha_at
from exact_ocrs.arithmetic.rationals import to_fmpq
from exact_ocrs.constraints.sets import members
from exact_ocrs.evaluation.clocks import BallClock
from exact_ocrs.evaluation.functions_of_time import TIME, FunctionOfTime
from exact_ocrs.evaluation.prices import Prices
from exact_ocrs.evaluation.schedules import Window, schedule_of
from exact_ocrs.evaluation.timeline import Stretch, Timeline
from exact_ocrs.instances.instance import problem_of
from exact_ocrs.limits import Budget
from exact_ocrs.symbolic.thresholds import PAPER_ALPHA
from proofs.model import Set, Setting, setting_of

TOLERANCE = Fraction(1, 10**40)
TIMES = (Fraction(1, 7), Fraction(1, 2), Fraction(9, 10))


@dataclass(frozen=True)
class Schedule:
    """alpha(t) = polynomial(t) + weight e^(t - 1). The engine derives its opening times from `running`."""

    formula: sympy.Expr
    polynomial: tuple[int, ...]
    weight: int
    running: FunctionOfTime

    def clock(self) -> BallClock:
        return BallClock(schedule_of(self.running))

    def opening_time(self, value: Fraction, price: Fraction) -> arb:
        """When the value comes to exceed alpha(t) times the price."""
        clock = self.clock()
        return clock.time(clock.schedule.when_over(value, price).opens)

    def at(self, t: Fraction) -> arb:
        return arb_poly(list(self.polynomial))(ball(t)) + self.weight * ball(t - 1).exp()

    def integral(self, f: arb_poly, start: arb, stop: arb) -> arb:
        """Of alpha(t) f(t). An antiderivative of f e^t is (f - f' + f'' - ...) e^t."""
        alternating, term = arb_poly([]), f
        while term.degree() >= 0:
            alternating, term = alternating + term, -term.derivative()
        ends = [alternating(t) * (t - 1).exp() for t in (start, stop)]
        return integral(f * arb_poly(list(self.polynomial)), start, stop) + self.weight * (ends[1] - ends[0])


SCHEDULE = Schedule(PAPER_ALPHA, (1,), -1, alpha_at(TIME))


def ball(number: Fraction | int) -> arb:
    return arb(to_fmpq(number))


def integral(f: arb_poly, start: arb, stop: arb) -> arb:
    return f.integral()(stop) - f.integral()(start)


def at_least(left: arb, right: arb) -> bool:
    return bool(left - right > -ball(TOLERANCE))


def equal(left: arb, right: arb) -> bool:
    return at_least(left, right) and at_least(right, left)


def precisely(check: Callable[..., Any]) -> Callable[..., Any]:
    @wraps(check)
    def wrapped(*arguments: Any) -> Any:
        with ctx.workprec(300):
            return check(*arguments)

    return wrapped


class _ModelPrices(Prices):
    def __init__(self, instance: Instance) -> None:
        super().__init__(problem_of(instance).family)
        self.setting = setting_of(instance)

    def basis(self, flat: int) -> Set:
        return frozenset(self.setting.N[i] for i in members(self.matroid.extend(0, members(flat))))

    def _remaining_value(self, flat: int) -> Fraction:
        return Fraction(self.setting.mean_R(self.basis(flat)))

    def base_price(self, accepted: int, i: int) -> Fraction:
        return Fraction(self.setting.b(self.basis(accepted), self.setting.N[i]))


class InTime:
    """A_t is known up to its span, which is all that prices and Opt depend on, so a basis stands for it."""

    def __init__(self, instance: Instance) -> None:
        self._prices = _ModelPrices(instance)
        self.setting: Setting = self._prices.setting
        self._timeline = cache(self._run)
        y, selection = self.setting.y.values(), self._timeline(tuple(self.setting.x.values())).selection
        self.Alg = sum((q * ball(value) for q, value in zip(selection, y)), arb(0))

    def _run(self, x: tuple[Fraction, ...]) -> Timeline:
        y = list(self.setting.y.values())
        clock = SCHEDULE.clock()

        def window(flat: int, i: int) -> Window:
            return clock.schedule.when_over(y[i], self._prices.base_price(flat, i))

        return Timeline(self._prices.span, window, x, clock, Budget(), trace=True)

    def stretches(self, without: str | None = None, v: Set | None = None) -> list[tuple[Set, Stretch]]:
        """For a fixed `v`, if one is given. While i has not arrived, A_t is as if i were never active."""
        x: Mapping[str, Fraction] = self.setting.x if v is None else {i: Fraction(i in v) for i in self.setting.N}
        timeline = self._timeline(tuple(Fraction(0) if i == without else x[i] for i in self.setting.N))
        return [(self._prices.basis(stretch.flat), stretch) for stretch in timeline.stretches]

    def E(self, t: Fraction, f: Callable[[Set], arb], without: str | None = None, v: Set | None = None) -> arb:
        """E[f(A_t)], conditioned on the element `without` arriving at t."""
        now = [(A, s.probability(ball(t))) for A, s in self.stretches(without, v) if s.start < ball(t) < s.stop]
        assert equal(sum((chance for _, chance in now), arb(0)), arb(1))
        return sum((chance * f(A) for A, chance in now), arb(0))

    def margin(self, t: Fraction, A: Set, v: Set, i: str) -> arb:
        """v_i - alpha(t) b_i(A)."""
        return ball(self.setting.value(v, i)) - SCHEDULE.at(t) * ball(self.setting.b(A, i))

    def E_hat(self, f: Callable[[Set], arb]) -> arb:
        return sum((ball(chance) * f(v_hat) for chance, v_hat in self.setting.D_hat), arb(0))

    def utility_rate(self, t: Fraction, i: str) -> arb:
        """E[u_i | T_i = t]."""
        setting, active = self.setting, frozenset([i])
        return self.E(
            t, lambda A: ball(setting.x[i] * (not setting.spans(A, i))) * self.margin(t, A, active, i).max(0), i
        )

    def revenue(self) -> arb:
        """From its definition: each accepted element pays alpha(t) b_i(A_t)."""
        setting = self.setting
        total = arb(0)
        for i in (i for i in setting.N if setting.y[i]):
            for A, stretch in self.stretches(without=i):
                if not setting.spans(A, i):
                    opens = SCHEDULE.opening_time(setting.y[i], setting.b(A, i))
                    paid = SCHEDULE.integral(stretch.probability, stretch.start.max(opens), stretch.stop.max(opens))
                    total += ball(setting.x[i] * setting.b(A, i)) * paid
        return total

    def residual(self) -> list[tuple[arb_poly, arb, arb]]:
        """Terms of r(t), each with the times between which it counts."""
        return [(s.probability * ball(self.setting.mean_R(A)), s.start, s.stop) for A, s in self.stretches()]


in_time = cache(InTime)
