"""A direct solution of the flow LP, for a graph in which the rows come one after another, as in a fixed order.

Accepting at a move has a cost, x (V(skip) - V(take)), which is what the later elements lose by it. The best algorithm
for the weights z accepts where the cost is below the z of the move's row. That suggests two passes:

- Forward, build a scheme for a given c. Each row accepts in its cheapest states first, until its chance is just c.
  The row whose states hold the least mass is the bottleneck.
- Backward, build weights for that scheme. The bottleneck weighs 1. Any other row weighs the cost of the last state
  that it needs. This gives new costs, and the upper bound V(start) / (the sum of z), which is the next c to try.

The passes alternate, first in floating point and then exactly. While the order of the costs stays the same, this is
Newton's method for the c at which the bottleneck has just enough, and it takes a handful of rounds.

Soundness does not rest on any of that. Any weights z >= 0 give an upper bound, as `recurrence` explains. An answer
is returned only if an exact forward pass gives every row that very bound, and no state accepts more than its mass.
The method fails where several bottlenecks compete for the earlier decisions, and then the whole LP is solved.
"""

from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction
from itertools import groupby
from typing import Any, NamedTuple

from exact_ocrs.arithmetic.rationals import over_one_denominator, to_fmpq, to_fraction
from exact_ocrs.limits import Budget
from exact_ocrs.states.layers import Layers

# A float while the passes guide, and an `fmpq` when they decide.
Real = Any

_MOST_FLOAT_ROUNDS = 40
_MOST_EXACT_ROUNDS = 4
_MOST_ROUNDS_WITHOUT_GAIN = 4
_ROUNDING = 1e-11


@dataclass(frozen=True)
class Answer:
    """The best algorithm for the `dual` weights, but for the `decisions` at some moves, gives every row `chance`."""

    chance: Fraction
    dual: list[int]
    decisions: dict[int, Fraction]


class _Move(NamedTuple):
    state: int
    skip: int
    take: int
    number: int


# A row, and its moves.
_Step = tuple[int, list[_Move]]


@dataclass(frozen=True)
class _Prices:
    """The weight of each row, the cost of accepting in each state, and the upper bound that they give."""

    z: list[Real]
    costs: list[Real]
    upper: Real


@dataclass(frozen=True)
class _Scheme:
    """The mass in each state and its willing part, when each row takes `chance`.

    The `bottleneck` row holds `shortfall` less than that. If this is positive, the scheme is only a guide.
    """

    chance: Real
    masses: list[Real]
    willing: list[Real]
    bottleneck: int
    shortfall: Real


def cheapest_first(layers: Layers, budget: Budget) -> Answer | None:
    """The optimum of the flow LP, or None if this method does not find it."""
    steps = _steps(layers)
    if steps is None:
        return None

    rough = _Passes(layers, steps, float)
    guide = None
    bounds: list[float] = []
    for _ in range(_MOST_FLOAT_ROUNDS):
        budget.tick()
        bounds.append(rough.backward(guide).upper)
        scheme = rough.forward(min(bounds))
        if scheme.shortfall < _ROUNDING and bounds[-1] < scheme.chance + _ROUNDING:
            return _confirmed(_Passes(layers, steps, to_fmpq), guide, budget)
        if len(bounds) - bounds.index(scheme.chance) > _MOST_ROUNDS_WITHOUT_GAIN:
            break
        guide = scheme
    return None


def _confirmed(exact: "_Passes", guide: _Scheme | None, budget: Budget) -> Answer | None:
    """One exact round is enough, unless floating point has missed a very small difference."""
    for _ in range(_MOST_EXACT_ROUNDS):
        budget.tick()
        prices = exact.backward(guide)
        budget.tick()
        guide = exact.forward(prices.upper)
        if guide.shortfall <= 0:
            dual, _ = over_one_denominator(map(to_fraction, prices.z))
            return Answer(to_fraction(prices.upper), dual, exact.decisions(prices, guide))
    return None


