"""What `batches`, `exclusive` and `joint` mean: who arrives together, and who is active together."""

from dataclasses import dataclass
from fractions import Fraction

KEYS = ("batches", "exclusive", "joint")


@dataclass(frozen=True)
class Law:
    """The distribution of the active set among `elements`. An exclusive set is one such law.

    Each outcome is a positive probability and a set. The sets differ, and the probabilities sum to 1.
    """

    elements: int
    outcomes: tuple[tuple[Fraction, int], ...]


@dataclass(frozen=True)
class Dependence:
    """The laws are disjoint. They and the elements outside them are independent of each other.

    `keys` are those of the three that the instance has. `batches` are in arrival order, and none is empty. Without
    that key, each element is a batch of its own, in the instance's order.
    """

    keys: tuple[str, ...]
    batches: tuple[tuple[int, ...], ...]
    laws: tuple[Law, ...]
