"""What else a step of the paper quantifies over."""

from fractions import Fraction
from typing import NamedTuple

from ...core.constraint import Elements
from ...reading.elements import read_element, read_set
from ...reading.numbers import number
from ...reading.shapes import Json


class Witness(NamedTuple):
    """`active` and `drawn` are the sets on which v and v-hat are y. A step uses only the keys that it requires."""

    active: int
    drawn: int
    element: int
    time: Fraction


def read_witness(elements: Elements, keys: Json) -> Witness:
    """The keys that are present."""
    return Witness(
        active=read_set(elements, keys.get("active", []), "active"),
        drawn=read_set(elements, keys.get("drawn", []), "drawn"),
        element=read_element(elements, keys["element"]) if "element" in keys else 0,
        time=number(keys.get("time", 0), "the time", 0, 1),
    )
