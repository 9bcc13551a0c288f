"""Functions of time that are sums of terms a t^k exp(r t), with a and r rational.

Their sums, products and integrals are such functions again, so all of these are exact.
"""

from collections.abc import Iterable
from fractions import Fraction
from typing import NamedTuple

from ..core.algebra import Tree
from ..core.rationals import total
from ..limits import limit_states


class Term(NamedTuple):
    """coefficient * t^power * exp(rate * t)."""

    coefficient: Fraction
    power: int
    rate: Fraction


class ExponentialSum:
    """Like terms are collected, so equal functions have equal `terms`.

    >>> decay = ExponentialSum.term(rate=Fraction(-1))
    >>> ExponentialSum.term() - decay.integral() == decay
    True
    """

    def __init__(self, terms: Iterable[Term]) -> None:
        collected: dict[tuple[int, Fraction], Fraction] = {}
        for coefficient, power, rate in terms:
            collected[power, rate] = collected.get((power, rate), Fraction(0)) + coefficient
        self.terms = frozenset(Term(a, power, rate) for (power, rate), a in collected.items() if a)

    @staticmethod
    def term(coefficient: Fraction = Fraction(1), power: int = 0, rate: Fraction = Fraction(0)) -> "ExponentialSum":
        """A single term, which is the constant 1 by default."""
        return ExponentialSum([Term(coefficient, power, rate)])

    def __eq__(self, other: object) -> bool:
        return isinstance(other, ExponentialSum) and self.terms == other.terms

    def __hash__(self) -> int:
        return hash(self.terms)

    def __sub__(self, other: "ExponentialSum") -> "ExponentialSum":
        negated = [Term(-a, power, rate) for a, power, rate in other.terms]
        return ExponentialSum([*self.terms, *negated])

    def __mul__(self, other: "ExponentialSum") -> "ExponentialSum":
        limit_states(100 * len(self.terms) * len(other.terms))
        products = []
        for a, k, r in self.terms:
            products += [Term(a * b, k + m, r + s) for b, m, s in other.terms]
        return ExponentialSum(products)

    def integral(self) -> "ExponentialSum":
        """From 0 to t."""
        terms = []
        for term in self.terms:
            terms += _antiderivative(term)
        at_zero = total(term.coefficient for term in terms if term.power == 0)
        return ExponentialSum([*terms, Term(-at_zero, 0, Fraction(0))])

    def at_one(self) -> Tree:
        """The value at t = 1, as a formula.

        Each a exp(r) is written as a + a (exp(r) - 1), and the a are summed exactly. At a tiny r they are huge and
        cancel, which would otherwise cost an enclosure all its digits.
        """
        parts: list[Tree] = [total(term.coefficient for term in self.terms)]
        for coefficient, _, rate in sorted(self.terms):
            if rate:
                parts.append(("*", coefficient, ("-", ("exp", rate), Fraction(1))))
        return _summed(parts)


def _antiderivative(term: Term) -> list[Term]:
    coefficient, power, rate = term
    if not rate:
        return [Term(coefficient / (power + 1), power + 1, rate)]
    # By parts: t^k exp(r t) integrates to t^k exp(r t) / r, less k / r times the integral for k - 1.
    terms = []
    for k in range(power, -1, -1):
        coefficient /= rate
        terms.append(Term(coefficient, k, rate))
        coefficient *= -k
    return terms


def _summed(parts: list[Tree]) -> Tree:
    """In halves, to keep the tree shallow."""
    if len(parts) == 1:
        return parts[0]
    half = len(parts) // 2
    return ("+", _summed(parts[:half]), _summed(parts[half:]))
