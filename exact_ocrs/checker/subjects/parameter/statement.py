"""What the certificate says that c is: its pieces, its exceptions and its limits. Nothing here shows that it is so."""

from fractions import Fraction

from ...core.rationals import show
from ...errors import require
from ...parametric.polynomials import Quotient
from ...parametric.signs import End, Span, place_of
from ...reading.numbers import number
from ...reading.shapes import Json, listed, table
from .reading import Line, read_quotient

Piece = tuple[Span, Quotient]


class Statement:
    """c is each piece's formula on its interval, and at its ends inside the range, except at the `exceptions`."""

    def __init__(self, certificate: Json, line: Line) -> None:
        cells = line.cells(certificate["pieces"], line.range, "the pieces", "numerator denominator")
        self.pieces: list[Piece] = [(span, read_quotient(keys, span)) for span, keys in cells]
        for span, formula in self.pieces:
            for end in (span.start, span.end):
                has_pole = not isinstance(end, float) and Span(end, end).has_zero(formula.denominator)
                require(not has_pole, "a formula divides by zero at an end of its piece")

        self.exceptions: list[Piece] = []
        for entry in listed(certificate.get("exceptions", []), "the exceptions"):
            keys = table(entry, "an exception", "at numerator denominator")
            point = line.end(keys["at"])
            is_inside = place_of(line.range.start) < place_of(point) < place_of(line.range.end)
            require(is_inside, "an exception is outside the range")
            span = Span(point, point)
            self.exceptions.append((span, read_quotient(keys, span)))

        limits = table(certificate["limits"], "the limits", "from to")
        self.limits = [number(limits[key], "a limit", None) for key in ("from", "to")]
        _require_limit(self.pieces[0][1], line.range.start, self.limits[0])
        _require_limit(self.pieces[-1][1], line.range.end, self.limits[1])

    def formulas_on(self, span: Span) -> list[Quotient]:
        """All that c is said to be on a cell. An interval must lie in one piece."""
        own = [formula for point, formula in self.exceptions if point.contains(span)]
        formulas = own or [formula for piece, formula in self.pieces if piece.contains(span)]
        require(formulas, "a cell lies in more than one piece")
        return formulas


def _require_limit(formula: Quotient, end: End, limit: Fraction) -> None:
    difference = formula - Quotient.of(limit)
    if isinstance(end, float):
        is_limit = difference.numerator.degree < difference.denominator.degree
    else:
        is_limit = Span(end, end).sign(difference) == 0
    require(is_limit, f"the formula does not tend to {show(limit)} at its end of the range")
