"""Column generation in floating point. It proposes weights, and decides nothing."""

from collections.abc import Callable, Generator, Sequence
from itertools import compress

import highspy
import numpy as np

from exact_ocrs.arithmetic.highs import quiet_highs, require_accepted, run
from exact_ocrs.limits import Budget
from exact_ocrs.states.layers import Array

Weights = tuple[int, ...]
_SMOOTHING = 0.8
_DESCENT_ROUNDS_PER_ROW = 6
_NOISE = 1e-12
_UNIT = 2.0**50


class Guide:
    """`estimate` maps weights z to each row's chance under an algorithm that is good for them.

    Seen from afar, the upper bound is smooth in the prices, so the first ones come from a quasi-Newton descent.
    Then they are the master's, which swing widely and are smoothed toward the best seen (Wentges).
    """

    def __init__(self, estimate: Callable[[Array], Array], sizes: Sequence[int]) -> None:
        self._estimate, self._sizes = estimate, np.array(sizes, float)
        rows = len(sizes)
        self._rows = np.arange(rows + 1, dtype=np.int32)
        self._highs = highs = quiet_highs(presolve="off", simplex_strategy=4, simplex_scale_strategy=0)
        empty = np.zeros(0, np.int32)
        floors = np.full(rows + 1, -np.inf)
        ceilings = np.append(np.zeros(rows), 1)
        require_accepted(highs.addRows(rows + 1, floors, ceilings, 0, empty, empty, np.zeros(0)), "the rows")
        require_accepted(highs.addCol(-1, 0, np.inf, rows, self._rows[:-1], np.ones(rows)), "the column of c")
        self._columns: list[tuple[Array, Array]] = []
        self._shares = np.zeros(0)
        self._centre = self._prices = self._sizes / self._sizes.sum()
        self._rounds_left = 200 + 100 * rows
        self._descent = _descent(self._centre, _DESCENT_ROUNDS_PER_ROW * rows)
        self._descending: Array | None = next(self._descent)
        self.lower, self.upper = 0.0, np.inf

    def run(self, budget: Budget, gap: float = _NOISE, target: float | None = None) -> bool:
        """Go on until the bounds are `gap` apart or stall. Returns True as soon as they seem to exclude `target`."""
        smoothing = _SMOOTHING
        while self.upper - self.lower > gap and self._rounds_left:
            self._rounds_left -= 1
            budget.tick("searching", (self.lower, min(1.0, self.upper)))
            if self._descending is not None:
                z, chances = self._price(self._descending)
                self._add(z, chances)
                try:
                    self._descending = self._descent.send(chances)
                except StopIteration:
                    self._descending = None
                # The descent does not need the master, which is solved only now and then for its bound.
                if self._descending is None or target is not None or not len(self._columns) % 16:
                    self._solve_master()
            else:
                z, chances = self._price(smoothing * self._centre + (1 - smoothing) * self._prices)
                if self._prices @ chances > self.lower + _NOISE:
                    self._add(z, chances)
                    self._rounds_left *= self._solve_master()
                    smoothing = _SMOOTHING
                else:
                    self._rounds_left *= smoothing > 0
                    smoothing = max(0.0, smoothing - 0.3)
            if target is not None and not self.lower - 1e-8 < target < self.upper + 1e-8:
                return True
        return False

    @property
    def centre(self) -> Array:
        """The weights that gave the lowest upper bound."""
        return self._rounded(self._centre)

    @property
    def used(self) -> list[Array]:
        """The weights of the columns in the best mixture, the most used first."""
        return [self._columns[k][0] for k in np.argsort(-self._shares, kind="stable") if self._shares[k] > 0]

    def proposals(self) -> list[Weights]:
        return [tuple(map(int, z)) for z in (self.centre, *self.used)]

    def _rounded(self, prices: Array) -> Array:
        return np.asarray(np.rint(prices / self._sizes * _UNIT))

    def _price(self, prices: Array) -> tuple[Array, Array]:
        z = self._rounded(prices)
        chances = np.fmin(np.fmax(self._estimate(z), 0), 1)
        if (bound := float(prices @ chances)) < self.upper:
            self._centre, self.upper = prices, bound
        return z, chances

    def _add(self, z: Array, chances: Array) -> None:
        self._columns.append((z, chances))
        status = self._highs.addCol(0, 0, np.inf, len(self._rows), self._rows, np.append(-chances, 1))
        require_accepted(status, "a column")

    def _solve_master(self) -> bool:
        """Whether it has moved."""
        if not run(self._highs) or self._highs.getModelStatus() != highspy.HighsModelStatus.kOptimal:
            return False
        solution = self._highs.getSolution()
        prices, values = np.maximum(0, -np.array(solution.row_dual[:-1])), np.array(solution.col_value)
        if not prices.sum() > 0:
            return False
        prices /= prices.sum()
        moved = values[-1] > 0 or values[0] > self.lower or np.abs(prices - self._prices).max() > _NOISE
        self._prices, self.lower, self._shares = prices, float(values[0]), values[1:]
        if len(self._columns) > 3 * len(self._rows) + 10:
            self._drop_worst_columns()
        return bool(moved)

    def _drop_worst_columns(self) -> None:
        worth = np.array([chances for _, chances in self._columns]) @ self._prices
        kept = (worth >= np.sort(worth)[len(self._rows)]) | (worth > self.lower - 1e-9) | (self._shares > 0)
        dropped = (np.flatnonzero(~kept) + 1).astype(np.int32)
        require_accepted(self._highs.deleteCols(len(dropped), dropped), "to drop columns")
        self._columns, self._shares = list(compress(self._columns, kept)), self._shares[kept]


def _descent(start: Array, rounds: int) -> Generator[Array, Array, None]:
    """BFGS on the upper bound, with the prices as normalised squares. It yields prices, and is sent their chances."""

    def probe(w: Array) -> Generator[Array, Array, tuple[float, Array]]:
        nonlocal rounds
        rounds, prices = rounds - 1, w * w / (w @ w)
        chances = yield prices
        return prices @ chances, 2 * w * (chances - prices @ chances) / (w @ w)

    w, inverse = np.sqrt(start), np.eye(len(start))
    bound, slope = yield from probe(w)
    while rounds > 0 and slope @ (direction := -inverse @ slope) < -_NOISE:
        short, long, length = 0.0, np.inf, 1.0
        for _ in range(6):  # A search for a step that meets the weak Wolfe conditions.
            new_bound, new_slope = yield from probe(w + length * direction)
            if new_bound > bound + 1e-4 * length * (slope @ direction):
                long = length
            elif new_slope @ direction < 0.9 * (slope @ direction):
                short = length
            else:
                break
            length = (short + long) / 2 if long < np.inf else 2 * length
        else:
            return
        step, change = length * direction, new_slope - slope
        w, bound, slope, turned = w + step, new_bound, new_slope, inverse @ change / (step @ change)
        inverse += (
            np.outer(step, step) * (1 + change @ turned) / (step @ change)
            - np.outer(step, turned)
            - np.outer(turned, step)
        )
