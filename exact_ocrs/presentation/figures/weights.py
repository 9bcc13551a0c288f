"""The dual weights of each model: what the elements are worth in its worst prophet instance."""

from typing import Any

from exact_ocrs.presentation.figures.subject import LEGEND_AT_THE_RIGHT, Subject, colour_of, name_elements

CAPTION = (
    "Each element's part x w of the ex-ante value, where x is its probability of being active and w its dual weight. "
    "A model's bars add up to 1."
)


def draw(axes: Any, subject: Subject) -> bool:
    """A weight alone grows without bound as x falls, so the bars are the products."""
    x = subject.instance.x
    live = [label for label in subject.instance.order if x[label]]
    if not live or not subject.weights:
        return False
    width = 0.8 / len(subject.weights)
    for number, (arrival, weights) in enumerate(subject.weights.items()):
        across = [position - 0.4 + width * (number + 0.5) for position in range(len(live))]
        heights = [float(x[label] * weights[label]) for label in live]
        axes.bar(across, heights, width, color=colour_of(arrival), label=arrival)
    name_elements(axes, live)
    axes.set(ylabel="Pr[active] × dual weight")
    axes.legend(**LEGEND_AT_THE_RIGHT)
    return True
