"""The rules that serve the orders under `worst`, in solver and checker, against the words of the specification."""

import json
import random
from collections import Counter
from dataclasses import replace
from fractions import Fraction
from functools import cache
from itertools import combinations, permutations
from math import prod

import pytest

from exact_ocrs import Instance, check, solve
from exact_ocrs.checker.core.symmetry import Symmetry as CheckedSymmetry
from exact_ocrs.checker.models import _gathering
from exact_ocrs.checker.models import worst as checked_worst
from exact_ocrs.checker.subjects._at_a_point import admitted_problem
from exact_ocrs.constraints.symmetry import Symmetry
from exact_ocrs.limits import Budget
from exact_ocrs.models import worst
from exact_ocrs.optimum import best_gain_first, roomiest_first
from exact_ocrs.states.every_order import EveryOrder
from tests.support import ROOT, certified, generic

DIAMOND = [[0, 3], [1, 3], [2, 1], [1, 0], [2, 0]]
X = ["9/20", "3/5", "3/5", "3/5", "3/4"]
INSTANCES = {
    "graph": Instance(kind="graphic", edges=DIAMOND, x=X),
    "matchings": generic({"kind": "matching", "edges": [[0, 1], [1, 2], [2, 3], [3, 4], [4, 0]]}, seed=2),
    "ties, an idle element and a sure one": Instance(
        kind="graphic",
        edges=[[0, 1], [0, 3], [1, 2], [0, 2], [0, 1], [2, 3]],
        x=["1/2", 0, "1/2", "1/2", "1/4", 1],
        order=[4, 2, 6, 1, 5, 3],
    ),
}


def number(chosen):
    return sum(2**i for i in chosen)


def literal_rule(problem, c, order, weights=None, on_sets=False):
    """Whether the gathering rule serves the order."""
    x = problem.x

    @cache
    def state(selected, step):
        later = order[step:]
        sets = [chosen for size in range(len(later) + 1) for chosen in combinations(later, size)]
        return frozenset(chosen for chosen in sets if problem.family.feasible(selected | number(chosen)))

    def room(selected, step):
        return sum(prod((x[i] for i in chosen), start=Fraction(1)) for chosen in state(selected, step))

    def gain(selected, step):
        i = order[step]
        if weights is None or not problem.family.feasible(selected | 2**i):
            return 0
        return weights[i] + value(selected | 2**i, step + 1) - value(selected, step + 1)

    @cache
    def value(selected, step):
        return 0 if step == len(order) else value(selected, step + 1) + x[order[step]] * max(0, gain(selected, step))

    def rank(selected, step):
        ratio = room(selected, step + 1) / room(selected | 2 ** order[step], step + 1)
        tie = selected if on_sets else sum(2 ** number(chosen) for chosen in state(selected, step))
        return -gain(selected, step), ratio, tie

    masses = Counter({0: Fraction(1)})
    for step, i in enumerate(order):
        missing = c
        open_sets = [selected for selected in masses if problem.family.feasible(selected | 2**i)]
        for selected in sorted(open_sets, key=lambda selected: rank(selected, step)):
            willing = min(missing, masses[selected])
            missing -= willing
            masses[selected] -= willing * x[i]
            masses[selected | 2**i] += willing * x[i]
        if missing:
            return False
    return True


@pytest.fixture(params=INSTANCES)
def case(request):
    """The solver's problem, the checker's, and a c at which some orders are served and others not."""
    instance = INSTANCES[request.param]
    result = certified(solve(instance, "worst"))
    return instance._problem, admitted_problem(result.certificate), result.value + Fraction(1, 200)


@pytest.mark.parametrize("tail", [3, 8])
def test_all_orders_side_by_side_fail_where_each_alone_does(case, tail, monkeypatch):
    monkeypatch.setattr(roomiest_first, "_TAIL", tail)
    monkeypatch.setattr(_gathering, "_TAIL", tail)
    problem, checked, c = case
    expected = [order for order in permutations(sorted(problem.live)) if not literal_rule(problem, c, order)]
    assert 0 < len(expected) < 120

    rule = roomiest_first.RoomiestFirst(EveryOrder(problem, Budget()), Symmetry(problem.size), Budget())
    assert [order for head in rule.heads() for order in rule.failures(head, c)] == expected
    assert sorted(_gathering.Gathering(checked, c).failures(CheckedSymmetry(problem.size))) == expected