def _steps(layers: Layers) -> list[_Step] | None:
    """The rows in order of arrival. None unless each row's moves come together, and none of them leads to another."""
    if layers.graph.sums:
        return None
    rows = layers.row.tolist()
    moves = list(map(_Move, layers.state.tolist(), layers.skip.tolist(), layers.take.tolist(), range(len(rows))))
    steps = []
    for row, group in groupby(moves, key=lambda move: rows[move.number]):
        own = list(group)
        lowest_state = own[0].state
        if any(move.skip >= lowest_state or move.take >= lowest_state for move in own):
            return None
        steps.append((row, own))
    if sorted(row for row, _ in steps) != list(range(len(layers.graph.x))):
        return None
    return steps[::-1]


class _Passes:
    """The two passes in one kind of number. `backward` leaves each step's moves sorted by cost, for `forward`."""

    def __init__(self, layers: Layers, steps: list[_Step], convert: Callable[[Fraction], Real]) -> None:
        self._steps = steps
        self._node_count = len(layers.place)
        self._x = [convert(x) for x in layers.graph.x]
        self._roots = [(convert(probability), root) for probability, root in layers.roots]
        self._zero = convert(Fraction(0))
        self._one = convert(Fraction(1))

    def backward(self, guide: _Scheme | None) -> _Prices:
        """The weights that suit the guide. Without one, each row weighs 1."""
        values = [self._zero] * self._node_count
        costs = [self._zero] * self._node_count
        z = [self._one] * len(self._x)
        for row, moves in reversed(self._steps):
            x = self._x[row]
            for state, skip, take, _ in moves:
                costs[state] = x * (values[skip] - values[take])
            # Equal costs keep the order of earlier rounds, which is all that the rows after the bottleneck go by.
            moves.sort(key=lambda move: costs[move.state])
            if guide is not None and row != guide.bottleneck:
                z[row] = max(self._zero, costs[_last_state_needed(moves, guide)])
            for state, skip, _, _ in moves:
                gain = z[row] - costs[state]
                values[state] = values[skip] + gain if gain > 0 else values[skip]
        earned = sum(probability * values[root] for probability, root in self._roots)
        return _Prices(z, costs, earned / sum(z))

    def forward(self, chance: Real) -> _Scheme:
        """Give each row the chance. One that holds too little overdraws its last state, so that the rest can go on."""
        masses = [self._zero] * self._node_count
        willing = [self._zero] * self._node_count
        for probability, root in self._roots:
            masses[root] += probability
        shortfalls = [self._zero] * len(self._x)
        for row, moves in self._steps:
            x = self._x[row]
            missing = chance
            is_served = False
            last_state = moves[-1].state
            for state, skip, take, _ in moves:
                mass = masses[state]
                needed = missing
                missing = needed - mass
                if not is_served:
                    is_served = missing <= 0 or state == last_state
                    willing[state] = needed if is_served else mass
                    taken = x * willing[state]
                    masses[take] += taken
                    mass = mass - taken
                masses[skip] += mass
            shortfalls[row] = missing
        shortfall = max(shortfalls)
        return _Scheme(chance, masses, willing, shortfalls.index(shortfall), shortfall)

    def decisions(self, prices: _Prices, scheme: _Scheme) -> dict[int, Fraction]:
        """The chance of accepting at each move where the scheme differs from the best algorithm for the weights."""
        decisions = {}
        for row, moves in self._steps:
            for state, _, _, number in moves:
                mass = scheme.masses[state]
                willing_by_gain = mass if prices.z[row] > prices.costs[state] else self._zero
                if scheme.willing[state] != willing_by_gain:
                    decisions[number] = to_fraction(scheme.willing[state] / mass)
        return decisions


def _last_state_needed(moves: list[_Move], guide: _Scheme) -> int:
    """The state at which the guide's masses, in the order of these moves, add up to its chance."""
    needed = guide.chance
    for move in moves:
        needed -= guide.masses[move.state]
        if needed <= 0:
            break
    return move.state
