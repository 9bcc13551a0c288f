"""A scheme that is run does what its result says."""

import random
from collections import Counter
from fractions import Fraction
from itertools import permutations

import pytest
from hypothesis import given

from exact_ocrs import InputError, Instance, evaluate, solve
from exact_ocrs.models import random_order
from exact_ocrs.states.graph import History
from exact_ocrs.testing import families, instances
from tests import literal
from tests.support import CASES, ROOT, ends


def exact_selection(result, orders=None, branch=0):
    """The scheme's own rules, run on every order, active set and coin."""
    rules, instance = result.scheme._rules, result.instance
    ground = instance._problem.ground
    orders = orders or (
        list(permutations(instance.order)) if result.arrival == "random" else [result.order or instance.order]
    )
    total = Counter()
    for number, weight in enumerate(rules.shares):
        respond = rules.responder(number, random.Random(0))

        def accept(arrived, selected, i, respond=respond):
            positions = tuple(ground.position(label, "") for label in arrived)
            return respond(History(positions, ground.read_set(selected, ""), ground.position(i, ""), branch))

        total.update({i: weight * q for i, q in literal.selection(instance, orders, accept).items()})
    return dict(total)


@given(instances(families(1, 4)))
def test_online_schemes_select_exactly_as_reported(instance):
    for arrival in ("fixed", "random", "worst"):
        solution = solve(instance, arrival)
        assert exact_selection(solution) == solution.selection
    both = solve(instance, "forward-backward")
    forward, backward = exact_selection(both), exact_selection(both, [instance.order[::-1]], branch=1)
    assert {i: (forward[i] + backward[i]) / 2 for i in forward} == both.selection


@pytest.mark.parametrize("name", ["hat:2", "uniform:2,4", "wheel:2", "matchings:3"])
def test_schemes_that_rely_on_symmetry_select_exactly_as_reported(name, monkeypatch):
    monkeypatch.setattr(random_order, "SYMMETRY_FROM", 0)
    monkeypatch.setattr(random_order, "ELEMENTS_PER_ORBIT", 1)
    solution = solve(name, "random")
    assert "symmetry" in solution.certificate
    assert exact_selection(solution) == solution.selection


@pytest.mark.parametrize(
    "instance",
    ["uniform:2,4", "hat:2", CASES["uniform-2-4-uneven"]["instance"], CASES["parallel-edges-and-loop"]["instance"]],
)
def test_one_scheme_serves_every_unknown_order(instance):
    solution = solve(instance, "unknown")
    by_order = [exact_selection(solution, [order]) for order in permutations(solution.selection)]
    assert {i: min(q[i] for q in by_order) for i in solution.selection} == solution.selection


RUNS = 2500


def assert_frequencies(result, run, at_least=False):
    """Within five standard deviations, with a fixed seed."""
    rng = random.Random(1)
    counts = Counter(i for _ in range(RUNS) for i in run(rng))
    for i, q in result.selection.items():
        excess = Fraction(counts[i], RUNS) - ends(q)[0]
        assert excess > -0.05
        assert at_least or excess < 0.05


@pytest.mark.parametrize(
    "make",
    [
        lambda: solve("hat:2", "offline"),
        lambda: solve("hat:4", "offline"),
        lambda: solve("matchings:5", "offline"),
        lambda: solve("hat:2", "almighty-greedy"),
        lambda: solve("uniform:1,3", "forward-backward"),
        lambda: evaluate("uniform:1,3", "exponential", "random"),
        lambda: evaluate("hat:2", "optimal", "random"),
        lambda: evaluate("hat:2", "chain"),
        lambda: evaluate(CASES["threshold-tie"]["instance"], "threshold", "random"),
    ],
)
def test_runs_select_about_as_often_as_reported(make):
    result = make()
    x, feasible = result.instance.x, result.instance.constraint.is_feasible

    def run(rng):
        active = {i for i in x if rng.random() < x[i]}
        selected = result.scheme.run(active, seed=rng)
        assert selected <= active
        assert feasible(selected)
        return selected

    assert_frequencies(result, run, at_least=result.arrival == "almighty-greedy")


@pytest.mark.parametrize("name", ["optimal", "threshold", "kleinberg-weinberg"])
def test_a_scheme_runs_on_the_original_values(name):
    result = evaluate(ROOT / "examples/prophet.json", name)
    chances, vectors = zip(*literal.draws(result.instance))

    def run(rng):
        one = result.scheme.start(rng)
        return [i for i, value in rng.choices(vectors, chances)[0].items() if one.offer_value(i, value)]

    assert_frequencies(result, run)


def test_a_run_refuses_what_the_scheme_was_not_made_for():
    run = solve(Instance("hat:1", y=2)).scheme.start(seed=0)
    run.offer(1)
    for misuse, message in [
        (lambda: run.offer(1), "already arrived"),
        (lambda: run.offer(3), "'2' comes next"),
        (lambda: run.offer(9), "not an element"),
        (lambda: run.offer_value(2, 5), "never takes the value 5"),
        (lambda: solve("hat:1", "offline").scheme.start(), "whole active set"),
        (lambda: solve("hat:1", "forward-backward").scheme.start(), "which order"),
        (lambda: solve("hat:1").scheme.run([1], order=[2, 1, 3]), "not made for this order"),
    ]:
        with pytest.raises(InputError, match=message):
            misuse()
