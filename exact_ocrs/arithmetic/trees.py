"""The trees in which formulas are held.

A tree is a `Fraction`, or a tuple of a name and its operands:

    ("pi",)                                  a named number
    ("exp", a), ("log", a), ("sqrt", a)      a function
    ("+", a, b), and so for -, * and /       arithmetic
    ("^", a, n)                              a power, where n is a whole `Fraction`

So 1 - 1/e is `("-", Fraction(1), ("/", Fraction(1), ("exp", Fraction(1))))`.
"""

import operator
from collections.abc import Callable
from fractions import Fraction
from typing import Any

from exact_ocrs.limits import MAX_DIGITS, MAX_EXPONENT

Tree = Any

E: Tree = ("exp", Fraction(1))
PI: Tree = ("pi",)
ARITHMETIC: dict[str, Callable[[Any, Any], Any]] = {
    "+": operator.add,
    "-": operator.sub,
    "*": operator.mul,
    "/": operator.truediv,
}
_BITS_PER_DIGIT = 4  # Rounded up.


def require_small_exponent(exponent: Any) -> None:
    """Refuse an exponent, rational or enclosed, that is certainly beyond the limit."""
    if abs(exponent) > MAX_EXPONENT:
        raise OverflowError(f"an exponent is beyond the limit of {MAX_EXPONENT:,}")


def require_few_bits(bits: int) -> None:
    """Refuse a number that takes so many bits to write that it is beyond the limit on digits."""
    if bits > _BITS_PER_DIGIT * MAX_DIGITS:
        raise OverflowError(f"it has more than {MAX_DIGITS:,} digits")


def to_sympy(tree: Tree) -> Any:
    """The tree as a SymPy expression. It is built node by node, since `sympify` would run text as code."""
    import sympy

    if isinstance(tree, Fraction):
        return sympy.Rational(tree.numerator, tree.denominator)
    if tree == PI:
        return sympy.pi
    name, *operands = tree
    operations = ARITHMETIC | {"^": pow, "exp": sympy.exp, "log": sympy.log, "sqrt": sympy.sqrt}
    return operations[name](*map(to_sympy, operands))
