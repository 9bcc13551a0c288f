"""Real constants such as 1-1/e, between rational bounds.

exp, ln and sqrt come from the standard `decimal` module, which rounds them correctly.
"""

import operator
import re
from decimal import MAX_EMAX, MIN_EMIN, ROUND_CEILING, ROUND_FLOOR, Context, Decimal
from fractions import Fraction
from math import isqrt
from typing import Any

from .reading import MAX_EXPONENT, MAX_NESTING, Json, OverLimit, Rejected, brief, number, require

# A Fraction, or a tuple of an operator and its operands.
Tree = Any
Interval = tuple[Fraction, Fraction]
# Maps r to the coefficient of exp(r).
Terms = dict[Fraction, Fraction]
# The digits at which a comparison is tried, in turn.
PRECISIONS = (50, 200, 800, 3000)
_MAX_BITS = 1_000_000
_ARITHMETIC: dict[str, Any] = {"+": operator.add, "-": operator.sub, "*": operator.mul, "/": operator.truediv}


def parse(text: Json) -> Tree:
    require(isinstance(text, str), "a constant must be text")
    if re.fullmatch(r"-?[0-9]+(/[0-9]+)?", text):
        return number(text, "the constant", None)
    tokens = ["", *re.findall(r"[0-9.]+(?:e[-+]?[0-9]+)?|[a-z]+|\S", text[:4001])[::-1]]
    require(len(text) <= 4000 and len(tokens) <= 256, "the constant is longer than the limit")

    def expect(token: str) -> None:
        require(tokens and tokens.pop() == token, f"the constant {brief(text)} is not a formula")

    def chain(operators: str, depth: int) -> Tree:
        tree = chain("* /", depth) if operators == "+ -" else power(depth)
        while tokens[-1] in operators.split():
            tree = (tokens.pop(), tree, chain("* /", depth) if operators == "+ -" else power(depth))
        return tree

    def power(depth: int) -> Tree:
        require(depth <= MAX_NESTING, "the constant is nested deeper than the limit")
        if (token := tokens.pop()) in ("+", "-"):
            return (token, Fraction(0), power(depth + 1))
        if token in ("exp", "log", "ln", "sqrt", "("):
            if token != "(":
                expect("(")
            base = chain("+ -", depth + 1)
            base = base if token == "(" else (token.replace("log", "ln"), base)
            expect(")")
        else:
            named = {"e": ("exp", Fraction(1)), "pi": ("pi",)}
            digits = f"0{token}" if re.match(r"\.[0-9]", token) else token
            base = named.get(token) or number(digits, "a part of the constant")
        if tokens[-1] != "^":
            return base
        tokens.pop()
        exponent = _rational(written := power(depth + 1))
        if exponent is not None and exponent.denominator == 1:
            require(abs(exponent) <= MAX_EXPONENT, "the constant has an exponent beyond the limit")
            return ("^", base, exponent)
        if base == ("exp", 1):
            return ("exp", written)
        return ("sqrt", base) if exponent == Fraction(1, 2) else ("exp", ("*", written, ("ln", base)))

    tree = chain("+ -", 0)
    expect("")
    return tree


def sign(tree: Tree, precisions: tuple[int, ...] = PRECISIONS) -> int:
    if (exact := _rational(tree)) is not None:
        return (exact > 0) - (exact < 0)
    for digits in precisions:
        try:
            low, high = enclose(tree, digits)
        except ZeroDivisionError:
            continue
        if low > 0 or high < 0:
            return 1 if low > 0 else -1
    raise OverLimit(f"{precisions[-1]:,} digits do not settle a comparison")


