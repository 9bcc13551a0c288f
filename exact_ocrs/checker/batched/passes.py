"""What rules earn and select on a graph of draws and choices.

A node's value is the most that can be earned from it on: at a draw the weighted sum of its children's, and at a
choice the greatest. To stay with whole numbers, each node has a unit, by which its value is multiplied. An edge's
factor is then its probability times its node's unit over its child's. A node's mass, the probability of reaching it,
is multiplied by the root's unit over its own, so that the same factors carry it forward.
"""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from fractions import Fraction
from math import gcd, lcm
from operator import mul
from typing import NamedTuple

from ..core.rationals import Rational, common_denominator

# The node at which nothing more can be selected.
END = 0


class Node(NamedTuple):
    """A draw gives each child its weight over `total`. A choice has no weights, and the scheme picks one child.

    A choice with an `element` is a decision. Its children follow skipping and taking that element.
    """

    children: tuple[int, ...]
    weights: tuple[int, ...] | None = None
    total: int = 1
    element: int | None = None


class Passes:
    """Over the nodes that the root can reach."""

    def __init__(self, nodes: Sequence[Node], root: int) -> None:
        self._nodes = nodes
        self._root = root
        self._rising = _children_first(nodes, root)
        self._units = [1] * len(nodes)
        self._factors: list[Sequence[int]] = [()] * len(nodes)
        for number in self._rising:
            children, weights, total, _ = nodes[number]
            common = lcm(*{self._units[child] for child in children})
            factors = [common // self._units[child] for child in children]
            if weights is not None:
                factors = list(map(mul, factors, weights))
            # A decision earns whole multiples of its unit, which is the least that its children allow.
            divisor = gcd(common * total, *factors)
            self._units[number] = common * total // divisor
            self._factors[number] = [factor // divisor for factor in factors]

    def best(self, weights: Mapping[int, Fraction]) -> tuple[Fraction, dict[int, int]]:
        """The most that a rule earns, and at each choice the place of the first child that earns it."""
        scale = common_denominator(weights.values())
        reward = {i: int(weight * scale) for i, weight in weights.items()}
        value = [0] * len(self._units)
        picks = {}
        for number in self._rising:
            children, draws, _, element = self._nodes[number]
            worth = list(map(mul, self._factors[number], map(value.__getitem__, children)))
            if draws is not None:
                value[number] = sum(worth)
                continue
            if element is not None:
                worth[1] += reward[element] * self._units[number]
            value[number] = max(worth)
            picks[number] = worth.index(value[number])
        return Fraction(value[self._root], scale * self._units[self._root]), picks

    def selection(self, picks: Mapping[int, int], decisions: Mapping[int, Fraction]) -> dict[int, Fraction]:
        """Each element's probability of selection. `decisions` gives the chance of taking, in place of some picks."""
        mass: list[Rational] = [0] * len(self._units)
        mass[self._root] = 1
        selected: defaultdict[int, Rational] = defaultdict(int)
        for number in reversed(self._rising):
            if not mass[number]:
                continue
            children, draws, _, element = self._nodes[number]
            parts: list[Rational]
            if draws is not None:
                parts = [mass[number]] * len(children)
            elif number in decisions:
                taken = mass[number] * decisions[number]
                parts = [mass[number] - taken, taken]
            else:
                parts = [0] * len(children)
                parts[picks[number]] = mass[number]
            if element is not None:
                selected[element] += parts[1] * self._units[number]
            for child, part, factor in zip(children, parts, self._factors[number]):
                if part:
                    mass[child] += part * factor
        return {i: Fraction(amount, self._units[self._root]) for i, amount in selected.items()}


def _children_first(nodes: Sequence[Node], root: int) -> list[int]:
    """The nodes below the root, and the root, but not `END`."""
    order = []
    is_entered = [False] * len(nodes)
    is_entered[END] = True
    stack = [(root, False)]
    while stack:
        number, is_finished = stack.pop()
        if is_finished:
            order.append(number)
        elif not is_entered[number]:
            is_entered[number] = True
            stack.append((number, True))
            stack += [(child, False) for child in nodes[number].children if not is_entered[child]]
    return order
