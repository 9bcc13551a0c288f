"""What the figures show, and the style that they share."""

from fractions import Fraction
from typing import NamedTuple

from exact_ocrs.arithmetic.enclosures import Number
from exact_ocrs.errors import printable
from exact_ocrs.instances.instance import Instance

LABELLED_UP_TO = 45
GREY = "#555555"
LEGEND_AT_THE_RIGHT = {"loc": "center left", "bbox_to_anchor": (1, 0.5), "frameon": False}
_LONGEST_LABEL = 16


class Subject(NamedTuple):
    """An instance with what its solutions say."""

    instance: Instance
    # For each model's name, Pr[selected | active] of each element that can be active.
    chances: dict[str, dict[str, Number]]
    # The values for which thresholds are drawn, if there are any.
    values: list[Fraction] | None


def short(label: str) -> str:
    """A label that leaves room for the picture."""
    text = printable(label)
    if len(text) <= _LONGEST_LABEL:
        return text
    return text[: _LONGEST_LABEL - 1] + "…"
