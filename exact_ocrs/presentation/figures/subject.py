"""What the figures show, and the style that they share."""

import math
from collections.abc import Mapping
from fractions import Fraction
from typing import Any, NamedTuple

from exact_ocrs.arithmetic.enclosures import Number
from exact_ocrs.errors import printable
from exact_ocrs.evaluation.ladder import Ladder
from exact_ocrs.instances.instance import Instance
from exact_ocrs.models import MODELS

LABELLED_UP_TO = 45
GREY = "#555555"
LEGEND_AT_THE_RIGHT = {"loc": "center left", "bbox_to_anchor": (1, 0.5), "frameon": False}
# Matplotlib's own cycle starts again after ten.
_COLOURS = [*(f"C{number}" for number in range(10)), "black", "navy", "gold", "darkgreen"]
_LONGEST_LABEL = 16
_MOST_CHARACTERS_ACROSS = 60
_LARGEST_PLAIN_EXPONENT = 5


class Subject(NamedTuple):
    """An instance with what its solutions say."""

    instance: Instance
    # For each model's name, Pr[selected | active] of each element that can be active.
    chances: dict[str, dict[str, Number]]
    # The values for which thresholds are drawn, if there are any.
    values: list[Fraction] | None
    # For each model whose dual weights are a prophet instance, those weights.
    weights: Mapping[str, Mapping[str, Fraction]] = {}
    ladder: Ladder | None = None


def colour_of(arrival: str) -> str:
    """A model has the same colour in every figure."""
    return _COLOURS[list(MODELS).index(arrival) % len(_COLOURS)]


def name_elements(axes: Any, labels: list[str]) -> None:
    """The horizontal axis, on which the elements stand at 0, 1, 2 and so on."""
    if len(labels) > LABELLED_UP_TO:
        axes.set(xlabel="number of elements before it in the instance's order")
        return
    rotation = 90 if sum(map(len, labels)) > _MOST_CHARACTERS_ACROSS else 0
    axes.set_xticks(range(len(labels)), list(map(short, labels)), rotation=rotation)
    axes.set(xlabel="element, in the instance's order")


def unit_for(largest: Fraction) -> tuple[Fraction, str]:
    """A unit in which values up to this one are modest floats, and the words that an axis needs for it."""
    exponent = math.floor(math.log10(largest.numerator) - math.log10(largest.denominator)) if largest else 0
    if abs(exponent) <= _LARGEST_PLAIN_EXPONENT:
        return Fraction(1), ""
    return Fraction(10) ** exponent, f", in units of 1e{exponent}"


def short(label: str) -> str:
    """A label that leaves room for the picture."""
    text = printable(label)
    if len(text) <= _LONGEST_LABEL:
        return text
    return text[: _LONGEST_LABEL - 1] + "…"
