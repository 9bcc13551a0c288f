"""The rows of a sweep against the name that varies, with any guess and its limits."""

import math
import sys
import textwrap
from collections.abc import Callable
from fractions import Fraction
from functools import partial
from typing import Any, NamedTuple

from exact_ocrs.errors import printable
from exact_ocrs.extras import require_extra
from exact_ocrs.presentation import figures
from exact_ocrs.presentation.figures.subject import GREY
from exact_ocrs.presentation.numbers import brief

_SAMPLES = 200
_LONGEST_LINE = 80
_LONGEST_LABEL = 36
# Values that span more than this factor are drawn on a logarithmic axis.
_WIDE_SPAN = 50
# Far inside the range of floats, where matplotlib can still add margins and ticks.
_LARGEST_DRAWN = Fraction(10) ** (sys.float_info.max_10_exp // 2)


class Mark(NamedTuple):
    """A row's bounds, which are equal if it is exact."""

    at: Fraction
    lower: Fraction
    upper: Fraction


class Curve(NamedTuple):
    """A guess, from `start` on if there is one. `limits` are by words such as `as N tends to infinity`."""

    function: Callable[[Fraction], Fraction]
    equation: str
    start: Fraction | None
    limits: dict[str, Fraction]


class Plot(NamedTuple):
    """`missing` are the values at which nothing was found."""

    title: str
    name: str
    quantity: str
    marks: list[Mark]
    missing: list[Fraction]
    guess: Curve | None


def drawn(plot: Plot, format: str) -> bytes:
    """As SVG, PDF or PNG."""
    return figures.drawn(partial(_draw, plot=plot), format)


def _draw(axes: Any, plot: Plot) -> None:
    """Rows are marks and only a guess is a line, since nothing is known between the rows."""
    values = sorted([mark.at for mark in plot.marks] + plot.missing)
    is_logarithmic = _draw_axis(axes, values)
    _draw_rows(axes, plot)
    if plot.guess is not None:
        heights = axes.get_ylim()
        _draw_guess(axes, plot.guess, values, is_logarithmic)
        _keep_in_view(axes, [*heights, *map(_float, plot.guess.limits.values())])
    axes.set(xlabel=plot.name, ylabel=textwrap.fill(plot.quantity, _LONGEST_LABEL))
    axes.set_title(_in_lines(plot.title), fontsize="medium")
    axes.figure.legend(loc="outside lower center", frameon=False)


def _draw_axis(axes: Any, values: list[Fraction]) -> bool:
    """Whether it is logarithmic: the values span widely, and crowd at the low end."""
    least = _float(values[0])
    middle = _float(values[(len(values) - 1) // 2])
    greatest = _float(values[-1])
    if least > 0 and greatest >= _WIDE_SPAN * least and greatest > 4 * middle:
        axes.set_xscale("log")
        # Its own labels are formulas, which our style draws as their source.
        axes.xaxis.set_major_formatter("{x:g}")
        axes.xaxis.set_minor_formatter("")
        return True
    if all(value.denominator == 1 for value in values):
        ticker = require_extra("matplotlib.ticker")
        axes.xaxis.set_major_locator(ticker.MaxNLocator(integer=True, min_n_ticks=1))
    return False


def _draw_rows(axes: Any, plot: Plot) -> None:
    exact = [mark for mark in plot.marks if mark.lower == mark.upper]
    bounded = [mark for mark in plot.marks if mark.lower < mark.upper]
    if exact:
        across = [_float(mark.at) for mark in exact]
        heights = [_float(mark.lower) for mark in exact]
        axes.plot(across, heights, "o", color="C0", markersize=5, zorder=3, label="exact")
    if bounded:
        across = [_float(mark.at) for mark in bounded]
        middles = [_float((mark.lower + mark.upper) / 2) for mark in bounded]
        radii = [_float((mark.upper - mark.lower) / 2) for mark in bounded]
        axes.errorbar(across, middles, radii, linestyle="none", color="C2", capsize=5, label="rigorous bounds")
    if plot.missing:
        across = list(map(_float, plot.missing))
        on_the_axis = {"transform": axes.get_xaxis_transform(), "clip_on": False}
        axes.plot(across, [0] * len(across), "x", color="C3", label="no value", **on_the_axis)


def _draw_guess(axes: Any, guess: Curve, values: list[Fraction], is_logarithmic: bool) -> None:
    first = _float(values[0] if guess.start is None else guess.start)
    last = _float(values[-1])
    shares = [k / _SAMPLES for k in range(_SAMPLES + 1)]
    if is_logarithmic:
        across = [first ** (1 - share) * last**share for share in shares]
    else:
        across = [first + (last - first) * share for share in shares]
    heights = [_height(guess, point) for point in across]
    axes.plot(across, heights, "--", color="C1", linewidth=1, label=_in_lines(f"guess, not proved: {guess.equation}"))
    for (words, limit), style in zip(guess.limits.items(), (":", "-.")):
        label = f"limit of the guess {words}: {brief(limit)}"
        axes.axhline(_float(limit), color=GREY, linestyle=style, linewidth=1, label=label)


def _height(guess: Curve, point: float) -> float:
    try:
        return _float(guess.function(Fraction(point)))
    except ZeroDivisionError:
        return math.nan


def _keep_in_view(axes: Any, heights: list[float]) -> None:
    """A pole of the guess between two rows must not set the scale."""
    margin = (max(heights) - min(heights)) / 25
    axes.set_ylim(min(heights) - margin, max(heights) + margin)


def _float(number: Fraction) -> float:
    return float(max(-_LARGEST_DRAWN, min(number, _LARGEST_DRAWN)))


def _in_lines(text: str) -> str:
    return textwrap.fill(printable(text), _LONGEST_LINE, max_lines=3)
