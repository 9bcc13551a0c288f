"""What the readers of graphs share, whether the graph is a file or another library's object."""

from collections import Counter
from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Any, NamedTuple

from exact_ocrs.arithmetic.rational_formulas import UndeclaredName, Unread, could_name_a_parameter
from exact_ocrs.arithmetic.rationals import read_nonnegative, read_probability
from exact_ocrs.errors import InputError, note, quoted
from exact_ocrs.problems.fields import Document
from exact_ocrs.problems.labels import read_label

# What an edge may carry: the instance's key that it fills, and its reader.
ATTRIBUTES = {"x": ("x", read_probability), "y": ("y", read_nonnegative), "label": ("elements", read_label)}


class Edge(NamedTuple):
    """`place` is where messages say that it stands, such as "line 3"."""

    u: str
    v: str
    attributes: Mapping[str, Any]
    place: str


def graph_document(edges: Sequence[Edge], attribute_word: str = "attribute") -> Document:
    """The graphic instance with these edges in this order. An attribute must be on every edge or on none."""
    document: Document = {"kind": "graphic", "edges": [[edge.u, edge.v] for edge in edges]}
    for name, (key, read) in ATTRIBUTES.items():
        lacking = [edge for edge in edges if name not in edge.attributes]
        if len(lacking) == len(edges):
            continue
        if lacking:
            raise InputError(f"{lacking[0].place} has no {name!r}, though other edges do")
        document[key] = []
        for edge in edges:
            document[key].append(_read_or_kept(read, edge.attributes[name], f"{edge.place}, {attribute_word} {name}"))
    return document


def _read_or_kept(read: Callable[[Any, str], Any], value: Any, place: str) -> Any:
    """A graph cannot declare a parameter, but a flag or a key beside it can."""
    try:
        return read(value, place)
    except UndeclaredName:
        if not could_name_a_parameter(str(value)):
            raise
        kept = Unread(value)
        kept.place = place
        return kept


def note_ignored_attributes(edges: Iterable[Edge]) -> None:
    for name in dict.fromkeys(name for edge in edges for name in edge.attributes):
        if name not in ATTRIBUTES:
            note(f"the edge attribute {quoted(name)} is none of {', '.join(ATTRIBUTES)}, and is ignored")


def is_two_way(edges: Iterable[Edge]) -> bool:
    """Whether every edge is listed as often in one direction as in the other."""
    arcs = Counter((edge.u, edge.v) for edge in edges if edge.u != edge.v)
    return bool(arcs) and all(arcs[v, u] == count for (u, v), count in arcs.items())


def note_opposite_arcs(edges: Sequence[Edge]) -> None:
    """Many programs store an undirected edge as two arcs, and each arc is an element here."""
    arcs = {(edge.u, edge.v) for edge in edges}
    for u, v, _, _ in edges:
        if u != v and (v, u) in arcs:
            note(
                f"directions are ignored, so {u}->{v} and {v}->{u} are two parallel edges, and there are "
                f"{len(edges)} elements in all; to have one edge for each pair, give the undirected graph"
            )
            return
