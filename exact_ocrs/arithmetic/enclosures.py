"""Real numbers known between rational bounds."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from fractions import Fraction
from math import ceil, floor
from typing import Any

from exact_ocrs.arithmetic.constants import Constant
from exact_ocrs.arithmetic.rationals import decimal_text, read_number
from exact_ocrs.errors import UndecidedError


@dataclass(frozen=True, repr=False)
class Enclosure:
    """A number with `lower <= number <= upper`, rigorously. A comparison that they leave open raises an error."""

    lower: Fraction
    upper: Fraction
    _closed_form: Constant | None = field(default=None, compare=False)

    @property
    def expression(self) -> Any:
        """The number as a SymPy expression, where a small closed form is known, and else None."""
        return self._closed_form and self._closed_form.to_sympy()

    def __float__(self) -> float:
        return float((self.lower + self.upper) / 2)

    def __lt__(self, other: Any) -> bool:
        return self._side(other) < 0

    def __gt__(self, other: Any) -> bool:
        return self._side(other) > 0

    __le__, __ge__ = __lt__, __gt__

    def _side(self, other: Any) -> int:
        low, high = ends(other if isinstance(other, Enclosure) else read_number(other))
        if self.upper < low or self.lower > high:
            return 1 if self.lower > high else -1
        raise UndecidedError("the enclosure is too wide for this comparison; ask for more digits, or use verify")

    def __repr__(self) -> str:
        return f"Enclosure({decimal_of(self)})"


Number = Fraction | Enclosure


def between(lower: Fraction, upper: Fraction, closed_form: Constant | None = None) -> Number:
    return lower if lower == upper else Enclosure(lower, upper, closed_form)


def ends(number: Number) -> tuple[Fraction, Fraction]:
    return (number.lower, number.upper) if isinstance(number, Enclosure) else (number, number)


def closed_form(number: Number) -> Constant | None:
    return number._closed_form if isinstance(number, Enclosure) else None


def padded(lower: Fraction, upper: Fraction, digits: int) -> Enclosure:
    """Nonnegative decimal bounds with a margin, so that the checker's own enclosure fits inside."""
    unit = 10**digits
    return Enclosure(Fraction(max(0, floor(lower * unit) - 1), unit), Fraction(ceil(upper * unit) + 1, unit))


def combination(terms: Iterable[tuple[Fraction, Number]], form: Constant | None = None) -> Number:
    """A sum of numbers with nonnegative coefficients."""
    pairs = [(coefficient * low, coefficient * high) for coefficient, number in terms for low, high in [ends(number)]]
    return between(sum((low for low, _ in pairs), Fraction(0)), sum((high for _, high in pairs), Fraction(0)), form)


def divided(number: Number, divisor: Fraction) -> Number:
    form = closed_form(number)
    return combination([(1 / divisor, number)], form and form.times(1 / divisor))


def least(numbers: Iterable[Number], default: Fraction) -> Number:
    listed = sorted(numbers, key=ends) or [default]
    lower, upper = ends(listed[0])[0], min(ends(number)[1] for number in listed)
    forms = {closed_form(number) for number in listed if ends(number)[0] <= upper}
    return between(lower, upper, forms.pop() if len(forms) == 1 else None)


def decimal_of(number: Number, digits: int = 12) -> str:
    """For people: the rounded number, or both bounds where they do not agree to six digits."""
    lower, upper = ends(number)
    if lower == upper:
        return decimal_text(lower, digits)
    if (upper - lower) * 10**6 > abs(upper):
        return f"{decimal_text(lower, digits)} to {decimal_text(upper, digits)}"
    known = int(abs(upper) / (upper - lower)).bit_length() * 30103 // 100000 - 1
    return decimal_text((lower + upper) / 2, max(6, known))
