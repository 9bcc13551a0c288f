"""Column generation in floating point. It proposes weights, and decides nothing.

This is the method of `mixture`, with rounding. It is fast, and ends near the optimum, so that few algorithms have to
be priced exactly. Nothing here needs to be right: any weights give a true upper bound once they are priced exactly,
and any algorithms a true lower bound. A poor guide costs only time.

Prices are nonnegative, one for each row, and sum to one. A column is each row's chance under one algorithm. The master
is the LP for the best mixture of the columns so far. The first prices come from `descent`. After that they are the
master's. Those swing widely from round to round, so they are pulled toward the centre, which is the prices with the
lowest upper bound so far (Wentges smoothing).
"""

from collections.abc import Callable, Sequence
from itertools import compress

import highspy
import numpy as np

from exact_ocrs.arithmetic.highs import quiet_highs, require_accepted, run
from exact_ocrs.limits import Budget
from exact_ocrs.optimum.descent import NOISE, Descent
from exact_ocrs.states.layers import Array

# A whole weight z for each row.
Weights = tuple[int, ...]

# The centre's part in the next prices, and how much it falls when they give no useful column.
_SMOOTHING = 0.8
_SMOOTHING_STEP = 0.3
_DESCENT_ROUNDS_PER_ROW = 6
_DESCENT_ROUNDS_PER_MASTER = 16
# How far outside the bounds a target must be to seem excluded.
_MARGIN = 1e-8
# Prices times this are rounded to whole weights, which a float still holds exactly.
_UNIT = 2.0**50
_PRIMAL_SIMPLEX = 4


