"""Exact linear programming. HiGHS proposes bases, and rational arithmetic accepts or repairs them.

A basis gives a solution z and prices p for the rows, with c z = p b. It is returned only once z >= 0 and p A >= c
hold exactly; for the slack columns the latter says p >= 0. Then every feasible z' has c z' <= p A z' <= p b = c z,
so z is optimal, however the basis was found.

Usually a proposal from `refinement.py` passes that test. If none does, the exact simplex method goes on from the
last one: the dual method makes it feasible, and the primal method optimal. Bland's rule keeps both from cycling.
"""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from fractions import Fraction

from flint import fmpq

from exact_ocrs.arithmetic.elimination import ZERO, Factors, Vector, dot
from exact_ocrs.arithmetic.rationals import to_fmpq, to_fraction
from exact_ocrs.arithmetic.refinement import Basis, proposed_columns
from exact_ocrs.limits import Budget

Rational = Fraction | int

_ONE = fmpq(1)
# A refinement settles some more digits. Along a chain of rows, prices can fall geometrically, so long ones need more.
_LEAST_REFINEMENTS = 12
_ROWS_FOR_A_REFINEMENT = 40
_ONE_DENOMINATOR_UP_TO = 100


@dataclass(frozen=True)
class Vertex:
    """An optimal solution: its value, its nonzero variables by column, and a price for each row."""

    value: Fraction
    variables: dict[int, Fraction]
    prices: list[Fraction]


