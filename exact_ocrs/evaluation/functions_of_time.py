"""Exact functions of time: finite sums of terms a t^k exp(r t + s), with a, r and s rational.

They are closed under sums, products and integrals. So a rule that is written with `TIME` and `exp` can be
integrated exactly to evaluate it, and also taken at a moment to run it.

>>> decay = exp(-TIME / 2)
>>> decay.integral().at(Fraction(1)).constant()
Constant('(1 - exp(-1/2))/(1/2)')
"""

from collections.abc import Iterable
from fractions import Fraction
from typing import NamedTuple

from exact_ocrs.arithmetic.constants import Constant, Tree
from exact_ocrs.arithmetic.rationals import exact_text

_ZERO = Fraction(0)


class Shape(NamedTuple):
    """The function t^power exp(rate t + shift)."""

    power: int = 0
    rate: Fraction = _ZERO
    shift: Fraction = _ZERO


class FunctionOfTime:
    """`terms` maps each shape to its coefficient, which is never 0. It is not changed after it is made."""

    def __init__(self, terms: Iterable[tuple[Shape, Fraction]]) -> None:
        gathered: dict[Shape, Fraction] = {}
        for shape, coefficient in terms:
            gathered[shape] = gathered.get(shape, _ZERO) + coefficient
        self.terms = {shape: coefficient for shape, coefficient in gathered.items() if coefficient}

    def __eq__(self, other: object) -> bool:
        return isinstance(other, FunctionOfTime) and self.terms == other.terms

    def __hash__(self) -> int:
        return hash(frozenset(self.terms.items()))

    def __add__(self, other: "Operand") -> "FunctionOfTime":
        return FunctionOfTime([*self.terms.items(), *as_function(other).terms.items()])

    def __neg__(self) -> "FunctionOfTime":
        return FunctionOfTime((shape, -coefficient) for shape, coefficient in self.terms.items())

    def __sub__(self, other: "Operand") -> "FunctionOfTime":
        return self + -other

    def __rsub__(self, other: "Operand") -> "FunctionOfTime":
        return -self + other

    def __mul__(self, other: "Operand") -> "FunctionOfTime":
        products = []
        for right, b in as_function(other).terms.items():
            for left, a in self.terms.items():
                shape = Shape(left.power + right.power, left.rate + right.rate, left.shift + right.shift)
                products.append((shape, a * b))
        return FunctionOfTime(products)

    def __truediv__(self, divisor: Fraction | int) -> "FunctionOfTime":
        return self * (1 / Fraction(divisor))

    __radd__ = __add__
    __rmul__ = __mul__

    def integral(self) -> "FunctionOfTime":
        """The integral from 0 to t."""
        terms = []
        for shape, coefficient in self.terms.items():
            terms += _antiderivative(shape, coefficient)
        antiderivative = FunctionOfTime(terms)
        return antiderivative - antiderivative.at(_ZERO)

    def at(self, time: Fraction) -> "FunctionOfTime":
        """The value at this time, as a function that does not depend on t."""
        values = []
        for (power, rate, shift), coefficient in self.terms.items():
            values.append((Shape(shift=rate * time + shift), coefficient * time**power))
        return FunctionOfTime(values)

    def constant(self) -> Constant:
        """A function that does not depend on t, as a formula. Its first coefficient is taken out as a divisor."""
        if any(shape.power or shape.rate for shape in self.terms):
            raise ValueError("the function depends on t")
        if not self.terms:
            return Constant("0", _ZERO)
        shapes = sorted(self.terms, reverse=True)
        divisor = 1 / self.terms[shapes[0]]
        terms = [_signed_term(self.terms[shape] * divisor, shape.shift) for shape in shapes]
        text = " ".join(text for text, _ in terms).removeprefix("+ ")
        tree = sum_of([tree for _, tree in terms])
        if divisor == 1:
            return Constant(text, tree)
        return Constant(f"({text})/({exact_text(divisor)})", ("/", tree, divisor))


Operand = FunctionOfTime | Fraction | int
TIME = FunctionOfTime([(Shape(power=1), Fraction(1))])


def as_function(operand: Operand) -> FunctionOfTime:
    """A function as it is, and a number as a constant function."""
    if isinstance(operand, FunctionOfTime):
        return operand
    return FunctionOfTime([(Shape(), Fraction(operand))])


def exp(exponent: Operand) -> FunctionOfTime:
    """The exponential of r t + s."""
    terms = dict(as_function(exponent).terms)
    rate = terms.pop(Shape(power=1), _ZERO)
    shift = terms.pop(Shape(), _ZERO)
    if terms:
        raise ValueError("an exponent must have the form r t + s")
    return FunctionOfTime([(Shape(0, rate, shift), Fraction(1))])


def sum_of(trees: list[Tree]) -> Tree:
    """The sum of one or more formulas. They are added in pairs, to keep the tree shallow."""
    while len(trees) > 1:
        pairs: list[Tree] = [("+", left, right) for left, right in zip(trees[::2], trees[1::2])]
        unpaired = trees[2 * len(pairs) :]
        trees = pairs + unpaired
    return trees[0]


def _antiderivative(shape: Shape, coefficient: Fraction) -> list[tuple[Shape, Fraction]]:
    """By parts, the integral of t^k exp(r t) is t^k exp(r t) / r, less k / r times that of t^(k - 1) exp(r t)."""
    power, rate, shift = shape
    if rate == 0:
        return [(Shape(power + 1, rate, shift), coefficient / (power + 1))]
    terms = []
    for k in range(power, -1, -1):
        coefficient /= rate
        terms.append((Shape(k, rate, shift), coefficient))
        coefficient *= -k
    return terms


def _signed_term(coefficient: Fraction, exponent: Fraction) -> tuple[str, Tree]:
    """coefficient * exp(exponent), as text that begins with its sign, and as a tree."""
    sign = "-" if coefficient < 0 else "+"
    size = exact_text(abs(coefficient))
    if exponent == 0:
        return f"{sign} {size}", coefficient
    factor = "" if abs(coefficient) == 1 else f"{size}*"
    return f"{sign} {factor}exp({exact_text(exponent)})", ("*", coefficient, ("exp", exponent))
