"""The threshold algorithm in random order: each element's threshold over its value, while nothing is accepted."""

from fractions import Fraction
from typing import Any

from exact_ocrs.algorithms.threshold import alpha_at
from exact_ocrs.constraints.family import MatroidFamily
from exact_ocrs.evaluation.functions_of_time import TIME
from exact_ocrs.evaluation.prices import CorrelatedPrices
from exact_ocrs.instances.instance import problem_of
from exact_ocrs.presentation.figures.subject import GREY, LEGEND_AT_THE_RIGHT, Subject, short

_MOST_CURVES = 12
_TIMES = [Fraction(k, 100) for k in range(101)]
# A larger ratio is far off the picture, and may be too large for a float.
_LARGEST_RATIO = Fraction(10**6)
_HIGHEST_TOP = 5


def draw(axes: Any, subject: Subject) -> bool:
    """Only a matroid has prices, and they are those of independent elements that arrive one by one."""
    problem = problem_of(subject.instance)
    y = subject.values
    if y is None or problem.dependence is not None or not isinstance(problem.family, MatroidFamily):
        return False
    shown = [i for i in problem.live if y[i]][:_MOST_CURVES]
    if not shown:
        return False
    prices = CorrelatedPrices(problem.family, problem.decompositions[0], y)
    ratios = [float(min(prices.base_price(0, i) / y[i], _LARGEST_RATIO)) for i in shown]
    times = [float(time) for time in _TIMES]
    alphas = [_alpha(time) for time in _TIMES]
    curves = []
    for ratio in ratios:
        heights = [ratio * alpha for alpha in alphas]
        curves += axes.plot(times, heights)
    limit = axes.axhline(1, color=GREY, linestyle="--", linewidth=1)
    highest = max(1, max(alphas) * max(ratios))
    axes.set(xlabel="time of arrival t", ylabel="the element's threshold, over its value")
    axes.set(xlim=(0, 1), ylim=(0, min(_HIGHEST_TOP, 1.1 * highest)))
    # Given outright, since a legend would pass over a label that begins with an underscore.
    names = [f"element {short(problem.ground.labels[i])}" for i in shown]
    axes.legend([*curves, limit], [*names, "accepted below"], **LEGEND_AT_THE_RIGHT)
    return True


def _alpha(time: Fraction) -> float:
    low, _ = alpha_at(TIME).at(time).constant().enclosure()
    return float(low)
