"""Real numbers known between rational bounds."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from fractions import Fraction
from math import ceil, floor
from typing import Any

from exact_ocrs.arithmetic.constants import Constant
from exact_ocrs.arithmetic.rationals import decimal_text, read_number
from exact_ocrs.errors import UndecidedError

_LEAST_DIGITS_SHOWN = 6


@dataclass(frozen=True, repr=False)
class Enclosure:
    """A number with `lower <= number <= upper`, rigorously. A comparison that they leave open raises an error.

    >>> from exact_ocrs import evaluate
    >>> c = evaluate("uniform:1,2", "exponential", "random").value
    >>> c.lower < c.upper, round(float(c), 6)
    (True, 0.632121)
    >>> Fraction(5, 8) < c < Fraction(2, 3)
    True
    """

    lower: Fraction
    upper: Fraction
    _closed_form: Constant | None = field(default=None, compare=False)

    @property
    def expression(self) -> Any:
        """The number as a SymPy expression, where a small closed form is known, and else None.

        >>> from exact_ocrs import evaluate
        >>> evaluate("uniform:1,2", "exponential", "random").value.expression
        1 - exp(-1)
        """
        if self._closed_form is None:
            return None
        return self._closed_form.to_sympy()

    def __float__(self) -> float:
        return float((self.lower + self.upper) / 2)

    def __lt__(self, other: Any) -> bool:
        return self._side(other) < 0

    def __gt__(self, other: Any) -> bool:
        return self._side(other) > 0

    # Bounds never show that two numbers are equal.
    __le__ = __lt__
    __ge__ = __gt__

    def _side(self, other: Any) -> int:
        if not isinstance(other, Enclosure):
            other = read_number(other)
        other_lower, other_upper = ends(other)
        if self.lower > other_upper:
            return 1
        if self.upper < other_lower:
            return -1
        raise UndecidedError("the enclosure is too wide for this comparison; ask for more digits, or use verify")

    def __repr__(self) -> str:
        return f"Enclosure({decimal_of(self)})"


Number = Fraction | Enclosure


def between(lower: Fraction, upper: Fraction, closed_form: Constant | None = None) -> Number:
    """The number with these bounds, which is exact if they meet."""
    if lower == upper:
        return lower
    return Enclosure(lower, upper, closed_form)


def ends(number: Number) -> tuple[Fraction, Fraction]:
    """The lower and the upper bound."""
    if isinstance(number, Enclosure):
        return number.lower, number.upper
    return number, number


def closed_form(number: Number) -> Constant | None:
    """The formula of an enclosed number, where one is known."""
    return number._closed_form if isinstance(number, Enclosure) else None


def padded(lower: Fraction, upper: Fraction, digits: int) -> Enclosure:
    """Nonnegative decimal bounds with a margin, so that the checker's own enclosure fits inside."""
    unit = 10**digits
    below = max(0, floor(lower * unit) - 1)
    above = ceil(upper * unit) + 1
    return Enclosure(Fraction(below, unit), Fraction(above, unit))


def combination(terms: Iterable[tuple[Fraction, Number]], form: Constant | None = None) -> Number:
    """A sum of numbers with nonnegative coefficients."""
    total_lower = Fraction(0)
    total_upper = Fraction(0)
    for coefficient, number in terms:
        lower, upper = ends(number)
        total_lower += coefficient * lower
        total_upper += coefficient * upper
    return between(total_lower, total_upper, form)


def divided(number: Number, divisor: Fraction) -> Number:
    """The quotient by a positive divisor, with its closed form."""
    factor = 1 / divisor
    form = closed_form(number)
    if form is not None:
        form = form.times(factor)
    return combination([(factor, number)], form)


def least(numbers: Iterable[Number], default: Fraction) -> Number:
    """The minimum. It has a closed form if all the numbers that might be the least have the same one."""
    listed = list(numbers) or [default]
    bounds = [ends(number) for number in listed]
    least_lower = min(lower for lower, _ in bounds)
    least_upper = min(upper for _, upper in bounds)
    forms = set()
    for number, (lower, _) in zip(listed, bounds):
        if lower <= least_upper:
            forms.add(closed_form(number))
    form = forms.pop() if len(forms) == 1 else None
    return between(least_lower, least_upper, form)


def decimal_of(number: Number, digits: int = 12) -> str:
    """For people: the rounded number, or both bounds where they do not agree to six digits."""
    lower, upper = ends(number)
    if lower == upper:
        return decimal_text(lower, digits)
    width = upper - lower
    if width * 10**_LEAST_DIGITS_SHOWN > abs(upper):
        return f"{decimal_text(lower, digits)} to {decimal_text(upper, digits)}"
    known_bits = int(abs(upper) / width).bit_length()
    known_digits = known_bits * 30103 // 100000 - 1  # A bit is 0.30103 digits.
    middle = (lower + upper) / 2
    return decimal_text(middle, max(_LEAST_DIGITS_SHOWN, known_digits))
