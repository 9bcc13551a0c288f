"""The real roots of polynomials, held exactly, and simple rationals between them.

An irrational root is an irreducible polynomial with an interval that holds only that one of its roots. Such a
polynomial has no rational root and no double one. So it changes sign at the root and nowhere else in the interval,
and its sign at a rational says on which side that lies. Two irreducible polynomials share no root, so narrowing the
intervals of two different roots parts them in the end.

Roots are counted by Descartes' rule: a polynomial has at most as many positive roots as its coefficients have changes
of sign, and exactly as many if that is 0 or 1. A substitution turns any interval into the positive half line.
"""

import math
from fractions import Fraction
from functools import total_ordering
from itertools import pairwise
from typing import Any

from flint import fmpq_poly

from exact_ocrs.arithmetic.rationals import to_fmpq, to_fraction


@total_ordering
class Root:
    """The only root of an irreducible `polynomial` between `lower` and `upper`. Comparisons narrow that interval.

    >>> (root,) = roots_between(fmpq_poly([-2, 0, 1]), Fraction(0), math.inf)
    >>> Fraction(7, 5) < root < Fraction(3, 2)
    True
    """

    def __init__(self, polynomial: fmpq_poly, lower: Fraction, upper: Fraction) -> None:
        self.polynomial = polynomial
        self.lower = lower
        self.upper = upper
        self._sign_below = sign_at(polynomial, lower)

    def halve(self) -> None:
        """Keep the half of the interval that holds the root."""
        middle = (self.lower + self.upper) / 2
        if self._is_above(middle):
            self.lower = middle
        else:
            self.upper = middle

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Root) or self.polynomial != other.polynomial:
            return False
        return self._is_above(other.lower) and not self._is_above(other.upper)

    def __lt__(self, other: "Real") -> bool:
        if not isinstance(other, Root):
            return not self._is_above(other)
        if self == other:
            return False
        while self.lower < other.upper and other.lower < self.upper:
            self.halve()
            other.halve()
        return self.upper <= other.lower

    def __hash__(self) -> int:
        return self.polynomial.degree()

    def __reduce__(self) -> tuple[Any, ...]:
        return _root_of, (coefficients_of(self.polynomial), self.lower, self.upper)

    def _is_above(self, number: Fraction | float) -> bool:
        if isinstance(number, float) or not self.lower < number < self.upper:
            return number <= self.lower
        return sign_at(self.polynomial, number) == self._sign_below


# A point of the line. The only floats are its two infinite ends.
Real = Fraction | Root | float


def _root_of(coefficients: list[Fraction], lower: Fraction, upper: Fraction) -> Root:
    return Root(polynomial_of(coefficients), lower, upper)


def polynomial_of(coefficients: list[Fraction]) -> fmpq_poly:
    """The polynomial with these coefficients, lowest power first."""
    return fmpq_poly([to_fmpq(coefficient) for coefficient in coefficients])


def coefficients_of(polynomial: fmpq_poly) -> list[Fraction]:
    """Lowest power first. The zero polynomial has the one coefficient 0."""
    return [to_fraction(coefficient) for coefficient in polynomial.coeffs()] or [Fraction(0)]


def sign_at(polynomial: fmpq_poly, point: Fraction | Root) -> int:
    """The sign of the polynomial's value: -1, 0 or 1."""
    if isinstance(point, Fraction):
        value = polynomial(to_fmpq(point))
        return (value > 0) - (value < 0)
    remainder = polynomial % point.polynomial
    if remainder.is_zero():
        return 0
    while _sign_changes(remainder, point.lower, point.upper):
        point.halve()
    return sign_at(remainder, (point.lower + point.upper) / 2)


def roots_between(polynomial: fmpq_poly, start: Real, end: Real) -> list[Fraction | Root]:
    """The different roots strictly between the two, in increasing order. The zero polynomial is given none.

    >>> roots_between(fmpq_poly([0, 1, -2]), Fraction(0), Fraction(1))
    [Fraction(1, 2)]
    """
    return _roots(polynomial, start, end, only_odd=False)


def crossings_between(polynomial: fmpq_poly, start: Real, end: Real) -> list[Fraction | Root]:
    """Those of the same roots at which the polynomial changes sign."""
    return _roots(polynomial, start, end, only_odd=True)


