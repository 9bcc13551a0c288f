"""The exact value of a constant, where plain algebra gives it as a sum of rational multiples of exp(rational).

This is what can show two constants to be equal. Where it gives None, only enclosures are left, which cannot.
"""

from collections.abc import Iterable
from fractions import Fraction
from math import isqrt
from typing import Any

from ..errors import require
from ..limits import MAX_CONSTANT_BITS

# A Fraction, or a tuple of an operator and its operands: + - * / ^ exp ln sqrt pi.
Tree = Any
# Maps r to the coefficient of exp(r), which is never 0.
Terms = dict[Fraction, Fraction]

_MOST_TERMS = 64
_ZERO = Fraction(0)
_ONE = Fraction(1)


def rational_value(tree: Tree) -> Fraction | None:
    """The value, if algebra shows that it is rational."""
    terms = _terms(tree)
    return None if terms is None else _as_rational(terms)


def modest(value: Fraction, exponent: int = 1) -> Fraction:
    """The value itself, provided that this power of it is within the limit."""
    size = max(abs(value.numerator), value.denominator).bit_length()
    require(size * abs(exponent) <= MAX_CONSTANT_BITS, "the constant has more digits than the limit")
    return value


def _terms(tree: Tree) -> Terms | None:
    if isinstance(tree, Fraction):
        return {_ZERO: tree} if tree else {}
    operator, *subtrees = tree
    operands = [_terms(subtree) for subtree in subtrees]
    known = [terms for terms in operands if terms is not None]
    if not subtrees or len(known) < len(operands):
        return None
    left = known[0]
    right = known[-1]
    match operator:
        case "+":
            return _collected([*left.items(), *right.items()])
        case "-":
            negated = [(r, -a) for r, a in right.items()]
            return _collected([*left.items(), *negated])
        case "*":
            return _product(left, right)
        case "/":
            inverse = _power(right, -1)
            return None if inverse is None else _product(left, inverse)
        case "^":
            return _power(left, int(subtrees[1]))
        case "exp":
            exponent = _as_rational(left)
            return None if exponent is None else {exponent: _ONE}
        case "ln":
            is_one_exponential = list(left.values()) == [1]
            return _terms(min(left)) if is_one_exponential else None
        case _:
            return _square_root(left)


def _as_rational(terms: Terms) -> Fraction | None:
    if any(r != 0 for r in terms):
        return None
    return terms.get(_ZERO, _ZERO)


def _collected(pairs: Iterable[tuple[Fraction, Fraction]]) -> Terms | None:
    sums: Terms = {}
    for r, a in pairs:
        sums[r] = sums.get(r, _ZERO) + a
    if len(sums) > _MOST_TERMS:
        return None
    return {r: a for r, a in sums.items() if a}


def _product(left: Terms, right: Terms) -> Terms | None:
    pairs = []
    for r, a in left.items():
        pairs += [(r + s, modest(a * b)) for s, b in right.items()]
    return _collected(pairs)


def _power(base: Terms, exponent: int) -> Terms | None:
    if len(base) > 1:
        return None
    if not base:
        require(exponent >= 0, "the constant divides by zero")
        return {} if exponent else {_ZERO: _ONE}
    ((r, a),) = base.items()
    return {r * exponent: modest(a, exponent) ** exponent}


def _square_root(terms: Terms) -> Terms | None:
    value = _as_rational(terms)
    if value is None or value < 0:
        return None
    root = Fraction(isqrt(value.numerator), isqrt(value.denominator))
    return _terms(root) if root**2 == value else None
