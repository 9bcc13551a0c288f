"""The graphs of NetworkX and SageMath, and their views of edges."""

from collections import Counter
from collections.abc import Iterable, Mapping
from itertools import islice
from typing import Any

from exact_ocrs.errors import InputError, note
from exact_ocrs.limits import MAX_ELEMENTS
from exact_ocrs.problems.fields import Document, require_few_elements
from exact_ocrs.problems.labels import spelling
from exact_ocrs.reading.graphs import Edge, graph_document, note_opposite_arcs
from exact_ocrs.reading.libraries.identity import vertex_names
from exact_ocrs.reading.matching_up import Listed, listed_by

_VIEW_MODULES = ("networkx.classes.reportviews", "sage.graphs.views")


def is_graph(source: object) -> bool:
    """Whether it is a graph of either library, which is told without importing them."""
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
    """Whether it is a view such as `graph.edges`."""
    return type(value).__module__ in _VIEW_MODULES and "Edge" in type(value).__name__


def from_edge_view(view: Any) -> Listed:
    """The ends alone. A view may add a key or a label to each edge, which is no third vertex."""
    edges = named_edges(view)
    if type(view).__name__.startswith(("Out", "In")):
        note_opposite_arcs(edges)
    return Listed([[edge.u, edge.v] for edge in edges], "graph.edges")


def note_if_third_is_no_vertex(edges: object) -> None:
    """Copied out of its view, an edge with a weight or a multigraph's key would pass for a hyperedge."""
    if not isinstance(edges, list | tuple) or not edges:
        return
    if not all(isinstance(edge, list | tuple) and len(edge) == 3 for edge in edges):
        return
    has_weights = any(isinstance(third, float) and not third.is_integer() for _, _, third in edges)
    if has_weights or _has_keys(edges):
        note("edges: each third entry is read as a third vertex; if it is a weight or a key, give only the two ends")


def _has_keys(triples: Iterable[Any]) -> bool:
    """NetworkX numbers the edges between two nodes 0, 1, 2, ..."""
    earlier: Counter[tuple[str, str]] = Counter()
    for u, v, third in triples:
        ends = (spelling(u), spelling(v))
        if not isinstance(third, int) or third != earlier[ends]:
            return False
        earlier[ends] += 1
    return True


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
