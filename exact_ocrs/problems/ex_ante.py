"""The ex-ante relaxation (1) of a prophet instance, and the top-quantile values (2).

The relaxation chooses x in the polytope, and earns from each element its values in the top x_i quantile. That is a
linear program. It has a variable for each atom of a distribution: how much of the atom is served, up to its
probability. Then x_i is the sum of element i's variables. No row need say that higher values are served first,
since an optimum does that by itself.

Where x must lie in the convex hull of a family, it must be covered by a mixture of feasible sets. Those are too
many to list, so they enter as columns, the dearest at the present prices first. When even the dearest would not
gain, the prices are feasible for the dual of the whole program. They prove the optimum, and certificates hold them.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Any, NamedTuple

from exact_ocrs.arithmetic.simplex import LinearProgram, Rational, Vertex
from exact_ocrs.constraints.diagram import HeaviestSets
from exact_ocrs.constraints.family import Family, MatroidFamily
from exact_ocrs.constraints.packing import Packing
from exact_ocrs.constraints.sets import members
from exact_ocrs.limits import Budget

# Pairs of a value and its probability, the highest value first.
Distribution = list[tuple[Fraction, Fraction]]


@dataclass(frozen=True)
class ExAnte:
    """An optimal x, with dual prices for each part: by inequality if it is relaxed, else by element."""

    value: Fraction
    x: list[Fraction]
    prices: list[list[Fraction]]


def top_quantile(distribution: Distribution, x: Fraction) -> Distribution:
    """How much of each atom lies in the top x quantile. A coin splits the atom that straddles it."""
    shares = []
    remaining = x
    for value, probability in distribution:
        share = min(probability, remaining)
        shares.append((value, share))
        remaining -= share
    return shares


def top_quantile_value(distribution: Distribution, x: Fraction) -> Fraction:
    """y = E[v | v is in its top x quantile], and 0 where x is 0.

    >>> coin = [(Fraction(4), Fraction(1, 2)), (Fraction(1), Fraction(1, 2))]
    >>> top_quantile_value(coin, Fraction(3, 4))
    Fraction(3, 1)
    """
    if x == 0:
        return Fraction(0)
    earned = sum(value * share for value, share in top_quantile(distribution, x))
    return earned / x


def is_relaxed(part: Family, relaxation: bool) -> bool:
    """Whether x answers to the part's inequalities, in place of the convex hull of its sets."""
    return relaxation and isinstance(part, Packing) and not isinstance(part, MatroidFamily)


def solve_ex_ante(parts: Sequence[Family], relaxation: bool, values: Sequence[Distribution], budget: Budget) -> ExAnte:
    """Choose how much of each positive atom to serve, with x inside every part's polytope."""
    solved = ExAnteProgram(parts, relaxation, values, budget, LinearProgram)
    vertex = solved.vertex
    x = [Fraction(0)] * len(values)
    for column, atom in enumerate(solved.atoms):
        x[atom.element] += vertex.variables.get(column, 0)
    prices = []
    for own_rows in solved.priced_rows:
        prices.append([vertex.prices[row] for row in own_rows])
    return ExAnte(vertex.value, x, prices)


class ExAnteProgram:
    """The solved `program`, whose first columns are the `atoms`. `priced_rows` lists the rows of each part's prices.

    The values may be any numbers that `make_program`, a stand-in for `LinearProgram`, takes.
    """

    def __init__(
        self,
        parts: Sequence[Family],
        relaxation: bool,
        values: Sequence[Any],
        budget: Budget,
        make_program: Callable[[list[Rational], Budget], Any],
    ) -> None:
        rows = _Rows(len(values))
        self.priced_rows = []
        hulls = []
        for part in parts:
            if isinstance(part, Packing) and is_relaxed(part, relaxation):
                self.priced_rows.append(rows.add_inequalities(part))
            else:
                hull = _Hull(part, rows, budget)
                hulls.append(hull)
                self.priced_rows.append(hull.element_rows)

        self.atoms = _useful_atoms(parts, values)
        atom_rows = [rows.add(atom.probability) for atom in self.atoms]
        self.program = make_program(rows.bounds, budget)
        for atom, row in zip(self.atoms, atom_rows):
            self.program.add_column(atom.value, rows.loads[atom.element] | {row: 1})

        while True:
            self.vertex: Vertex = self.program.solve()
            added = [hull.add_gaining_set(self.program, self.vertex.prices) for hull in hulls]
            if not any(added):
                break


class _Atom(NamedTuple):
    element: int
    value: Fraction
    probability: Fraction


def _useful_atoms(parts: Sequence[Family], values: Sequence[Distribution]) -> list[_Atom]:
    """Those with a positive value, of elements that are no loops. Inequalities alone might serve part of a loop."""
    atoms = []
    for i, distribution in enumerate(values):
        if all(part.feasible(1 << i) for part in parts):
            atoms += [_Atom(i, value, probability) for value, probability in distribution if value]
    return atoms


class _Rows:
    """The rows of the program: their `bounds`, and in `loads[i]` the coefficient of x_i in each."""

    def __init__(self, size: int) -> None:
        self.bounds: list[Rational] = []
        self.loads: list[dict[int, Rational]] = [{} for _ in range(size)]

    def add(self, bound: Rational, coefficients: dict[int, Fraction] | None = None) -> int:
        row = len(self.bounds)
        self.bounds.append(bound)
        for i, coefficient in (coefficients or {}).items():
            self.loads[i][row] = coefficient
        return row

    def add_inequalities(self, part: Packing) -> list[int]:
        return [self.add(inequality.bound, inequality.coefficients) for inequality in part.inequalities]


class _Hull:
    """The rows that keep x in a family's hull: x_i is at most the share of the sets with i, and shares sum to 1."""

    def __init__(self, family: Family, rows: _Rows, budget: Budget) -> None:
        self.element_rows = [rows.add(0, {i: Fraction(1)}) for i in range(family.size)]
        self._total_row = rows.add(1)
        self._heaviest = HeaviestSets(family, budget)

    def add_gaining_set(self, program: LinearProgram, prices: list[Fraction]) -> bool:
        """Add the dearest feasible set as a column if it would gain, and say whether it would."""
        element_prices = [prices[row] for row in self.element_rows]
        dearest = members(self._heaviest(element_prices))
        if sum(element_prices[i] for i in dearest) <= prices[self._total_row]:
            return False
        entries = {self.element_rows[i]: -1 for i in dearest}
        entries[self._total_row] = 1
        program.add_column(0, entries)
        return True
