"""The distribution over time of a rule on a matroid that accepts each element during a window of time.

The window may depend on the accepted set through its span, a flat. A *state* is that flat, with the set U of the
elements outside it that are still *waiting*: they have not yet come as active.

An element j is waiting at time t with probability 1 - x_j t, and comes as active in the next dt with probability
x_j dt. Nothing that has happened depends on a waiting element. So the state's probability at time t is

    g(t) * (the product over U of 1 - x_j t),

where the product accounts for all the mass that leaves, and g changes only by the mass that enters. When an element
i of U comes, mass enters a state without i at the rate x_i g(t). That state has the same flat if i is refused, and a
larger one if i is accepted.

So mass flows only to larger flats, or to smaller U in the same flat, and in that order each g is the integral of
what is already known. Between two moments at which some window opens or closes, each g is a polynomial.
"""

import random
from collections import defaultdict
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from statistics import median_low
from typing import NamedTuple

from exact_ocrs.constraints.sets import mask_of, members
from exact_ocrs.evaluation.clocks import Clock, Polynomial, Real
from exact_ocrs.evaluation.schedules import START, Moment, Window
from exact_ocrs.limits import Budget, Forecast

# For one flat, a polynomial for each waiting set.
Table = dict[int, Polynomial]
_WALKS = 15


@dataclass(frozen=True)
class Stretch:
    """Between two times, the probability that the accepted set spans `flat`."""

    flat: int
    start: Real
    stop: Real
    probability: Polynomial


class _Interval(NamedTuple):
    """Two moments between which nothing opens or closes, and their times."""

    first: Moment
    last: Moment
    start: Real
    stop: Real
    is_final: bool


