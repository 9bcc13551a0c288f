"""That x stays admissible throughout an interval, with the evidence; or a simple value at which it does not.

x lies in a family's polytope if feasible sets, with shares that sum to at most 1, cover it. At a sample, a linear
program finds the cover of the greatest multiple of x, which leaves the most room for x to move. If x is outside the
polytope anywhere, it is so on a whole interval. No cell can reach into that, so a sample falls there in the end.
"""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from functools import partial

from exact_ocrs.arithmetic.rational_functions import RationalFunction, total_of
from exact_ocrs.constraints.diagram import HeaviestSets
from exact_ocrs.constraints.family import Family
from exact_ocrs.constraints.packing import Packing
from exact_ocrs.constraints.sets import members
from exact_ocrs.limits import Budget
from exact_ocrs.parametric.cells import Cell, Guards, Span, cells_of, complexity, simplest_negative
from exact_ocrs.parametric.programs import ParametricProgram
from exact_ocrs.problems.ex_ante import is_relaxed

# Pairs of a share and a feasible set.
Cover = list[tuple[RationalFunction, int]]


class Inadmissible(Exception):
    """The instance is not admissible at this `value`. Reading it there says why."""

    def __init__(self, value: Fraction) -> None:
        super().__init__(value)
        self.value = value


def require_nonnegative(functions: Sequence[RationalFunction], span: Span) -> None:
    """Raise `Inadmissible` with the simplest value in the interval at which any of them is negative."""
    found = [simplest_negative(function, span) for function in dict.fromkeys(functions)]
    values = [value for value in found if value is not None]
    if values:
        raise Inadmissible(min(values, key=complexity))


def require_within_bounds(parts: list[Family], x: list[RationalFunction], span: Span) -> None:
    """Each x_i is a probability, is 0 on a loop, and keeps the inequalities that the parts list."""
    slacks = [*x, *(1 - probability for probability in x)]
    for part in parts:
        slacks += [-x[i] for i in range(part.size) if not part.feasible(1 << i)]
        for inequality in part.inequalities if isinstance(part, Packing) else []:
            load = total_of(size * x[i] for i, size in inequality.coefficients.items())
            slacks.append(inequality.bound - load)
    require_nonnegative(slacks, span)


def covers_of(
    parts: list[Family], relaxation: bool, x: list[RationalFunction], span: Span, budget: Budget
) -> list[Iterator[Cell[Cover]]]:
    """For each part that is not relaxed, cells that fill the interval. They are found as they are asked for."""
    hulls = [part for part in parts if not is_relaxed(part, relaxation)]
    return [cells_of(span, partial(_cover_around, hull, HeaviestSets(hull, budget), x, budget)) for hull in hulls]


def _cover_around(
    hull: Family, heaviest: HeaviestSets, x: list[RationalFunction], budget: Budget, sample: Fraction, gap: Span
) -> Cell[Cover]:
    if not any(x):
        return Cell(gap, [])
    guards = Guards(sample)
    for probability in x:
        guards.require(probability)
    # Row i says that the multiple of x_i is at most the share of the sets with i. The last bounds the shares' sum.
    total_row = len(x)
    program = ParametricProgram([0] * len(x) + [1], budget, sample)
    program.add_column(1, dict(enumerate(x)))
    set_of_column = {}
    while True:
        vertex = program.solve()
        prices = vertex.prices[:total_row]
        dearest = heaviest(prices)
        if sum(prices[i] for i in members(dearest)) <= vertex.prices[total_row]:
            break
        maximal = _filled(hull, dearest)
        entries = dict.fromkeys(members(maximal), -1) | {total_row: 1}
        set_of_column[program.add_column(0, entries)] = maximal
    if vertex.value < 1:
        raise Inadmissible(sample)

    basis = program.basis()
    multiple = basis.variable(0)
    guards.require(1 - 1 / multiple)
    shares = {number: variable / multiple for number, variable in basis.variables.items()}
    for share in shares.values():
        guards.require(share)
    cover = [(share, set_of_column[number]) for number, share in shares.items() if number > 0 and share]
    return Cell(guards.reach(gap), cover)


def _filled(family: Family, chosen: int) -> int:
    """A maximal set around the given one, which covers more at no cost."""
    for i in range(family.size):
        if family.feasible(chosen | 1 << i):
            chosen |= 1 << i
    return chosen
