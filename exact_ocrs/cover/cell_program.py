"""The LP of one cell: flows that are polynomials on it, and a scheme at every one of its points.

Give each point u of the cell its flows f_u, and at x = sum of l_u u take the flows sum of l_u f_u. A condition's
left side is then a quadratic form in l. It stays under its bound if each coefficient does, and the coefficient
for a pair u, v is the left side with (f_u + f_v) / 2 for f, and (u f_v + v f_u) / 2 for x f.

Flows of degree 2 belong to pairs of points in the same way, and their conditions to triples. They cost more,
but can follow the best scheme closely enough to be exact at a smooth minimum.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cache
from itertools import combinations_with_replacement

import highspy
import numpy as np

from exact_ocrs.arithmetic.highs import SparseProgram, minimised, quiet_highs
from exact_ocrs.arithmetic.simplex import LinearProgram, Vertex
from exact_ocrs.cover.flows import Flows
from exact_ocrs.limits import Budget
from exact_ocrs.states.layers import Array

# The coordinates of a point on the axes of the flows.
Point = tuple[Fraction, ...]
# Past this size the interior-point method is the faster, even without a start.
_MOST_ROWS_FOR_SIMPLEX = 1_000


@dataclass(frozen=True)
class Shape:
    """A *term* is a choice of `degree` points, repeats allowed, and has flows. A *group* has one point more.

    `group_of[term, point]` is the group that the two make. Taking out the k-th point of a group leaves
    `term_in[group, k]`, and that point is `point_in[group, k]`.
    """

    group_of: Array
    term_in: Array
    point_in: Array


@cache
def shape_of(size: int, degree: int) -> Shape:
    terms = list(combinations_with_replacement(range(size), degree))
    groups = list(combinations_with_replacement(range(size), degree + 1))
    term_number = {term: number for number, term in enumerate(terms)}
    group_number = {group: number for number, group in enumerate(groups)}
    group_of = [[group_number[tuple(sorted((*term, point)))] for point in range(size)] for term in terms]
    term_in = [[term_number[group[:k] + group[k + 1 :]] for k in range(degree + 1)] for group in groups]
    return Shape(np.array(group_of), np.array(term_in), np.array(groups))


@dataclass(frozen=True)
class Estimate:
    """A cell's LP in floating point: `flows[term]`, and `duals[term, point]` for the conditions of their group."""

    bound: float
    flows: Array
    duals: Array
    basis: highspy.HighsBasis | None


@dataclass(frozen=True)
class _Pattern:
    """The LP's rows and entries, for all cells of one shape.

    An entry says that a `flow` of a `term` counts in a `condition`, with the x of a `point`, for this many
    `copies` of that point in their group. Entries are in the order of their columns. The last column is c.
    """

    row_of: Array
    condition_of_row: Array
    term: Array
    point: Array
    condition: Array
    flow: Array
    copies: Array
    rows: Array
    starts: Array