class Timeline:
    """`selection` holds each element's probability, and `moments` those inside (0, 1) at which a window ends.

    `window(flat, i)` is the rule, which is asked only about elements with a positive x outside the flat.
    With `trace`, `stretches` covers every flat at every time.
    """

    def __init__(
        self,
        span: Callable[[int], int],
        window: Callable[[int, int], Window],
        x: Sequence[Fraction],
        clock: Clock,
        budget: Budget,
        trace: bool = False,
    ) -> None:
        self._span = span
        self._window = window
        self._clock = clock
        self._budget = budget
        self._trace = trace
        self._end = clock.schedule.end
        self._zero = clock.one * 0
        self._x = [clock.number(x_i) for x_i in x]
        self._chance_waiting = [clock.one - clock.t * x_i for x_i in self._x]
        self._live = mask_of(i for i, x_i in enumerate(x) if x_i)
        self._state_count = 0
        # For each flat still to do, the changes at each moment in the rates at which mass enters its states.
        self._inflows: dict[int, dict[Moment, Table]] = {}

        self.selection = [clock.number(Fraction(0))] * len(x)
        self.moments: set[Moment] = set()
        self.stretches: list[Stretch] = []
        with budget.foreseeing(self._forecast):
            self._sweep_every_flat()

    def _forecast(self, budget: Budget) -> Forecast:
        rng = random.Random(0)
        estimate = median_low(self._states_seen_from_a_walk(rng, budget) for _ in range(_WALKS))
        return Forecast(estimate, is_bound=False)

    def _states_seen_from_a_walk(self, rng: random.Random, budget: Budget) -> int:
        """Knuth's estimate of a part of the states, which form a tree.

        The walk accepts some elements, each as early as it can. Any that find their windows shut on the way may
        have been refused. A flat is counted only where it spans nothing that was passed over, which is once at most.
        """
        flat = self._span(0)
        free = members(self._live & ~flat)
        now: Moment = START
        refusable = 0
        passed_over = 0
        flats = 1
        for i in free:
            budget.tick()
            if flat >> i & 1:
                continue
            opens, closes = self._window(flat, i)
            grown = self._span(flat | 1 << i)
            if max(now, opens) < closes and not grown & passed_over:
                flats *= 2
                if rng.getrandbits(1):
                    refusable |= self._shut_at(flat, now)
                    now = max(now, opens)
                    flat = grown
                    continue
            passed_over |= 1 << i
        refusable |= self._shut_at(flat, now)
        return flats << (refusable & ~flat).bit_count()

    def _shut_at(self, flat: int, moment: Moment) -> int:
        """The elements that the rule refuses just after this moment."""
        windows = {i: self._window(flat, i) for i in members(self._live & ~flat)}
        return mask_of(i for i, (opens, closes) in windows.items() if not opens <= moment < closes)

    def _sweep_every_flat(self) -> None:
        bottom = self._span(0)
        all_waiting = self._live & ~bottom
        self._sweep(bottom, {}, {all_waiting: self._clock.number(Fraction(1))})
        while self._inflows:
            flat = min(self._inflows, key=int.bit_count)
            self._sweep(flat, self._inflows.pop(flat), {})

    def _sweep(self, flat: int, changes: dict[Moment, Table], levels: dict[int, Real]) -> None:
        """Follow one flat from the time 0 to 1. `levels` holds each g at the time reached."""
        free = self._live & ~flat
        windows = {i: self._window(flat, i) for i in members(free)}
        ends = {START, self._end}
        boundaries = {moment for window in windows.values() for moment in window}
        self.moments |= boundaries - ends
        moments = sorted(ends.union(boundaries, changes))
        times = [self._clock.time(moment) for moment in moments]
        # Positions in `moments` are much cheaper to compare than the moments themselves.
        position = {moment: k for k, moment in enumerate(moments)}
        open_during = {i: range(position[opens], position[closes]) for i, (opens, closes) in windows.items()}

        rates: Table = {}
        for k in range(len(moments) - 1):
            is_final = k + 2 == len(moments)
            interval = _Interval(moments[k], moments[k + 1], times[k], times[k + 1], is_final)
            _add(rates, changes.pop(interval.first, {}))
            refused = [i for i in windows if k not in open_during[i]]
            table = self._integrate(rates, levels, refused, interval)
            for i in windows:
                if k in open_during[i]:
                    self._accept(i, flat, table, interval)
            if self._trace:
                self.stretches.append(Stretch(flat, interval.start, interval.stop, self._total(table, free)))

    def _integrate(self, rates: Table, levels: dict[int, Real], refused: list[int], interval: _Interval) -> Table:
        """Each g during the interval. `levels` is moved on to its end."""
        clock = self._clock
        table: Table = {}
        for waiting in self._larger_sets_first({*rates, *levels}, refused):
            rate = rates.get(waiting, self._zero)
            for i in refused:
                # If i is still waiting, this is the state itself, which is not in the table yet.
                before = waiting | 1 << i
                if before in table:
                    rate = rate + table[before] * self._x[i]
            growth = clock.integral(rate)
            g = growth + (levels.get(waiting, 0) - clock.at(growth, interval.start))
            table[waiting] = g
            levels[waiting] = clock.at(g, interval.stop)
        return table

    def _larger_sets_first(self, waiting_sets: set[int], refused: list[int]) -> list[int]:
        """These waiting sets, and all that refusals lead to, each after its supersets."""
        for i in refused:
            waiting_sets |= {waiting & ~(1 << i) for waiting in waiting_sets}
            self._budget.hold(self._state_count + len(waiting_sets))
        self._state_count += len(waiting_sets)
        self._budget.hold(self._state_count)
        return sorted(waiting_sets, reverse=True)

    def _accept(self, i: int, flat: int, table: Table, interval: _Interval) -> None:
        """Send the mass that accepts i during the interval to the larger flat, and credit it to i."""
        clock = self._clock
        free = self._live & ~flat
        larger = self._span(flat | 1 << i)
        bit = 1 << i
        coming = {waiting ^ bit: g for waiting, g in table.items() if waiting & bit}
        coming = self._forgetting(coming, free & larger)
        rates = {waiting: g * self._x[i] for waiting, g in coming.items()}

        changes = self._inflows.setdefault(larger, defaultdict(dict))
        _add(changes[interval.first], rates)
        if not interval.is_final:
            _add(changes[interval.last], {waiting: -rate for waiting, rate in rates.items()})

        accepted = clock.integral(self._total(rates, free & ~larger))
        self.selection[i] = self.selection[i] + clock.at(accepted, interval.stop) - clock.at(accepted, interval.start)

    def _forgetting(self, table: Table, elements: int) -> Table:
        """The table without regard to whether these elements are waiting. Their factors 1 - x_j t go into g."""
        for j in members(elements):
            bit = 1 << j
            factor = self._chance_waiting[j]
            merged = {waiting: g for waiting, g in table.items() if not waiting & bit}
            _add(merged, {waiting ^ bit: g * factor for waiting, g in table.items() if waiting & bit})
            table = merged
        return table

    def _total(self, table: Table, free: int) -> Polynomial:
        """The probability of all the table's states, whose waiting sets lie within `free`."""
        return self._forgetting(table, free).get(0, self._zero)


def _add(table: Table, more: Table) -> None:
    for waiting, g in more.items():
        table[waiting] = table[waiting] + g if waiting in table else g
