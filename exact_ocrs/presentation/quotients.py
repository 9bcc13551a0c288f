"""A quotient of polynomials with whole coefficients, as text and as LaTeX."""

import unicodedata
from collections.abc import Sequence
from typing import NamedTuple

from exact_ocrs.arithmetic.rationals import exact_text
from exact_ocrs.presentation import latex

_GREEK = "alpha beta gamma delta zeta eta theta iota kappa lambda mu nu xi rho sigma tau upsilon phi chi psi omega"
_GREEK_CAPITALS = "Gamma Delta Theta Lambda Xi Upsilon Phi Psi Omega"
_SYMBOLS = {name: "\\" + name for name in f"{_GREEK} {_GREEK_CAPITALS}".split()}
_SYMBOLS |= dict.fromkeys(("eps", "epsilon"), r"\varepsilon")


def latex_symbol(name: str) -> str:
    r"""A variable's name, for use between dollar signs.

    >>> print(latex_symbol("N"), latex_symbol("eps"), latex_symbol("λ"), latex_symbol("size"))
    N \varepsilon \lambda \mbox{size}
    """
    if len(name) == 1 and name.isascii() and name.isalpha():
        return name
    if len(name) == 1 and unicodedata.name(name, "").startswith("GREEK"):
        letter = unicodedata.name(name).split()[-1].replace("LAMDA", "LAMBDA")
        name = letter.lower() if name.islower() else letter.capitalize()
    return _SYMBOLS.get(name) or rf"\mbox{{{latex.text(name)}}}"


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
        above = self._sum(self.numerator, symbol, " ", "{}^{{{}}}")
        below = self._sum(self.denominator, symbol, " ", "{}^{{{}}}")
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
