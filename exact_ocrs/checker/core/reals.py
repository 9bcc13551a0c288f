"""Real constants such as 1-1/e, between rational bounds.

Every step rounds outward. exp, ln and sqrt are increasing, so it is enough to apply them to the two ends. They come
from the standard `decimal` module, which rounds them correctly, so one more step outward encloses the true value.
"""

import operator
from collections.abc import Callable
from decimal import MAX_EMAX, MIN_EMIN, ROUND_CEILING, ROUND_FLOOR, Context, Decimal
from fractions import Fraction

from ..errors import OverLimit, require
from ..limits import MAX_EXPONENT
from .algebra import Tree, modest, rational_value
from .rationals import Interval

# The digits at which a comparison is tried, in turn.
PRECISIONS = (50, 200, 800, 3000)
_ARITHMETIC: dict[str, Callable[[Fraction, Fraction], Fraction]] = {
    "+": operator.add,
    "-": operator.sub,
    "*": operator.mul,
    "/": operator.truediv,
}
_ONE = (Fraction(1), Fraction(1))


def sign(tree: Tree, precisions: tuple[int, ...] = PRECISIONS) -> int:
    """-1, 0 or 1. Raises `OverLimit` if neither algebra nor any of the precisions settles it."""
    exact = rational_value(tree)
    if exact == 0:
        return 0
    if exact is not None:
        return 1 if exact > 0 else -1
    for digits in precisions:
        try:
            low, high = enclose(tree, digits)
        except ZeroDivisionError:
            continue
        if low > 0:
            return 1
        if high < 0:
            return -1
    raise OverLimit(f"{precisions[-1]:,} digits do not settle a comparison")


def enclose(tree: Tree, digits: int) -> Interval:
    """Bounds on the value. Raises ZeroDivisionError if so many digits do not show it to be defined."""
    exact = rational_value(tree)
    if exact is not None:
        return exact, exact
    name = tree[0]
    if name == "pi":
        return _pi(digits)
    operand = enclose(tree[1], digits)
    if name in _ARITHMETIC:
        return _combined(name, operand, enclose(tree[2], digits), digits)
    if name == "^":
        return _power(operand, int(tree[2]), digits)
    if name == "exp":
        return _exp(operand, digits)
    if operand[0] <= 0:
        raise ZeroDivisionError
    return _by_decimal(name, operand, digits)


def _pi(digits: int) -> Interval:
    """The series 2 (1 + 1/3 + 1*2/(3*5) + ...), in whole units.

    Its terms at least halve, so each is rounded down by less than 2, and those left out come to less than 4.
    """
    one = 10**digits
    term = 2 * one
    so_far = 0
    count = 0
    while term:
        so_far += term
        count += 1
        term = term * count // (2 * count + 1)
    return Fraction(so_far, one), Fraction(so_far + 2 * count + 4, one)


def _power(base: Interval, exponent: int, digits: int) -> Interval:
    """By repeated squaring."""
    power = _ONE
    for bit in f"{abs(exponent):b}":
        power = _combined("*", power, power, digits)
        if bit == "1":
            power = _combined("*", power, base, digits)
    return power if exponent >= 0 else _combined("/", _ONE, power, digits)


def _exp(exponent: Interval, digits: int) -> Interval:
    low, high = exponent
    size = max(-low, high)
    require(size <= MAX_EXPONENT + 1, "the constant has an exponent beyond the limit")
    if size * 10 ** (digits // 8 + 1) > 1:
        return _by_decimal("exp", exponent, digits)
    return _exp_near_zero(low, digits)[0], _exp_near_zero(high, digits)[1]


def _exp_near_zero(r: Fraction, digits: int) -> Interval:
    """Bounds that give so many digits of exp(r) - 1, which `decimal` would lose, for |r| <= 1/10.

    The terms of the series at least halve, so those left out come to less than the last one taken.
    """
    tolerance = abs(r) / 10**digits
    term = Fraction(1)
    so_far = term
    k = 0
    while abs(term) > tolerance:
        k += 1
        term *= r / k
        so_far += term
    return so_far - abs(term), so_far + abs(term)


def _by_decimal(function: str, operand: Interval, digits: int) -> Interval:
    down = Context(digits, ROUND_FLOOR, MIN_EMIN, MAX_EMAX)
    up = Context(digits, ROUND_CEILING, MIN_EMIN, MAX_EMAX)
    low = getattr(down, function)(_as_decimal(operand[0], down))
    high = getattr(up, function)(_as_decimal(operand[1], up))
    # Only ln 1 comes to 0, and that is exact.
    if low:
        low = down.next_minus(low)
    if high:
        high = up.next_plus(high)
    return Fraction(low), Fraction(high)


def _as_decimal(value: Fraction, context: Context) -> Decimal:
    return context.divide(Decimal(value.numerator), Decimal(value.denominator))


def _combined(name: str, left: Interval, right: Interval, digits: int) -> Interval:
    """The interval of an arithmetic operation, rounded outward to 4 bits for each digit."""
    if name == "/" and right[0] <= 0 <= right[1]:
        raise ZeroDivisionError
    corners = []
    for end in left:
        corners += [_ARITHMETIC[name](end, other) for other in right]
    low = min(corners)
    high = max(corners)
    size = max(-low, high)
    magnitude = size.numerator.bit_length() - size.denominator.bit_length()
    unit = modest(Fraction(2) ** (magnitude - 4 * digits))
    return low // unit * unit, -(-high // unit) * unit
