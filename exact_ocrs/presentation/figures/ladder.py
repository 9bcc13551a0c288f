"""What each algorithm earns, under the ex-ante relaxation and the prophet."""

from typing import Any

from exact_ocrs.presentation.figures.subject import GREY, LEGEND_AT_THE_RIGHT, Subject, colour_of, unit_for
from exact_ocrs.presentation.numbers import midpoint

CAPTION = "Expected values. The ex-ante relaxation and the prophet do not depend on the order of arrival."


def draw(axes: Any, subject: Subject) -> bool:
    """A bar for each yardstick, and under those a bar for each algorithm in each model."""
    ladder = subject.ladder
    if ladder is None:
        return False
    unit, unit_text = unit_for(ladder.ex_ante)
    yardsticks = ladder.yardsticks()
    names = [*yardsticks, *ladder.earned]
    axes.barh(range(len(yardsticks)), [float(value / unit) for value in yardsticks.values()], 0.6, color=GREY)
    for value in yardsticks.values():
        axes.axvline(float(value / unit), color=GREY, linestyle=":", linewidth=1)
    for number, arrival in enumerate(ladder.models):
        thickness = 0.8 / len(ladder.models)
        earned = {name: values[arrival] for name, values in ladder.earned.items() if arrival in values}
        down = [names.index(name) - 0.4 + thickness * (number + 0.5) for name in earned]
        lengths = [float(midpoint(value) / unit) for value in earned.values()]
        axes.barh(down, lengths, thickness, color=colour_of(arrival), label=arrival)
    axes.set_yticks(range(len(names)), names)
    axes.invert_yaxis()
    axes.set(xlabel=f"expected value{unit_text}")
    if ladder.earned:
        axes.legend(**LEGEND_AT_THE_RIGHT)
    return True
