"""A formula that fits the rows of a sweep. It is never more than a guess, and says so wherever it is shown."""

import math
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from exact_ocrs.arithmetic.rational_functions import RationalFunction
from exact_ocrs.arithmetic.rationals import abridged
from exact_ocrs.presentation import latex
from exact_ocrs.presentation.quotients import Quotient, latex_symbol
from exact_ocrs.problems.fields import Document

# The ends, "from" and "to", of the range of a name. An infinite end is a float.
Ends = dict[str, Fraction | float]


@dataclass(frozen=True, repr=False)
class Guess:
    """It fits `rows` exact rows, of which `spare` were not needed to find it.

    `start` is the least value for which it is offered, if it misses a lower row. `limits` holds its finite limits
    at the ends of the range, "from" and "to". A size has only "to", at infinity.

    >>> from exact_ocrs import sweep
    >>> guess = sweep("hat:N", over="N=1..5").guess
    >>> guess.formula, guess.limits, guess.spare
    ('(2*N + 4)/(3*N + 4)', {'to': Fraction(2, 3)}, 2)
    """

    start: Fraction | None
    rows: int
    spare: int
    _function: RationalFunction
    _name: str
    _ends: Ends

    @property
    def formula(self) -> str:
        """The formula as text."""
        return self._quotient().text()

    @property
    def expression(self) -> Any:
        """The formula as a SymPy expression.

        >>> from exact_ocrs import sweep
        >>> sweep("hat:N", over="N=1..5").guess.expression
        (2*N + 4)/(3*N + 4)
        """
        import sympy

        quotient = self._quotient()
        symbol = sympy.Symbol(self._name)
        above = sympy.Poly(quotient.numerator[::-1], symbol)
        below = sympy.Poly(quotient.denominator[::-1], symbol)
        return above.as_expr() / below.as_expr()

    @property
    def limits(self) -> dict[str, Fraction]:
        """By the name of the end. It has none at the lower end, if it misses the rows there."""
        limits = {}
        for side, end in self._ends.items():
            is_covered = side == "to" or self.start is None
            if is_covered and _is_bounded_near(self._function, end):
                limits[side] = self._function.limit(end)
        return limits

    def _quotient(self) -> Quotient:
        above, below = self._function.whole_coefficients()
        # The term that matters most at the limit comes first.
        grows = self._ends.get("to") == math.inf
        if grows and below[-1] < 0:
            above = [-coefficient for coefficient in above]
            below = [-coefficient for coefficient in below]
        return Quotient(above, below, self._name, highest_first=grows)

    def _equation(self, quantity: str) -> str:
        """Such as `c = 1/N for N >= 2`."""
        times = "" if len(self._name) == 1 else " "
        equation = f"{quantity} = {self._quotient().text(times)}"
        if self.start is None:
            return equation
        return f"{equation} for {self._name} >= {abridged(self.start)}"

    def _tendencies(self) -> dict[str, Fraction]:
        """Each limit, after words such as `as N tends to infinity`."""
        tendencies = {}
        for side, limit in self.limits.items():
            end = self._ends[side]
            place = abridged(end) if isinstance(end, Fraction) else str(end).replace("inf", "infinity")
            tendencies[f"as {self._name} tends to {place}"] = limit
        return tendencies

    def _sentence(self, quantity: str) -> str:
        sentence = f"{self._equation(quantity)}. It fits {self.rows:,} exact rows, with {self.spare:,} to spare"
        limits = [f"{abridged(limit)} {words}" for words, limit in self._tendencies().items()]
        if not limits:
            return f"{sentence}, and is not proved"
        return f"{sentence}, and is not proved. Its limit is {', and '.join(limits)}"

    def _latex_lines(self, quantity: str) -> list[str]:
        """`quantity` is LaTeX already."""
        symbol = latex_symbol(self._name)
        line = f"guess, not proved: {quantity} $= {self._quotient().latex()}$"
        if self.start is not None:
            line += rf" for ${symbol} \ge$ {latex.number(self.start)}"
        lines = [line]
        for side, limit in self.limits.items():
            end = self._ends[side]
            place = latex.number(end) if isinstance(end, Fraction) else f"${end}$".replace("inf", r"\infty")
            lines.append(rf"its limit as ${symbol} \to$ {place}: {latex.number(limit)}")
        return [line.replace("$ $", " ") for line in lines]  # Formulas side by side are one.

    def _fields(self) -> Document:
        quotient = self._quotient()
        return {
            "proved": False,
            "formula": self.formula,
            "numerator": quotient.numerator,
            "denominator": quotient.denominator,
            "start": self.start,
            "limits": self.limits,
            "rows": self.rows,
            "spare": self.spare,
        }

    def __repr__(self) -> str:
        return f"<Guess, not proved: {self._equation('value')}>"


def _is_bounded_near(function: RationalFunction, end: Fraction | float) -> bool:
    if not isinstance(end, Fraction):
        return function.numerator.degree() <= function.denominator.degree()
    try:
        function(end)
    except ZeroDivisionError:
        return False
    return True
