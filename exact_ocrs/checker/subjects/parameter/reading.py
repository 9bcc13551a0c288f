"""The parameter and its range, the named roots, and the polynomials and cells that a certificate writes."""

import re
from bisect import bisect_left
from fractions import Fraction
from itertools import pairwise
from math import inf

from ...errors import require
from ...limits import MAX_LISTED
from ...parametric.polynomials import Polynomial, Quotient
from ...parametric.signs import End, Root, Span, place_of
from ...reading.numbers import number
from ...reading.shapes import Json, at_most, brief, having, listed, table

# No name may look like a constant: so not pi, and no Greek capital that passes for a Latin one.
_NAME = re.compile("[A-Za-z]{1,30}|[α-ορ-ωΓΔΘΛΞΦΨΩ]")
_TAKEN_NAMES = ("e", "pi", "exp", "log", "ln", "sqrt", "inf", "infinity", "oo", "nan", "average", "generic", "own")
_ROOT_NAME = re.compile(r"r[0-9]{1,9}")
_INFINITE = {"inf": inf, "-inf": -inf}


class Line:
    """The parameter's `name` and `range`, and the ends that may be named in it.

    The roots' intervals are disjoint, and no rational end lies in one. So ends are ordered by their places.
    """

    def __init__(self, parameter: Json, roots: Json) -> None:
        keys = table(parameter, "the parameter", "name from to")
        self.name = keys["name"]
        is_name = isinstance(self.name, str) and _NAME.fullmatch(self.name) and self.name.lower() not in _TAKEN_NAMES
        require(is_name, f"the parameter cannot be named {brief(self.name)}")

        self._roots = {name: _read_root(name, written) for name, written in having(roots, "roots", "").items()}
        self._intervals = sorted((root.lower, root.upper) for root in self._roots.values())
        for (_, upper), (next_lower, _) in pairwise(self._intervals):
            require(upper < next_lower, "the intervals of two roots meet")
        self.range = Span(self._rational_or_infinite(keys["from"]), self._rational_or_infinite(keys["to"]))
        require(place_of(self.range.start) < place_of(self.range.end), "the parameter's range is empty")

    def end(self, written: Json) -> End:
        """A number, `inf`, `-inf` or the name of a root."""
        if isinstance(written, str) and written in self._roots:
            return self._roots[written]
        return self._rational_or_infinite(written)

    def span(self, keys: Json) -> Span:
        """The keys `from` and `to`."""
        return Span(self.end(keys["from"]), self.end(keys["to"]))

    def cells(
        self, written: Json, whole: Span, place: str, required: str, optional: str = ""
    ) -> list[tuple[Span, Json]]:
        """Objects with these further keys, whose open intervals fill `whole` in order. A point has one cell, itself."""
        entries = [
            table(entry, f"an entry of {place}", f"from to {required}", optional) for entry in listed(written, place)
        ]
        spans = [self.span(entry) for entry in entries]
        require_chain(spans, whole, place)
        is_proper = len(spans) == 1 if whole.is_point else not any(span.is_point for span in spans)
        require(is_proper, f"an entry of {place} is empty")
        return list(zip(spans, entries))

    def _rational_or_infinite(self, written: Json) -> Fraction | float:
        if isinstance(written, str) and written in _INFINITE:
            return _INFINITE[written]
        value = number(written, "an end", None)
        following = bisect_left(self._intervals, value, key=lambda interval: interval[1])
        is_apart = following == len(self._intervals) or value < self._intervals[following][0]
        require(is_apart, "a rational end lies in the interval of a root")
        return value


def require_chain(spans: list[Span], whole: Span, place: str) -> None:
    """Each span starts where the last one ended, and together they run forward through the whole."""
    starts = [span.start for span in spans] + [whole.end]
    ends = [whole.start] + [span.end for span in spans]
    require(spans and starts == ends, f"there is a gap or an overlap in {place}")
    require(all(place_of(span.start) <= place_of(span.end) for span in spans), f"an entry of {place} runs backward")


def _read_root(name: Json, written: Json) -> Root:
    require(isinstance(name, str) and _ROOT_NAME.fullmatch(name), f"a root cannot be named {brief(name)}")
    keys = table(written, "a root", "polynomial lower upper")
    lower = number(keys["lower"], "a root's bound", None)
    upper = number(keys["upper"], "a root's bound", None)
    return Root(read_polynomial(keys["polynomial"]), lower, upper)


def read_polynomial(written: Json) -> Polynomial:
    """Whole coefficients, lowest power first."""
    coefficients = [number(each, "a coefficient", None) for each in at_most(written, "a polynomial", MAX_LISTED)]
    require(all(each.denominator == 1 for each in coefficients), "a coefficient must be a whole number")
    return Polynomial(each.numerator for each in coefficients)


def read_polynomials(written: Json, place: str, length: int) -> list[Polynomial]:
    """A list of so many."""
    return [read_polynomial(each) for each in listed(written, place, length)]


def read_denominator(keys: Json, span: Span) -> Polynomial:
    """The key `denominator`, which must be positive throughout."""
    denominator = read_polynomial(keys["denominator"])
    is_positive = not span.has_zero(denominator) and span.sign(denominator) == 1
    require(is_positive, "a denominator is not positive throughout")
    return denominator


def read_quotient(keys: Json, span: Span) -> Quotient:
    """The keys `numerator` and `denominator`. The denominator may be negative throughout, and is then turned."""
    return quotient_on(read_polynomial(keys["numerator"]), read_polynomial(keys["denominator"]), span)


def quotient_on(numerator: Polynomial, denominator: Polynomial, span: Span) -> Quotient:
    """The quotient, which must have a value throughout."""
    require(not span.has_zero(denominator), "a formula divides by zero somewhere")
    sign = span.leaning(denominator)
    return Quotient(numerator * sign, denominator * sign)
