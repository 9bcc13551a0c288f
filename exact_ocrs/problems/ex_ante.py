"""The ex-ante relaxation (1) of a prophet instance, and the top-quantile values (2)."""

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction

from exact_ocrs.arithmetic.simplex import LinearProgram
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
    for value, probability in distribution:
        shares.append((value, min(probability, x)))
        x -= shares[-1][1]
    return shares


def top_quantile_value(distribution: Distribution, x: Fraction) -> Fraction:
    """y = E[v | v is in its top x quantile], and 0 where x is 0."""
    return sum((value * share for value, share in top_quantile(distribution, x)), Fraction(0)) / (x or 1)


def is_relaxed(part: Family, relaxation: bool) -> bool:
    """Whether x answers to the part's inequalities, in place of the convex hull of its sets."""
    return relaxation and isinstance(part, Packing) and not isinstance(part, MatroidFamily)


def solve_ex_ante(parts: Sequence[Family], relaxation: bool, values: Sequence[Distribution], budget: Budget) -> ExAnte:
    """Choose how much of each positive atom to serve, with x inside every part's polytope."""
    n = len(values)
    bounds: list[Fraction | int] = []
    loads: list[dict[int, Fraction | int]] = [{} for _ in range(n)]
    rows, hulls = [], []
    for part in parts:
        first = len(bounds)
        if isinstance(part, Packing) and is_relaxed(part, relaxation):
            for inequality in part.inequalities:
                for i, size in inequality.coefficients.items():
                    loads[i][len(bounds)] = size
                bounds.append(inequality.bound)
            rows.append(slice(first, len(bounds)))
        else:
            for i in range(n):
                loads[i][first + i] = 1
            bounds += [0] * n + [1]
            rows.append(slice(first, first + n))
            hulls.append((first, HeaviestSets(part, budget)))
    usable = [i for i in range(n) if all(part.feasible(1 << i) for part in parts)]
    atoms = [(i, value, probability) for i in usable for value, probability in values[i] if value]
    program = LinearProgram([*bounds, *(probability for _, _, probability in atoms)], budget)
    for k, (i, value, _) in enumerate(atoms):
        program.add_column(value, loads[i] | {len(bounds) + k: 1})
    improved = True
    while improved:
        vertex, improved = program.solve(), False
        for first, heaviest in hulls:
            chosen = members(heaviest(vertex.prices[first : first + n]))
            if sum(vertex.prices[first + i] for i in chosen) > vertex.prices[first + n]:
                program.add_column(0, {first + i: -1 for i in chosen} | {first + n: 1})
                improved = True
    x = [Fraction(0)] * n
    for k, (i, _, _) in enumerate(atoms):
        x[i] += vertex.variables.get(k, 0)
    return ExAnte(vertex.value, x, [vertex.prices[own] for own in rows])
