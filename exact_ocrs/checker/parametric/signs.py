"""The sign of a polynomial throughout an open interval, or at a point. Either may end at an irrational root.

All rests on Descartes' rule. The number of positive roots, counted with multiplicity, is the number of changes of sign
in the coefficients, or less than that by an even number. A substitution turns any interval into the positive half line.
So no change means no root, and an odd number means some. Otherwise the interval is halved. That ends if the polynomial
has no repeated factor, since on short enough intervals the count is then 0 or 1.
"""

from fractions import Fraction
from functools import cached_property
from itertools import accumulate, count, pairwise
from math import lcm

from ..errors import Rejected, require
from .polynomials import Polynomial, Quotient, common_factor

# After so many halvings a common factor is suspected, and is sought by Euclid's algorithm, which is slow.
_PATIENCE = 64


def sign_changes(polynomial: Polynomial, low: Fraction, high: Fraction) -> int:
    """Descartes' bound on the number of roots strictly between the two.

    >>> sign_changes(Polynomial([-2, 0, 1]), Fraction(1), Fraction(3, 2))
    1
    """
    unit = lcm(low.denominator, high.denominator)
    start = int(low * unit)
    width = int(high * unit) - start
    # The roots are multiplied by the unit, moved down by the start, and divided by the width.
    terms = _times_powers(list(reversed(polynomial.coefficients)), unit)[::-1]
    if start:
        shifted = _shifted(_times_powers(terms, start))
        terms = [term // start**power for power, term in enumerate(shifted)]
    terms = _times_powers(terms, width)
    # Now u = 1/(1 + v) takes the positive v to the u between 0 and 1.
    signs = [term > 0 for term in _shifted(terms[::-1]) if term]
    return sum(first != second for first, second in pairwise(signs))


def _times_powers(terms: list[int], base: int) -> list[int]:
    """From the coefficients of p(u), those of p(base u)."""
    return [term * base**power for power, term in enumerate(terms)]


def _shifted(terms: list[int]) -> list[int]:
    """From the coefficients of p(u), those of p(u + 1), by Horner's rule."""
    highest_first = terms[::-1]
    for length in range(len(terms), 1, -1):
        highest_first[:length] = accumulate(highest_first[:length])
    return highest_first[::-1]


def _has_root(polynomial: Polynomial, low: Fraction, high: Fraction) -> bool:
    """Strictly between the two. The polynomial is not 0."""
    intervals = [(low, high)] if low < high else []
    halvings = 0
    while intervals:
        low, high = intervals.pop()
        changes = sign_changes(polynomial, low, high)
        if not changes:
            continue
        middle = (low + high) / 2
        if changes % 2 or not polynomial.sign_at(middle):
            return True
        intervals += [(low, middle), (middle, high)]
        halvings += 1
        if halvings == _PATIENCE:
            polynomial //= common_factor(polynomial, polynomial.derivative())
    return False


def _odd_part(polynomial: Polynomial) -> Polynomial:
    """The factor that leaves a square. It has the same sign, and its roots are simple, so it changes sign at each."""
    repeated = common_factor(polynomial, polynomial.derivative())
    if repeated.degree == 0:
        return polynomial
    # A root has an odd multiplicity in `repeated` exactly if it has an even one here.
    return polynomial // repeated // _odd_part(repeated)


class Root:
    """The only root of a polynomial from `lower` to `upper`. That interval narrows as it is used.

    `place` is a fixed rational in the stated interval. It orders the root among numbers outside that.
    """

    def __init__(self, polynomial: Polynomial, lower: Fraction, upper: Fraction) -> None:
        is_crossed = lower < upper and polynomial.sign_at(lower) * polynomial.sign_at(upper) < 0
        require(is_crossed and sign_changes(polynomial, lower, upper) == 1, "an interval does not isolate one root")
        self.polynomial = polynomial.primitive()
        self.lower = lower
        self.upper = upper
        self.stated_interval = (lower, upper)
        self.place = (lower + upper) / 2

    def sign_of(self, polynomial: Polynomial) -> int:
        """The sign here of a polynomial that is not 0. The interval is left with no other root of it, ends included."""
        is_zero = False
        while (quotient := polynomial.over(self.polynomial)) is not None:
            polynomial = quotient
            is_zero = True
        for halvings in count(1):
            is_clear_at_ends = polynomial.sign_at(self.lower) and polynomial.sign_at(self.upper)
            if is_clear_at_ends and not sign_changes(polynomial, self.lower, self.upper):
                break
            if halvings == _PATIENCE:
                self._require_irreducible(common_factor(polynomial, self.polynomial).degree == 0)
            self._halve()
        return 0 if is_zero else polynomial.sign_at(self.lower)

    def _halve(self) -> None:
        middle = (self.lower + self.upper) / 2
        sign = self.polynomial.sign_at(middle)
        self._require_irreducible(sign != 0)
        if sign == self.polynomial.sign_at(self.lower):
            self.lower = middle
        else:
            self.upper = middle

    def _require_irreducible(self, seems_so: bool) -> None:
        require(seems_so, "the polynomial of a root must be irreducible, of degree 2 or more")


# The only floats are the two infinite ends.
End = Fraction | Root | float


def place_of(end: End) -> Fraction | float:
    """A number that is ordered as the end is."""
    return end.place if isinstance(end, Root) else end


class Span:
    """An open interval; or one point, if its ends are the same. No end may lie in the interval of another.

    >>> Span(Fraction(0), Fraction(1)).sign(Polynomial([1, -4, 4]))
    1
    """

    def __init__(self, start: End, end: End) -> None:
        self.start = start
        self.end = end
        self.is_point = start == end
        self._signs: dict[tuple[int, ...], int | None] = {}

    def contains(self, other: "Span") -> bool:
        """Whether the other lies in this one, or at its ends."""
        return place_of(self.start) <= place_of(other.start) and place_of(other.end) <= place_of(self.end)

    def sign(self, function: Polynomial | Quotient) -> int | None:
        """0 if it is 0 throughout. Else 1 if it is nowhere negative, -1 if nowhere positive, and None if it is both."""
        polynomial = function.numerator if isinstance(function, Quotient) else function
        if polynomial.coefficients not in self._signs:
            self._signs[polynomial.coefficients] = self._find_sign(polynomial)
        return self._signs[polynomial.coefficients]

    def steady_sign(self, function: Polynomial | Quotient) -> int:
        """The outcome of a comparison, which must be the same throughout, but for ties."""
        sign = self.sign(function)
        if sign is None:
            raise Rejected("a comparison changes its outcome inside the cell")
        return sign

    def is_nonnegative(self, function: Polynomial | Quotient) -> bool:
        """Whether it is nowhere negative."""
        return self.sign(function) in (0, 1)

    def has_zero(self, polynomial: Polynomial) -> bool:
        """Whether it is 0 anywhere."""
        if self.is_point or not polynomial:
            return self.leaning(polynomial) == 0
        if not sign_changes(polynomial, *self._edges(polynomial, outer=True)):
            return False
        for end in (self.start, self.end):
            if isinstance(end, Root):
                end.sign_of(polynomial)  # This leaves no root between the end and its inner edge.
        return _has_root(polynomial, *self._edges(polynomial, outer=False))

    def leaning(self, polynomial: Polynomial) -> int:
        """Its sign at the point; or else just to the right of one fixed value inside."""
        if not polynomial:
            return 0
        if self.is_point and isinstance(self.start, Root):
            return self.start.sign_of(polynomial)
        sample = self._sample
        # Just right of the sample, a polynomial has the sign of its first derivative that is not 0 there.
        while not self.is_point and not polynomial.sign_at(sample):
            polynomial = polynomial.derivative()
        return polynomial.sign_at(sample)

    def _find_sign(self, polynomial: Polynomial) -> int | None:
        may_cross = polynomial and not self.is_point and self.has_zero(polynomial)
        if may_cross and self.has_zero(_odd_part(polynomial)):
            return None
        return self.leaning(polynomial)

    @cached_property
    def _sample(self) -> Fraction:
        low = self.start.upper if isinstance(self.start, Root) else self.start
        high = self.end.lower if isinstance(self.end, Root) else self.end
        if isinstance(low, Fraction):
            return (low + high) / 2 if isinstance(high, Fraction) else low + 1
        return high - 1 if isinstance(high, Fraction) else Fraction(0)

    def _edges(self, polynomial: Polynomial, outer: bool) -> tuple[Fraction, Fraction]:
        """Rational ends, just outside the span or just inside. An infinite end is replaced by one beyond every root."""
        low = self.start
        high = self.end
        if isinstance(low, Root):
            low = low.lower if outer else low.upper
        if isinstance(high, Root):
            high = high.upper if outer else high.lower
        if isinstance(low, Fraction) and isinstance(high, Fraction):
            return low, high
        finite_sizes = [abs(edge) for edge in (low, high) if isinstance(edge, Fraction)]
        beyond = _bound_on_roots(polynomial) + sum(finite_sizes)
        return low if isinstance(low, Fraction) else -beyond, high if isinstance(high, Fraction) else beyond


def _bound_on_roots(polynomial: Polynomial) -> Fraction:
    """Cauchy's: every root is less in size."""
    sizes = [abs(coefficient) for coefficient in polynomial.coefficients]
    return Fraction(2 + max(sizes) // sizes[-1])
