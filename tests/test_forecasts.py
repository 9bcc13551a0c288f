"""Forecasts against the states that are then built, and the refusals that rest on them."""

import random
import re
from fractions import Fraction
from itertools import combinations

import networkx
import pytest

from exact_ocrs import Constraint, Instance, LimitError, evaluate, limits, solve
from exact_ocrs.constraints.diagram import Diagram
from exact_ocrs.constraints.key_counts import forecast_of_keys
from exact_ocrs.limits import Budget, Forecast
from exact_ocrs.states.forecasts import forecast_of_batches, forecast_of_residuals
from exact_ocrs.states.residuals import Residuals
from tests.support import generic
from tests.test_wide_layers import SIZE, knapsacks, matching, multigraph


def graph(vertices, edges, kind="graphic"):
    return {"kind": kind, "edges": list(networkx.gnm_random_graph(vertices, edges, seed=1).edges)}


def uneven(constraint, **keys):
    """A small x with no two values alike."""
    size = len(Constraint(constraint).elements)
    return Instance(constraint | keys | {"x": [Fraction(1, 30 + i) for i in range(size)]})


def keys_held(family, order):
    budget = Budget()
    Diagram().add(family, order, budget)
    return budget.states


@pytest.mark.parametrize("kind", [multigraph, matching, knapsacks])
def test_the_bounds_on_keys_are_true(kind):
    rng = random.Random(0)
    for _ in range(150):
        family = kind(rng)
        order = rng.sample(range(SIZE), SIZE)
        forecast = forecast_of_keys(family, order, 1, Budget())
        assert forecast.is_bound
        assert SIZE < forecast.states <= keys_held(family, order) <= forecast.most


def test_the_estimate_of_spans_is_near():
    rng = random.Random(0)
    vectors = [[rng.randrange(3) for _ in range(5)] for _ in range(12)]
    family = Constraint(kind="linear", field=3, vectors=vectors)._family
    assert 1 / 4 < forecast_of_keys(family, range(12), 1, Budget()).states / keys_held(family, range(12)) < 3


@pytest.mark.parametrize(
    ("source", "twins"),
    [
        (graph(7, 12), []),
        (graph(9, 13, "matching"), []),
        ("hat:5", []),
        ("uniform:2,9", []),
        ("uniform:3,24", [list(range(24))]),
        ("uniform:3,20", [list(range(10)), list(range(10, 20))]),
    ],
)
def test_the_estimate_of_residual_families_is_near(source, twins):
    family = Constraint(source)._family
    live = list(range(family.size))
    primes = len(Residuals(family, live, Budget(), twins).primes)
    assert 1 / 10 < forecast_of_residuals(family, live, twins, Budget(max_states=1500)).states / primes < 3


@pytest.mark.parametrize("size", [2, 4])
def test_the_estimate_for_batches_is_not_too_high(size):
    batches = [list(range(start, start + size)) for start in range(0, 8, size)]
    instance = uneven(graph(5, 8), batches=[[str(i + 1) for i in batch] for batch in batches])
    forecast = forecast_of_batches(Constraint(graph(5, 8))._family, batches, [], Budget(max_states=600))
    assert 1 / 30 < forecast.states / solve(instance, "random").states < 2


def test_only_a_bound_or_a_far_estimate_refuses():
    budget = Budget(max_states=100)
    budget.expect(Forecast(100, is_bound=True))
    budget.expect(Forecast(1000, is_bound=False))
    with pytest.raises(LimitError, match=r"at least 101 \(a lower bound\)"):
        budget.expect(Forecast(101, is_bound=True))
    with pytest.raises(LimitError, match=r"about 1,001 or more \(an estimate\)"):
        budget.expect(Forecast(1001, is_bound=False))


def test_small_work_is_not_forecast():
    budget = Budget()
    with budget.foreseeing(lambda _: Forecast(10**9, is_bound=True)):
        budget.hold(1000)
        with pytest.raises(LimitError):
            budget.hold(200_000)
    budget.hold(200_000)


@pytest.fixture
def at_once(monkeypatch):
    monkeypatch.setattr(limits, "_BEFORE_A_FORECAST", -1)
    monkeypatch.setattr(limits, "_FOR_A_FORECAST", 600)


PAIRS = [[str(i), str(i + 1)] for i in range(1, 30, 2)]


@pytest.mark.parametrize(
    ("arrival", "constraint", "keys", "evidence"),
    [
        ("fixed", {"kind": "graphic", "edges": list(combinations(range(20), 2))}, {}, "a lower bound"),
        ("offline", graph(16, 40, "matching"), {}, "exactly 1.0e12"),
        ("random", graph(12, 30), {}, "an estimate"),
        ("random", graph(12, 30), {"batches": PAIRS}, "an estimate"),
        ("unknown", graph(7, 12), {}, "a lower bound"),
        ("adaptive", graph(6, 11), {}, "an estimate"),
        ("almighty-greedy", graph(6, 10), {}, "a lower bound"),
    ],
)
def test_a_hopeless_request_is_refused_before_it_grows(at_once, arrival, constraint, keys, evidence):
    reports = []
    with pytest.raises(LimitError, match=f"{evidence}.* of memory.*--max-states.*(help|cheaper)"):
        solve(uneven(constraint, **keys), arrival=arrival, max_states=10**6, progress=reports.append)
    assert all(report.states < 500_000 for report in reports)


def test_an_algorithm_on_too_many_states_is_refused(at_once):
    with pytest.raises(LimitError, match="an estimate.*the model fixed"):
        evaluate(uneven(graph(12, 30)), algorithm="greedy", arrival="random", max_states=10**5)


def test_the_threshold_algorithm_on_too_many_flats_is_refused(at_once):
    with pytest.raises(LimitError, match=r"an estimate.*the model fixed"):
        evaluate(generic(graph(12, 30)), algorithm="threshold", arrival="random", max_states=10_000)
    instance = generic(graph(5, 7))
    reports = []
    evaluate(instance, "threshold", "random", progress=reports.append)
    assert evaluate(instance, "threshold", "random", max_states=reports[-1].states).value is not None


def test_a_rule_that_is_told_who_has_arrived_is_refused(at_once):
    with pytest.raises(LimitError, match=r"at least 155,117,520 \(a lower bound\)"):
        evaluate("uniform:1,30", lambda arrived, selected, element: not selected, "random")


def test_too_many_orders_leave_the_bound_of_the_first():
    with pytest.raises(LimitError, match="about 8.7e10.*An order counts") as refusal:
        solve(uneven(graph(7, 14)), arrival="worst")
    assert 0 == refusal.value.result.value.lower < refusal.value.result.value.upper < 1


@pytest.mark.parametrize("arrival", ["fixed", "random", "offline", "unknown", "adaptive", "almighty-greedy"])
def test_what_just_fits_is_answered(at_once, arrival):
    instance = generic(graph(4, 4))
    reports = []
    value = solve(instance, arrival=arrival, progress=reports.append).value
    assert solve(instance, arrival=arrival, max_states=reports[-1].states).value == value


def test_the_advice_can_be_followed():
    edges = [(str(u), str(v)) for u, v in networkx.ladder_graph(7).edges]
    random.Random(0).shuffle(edges)
    instance = uneven({"kind": "graphic", "edges": edges})
    with pytest.raises(LimitError) as refusal:
        solve(instance, max_states=100)
    limit, order = re.search(r"--max-states (\d+) would admit it.*--order (\S+)$", str(refusal.value)).groups()
    assert solve(Instance(instance.to_dict() | {"order": order.split(",")}), max_states=100).states < 100
    assert solve(instance, max_states=int(limit)).states > 100
