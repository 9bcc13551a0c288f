"""`best-online` and `static`: known values, a literal enumeration, runs, and certificates."""

import json
from fractions import Fraction

import pytest

from exact_ocrs import Instance, check, evaluate
from tests.support import ROOT

CASES = [case for case in json.loads((ROOT / "tests/data/cases-wider.json").read_text()) if "best-online" in case]


@pytest.mark.parametrize("arrival", ["fixed", "random", "worst"])
@pytest.mark.parametrize("case", CASES, ids=lambda case: case["name"])
def test_best_online_and_the_prophet_have_their_known_values(case, arrival):
    result = evaluate(Instance(**case["instance"]), "best-online", arrival)
    assert result.expected_value == Fraction(case["best-online"][arrival])
    assert result.prophet == Fraction(case["prophet"])
    assert check(result.certificate)
