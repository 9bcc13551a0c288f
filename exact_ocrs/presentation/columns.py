"""Fitting text and tables into the columns of a terminal.

No text is dropped here. A sentence is wrapped, and a word too long for a line goes on after a backslash. A table
that is too wide first takes the briefer forms of its numbers, and then wraps the cells of its widest columns.
"""

import re
import unicodedata
from collections.abc import Sequence
from itertools import zip_longest

from exact_ocrs.errors import printable

WIDTH = 100
# Text, or several forms of one thing with the fullest first.
Cell = str | tuple[str, ...]
Table = Sequence[Sequence[Cell]]

_GAP = "  "
# A space at which a line may end: not inside a formula or an abridged number, nor after "about".
_BREAK = re.compile(r"(?<!about)(?<! [-+/]) (?![-+/] |digits\))")


def width_of(text: str) -> int:
    """The columns that the text takes.

    >>> width_of("a"), width_of("東")
    (1, 2)
    """
    if text.isascii():
        return len(text)
    return sum(map(_width_of_character, text))


def _width_of_character(character: str) -> int:
    if unicodedata.combining(character):
        return 0
    return 2 if unicodedata.east_asian_width(character) in "WF" else 1


def fullest(cell: Cell) -> str:
    """The form of a cell to show where there is room."""
    return cell if isinstance(cell, str) else cell[0]


def hanging(start: str, text: str, indent: int | None = None) -> list[str]:
    """The lines of `start` and then `text`. Later lines are indented, by default as far as `start` reaches."""
    if indent is None:
        indent = width_of(start)
    first, *rest = wrapped(text, WIDTH - indent, WIDTH - width_of(start))
    return [(start + first).rstrip(), *(" " * indent + line for line in rest)]


def wrapped(text: str, width: int, first_width: int | None = None) -> list[str]:
    r"""The text in lines of at most `width` columns. The first may have more room.

    >>> wrapped("c is 1 - 1/e, or 0.632120558829", 10)
    ['c is', '1 - 1/e,', 'or', '0.6321205\\', '58829']
    """
    room = first_width or width
    if width_of(text) <= room:
        return [text]
    lines = []
    line = ""
    for word in _words(text, width):
        longer = f"{line} {word}" if line else word
        if width_of(longer) <= room:
            line = longer
            continue
        if line:
            lines.append(line)
        *whole_lines, line = _broken(word, width)
        lines += whole_lines
        room = width
    return [*lines, line]


def _words(text: str, width: int) -> list[str]:
    """The pieces that should each stay on one line."""
    words: list[str] = []
    for phrase in _BREAK.split(text):
        words += [phrase] if width_of(phrase) <= width else phrase.split(" ")
    return words


def _broken(word: str, width: int) -> list[str]:
    if width_of(word) <= width:
        return [word]
    pieces = [""]
    for character in word:
        if width_of(pieces[-1] + character) >= width:
            pieces[-1] += "\\"
            pieces.append("")
        pieces[-1] += character
    return pieces


def padded(text: str, width: int) -> str:
    """The text with spaces after it, up to this many columns."""
    return text + " " * (width - width_of(text))


def table_lines(table: Table) -> list[str]:
    """The rows in aligned columns, within the width."""
    columns = list(zip(*table))
    room = WIDTH - len(_GAP) * (len(columns) - 1)
    texts = _forms_that_fit(columns, room)
    widths = [_widest(column) for column in texts]
    while sum(widths) > room:
        widths[widths.index(max(widths))] -= 1
    lines = []
    for row in zip(*texts):
        cells = map(wrapped, row, widths)
        for pieces in zip_longest(*cells, fillvalue=""):
            lines.append(_GAP.join(map(padded, pieces, widths)).rstrip())
    return lines


def _forms_that_fit(columns: Sequence[Sequence[Cell]], room: int) -> list[list[str]]:
    """Each column in full, but for as few as must be brief. Those that save the most go first."""
    chosen = [_in_form(column, 0) for column in columns]
    briefest = [_in_form(column, -1) for column in columns]
    savings = [_widest(full) - _widest(short) for full, short in zip(chosen, briefest)]
    for k in sorted(range(len(columns)), key=savings.__getitem__, reverse=True):
        if sum(map(_widest, chosen)) > room and savings[k] > 0:
            chosen[k] = briefest[k]
    return chosen


def _in_form(column: Sequence[Cell], form: int) -> list[str]:
    return [printable(cell if isinstance(cell, str) else cell[form]) for cell in column]


def _widest(column: Sequence[str]) -> int:
    return max(map(width_of, column))
