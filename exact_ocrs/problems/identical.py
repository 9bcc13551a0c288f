"""An optimum of the ex-ante relaxation that treats identically distributed elements alike.

A symmetry of the constraint that keeps the distributions takes optima to optima. They form a convex set, so the
average over each orbit is optimal too, and the same prices prove it.
"""

from collections.abc import Hashable, Sequence
from dataclasses import replace
from fractions import Fraction
from typing import Any

from exact_ocrs.constraints.family import Family, MatroidFamily
from exact_ocrs.constraints.symmetry import find_symmetry
from exact_ocrs.limits import Budget
from exact_ocrs.problems.ex_ante import Distribution, ExAnte, solve_ex_ante, top_quantile, top_quantile_value


def symmetric_ex_ante(parts: Sequence[Family], relaxation: bool, values: list[Distribution], budget: Budget) -> ExAnte:
    """An optimum whose x is constant on each orbit."""
    orbits = orbits_of(parts, relaxation, [tuple(distribution) for distribution in values], budget)
    if len(orbits) == 1 and len(parts) == 1 and isinstance(parts[0], MatroidFamily):
        return _of_one_orbit(parts[0], values[0])
    optimum = solve_ex_ante(parts, relaxation, values, budget)
    return replace(optimum, x=averaged(optimum.x, orbits))


def orbits_of(parts: Sequence[Family], relaxation: bool, laws: Sequence[Hashable], budget: Budget) -> list[list[int]]:
    """The classes of elements that symmetries exchange, where equal `laws` stand for equal distributions."""
    elements = range(len(laws))
    # A symmetry of the feasible sets need not keep the inequalities of a relaxation.
    if len(parts) != 1 or (relaxation and not isinstance(parts[0], MatroidFamily)):
        return [[i] for i in elements]
    numbers: dict[Hashable, Fraction] = {}
    colours = [numbers.setdefault(law, Fraction(len(numbers) + 1)) for law in laws]
    return find_symmetry(parts[0], colours, budget).orbits(elements)


def averaged(entries: list[Any], orbits: list[list[int]]) -> list[Any]:
    """Each entry replaced by the mean over its orbit."""
    means = list(entries)
    for first, *others in orbits:
        total = sum((entries[i] for i in others), entries[first])
        mean = total * Fraction(1, len(others) + 1)
        for i in (first, *others):
            means[i] = mean
    return means


def _of_one_orbit(matroid: MatroidFamily, distribution: Distribution) -> ExAnte:
    """The elements share the rank evenly. The price of each is the highest value that is not wholly served."""
    size = matroid.size
    positive = sum((probability for value, probability in distribution if value), Fraction(0))
    x = min(positive, Fraction(matroid.rank(matroid.ground), size))
    served = dict(top_quantile(distribution, x))
    left_over = [value for value, probability in distribution if served[value] < probability]
    price = max(left_over, default=Fraction(0))
    return ExAnte(size * x * top_quantile_value(distribution, x), [x] * size, [[price] * size])
