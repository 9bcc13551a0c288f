"""Covering an interval with cells, on each of which one solution holds.

Solve a problem exactly at a rational sample, and repeat the solution with the parameter as a variable. Its quantities
are then rational functions, and it stays right for as long as some of them, the guards, stay nonnegative. So it holds
up to the nearest root on either side at which a guard changes sign. What is left on each side is covered in turn.

If a guard is 0 at the sample, the solution may hold nowhere else. The interval is then simply cut there. A problem has
finitely many solutions of the kinds that we try, and so finitely many guards and roots. Hence this ends.
"""

from collections.abc import Callable, Iterable, Iterator
from fractions import Fraction
from typing import Generic, NamedTuple, TypeVar

from flint import fmpq_poly

from exact_ocrs.arithmetic.rational_functions import RationalFunction
from exact_ocrs.arithmetic.roots import Real, Root, crossings_between, finite, roots_between, sign_at, simplest_between

W = TypeVar("W")


class Span(NamedTuple):
    """An open interval; or one point, if its ends are equal."""

    start: Real
    end: Real

    @property
    def is_point(self) -> bool:
        """Whether its ends are equal."""
        return self.start == self.end

    @property
    def inside(self) -> Fraction | Root:
        """The point, or the simplest rational of the interval."""
        return finite(self.start) if self.is_point else simplest_between(self.start, self.end)

    def holds(self, value: Fraction) -> bool:
        """Whether the value is strictly inside."""
        return self.start < value < self.end

    def within(self, other: "Span") -> "Span":
        """The part that it shares with an interval that it overlaps."""
        return Span(max(self.start, other.start), min(self.end, other.end))


class Cell(NamedTuple, Generic[W]):
    """The `witness` holds throughout the `span`."""

    span: Span
    witness: W


class AtABreak(Exception):
    """The solution that was found does not hold on both sides of the sample."""


class Guards:
    """The polynomials that a solution needs to be nonnegative, around one `sample`.

    >>> guards = Guards(Fraction(1, 2))
    >>> guards.require(fmpq_poly([3, -4]))
    >>> guards.reach(Span(Fraction(0), Fraction(1)))
    Span(start=Fraction(0, 1), end=Fraction(3, 4))
    """

    def __init__(self, sample: Fraction) -> None:
        self.sample = sample
        self._polynomials: dict[str, fmpq_poly] = {}

    def require(self, guard: fmpq_poly | RationalFunction) -> None:
        """Guard that it is nonnegative."""
        if self.sign(guard) < 0:
            raise AtABreak

    def sign(self, guard: fmpq_poly | RationalFunction) -> int:
        """Its sign at the sample, which is guarded from now on. Only what is 0 throughout has the sign 0."""
        if isinstance(guard, RationalFunction):
            return self.sign(guard.numerator) * self.sign(guard.denominator)
        if guard.is_zero():
            return 0
        sign = sign_at(guard, self.sample)
        if not sign:
            raise AtABreak
        if guard.degree() > 0:
            self._polynomials[str(guard)] = guard
        return sign

    def reach(self, span: Span) -> Span:
        """The part of the span around the sample in which no guard changes sign."""
        start, end = span
        # Those of low degree are cheap, and leave a shorter interval for the others.
        for polynomial in sorted(self._polynomials.values(), key=fmpq_poly.degree):
            for root in crossings_between(polynomial, start, end):
                if root > self.sample:
                    end = root
                    break
                start = root
        return Span(start, end)


def cells_of(span: Span, solve_around: Callable[[Fraction, Span], Cell[W]]) -> Iterator[Cell[W]]:
    """Cells that fill an interval, from left to right. `solve_around` takes a sample, and the gap that holds it."""
    pending: list[Span | Cell[W]] = [span]
    while pending:
        gap = pending.pop()
        if isinstance(gap, Cell):
            yield gap
        elif not gap.is_point:
            sample = simplest_between(*gap)
            try:
                cell = solve_around(sample, gap)
            except AtABreak:
                pending += [Span(sample, gap.end), Span(gap.start, sample)]
            else:
                pending += [Span(cell.span.end, gap.end), cell, Span(gap.start, cell.span.start)]


def merged(cells: Iterable[Cell[W]]) -> list[Cell[W]]:
    """Neighbouring cells with equal witnesses as one."""
    joined: list[Cell[W]] = []
    for span, witness in cells:
        if joined and joined[-1].witness == witness:
            span = Span(joined.pop().span.start, span.end)
        joined.append(Cell(span, witness))
    return joined


def complexity(value: Fraction) -> tuple[int, int]:
    """Simple rationals come first."""
    return value.denominator, abs(value.numerator)


def simplest_negative(function: RationalFunction, span: Span) -> Fraction | None:
    """A simple value in the interval at which a function without poles there is negative, if there is any."""
    cuts = [span.start, *roots_between(function.numerator, *span), span.end]
    samples = map(simplest_between, cuts, cuts[1:])
    return min((value for value in samples if function(value) < 0), key=complexity, default=None)
