"""The constraint of an instance: everything but its point. `core/kinds.py` says what each kind means."""

from collections.abc import Callable

from ..core import kinds
from ..core.constraint import Constraint, Elements, Orders
from ..core.families import Family, Forests, Intersection, Subsets
from ..errors import require
from ..limits import MAX_CIRCUITS, MAX_ELEMENTS, MAX_INTERSECTION_DEPTH, MAX_LISTED, MAX_PARTS
from .elements import read_elements, read_order, read_set
from .labels import is_text, label, require_told_apart
from .linear import read_linear
from .numbers import mixture, number, whole
from .shapes import Json, at_most, flag, listed, table, word

_SHARED_KEYS = "elements order orders relaxation name"


def read_constraint(instance: Json, size: int, point_keys: str = "") -> Constraint:
    """The constraint on `size` elements. The instance may also have `point_keys`, which the caller must read."""
    elements = read_elements(instance, size)
    require(is_text(instance.get("name", "")), "the instance's name must be text")
    family = read_family(elements, instance, f"{_SHARED_KEYS} {point_keys}")
    return Constraint(
        kind=instance["kind"],
        elements=elements,
        family=family,
        order=read_order(elements, instance.get("order", elements.labels)),
        orders=_orders(elements, instance["orders"]) if "orders" in instance else [],
        relaxed=flag(instance.get("relaxation", False), "relaxation"),
    )


def read_family(elements: Elements, keys: Json, other_keys: str = "", depth: int = 0) -> Family:
    """The family of a `kind` and its keys. `depth` counts the intersections around it."""
    require(isinstance(keys, dict), "a constraint must be an object")
    kind = word(keys.get("kind"), "the kind", [*_KINDS, "intersection"])
    if kind == "intersection":
        table(keys, "the instance", "kind of", other_keys)
        return _intersection(elements, keys, depth)
    reader, required, optional = _KINDS[kind]
    table(keys, "the instance", f"kind {required}", f"{optional} {other_keys}")
    return reader(elements, keys)


def _orders(elements: Elements, written: Json) -> Orders:
    entries = mixture(at_most(written, "orders", MAX_LISTED), "orders", "order")
    return [(share, read_order(elements, entry["order"])) for share, entry in entries]


def _intersection(elements: Elements, keys: Json, depth: int) -> Family:
    written = at_most(keys["of"], "of", MAX_PARTS)
    require(written, "an intersection needs at least one part")
    require(depth < MAX_INTERSECTION_DEPTH, "intersections are nested deeper than the limit")
    parts = [read_family(elements, each, depth=depth + 1) for each in written]
    return Intersection(elements.size, parts)


def _uniform(elements: Elements, keys: Json) -> Family:
    return kinds.uniform(elements.size, whole(keys["rank"], "the rank"))


def _partition(elements: Elements, keys: Json) -> Family:
    sets = _sets(elements, keys)
    return kinds.partition(elements.size, sets, _capacities(keys, len(sets)))


def _laminar(elements: Elements, keys: Json) -> Family:
    sets = _sets(elements, keys)
    return kinds.laminar(elements.size, sets, _capacities(keys, len(sets)))


def _graphic(elements: Elements, keys: Json) -> Family:
    edges = _lists_of_labels(elements, keys["edges"])
    return Forests([listed(edge, "an edge", 2) for edge in edges])


def _transversal(elements: Elements, keys: Json) -> Family:
    return kinds.transversal(_sets_of_labels(elements, keys["neighbors"]))


def _bases(elements: Elements, keys: Json) -> Family:
    return kinds.from_bases(elements.size, set(_sets(elements, keys)))


def _circuits(elements: Elements, keys: Json) -> Family:
    circuits = set(_sets(elements, keys))
    require(len(circuits) <= MAX_CIRCUITS, f"there are more circuits than the limit of {MAX_CIRCUITS}")
    return kinds.from_circuits(elements.size, circuits)


def _matching(elements: Elements, keys: Json) -> Family:
    edges = _sets_of_labels(elements, keys["edges"])
    require(all(edges), "an edge needs at least one vertex")
    return kinds.matching(edges)


def _knapsack(elements: Elements, keys: Json) -> Family:
    sizes = [number(size, "a size") for size in listed(keys["sizes"], "sizes", elements.size)]
    return kinds.knapsack(sizes, number(keys["capacity"], "the capacity"))


def _maximal(elements: Elements, keys: Json) -> Family:
    return Subsets(elements.size, _sets(elements, keys), is_matroid=False)


def _sets(elements: Elements, keys: Json) -> list[int]:
    return [read_set(elements, entry, "sets") for entry in at_most(keys["sets"], "sets", MAX_LISTED)]


def _capacities(keys: Json, count: int) -> list[int]:
    return [whole(entry, "a capacity") for entry in listed(keys["capacities"], "capacities", count)]


def _lists_of_labels(elements: Elements, written: Json) -> list[list[str]]:
    """The vertices of each edge, or the neighbors of each element."""
    lists = []
    every_label = []
    for entry in listed(written, "edges or neighbors", elements.size):
        names = at_most(entry, "an edge or a list of neighbors", MAX_ELEMENTS)
        labels = [label(name) for name in names]
        lists.append(labels)
        every_label += labels
    require_told_apart(every_label, "the vertices or neighbors")
    return lists


def _sets_of_labels(elements: Elements, written: Json) -> list[list[str]]:
    lists = _lists_of_labels(elements, written)
    for labels in lists:
        require(len(set(labels)) == len(labels), "a label is repeated in an edge or a list of neighbors")
    return lists


# For each kind: its reader, its required keys and its optional keys.
_KINDS: dict[str, tuple[Callable[[Elements, Json], Family], str, str]] = {
    "uniform": (_uniform, "rank", ""),
    "partition": (_partition, "sets capacities", ""),
    "laminar": (_laminar, "sets capacities", ""),
    "graphic": (_graphic, "edges", ""),
    "linear": (read_linear, "field vectors", "modulus"),
    "transversal": (_transversal, "neighbors", ""),
    "bases": (_bases, "sets", ""),
    "circuits": (_circuits, "sets", ""),
    "matching": (_matching, "edges", ""),
    "knapsack": (_knapsack, "sizes capacity", ""),
    "maximal": (_maximal, "sets", ""),
}
