"""A piecewise rational function as text, LaTeX, SymPy and JSON."""

import math
import re
from collections.abc import Mapping
from fractions import Fraction
from typing import Any

from exact_ocrs.arithmetic.algebraic import Algebraic, algebraic
from exact_ocrs.arithmetic.enclosures import Number, closed_form
from exact_ocrs.arithmetic.rationals import abridged, exact_text
from exact_ocrs.arithmetic.roots import Real, Root
from exact_ocrs.parametric.piecewise import Piece, PiecewiseFunction
from exact_ocrs.presentation.columns import Cell
from exact_ocrs.presentation.latex import formula_width
from exact_ocrs.presentation.numbers import as_json, result_cell, short_decimal
from exact_ocrs.presentation.quotients import Quotient, latex_symbol

_LONGEST_FORMULA = 400
# In points.
_WIDEST_CASE = 300
_AT_MOST = r"\le"


def quotient(piece: Piece, name: str) -> Quotient:
    """Its formula, ready to be written. The denominator is positive there, and is not written with a minus in front."""
    numerator, denominator = piece.witness.whole_coefficients(piece.span.inside)
    highest_first = next(filter(None, denominator)) < 0 < denominator[-1]
    return Quotient(numerator, denominator, name, highest_first)


def number(end: Real) -> Number | float:
    """An end as users get it."""
    return algebraic(end) if isinstance(end, Root) else end


def end_in_brief(end: Fraction | float) -> str:
    """A rational or an infinite end."""
    return abridged(end) if isinstance(end, Fraction) else str(end)


def rows(function: PiecewiseFunction, name: str) -> list[list[Cell]]:
    """For each piece, its two ends and its formula. A formula that is too long to read is described."""
    table: list[list[Cell]] = []
    for piece in function.pieces:
        span, formula = piece
        text = quotient(piece, name).text()
        if len(text) > _LONGEST_FORMULA:
            degrees = f"{formula.numerator.degree()} over {formula.denominator.degree()}"
            text = f"a long formula of degree {degrees}, which --json gives"
        table.append([_end_cell(span.start), _end_cell(span.end), text])
    return table


def _end_cell(end: Real) -> str:
    if isinstance(end, Root):
        return result_cell(algebraic(end))[0]
    return end_in_brief(end)


def with_ends_spelled(value: Any) -> Any:
    """Fields for `as_json`. An irrational end gets its `polynomial`, and an infinite one is `inf` or `-inf`."""
    if isinstance(value, Algebraic):
        return as_json(value) | {"polynomial": as_json(value.polynomial)}
    if isinstance(value, float):
        return {"exact": str(value), "decimal": str(value)}
    if isinstance(value, Mapping):
        return {key: with_ends_spelled(entry) for key, entry in value.items()}
    if isinstance(value, list):
        return [with_ends_spelled(entry) for entry in value]
    return value


def latex(function: PiecewiseFunction, name: str) -> str:
    """For use between dollar signs. An irrational end is a square root, or else is rounded and ends in dots."""
    if len(function.pieces) == 1:
        return quotient(function.pieces[0], name).latex()
    cases = latex_cases(function, name)
    widest_formula = max(formula_width(line) for formula, _ in cases for line in re.split(r"\\\\|\}\{", formula))
    widest_condition = max(formula_width(where) for _, where in cases)
    # Where the two do not fit side by side, each condition goes under its formula.
    joint = " & " if widest_formula + widest_condition <= _WIDEST_CASE else r" \\ \qquad \mbox{for } "
    lines = " \\\\\n".join(joint.join(case) for case in cases)
    return f"\\left\\{{\\begin{{array}}{{ll}}\n{lines}\n\\end{{array}}\\right."


def latex_cases(function: PiecewiseFunction, name: str) -> list[tuple[str, str]]:
    """Each piece and each jump: its formula, and where that holds."""
    symbol = latex_symbol(name)
    exceptions = {jump.span.start: jump for jump in function.jumps()}
    cases = []
    for piece in function.pieces:
        span = piece.span
        is_open = span.end in exceptions or span.end == function.pieces[-1].span.end
        where = f"{latex_end(span.start)} < {symbol} {'<' if is_open else _AT_MOST} {latex_end(span.end)}"
        cases.append((quotient(piece, name).latex(), where))
        if span.end in exceptions:
            cases.append((quotient(exceptions[span.end], name).latex(), f"{symbol} = {latex_end(span.end)}"))
    return cases


def latex_end(end: Real) -> str:
    """The end of a range, for use between dollar signs."""
    if isinstance(end, Fraction):
        return exact_text(end)
    if isinstance(end, float):
        return r"\infty" if end == math.inf else r"-\infty"
    root = algebraic(end)
    form = closed_form(root)
    if form is not None:
        return re.sub(r"\*?sqrt\(([0-9]+)\)", r"\\sqrt{\1}", form.text)
    digits, _, exponent = short_decimal(root).partition("e")
    return rf"{digits}\ldots \times 10^{{{exponent}}}" if exponent else rf"{digits}\ldots"


def to_sympy(function: PiecewiseFunction, name: str, symbol: Any = None) -> Any:
    """One expression, or a `Piecewise` whose exceptions come first. It is built from numbers, and never from text."""
    import sympy

    variable = sympy.Symbol(name) if symbol is None else symbol

    def polynomial(coefficients: list[int]) -> Any:
        return sympy.Add(*(coefficient * variable**power for power, coefficient in enumerate(coefficients)))

    def expression(piece: Piece) -> Any:
        numerator, denominator = piece.witness.whole_coefficients(piece.span.inside)
        return polynomial(numerator) / polynomial(denominator)

    def point(end: Real) -> Any:
        return algebraic(end).expression if isinstance(end, Root) else sympy.Rational(end)

    *earlier, last = function.pieces
    if not earlier:
        return expression(last)
    cases = [(expression(jump), sympy.Eq(variable, point(jump.span.start))) for jump in function.jumps()]
    cases += [(expression(piece), variable <= point(piece.span.end)) for piece in earlier]
    return sympy.Piecewise(*cases, (expression(last), True), evaluate=False)