def test_weights_steer_the_rule_as_specified(case):
    problem, checked, c = case
    states = EveryOrder(problem, Budget())
    in_solver = best_gain_first.BestGainFirst(states)
    in_checker = _gathering.Gathering(checked, c)
    rng = random.Random(0)
    outcomes = set()
    for order in permutations(problem.live):
        weights = tuple(rng.choice([0, 1, 2, 9]) for _ in problem.x)
        expected = literal_rule(problem, c, order, weights)
        _, short = in_solver.run(states.steps(order), weights, c)
        assert (not short) == expected
        assert in_checker.serves(order, [Fraction(weight, 7) for weight in weights]) == expected
        outcomes.add(expected)
    assert outcomes == {True, False}


def test_the_rule_on_selected_sets_is_as_specified(case):
    problem, checked, c = case
    rule = _gathering.Gathering(checked, c, keeps_sets_apart=True)
    for order in permutations(problem.live):
        assert rule.serves(order) == literal_rule(problem, c, order, on_sets=True)


def test_a_stored_certificate_needs_the_rule_on_selected_sets():
    certificate = json.loads((ROOT / "tests/data/stored/worst-on-sets-1.ocrs.json").read_text())
    problem = admitted_problem(certificate)
    listed = {tuple(map(problem.elements.position.get, entry["order"])) for entry in certificate["exceptions"]}
    on_states = _gathering.Gathering(problem, Fraction(certificate["value"]))
    assert set(on_states.failures(CheckedSymmetry(problem.n))) - listed
    assert check(certificate)


@cache
def least_over_orders(name):
    problem = INSTANCES[name]._problem
    return min(
        worst.FIXED.optimum(replace(problem, order=order), Budget()).upper for order in permutations(problem.live)
    )


@pytest.mark.parametrize("name", INSTANCES)
@pytest.mark.parametrize("without", ["nothing", "the local search", "weights"])
def test_the_value_is_the_least_of_all_orders_whichever_part_finds_it(name, without, monkeypatch):
    monkeypatch.setattr(roomiest_first, "_TAIL", 3)
    if without != "nothing":
        monkeypatch.setattr(worst, "_neighbours", lambda order: [])
    if without == "weights":
        monkeypatch.setattr(best_gain_first, "_ROUNDS", 0)
    assert certified(solve(INSTANCES[name], "worst")).value == least_over_orders(name)


def test_an_exception_covers_every_interleaving_of_its_factors():
    keys = {"kind": "graphic", "edges": [*DIAMOND, [0, 4], [0, 4]], "x": [*X, "1/4", "1/5"]}
    result = certified(solve(keys, "worst"))
    assert result.value == least_over_orders("graph")
    listed = [order for entry in result.certificate["exceptions"] for order in entry.get("orders") or [entry["order"]]]
    problem = admitted_problem(result.certificate)
    failures = list(_gathering.Gathering(problem, result.value).failures(CheckedSymmetry(problem.n)))
    assert 0 < 10 * len(listed) < len(failures)


@pytest.mark.parametrize(
    ("keys", "factors"),
    [
        ({"kind": "graphic", "edges": [[0, 1], [2, 3], [1, 2], [0, 2], [2, 3], [3, 4]]}, [[0, 2, 3], [1, 4], [5]]),
        ({"kind": "matching", "edges": [[0, 1], [2, 3], [5, 6], [3, 4], [1, 2]]}, [[0, 1, 3, 4], [2]]),
        ({"kind": "graphic", "edges": [[0, 1], [1, 2], [0, 2]], "x": ["1/4", 0, "1/4"]}, [[0], [2]]),
    ],
)
def test_factors_are_the_groups_of_live_elements_that_constrain_each_other(keys, factors):
    instance = Instance(**{"x": "1/4"} | keys)
    expected = {i: number(factor) for factor in factors for i in factor}
    assert checked_worst._factors(admitted_problem(solve(instance).certificate)) == expected
    assert EveryOrder(instance._problem, Budget())._factor_of == expected
