"""The graphs of NetworkX and SageMath, and their views of edges."""

from collections.abc import Iterable, Mapping
from itertools import islice
from typing import Any

from exact_ocrs.errors import InputError
from exact_ocrs.limits import MAX_ELEMENTS
from exact_ocrs.problems.fields import Document, require_few_elements
from exact_ocrs.reading.graphs import Edge, graph_document, note_opposite_arcs
from exact_ocrs.reading.libraries.identity import vertex_names
from exact_ocrs.reading.matching_up import Listed, listed_by

_VIEW_MODULES = ("networkx.classes.reportviews", "sage.graphs.views")


def is_graph(source: object) -> bool:
    return hasattr(source, "edges") and (hasattr(source, "is_multigraph") or hasattr(source, "allows_multiple_edges"))


def from_graph(graph: Any) -> Document:
    """The edges in the library's order, with their attributes x, y and label where present."""
    if hasattr(graph, "is_multigraph"):
        edges = named_edges(graph.edges(data=True))
    else:
        edges = named_edges(graph.edges(sort=False))
    if graph.is_directed():
        note_opposite_arcs(edges)
    return listed_by("graph.edges", graph_document(edges))


def is_edge_view(value: object) -> bool:
    return type(value).__module__ in _VIEW_MODULES and "Edge" in type(value).__name__


def from_edge_view(view: Any) -> Listed:
    """The ends alone. A view may add a key or a label to each edge, which is no third vertex."""
    edges = named_edges(view)
    if type(view).__name__.startswith(("Out", "In")):
        note_opposite_arcs(edges)
    return Listed([[edge.u, edge.v] for edge in edges], "graph.edges")


def named_edges(listing: Iterable[Any]) -> list[Edge]:
    """From tuples that begin with two nodes, and may end with a table of attributes."""
    listed = list(islice(listing, MAX_ELEMENTS + 1))
    require_few_elements(len(listed), "graph")
    try:
        name = vertex_names(node for entry in listed for node in entry[:2])
    except ValueError:
        raise InputError("graph: one of its nodes cannot be written as text") from None
    edges = []
    for u, v, *rest in listed:
        attributes = rest[-1] if rest and isinstance(rest[-1], Mapping) else {}
        edges.append(Edge(name[u], name[v], attributes, f"graph: the edge {name[u][:30]}-{name[v][:30]}"))
    return edges
