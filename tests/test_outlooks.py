"""The threshold algorithm in a known order: the walks that merge accepted sets, against those that do not."""

import random
from fractions import Fraction

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from exact_ocrs import Instance, LimitError, Matroid, evaluate, reduce
from exact_ocrs.checker.algorithms import threshold as checked_threshold
from exact_ocrs.evaluation import by_base_price, outlooks, reduction
from exact_ocrs.testing import matroids, prophet_instances
from exact_ocrs.testing.definitions import Setting
from tests import literal
from tests.support import certified, generic

ALPHAS = [Fraction(0), Fraction(1, 2), Fraction(4, 5), Fraction(1)]


def figures(result):
    return result.selection, result.expected_value, result.revenue, result.utility, result.residual


@settings(max_examples=60)
@given(prophet_instances(matroids(2, 6)), st.sampled_from(ALPHAS))
def test_merged_walks_agree_with_plain_enumeration_on_every_kind_of_matroid(instance, alpha):
    setting = Setting(instance)

    def accept(arrived, A, i):
        return instance.constraint.is_feasible(A | {i}) and setting.y[i] > alpha * setting.b(A, i)

    by_spans = evaluate(instance, "threshold", alpha=alpha)
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(by_base_price, "outlooks_along", outlooks.Contractions)
        patch.setattr(checked_threshold, "forgets_much", lambda family: True)
        merged = certified(evaluate(instance, "threshold", alpha=alpha))
    assert merged.selection == literal.selection(instance, [instance.order], accept)
    assert figures(merged) == figures(by_spans)


def random_graph(rng):
    return Matroid(kind="graphic", edges=[[rng.randrange(6), rng.randrange(6)] for _ in range(12)])


def random_laminar(rng):
    labels = [str(i) for i in range(1, 12)]
    sets = [labels[:4], labels[:7], labels[7:], labels]
    return Matroid(kind="laminar", elements=labels, sets=sets, capacities=[rng.randint(1, k) for k in (3, 4, 3, 6)])


@pytest.mark.filterwarnings("ignore::exact_ocrs.InputNote")
@pytest.mark.parametrize("seed", range(8))
@pytest.mark.parametrize("draw", [random_graph, random_laminar])
def test_merged_walks_agree_with_the_walks_through_every_span(draw, seed, monkeypatch):
    rng = random.Random(seed)
    matroid = draw(rng)
    order = rng.sample(list(matroid.elements), len(matroid.elements))
    # Few values make ties, both among the values and with the thresholds.
    y = [rng.randrange(4 if seed % 2 else 100) for _ in order]
    instance = Instance(matroid, x=generic(matroid, seed).x, y=y, order=order)
    merged = certified(evaluate(instance, "threshold", "forward-backward", alpha=ALPHAS[1 + seed % 3]))

    monkeypatch.setattr(by_base_price, "_FEW_ORDERS", 0)
    monkeypatch.setattr(checked_threshold, "_FEW_ORDERS", 0)
    by_spans = certified(evaluate(instance, "threshold", "forward-backward", alpha=ALPHAS[1 + seed % 3]))
    assert merged.selection == by_spans.selection


def test_the_hat_needs_few_states_with_distinct_values():
    instance = Instance("hat:20", y=random.Random(0).sample(range(100, 200), 41))
    result = certified(evaluate(instance, "threshold", max_states=2_000))
    assert result.ratio >= Fraction(1, 2)
    assert result.revenue + result.utility == result.expected_value


def test_the_limit_on_states_stops_a_merged_walk():
    with pytest.raises(LimitError, match="states"):
        evaluate(generic("petersen"), "threshold", max_states=100)


def test_the_reduction_reaches_a_hat_with_too_many_spans_to_list():
    assert certified(reduce("hat:10", max_states=2_000)).value >= Fraction(1, 2)


def test_a_large_lp_does_not_stop_the_reduction_where_spans_are_few(monkeypatch):
    monkeypatch.setattr(reduction, "_SPARE_LP_ENTRIES", 0)
    assert reduce("uniform:1,10").value == Fraction(10, 19)


def test_a_large_lp_stops_the_reduction_where_spans_are_many(monkeypatch):
    unhindered = reduce("hat:10").value
    monkeypatch.setattr(reduction, "_SPARE_LP_ENTRIES", 0)
    assert Fraction(1, 2) <= reduce("hat:10").value < unhindered


def test_the_memory_of_an_outlook_does_not_stop_the_reduction(monkeypatch):
    monkeypatch.setattr(outlooks, "_KEYS_PER_STATE", 1)
    monkeypatch.setattr(reduction, "_SPARE_STATES", 200)
    assert reduce("uniform:1,10").value == Fraction(10, 19)
