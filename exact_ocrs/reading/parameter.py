"""The key `parameter`, a value for it, and the formulas that name it."""

import math
import re
from collections.abc import Mapping
from fractions import Fraction
from typing import Any, NamedTuple

from exact_ocrs.arithmetic.formulas import tokens_of
from exact_ocrs.arithmetic.rational_formulas import (
    PARAMETER,
    RESERVED_WORDS,
    UndeclaredName,
    faults_worded,
    plain_rational_formula,
    rational_tree,
)
from exact_ocrs.arithmetic.rational_functions import VARIABLE, RationalFunction
from exact_ocrs.arithmetic.rationals import abridged, decimal_text, exact_text, is_expression, read_number
from exact_ocrs.arithmetic.roots import Root, roots_between
from exact_ocrs.arithmetic.trees import ARITHMETIC, Tree, require_few_bits
from exact_ocrs.errors import InputError, quoted
from exact_ocrs.limits import MAX_DEGREE
from exact_ocrs.problems.fields import read_table, require_keys
from exact_ocrs.problems.parametric import Parameter

_NAME = re.compile(r"[A-Za-z]{1,30}|[α-ορ-ωΓΔΘΛΞΦΨΩ]")
_NAME_AND_RANGE = re.compile(r"([^=]*)=(.*?)(?<!\.)\.\.(?!\.)(.*)")
_INFINITY = re.compile(r"([-+−]?)(?:inf|infinity|oo|∞)")
_BITS_OF_A_PLACE = 40


class Formula(NamedTuple):
    """`text` is its standard spelling."""

    text: str
    function: RationalFunction


def read_parameter(given: object) -> Parameter:
    """From a table with `name`, `from` and `to`, or from text.

    >>> str(read_parameter("n=2..inf"))
    '2 < n < inf'
    """
    if not isinstance(given, Mapping):
        match = _NAME_AND_RANGE.fullmatch(given) if isinstance(given, str) else None
        if match is None:
            raise InputError(f"parameter: expected its name and range, such as 'eps=0..1', found {quoted(given)}")
        given = dict(zip(("name", "from", "to"), match.groups()))
    table = read_table(given, "parameter")
    require_keys(table, "parameter", ("name", "from", "to"))
    name = _read_name(table["name"])
    start = _read_end(table["from"], "parameter, from")
    end = _read_end(table["to"], "parameter, to")
    if start >= end:
        raise InputError("parameter: its range is empty, since 'from' is not below 'to'")
    return Parameter(name, start, end)


def _read_name(given: object) -> str:
    name = _name_of(given)
    if not _NAME.fullmatch(name):
        raise InputError(f"parameter: its name must be letters from a to z, or one Greek letter, not {quoted(given)}")
    if name.lower() in RESERVED_WORDS:
        raise InputError(f"parameter: {quoted(name)} already has a meaning; choose another name, such as eps")
    return name


def _name_of(given: object) -> str:
    if not isinstance(given, str) and not is_expression(given):
        return ""
    return str(given).strip().replace("ϵ", "ε")


def _read_end(given: Any, place: str) -> Fraction | float:
    is_written = isinstance(given, str | float) or is_expression(given) or type(given).__name__.endswith("Infinity")
    infinity = _INFINITY.fullmatch(str(given).strip().lower()) if is_written else None
    if infinity is None:
        return read_number(given, place)
    return math.inf if infinity[1] in ("", "+") else -math.inf


def name_and_value(at: object) -> tuple[str | None, Fraction]:
    """From `eps=1/10` or `{"eps": "1/10"}`, or from just `1/10`, which has no name."""
    if isinstance(at, Mapping):
        if len(at) != 1:
            raise InputError("at: expected one name with its value, such as eps=1/10")
        ((name, value),) = at.items()
    elif isinstance(at, str) and "=" in at:
        name, _, value = at.partition("=")
    else:
        return None, read_number(at, "at")
    return _name_of(name), read_number(value, "at")


