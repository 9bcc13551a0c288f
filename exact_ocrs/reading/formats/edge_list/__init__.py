"""Edge lists, as spreadsheets, NumPy, NetworkX and collections of networks write them.

The columns are named by a header (`header.py`) or, without one, go by their position (`headerless.py`).
"""

import re

from exact_ocrs.errors import InputError
from exact_ocrs.problems.fields import Document
from exact_ocrs.reading.formats.edge_list.header import edges_under, find_header
from exact_ocrs.reading.formats.edge_list.headerless import edges_by_position
from exact_ocrs.reading.graphs import Edge, graph_document, is_two_way, note_opposite_arcs


def recognises(text: str) -> bool:
    """A list of labels in TOML can have a line that looks like a header."""
    is_toml = "=" in text and re.search(r"(?i)kind[\"'\s]*=", text)
    return not is_toml and find_header(text) is not None


def read(text: str) -> Document:
    """The graph, with x, y and labels where columns give them."""
    header = find_header(text)
    edges = edges_by_position(text) if header is None else edges_under(header, text)
    _require_one_decimal_mark(edges)
    if is_two_way(edges) and len(edges) > 2:
        note_opposite_arcs(edges)
    return graph_document(edges, "column")


def _require_one_decimal_mark(edges: list[Edge]) -> None:
    cells = [(edge.place, name, edge.attributes[name]) for edge in edges for name in "xy" if name in edge.attributes]
    if not any("," in cell for _, _, cell in cells):
        return
    for place, name, cell in cells:
        if re.fullmatch(r"[1-9][0-9]{0,2}\.[0-9]{3}", cell):
            raise InputError(
                f"{place}, column {name}: {cell!r} is ambiguous, since other cells have "
                "decimal commas and the point may mark thousands"
            )
