"""The threshold algorithm in continuous time, with alpha(t) = 1 - exp(t - 1).

While the accepted set spans F, element i is accepted from time 1 + ln(1 - y_i / b_i(F)) on. Each such time
is rounded to a grid, and that algorithm is evaluated exactly. It departs from the true one only if some
element arrives between a true time and its rounding, which bounds the error.

A state is F and the set U of unspanned elements yet to come as active. Its probability at time t is
g(t) times the product over U of (1 - x_j t), where g is a polynomial between consecutive times.
Time is counted in grid steps, and an element that leaves U multiplies g by its own `unit`, so g stays whole.
"""

from collections.abc import Sequence
from fractions import Fraction
from itertools import zip_longest
from math import lcm, prod

from .algorithms import remaining_value
from .problem import Problem
from .reading import bits, limit_states
from .reals import enclose

Polynomial = list[int]
Table = dict[int, Polynomial]


def threshold_in_time(
    problem: Problem, y: Sequence[Fraction], x: Sequence[Fraction], digits: int, horizon: Fraction = Fraction(1)
) -> tuple[list[Fraction], dict[int, Fraction], Fraction]:
    """At `horizon`: each element's probability of selection, that of each span, and a bound on the error of any event.

    Element i is active with probability x_i. Prices come from y and the problem's decomposition.
    """
    remaining, span = remaining_value(problem, y), problem.family.span
    grid, steps = horizon.denominator * 10**digits, lcm(*range(1, problem.n + 2))
    end, error = int(horizon * grid), Fraction(0)
    players = sum(1 << i for i in range(problem.n) if x[i] and y[i])
    unit = [steps * p.denominator * grid for p in x]
    scale = prod(unit[i] for i in bits(players))

    def without(table: Table, j: int) -> Table:
        """Take j out of U without its arriving."""
        merged = {u: g for u, g in table.items() if not u >> j & 1}
        for u, g in table.items():
            if u >> j & 1:
                waiting = [unit[j] * a - steps * x[j].numerator * b for a, b in zip([*g, 0], [0, *g])]
                merged[u ^ 1 << j] = _sum(merged.get(u ^ 1 << j, []), waiting)
        return merged

    def total(table: Table, elements: int) -> Table:
        for j in bits(elements):
            table = without(table, j)
        return table

    def integral(rate: Polynomial) -> Polynomial:
        return [0, *(a * (steps // (k + 1)) for k, a in enumerate(rate))]

    # For each span, the changes at each time in the rate at which mass enters its states.
    inflows: dict[int, dict[int, Table]] = {span(0): {}}
    selection, spans, size = [0] * problem.n, {}, 0
    while inflows:
        flat = min(inflows, key=int.bit_count)
        changes, free, opens = inflows.pop(flat), players & ~flat, {}
        for i in bits(free):
            price, opens[i] = remaining(flat) - remaining(span(flat | 1 << i)), 0
            if y[i] < price:
                low, high = enclose(("+", Fraction(1), ("ln", 1 - y[i] / price)), digits + 10)
                opens[i] = max(0, min(end, int(low * grid)))
                error += high - low + Fraction(1, grid) if high > 0 else 0
        times = sorted({0, end, *opens.values(), *changes})
        rates: Table = {}
        values = {free: 1} if flat == span(0) else {}
        for start, stop in zip(times, times[1:]):
            for u, change in changes.pop(start, {}).items():
                rates[u] = _sum(rates.get(u, []), change)
            refused, states = [i for i in opens if start < opens[i]], {*rates, *values}
            for i in refused:
                states |= {u & ~(1 << i) for u in states}
            limit_states(size := size + len(states))
            table: Table = {}
            for u in sorted(states, reverse=True):
                rate = rates.get(u, [])
                for i in refused:
                    if not u >> i & 1 and u | 1 << i in table:
                        rate = _sum(rate, [x[i].numerator * a for a in table[u | 1 << i]])
                table[u] = g = integral(rate)
                g[0] = values.get(u, 0) - _at(g, start)
                values[u] = _at(g, stop)
            for i in set(opens) - set(refused):
                larger = span(flat | 1 << i)
                accepted = {u ^ 1 << i: [x[i].numerator * a for a in g] for u, g in table.items() if u >> i & 1}
                accepted = total(accepted, free & larger)
                for time, factor in ((start, 1), (stop, -1)):
                    entering = inflows.setdefault(larger, {}).setdefault(time, {})
                    for u, g in accepted.items() if time < end else ():
                        entering[u] = _sum(entering.get(u, []), [factor * a for a in g])
                g = integral(total(accepted, free & ~larger).get(0, []))
                selection[i] += _at(g, stop) - _at(g, start)
        spans[flat] = Fraction(_at(total({u: [value] for u, value in values.items()}, free).get(0, []), end), scale)
    return [Fraction(mass, scale) for mass in selection], spans, error


def _sum(f: Polynomial, g: Polynomial) -> Polynomial:
    return [a + b for a, b in zip_longest(f, g, fillvalue=0)]


def _at(f: Polynomial, time: int) -> int:
    value = 0
    for coefficient in reversed(f):
        value = value * time + coefficient
    return value
