"""The graph whose edges are the elements. Points of the plane are complex numbers."""

import cmath
import math
from collections import Counter
from fractions import Fraction
from typing import Any

from exact_ocrs.instances.instance import Instance
from exact_ocrs.presentation.figures.layout import Layout, lay_out
from exact_ocrs.presentation.figures.subject import GREY, LABELLED_UP_TO, Subject, short

CAPTION = "Each edge is an element, drawn wider where x, its probability of being active, is greater."
_MOST_EDGES = 400
_MOST_VERTICES = 450
# A curve is drawn through its points at these times.
_TIMES = [k / 24 for k in range(25)]
# A little before the middle, where two edges of a graph that is not planar often cross.
_LABELLED_POINT = 10
_EDGE_BOX = {"facecolor": "white", "edgecolor": "none", "pad": 1}
_VERTEX_BOX = {"boxstyle": "round", "facecolor": "#eeeeee", "edgecolor": GREY}
# The ends of a line: a vertex's label, or the number of a hyperedge.
Link = tuple[str | int, str]


def draw(axes: Any, subject: Subject) -> bool:
    """A planar graph is drawn without crossings."""
    import networkx

    edges = subject.instance.to_dict().get("edges", [])
    if not edges or len(edges) > _MOST_EDGES:
        return False
    links = [_links(number, edge) for number, edge in enumerate(edges)]
    graph = networkx.Graph(link for own in links for link in own)
    if not 0 < len(graph) <= _MOST_VERTICES:
        return False
    graph.remove_edges_from(list(networkx.selfloop_edges(graph)))
    layout = lay_out(graph)
    _draw_edges(axes, subject.instance, links, graph, layout)
    _draw_vertices(axes, layout.place)
    axes.set_axis_off()
    axes.margins(0.07)
    axes.autoscale_view()  # Else the labels are measured against the wrong limits.
    return True


def _links(number: int, edge: list[str]) -> list[Link]:
    """A hyperedge is drawn as a hub, joined to each of its vertices."""
    if len(edge) == 2:
        return [(edge[0], edge[1])]
    return [(number, vertex) for vertex in edge]


def _draw_edges(axes: Any, instance: Instance, links: list[list[Link]], graph: Any, layout: Layout) -> None:
    copies = Counter(frozenset(link) for own in links for link in own)
    drawn: Counter[frozenset[Any]] = Counter()
    has_point = "parameter" not in instance.to_dict()
    point = instance.x if has_point else dict.fromkeys(instance.elements, Fraction(1, 4))
    for (label, x), own in zip(point.items(), links):
        style = {"linewidth": 0.6 + 4 * float(x), "linestyle": "-" if x else ":", "color": "#4c78a8"}
        for u, v in own:
            ends = frozenset((u, v))
            drawn[ends] += 1
            if u == v:
                curve = _loop(layout, u, list(graph[u]), drawn[ends] / copies[ends])
            else:
                side = (2 * drawn[ends] - copies[ends] - 1) / max(1, copies[ends] - 1)
                curve = _arc(layout, u, v, side)
            axes.plot([point.real for point in curve], [point.imag for point in curve], **style)
        if own and len(links) <= LABELLED_UP_TO:
            _write(axes, curve[_LABELLED_POINT], short(label), 8, _EDGE_BOX)


def _loop(layout: Layout, vertex: Any, neighbours: list[Any], size: float) -> list[complex]:
    """A petal in the widest angle between the vertex's edges. `size` is at most 1."""
    centre = layout.place[vertex]
    angles = sorted(cmath.phase(layout.place[other] - centre) for other in neighbours) or [0.0]
    following = [*angles[1:], angles[0] + math.tau]
    gap, start = max((after - before, before) for before, after in zip(angles, following))
    opening = min(0.8 * gap, math.pi / 2) * size
    length = 0.35 * layout.room[vertex] * size
    middle = start + gap / 2
    return [centre + cmath.rect(length * math.sin(math.pi * t), middle + opening * (t - 0.5)) for t in _TIMES]


def _arc(layout: Layout, u: Any, v: Any, side: float) -> list[complex]:
    """Parallel edges fan out as `side` goes from -1 to 1, within the room that their ends have."""
    start, end = sorted((layout.place[u], layout.place[v]), key=lambda point: (point.real, point.imag))
    room = min(layout.room[u], layout.room[v])
    bend = 0.45 * side * min(1, room / abs(end - start))
    return [start + (end - start) * (t + 1j * bend * t * (1 - t)) for t in _TIMES]


def _draw_vertices(axes: Any, place: dict[Any, complex]) -> None:
    for vertex, point in place.items():
        if not isinstance(vertex, str):
            continue
        if len(place) <= LABELLED_UP_TO:
            _write(axes, point, short(vertex), 9, _VERTEX_BOX)
        else:
            axes.scatter(point.real, point.imag, s=8, color=GREY, zorder=3)


def _write(axes: Any, point: complex, text: str, size: int, box: object) -> None:
    axes.text(point.real, point.imag, text, ha="center", va="center", fontsize=size, bbox=box)
