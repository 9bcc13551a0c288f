"""Standard points of a constraint's polytope: the average of its maximal sets, and generic ones."""

import random
from collections import Counter
from fractions import Fraction
from typing import cast

from flint import fmpq_mat

from exact_ocrs.arithmetic.rationals import to_fraction
from exact_ocrs.constraints.components import components
from exact_ocrs.constraints.family import Family
from exact_ocrs.constraints.graphic import Graphic
from exact_ocrs.constraints.packing import Laminar
from exact_ocrs.constraints.polytope import Decomposition, marginals
from exact_ocrs.limits import Budget

_GENERIC_SETS = 20


def average_point(family: Family, budget: Budget) -> list[Fraction]:
    """For each element, the share of the maximal sets that hold it. They are listed only where need be."""
    if isinstance(family, Graphic):
        return _average_of_graph(family, budget)
    if isinstance(family, Laminar) and _is_partition(family):
        return _average_of_partition(family)
    return marginals(family.size, average_of_bases(family, budget))


def average_of_bases(family: Family, budget: Budget) -> Decomposition:
    """Every maximal set, with equal shares."""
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
    order = sorted(range(family.size), key=lambda _: rng.random())
    return family.extend(chosen, order)


def _is_partition(family: Laminar) -> bool:
    covered = 0
    for part in family.sets:
        if covered & part:
            return False
        covered |= part
    return True


def _average_of_partition(family: Laminar) -> list[Fraction]:
    """The members of a part share its capacity equally, and an element in no part is in every basis."""
    x = [Fraction(1)] * family.size
    for part in family.inequalities:
        for i in part.coefficients:
            x[i] = min(Fraction(1), part.bound / len(part.coefficients))
    return x


def _average_of_graph(graph: Graphic, budget: Budget) -> list[Fraction]:
    """A spanning forest is one of each block, chosen freely."""
    x = [Fraction(0)] * graph.size
    for elements, block, _ in components(graph, [i for i in range(graph.size) if not graph.is_loop(i)]):
        own = cast(Graphic, block)
        budget.hold(own.vertices**2)
        for i, resistance in zip(elements, _effective_resistances(own)):
            x[i] = resistance
    return x


def _effective_resistances(graph: Graphic) -> list[Fraction]:
    """By Kirchhoff's theorem, an edge's share of the spanning forests is its effective resistance."""
    laplacian = fmpq_mat(graph.vertices, graph.vertices)
    for u, v in graph.edges:
        laplacian[u, u] += 1
        laplacian[v, v] += 1
        laplacian[u, v] -= 1
        laplacian[v, u] -= 1
    # Tying one vertex of a connected graph to the ground makes it invertible, and no current flows there.
    laplacian[0, 0] += 1
    potential = laplacian.inv()
    resistances = []
    for u, v in graph.edges:
        resistance = potential[u, u] + potential[v, v] - 2 * potential[u, v]
        resistances.append(to_fraction(resistance))
    return resistances
