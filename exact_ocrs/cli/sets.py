"""Sets of elements as a flag spells them."""

import re

from exact_ocrs.errors import InputError, quoted

# The word that each key takes in place of its sets.
_WORDS = {"batches": "vertices", "exclusive": "batches"}
_BRACKETED = re.compile(r"\[([^][{}]*)\]|\{([^][{}]*)\}")


def read_sets(text: str, key: str) -> list[list[str]] | str | None:
    """The value of `batches` or `exclusive`. None, for the word "none", removes a file's own.

    >>> read_sets("1;2,3", "batches")
    [['1'], ['2', '3']]
    >>> read_sets("[[1], [2, 3]]", "batches") == read_sets("{1}, {2, 3}", "batches") == read_sets("1;2,3", "batches")
    True
    >>> read_sets("Vertices", "batches")
    'vertices'
    """
    text = text.strip()
    if text.lower() == "none":
        return None
    if text.lower() == _WORDS[key]:
        return _WORDS[key]
    parts = _bracketed_parts(text) if text.startswith(("[", "{")) else text.removesuffix(";").split(";")
    sets = [[label.strip().strip("\"'") for label in part.split(",")] for part in parts]
    # One word is far likelier a misspelling than a set of one element, which would change nothing.
    is_stray_word = len(sets) == 1 and len(sets[0]) == 1 and text.isalpha()
    if not sets or not all(map(all, sets)) or is_stray_word:
        raise InputError(f"--{key}: expected {_WORDS[key]}, none, or sets such as '1,2;3,4', found {quoted(text)}")
    return sets


def _bracketed_parts(text: str) -> list[str]:
    """What is inside each innermost pair of brackets. There is nothing if a label stands outside them."""
    between = re.sub(r"[\s,;]", "", _BRACKETED.sub("", text))
    if between not in ("", "[]", "{}"):
        return []
    return [square or curly for square, curly in _BRACKETED.findall(text)]
