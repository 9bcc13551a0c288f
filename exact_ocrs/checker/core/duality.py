"""Both bounds on the best selectability c.

A scheme that selects each i with probability q_i shows that c >= min q_i / x_i.

Dual weights w >= 0 bound c from above. If each selection of i earns w_i, a c-selectable scheme earns at least
c times the sum of x_i w_i. No scheme earns more than the best rule, so c <= (what that earns) / (sum of x_i w_i).

With symmetry, a scheme first applies a uniformly random one, so that each element gets the mean over its orbit.
"""

from abc import ABC, abstractmethod
from collections.abc import Mapping
from fractions import Fraction
from typing import Any, NamedTuple

from ..errors import require
from .graphs import Row
from .problem import Problem
from .rationals import total

Weights = Mapping[Row, Fraction]
# One way to select. Each game has its own type of rule.
Rule = Any


class Witnesses(NamedTuple):
    """The dual weights for the upper bound, and the scheme for the lower: rules, each with its probability."""

    weights: Weights
    scheme: list[tuple[Fraction, Rule]]


class Game(ABC):
    """Rules against dual weights, in one arrival model on one problem.

    A scheme must give each *row* c times its x. The rows are the live elements, unless a model says otherwise.
    """

    def __init__(self, problem: Problem, orbits: list[list[int]]) -> None:
        self.problem = problem
        self.orbits = orbits
        self.x: Weights = {i: problem.x[i] for i in problem.live}

    @abstractmethod
    def most(self, weights: Weights) -> Fraction:
        """The most that any rule earns, if each selection earns the weight of its row."""

    @abstractmethod
    def counts(self, rule: Rule) -> Weights:
        """The rule's expected number of selections in each row. Only the sum over each orbit need be right."""

    def upper_bound(self, weights: Weights) -> Fraction:
        """By weak duality."""
        weights = self.on_rows(weights)
        if not self.x:
            return Fraction(1)
        owed = total(chance * weights[row] for row, chance in self.x.items())
        require(owed > 0, "the weights y are zero on every element that can be active")
        return self.most(weights) / owed

    def selection(self, witnesses: Witnesses) -> list[Fraction]:
        """Each element's probability of selection under the scheme."""
        self.on_rows(witnesses.weights)  # They must be valid even if every rule has weights of its own.
        counts = dict.fromkeys(self.x, Fraction(0))
        for share, rule in witnesses.scheme:
            for row, count in self.counts(rule).items():
                counts[row] += share * count
        return self.by_element(counts)

    def on_rows(self, weights: Weights) -> Weights:
        """The weight of each row. A symmetry of the problem must be one of the weights too."""
        for orbit in self.orbits:
            require(len({weights[i] for i in orbit}) == 1, "the weights y differ within an orbit")
        return {i: weights[i] for i in self.x}

    def by_element(self, counts: Weights) -> list[Fraction]:
        """The members of an orbit share its selections equally."""
        selection = [Fraction(0)] * self.problem.n
        for orbit in self.orbits:
            mean = total(counts[i] for i in orbit) / len(orbit)
            for i in orbit:
                selection[i] = mean
        return selection
