"""The elements, and whatever names them by label: sets, orders and vectors."""

from fractions import Fraction

from ..core.constraint import Elements
from ..core.sets import Order, mask_of
from ..errors import Rejected, require
from ..limits import MAX_ELEMENTS
from .labels import label, require_told_apart
from .numbers import number
from .shapes import Json, brief, listed


def read_elements(instance: Json, size: int) -> Elements:
    """The instance's `elements`, which are 1 to `size` by default."""
    require(size <= MAX_ELEMENTS, f"there are more elements than the limit of {MAX_ELEMENTS}")
    written = instance.get("elements", list(range(1, size + 1)))
    labels = [label(each) for each in listed(written, "elements", size)]
    require(len(set(labels)) == size, "a label is repeated among the elements")
    require_told_apart(labels, "the elements")
    return Elements(labels)


def read_element(elements: Elements, name: Json) -> int:
    """The position of the element with this label."""
    if type(name) is str and name in elements.position:  # Its spelling has been checked.
        return elements.position[name]
    spelled = label(name)
    if spelled not in elements.position:
        raise Rejected(f"{brief(spelled)} is not an element")
    return elements.position[spelled]


def read_sequence(elements: Elements, names: Json, place: str) -> Order:
    """Some elements in order, without repeats."""
    sequence = tuple([read_element(elements, name) for name in listed(names, place)])
    require(len(set(sequence)) == len(sequence), f"an element is repeated in {place}")
    return sequence


def read_set(elements: Elements, names: Json, place: str) -> int:
    """Some elements, as a mask."""
    return mask_of(read_sequence(elements, names, place))


def read_order(elements: Elements, names: Json) -> Order:
    """Every element once."""
    listed(names, "an order", elements.size)
    return read_sequence(elements, names, "an order")


def read_vector(elements: Elements, values: Json, place: str, high: int | None = None) -> list[Fraction]:
    """A number from 0 to `high` for each element."""
    entries = listed(values, place, elements.size)
    return [number(entry, f"an entry of {place}", 0, high) for entry in entries]
