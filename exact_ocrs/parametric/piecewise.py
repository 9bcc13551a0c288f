"""Functions that are rational on each of some intervals."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from fractions import Fraction

from exact_ocrs.arithmetic.rational_functions import RationalFunction
from exact_ocrs.arithmetic.roots import Real, Root, finite
from exact_ocrs.parametric.cells import Cell, Span, complexity, simplest_negative

Piece = Cell[RationalFunction]
Point = Fraction | Root


@dataclass(frozen=True)
class PiecewiseFunction:
    """The `pieces` fill an open interval. Where two meet, both formulas give the value, unless it is an exception.

    An exception's value is its own formula at its point. No formula has a pole, even at an end of its piece.
    """

    pieces: list[Piece]
    exceptions: list[tuple[Point, RationalFunction]]

    @classmethod
    def of(cls, cells: Iterable[Piece]) -> "PiecewiseFunction":
        """From intervals in order. Where the function may jump, a point with its value must stand between two."""
        pieces: list[Piece] = []
        exceptions = []
        own_value = None
        for span, formula in cells:
            if span.is_point:
                own_value = formula
                continue
            if own_value is not None and not _agree(span.start, own_value, [pieces[-1].witness, formula]):
                exceptions.append((finite(span.start), own_value))
            elif pieces and pieces[-1].witness == formula:
                span = Span(pieces.pop().span.start, span.end)
            pieces.append(Cell(span, formula))
            own_value = None
        return cls(pieces, exceptions)

    def __call__(self, value: Fraction) -> Fraction:
        """At a value inside the range."""
        for point, formula in self.exceptions:
            if point == value:
                return formula(value)
        return next(formula(value) for span, formula in self.pieces if value <= span.end)

    def jumps(self) -> list[Piece]:
        """The exceptions as pieces, each of one point."""
        return [Cell(Span(point, point), formula) for point, formula in self.exceptions]

    def limits(self) -> tuple[Fraction, Fraction]:
        """At the two ends of the range."""
        first = self.pieces[0]
        last = self.pieces[-1]
        return first.witness.limit(first.span.start), last.witness.limit(last.span.end)

    def points_below(self, bound: RationalFunction, sign: int = 1) -> Iterator[Point]:
        """Some simple points at which it is below a bound without poles, if there are any; with the sign -1, above."""
        for span, formula in self.pieces:
            value = simplest_negative(sign * (formula - bound), span)
            if value is not None:
                yield value
        for span, _ in self.pieces[1:]:
            if isinstance(span.start, Fraction) and sign * (self(span.start) - bound(span.start)) < 0:
                yield span.start
        for point, formula in self.exceptions:
            if sign * (formula - bound).sign_at(point) < 0:
                yield point


def simplest_of(points: list[Point]) -> Point | None:
    """The simplest rational one, or else any."""
    rationals = [point for point in points if isinstance(point, Fraction)]
    if rationals:
        return min(rationals, key=complexity)
    return points[0] if points else None


def _agree(point: Real, value: RationalFunction, formulas: list[RationalFunction]) -> bool:
    return not any((formula - value).sign_at(finite(point)) for formula in formulas)
