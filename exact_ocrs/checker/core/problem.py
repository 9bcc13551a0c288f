"""A constraint with a point x, and perhaps with values."""

from collections.abc import Sequence
from fractions import Fraction

from .constraint import Constraint
from .dependence import Dependence
from .rationals import total

# Pairs of a value and its probability, the highest value first.
Distribution = list[tuple[Fraction, Fraction]]
# Pairs of a probability and a set.
Decomposition = list[tuple[Fraction, int]]


class Problem:
    """Element i is active with probability x_i, and is *live* if that is positive.

    With `values`, i is active when its value lies in its top x_i quantile, and y_i is its mean value then. Without,
    y is 0. `decompositions` has an entry for each of the constraint's hulls. `dependence` is None if the
    elements are active independently, and arrive one by one.
    """

    def __init__(
        self,
        constraint: Constraint,
        x: list[Fraction],
        values: list[Distribution] | None,
        decompositions: list[Decomposition],
        dependence: Dependence | None = None,
    ) -> None:
        self.constraint = constraint
        self.elements = constraint.elements
        self.family = constraint.family
        self.n = len(x)
        self.x = x
        self.live = [i for i in range(self.n) if x[i]]
        self.values = values
        self.decompositions = decompositions
        self.dependence = dependence
        self.y = [Fraction(0)] * self.n
        self.ex_ante = Fraction(0)
        if values is not None:
            self.y = list(map(_top_mean, values, x))
            self.ex_ante = self.worth(x)

    def selectability(self, selection: Sequence[Fraction]) -> Fraction:
        """The least q_i / x_i, if each i is selected while active with probability q_i."""
        return min((selection[i] / self.x[i] for i in self.live), default=Fraction(1))

    def worth(self, selection: Sequence[Fraction]) -> Fraction:
        """The sum of q_i y_i."""
        return total(q * y for q, y in zip(selection, self.y) if y)


def two_valued(x: Sequence[Fraction], y: Sequence[Fraction]) -> list[Distribution]:
    """Element i is worth y_i with probability x_i, and otherwise 0."""
    return [[(value, chance), (Fraction(0), 1 - chance)] for chance, value in zip(x, y)]


def support(decomposition: Decomposition) -> Decomposition:
    """The sets that have a positive probability."""
    return [(share, chosen) for share, chosen in decomposition if share]


def _top_mean(distribution: Distribution, quantile: Fraction) -> Fraction:
    if not quantile:
        return Fraction(0)
    collected = Fraction(0)
    missing = quantile
    for value, probability in distribution:
        taken = min(probability, missing)
        collected += value * taken
        missing -= taken
    return collected / quantile
