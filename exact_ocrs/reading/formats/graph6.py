"""McKay's graph6: the number of vertices, and then one bit for each pair of them."""

from exact_ocrs.errors import InputError
from exact_ocrs.problems.fields import Document, require_few_elements
from exact_ocrs.reading.formats.six_bits import CHARACTERS, OFFSET, decoded_graph, first_graph, only_graph, split_size

_HEADER = ">>graph6<<"


def recognises(text: str) -> bool:
    """The first line has just the length that its number of vertices asks for."""
    code = first_graph(text, _HEADER)
    if not CHARACTERS.fullmatch(code):
        return False
    vertices, rest = split_size(code)
    pairs = vertices * (vertices - 1) // 2
    return len(rest) == (pairs + 5) // 6


def read(text: str) -> Document:
    """The edges are counted before NetworkX builds the graph."""
    import networkx

    code = only_graph(text, _HEADER)
    if not recognises(code):
        raise InputError("line 1: not valid graph6: its characters or its length do not fit its number of vertices")
    _, rest = split_size(code)
    edges = 0
    for bits in range(64):
        edges += bits.bit_count() * rest.count(chr(bits + OFFSET))
    require_few_elements(edges, "line 1")
    return decoded_graph(networkx.from_graph6_bytes, code, "graph6")
