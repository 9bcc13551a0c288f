"""McKay's sparse6: a colon, the number of vertices, and then steps from edge to edge."""

from exact_ocrs.errors import InputError
from exact_ocrs.limits import MAX_ELEMENTS
from exact_ocrs.problems.fields import Document, TooLarge, require_few_elements
from exact_ocrs.reading.formats.six_bits import CHARACTERS, decoded_graph, first_graph, only_graph, split_size

_HEADER = ">>sparse6<<"
_MOST_VERTICES = 2 * MAX_ELEMENTS


def recognises(text: str) -> bool:
    """The first line is a colon and then the format's characters."""
    code = first_graph(text, _HEADER)
    return code.startswith(":") and bool(CHARACTERS.fullmatch(code[1:]))


def read(text: str) -> Document:
    """The size is bounded before NetworkX builds the graph."""
    import networkx

    code = only_graph(text, _HEADER)
    if not recognises(code):
        raise InputError("line 1: not valid sparse6, which is a colon and then characters from ? to ~")
    vertices, steps = split_size(code[1:])
    if vertices > _MOST_VERTICES:
        raise TooLarge(f"line 1: too large: there are more vertices than the limit of {_MOST_VERTICES:,}")
    # Each step is an edge, or moves on to a later vertex.
    step_count = 6 * len(steps) // (vertices.bit_length() + 2)
    require_few_elements(step_count - vertices - 6, "line 1")
    return decoded_graph(networkx.from_sparse6_bytes, code, "sparse6")
