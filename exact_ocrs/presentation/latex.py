"""Tables for a paper, in plain LaTeX that needs no package."""

from collections.abc import Sequence
from fractions import Fraction
from math import ceil, floor

from exact_ocrs.arithmetic.enclosures import Number, ends
from exact_ocrs.errors import printable
from exact_ocrs.presentation.numbers import is_exactly, short_decimal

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
    """Plain text, with nothing that LaTeX would take as a command."""
    return printable(plain).translate(_SPECIAL)


def number(value: Number) -> str:
    r"""A short fraction as it is, and anything else as a decimal, which is marked if it is approximate.

    >>> print(number(Fraction(4, 5)), number(Fraction(1, 10**99)), number(Fraction(1, 3**20)))
    $4/5$ $1 \times 10^{-99}$ $\approx 2.867972 \times 10^{-10}$
    """
    lower, upper = ends(value)
    if (upper - lower) * _LONGEST > 1:
        rounded_down = Fraction(floor(lower * 10**6), 10**6)
        rounded_up = Fraction(ceil(upper * 10**6), 10**6)
        return f"$[{_decimal(rounded_down)}, {_decimal(rounded_up)}]$"
    if isinstance(value, Fraction) and max(abs(value.numerator), value.denominator) < _LONGEST:
        return f"${value}$"
    if is_exactly(value, short_decimal(value)):
        return f"${_decimal(value)}$"
    return rf"$\approx {_decimal(value)}$"


def tabular(header: Sequence[str], rows: Sequence[Sequence[str]], footer: Sequence[str]) -> str:
    """The cells are LaTeX already."""
    columns = "l" + "r" * (len(header) - 1)
    lines = [rf"\begin{{tabular}}{{{columns}}}", r"\hline"]
    for part in ([header], rows, [footer]):
        lines += [" & ".join(row) + r" \\" for row in part]
        lines.append(r"\hline")
    lines.append(r"\end{tabular}")
    return "\n".join(lines) + "\n"


def _decimal(value: Number) -> str:
    digits, _, exponent = short_decimal(value).partition("e")
    if exponent:
        return rf"{digits} \times 10^{{{exponent}}}"
    return digits
