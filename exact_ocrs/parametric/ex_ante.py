"""The x and y that `values` give, as the parameter moves: an optimum of the ex-ante relaxation on each cell.

Charge each element a price p_i >= 0. An admissible x is optimal if each x_i lies between Pr[v_i > p_i] and
Pr[v_i >= p_i], and x is charged as much as any point of the polytope. The basis of the ordinary program at a sample
gives such prices, and the guards are just the comparisons that this needs.
"""

from collections.abc import Iterator
from fractions import Fraction
from functools import cmp_to_key, partial
from typing import NamedTuple

from exact_ocrs.arithmetic.rational_functions import RationalFunction, total_of
from exact_ocrs.constraints.diagram import Diagram
from exact_ocrs.constraints.family import Family, MatroidFamily
from exact_ocrs.constraints.packing import Packing
from exact_ocrs.constraints.sets import members
from exact_ocrs.limits import Budget
from exact_ocrs.parametric.cells import AtABreak, Cell, Guards, Span, cells_of
from exact_ocrs.parametric.covers import require_nonnegative
from exact_ocrs.parametric.programs import ParametricProgram
from exact_ocrs.problems.ex_ante import ExAnteProgram, is_relaxed, solve_ex_ante
from exact_ocrs.problems.identical import averaged, orbits_of
from exact_ocrs.problems.other_optima import TieTest
from exact_ocrs.problems.parametric import Atoms

Vector = list[RationalFunction]


class Relaxed(NamedTuple):
    """An optimum, with the prices of each part: by inequality if it is relaxed, else by element."""

    x: Vector
    y: Vector
    prices: list[Vector]


class Relaxation(NamedTuple):
    """The ex-ante relaxation of some values."""

    parts: list[Family]
    relaxation: bool
    values: list[Atoms]
    budget: Budget

    def require_distributions(self, span: Span) -> None:
        """Raise `Inadmissible` where a value or a probability is negative, or the probabilities do not sum to 1."""
        slacks = []
        for atoms in self.values:
            excess = total_of(probability for _, probability in atoms) - 1
            slacks += [excess, -excess]
            for atom in atoms:
                slacks += atom
        require_nonnegative(slacks, span)

    def cells(self, span: Span) -> Iterator[Cell[Relaxed]]:
        """Cells that fill the interval."""
        return cells_of(span, self._around)

    def at(self, value: Fraction) -> "Relaxation":
        """The same with the parameter held at one value."""
        constants = []
        for atoms in self.values:
            constants.append([(_held(worth, value), _held(probability, value)) for worth, probability in atoms])
        return self._replace(values=constants)

    def has_other_optima(self, sample: Fraction) -> bool:
        """Whether a tie is broken at this value, other than by symmetry."""
        values = []
        for atoms in self.values:
            values.append([(worth(sample), chance(sample)) for worth, chance in _as_a_distribution(atoms, sample)])
        optimum = solve_ex_ante(self.parts, self.relaxation, values, self.budget)
        return TieTest(self.parts, self.relaxation, values, self._orbits(sample), self.budget).has_other_optima(optimum)

    def _orbits(self, sample: Fraction) -> list[list[int]]:
        laws = [frozenset(_as_a_distribution(atoms, sample)) for atoms in self.values]
        return orbits_of(self.parts, self.relaxation, laws, self.budget)

    def _around(self, sample: Fraction, gap: Span) -> Cell[Relaxed]:
        program_at_sample = partial(ParametricProgram, sample=sample)
        values = [_as_a_distribution(atoms, sample) for atoms in self.values]
        solved = ExAnteProgram(self.parts, self.relaxation, values, self.budget, program_at_sample)
        basis = solved.program.basis()
        guards = Guards(sample)
        for variable in basis.variables.values():
            guards.require(variable)

        x = [RationalFunction.of(0)] * len(values)
        earned = list(x)
        for column, atom in enumerate(solved.atoms):
            x[atom.element] += basis.variable(column)
            earned[atom.element] += basis.variable(column) * atom.value
        orbits = self._orbits(sample)
        x = averaged(x, orbits)
        earned = averaged(earned, orbits)
        y = [amount / probability if probability else amount for amount, probability in zip(earned, x)]
        prices = [[basis.prices[row] for row in rows] for rows in solved.priced_rows]
        self._guard_optimality(x, prices, guards)
        return Cell(guards.reach(gap), Relaxed(x, y, prices))

    def _guard_optimality(self, x: Vector, prices: list[Vector], guards: Guards) -> None:
        charges = [RationalFunction.of(0)] * len(x)
        most_charged = RationalFunction.of(0)
        for part, own_prices in zip(self.parts, prices):
            for price in own_prices:
                guards.require(price)
            if isinstance(part, Packing) and is_relaxed(part, self.relaxation):
                for rate, inequality in zip(own_prices, part.inequalities):
                    most_charged += rate * inequality.bound
                    for i, size in inequality.coefficients.items():
                        charges[i] += rate * size
            else:
                most_charged += heaviest(part, own_prices, guards, self.budget)
                charges = [charge + price for charge, price in zip(charges, own_prices)]
        if most_charged != total_of(charge * probability for charge, probability in zip(charges, x)):
            raise AtABreak
        for i, atoms in enumerate(self.values):
            if all(part.feasible(1 << i) for part in self.parts):
                _guard_quantile(atoms, x[i], charges[i], guards)


def _held(function: RationalFunction, value: Fraction) -> RationalFunction:
    return RationalFunction.of(function(value))


def _as_a_distribution(atoms: Atoms, sample: Fraction) -> Atoms:
    """Gathered and sorted as an ordinary instance's are, so that the program breaks most ties in the same way."""
    probabilities: dict[RationalFunction, RationalFunction] = {}
    for worth, probability in atoms:
        probabilities[worth] = probabilities.get(worth, 0) + probability
    possible = [atom for atom in probabilities.items() if atom[1]]
    return sorted(possible, key=lambda atom: atom[0](sample), reverse=True)


def _guard_quantile(atoms: Atoms, x: RationalFunction, price: RationalFunction, guards: Guards) -> None:
    signs = [(guards.sign(worth - price), probability) for worth, probability in atoms if probability]
    above = total_of(probability for sign, probability in signs if sign > 0)
    at_least = total_of(probability for sign, probability in signs if sign >= 0)
    guards.require(x - above)
    guards.require(at_least - x)


def heaviest(family: Family, prices: Vector, guards: Guards, budget: Budget) -> RationalFunction:
    """The greatest total price of a feasible set."""

    def dearer_first(i: int, j: int) -> int:
        return guards.sign(prices[j] - prices[i])

    if isinstance(family, MatroidFamily):
        dearest_first = sorted(range(family.size), key=cmp_to_key(dearer_first))
        return total_of(prices[i] for i in members(family.extend(0, dearest_first)))
    diagram = Diagram()
    root = diagram.add(family, range(family.size), budget)
    best = [RationalFunction.of(0)]
    for i, skip, take in diagram.nodes[1:]:
        with_i = prices[i] + best[take]
        best.append(with_i if guards.sign(with_i - best[skip]) > 0 else best[skip])
    return best[root]
