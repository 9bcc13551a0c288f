"""A rule on a matroid in continuous time. Each element arrives at a uniformly random time in [0, 1].

While the selected set spans the flat F, an active i outside F is accepted from its *opening time* for F on. Each such
time is rounded down to a grid, and that rule is evaluated exactly. Run both rules on the same arrivals. They first
differ in some flat that the rounded rule reaches, when some i arrives between its two opening times there. So the
lengths of those gaps sum to a bound on the error in the probability of any event.

A state is F, and the set U of the elements outside F that have not yet arrived as active. Its probability at time t is
g(t) times the product over U of (1 - x_j t). Then g changes only by what flows in: when j arrives as active in a
state, mass leaves it at the rate x_j g(t) times the product over U - j. So g is a polynomial between opening times.

Time is counted in steps of the grid. An element that leaves U multiplies g by its own unit, so that g stays whole.
"""

from collections.abc import Callable, Sequence
from fractions import Fraction
from itertools import pairwise, zip_longest
from math import lcm, prod

from ..core.algebra import Tree
from ..core.families import Family
from ..core.rationals import Interval
from ..core.reals import enclose
from ..core.sets import mask_of, members
from ..limits import limit_states

# The coefficients, from the constant term up.
Polynomial = list[int]
# A polynomial for each set U, within one flat.
Table = dict[int, Polynomial]


class TimedRun:
    """Until `horizon`. `spans` has the probability of each flat then, and `error` bounds the error of any event."""

    def __init__(
        self,
        matroid: Family,
        x: Sequence[Fraction],
        opening_time: Callable[[int, int], Tree],
        digits: int,
        horizon: Fraction,
    ) -> None:
        self._span = matroid.span
        self._x = x
        self._opening_time = opening_time
        self._digits = digits
        self._grid = horizon.denominator * 10**digits
        self._end = int(horizon * self._grid)
        # Every integral is multiplied by this, which each degree divides.
        self._clearing = lcm(*range(1, matroid.size + 2))
        self._unit = [self._clearing * chance.denominator * self._grid for chance in x]

        self._first_flat = matroid.span(0)
        self._players = mask_of(i for i, chance in enumerate(x) if chance) & ~self._first_flat
        self._scale = prod(self._unit[i] for i in members(self._players))
        self._selected = [0] * matroid.size
        self._states_seen = 0
        self.spans: dict[int, Fraction] = {}
        self.error = Fraction(0)

        # For each flat and time, the change in the rate at which mass flows in from smaller flats.
        self._inflows: dict[int, dict[int, Table]] = {self._first_flat: {}}
        while self._inflows:
            self._play(min(self._inflows, key=int.bit_count))

    def selection(self) -> list[Interval]:
        """Bounds on each element's probability of selection.

        A figure is taken to be exactly 0 only for a loop or an element that is never active, and never because the
        rounded rule gives 0.
        """
        bounds = []
        for i, mass in enumerate(self._selected):
            rounded = Fraction(mass, self._scale)
            error = self.error if self._players >> i & 1 else 0
            bounds.append((max(Fraction(0), rounded - error), rounded + error))
        return bounds

    def _play(self, flat: int) -> None:
        """Follow the states of one flat through time. Every smaller flat has been played."""
        changes = self._inflows.pop(flat)
        free = self._players & ~flat
        opens = {i: self._rounded_opening(flat, i) for i in members(free)}
        rates: Table = {}
        # Each g, at the time that has been reached.
        values = {free: 1} if flat == self._first_flat else {}
        times = sorted({0, self._end, *opens.values(), *changes})
        for start, stop in pairwise(times):
            for waiting, change in changes.pop(start, {}).items():
                rates[waiting] = _sum(rates.get(waiting, []), change)
            refused = [i for i in opens if start < opens[i]]
            table = self._solve(rates, values, refused, start)
            values = {waiting: _at(g, stop) for waiting, g in table.items()}
            for i in opens:
                if start >= opens[i]:
                    self._accept(flat, i, table, start, stop)

        at_the_end = {waiting: [value] for waiting, value in values.items()}
        mass = _at(self._probability(at_the_end, free), self._end)
        self.spans[flat] = Fraction(mass, self._scale)

    def _rounded_opening(self, flat: int, i: int) -> int:
        low, high = enclose(self._opening_time(flat, i), self._digits + 10)
        if high <= 0:
            return 0
        self.error += high - low + Fraction(1, self._grid)
        return max(0, min(self._end, int(low * self._grid)))

    def _solve(self, rates: Table, values: dict[int, int], refused: list[int], start: int) -> Table:
        """Each g, from `start` to the next time. A refused element leaves U, and the flat stays."""
        states = {*rates, *values}
        for i in refused:
            states |= {waiting & ~(1 << i) for waiting in states}
        self._states_seen += len(states)
        limit_states(self._states_seen)

        table: Table = {}
        for waiting in sorted(states, reverse=True):  # Each comes after its supersets.
            rate = rates.get(waiting, [])
            for i in refused:
                before = waiting | 1 << i
                if before != waiting and before in table:
                    rate = _sum(rate, _times(self._x[i].numerator, table[before]))
            g = self._integral(rate)
            g[0] = values.get(waiting, 0) - _at(g, start)
            table[waiting] = g
        return table

    def _accept(self, flat: int, i: int, table: Table, start: int, stop: int) -> None:
        """Between these times, i is selected when it arrives as active, and its mass flows to a larger flat."""
        free = self._players & ~flat
        larger = self._span(flat | 1 << i)
        active = self._x[i].numerator
        rates = {waiting ^ 1 << i: _times(active, g) for waiting, g in table.items() if waiting >> i & 1}
        rates = self._without(rates, free & larger)

        changes = self._inflows.setdefault(larger, {})
        for time, sign in ((start, 1), (stop, -1)):
            if time < self._end:
                change = changes.setdefault(time, {})
                for waiting, rate in rates.items():
                    change[waiting] = _sum(change.get(waiting, []), _times(sign, rate))

        so_far = self._integral(self._probability(rates, free & ~larger))
        self._selected[i] += _at(so_far, stop) - _at(so_far, start)

    def _probability(self, table: Table, elements: int) -> Polynomial:
        """The total over all states, whose sets U lie within `elements`."""
        return self._without(table, elements).get(0, [])

    def _without(self, table: Table, elements: int) -> Table:
        """Take these elements out of U without their arriving. The factor 1 - x_j t of each moves into g."""
        for j in members(elements):
            constant = self._unit[j]
            slope = self._clearing * self._x[j].numerator
            merged = {waiting: g for waiting, g in table.items() if not waiting >> j & 1}
            for waiting, g in table.items():
                if waiting >> j & 1:
                    product = [constant * a - slope * b for a, b in zip([*g, 0], [0, *g])]
                    rest = waiting ^ 1 << j
                    merged[rest] = _sum(merged.get(rest, []), product)
            table = merged
        return table

    def _integral(self, rate: Polynomial) -> Polynomial:
        return [0] + [a * (self._clearing // (k + 1)) for k, a in enumerate(rate)]


def _sum(f: Polynomial, g: Polynomial) -> Polynomial:
    return [a + b for a, b in zip_longest(f, g, fillvalue=0)]


def _times(factor: int, f: Polynomial) -> Polynomial:
    return [factor * a for a in f]


def _at(f: Polynomial, time: int) -> int:
    value = 0
    for coefficient in reversed(f):
        value = value * time + coefficient
    return value
