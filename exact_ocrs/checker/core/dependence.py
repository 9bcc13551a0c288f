"""What `batches`, `exclusive` and `joint` mean: who arrives together, and who is active together."""

from collections.abc import Sequence
from fractions import Fraction
from typing import NamedTuple

from .rationals import total
from .sets import Order, members


class Law(NamedTuple):
    """The distribution of the active set among `elements`: different sets, each with its positive probability."""

    elements: int
    outcomes: tuple[tuple[Fraction, int], ...]

    def chance(self, element: int) -> Fraction:
        """The probability that the element is active."""
        return total(weight for weight, active in self.outcomes if active >> element & 1)


class Dependence(NamedTuple):
    """The laws are disjoint. They and the elements outside them are independent of each other.

    `keys` are those of the three that the instance has. `batches` are in arrival order, and none is empty. Without
    that key, each element is a batch of its own, in the instance's order. The exclusive sets are the first laws.
    """

    keys: tuple[str, ...]
    batches: tuple[Order, ...]
    laws: tuple[Law, ...]


def exclusive_law(group: int, x: Sequence[Fraction]) -> Law:
    """Element i alone is active with probability x_i, and otherwise none is. The x must sum to at most 1."""
    alone = [(x[i], 1 << i) for i in members(group)]
    nobody = 1 - total(chance for chance, _ in alone)
    return Law(group, tuple((chance, active) for chance, active in [(nobody, 0), *alone] if chance))
