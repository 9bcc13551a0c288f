"""Linear programs whose numbers are rational functions of the parameter.

The program is solved exactly at a sample. Its basis is not singular there, and so not as a matrix of functions either.
Eliminating over the functions gives the variables and the prices of that basis at every value of the parameter.
"""

from collections.abc import Mapping, Sequence
from fractions import Fraction
from functools import cached_property
from typing import Any

from exact_ocrs.arithmetic.elimination import Factors
from exact_ocrs.arithmetic.rational_functions import Operand, RationalFunction
from exact_ocrs.arithmetic.rationals import to_fmpq
from exact_ocrs.arithmetic.simplex import LinearProgram, Vertex
from exact_ocrs.limits import Budget


class ParametricProgram:
    """Maximise c z subject to A z <= b and z >= 0. It is built and solved as a `LinearProgram` is.

    >>> from exact_ocrs.arithmetic.rational_functions import VARIABLE
    >>> program = ParametricProgram([1], Budget(), Fraction(1, 2))
    >>> _ = program.add_column(1, {0: 1 + VARIABLE})
    >>> program.solve().value, program.basis().variable(0) == 1 / (1 + VARIABLE)
    (Fraction(2, 3), True)
    """

    def __init__(self, bounds: Sequence[Operand], budget: Budget, sample: Fraction) -> None:
        self._sample = sample
        self._bounds = list(bounds)
        self._at_sample = LinearProgram([self._value(bound) for bound in bounds], budget)
        # The slacks come first.
        self._columns: list[Mapping[int, Operand]] = [{row: 1} for row in range(len(bounds))]
        self._costs: list[Operand] = [0] * len(bounds)

    def add_column(self, cost: Operand, entries: Mapping[int, Operand]) -> int:
        """Add a variable, and return its number."""
        self._columns.append(entries)
        self._costs.append(cost)
        values = {row: self._value(entry) for row, entry in entries.items()}
        return self._at_sample.add_column(self._value(cost), values)

    def solve(self) -> Vertex:
        """An optimum at the sample."""
        return self._at_sample.solve()

    def basis(self) -> "Basis":
        """That of the last optimum."""
        numbers = self._at_sample.basic_columns()
        columns = [self._columns[j] for j in numbers]
        costs = [self._costs[j] for j in numbers]
        return Basis([j - len(self._bounds) for j in numbers], columns, costs, self._bounds)

    def _value(self, number: Operand) -> Fraction | int:
        return number(self._sample) if isinstance(number, RationalFunction) else number


class Basis:
    """A basis as functions of the parameter. In `numbers`, the slacks are negative."""

    def __init__(
        self, numbers: list[int], columns: list[Mapping[int, Operand]], costs: list[Operand], bounds: list[Operand]
    ) -> None:
        self.numbers = numbers
        self._costs = costs
        self._bounds = bounds
        sparse = [{row: _for_elimination(entry) for row, entry in column.items() if entry} for column in columns]
        self._factors = Factors(sparse, is_rational=False)

    @cached_property
    def variables(self) -> dict[int, RationalFunction]:
        """The basic variables by number, slacks included. The basis is feasible where none is negative."""
        values = self._factors.solve([_for_elimination(bound) for bound in self._bounds])
        return dict(zip(self.numbers, _functions(values)))

    def variable(self, number: int) -> RationalFunction:
        """Any variable, basic or not."""
        return self.variables.get(number, RationalFunction.of(0))

    @cached_property
    def prices(self) -> list[RationalFunction]:
        """The price of each row."""
        return _functions(self._factors.solve_transposed([_for_elimination(cost) for cost in self._costs]))


def _for_elimination(number: Operand) -> Any:
    """Constants are kept as FLINT's rationals, which are faster and mix with functions."""
    return number if isinstance(number, RationalFunction) else to_fmpq(number)


def _functions(values: list[Any]) -> list[RationalFunction]:
    return [RationalFunction.of(value) for value in values]
