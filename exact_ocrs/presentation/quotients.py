"""A quotient of polynomials with whole coefficients, as text and as LaTeX."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from exact_ocrs.arithmetic.rationals import exact_text
from exact_ocrs.presentation import latex
from exact_ocrs.presentation.latex_text import GREEK, greek_letter

_SYMBOLS = GREEK | {"eps": GREEK["epsilon"]}
# In points. A wider polynomial is set on several lines.
_WIDEST_SUM = 220


def latex_symbol(name: str) -> str:
    r"""A variable's name, for use between dollar signs.

    >>> print(latex_symbol("N"), latex_symbol("eps"), latex_symbol("λ"), latex_symbol("size"))
    N \varepsilon \lambda \mbox{size}
    """
    if len(name) == 1 and name.isascii() and name.isalpha():
        return name
    symbol = greek_letter(name) if len(name) == 1 else _SYMBOLS.get(name)
    return symbol or rf"\mbox{{{latex.text(name)}}}"


class Quotient(NamedTuple):
    r"""The coefficients come lowest power first, and are written in that order unless `highest_first`.

    >>> hat = Quotient([4, 2], [4, 3], "N", highest_first=True)
    >>> print(hat.text(), hat.text(times=""), hat.latex())
    (2*N + 4)/(3*N + 4) (2N + 4)/(3N + 4) \frac{2 N + 4}{3 N + 4}
    """

    numerator: Sequence[int]
    denominator: Sequence[int]
    name: str
    highest_first: bool = False

    def text(self, times: str = "*") -> str:
        """`times` stands between a coefficient and the name. With `*`, the text is a formula that we can read."""
        above = self._sum(self.numerator, self.name, times, "{}^{}")
        below = self._sum(self.denominator, self.name, times, "{}^{}")
        if below == "1":
            return above
        if sum(map(bool, self.numerator)) > 1:
            above = f"({above})"
        if not below.isdigit() and not below.isalpha():
            below = f"({below})"
        return f"{above}/{below}"

    def latex(self) -> str:
        """For use between dollar signs."""
        symbol = latex_symbol(self.name)
        above = _in_lines(self._sum(self.numerator, symbol, " ", "{}^{{{}}}"))
        below = _in_lines(self._sum(self.denominator, symbol, " ", "{}^{{{}}}"))
        return above if below == "1" else rf"\frac{{{above}}}{{{below}}}"

    def _sum(self, coefficients: Sequence[int], symbol: str, times: str, raised: str) -> str:
        terms = []
        for power, coefficient in enumerate(coefficients):
            factors = []
            if abs(coefficient) != 1 or power == 0:
                factors.append(exact_text(abs(coefficient)))
            if power > 0:
                factors.append(symbol if power == 1 else raised.format(symbol, power))
            if coefficient:
                sign = "-" if coefficient < 0 else "+"
                terms.append(f"{sign} {times.join(factors)}")
        if self.highest_first:
            terms.reverse()
        text = " ".join(terms).removeprefix("+ ") or "0"
        return "-" + text.removeprefix("- ") if text.startswith("-") else text


def _in_lines(polynomial: str) -> str:
    """A polynomial in LaTeX, broken before a sign wherever it would run off the page."""
    first, *others = re.split(r" (?=[+-] )", polynomial)
    lines = [first]
    for term in others:
        longer = f"{lines[-1]} {term}"
        if latex.formula_width(longer) <= _WIDEST_SUM:
            lines[-1] = longer
        else:
            lines.append(f"{{}} {term}")
    if len(lines) == 1:
        return polynomial
    return r"\begin{array}{@{}l@{}}" + r" \\ ".join(lines) + r"\end{array}"
