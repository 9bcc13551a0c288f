"""Standard points of a constraint's polytope: the average of its maximal sets, and generic ones."""

import random
from collections import Counter
from fractions import Fraction

from flint import fmpq, fmpq_mat

from exact_ocrs.arithmetic.rationals import to_fraction
from exact_ocrs.constraints.family import Family
from exact_ocrs.constraints.graphic import Graphic, forest_paths
from exact_ocrs.constraints.packing import Laminar
from exact_ocrs.constraints.polytope import Decomposition, marginals
from exact_ocrs.limits import Budget

_GENERIC_SETS = 20


def average_point(family: Family, budget: Budget) -> list[Fraction]:
    """For each element, the share of the maximal sets that hold it. They are listed only where need be."""
    if isinstance(family, Graphic):
        budget.hold(family.vertices**2)
        return _effective_resistances(family)
    if isinstance(family, Laminar) and _is_partition(family):
        x = [Fraction(1)] * family.size
        for part in family.inequalities:
            for i in part.coefficients:
                x[i] = min(Fraction(1), part.bound / len(part.coefficients))
        return x
    return marginals(family.size, average_of_bases(family, budget))


def average_of_bases(family: Family, budget: Budget) -> Decomposition:
    bases = []
    for basis in family.maximal_sets():
        bases.append(basis)
        budget.hold(len(bases))
    return [(Fraction(1, len(bases)), basis) for basis in bases]


def generic_point(family: Family, seed: int) -> Decomposition:
    """The average of 20 seeded random bases."""
    rng = random.Random(seed)
    drawn = Counter(random_maximal_set(family, rng) for _ in range(_GENERIC_SETS))
    return [(Fraction(count, _GENERIC_SETS), basis) for basis, count in sorted(drawn.items())]


def random_maximal_set(family: Family, rng: random.Random, chosen: int = 0) -> int:
    """What greedy adds to `chosen` in a random order."""
    for i in sorted(range(family.size), key=lambda _: rng.random()):
        if family.feasible(chosen | 1 << i):
            chosen |= 1 << i
    return chosen


def _is_partition(family: Laminar) -> bool:
    covered = [i for part in family.inequalities for i in part.coefficients]
    return len(covered) == len(set(covered))


def _effective_resistances(graph: Graphic) -> list[Fraction]:
    """By Kirchhoff's theorem, an edge's share of the spanning forests is its effective resistance."""
    laplacian = fmpq_mat(graph.vertices, graph.vertices)
    for u, v in graph.edges:
        for row, column, sign in ((u, u, 1), (v, v, 1), (u, v, -1), (v, u, -1)):
            laplacian[row, column] += sign
    # Tying one vertex of each component to the ground makes it invertible, and no current flows there.
    roots, _ = forest_paths(graph.vertices, ((i, u, v) for i, (u, v) in enumerate(graph.edges)))
    for root in set(roots):
        laplacian[root, root] += 1
    potential = laplacian.inv()
    resistances: list[fmpq] = [potential[u, u] + potential[v, v] - 2 * potential[u, v] for u, v in graph.edges]
    return list(map(to_fraction, resistances))
