"""What McKay's graph6 and sparse6 share. Vertices count from 0, and edges come sorted by their ends."""

import re
from collections.abc import Callable
from typing import Any

from exact_ocrs.errors import InputError
from exact_ocrs.problems.fields import Document, require_few_elements
from exact_ocrs.reading.matching_up import listed_by

# Each character holds six bits, as its code less 63.
CHARACTERS = re.compile(r"[?-~]+")
OFFSET = 63


def first_graph(text: str, header: str) -> str:
    """The first line after the optional header."""
    body = text.lstrip().removeprefix(header).lstrip()
    line, _, _ = body.partition("\n")
    return line.strip()


def only_graph(text: str, header: str) -> str:
    """The first line, of a file that has no other."""
    count = len(text.replace(header, "").split())
    if count > 1:
        raise InputError(f"the file holds {count:,} graphs, and an instance is one; put each line in a file of its own")
    return first_graph(text, header)


def split_size(code: str) -> tuple[int, str]:
    """The number of vertices, which takes one, four or eight characters, and the rest."""
    if code.startswith("~~"):
        digits = slice(2, 8)
    elif code.startswith("~"):
        digits = slice(1, 4)
    else:
        digits = slice(0, 1)
    vertices = 0
    for character in code[digits]:
        vertices = 64 * vertices + ord(character) - OFFSET
    return vertices, code[digits.stop :]


def decoded_graph(decode: Callable[[bytes], Any], code: str, name: str) -> Document:
    """The keys of the graph that one of NetworkX's functions decodes."""
    import networkx

    try:
        graph = decode(code.encode())
    except (networkx.NetworkXError, ValueError, IndexError):
        raise InputError(f"line 1: not valid {name}: it is cut short") from None
    require_few_elements(graph.number_of_edges(), "line 1")
    edges = sorted(sorted(ends) for ends in graph.edges())
    document = {"kind": "graphic", "edges": [[str(u), str(v)] for u, v in edges]}
    return listed_by(f"the {name} graph's sorted edges", document)
