"""c against the parameter, with a curve for each model."""

import math
from collections.abc import Mapping
from fractions import Fraction
from typing import Any

from exact_ocrs.arithmetic.algebraic import algebraic, value_at
from exact_ocrs.arithmetic.roots import Real, Root
from exact_ocrs.errors import InputError
from exact_ocrs.parametric.piecewise import PiecewiseFunction
from exact_ocrs.presentation.figures.subject import GREY, LEGEND_AT_THE_RIGHT
from exact_ocrs.presentation.numbers import midpoint

CAPTION = "A tick marks a breakpoint, and a dot a jump."
_SAMPLES = 400
_CONSTANTS = ((0.5, "1/2", "--"), (1 - 1 / math.e, "1 − 1/e", ":"))
# How far an unbounded range is drawn, at least.
_LEAST_REACH = 10
_LARGEST_DRAWN = 10**150


def draw(axes: Any, name: str, curves: Mapping[str, PiecewiseFunction], quantity: str = "best selectability c") -> None:
    """A tick marks each breakpoint, and a dot each value that neither side tends to. There must be a curve."""
    left, right = _window(curves)
    for number, (label, function) in enumerate(curves.items()):
        color = f"C{number}"
        for span, formula in function.pieces:
            start = left if isinstance(span.start, float) else _near(span.start)
            end = right if isinstance(span.end, float) else _near(span.end)
            steps = 1 + math.ceil(_SAMPLES * (end - start) / (right - left))
            across = [start + (end - start) * k / steps for k in range(steps + 1)]
            heights = [float(formula(value)) for value in across]
            is_first = span.start == function.pieces[0].span.start
            style = {"label": label} if is_first else {"marker": "|", "markevery": [0]}
            axes.plot(list(map(float, across)), heights, color=color, clip_on=False, **style)
        for point, formula in function.exceptions:
            axes.plot(float(_near(point)), float(value_at(formula, point)), "o", color=color, clip_on=False)
    for level, constant, linestyle in _CONSTANTS:
        axes.axhline(level, color=GREY, linestyle=linestyle, linewidth=1, label=constant)
    axes.set(xlabel=f"parameter {name}", ylabel=quantity, xlim=(float(left), float(right)), ylim=(0, 1))
    axes.legend(**LEGEND_AT_THE_RIGHT)


def _window(curves: Mapping[str, PiecewiseFunction]) -> tuple[Fraction, Fraction]:
    """The range. An infinite end is replaced by one well beyond every breakpoint."""
    ends: list[Real] = []
    for function in curves.values():
        for span, _ in function.pieces:
            ends += span
    finite = [_near(end) for end in ends if not isinstance(end, float)] or [Fraction(0)]
    left = min(finite)
    right = max(finite)
    reach = max(Fraction(_LEAST_REACH), right - left, abs(left))
    if -math.inf in ends:
        left -= reach
    if math.inf in ends:
        right += reach
    if max(-left, right) > _LARGEST_DRAWN or float(left) == float(right):
        raise InputError("plot: the parameter's range is too wide or too narrow to draw")
    return left, right


def _near(point: Fraction | Root) -> Fraction:
    return midpoint(algebraic(point)) if isinstance(point, Root) else point
