"""What rules select and earn when x is a function of the parameter.

Fractions of polynomials are slow. So with x_i = a_i / q_i, every amount is held times the product of the q_i. Each
element arrives once, so that makes it a polynomial, and each division by a q_i is exact.
"""

from abc import ABC, abstractmethod
from fractions import Fraction
from math import prod
from typing import Generic, NamedTuple, TypeVar

from flint import fmpq_poly

from exact_ocrs.arithmetic.rational_functions import RationalFunction
from exact_ocrs.arithmetic.roots import sign_at
from exact_ocrs.parametric.cells import Guards

S = TypeVar("S", covariant=True)
ZERO = fmpq_poly([])


class Rule(NamedTuple):
    """The deterministic algorithm that is best for the dual `weights` at the point `x`. Both go by row."""

    x: tuple[Fraction, ...]
    weights: tuple[Fraction, ...]


class Solved(NamedTuple, Generic[S]):
    """Around a sample, the `scheme` reaches the `value`. The `prices` of the rows should show that none does better."""

    value: RationalFunction
    scheme: S
    prices: list[RationalFunction]


class Game(ABC):
    """One arrival model on one stretch. Each of the `rows` is an orbit of live elements, and `x` goes by row."""

    def __init__(self, rows: list[list[int]], x: list[RationalFunction], inside: Fraction) -> None:
        """`x` goes by element here, and `inside` is any value in the stretch."""
        self.rows = rows
        self.x = [x[row[0]] for row in rows]
        signs = [sign_at(probability.denominator, inside) for probability in self.x]
        self._numerators = [sign * probability.numerator for sign, probability in zip(signs, self.x)]
        self._denominators = [sign * probability.denominator for sign, probability in zip(signs, self.x)]
        # It is positive throughout the stretch.
        self.scale = prod((q ** len(row) for q, row in zip(self._denominators, rows)), start=fmpq_poly([1]))

    @abstractmethod
    def chances(self, rule: Rule) -> list[RationalFunction]:
        """For each row, the chance that the rule selects an active element of it."""

    @abstractmethod
    def most(self, weights: list[fmpq_poly], guards: Guards) -> RationalFunction:
        """The most that any algorithm earns around the sample, if a selection earns the weight of its row."""

    def if_active(self, row: int, amount: fmpq_poly) -> fmpq_poly:
        """The amount times the row's x."""
        product = amount * self._numerators[row]
        denominator = self._denominators[row]
        return product if denominator.is_one() else product // denominator
