"""Labels for objects that another library tells apart in its own way."""

from collections.abc import Hashable, Iterable
from typing import TypeVar

from exact_ocrs.errors import InputError, note, quoted
from exact_ocrs.problems.labels import appearance, canonical, read_label, spelling

Node = TypeVar("Node", bound=Hashable)


def vertex_names(nodes: Iterable[Node]) -> dict[Node, str]:
    """One name for nodes that are equal, however they are spelled, and visibly different names for the rest."""
    wished = {node: canonical(spelling(node)) for node in dict.fromkeys(nodes)}
    reserved = set(map(appearance, wished.values()))
    given: set[str] = set()
    names = {}
    for node, name in wished.items():
        if not name or appearance(name) in given:
            numbered = (f"{name} ({copy})".strip() for copy in range(2, len(reserved) + 3))
            name = next(each for each in numbered if appearance(each) not in reserved)
            reserved.add(appearance(name))
            note(f"the vertex {ascii(node)[:60]} has no spelling of its own, so it is called {quoted(name)}")
        given.add(appearance(name))
        names[node] = name
    return names


def element_names(elements: Iterable[object]) -> list[str]:
    """Results are looked up by these labels, so they cannot be renamed as vertices are."""
    first: dict[str, object] = {}
    for element in elements:
        label = read_label(spelling(element), "elements")
        if label in first:
            raise InputError(
                f"elements: {ascii(first[label])[:60]} and {ascii(element)[:60]} are both spelled {quoted(label)}, "
                "and labels are compared as text; relabel one of them"
            )
        first[label] = element
    return list(first)