def _roots(polynomial: fmpq_poly, start: Real, end: Real, only_odd: bool) -> list[Fraction | Root]:
    if polynomial.degree() < 1:
        return []
    lower = bounds_of(start)[0]
    upper = bounds_of(end)[1]
    if isinstance(lower, float):
        lower = -_bound_on_roots(polynomial)
    if isinstance(upper, float):
        upper = _bound_on_roots(polynomial)
    if lower >= upper or not _sign_changes(polynomial, lower, upper):
        return []
    roots: list[Fraction | Root] = []
    _, factors = polynomial.numer().factor()
    for factor, multiplicity in factors:
        if multiplicity % 2 or not only_odd:
            roots += _roots_of_irreducible(fmpq_poly(factor), lower, upper)
    return sorted(root for root in roots if start < root < end)


def _bound_on_roots(polynomial: fmpq_poly) -> Fraction:
    """A power of two above Cauchy's bound on the size of every root."""
    sizes = [abs(coefficient) for coefficient in coefficients_of(polynomial)]
    bound = 1 + max(sizes) / sizes[-1]
    return Fraction(2 ** math.ceil(bound).bit_length())


def _roots_of_irreducible(polynomial: fmpq_poly, lower: Fraction, upper: Fraction) -> list[Fraction | Root]:
    """All that lie in the interval, and perhaps a rational one outside."""
    if polynomial.degree() == 1:
        constant, slope = coefficients_of(polynomial)
        return [-constant / slope]
    roots: list[Fraction | Root] = []
    intervals = [(lower, upper)]
    while intervals:
        lower, upper = intervals.pop()
        changes = _sign_changes(polynomial, lower, upper)
        if changes == 1:
            roots.append(Root(polynomial, lower, upper))
        elif changes > 1:
            middle = (lower + upper) / 2
            intervals += [(lower, middle), (middle, upper)]
    return roots


def _sign_changes(polynomial: fmpq_poly, lower: Fraction, upper: Fraction) -> int:
    """Descartes' bound on the number of roots strictly inside the interval."""
    on_unit_interval = polynomial(polynomial_of([lower, upper - lower])).numer()
    beyond_one = fmpq_poly(on_unit_interval.coeffs()[::-1])
    on_half_line = beyond_one(fmpq_poly([1, 1])).numer()
    signs = [coefficient > 0 for coefficient in on_half_line.coeffs() if coefficient]
    return sum(first != second for first, second in pairwise(signs))


def bounds_of(point: Real) -> tuple[Fraction | float, Fraction | float]:
    """A lower and an upper bound, which are the point itself unless it is an irrational root."""
    if isinstance(point, Root):
        return point.lower, point.upper
    return point, point


def decimal_bounds(root: Root, above: Fraction, below: Fraction, digits: int = 6) -> tuple[Fraction, Fraction]:
    """Neighbouring decimals with so many places or more, between the two, in which Descartes' rule finds only the root.

    >>> (root,) = roots_between(fmpq_poly([-2, 0, 1]), Fraction(0), math.inf)
    >>> [str(bound) for bound in decimal_bounds(root, Fraction(1), Fraction(2), digits=2)]
    ['141/100', '71/50']
    """
    while True:
        step = Fraction(1, 10**digits)
        while root.upper - root.lower > step:
            root.halve()
        lower = root.upper // step * step
        if root < lower:
            lower -= step
        upper = lower + step
        if above < lower and upper < below and _sign_changes(root.polynomial, lower, upper) == 1:
            return lower, upper
        digits += 1 + digits // 2


def finite(point: Real) -> Fraction | Root:
    """The point, where it is known to be no infinite end."""
    if isinstance(point, float):
        raise ArithmeticError("an infinite end is no point")
    return point


def simplest_between(start: Real, end: Real) -> Fraction:
    """The rational of least denominator strictly between the two, and of several the nearest to 0.

    >>> simplest_between(Fraction(1, 3), Fraction(1, 2)), simplest_between(Fraction(3), math.inf)
    (Fraction(2, 5), Fraction(4, 1))
    """
    while True:
        candidate = _simplest(bounds_of(start)[0], bounds_of(end)[1])
        if start < candidate < end:
            return candidate
        for point in (start, end):
            if isinstance(point, Root):
                point.halve()


def _simplest(lower: Fraction | float, upper: Fraction | float) -> Fraction:
    """The continued fractions of the two ends are followed for as long as they agree."""
    if lower < 0 < upper:
        return Fraction(0)
    if upper <= 0:
        return -_simplest(-upper, -lower)
    shared_terms = []
    while math.floor(lower) + 1 >= upper:
        term = math.floor(lower)
        shared_terms.append(term)
        next_upper = math.inf if lower == term else 1 / (lower - term)
        lower = 1 / (upper - term)
        upper = next_upper
    simplest = Fraction(math.floor(lower) + 1)
    for term in reversed(shared_terms):
        simplest = term + 1 / simplest
    return simplest
