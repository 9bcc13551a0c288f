"""A family as a decision diagram, along an order of its elements.

A node (i, skip, take) is a family whose first element is i: its sets without i are those of the node `skip`, and its
sets with i are i plus those of `take`. Node 0 holds the empty set alone. An element that is in no set gets no node,
and equal triples get one number. So, by induction, two nodes are equal exactly when their families are.
"""

from collections.abc import Collection, Hashable, Mapping, Sequence
from fractions import Fraction

from ..limits import limit_states
from .families import Family
from .rationals import Rational, product_of_denominators, quotient, total
from .sets import members

# The number of each node, from 1 on. Children come before their parents.
Nodes = dict[tuple[int, int, int], int]
# For each summary before an element: the number of the summary after skipping it, and after taking it if it fits.
Layer = list[tuple[int, int | None]]


def diagram(family: Family, order: Sequence[int], nodes: Nodes, by_step: bool = False) -> int:
    """The node of the family on the elements of `order`. New nodes are added to `nodes`.

    With `by_step`, a node names its element by its place in the order.
    """
    layers, final_count = _layers(family, order)
    below = [0] * final_count
    for step in reversed(range(len(order))):
        name = step if by_step else order[step]
        here = []
        for skip, take in layers.pop():
            if take is None:
                here.append(below[skip])
            else:
                node = (name, below[skip], below[take])
                here.append(nodes.setdefault(node, len(nodes) + 1))
        below = here
    return below[0]


def _layers(family: Family, order: Sequence[int]) -> tuple[list[Layer], int]:
    """A layer for each element, and how many summaries there are after the last."""
    layers = []
    size = 0
    walk = family.walk(order)
    summaries: Collection[Hashable] = [walk.start]
    for step in walk.steps:
        number_of: dict[Hashable, int] = {}  # A new summary gets the next number.
        layer: Layer = []
        for skipped, taken in map(step, summaries):
            skip = number_of.setdefault(skipped, len(number_of))
            take = None if taken is None else number_of.setdefault(taken, len(number_of))
            layer.append((skip, take))
        layers.append(layer)
        size += len(layer)
        limit_states(size + 4 * len(number_of))
        summaries = number_of
    return layers, len(summaries)


def heaviest(family: Family, worth: Sequence[Fraction]) -> Fraction:
    """The greatest total worth of a feasible set. No worth is negative."""
    useful = [i for i in range(family.size) if worth[i]]
    if family.is_matroid:
        dearest_first = sorted(useful, key=lambda i: -worth[i])
        return total(worth[i] for i in members(family.basis(dearest_first)))
    nodes: Nodes = {}
    root = diagram(family, useful, nodes)
    best = [Fraction(0)]
    for i, skip, take in nodes:
        best.append(max(best[skip], worth[i] + best[take]))
    return best[root]


class ExpectedRank:
    """E[rank of a random set] in a matroid, which is how many elements greedy collects from it."""

    def __init__(self, matroid: Family, elements: Sequence[int]) -> None:
        self._nodes: Nodes = {}
        self._root = diagram(matroid, elements, self._nodes)

    def __call__(self, chances: Mapping[int, Fraction]) -> Fraction:
        """The set holds each listed element with its chance, independently."""
        one = product_of_denominators(chances.values())  # Ranks are scaled by this, to stay whole.
        rank: list[Rational] = [0]
        for i, skip, take in self._nodes:
            expected = rank[skip]
            chance = chances.get(i)
            if chance:
                gain = one + rank[take] - rank[skip]
                expected += quotient(gain * chance.numerator, chance.denominator)
            rank.append(expected)
        return Fraction(rank[self._root], one)
