"""Cutting the range into stretches, on each of which c is continuous.

c is the value of a finite game whose payoffs are polynomials in x. So it is continuous for as long as x is, and the
same elements are live. It can jump where an x_i touches 0, since that element's demand vanishes. With `values` it can
also jump where x changes its formula. Those points are stretches of their own, between the open ones.

A point is solved through the interval on its right. If the point is rational, everything is held constant there. If
not, the x_i that vanish at it are left out, and what holds just to its right holds at it too, by continuity.
"""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from fractions import Fraction
from itertools import pairwise

from exact_ocrs.arithmetic.rational_functions import RationalFunction
from exact_ocrs.arithmetic.rationals import abridged
from exact_ocrs.arithmetic.roots import Root, finite, roots_between, simplest_between
from exact_ocrs.constraints.family import Family
from exact_ocrs.errors import InputError, note
from exact_ocrs.limits import Budget
from exact_ocrs.parametric.cells import Cell, Span, W, merged
from exact_ocrs.parametric.covers import Cover, covers_of, require_nonnegative, require_within_bounds
from exact_ocrs.parametric.ex_ante import Relaxation, Relaxed, Vector
from exact_ocrs.problems.parametric import ParametricProblem


@dataclass(frozen=True)
class Stretch:
    """On the `span`, each x_i is one function, which is 0 throughout or nowhere.

    `room` is the interval on which to solve, and is the span unless that is a point. `covers` has cells for each part
    that is not relaxed. With `values`, `optima` shows that x is an optimum of the ex-ante relaxation.
    """

    span: Span
    room: Span
    x: Vector
    covers: list[list[Cell[Cover]]]
    optima: list[Cell[Relaxed]] | None


def on_span(span: Span, cells: Iterable[Cell[W]]) -> list[Cell[W]]:
    """The cells of a stretch's room as those of its span. A point needs only the first."""
    if span.is_point:
        return [Cell(span, next(iter(cells)).witness)]
    return list(cells)


def stretches_of(problem: ParametricProblem, parts: list[Family], budget: Budget) -> list[Stretch]:
    """Intervals, with a point between each two. Raises `Inadmissible` if the instance is not admissible throughout."""
    if "decomposition" in problem.document:
        raise InputError("decomposition: it belongs to one x, and not to a range; leave it out, or give --at")
    budget.tick("admitting x")
    cutter = _Cutter(problem, parts, budget)
    intervals = list(cutter.intervals())
    stretches = intervals[:1]
    for interval in intervals[1:]:
        stretches += [cutter.point_before(interval), interval]
    return stretches


class _Cutter:
    def __init__(self, problem: ParametricProblem, parts: list[Family], budget: Budget) -> None:
        self._problem = problem
        self._parts = parts
        self._is_relaxed = "relaxation" in problem.document
        self._budget = budget
        self._range = Span(problem.parameter.start, problem.parameter.end)
        self._relaxation = Relaxation(parts, self._is_relaxed, problem.values or [], budget)

    def intervals(self) -> Iterator[Stretch]:
        """The open stretches."""
        if self._problem.x is not None:
            require_within_bounds(self._parts, self._problem.x, self._range)
            require_nonnegative(self._problem.y or [], self._range)
            for span in _between_zeros(self._problem.x, self._range):
                yield self._stretch(span, span, self._problem.x, None)
            return
        self._relaxation.require_distributions(self._range)
        optima = list(self._relaxation.cells(self._range))
        self._note_other_optima(optima)
        for whole_span, x in merged(Cell(span, optimum.x) for span, optimum in optima):
            for span in _between_zeros(x, whole_span):
                yield self._stretch(span, span, x, _clipped(optima, span))

    def point_before(self, interval: Stretch) -> Stretch:
        """The point at which an open stretch starts."""
        point = finite(interval.span.start)
        span = Span(point, point)
        if isinstance(point, Root):
            x = [probability if probability.sign_at(point) else RationalFunction.of(0) for probability in interval.x]
            covers = [on_span(span, cells) for cells in interval.covers]
            optima = None if interval.optima is None else on_span(span, interval.optima)
            return Stretch(span, interval.span, x, covers, optima)
        room = Span(point, point + 1)
        if interval.optima is None:
            x = [RationalFunction.of(probability(point)) for probability in interval.x]
            return self._stretch(span, room, x, None)
        optima = on_span(span, self._relaxation.at(point).cells(room))
        return self._stretch(span, room, optima[0].witness.x, optima)

    def _stretch(self, span: Span, room: Span, x: Vector, optima: list[Cell[Relaxed]] | None) -> Stretch:
        covers = [on_span(span, cells) for cells in covers_of(self._parts, self._is_relaxed, x, room, self._budget)]
        return Stretch(span, room, x, covers, optima)

    def _note_other_optima(self, optima: list[Cell[Relaxed]]) -> None:
        samples = [simplest_between(*span) for span, _ in optima]
        samples += [span.start for span, _ in optima[1:] if isinstance(span.start, Fraction)]
        for sample in samples:
            if self._relaxation.has_other_optima(sample):
                note(
                    f"values: the ex-ante relaxation has several optima, as at {self._problem.parameter.name} = "
                    f"{abridged(sample)}; c is that of the x in the result, and --at may choose another"
                )
                return


def _between_zeros(x: Vector, span: Span) -> list[Span]:
    zeros: set[Fraction | Root] = set()
    for probability in dict.fromkeys(x):
        zeros.update(roots_between(probability.numerator, *span))
    return [Span(start, end) for start, end in pairwise([span.start, *sorted(zeros), span.end])]


def _clipped(cells: list[Cell[W]], span: Span) -> list[Cell[W]]:
    overlapping = [cell for cell in cells if cell.span.start < span.end and span.start < cell.span.end]
    return [Cell(cell.span.within(span), cell.witness) for cell in overlapping]
