"""The work on cells, in tasks that a worker can take: halving them toward a goal, and proving their bounds."""

import heapq
import time
from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from itertools import count

import highspy
import numpy as np

from exact_ocrs.arithmetic.rationals import over_one_denominator
from exact_ocrs.cover.cell_program import CellPrograms, Point, shape_of
from exact_ocrs.cover.cells import Cell, ExactFlows
from exact_ocrs.cover.flows import Flows
from exact_ocrs.cover.rounding import Rounding
from exact_ocrs.errors import LimitError
from exact_ocrs.limits import Budget

# The goal may prove to be out of reach, so a cell is halved only so often before the hardest point is sought again.
HALVINGS_AT_A_TIME = 32
# A cell whose estimate is this close to a goal is left to exact arithmetic.
TIGHT = 1e-11
_NEARLY = 1e-4
_MOST_FOR_DEGREE_TWO = 10_000
_DIGITS = (3, 5, 7, 9, 11, 13, 16)


@dataclass(frozen=True)
class Task:
    """`deadline` is a time of day, so that every worker can read it."""

    number: int
    flows: Flows
    cells: list[Cell]
    goal: Fraction
    deadline: float | None
    # The hardest point's value, if that very value is to be proved.
    exact_value: float | None = None

    def seconds_left(self) -> float | None:
        return None if self.deadline is None else max(0.0, self.deadline - time.time())


def new_cell(
    programs: CellPrograms, points: Sequence[Point], basis: highspy.HighsBasis | None = None
) -> tuple[Cell, highspy.HighsBasis | None]:
    """The cell with its estimate, and a basis from which its halves can start."""
    coordinates = np.array(points, float).reshape(len(points), -1)
    estimate = programs.estimate(coordinates, basis)
    pair_weights = estimate.duals.sum(axis=2) + 1e-9
    # Interpolating along an edge errs by the square of its length, and that matters as much as its dual weight.
    lengths = ((coordinates[:, None] - coordinates[None]) ** 2).sum(axis=2)
    first, second = np.unravel_index((pair_weights * lengths).argmax(), lengths.shape)
    point_weights = pair_weights.sum(axis=1) + pair_weights.diagonal()
    weakest = point_weights @ coordinates / point_weights.sum()
    cell = Cell(tuple(points), estimate.bound, tuple(weakest), (int(first), int(second)), estimate.flows.tobytes())
    return cell, estimate.basis


def refine(task: Task) -> list[Cell]:
    """Halve each cell, and then its lowest part, until all its parts seem to reach the goal."""
    programs = CellPrograms(task.flows)
    with np.errstate(all="ignore"):
        for cell in task.cells:
            _refine_one(cell, programs, task)
    return task.cells


def _refine_one(whole: Cell, programs: CellPrograms, task: Task) -> None:
    tie_breaker = count()
    lowest_first: list[tuple[float, int, Cell, highspy.HighsBasis | None]] = [(0.0, next(tie_breaker), whole, None)]
    for _ in range(HALVINGS_AT_A_TIME):
        if not lowest_first or task.seconds_left() == 0:
            return
        _, _, cell, basis = heapq.heappop(lowest_first)
        halves = []
        for points in cell.points_of_halves():
            half, basis_of_half = new_cell(programs, points, basis)
            basis = basis or basis_of_half
            halves.append(half)
            if task.exact_value is not None:
                _try_degree_two(half, programs, task.exact_value)
            if half.estimate < task.goal:
                heapq.heappush(lowest_first, (half.estimate, next(tie_breaker), half, basis_of_half))
        cell.halves = (halves[0], halves[1])
        cell.guess = b""
        cell.exact = None


def _try_degree_two(cell: Cell, programs: CellPrograms, value: float) -> None:
    """Beside a smooth minimum, no halving ever lets flows of degree 1 reach the value."""
    size = len(cell.points)
    if not value - _NEARLY < cell.estimate < value - TIGHT or size**3 * programs.flows.count > _MOST_FOR_DEGREE_TWO:
        return
    estimate = programs.estimate(np.array(cell.points, float), degree=2)
    if estimate.bound >= value - TIGHT:
        cell.estimate = estimate.bound
        cell.guess = estimate.flows.tobytes()
        cell.degree = 2


def prove(task: Task) -> list[Cell]:
    """Give each cell exact flows: as short as will reach the goal, or else the best that can be had in time."""
    rounding = Rounding(task.flows)
    programs = CellPrograms(task.flows)
    for cell in task.cells:
        cell.exact = _by_rounding(cell, rounding, task.goal)
        if cell.exact.bound < task.goal and task.seconds_left() != 0:
            try:
                cell.exact = _by_exact_program(cell, programs, rounding, Budget(task.seconds_left() or None))
            except LimitError:
                continue
    return task.cells


def _by_rounding(cell: Cell, rounding: Rounding, goal: Fraction) -> ExactFlows:
    guess = np.frombuffer(cell.guess).reshape(_terms(cell), -1).clip(0, 10)
    margin = cell.estimate - float(goal)
    for digits in _DIGITS:
        if digits < _DIGITS[-1] and margin < 10.0 ** (1 - digits):
            continue
        numerators = np.rint(guess * 10**digits).astype(np.int64).astype(object)
        exact = rounding.fitted(cell.points, numerators, 10**digits, cell.degree)
        if exact.bound >= goal:
            break
    return exact


def _by_exact_program(cell: Cell, programs: CellPrograms, rounding: Rounding, budget: Budget) -> ExactFlows:
    with np.errstate(all="ignore"):
        vertex = programs.exactly(cell.points, budget, cell.degree)
    flows = [vertex.variables.get(column, Fraction(0)) for column in range(_terms(cell) * programs.flows.count)]
    numerators, denominator = over_one_denominator(flows)
    by_term = np.array(numerators, object).reshape(_terms(cell), -1)
    return rounding.fitted(cell.points, by_term, denominator, cell.degree)


def _terms(cell: Cell) -> int:
    return len(shape_of(len(cell.points), cell.degree).group_of)
