"""Each element's chance of selection in each model, beside the paper's two constants."""

import math
from typing import Any

from exact_ocrs.instances.instance import problem_of
from exact_ocrs.presentation.figures.subject import GREY, LEGEND_AT_THE_RIGHT, Subject, name_elements

_MARKERS = "osD^vP*X"
_CONSTANTS = ((0.5, "1/2", "--"), (1 - 1 / math.e, "1 − 1/e", ":"))


def draw(axes: Any, subject: Subject) -> bool:
    """The models' marks for one element stand side by side, so that none hides another."""
    x = subject.instance.x
    live = [label for label in subject.instance.order if x[label]]
    # Where every mark of a model is its c, the table of the models has said it all.
    if all(len(set(chances.values())) <= 1 for chances in subject.chances.values()):
        return False
    for number, (arrival, chances) in enumerate(subject.chances.items()):
        shift = 0.5 * (number + 0.5) / len(subject.chances) - 0.25
        across = [position + shift for position in range(len(live))]
        heights = [float(chances[label]) for label in live]
        axes.plot(across, heights, linestyle="none", marker=_marker(number), label=arrival, markersize=5, clip_on=False)
    # The paper's guarantees are for independent elements that arrive one by one.
    constants = _CONSTANTS if problem_of(subject.instance).dependence is None else ()
    for level, name, style in constants:
        axes.axhline(level, color=GREY, linestyle=style, linewidth=1, label=name)
    name_elements(axes, live)
    axes.set(ylabel="Pr[selected | active]", ylim=(0, 1))
    axes.legend(**LEGEND_AT_THE_RIGHT)
    return True


def _marker(number: int) -> str | tuple[int, int, int]:
    """Past the named shapes come asterisks, with ever more arms."""
    if number < len(_MARKERS):
        return _MARKERS[number]
    arms = 3 + number - len(_MARKERS)
    return arms, 2, 0
