"""The threshold algorithm of Section 3.4, evaluated in continuous time.

A state is the span F of the accepted set, with the set U of unspanned elements that have not yet come as
active. Its probability at time t is g(t) times the product over U of (1 - x_j t). Between the moments at
which elements open, g is a polynomial, and its derivative is the rate at which mass comes in.
"""

import random
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from exact_ocrs.constraints.sets import mask_of, members
from exact_ocrs.evaluation.clocks import END, START, BallClock, Polynomial
from exact_ocrs.evaluation.prices import Prices
from exact_ocrs.limits import Budget

Table = dict[int, Polynomial]
_CLOSED_FORM_MOMENTS = 8
_CLOSED_FORM_ELEMENTS = 5
_CLOSED_FORM_TERMS = 150


@dataclass(frozen=True)
class Stretch:
    """Between two times, the probability that the accepted set spans `flat`."""

    flat: int
    start: Any
    stop: Any
    probability: Polynomial


class Timeline:
    """`selection` holds each element's probability. With `trace`, `stretches` covers every flat at every time."""

    def __init__(
        self,
        prices: Prices,
        x: Sequence[Fraction],
        y: Sequence[Fraction],
        clock: BallClock,
        budget: Budget,
        trace: bool = False,
    ) -> None:
        self._prices, self._y, self._clock, self._budget, self._trace = prices, y, clock, budget, trace
        self._x = list(map(clock.number, x))
        self._waiting = [clock.one - clock.t * p for p in self._x]
        self._players = mask_of(i for i, p in enumerate(x) if p and y[i])
        self._zero, self._states = clock.one * 0, 0
        self.selection = [clock.number(Fraction(0))] * len(x)
        self.moments: set[Fraction] = set()
        self.stretches: list[Stretch] = []
        # For each flat still to do, the changes at each moment in the rates at which mass enters its states.
        self._inflows: dict[int, dict[Fraction, Table]] = {}
        bottom = prices.span(0)
        self._sweep(bottom, {}, {self._players & ~bottom: clock.number(Fraction(1))})
        while self._inflows:
            flat = min(self._inflows, key=int.bit_count)
            self._sweep(flat, self._inflows.pop(flat), {})

    def _sweep(self, flat: int, changes: dict[Fraction, Table], values: dict[int, Any]) -> None:
        clock, free = self._clock, self._players & ~flat
        opens = {i: clock.opening(self._y[i], self._prices.base_price(flat, i)) for i in members(free)}
        self.moments |= set(opens.values()) - {START}
        moments, rates = sorted({START, END, *opens.values(), *changes}), Table()
        for first, last in zip(moments, moments[1:]):
            self._add(rates, changes.pop(first, {}))
            start, stop = clock.time(first), clock.time(last)
            closed, states = [i for i in opens if first < opens[i]], {*rates, *values}
            for i in closed:
                states |= {waiting & ~(1 << i) for waiting in states}
                self._budget.hold(self._states + len(states))
            self._states += len(states)
            self._budget.hold(self._states)
            table: Table = {}
            for waiting in sorted(states, reverse=True):
                rate = rates.get(waiting, self._zero)
                for i in closed:
                    if not waiting >> i & 1 and waiting | 1 << i in table:
                        rate = rate + table[waiting | 1 << i] * self._x[i]
                g = clock.integral(rate)
                table[waiting] = g = g + (values.get(waiting, 0) - clock.at(g, start))
                values[waiting] = clock.at(g, stop)
            for i in opens:
                if i not in closed:
                    larger = self._prices.span(flat | 1 << i)
                    arriving = {u ^ 1 << i: g for u, g in table.items() if u >> i & 1}
                    accepted = {u: g * self._x[i] for u, g in self._summed(arriving, free & larger).items()}
                    inflow = self._inflows.setdefault(larger, defaultdict(dict))
                    self._add(inflow[first], accepted)
                    if last < END:
                        self._add(inflow[last], {u: -g for u, g in accepted.items()})
                    total = clock.integral(self._summed(accepted, free & ~larger).get(0, self._zero))
                    self.selection[i] = self.selection[i] + clock.at(total, stop) - clock.at(total, start)
            if self._trace:
                self.stretches.append(Stretch(flat, start, stop, self._summed(table, free).get(0, self._zero)))

    def _summed(self, table: Table, elements: int) -> Table:
        """The states without regard to whether these elements are still to come."""
        for j in members(elements):
            bit, waiting = 1 << j, self._waiting[j]
            merged = {u: g for u, g in table.items() if not u & bit}
            self._add(merged, {u ^ bit: g * waiting for u, g in table.items() if u & bit})
            table = merged
        return table

    @staticmethod
    def _add(table: Table, more: Table) -> None:
        for key, g in more.items():
            table[key] = table[key] + g if key in table else g


def arrival_times(count: int, rng: random.Random) -> list[Fraction]:
    """Uniform times in increasing order, which turn a random order into arrivals in continuous time."""
    return sorted(Fraction(rng.getrandbits(128), 2**128) for _ in range(count))
