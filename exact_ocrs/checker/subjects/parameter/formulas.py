"""The formulas of the instance and of a claim, as rational functions on the parameter's range."""

import re
from fractions import Fraction

from ...core.algebra import Tree
from ...errors import Rejected, require
from ...limits import MAX_CONSTANT_BITS, MAX_FORMULA_DEGREE
from ...parametric.polynomials import Polynomial, Quotient
from ...reading.formulas import read_constant
from ...reading.shapes import Json
from .reading import Line, quotient_on

_PARAMETER: Tree = ("parameter",)


def read_tree(written: Json, line: Line) -> Tree:
    """The tree of a formula that may name the parameter."""
    if type(written) is int:
        return Fraction(written)
    lower_case = line.name.lower()
    if isinstance(written, str):
        written = re.sub(rf"(?<![^\W\d]){line.name}(?![^\W\d])", lower_case, written)
    return read_constant(written, {lower_case: _PARAMETER})


def names_parameter(tree: Tree) -> bool:
    """Whether the parameter is anywhere in it."""
    return tree == _PARAMETER or (isinstance(tree, tuple) and any(map(names_parameter, tree[1:])))


def read_function(written: Json, line: Line) -> Quotient:
    """A rational formula in which no divisor is 0 anywhere in the range."""
    return function_of(read_tree(written, line), line)


def function_of(tree: Tree, line: Line) -> Quotient:
    """The same from its tree."""
    if isinstance(tree, Fraction):
        return Quotient.of(tree)
    if tree == _PARAMETER:
        return Quotient(Polynomial([0, 1]))
    operator = tree[0]
    if operator not in ("+", "-", "*", "/", "^"):
        raise Rejected("a formula is not rational")
    left = function_of(tree[1], line)
    if operator == "^":
        exponent = int(tree[2])
        base = _modest(left if exponent >= 0 else _inverse(left, line), abs(exponent))
        return Quotient(base.numerator ** abs(exponent), base.denominator ** abs(exponent))
    right = function_of(tree[2], line)
    if operator in ("+", "-"):
        return _modest(left + right if operator == "+" else left - right)
    return _modest(left * (right if operator == "*" else _inverse(right, line)))


def _inverse(function: Quotient, line: Line) -> Quotient:
    return quotient_on(function.denominator, function.numerator, line.range)


def _modest(function: Quotient, exponent: int = 1) -> Quotient:
    """The function itself, provided that this power of it is within the limits."""
    for part in (function.numerator, function.denominator):
        bits = max((coefficient.bit_length() for coefficient in part.coefficients), default=0)
        is_small = part.degree * exponent <= MAX_FORMULA_DEGREE and bits * exponent <= MAX_CONSTANT_BITS
        require(is_small, "a formula has a higher degree, or more digits, than the limit")
    return function
