"""That a family is the product of its factors: a set is feasible whenever its part in each factor is.

Schemes for the factors can then run side by side. The parts of a feasible set are feasible, so the family lies inside
the product, and the two are equal if they have equally many sets. In a matroid it is enough that the ranks add up:
a union of bases of the factors spans everything, so it is independent if its size is the rank.
"""

from collections.abc import Sequence
from itertools import chain
from math import prod

from ..core.diagrams import Nodes, diagram
from ..core.families import Family
from ..errors import require


def non_loops(family: Family) -> list[int]:
    """The elements that can be selected at all."""
    return [i for i in range(family.size) if family.feasible(1 << i)]


def require_product(family: Family, factors: Sequence[Sequence[int]]) -> None:
    """Reject the certificate unless the factors partition the non-loops, and do not constrain each other."""
    listed = list(chain.from_iterable(factors))
    require(sorted(listed) == non_loops(family), "the factors must hold each element once, and no loop")
    if family.is_matroid:
        is_product = _rank(family, listed) == sum(_rank(family, factor) for factor in factors)
    else:
        is_product = _count_sets(family, listed) == prod(_count_sets(family, factor) for factor in factors)
    require(is_product, "the feasible sets are not the product of those of the factors")


def _rank(matroid: Family, elements: Sequence[int]) -> int:
    return matroid.basis(elements).bit_count()


def _count_sets(family: Family, elements: Sequence[int]) -> int:
    nodes: Nodes = {}
    root = diagram(family, elements, nodes)
    counts = [1]
    for _, skip, take in nodes:
        counts.append(counts[skip] + counts[take])
    return counts[root]
