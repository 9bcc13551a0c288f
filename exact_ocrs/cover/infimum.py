"""Closing the gap between the cover's bound and the hardest point's value.

Work goes in rounds. Each looks for a harder point near the lowest cells, and then halves the cells that are
far below it. A cell's fate depends only on itself and on the round, so any number of workers give one answer.
"""

import time
from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction
from functools import partial
from math import floor, inf

import numpy as np

from exact_ocrs.cover.cell_program import Point
from exact_ocrs.cover.goals import Gap, Goal, short_decimal
from exact_ocrs.cover.hardest import NOISE, Descent, HardPoint, on_all_elements
from exact_ocrs.cover.refining import TIGHT, Task, prove, refine
from exact_ocrs.cover.regions import Region, regions_of
from exact_ocrs.cover.spreading import Leaf, Spread, Work, work_on
from exact_ocrs.errors import LimitError
from exact_ocrs.limits import Budget
from exact_ocrs.models.model import ArrivalModel
from exact_ocrs.problems.problem import Problem

_STARTS_IN_A_ROUND = 3
# Closing a gap exactly may take as many cells again as narrowing it did, and this many more.
_SPARE_CELLS = 400
# How often cells that seemed to reach a goal, and did not, are halved again.
_RETRIES = 3
_TOO_CLOSE = "the bounds are too close for floating point to guide the search any further"


@dataclass(frozen=True)
class Bounds:
    """Every leaf of the `regions` has exact flows that reach `lower`, and the `hardest` point forbids over `upper`.

    A lower bound of 0 needs no regions. `stopped` says why the goal was not reached, if it was not.
    """

    lower: Fraction
    upper: Fraction
    regions: list[Region]
    hardest: HardPoint | None
    stopped: str | None

    @property
    def cells(self) -> int:
        return sum(1 for region in self.regions for _ in region.leaves())


