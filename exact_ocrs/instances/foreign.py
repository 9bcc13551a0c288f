"""Documents from other libraries' objects: NetworkX graphs, SageMath matroids and independence functions."""

from collections.abc import Callable, Iterable
from itertools import islice
from typing import Any

from exact_ocrs.constraints.family import Family
from exact_ocrs.constraints.listed import Bases
from exact_ocrs.constraints.sets import members
from exact_ocrs.errors import InputError, quoted
from exact_ocrs.instances.fields import Document, Ground, read_labels, read_list
from exact_ocrs.limits import MAX_ELEMENTS, MAX_LISTED_SETS

_MAX_ORACLE_ELEMENTS = 20


def is_graph(source: object) -> bool:
    return hasattr(source, "edges") and hasattr(source, "is_multigraph")


def is_ranked(source: object) -> bool:
    return hasattr(source, "groundset") and hasattr(source, "rank")


def from_graph(graph: Any) -> Document:
    """The edges in the order of `graph.edges`, with their attributes x, y and label where present."""
    if len({str(node).strip() for node in graph.nodes}) < len(graph.nodes):
        raise InputError("graph: two of its nodes are spelled alike, and labels are compared as text")
    edges = list(graph.edges(data=True))
    document: Document = {"kind": "graphic", "edges": [[str(u), str(v)] for u, v, _ in edges]}
    for attribute, key in (("x", "x"), ("y", "y"), ("label", "elements")):
        lacking = [(u, v) for u, v, data in edges if attribute not in data]
        if 0 < len(lacking) < len(edges):
            raise InputError(f"graph: the edge {quoted(str(lacking[0]))} has no {attribute!r}, though others do")
        if edges and not lacking:
            document[key] = [data[attribute] for _, _, data in edges]
    return document


def from_ranks(matroid: Any) -> Document:
    elements = list(matroid.groundset())
    try:
        elements.sort()
    except TypeError:
        elements.sort(key=str)
    return from_independence(elements, lambda chosen: matroid.rank(chosen) == len(chosen))


def from_independence(elements: Iterable[Any], independent: Callable[[frozenset[Any]], bool]) -> Document:
    """The matroid by its bases. The function is asked about every subset, and must agree with them."""
    objects = read_list(elements, "elements", MAX_ELEMENTS)
    if len(objects) > _MAX_ORACLE_ELEMENTS:
        raise InputError(f"a matroid given by a function may have at most {_MAX_ORACLE_ELEMENTS} elements")
    ground = Ground(read_labels([str(element) for element in objects], "elements"))
    answers = [bool(independent(frozenset(objects[i] for i in members(s)))) for s in range(1 << ground.size)]
    if not answers[0]:
        raise InputError("not a matroid: the empty set must be independent")
    sets = [chosen for chosen, answer in enumerate(answers) if answer]
    for chosen in sets:
        for i in members(chosen):
            if not answers[chosen ^ 1 << i]:
                raise InputError(
                    f"not a matroid: {ground.braces(chosen)} is independent, "
                    f"but its subset {ground.braces(chosen ^ 1 << i)} is not"
                )
    maximal = [s for s in sets if not any(answers[s | 1 << i] for i in range(ground.size) if not s >> i & 1)]
    return bases_document(ground, Bases(ground.size, maximal))


def bases_document(ground: Ground, matroid: Family) -> Document:
    bases = list(islice(matroid.maximal_sets(), MAX_LISTED_SETS + 1))
    if len(bases) > MAX_LISTED_SETS:
        raise InputError(f"this matroid is written by its bases, and has more than the limit of {MAX_LISTED_SETS:,}")
    return {"kind": "bases", "sets": [ground.names(basis) for basis in bases], "elements": list(ground.labels)}
