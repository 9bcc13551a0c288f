"""Tables for a paper, in plain LaTeX that needs no package."""

from collections.abc import Sequence
from fractions import Fraction
from math import ceil, floor

from exact_ocrs.arithmetic.enclosures import Number, ends
from exact_ocrs.errors import printable
from exact_ocrs.results.display import short_decimal

_LONGEST = 10**8
_SPECIAL = str.maketrans(
    {
        **{character: "\\" + character for character in "&%$#_{}"},
        **{character: "{" + character + "}" for character in "[]*-`'"},
        "\\": r"\textbackslash{}",
        "~": r"\textasciitilde{}",
        "^": r"\textasciicircum{}",
        "<": r"\textless{}",
        ">": r"\textgreater{}",
        "|": r"\textbar{}",
        '"': r"\texttt{\char34}",
    }
)


def text(plain: str) -> str:
    return printable(plain).translate(_SPECIAL)


def number(value: Number) -> str:
    """A short fraction as it is, and anything else as a decimal marked as approximate."""
    if not isinstance(value, Fraction):
        lower, upper = ends(value)
        if (upper - lower) * _LONGEST > 1:
            low, high = Fraction(floor(lower * 10**6), 10**6), Fraction(ceil(upper * 10**6), 10**6)
            return f"$[{_decimal(low)}, {_decimal(high)}]$"
    elif max(abs(value.numerator), value.denominator) < _LONGEST:
        return f"${value}$"
    return rf"$\approx {_decimal(value)}$"


def tabular(rows: Sequence[Sequence[str]], footer: Sequence[str]) -> str:
    """The cells are LaTeX already. The first row is the header."""
    lines = [" & ".join(row) + r" \\" for row in (*rows, footer)]
    columns = "l" + "r" * (len(footer) - 1)
    body = [lines[0], r"\hline", *lines[1:-1], r"\hline", lines[-1]]
    return "\n".join([rf"\begin{{tabular}}{{{columns}}}", r"\hline", *body, r"\hline", r"\end{tabular}", ""])


def _decimal(value: Number) -> str:
    digits, _, exponent = short_decimal(value).partition("e")
    return digits + (rf" \times 10^{{{exponent}}}" if exponent else "")
