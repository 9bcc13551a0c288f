from fractions import Fraction

import pytest
import sympy

from exact_ocrs import Instance, solve
from examples import hard_families as families
from tests.support import ROOT, certified

TENTH = Fraction(1, 10)


@pytest.mark.parametrize(
    ("file", "instance"),
    [
        ("k-units", families.k_units(20)),
        ("k4-matchings", families.k4_matchings(TENTH)),
        ("knapsack", families.knapsack(TENTH, 2)),
        ("almighty-rank-1", families.rank_one(8)),
    ],
)
def test_each_file_is_a_member_of_its_family(file, instance):
    assert Instance(ROOT / f"examples/gallery/{file}.toml", name=None) == Instance(instance, name=None)


@pytest.mark.parametrize(
    ("instances", "arrival", "first", "limit", "gap"),
    [
        ([families.k_units(n) for n in (4, 20, 100, 400)], "fixed", "14/19", sympy.Rational("0.6147"), "0.002"),
        ([families.k4_matchings(TENTH**k) for k in (1, 2, 6)], "fixed", "200/479", sympy.Rational(2, 5), "1e-6"),
        (
            [families.knapsack(TENTH**k, large) for k, large in ((1, 2), (2, 20), (4, 200))],
            "fixed",
            "9/22",
            1 / (3 + sympy.exp(-2)),
            "0.001",
        ),
        ([families.rank_one(n) for n in (3, 8, 13)], "almighty-greedy", "4/9", sympy.exp(-1), "0.02"),
    ],
    ids=["k units", "K4 matchings", "knapsack", "almighty"],
)
def test_each_family_falls_toward_its_limit(instances, arrival, first, limit, gap):
    values = [certified(solve(instance, arrival)).value for instance in instances]
    assert values[0] == Fraction(first)
    assert values == sorted(set(values), reverse=True)
    assert limit < values[-1] < limit + Fraction(gap)


def test_hiding_the_order_can_cost():
    path = ROOT / "examples/gallery/hidden-order-costs.toml"
    assert (solve(path, "worst").value, solve(path, "unknown").value) == (Fraction(5, 8), Fraction(92, 149))
