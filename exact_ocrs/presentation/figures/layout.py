"""Where a graph's vertices go. Points of the plane are complex numbers.

A planar graph starts from a drawing without crossings, which forces then spread out. Two straight edges can only come
to cross if a vertex passes over an edge. No step moves a vertex, or the ends of an edge, by more than a third of the
distance between them, so that never happens.
"""

import cmath
import math
from typing import Any, NamedTuple

import numpy as np

_STEPS = 150
# Pairs of a vertex and an edge, over all steps. A large graph gets fewer steps.
_MOST_WORK = 3_000_000
# A drawing in the unit disc with less room than this is too cramped to start from.
_LEAST_ROOM = 1e-3


class Layout(NamedTuple):
    """`room` is how far each vertex and its edges are from whatever they must not touch."""

    place: dict[Any, complex]
    room: dict[Any, float]


def lay_out(graph: Any) -> Layout:
    """For a NetworkX graph without loops. An edge is about 1 long."""
    import networkx

    vertices = list(graph)
    numbered = networkx.convert_node_labels_to_integers(graph)
    edges = np.array(list(numbered.edges), dtype=int).reshape(-1, 2)
    is_planar, embedding = networkx.check_planarity(numbered)
    if is_planar:
        points = _spread(_without_crossings(embedding, edges) * math.sqrt(len(vertices)), edges)
        room = _room(points, edges)
    else:
        springs = networkx.spring_layout(numbered, pos=networkx.circular_layout(numbered), iterations=200, seed=0)
        points = _points(springs)
        room = np.ones(len(vertices))
    return Layout(dict(zip(vertices, map(complex, points))), dict(zip(vertices, map(float, room))))


def _points(positions: dict[int, Any]) -> Any:
    return np.array([complex(*positions[vertex]) for vertex in range(len(positions))])


def _without_crossings(embedding: Any, edges: Any) -> Any:
    """Tutte's drawing: a longest face on a circle, and each other vertex at a weighted mean of its neighbours."""
    import networkx
    from networkx.algorithms.planar_drawing import triangulate_embedding

    size = len(embedding)
    if size <= 3:
        return np.exp(1j * math.tau * np.arange(size) / size)
    triangulated, outer_face = triangulate_embedding(embedding, fully_triangulate=False)
    equations = np.eye(size)
    targets = np.zeros(size, dtype=complex)
    for position, vertex in enumerate(outer_face):
        targets[vertex] = cmath.rect(1, math.tau * position / len(outer_face))
    for vertex in set(triangulated) - set(outer_face):
        neighbours = list(triangulated[vertex])
        # Hubs pull less, or everything would crowd between them.
        pulls = np.array([len(triangulated[other]) ** -3.0 for other in neighbours])
        equations[vertex, neighbours] = -pulls / pulls.sum()
    points = np.linalg.solve(equations, targets)
    if _room(points, edges).min() >= _LEAST_ROOM:
        return points
    return _points(networkx.planar_layout(embedding))


def _spread(points: Any, edges: Any) -> Any:
    steps = min(_STEPS, _MOST_WORK // (len(points) * len(edges) + 1))
    for step in range(steps):
        force = _forces(points, edges)
        longest_move = np.minimum(_room(points, edges) / 3, 0.2 * (1 - step / steps))
        points = points + force * np.minimum(0.05, longest_move / (abs(force) + 1e-12))
    return points


def _forces(points: Any, edges: Any) -> Any:
    """Vertices repel each other, edges repel the vertices near them, and an edge pulls its ends together."""
    apart = points[:, None] - points[None, :]
    force = (apart / (abs(apart) ** 3 + 1e-12)).sum(axis=1) - 0.05 * points
    offsets, distances = _from_edges(points, edges)
    pushes = offsets * np.maximum(0, 1 / distances**2 - 1) / distances
    force += pushes.sum(axis=1)
    along = points[edges[:, 1]] - points[edges[:, 0]]
    recoil = pushes.sum(axis=0) / 2
    np.add.at(force, edges[:, 0], 0.1 * along - recoil)
    np.add.at(force, edges[:, 1], -0.1 * along - recoil)
    return force


def _from_edges(points: Any, edges: Any) -> tuple[Any, Any]:
    """For each vertex and edge, the vector from the edge's nearest point, and its length: infinite at its own ends."""
    starts = points[edges[:, 0]]
    along = points[edges[:, 1]] - starts
    from_start = points[:, None] - starts
    offsets = from_start - np.clip((from_start / along).real, 0, 1) * along
    distances = abs(offsets)
    for ends in edges.T:
        distances[ends, np.arange(len(edges))] = np.inf
    return offsets, distances


def _room(points: Any, edges: Any) -> Any:
    _, distances = _from_edges(points, edges)
    room = distances.min(axis=1, initial=2.0)
    for ends in edges.T:
        np.minimum.at(room, ends, distances.min(axis=0, initial=2.0))
    return room
