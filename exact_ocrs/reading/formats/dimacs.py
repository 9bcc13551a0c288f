"""DIMACS graphs: comments `c ...`, one line `p edge VERTICES EDGES`, and then lines `e U V`."""

import io
import re

from exact_ocrs.errors import InputError, note, quoted
from exact_ocrs.problems.fields import Document, require_few_elements
from exact_ocrs.reading.graphs import Edge, graph_document, is_two_way

_PROBLEM = re.compile(r"p\s+([a-z]+)\s+([0-9]{1,18})\s+([0-9]{1,18})", re.IGNORECASE)
_EDGE = re.compile(r"e\s+([0-9]{1,18})\s+([0-9]{1,18})(\s+\S+)?", re.IGNORECASE)
_COMMENTS = re.compile(r"(?:\s*+[cC](?:[ \t][^\n]*+)?\n)*+\s*+")


def recognises(text: str) -> bool:
    """The first line after the comments is the problem line."""
    comments = _COMMENTS.match(text)
    return bool(_PROBLEM.match(text, comments.end() if comments else 0))


def read(text: str) -> Document:
    """The graph, with its edges in the order of the file."""
    vertices = announced = None
    edges: list[Edge] = []
    for number, line in enumerate(map(str.strip, io.StringIO(text)), 1):
        place = f"line {number}"
        if not line or line[0] in "cC":
            continue
        if vertices is None:
            vertices, announced = _read_problem_line(line, place)
        elif line[0] in "nN":
            note("the weights of vertices are ignored")
        else:
            edges.append(_read_edge(line, vertices, place))
            require_few_elements(len(edges), place)
    if announced is None:
        raise InputError("not valid DIMACS: there is no line 'p edge VERTICES EDGES'")
    listed = len(edges)
    if is_two_way(edges):
        edges = [edge for edge in edges if int(edge.u) <= int(edge.v)]
        note(f"every edge is listed in both directions, and is read once: there are {len(edges)} edges")
    if announced not in (listed, len(edges)):
        raise InputError(f"the line 'p edge' announces {announced:,} edges, but {listed:,} follow")
    if len({frozenset((edge.u, edge.v)) for edge in edges}) < len(edges):
        note("some edges are listed more than once, and are read as parallel edges")
    return graph_document(edges)


def _read_problem_line(line: str, place: str) -> tuple[int, int]:
    problem = _PROBLEM.fullmatch(line)
    if not problem or problem[1].lower() not in ("edge", "edges", "col"):
        raise InputError(f"{place}: a DIMACS graph begins 'p edge VERTICES EDGES', and not {quoted(line)}")
    return int(problem[2]), int(problem[3])


def _read_edge(line: str, vertices: int, place: str) -> Edge:
    edge = _EDGE.fullmatch(line)
    if not edge:
        raise InputError(f"{place}: expected an edge 'e U V', found {quoted(line)}")
    ends = [int(edge[1]), int(edge[2])]
    if max(ends) > vertices:
        raise InputError(f"{place}: there is no vertex {max(ends)}, since the line 'p edge' announces {vertices}")
    if edge[3]:
        note("the weights of edges are ignored; --x and --y give values")
    return Edge(str(ends[0]), str(ends[1]), {}, place)
