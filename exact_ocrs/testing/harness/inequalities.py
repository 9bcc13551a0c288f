"""Inequalities that are decided rigorously, and that show how much they were tested.

A check that passes on weak cases says little. So each inequality has a *false twin*, the same inequality with a
slightly better bound, and the check fails unless some case refutes the twin. Both are judged on the same cases.
"""

import inspect
import numbers
import os
from fractions import Fraction
from typing import Any

from flint import arb, fmpq

from exact_ocrs.arithmetic.balls import ball_bounds
from exact_ocrs.arithmetic.constants import read_constant
from exact_ocrs.arithmetic.enclosures import Enclosure
from exact_ocrs.arithmetic.rationals import decimal_text
from exact_ocrs.errors import InputError, UndecidedError, quoted
from exact_ocrs.testing.harness.tally import Twin, running_tally

Bounds = tuple[Fraction, Fraction]
# The default twin's bound is better by this share.
_IMPROVEMENT = Fraction(1, 20)
_BITS = 512


def at_least(value: Any, bound: Any, *, twin: Any = None, tolerance: Any = 0) -> None:
    """Fail unless value >= bound. Within a check, some case must also have value < twin, by default 5% above.

    A number may be exact, an `Enclosure`, an Arb ball, a SymPy constant or a formula such as "1-1/e". Bounds cannot
    show that two irrational numbers are equal, so give a `tolerance` where they may be. The ledger shows it.

    >>> at_least(Fraction(2, 3), "1-1/e")
    """
    __tracebackhide__ = True
    _compare(1, value, bound, twin, tolerance)


def at_most(value: Any, bound: Any, *, twin: Any = None, tolerance: Any = 0) -> None:
    """As `at_least`, for value <= bound. The default twin is 5% below.

    >>> at_most(Fraction(5, 8), "1-1/e")
    """
    __tracebackhide__ = True
    _compare(-1, value, bound, twin, tolerance)


def about_equal(value: Any, other: Any, *, tolerance: Any) -> None:
    """Fail unless the two are rigorously within the tolerance of each other. The ledger shows it.

    >>> about_equal("sqrt(2)*sqrt(2)", 2, tolerance="1e-40")
    """
    __tracebackhide__ = True
    allowed = _noted_tolerance(tolerance)
    low, high = _bounds(value)
    other_low, other_high = _bounds(other)
    if max(high - other_low, other_high - low) > allowed:
        raise AssertionError(f"{_shown(low)} is not within {_shown(allowed)} of {_shown(other_low)}")


def false_twin(description: str, holds: Any) -> None:
    """Within a check, `holds` must be false on some case. It is for a variant, such as a lemma as it is printed.

    >>> false_twin("every square is over 1", Fraction(1, 2) ** 2 > 1)
    """
    twin = _twin(f"{_place(2)} ({description})", "it held on every case")
    twin.has_failed |= not holds


def _compare(sign: int, value: Any, bound: Any, twin_bound: Any, tolerance: Any) -> None:
    """Multiplying by the sign turns "at most" into "at least"."""
    __tracebackhide__ = True
    low, high = _signed(sign, value)
    bound_low, bound_high = _signed(sign, bound)
    allowed = _noted_tolerance(tolerance)
    if low < bound_high - allowed:
        claim = f"{_shown(sign * low)} {'>=' if sign > 0 else '<='} {_shown(sign * bound_low)}"
        if high < bound_low - allowed:
            raise AssertionError(f"false: {claim}")
        raise UndecidedError(f"the bounds are too wide to decide {claim}; narrow them, or give a tolerance")

    if twin_bound is None:
        twin_low = bound_low + abs(bound_low) * _IMPROVEMENT
        twin = _twin(_place(3), f"a bound that is {float(_IMPROVEMENT):.0%} better held on every case")
    else:
        twin_low, _ = _signed(sign, twin_bound)
        twin = _twin(_place(3), "its twin held on every case")
    twin.has_failed |= high < twin_low - allowed

    tally = running_tally()
    size = min(abs(bound_low), abs(bound_high))
    is_zero = bound_low - allowed <= 0 <= bound_high + allowed
    if tally is not None and not tally.is_trivial_case and not is_zero:
        slack = max(Fraction(0), high - bound_low - allowed) / size
        twin.slack = slack if twin.slack is None else min(twin.slack, slack)


def _twin(place: str, description: str) -> Twin:
    """Outside a check, nothing is kept."""
    tally = running_tally()
    twins = {} if tally is None else tally.twins
    return twins.setdefault(place, Twin(description))


def _place(depth: int) -> str:
    """The file and line of the call, so many frames up."""
    frame = inspect.currentframe()
    for _ in range(depth):
        frame = frame and frame.f_back
    return "?" if frame is None else f"{os.path.basename(frame.f_code.co_filename)}:{frame.f_lineno}"


def _noted_tolerance(tolerance: Any) -> Fraction:
    _, allowed = _bounds(tolerance)
    if allowed < 0:
        raise InputError("tolerance: it cannot be negative")
    tally = running_tally()
    if tally is not None:
        tally.tolerance = max(tally.tolerance, allowed)
    return allowed


def _signed(sign: int, number: Any) -> Bounds:
    low, high = _bounds(number)
    return (low, high) if sign > 0 else (-high, -low)


def _bounds(number: Any) -> Bounds:
    if isinstance(number, int | Fraction):
        return Fraction(number), Fraction(number)
    if isinstance(number, fmpq):
        return _bounds(Fraction(int(number.p), int(number.q)))
    if isinstance(number, Enclosure):
        return number.lower, number.upper
    if isinstance(number, arb):
        if not number.is_finite():
            raise UndecidedError("a ball is not finite, and so says nothing")
        return ball_bounds(number)
    if isinstance(number, numbers.Real) and not isinstance(number, numbers.Rational):
        raise InputError(f"the float {quoted(number)} cannot decide anything; use a Fraction, or text such as '0.55'")
    return read_constant(number, "a side of the inequality").enclosure(_BITS)


def _shown(number: Fraction) -> str:
    return str(number) if max(abs(number.numerator), number.denominator) < 10**12 else decimal_text(number, 12)