class Bounding:
    """The work on one constraint. `is_admissible` decides exactly whether an x lies in its polytope."""

    def __init__(
        self, problem: Problem, is_admissible: Callable[[list[Fraction]], bool], spread: Spread, budget: Budget
    ) -> None:
        self._problem = problem
        self._is_admissible = is_admissible
        self._spread = spread
        self._budget = budget
        self._regions: list[Region] = []
        self._has_all_regions = False
        self._hardest: HardPoint | None = None
        self._tried_starts: set[tuple[int, tuple[float, ...]]] = set()

    def infimum(self, model: ArrivalModel, goal: Goal, use_symmetry: bool = True) -> Bounds:
        """Certified bounds that meet the goal, or those that there are when a limit is hit."""
        with np.errstate(all="ignore"):  # Floats only guide, so an underflow is harmless.
            try:
                for region in regions_of(self._problem, model, use_symmetry, self._budget):
                    self._regions.append(region)
                    self._budget.tick("building states")
                self._has_all_regions = True
                if not self._regions:  # Every element is a loop.
                    return Bounds(Fraction(1), Fraction(1), [], None, None)
                lower = self._reach(goal)
                stopped = _TOO_CLOSE if lower is None else None
            except LimitError as limit:
                if not self._regions:
                    raise
                lower = None
                stopped = str(limit)
            if lower is None:
                lower = self._salvage()
            elif isinstance(goal, Gap):
                lower = self._closed_if_cheap(lower)
        return Bounds(lower, self._upper, self._regions if lower else [], self._hardest, stopped)

    @property
    def _upper(self) -> Fraction:
        return Fraction(1) if self._hardest is None else self._hardest.value

    def _closed_if_cheap(self, lower: Fraction) -> Fraction:
        """A simple point that is a local minimum may well give the infimum itself."""
        if lower == self._upper or self._hardest is None or not self._hardest.is_lowest_nearby:
            return lower
        proved = [region.copy() for region in self._regions]
        try:
            exact = self._reach(Gap(Fraction(0)), most_cells=2 * len(self._leaves()) + _SPARE_CELLS)
        except LimitError:
            exact = None
        if exact is None:
            self._regions = proved
            return lower
        return exact

    def _reach(self, goal: Goal, most_cells: float = inf) -> Fraction | None:
        """A proved lower bound that meets the goal, or None if that is out of reach."""
        retries = 0
        while retries <= _RETRIES:
            leaves = self._leaves()
            self._seek_harder_point(leaves, goal)
            needed = goal.lower_bound(self._upper)
            if needed is None or needed < 0:
                return Fraction(0)
            lowest = min(cell.estimate for _, cell in leaves)
            self._budget.tick(f"covering with {len(leaves):,} cells", (lowest, float(self._upper)))
            self._budget.hold(sum(len(cell.points) * region.flows.count for region, cell in leaves))
            distance = float(self._upper) - lowest
            if lowest < needed - TIGHT:
                if len(leaves) > most_cells:
                    return None
                # Going only part of the way keeps the bounds closing evenly, in case a limit ends the work.
                aim = min(float(needed) - TIGHT, lowest + 0.75 * distance)
                self._halve([leaf for leaf in leaves if leaf[1].estimate < aim], aim, needed)
                continue
            # The cells may show more than is needed, and a short number is the better one to state.
            stated = short_decimal(max(needed, Fraction(lowest - distance / 10)), Fraction(lowest - 100 * TIGHT))
            stated = stated if stated < lowest - 10 * TIGHT else needed
            short = self._prove(leaves, stated, self._budget.seconds_left())
            if not short:
                return stated
            self._budget.tick()
            retries += 1
            self._halve(short, 0.0, needed)
        return None

    def _leaves(self) -> list[Leaf]:
        return [(region, cell) for region in self._regions for cell in region.leaves()]

    def _seek_harder_point(self, leaves: list[Leaf], goal: Goal) -> None:
        for region, cell in sorted(leaves, key=lambda leaf: leaf[1].estimate)[:_STARTS_IN_A_ROUND]:
            start = (id(region), cell.weakest)
            is_hopeless = self._hardest is not None and cell.estimate >= self._upper - NOISE
            if start in self._tried_starts or is_hopeless:
                continue
            self._tried_starts.add(start)
            descent = Descent(region, cell.weakest, self._budget)
            if self._hardest is None or descent.value < self._upper - NOISE:
                tolerance = max(NOISE, goal.tolerance(descent.value))
                found = descent.exact_point(tolerance, partial(self._admits, region), self._budget)
                if self._hardest is None or found.value < self._upper:
                    self._hardest = found

    def _admits(self, region: Region, point: Point) -> bool:
        return self._is_admissible(on_all_elements(region, point, self._problem.size))

    def _halve(self, leaves: list[Leaf], aim: float, needed: Fraction) -> None:
        undivided = {id(region): region for region, _ in leaves if not region.is_triangulated}
        for region in undivided.values():
            region.divide(self._budget)
        rest = [(region, cell) for region, cell in leaves if id(region) not in undivided]
        exact_value = float(needed) if needed == self._upper else None
        self._work_on(rest, refine, Fraction(aim), self._budget.seconds_left(), exact_value)

    def _prove(self, leaves: list[Leaf], bound: Fraction, seconds: float) -> list[Leaf]:
        """Returns the leaves that fall short."""

        def short() -> list[Leaf]:
            return [(region, cell) for region, cell in leaves if cell.exact is None or cell.exact.bound < bound]

        self._budget.announce("certifying")
        self._work_on(short(), prove, bound, seconds)
        return short()

    def _work_on(
        self, leaves: list[Leaf], work: Work, goal: Fraction, seconds: float, exact_value: float | None = None
    ) -> None:
        deadline = None if seconds == inf else time.time() + seconds
        pattern = Task(0, self._regions[0].flows, [], goal, deadline, exact_value)
        work_on(leaves, work, pattern, self._spread, self._budget)

    def _salvage(self) -> Fraction:
        """After a limit: find some hard point, and prove what the cells show so far, by rounding alone."""
        if self._hardest is None:
            self._budget = Budget()
            self._tried_starts.clear()
            lowest_leaf = min(self._leaves(), key=lambda leaf: leaf[1].estimate)
            self._seek_harder_point([lowest_leaf], Gap(Fraction(1, 10**4)))
        if not self._has_all_regions:
            return Fraction(0)
        leaves = self._leaves()
        lowest = min(cell.estimate for _, cell in leaves)
        bound = max(Fraction(0), Fraction(floor(lowest * 10**7 - 0.1), 10**7))
        short = self._prove(leaves, bound, 0.0)
        return min((cell.exact.bound for _, cell in short if cell.exact), default=bound)