class LinearProgram:
    """Maximise c z subject to A z <= b and z >= 0, where b >= 0 and the optimum is finite.

    Columns may be added between solves, and each solve starts from the last basis.

    >>> program = LinearProgram([1, 1])
    >>> program.add_column(1, {0: 2, 1: 1}), program.add_column(1, {0: 1, 1: 2})
    (0, 1)
    >>> program.solve().value
    Fraction(2, 3)
    """

    def __init__(self, bounds: Sequence[Rational], budget: Budget | None = None) -> None:
        self._bounds = [to_fmpq(bound) for bound in bounds]
        self._row_count = len(bounds)
        self._budget = budget or Budget()
        # The first columns are the slacks, which make a feasible basis because b >= 0.
        self._slacks = list(range(self._row_count))
        self._columns: list[Vector] = [{i: _ONE} for i in self._slacks]
        self._costs = [ZERO] * self._row_count
        self._last: Basis | None = None

    def add_column(self, cost: Rational, entries: Mapping[int, Rational]) -> int:
        """Add a variable with its entry of c, and its entries of A by row. Returns its number, from 0."""
        number = len(self._columns) - self._row_count
        self._columns.append({i: to_fmpq(entry) for i, entry in entries.items() if entry})
        self._costs.append(to_fmpq(cost))
        return number

    def solve(self) -> Vertex:
        """An optimum over the columns added so far."""
        basis = self._starting_basis()
        for _ in range(_LEAST_REFINEMENTS + self._row_count // _ROWS_FOR_A_REFINEMENT):
            if basis.optimal:
                break
            proposal = self._refine(basis)
            if proposal is None:
                break
            basis = proposal
        if not basis.feasible:
            basis = self._restore_feasibility(basis)
        self._last = self._pivot_to_optimum(basis)
        return self._vertex(self._last)

    def start_from(self, columns: list[int]) -> None:
        """Begin the next solve at these columns, numbered as in `basic_columns`, if they are a basis."""
        if len(columns) == self._row_count:
            with suppress(ZeroDivisionError):
                self._last = self._evaluate(columns)

    def basic_columns(self) -> list[int]:
        """Those of the last optimum. Here the slacks have the first numbers, and the variables follow."""
        return self._slacks if self._last is None else self._last.columns

    def _starting_basis(self) -> Basis:
        if self._last is None:
            return self._evaluate(self._slacks)
        self._last.gains = self._gains(self._last.prices)  # There may be new columns.
        return self._last

    def _vertex(self, basis: Basis) -> Vertex:
        nonzero = {}
        for j, value in zip(basis.columns, basis.values):
            if value and j >= self._row_count:
                nonzero[j] = value
        objective = to_fraction(dot(nonzero, self._costs))
        variables = {j - self._row_count: to_fraction(nonzero[j]) for j in sorted(nonzero)}
        prices = [to_fraction(price) for price in basis.prices]
        return Vertex(objective, variables, prices)

    def _evaluate(self, columns: list[int]) -> Basis:
        """Raises `ZeroDivisionError` if the columns are dependent."""
        self._budget.tick()
        factors = Factors([self._columns[j] for j in columns])
        prices = factors.solve_transposed([self._costs[j] for j in columns])
        values = factors.solve(self._bounds)
        return Basis(columns, factors, values, prices, self._gains(prices))

    def _gains(self, prices: list[fmpq]) -> list[fmpq]:
        # Over one denominator, the long prices are multiplied without long gcds.
        scale = _ONE
        if self._row_count <= _ONE_DENOMINATOR_UP_TO:
            for price in prices:
                scale *= (price * scale).q
        scaled = [price * scale for price in prices]
        return [cost - dot(column, scaled) / scale for cost, column in zip(self._costs, self._columns)]

    def _refine(self, basis: Basis) -> Basis | None:
        """The basis that HiGHS proposes next, if it proposes one and that is a basis."""
        is_first_try = self._last is None and basis.columns == self._slacks
        seconds = self._budget.seconds_left()
        columns = proposed_columns(self._columns, basis, seconds, from_basis=not is_first_try)
        if columns is None:
            return None
        try:
            return self._evaluate(columns)
        except ZeroDivisionError:
            return None

    def _restore_feasibility(self, basis: Basis) -> Basis:
        """The dual simplex method. It needs a start at which no column gains, so those costs are lowered meanwhile."""
        true_costs = self._costs
        self._costs = [cost - max(gain, ZERO) for cost, gain in zip(true_costs, basis.gains)]
        try:
            basis = self._evaluate(basis.columns)
            while not basis.feasible:
                basis = self._dual_pivot(basis)
        finally:
            self._costs = true_costs
        return self._evaluate(basis.columns)

    def _dual_pivot(self, basis: Basis) -> Basis:
        """By Bland's rule: the first negative variable leaves, for the first column after which still none gains."""
        negative = [k for k, value in enumerate(basis.values) if value < 0]
        leaving = min(negative, key=lambda k: basis.columns[k])
        row_of_inverse = basis.factors.solve_transposed(self._dense({leaving: _ONE}))
        candidates = []
        for j, column in enumerate(self._columns):
            slope = dot(column, row_of_inverse)
            if slope < 0:
                candidates.append((basis.gains[j] / slope, j))
        _, entering = min(candidates)
        return self._exchange(basis, leaving, entering)

    def _pivot_to_optimum(self, basis: Basis) -> Basis:
        """The primal simplex method. Bland's rule takes over after a step of length zero, so it ends."""
        stalled = False
        while True:
            improving = [j for j, gain in enumerate(basis.gains) if gain > 0]
            if not improving:
                return basis
            entering = improving[0] if stalled else max(improving, key=basis.gains.__getitem__)
            step, leaving = self._longest_step(basis, entering)
            stalled = step == 0
            basis = self._exchange(basis, leaving, entering)

    def _longest_step(self, basis: Basis, entering: int) -> tuple[fmpq, int]:
        """How far the entering variable can rise, and the position of the first basic one that then reaches zero."""
        slopes = basis.factors.solve(self._dense(self._columns[entering]))
        candidates = []
        for position, slope in enumerate(slopes):
            if slope > 0:
                step = basis.values[position] / slope
                candidates.append((step, basis.columns[position], position))
        step, _, position = min(candidates)
        return step, position

    def _exchange(self, basis: Basis, position: int, entering: int) -> Basis:
        columns = list(basis.columns)
        columns[position] = entering
        return self._evaluate(columns)

    def _dense(self, vector: Vector) -> list[fmpq]:
        return [vector.get(i, ZERO) for i in range(self._row_count)]
