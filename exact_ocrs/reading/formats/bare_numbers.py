"""The pass over TOML and JSON that keeps numbers exact, and that stops at absurd sizes before a parser starts."""

import re

from exact_ocrs.arithmetic.numerals import plain_spelling
from exact_ocrs.errors import InputError
from exact_ocrs.limits import MAX_ELEMENTS, MAX_LISTED_SETS, MAX_NESTING
from exact_ocrs.problems.fields import TooLarge

_TOKEN = re.compile(
    r'''
      (?P<string> """(?:[^\\]|\\.)*?(?:"{3,5}|\Z) | '{3}.*?(?:'{3,5}|\Z) | "(?:[^"\\\n]|\\.)*+"? | '[^'\n]*+'? )
    | \#[^\n]*                                # a comment
    | (?P<open> [\[{] )
    | (?P<close> [\]}] )
    | [^\W\d¼-¾⅐-⅞][\w-]*+                    # a bare key, or a word such as true
    | (?P<number>
        [-+−]?[0-9.¼-¾⅐-⅞]
        (?: [0-9.eE+\-−/⁄%¼-¾⅐-⅞] | (?<=[0-9])_(?=[0-9]) | [ \t]++(?=[0-9/%]) )*+
      ) (?= [ \t]*+ (?:[,\]}\n\#]|\Z) )       # only where it stands as a value
    | [0-9][\w.]*+                            # a key that begins with a digit
    | [ \t]++
    | (?P<space> [\xa0\u2000-\u200b\u202f\u3000] )
    ''',
    re.DOTALL | re.VERBOSE,
)
_DIGITS_AND_COMMAS = re.compile(r"(?m)^[ \t]*+([\w-]++)[ \t]*+=[ \t]*+([0-9][0-9,]*+)[ \t]*+$")
_DEEP_DOTTED_KEY = re.compile(rf"(?m)^[ \t\[]*+(?:[\w\"'-]++[ \t]*+\.[ \t]*+){{{MAX_NESTING}}}")


def with_numbers_quoted(text: str) -> str:
    """Quote bare numbers, so that `0.1`, `1/3` and `1e-400` reach the number reader as they are spelled."""
    # For each bracket that is open: where it stands, and how many entries it has so far.
    brackets: list[int] = []
    entries: list[int] = []

    def line_of(position: int) -> str:
        return f"line {text.count(chr(10), 0, position) + 1}"

    def count_entry() -> None:
        entries[-1] += 1
        if entries[-1] > MAX_LISTED_SETS and text[brackets[-1]] == "[":
            raise TooLarge(
                f"{line_of(brackets[-1])}: too large: the list is past the limits of "
                f"{MAX_ELEMENTS:,} elements and {MAX_LISTED_SETS:,} sets"
            )

    def rewrite(token: re.Match[str]) -> str:
        kind = token.lastgroup
        if brackets and kind in ("string", "open", "number"):
            count_entry()
        if kind == "open":
            brackets.append(token.start())
            entries.append(0)
            if len(brackets) > MAX_NESTING:
                place = line_of(token.start())
                raise InputError(f"{place}: brackets are nested deeper than the limit of {MAX_NESTING}")
        elif kind == "close" and brackets:
            brackets.pop()
            entries.pop()
        elif kind == "number":
            return '"' + token[0].replace("\t", " ").replace("_", "") + '"'
        return " " if kind == "space" else token[0]

    quoted_text = _TOKEN.sub(rewrite, text)
    for key, digits in _DIGITS_AND_COMMAS.findall(text):
        plain_spelling(digits, key)  # Refuses 1,000 with its cause, where TOML would see only bad syntax.
    if _DEEP_DOTTED_KEY.search(text):
        raise InputError(f"keys are nested deeper than the limit of {MAX_NESTING}")
    return quoted_text
