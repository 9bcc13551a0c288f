"""Numbers, lists and users' text, as Coq reads them."""

from collections.abc import Iterable, Sequence
from fractions import Fraction

from exact_ocrs.arithmetic.rationals import exact_text

_WIDTH = 116
# Coq's parser recurses along a list, and overflows its stack on a long one.
_LONGEST_LIST = 500
# Coq reads comments and strings inside a comment, so a star or a quote could move its end.
_PLAIN = frozenset(map(chr, range(ord(" "), ord("~") + 1))) - set('*"\\')


def comment_text(text: str) -> str:
    r"""A user's text, in which nothing can open or close a comment or a string, or begin a line.

    >>> print(comment_text('a *) "é'))
    a \u{2a}) \u{22}\u{e9}
    """
    return "".join(each if each in _PLAIN else f"\\u{{{ord(each):x}}}" for each in text)


def fraction_text(number: Fraction) -> str:
    """In lowest terms and decimal digits.

    >>> fraction_text(Fraction(4, 5))
    '4 # 5'
    """
    return f"{exact_text(number.numerator)} # {exact_text(number.denominator)}"


def set_text(elements: Iterable[int]) -> str:
    """A short list of elements, on one line."""
    return f"[{'; '.join(map(str, elements))}]"


def long_list(entries: Sequence[str]) -> str:
    """An indented list, in lines that break between entries."""
    starts = range(0, len(entries), _LONGEST_LIST)
    return " ++\n".join(_lines(entries[start : start + _LONGEST_LIST]) for start in starts) or "  []"


def _lines(entries: Sequence[str]) -> str:
    lines = [f"  [{entries[0]}"]
    for entry in entries[1:]:
        if len(lines[-1]) + len(entry) > _WIDTH:
            lines[-1] += ";"
            lines.append(f"   {entry}")
        else:
            lines[-1] += f"; {entry}"
    return "\n".join(lines) + "]"
