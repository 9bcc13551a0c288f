"""A file as a JSON document. No number in it becomes a float, and no key may be repeated."""

import json
import re
import sys

from ..errors import Unreadable
from ..limits import MAX_BYTES, MAX_NESTING
from .shapes import BareNumber, Json

# Strings are matched too, so that the brackets inside them do not count.
_STRING_OR_BRACKET = re.compile(r'"(?:[^"\\]++|\\.)*+"?|(?P<opening>[\[{])|(?P<closing>[\]}])')


def read_file(path: str) -> Json:
    """The document in a file, or on the standard input if the path is `-`. Raises `Unreadable`.

    >>> try:
    ...     read_file(__file__)
    ... except Unreadable as error:
    ...     print(str(error).split(":")[0])
    not valid JSON
    """
    return parse_json(read_bytes(path))


def read_bytes(path: str) -> bytes:
    """At most one byte more than the limit, which `parse_json` then refuses."""
    is_standard_input = path == "-"
    try:
        source = sys.stdin.fileno() if is_standard_input else path
        with open(source, "rb", closefd=not is_standard_input) as file:
            return file.read(MAX_BYTES + 1)
    except (OSError, ValueError) as error:
        reason = getattr(error, "strerror", None)
        raise Unreadable(reason or f"the file cannot be opened: {error}") from None


def parse_json(data: bytes) -> Json:
    """The document in these bytes."""
    try:
        if len(data) > MAX_BYTES:
            raise ValueError(f"the file is larger than the limit of {MAX_BYTES // 2**20} MiB")
        text = data.decode(json.detect_encoding(data))
        _limit_nesting(text)
        return json.loads(text, object_pairs_hook=_without_repeats, parse_float=BareNumber, parse_constant=BareNumber)
    except ValueError as error:
        raise Unreadable(f"not valid JSON: {error}") from None


def _limit_nesting(text: str) -> None:
    depth = 0
    for token in _STRING_OR_BRACKET.finditer(text):
        if token.lastgroup == "opening":
            depth += 1
        elif token.lastgroup == "closing":
            depth -= 1
        if depth > MAX_NESTING:
            raise ValueError(f"brackets are nested deeper than the limit of {MAX_NESTING}")


def _without_repeats(pairs: list[tuple[str, Json]]) -> Json:
    keys = dict(pairs)
    if len(keys) < len(pairs):
        raise ValueError("a key is repeated")
    return keys
