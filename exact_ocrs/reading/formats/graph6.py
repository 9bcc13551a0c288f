"""McKay's graph6 and sparse6, through NetworkX. Vertices count from 0, and edges come sorted by their ends."""

import re
from collections.abc import Callable
from typing import Any

from exact_ocrs.errors import InputError
from exact_ocrs.limits import MAX_ELEMENTS
from exact_ocrs.problems.fields import Document, TooLarge, require_few_elements
from exact_ocrs.reading.formats.format import Format
from exact_ocrs.reading.matching_up import listed_by

# Each character holds six bits, as its code less 63.
_CHARACTERS = re.compile(r"[?-~]+")
_OFFSET = 63
_MOST_VERTICES = 2 * MAX_ELEMENTS


def _first_graph(text: str, header: str) -> str:
    return text.lstrip().removeprefix(header).lstrip().partition("\n")[0].strip()


def _only_graph(text: str, header: str) -> str:
    count = len(text.replace(header, "").split())
    if count > 1:
        raise InputError(f"the file holds {count:,} graphs, and an instance is one; put each line in a file of its own")
    return _first_graph(text, header)


def _split(code: str) -> tuple[int, str]:
    """The number of vertices, which takes one, four or eight characters, and the rest."""
    start, stop = (2, 8) if code.startswith("~~") else (1, 4) if code.startswith("~") else (0, 1)
    vertices = 0
    for character in code[start:stop]:
        vertices = 64 * vertices + ord(character) - _OFFSET
    return vertices, code[stop:]


def _is_graph6(text: str) -> bool:
    code = _first_graph(text, ">>graph6<<")
    if not _CHARACTERS.fullmatch(code):
        return False
    vertices, pairs = _split(code)
    return len(pairs) == (vertices * (vertices - 1) // 2 + 5) // 6


def _is_sparse6(text: str) -> bool:
    code = _first_graph(text, ">>sparse6<<")
    return code.startswith(":") and bool(_CHARACTERS.fullmatch(code[1:]))


def _read_graph6(text: str) -> Document:
    import networkx

    code = _only_graph(text, ">>graph6<<")
    if not _is_graph6(code):
        raise InputError("line 1: not valid graph6: its characters or its length do not fit its number of vertices")
    _, pairs = _split(code)
    edges = sum(bits.bit_count() * pairs.count(chr(bits + _OFFSET)) for bits in range(64))
    require_few_elements(edges, "line 1")
    return _document(networkx.from_graph6_bytes, code, "graph6")


def _read_sparse6(text: str) -> Document:
    import networkx

    code = _only_graph(text, ">>sparse6<<")
    if not _is_sparse6(code):
        raise InputError("line 1: not valid sparse6, which is a colon and then characters from ? to ~")
    vertices, steps = _split(code[1:])
    if vertices > _MOST_VERTICES:
        raise TooLarge(f"line 1: too large: there are more vertices than the limit of {_MOST_VERTICES:,}")
    # Each step is an edge, or moves on to a later vertex.
    step_count = 6 * len(steps) // (vertices.bit_length() + 2)
    require_few_elements(step_count - vertices - 6, "line 1")
    return _document(networkx.from_sparse6_bytes, code, "sparse6")


def _document(decode: Callable[[bytes], Any], code: str, name: str) -> Document:
    import networkx

    try:
        graph = decode(code.encode())
    except (networkx.NetworkXError, ValueError, IndexError):
        raise InputError(f"line 1: not valid {name}: it is cut short") from None
    require_few_elements(graph.number_of_edges(), "line 1")
    edges = sorted(sorted(ends) for ends in graph.edges())
    document = {"kind": "graphic", "edges": [[str(u), str(v)] for u, v in edges]}
    return listed_by(f"the {name} graph's sorted edges", document)


GRAPH6 = Format("graph6", (".g6", ".graph6"), _is_graph6, _read_graph6)
SPARSE6 = Format("sparse6", (".s6", ".sparse6"), _is_sparse6, _read_sparse6)
