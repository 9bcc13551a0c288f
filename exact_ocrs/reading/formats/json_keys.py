"""An instance's keys as JSON."""

import json
from typing import Any

from exact_ocrs.errors import InputError, quoted
from exact_ocrs.problems.fields import Document, read_table
from exact_ocrs.reading.formats.bare_numbers import with_numbers_quoted


def recognises(text: str) -> bool:
    """The text begins as a table."""
    return text.lstrip().startswith("{")


def read(text: str) -> Document:
    """The keys, with every number as it is spelled."""
    try:
        parsed = json.loads(with_numbers_quoted(text), object_pairs_hook=_with_unique_keys, parse_float=str)
    except InputError:
        raise
    except ValueError as error:
        raise InputError(f"not valid JSON: {str(error)[:300]}") from None
    return read_table(parsed, "the file")


def _with_unique_keys(pairs: list[tuple[str, Any]]) -> Document:
    table: Document = {}
    for key, value in pairs:
        if key in table:
            raise InputError(f"the key {quoted(key)} is repeated")
        table[key] = value
    return table
