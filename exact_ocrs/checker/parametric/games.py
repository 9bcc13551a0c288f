"""Both bounds on the best selectability, throughout a span. They are those of `core/duality.py`, value by value.

With x_i = a_i / q_i, every probability is held times a `scale` that has each live element's q_i as a factor. An element
arrives only once, so that makes it a polynomial, and each division by a q_i is exact.
"""

from abc import ABC, abstractmethod
from fractions import Fraction
from typing import NamedTuple

from ..errors import require
from .polynomials import ONE, ZERO, Polynomial, Quotient, total
from .signs import Span


class Rule(NamedTuple):
    """The algorithm that is best for these weights at this point. Any algorithm would do: this only names one."""

    x: list[Fraction]
    weights: list[Fraction]


class Game(ABC):
    """One arrival model, with the live elements in `orbits`. Here x, weights and selections go by orbit."""

    def __init__(self, orbits: list[list[int]], x: list[Quotient], multiple: int = 1) -> None:
        """`x` goes by element here. The scale gets a further `multiple`."""
        self.orbits = orbits
        self.orbit_of = {i: k for k, orbit in enumerate(orbits) for i in orbit}
        self.x = [x[orbit[0]] for orbit in orbits]
        self.scale = ONE * multiple
        for chance, orbit in zip(self.x, orbits):
            self.scale *= chance.denominator ** len(orbit)

    @abstractmethod
    def selected(self, rule: Rule) -> list[Polynomial]:
        """The rule's expected number of selections in each orbit, times the scale."""

    @abstractmethod
    def most(self, weights: list[Polynomial], span: Span) -> Polynomial:
        """The most that any algorithm earns, if each selection earns the weight of its orbit; times the scale."""

    def if_active(self, orbit: int, amount: Polynomial) -> Polynomial:
        """The amount times the orbit's x."""
        return amount // self.x[orbit].denominator * self.x[orbit].numerator

    def mixed(self, rules: list[tuple[Polynomial, list[Polynomial]]], span: Span) -> list[Quotient]:
        """The expected selections if a rule is drawn in proportion to its share. Each is given by what it selects."""
        whole = self._proportions([share for share, _ in rules], "shares of the rules", span)
        counts = [ZERO] * len(self.orbits)
        for share, selected in rules:
            counts = [so_far + share * count for so_far, count in zip(counts, selected)]
        denominator = whole * self.scale
        return [Quotient(count, denominator) for count in counts]

    def require_reached(self, value: Quotient, selected: list[Quotient], span: Span) -> None:
        """A scheme with these expected selections gives each element the value, once it is made symmetric."""
        for count, chance, orbit in zip(selected, self.x, self.orbits):
            surplus = count - value * chance * len(orbit)
            require(span.is_nonnegative(surplus), "the scheme does not reach the formula throughout")

    def require_not_passed(self, value: Quotient, weights: list[Polynomial], span: Span) -> None:
        """The dual weights forbid more than the value."""
        self._proportions(weights, "weights y", span)
        owed = total(Quotient(weight) * x * len(orbit) for weight, x, orbit in zip(weights, self.x, self.orbits))
        earned = Quotient(self.most(weights, span), self.scale)
        require(span.is_nonnegative(value * owed - earned), "the weights y allow more than the formula somewhere")

    def _proportions(self, terms: list[Polynomial], name: str, span: Span) -> Polynomial:
        """Their sum, which must be positive, with none of them negative."""
        require(all(map(span.is_nonnegative, terms)), f"one of the {name} is negative somewhere")
        whole = sum(terms, ZERO)
        require(not span.has_zero(whole), f"the {name} are all 0 somewhere")
        return whole
