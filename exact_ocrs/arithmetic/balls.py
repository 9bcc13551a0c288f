"""Rigorous enclosures of formulas, by Arb's ball arithmetic.

A ball is a midpoint and a radius. Each of Arb's operations returns a ball that holds the true result for all
numbers in the balls that it was given, so the ball of a tree holds its value. A ball that is not finite says
nothing: the value may be undefined, or the precision too low.
"""

from fractions import Fraction

from flint import arb

from exact_ocrs.arithmetic.exponential_sums import rational_value
from exact_ocrs.arithmetic.rationals import to_fmpq
from exact_ocrs.arithmetic.trees import ARITHMETIC, PI, Tree, require_few_bits, require_small_exponent

_FUNCTIONS = {"exp": arb.exp, "log": arb.log, "sqrt": arb.sqrt}


def ball_of(tree: Tree) -> arb:
    """A ball that holds the tree's value. Call it under `working_precision`."""
    # Algebra goes first: a ball around an exact 0 would reach below it, and have no square root.
    exact = rational_value(tree)
    if exact is not None:
        return arb(to_fmpq(exact))
    if tree == PI:
        return arb.pi()
    ball = _ball_of_operation(*tree)
    for part in (ball.mid(), ball.rad()):
        if part.is_finite():
            _, exponent = part.man_exp()
            require_few_bits(abs(int(exponent)))
    return ball


def ball_bounds(ball: arb) -> tuple[Fraction, Fraction]:
    """The exact ends of a finite ball."""
    middle = _exact_value(ball.mid())
    radius = _exact_value(ball.rad())
    return middle - radius, middle + radius


def _ball_of_operation(name: str, first: Tree, second: Tree = None) -> arb:
    left = ball_of(first)
    if name == "exp":
        require_small_exponent(left)
    if name in _FUNCTIONS:
        return _FUNCTIONS[name](left)
    if name == "^":
        return left ** int(second)
    result: arb = ARITHMETIC[name](left, ball_of(second))
    return result


def _exact_value(point: arb) -> Fraction:
    mantissa, exponent = point.man_exp()
    return int(mantissa) * Fraction(2) ** int(exponent)
