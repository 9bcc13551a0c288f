"""Long fractions pass between Python and FLINT without being reduced again."""

from fractions import Fraction

import pytest
from flint import fmpq

from exact_ocrs.arithmetic.rationals import exact_text, to_fraction

PAIRS = [(0, 5), (-6, 4), (7, 1), (6**500, 10**400), (-(6**9000), 10**8000), (1, 2**256)]


@pytest.mark.parametrize(("numerator", "denominator"), PAIRS, ids=range(len(PAIRS)))
def test_conversions_agree_with_reducing_again(numerator, denominator):
    converted = to_fraction(fmpq(numerator, denominator))
    assert type(converted) is Fraction
    assert converted.as_integer_ratio() == Fraction(numerator, denominator).as_integer_ratio()
    assert exact_text(converted) == str(fmpq(numerator, denominator))
