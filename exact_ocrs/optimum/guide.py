"""Column generation in floating point. It proposes weights, and decides nothing."""

from collections.abc import Callable, Sequence

import highspy
import numpy as np

from exact_ocrs.arithmetic.simplex import quiet_highs
from exact_ocrs.limits import Budget
from exact_ocrs.states.layers import Array

Weights = tuple[int, ...]
_SMOOTHING = 0.9
_NOISE = 1e-12
_UNIT = 2.0**50


class Guide:
    """`estimate` maps weights z to each row's chance under an algorithm that is good for them.

    The master's prices swing widely, so they are smoothed toward the best seen (Wentges).
    """

    def __init__(self, estimate: Callable[[Array], Array], sizes: Sequence[int]) -> None:
        self._estimate, self._sizes = estimate, np.array(sizes, float)
        rows = len(sizes)
        self._rows = np.arange(rows + 1, dtype=np.int32)
        self._highs = highs = quiet_highs()
        highs.setOptionValue("presolve", "off")
        highs.setOptionValue("simplex_strategy", 4)
        highs.setOptionValue("simplex_scale_strategy", 0)
        empty = np.zeros(0, np.int32)
        highs.addRows(rows + 1, np.full(rows + 1, -np.inf), np.append(np.zeros(rows), 1), 0, empty, empty, np.zeros(0))
        highs.addCol(-1, 0, np.inf, rows, self._rows[:-1], np.ones(rows))
        self._columns: list[tuple[Array, Array]] = []
        # The weights of the columns in the best mixture, the most used first.
        self.used: list[Array] = []
        self._centre = self._prices = self._sizes / self._sizes.sum()
        self._rounds_left = 200 + 100 * rows
        self.lower, self.upper = 0.0, np.inf

    def run(self, budget: Budget, gap: float = _NOISE, target: float | None = None) -> bool:
        """Go on until the bounds are `gap` apart or stall. Returns True as soon as they seem to exclude `target`."""
        smoothing = _SMOOTHING
        while self.upper - self.lower > gap and self._rounds_left:
            self._rounds_left -= 1
            budget.tick("searching", (self.lower, min(1.0, self.upper)))
            prices = smoothing * self._centre + (1 - smoothing) * self._prices
            z = self._rounded(prices)
            chances = np.fmin(np.fmax(self._estimate(z), 0), 1)
            if (bound := float(prices @ chances)) < self.upper:
                self._centre, self.upper = prices, bound
            if self._prices @ chances > self.lower + _NOISE:
                smoothing = _SMOOTHING
                self._rounds_left *= self._add(z, chances)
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

    def proposals(self) -> list[Weights]:
        return [tuple(map(int, z)) for z in (self.centre, *self.used)]

    def _rounded(self, prices: Array) -> Array:
        return np.asarray(np.rint(prices / self._sizes * _UNIT))

    def _add(self, z: Array, chances: Array) -> bool:
        self._columns.append((z, chances))
        self._highs.addCol(0, 0, np.inf, len(self._rows), self._rows, np.append(-chances, 1))
        self._highs.run()
        solution = self._highs.getSolution()
        prices, values = np.maximum(0, -np.array(solution.row_dual[:-1])), np.array(solution.col_value)
        if self._highs.getModelStatus() != highspy.HighsModelStatus.kOptimal or not prices.sum() > 0:
            return False
        moved = values[-1] > 0 or values[0] > self.lower or np.abs(prices / prices.sum() - self._prices).max() > _NOISE
        self._prices, self.lower, shares = prices / prices.sum(), float(values[0]), values[1:]
        self.used = [self._columns[k][0] for k in np.argsort(-shares, kind="stable")[: np.count_nonzero(shares > 0)]]
        if len(self._columns) > 4 * len(self._rows) + 10:
            self._drop_worst_columns()
        return bool(moved)

    def _drop_worst_columns(self) -> None:
        worth = np.array([chances for _, chances in self._columns]) @ self._prices
        worst = np.argsort(worth, kind="stable")[: len(self._rows)]
        dropped = np.sort(worst[worth[worst] < self.lower - 1e-9])
        self._highs.deleteCols(len(dropped), (dropped + 1).astype(np.int32))
        self._columns = [column for k, column in enumerate(self._columns) if k not in dropped]
