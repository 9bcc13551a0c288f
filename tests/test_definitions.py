"""The literal definitions agree with the engine, and refuse what they cannot mean."""

from fractions import Fraction
from itertools import permutations

import pytest
from hypothesis import given

from exact_ocrs import InputError, Instance, evaluate
from exact_ocrs.testing import families, instances
from exact_ocrs.testing.definitions import Setting, prophet_value, selection_probabilities
from exact_ocrs.testing.harness.domain import seeded_settings


def greedy(accepted, i):
    return 1


@seeded_settings(20)
@given(instances(families(1, 4)))
def test_greedy_selects_as_the_engine_says(instance):
    for arrival, orders in (("fixed", None), ("random", permutations(instance.elements))):
        selected = selection_probabilities(instance, greedy, orders)
        engine = evaluate(instance, "greedy", arrival).selection
        assert all(selected[i] == engine[i] for i in instance.elements if instance.x[i])


def test_a_rule_may_toss_a_coin():
    selected = selection_probabilities(Instance("uniform:1,2"), lambda accepted, i: Fraction(1, 2), [[2, 1]])
    assert selected == {"1": Fraction(3, 16), "2": Fraction(1, 4)}


def test_the_prophet_sees_whole_distributions():
    instance = Instance(kind="uniform", rank=1, values=[[(1, 1)], [(0, "1/2"), (2, "1/4"), (6, "1/4")]])
    assert prophet_value(instance) == Fraction(5, 2)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (Setting, "no values"),
        (prophet_value, "no values"),
        (lambda instance: selection_probabilities(instance, greedy, []), "at least one"),
        (lambda instance: selection_probabilities(instance, greedy, [[1, 1]]), "each element once"),
        (lambda instance: selection_probabilities(instance, lambda *_: 0.5), "not 0.5"),
        (lambda instance: selection_probabilities(instance, lambda *_: 2), "not 2"),
    ],
)
def test_bad_input_is_refused(call, message):
    with pytest.raises(InputError, match=message):
        call(Instance("uniform:1,2"))
