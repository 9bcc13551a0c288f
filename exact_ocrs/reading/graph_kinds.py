"""The kinds of constraint in which each element names some vertices.

Each function takes a table with checked keys. It gives the family, and the kind's keys in their standard spelling.
"""

from itertools import chain

from exact_ocrs.constraints.family import Family
from exact_ocrs.constraints.graphic import Graphic
from exact_ocrs.constraints.packing import Matching
from exact_ocrs.constraints.transversal import Transversal
from exact_ocrs.errors import InputError
from exact_ocrs.problems.fields import Document, read_labels, read_list
from exact_ocrs.problems.ground import Ground
from exact_ocrs.problems.labels import Vertices


def read_graphic(table: Document, ground: Ground) -> tuple[Family, Document]:
    """The forests of a multigraph."""
    vertices = Vertices()

    def read_edge(value: object, place: str) -> list[str]:
        ends = read_list(value, place)
        if len(ends) != 2:
            raise InputError(f"{place}: an edge has 2 ends, not {len(ends)}")
        return [vertices.read(end, place) for end in ends]

    edges = ground.read_each(table["edges"], "edges", read_edge, shared=False)
    vertices.require_clear(chain.from_iterable(edges), "edges")
    return Graphic(edges), {"edges": edges}


def read_matching(table: Document, ground: Ground) -> tuple[Family, Document]:
    """The matchings of a graph or hypergraph."""
    edges = _sets_of_vertices(table, "edges", ground)
    for label, edge in zip(ground.labels, edges):
        if not edge:
            raise InputError(f"edges of element {label!r}: an edge needs at least one vertex")
    return Matching(edges), {"edges": edges}


def read_transversal(table: Document, ground: Ground) -> tuple[Family, Document]:
    """The sets of elements that can be matched to distinct neighbours."""
    neighbors = _sets_of_vertices(table, "neighbors", ground)
    return Transversal(neighbors), {"neighbors": neighbors}


def _sets_of_vertices(table: Document, key: str, ground: Ground) -> list[list[str]]:
    vertices = Vertices()

    def read_set(value: object, place: str) -> list[str]:
        return read_labels(value, place, vertices.read)

    sets = ground.read_each(table[key], key, read_set, shared=False)
    vertices.require_clear(chain.from_iterable(sets), key)
    return sets