class CellPrograms:
    """Solves the LPs of one set of flows. Floating point only guides: `rounding` or `exactly` gives the proof."""

    def __init__(self, flows: Flows) -> None:
        self.flows = flows
        conditions = flows.conditions
        self.linear = np.zeros((len(conditions), flows.count))
        self.products = np.zeros((len(conditions), flows.count))
        for number, condition in enumerate(conditions):
            self.linear[number, list(condition.linear)] = list(condition.linear.values())
            self.products[number, list(condition.products)] = list(map(float, condition.products.values()))
        self.bounds = np.array([float(condition.bound) for condition in conditions])
        self.bounds_c = np.array([condition.bounds_c for condition in conditions])
        self.axis_of = np.array(flows.axis_of, int)
        self._patterns: dict[tuple[int, int], _Pattern] = {}
        self._simplex = quiet_highs(presolve="off")
        self._interior = quiet_highs(presolve="off", solver="ipm")

    def estimate(self, points: Array, basis: highspy.HighsBasis | None = None, degree: int = 1) -> Estimate:
        """`basis` is that of a like cell, to start from. If HiGHS fails, the estimate is that of no flow at all."""
        pattern = self._pattern(len(points), degree)
        x = points[pattern.point, self.axis_of[pattern.flow]]
        coefficients = self.linear[pattern.condition, pattern.flow] + self.products[pattern.condition, pattern.flow] * x
        entries = np.ones(len(pattern.rows))
        entries[: len(x)] = coefficients * pattern.copies / (degree + 1)
        costs = np.zeros(len(pattern.starts))
        costs[-1] = -1
        bounds = self.bounds[pattern.condition_of_row]
        program = SparseProgram(costs, np.full(len(bounds), -np.inf), bounds, pattern.starts, pattern.rows, entries)
        highs = self._interior if len(bounds) > _MOST_ROWS_FOR_SIMPLEX else self._simplex
        solution = minimised(highs, program, basis if highs is self._simplex else None)
        terms = len(pattern.row_of)
        if solution is None:
            return Estimate(0.0, np.zeros((terms, self.flows.count)), np.zeros(pattern.row_of.shape), None)
        values = np.array(solution.col_value)
        # A condition that has no row reads the last entry.
        duals = np.append(np.maximum(0, -np.array(solution.row_dual)), 0)
        flows = values[:-1].reshape(terms, self.flows.count)
        return Estimate(float(values[-1]), flows, duals[pattern.row_of], highs.getBasis())

    def exactly(self, points: Sequence[Point], budget: Budget, degree: int = 1) -> Vertex:
        """The variables are the flows, term by term, and then c."""
        pattern = self._pattern(len(points), degree)
        flows = self.flows
        columns: list[dict[int, Fraction]] = [{} for _ in pattern.starts[:-1]]
        parts = (pattern.term, pattern.point, pattern.condition, pattern.flow, pattern.copies, pattern.rows)
        for term, point, number, flow, copies, row in zip(*(part.tolist() for part in parts)):
            condition = flows.conditions[number]
            x = points[point][flows.axis_of[flow]]
            coefficient = condition.linear.get(flow, 0) + condition.products.get(flow, 0) * x
            columns[term * flows.count + flow][row] = coefficient * Fraction(copies, degree + 1)
        program = LinearProgram([flows.conditions[number].bound for number in pattern.condition_of_row], budget)
        for column in columns:
            program.add_column(0, column)
        program.add_column(1, dict.fromkeys(pattern.rows[len(pattern.flow) :].tolist(), 1))
        return program.solve()

    def _pattern(self, size: int, degree: int) -> _Pattern:
        if (size, degree) not in self._patterns:
            self._patterns[size, degree] = self._new_pattern(shape_of(size, degree), degree)
        return self._patterns[size, degree]

    def _new_pattern(self, shape: Shape, degree: int) -> _Pattern:
        # With flows of degree 1, a condition without products is linear on the cell, so its points are enough.
        is_one_point = shape.point_in[:, 0] == shape.point_in[:, -1]
        is_needed = is_one_point[:, None] | self.products.any(axis=1) | (degree > 1)
        row_numbers = np.where(is_needed, np.cumsum(is_needed).reshape(is_needed.shape) - 1, -1)
        row_of = row_numbers[shape.group_of]
        _, condition_of_row = np.nonzero(is_needed)

        named_in, named = np.nonzero((self.linear != 0) | (self.products != 0))
        term, point, entry = np.nonzero(row_of[:, :, named_in] >= 0)
        column = term * self.flows.count + named[entry]
        by_column = np.argsort(column, kind="stable")
        term = term[by_column]
        point = point[by_column]
        entry = entry[by_column]
        copies = (shape.point_in[shape.group_of[term, point]] == point[:, None]).sum(axis=1)
        rows_of_c = np.flatnonzero(self.bounds_c[condition_of_row])
        rows = np.append(row_of[term, point, named_in[entry]], rows_of_c)
        starts = np.searchsorted(column[by_column], np.arange(len(row_of) * self.flows.count + 1))
        return _Pattern(row_of, condition_of_row, term, point, named_in[entry], named[entry], copies, rows, starts)
