"""proofs/running.py walks a scheme's coins. These probabilities are known by hand."""

from fractions import Fraction

import pytest

from exact_ocrs import Instance, evaluate, solve
from proofs import running


def test_a_draw_from_a_huge_range_is_settled_consistently():
    def experiment(coins):
        drawn = coins.randrange(6 * 10**30)
        return drawn < 3 * 10**30, drawn < 10**30

    expected = {(True, True): Fraction(1, 6), (True, False): Fraction(1, 3), (False, False): Fraction(1, 2)}
    assert running.outcomes(experiment) == expected


@pytest.mark.parametrize(("arrival", "chance"), [("fixed", "1/5"), ("random", "19/81"), ("offline", "19/81")])
def test_the_best_scheme_for_three_equal_elements(arrival, chance):
    instance = Instance("uniform:1,3")
    selection = running.selection(solve(instance, arrival).scheme, instance)
    assert set(selection.values()) == {Fraction(chance)}


def test_a_timed_scheme_needs_its_times_and_follows_them():
    scheme = evaluate("uniform:1,2", "exponential", "random").scheme
    with pytest.raises(AssertionError, match="give `times`"):
        running.selected_sets(scheme, ["2"], ["1", "2"])
    law = running.selected_sets(scheme, ["2"], ["1", "2"], times=[Fraction(0), Fraction(1, 2)])
    assert Fraction("0.7788") < law[frozenset("2")] < Fraction("0.7789")  # exp(-1/4)


def test_values_can_be_offered():
    instance = Instance(kind="uniform", rank=1, x=["1/2", "1/2"], y=[1, 9])
    scheme = evaluate(instance, "threshold").scheme
    assert running.selected_by_value(scheme, instance.y, instance.order) == {frozenset("2"): 1}