def read_value(at: object, parameter: Parameter) -> Fraction:
    """A value for this parameter, which must lie inside its range."""
    name, value = name_and_value(at)
    if name is not None and name.lower() != parameter.name.lower():
        raise InputError(f"at: the parameter is {parameter.name}, and not {quoted(name)}")
    if not parameter.start < value < parameter.end:
        raise InputError(f"at: {parameter.name} = {abridged(value)} is outside the open range {parameter}")
    return value


def names_parameter(given: object, parameter: Parameter, place: str) -> bool:
    """Whether it is a formula with the parameter in it."""
    if not isinstance(given, str) and not is_expression(given):
        return False
    return parameter.name.lower() in tokens_of(plain_rational_formula(str(given), place))


def with_value(given: object, parameter: Parameter, value: Fraction) -> object:
    """Any formula, rational or not, with the value in place of the parameter.

    >>> with_value("1 - exp(-eps)", read_parameter("eps=0..1"), Fraction(1, 2))
    '1 - exp ( - (1/2) )'
    """
    if not names_parameter(given, parameter, "claim"):
        return given
    tokens = tokens_of(plain_rational_formula(str(given), "claim"))
    return " ".join(f"({exact_text(value)})" if token == parameter.name.lower() else token for token in tokens)


def read_formula(given: object, place: str, parameter: Parameter) -> Formula:
    """A number, or a rational formula that has a value throughout the parameter's range.

    >>> read_formula("(1 - EPS)**2", "x", read_parameter("eps=0..1")).text
    '(1-eps)^2'
    """
    if not names_parameter(given, parameter, place):
        try:
            number = read_number(given, place)
        except UndeclaredName as error:
            raise InputError(f"{error}, nor a formula in the parameter {parameter.name}") from None
        return Formula(exact_text(number), RationalFunction.of(number))
    text = str(given)
    plain = plain_rational_formula(text, place)
    with faults_worded(text, place):
        function = _function_of(rational_tree(plain, place, parameter.name), parameter)
    tokens = [parameter.name if token.isalpha() else token for token in tokens_of(plain)]
    return Formula("".join(tokens), function)


def _function_of(tree: Tree, parameter: Parameter) -> RationalFunction:
    if isinstance(tree, Fraction):
        return RationalFunction.of(tree)
    if tree == PARAMETER:
        return VARIABLE
    operator, left_tree, right_tree = tree
    left = _function_of(left_tree, parameter)
    if operator == "^":
        exponent = int(right_tree)
        if exponent < 0:
            _require_no_zero(left, parameter)
        _require_small(left, abs(exponent))
        return left**exponent
    right = _function_of(right_tree, parameter)
    if operator == "/":
        _require_no_zero(right, parameter)
    function: RationalFunction = ARITHMETIC[operator](left, right)
    _require_small(function)
    return function


def _require_no_zero(divisor: RationalFunction, parameter: Parameter) -> None:
    """A zero that would cancel is refused too, since the formula as it is written has no value there."""
    zeros = roots_between(divisor.numerator, parameter.start, parameter.end)
    if zeros:
        raise SyntaxError(f"it divides by zero at {place_text(parameter, zeros[0])}, inside the range {parameter}")


def _require_small(function: RationalFunction, exponent: int = 1) -> None:
    """Refuse a function whose power would be past the limits, before that is computed."""
    if function.degree * exponent > MAX_DEGREE:
        raise OverflowError(f"its degree is beyond the limit of {MAX_DEGREE}")
    for part in (function.numerator, function.denominator):
        bits = max(part.numer().height_bits(), part.denom().bit_length())
        require_few_bits((bits - 1) * exponent)


def place_text(parameter: Parameter, point: Fraction | Root) -> str:
    """Such as `eps = 1/2`, for a message."""
    if isinstance(point, Fraction):
        return f"{parameter.name} = {abridged(point)}"
    while (point.upper - point.lower) * 2**_BITS_OF_A_PLACE > abs(point.lower):
        point.halve()
    return f"{parameter.name} = {decimal_text(point.lower, 9)}..."