class Guide:
    """`estimate` maps weights z to each row's chance under an algorithm that is good for them.

    `lower` and `upper` are what the bounds on c seem to be.
    """

    def __init__(self, estimate: Callable[[Array], Array], sizes: Sequence[int]) -> None:
        rows = len(sizes)
        self.lower = 0.0
        self.upper = np.inf
        self._estimate = estimate
        self._sizes = np.array(sizes, float)
        self._rounds_left = 200 + 100 * rows

        self._highs = _empty_master(rows)
        self._constraints = np.arange(rows + 1, dtype=np.int32)
        # Each column's weights and chances, and its share in the master's mixture.
        self._columns: list[tuple[Array, Array]] = []
        self._shares = np.zeros(0)

        self._prices = self._sizes / self._sizes.sum()
        self._centre = self._prices
        self._descent = Descent(self._centre, _DESCENT_ROUNDS_PER_ROW * rows).prices()
        # None once the descent has ended.
        self._descent_prices: Array | None = next(self._descent)

    def run(self, budget: Budget, gap: float = NOISE, target: float | None = None, rounds: int | None = None) -> bool:
        """Go on until the bounds are `gap` apart or stall, or for `rounds`. True once they seem to exclude `target`."""
        last_round = 0 if rounds is None else max(0, self._rounds_left - rounds)
        smoothing = _SMOOTHING
        while self.upper - self.lower > gap and self._rounds_left > last_round:
            self._rounds_left -= 1
            budget.tick("searching", (self.lower, min(1.0, self.upper)))
            if self._descent_prices is not None:
                self._descend(self._descent_prices, needs_lower_bound=target is not None)
            else:
                smoothing = self._generate_column(smoothing)
            if target is not None and not self.lower - _MARGIN < target < self.upper + _MARGIN:
                return True
        return False

    @property
    def centre(self) -> Array:
        """The weights that gave the lowest upper bound."""
        return self._weights_for(self._centre)

    @property
    def used(self) -> list[Array]:
        """The weights of the columns in the best mixture, the most used first."""
        by_share = np.argsort(-self._shares, kind="stable")
        return [self._columns[k][0] for k in by_share if self._shares[k] > 0]

    def proposals(self) -> list[Weights]:
        """The weights that are worth pricing exactly."""
        return [tuple(map(int, z)) for z in (self.centre, *self.used)]

    def _descend(self, prices: Array, needs_lower_bound: bool) -> None:
        """One round of the descent."""
        z, chances = self._price(prices)
        self._add_column(z, chances)
        try:
            self._descent_prices = self._descent.send(chances)
        except StopIteration:
            self._descent_prices = None
        # The descent does not need the master, which is solved only now and then for its bound.
        is_due = len(self._columns) % _DESCENT_ROUNDS_PER_MASTER == 0
        if is_due or needs_lower_bound or self._descent_prices is None:
            self._solve_master()

    def _generate_column(self, smoothing: float) -> float:
        """One round at the master's smoothed prices. Returns the smoothing for the next."""
        z, chances = self._price(smoothing * self._centre + (1 - smoothing) * self._prices)
        beats_mixture = self._prices @ chances > self.lower + NOISE
        if beats_mixture:
            self._add_column(z, chances)
            has_moved = self._solve_master()
            if not has_moved:
                self._rounds_left = 0
            return _SMOOTHING
        if smoothing == 0:
            # Even the master's own prices find nothing better.
            self._rounds_left = 0
        return max(0.0, smoothing - _SMOOTHING_STEP)

    def _weights_for(self, prices: Array) -> Array:
        """A row's price is divided among its elements."""
        return np.asarray(np.rint(prices / self._sizes * _UNIT))

    def _price(self, prices: Array) -> tuple[Array, Array]:
        """The weights for these prices, and the best algorithm's chances. It keeps the centre up to date."""
        z = self._weights_for(prices)
        # Unlike `clip`, these turn a NaN into 0.
        chances = np.fmin(np.fmax(self._estimate(z), 0), 1)
        bound = float(prices @ chances)
        if bound < self.upper:
            self._centre = prices
            self.upper = bound
        return z, chances

    def _add_column(self, z: Array, chances: Array) -> None:
        self._columns.append((z, chances))
        entries = np.append(-chances, 1)
        status = self._highs.addCol(0, 0, np.inf, len(entries), self._constraints, entries)
        require_accepted(status, "a column")

    def _solve_master(self) -> bool:
        """Update the mixture, the lower bound and the prices. Returns whether any of them has moved."""
        if not run(self._highs) or self._highs.getModelStatus() != highspy.HighsModelStatus.kOptimal:
            return False
        solution = self._highs.getSolution()
        prices = np.maximum(0, -np.array(solution.row_dual[:-1]))
        if not prices.sum() > 0:
            return False
        prices /= prices.sum()
        variables = np.array(solution.col_value)
        c = float(variables[0])

        uses_newest_column = variables[-1] > 0
        has_new_prices = np.abs(prices - self._prices).max() > NOISE
        has_moved = uses_newest_column or has_new_prices or c > self.lower
        self.lower = c
        self._prices = prices
        self._shares = variables[1:]
        if len(self._columns) > 3 * len(self._constraints) + 10:
            self._drop_worst_columns()
        return bool(has_moved)

    def _drop_worst_columns(self) -> None:
        """Keep the master small: drop up to one column for each constraint, of those worth least at its prices."""
        worth = np.array([chances for _, chances in self._columns]) @ self._prices
        cutoff = np.sort(worth)[len(self._constraints)]
        is_nearly_best = worth > self.lower - 1e-9
        kept = (worth >= cutoff) | is_nearly_best | (self._shares > 0)
        # In HiGHS, the column of c comes first.
        dropped = (np.flatnonzero(~kept) + 1).astype(np.int32)
        require_accepted(self._highs.deleteCols(len(dropped), dropped), "to drop columns")
        self._columns = list(compress(self._columns, kept))
        self._shares = self._shares[kept]


def whole_weights(z: Array) -> Weights:
    """Weights of at most 1, rounded to whole numbers in nearly the same ratios."""
    return tuple(map(int, np.rint(z * _UNIT)))


def _empty_master(rows: int) -> highspy.Highs:
    """Minimise -c, where c less the mixture's chance is at most 0 in each row, and the shares sum to at most 1."""
    highs = quiet_highs(presolve="off", simplex_strategy=_PRIMAL_SIMPLEX, simplex_scale_strategy=0)
    floors = np.full(rows + 1, -np.inf)
    ceilings = np.append(np.zeros(rows), 1)
    no_entries = np.zeros(0, np.int32)
    status = highs.addRows(rows + 1, floors, ceilings, 0, no_entries, no_entries, np.zeros(0))
    require_accepted(status, "the rows")
    status = highs.addCol(-1, 0, np.inf, rows, np.arange(rows, dtype=np.int32), np.ones(rows))
    require_accepted(status, "the column of c")
    return highs