def enclose(tree: Tree, digits: int) -> Interval:
    """Raises ZeroDivisionError if so many digits do not show the value to be defined."""
    if (exact := _rational(tree)) is not None:
        return exact, exact
    if tree[0] == "pi":  # The series 2 (1 + 1/3 + 1*2/(3*5) + ...), whose terms at least halve.
        total, term, k = 0, 2 * 10**digits, 0
        while term:
            total, k = total + term, k + 1
            term = term * k // (2 * k + 1)
        return Fraction(total, 10**digits), Fraction(total + 2 * k + 4, 10**digits)
    name, (a, b) = tree[0], enclose(tree[1], digits)
    if name in _ARITHMETIC:
        return _combined(name, (a, b), enclose(tree[2], digits), digits)
    if name == "^":
        power = one = (Fraction(1), Fraction(1))
        for bit in f"{abs(int(tree[2])):b}":
            power = _combined("*", _combined("*", power, power, digits), (a, b) if bit == "1" else one, digits)
        return power if tree[2] >= 0 else _combined("/", one, power, digits)
    if name != "exp" and a <= 0:
        raise ZeroDivisionError
    require(name != "exp" or max(-a, b) <= MAX_EXPONENT + 1, "the constant has an exponent beyond the limit")
    if name == "exp" and max(-a, b) * 10 ** (digits // 8 + 1) <= 1:
        return _exp_near_zero(a, digits)[0], _exp_near_zero(b, digits)[1]
    down, up = (Context(digits, mode, MIN_EMIN, MAX_EMAX) for mode in (ROUND_FLOOR, ROUND_CEILING))
    low, high = (
        getattr(context, name)(context.divide(Decimal(end.numerator), Decimal(end.denominator)))
        for context, end in ((down, a), (up, b))
    )
    return Fraction(low and down.next_minus(low)), Fraction(high and up.next_plus(high))  # Only ln 1 is 0, exactly.


def _exp_near_zero(r: Fraction, digits: int) -> Interval:
    """Bounds that give so many digits of exp(r) - 1, which `decimal` would lose, for |r| <= 1/10.

    The terms of the series at least halve, so those left out come to less than the last one taken.
    """
    tolerance = abs(r) / 10**digits
    total = term = Fraction(1)
    k = 0
    while abs(term) > tolerance:
        k += 1
        term *= r / k
        total += term
    return total - abs(term), total + abs(term)


def _combined(name: str, left: Interval, right: Interval, digits: int) -> Interval:
    """The interval of an arithmetic operation, rounded outward."""
    if name == "/" and right[0] <= 0 <= right[1]:
        raise ZeroDivisionError
    ends = [_ARITHMETIC[name](p, q) for p in left for q in right]
    low, high = min(ends), max(ends)
    size = max(-low, high)
    unit = _modest(Fraction(2) ** (size.numerator.bit_length() - size.denominator.bit_length() - 4 * digits))
    return low // unit * unit, -(-high // unit) * unit


def _modest(value: Fraction, exponent: Fraction | int = 1) -> Fraction:
    size = max(abs(value.numerator), value.denominator).bit_length()
    require(size * abs(int(exponent)) <= _MAX_BITS, "the constant has more digits than the limit")
    return value


def _rational(tree: Tree) -> Fraction | None:
    terms = _terms(tree)
    return None if terms is None or any(terms) else sum(terms.values(), Fraction(0))


def _terms(tree: Tree) -> Terms | None:
    """The value as a sum of rational multiples of exp(rational), where plain algebra gives that."""
    if isinstance(tree, Fraction):
        return {Fraction(0): tree} if tree else {}
    name, operands = tree[0], [terms for each in tree[1:] if (terms := _terms(each)) is not None]
    if name == "pi" or len(operands) < len(tree) - 1:
        return None
    left, right = operands[0], operands[-1]
    if name == "ln":
        return _terms(min(left)) if list(left.values()) == [1] else None
    if name in ("exp", "sqrt"):
        value = sum(left.values(), Fraction(0))
        root = Fraction(isqrt(abs(value.numerator)), isqrt(value.denominator))
        return (
            None if any(left) else {value: Fraction(1)} if name == "exp" else _terms(root) if root**2 == value else None
        )
    if name in ("/", "^"):
        base, exponent = (right, -1) if name == "/" else (left, int(tree[2]))
        if not base and exponent < 0:
            raise Rejected("the constant divides by zero")
        if len(base) > 1:
            return None
        right = {
            r * exponent: _modest(a, exponent) ** exponent for r, a in (base or {Fraction(0): Fraction(0)}).items()
        }
        left = left if name == "/" else {Fraction(0): Fraction(1)}
    if name in ("+", "-"):
        pairs = [*left.items(), *((r, a if name == "+" else -a) for r, a in right.items())]
    else:
        pairs = [(r + s, _modest(a * b)) for r, a in left.items() for s, b in right.items()]
    total: Terms = {}
    for r, a in pairs:
        total[r] = total.get(r, 0) + a
    return {r: a for r, a in total.items() if a} if len(total) <= 64 else None
