"""Exact algebra on formulas: when is one rational, and so when are two equal?

An enclosure can show that two numbers differ, but never that they are equal. For that, a formula is expanded
into a sum of terms a exp(r), with rational a and distinct rational r. Every step of the expansion is an
identity, so a sum whose only term has r = 0 is that rational number. Nothing is missed among such sums: by the
Lindemann-Weierstrass theorem, one that has any other term is irrational.

Where a formula is not plainly such a sum, as with pi or sqrt(2), the answer is None, which means "not known".
"""

from collections.abc import Iterable
from fractions import Fraction
from math import isqrt

from exact_ocrs.arithmetic.trees import Tree, require_few_bits
from exact_ocrs.limits import MAX_EXPONENT

# Maps r to the coefficient of exp(r), which is never zero.
ExponentialSum = dict[Fraction, Fraction]

_ZERO = Fraction(0)
_MOST_TERMS = 64


def rational_value(tree: Tree) -> Fraction | None:
    """The value, if the expansion shows that it is rational.

    >>> rational_value(("*", ("exp", Fraction(2)), ("exp", Fraction(-2))))
    Fraction(1, 1)
    >>> rational_value(("sqrt", Fraction(2))) is None
    True
    """
    terms = _expanded(tree)
    return None if terms is None else _as_rational(terms)


def _expanded(tree: Tree) -> ExponentialSum | None:
    if isinstance(tree, Fraction):
        return _from_rational(tree)
    name, *operands = tree
    if not operands:  # A named number.
        return None
    # All are expanded, so that a division by zero is found in any of them.
    expansions = [_expanded(operand) for operand in operands]
    sums = [terms for terms in expansions if terms is not None]
    if len(sums) < len(operands):
        return None
    if name == "^":
        return _power(sums[0], int(operands[1]))
    if len(sums) == 1:
        return _FUNCTIONS[name](sums[0])
    return _OPERATORS[name](sums[0], sums[1])


def _from_rational(number: Fraction) -> ExponentialSum:
    return {_ZERO: number} if number else {}


def _as_rational(terms: ExponentialSum) -> Fraction | None:
    if any(r != 0 for r in terms):
        return None
    return terms.get(_ZERO, _ZERO)


def _exp(terms: ExponentialSum) -> ExponentialSum | None:
    r = _as_rational(terms)
    if r is None or abs(r) > MAX_EXPONENT:
        return None
    return {r: Fraction(1)}


def _log(terms: ExponentialSum) -> ExponentialSum | None:
    """Only log(exp(r)) = r is known."""
    if list(terms.values()) != [1]:
        return None
    (r,) = terms
    return _from_rational(r)


def _sqrt(terms: ExponentialSum) -> ExponentialSum | None:
    """Only the root of a rational square is known."""
    number = _as_rational(terms)
    if number is None or number < 0:
        return None
    root = Fraction(isqrt(number.numerator), isqrt(number.denominator))
    return _from_rational(root) if root * root == number else None


def _add(left: ExponentialSum, right: ExponentialSum) -> ExponentialSum | None:
    return _collected([*left.items(), *right.items()])


def _subtract(left: ExponentialSum, right: ExponentialSum) -> ExponentialSum | None:
    negated = {r: -a for r, a in right.items()}
    return _add(left, negated)


def _multiply(left: ExponentialSum, right: ExponentialSum) -> ExponentialSum | None:
    products = []
    for r, a in left.items():
        for s, b in right.items():
            products.append((r + s, a * b))
    return _collected(products)


def _divide(left: ExponentialSum, right: ExponentialSum) -> ExponentialSum | None:
    inverse = _power(right, -1)
    return None if inverse is None else _multiply(left, inverse)


def _power(terms: ExponentialSum, exponent: int) -> ExponentialSum | None:
    """Only the powers of a single term are expanded. A negative power of zero raises `ZeroDivisionError`."""
    if not terms:
        return _from_rational(_ZERO**exponent)
    if len(terms) > 1:
        return None
    ((r, a),) = terms.items()
    require_few_bits(_bits(a) * abs(exponent))
    return {r * exponent: a**exponent}


def _collected(terms: Iterable[tuple[Fraction, Fraction]]) -> ExponentialSum | None:
    """The sum of the terms (r, a), with like terms gathered."""
    total: ExponentialSum = {}
    for r, a in terms:
        total[r] = total.get(r, 0) + a
        require_few_bits(_bits(total[r]))
    if len(total) > _MOST_TERMS:
        return None
    return {r: a for r, a in total.items() if a}


def _bits(number: Fraction) -> int:
    return max(abs(number.numerator), number.denominator).bit_length() - 1


_FUNCTIONS = {"exp": _exp, "log": _log, "sqrt": _sqrt}
_OPERATORS = {"+": _add, "-": _subtract, "*": _multiply, "/": _divide}
