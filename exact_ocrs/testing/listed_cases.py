"""The exhaustive parts of the domains: every small constraint, each at a few stated points."""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from functools import cache
from itertools import permutations
from math import ceil

from exact_ocrs.errors import notes_held_back
from exact_ocrs.instances.constraint import Constraint, Matroid, WeightedSets
from exact_ocrs.instances.instance import Instance
from exact_ocrs.testing.definitions import Set, subsets
from exact_ocrs.testing.strategies import all_matroids

_RARE = Fraction(1, 100)
# Each has a rare top atom, so that every element gets some x. The lower atoms compete for the rest.
_DISTRIBUTIONS = (
    [(0, "1/2"), (2, "2/5"), (12, "1/10")],
    [(1, "9/10"), (9, "1/10")],
    [(1, "1/2"), (2, "1/3"), (9, "1/6")],
)


@cache
def on_matroids(size: int) -> list[Instance]:
    """Every matroid up to the size, at the four points."""
    return [instance for matroid in all_matroids(size) for instance in _at_four_points(matroid)]


@cache
def in_every_order(size: int) -> list[Instance]:
    """Those of `on_matroids`, in every order."""
    return [Instance(each, order=order) for each in on_matroids(size) for order in permutations(each.elements)]


def in_rank_one(size: int) -> list[Instance]:
    """Those of `in_every_order` that have rank 1."""
    return [each for each in in_every_order(size) if Matroid(each).rank() == 1]


@cache
def on_families(size: int) -> list[Instance]:
    """Every downward-closed family up to the size, at the four points."""
    return [instance for family in _all_families(size) for instance in _at_four_points(family)]


def matroids_with_distributions(size: int) -> list[Instance]:
    """Every matroid up to the size, with one list of distributions."""
    return [_with_distributions(matroid) for matroid in all_matroids(size)]


def families_with_distributions(size: int) -> list[Instance]:
    """Every downward-closed family up to the size, with one list of distributions."""
    return [_with_distributions(family) for family in _all_families(size)]


def _at_four_points(constraint: Constraint) -> Iterator[Instance]:
    """Each point is a mixture of the maximal sets."""
    maximal = constraint.maximal_sets()
    size = len(constraint.elements)

    # Their average, with values that tie, but for a last one that lifts the others' prices.
    average = [(Fraction(1, len(maximal)), chosen) for chosen in maximal]
    yield _instance(constraint, average, [1] * (size - 1) + [4 * size])

    # Half of that, inside the polytope, with the values 0, 1, 8, 27, ...
    halved = [(share / 2, chosen) for share, chosen in average]
    yield _instance(constraint, [(Fraction(1, 2), Set()), *halved], [i**3 for i in range(size)])

    # One set is nearly sure, and worth 1 an element. The rare elements are worth just too little to price it out.
    common = maximal[0]
    others = maximal[1:] or maximal
    lopsided = [(1 - _RARE, common), *((_RARE / len(others), chosen) for chosen in others)]
    yield _instance(constraint, lopsided, [1 if i in common else ceil(1 / _RARE) for i in constraint.elements])

    # The same point, where each rare element is worth enough to do so alone.
    dear = ceil(2 * len(others) / _RARE)
    yield _instance(constraint, lopsided, [1 if i in common else dear for i in constraint.elements])


def _instance(constraint: Constraint, sets: WeightedSets, y: Sequence[int]) -> Instance:
    x = []
    for i in constraint.elements:
        x.append(sum(share for share, chosen in sets if i in chosen))
    decomposition = [{"weight": share, "set": chosen} for share, chosen in sets]
    return Instance(constraint, x=x, y=y, decomposition=decomposition)


def _with_distributions(constraint: Constraint) -> Instance:
    values = [_DISTRIBUTIONS[i % len(_DISTRIBUTIONS)] for i in range(len(constraint.elements))]
    return Instance(constraint, values=values)


def _all_families(max_size: int) -> Iterator[Constraint]:
    """Isomorphic families are all listed, so the natural order stands for every order."""
    for size in range(1, max_size + 1):
        elements = [str(i) for i in range(1, size + 1)]
        for antichain in _antichains(subsets(elements)):
            if not antichain:
                continue
            with notes_held_back():
                family = Constraint(kind="maximal", elements=elements, sets=[sorted(chosen) for chosen in antichain])
            yield family


def _antichains(sets: list[Set]) -> list[list[Set]]:
    """The lists of these sets in which none holds another. The sets must come smallest first."""
    antichains: list[list[Set]] = [[]]
    for new in sets:
        extendable = [antichain for antichain in antichains if not any(map(new.issuperset, antichain))]
        antichains += [[*antichain, new] for antichain in extendable]
    return antichains
