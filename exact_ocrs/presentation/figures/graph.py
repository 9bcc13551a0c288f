"""The graph whose edges are the elements. Points of the plane are complex numbers."""

import cmath
import math
from collections import Counter
from typing import Any

from exact_ocrs.presentation.figures.subject import GREY, LABELLED_UP_TO, Subject, short

_MOST_EDGES = 400
_MOST_VERTICES = 450
# A curve is drawn through its points at these times.
_TIMES = [k / 24 for k in range(25)]
# A little before the middle, where two edges often cross.
_LABELLED_POINT = 10
_EDGE_BOX = {"facecolor": "white", "edgecolor": "none", "pad": 1}
_VERTEX_BOX = {"boxstyle": "round", "facecolor": "#eeeeee", "edgecolor": GREY}
# The ends of a line: a vertex's label, or the number of a hyperedge.
Link = tuple[str | int, str]


def draw(axes: Any, subject: Subject) -> bool:
    """Each edge is drawn wider where x is greater."""
    import networkx

    edges = subject.instance.to_dict().get("edges", [])
    if not edges or len(edges) > _MOST_EDGES:
        return False
    links = [_links(number, edge) for number, edge in enumerate(edges)]
    graph = networkx.Graph(link for own in links for link in own)
    if len(graph) > _MOST_VERTICES:
        return False
    layout = networkx.spring_layout(graph, pos=networkx.circular_layout(graph), iterations=200, seed=0)
    place = {vertex: complex(*point) for vertex, point in layout.items()}
    _draw_edges(axes, subject, links, place)
    _draw_vertices(axes, place)
    axes.set_axis_off()
    axes.margins(0.1)
    return True


def _links(number: int, edge: list[str]) -> list[Link]:
    """A hyperedge is drawn as a hub, joined to each of its vertices."""
    if len(edge) == 2:
        return [(edge[0], edge[1])]
    return [(number, vertex) for vertex in edge]


def _draw_edges(axes: Any, subject: Subject, links: list[list[Link]], place: dict[Any, complex]) -> None:
    drawn: Counter[frozenset[Any]] = Counter()
    for (label, x), own in zip(subject.instance.x.items(), links):
        style = {"linewidth": 0.6 + 4 * float(x), "linestyle": "-" if x else ":", "color": "#4c78a8"}
        for u, v in own:
            ends = frozenset((u, v))
            curve = _loop(place[u], drawn[ends]) if u == v else _arc(place[u], place[v], drawn[ends])
            drawn[ends] += 1
            axes.plot([point.real for point in curve], [point.imag for point in curve], **style)
        if len(links) <= LABELLED_UP_TO:
            _write(axes, curve[_LABELLED_POINT], short(label), 8, _EDGE_BOX)


def _loop(vertex: complex, copies_before: int) -> list[complex]:
    radius = 0.08 * (copies_before + 1)
    return [vertex + 1j * radius * (1 - cmath.rect(1, math.tau * t)) for t in _TIMES]


def _arc(one: complex, other: complex, copies_before: int) -> list[complex]:
    """The first copy of an edge is straight, and later ones bend further, to each side in turn."""
    start, end = sorted((one, other), key=lambda point: (point.real, point.imag))
    bend = 0.5 * ((copies_before + 1) // 2) * (-1) ** copies_before
    return [start + (end - start) * (t + 1j * bend * t * (1 - t)) for t in _TIMES]


def _draw_vertices(axes: Any, place: dict[Any, complex]) -> None:
    for vertex, point in place.items():
        if isinstance(vertex, str):
            text = short(vertex) if len(place) <= LABELLED_UP_TO else " "
            _write(axes, point, text, 9, _VERTEX_BOX)


def _write(axes: Any, point: complex, text: str, size: int, box: object) -> None:
    axes.text(point.real, point.imag, text, ha="center", va="center", fontsize=size, bbox=box)
