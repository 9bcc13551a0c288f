"""The direct method for a fixed order, against the simplex method and the checker."""

import random
from fractions import Fraction

import pytest

from exact_ocrs import check, solve
from exact_ocrs.optimum import cheapest_first, flow


@pytest.fixture
def answers(monkeypatch):
    """What the direct method answered. It is tried on instances of any size."""
    found = []

    def recording(layers, budget):
        found.append(cheapest_first.cheapest_first(layers, budget))
        return found[-1]

    monkeypatch.setattr(flow, "_DIRECT_FROM_ROWS", 1)
    monkeypatch.setattr(flow, "cheapest_first", recording)
    return found


def by_simplex(instance, **options):
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(flow, "cheapest_first", lambda *_: None)
        return solve(instance, **options)


def random_family(seed):
    """A few maximal sets, with x a mixture of them."""
    rng = random.Random(seed)
    size = rng.randint(3, 7)
    sets = [rng.sample(range(1, size + 1), rng.randint(1, size - 1)) for _ in range(rng.randint(2, 6))]
    shares = [rng.randint(1, 5) for _ in sets]
    x = [Fraction(sum(share for share, own in zip(shares, sets) if i in own), sum(shares)) for i in range(1, size + 1)]
    return {"kind": "maximal", "sets": sets, "elements": list(range(1, size + 1)), "x": x}


THIN = {
    "hat": "hat:20",
    "rank 1": "uniform:1,30",
    "rank 4": "uniform:4,25",
    "unequal x": {"kind": "uniform", "rank": 2, "x": [Fraction(1 + i % 5, 30) for i in range(20)]},
    "path": {"kind": "graphic", "edges": [[i, i + 1] for i in range(25)], "x": ["1/2"] * 25},
    "cycle": {"kind": "graphic", "edges": [[i, (i + 1) % 20] for i in range(20)], "x": ["19/20"] * 20},
    "matchings": {"kind": "matching", "edges": [[i, i + 1] for i in range(12)], "x": ["1/2"] * 12},
    "below the least float": {"kind": "uniform", "rank": 2, "x": ["1e-400", "1/2", "1e-400", "3/4", "1/2", "1e-30"]},
}


@pytest.mark.parametrize("instance", THIN.values(), ids=THIN)
def test_thin_instances_need_no_simplex_method(instance, answers):
    result = solve(instance)
    assert answers[0].chance == result.value == by_simplex(instance).value
    assert check(result.certificate)


def test_any_family_gets_the_optimum_or_falls_back(answers):
    for seed in range(30):
        instance = random_family(seed)
        result = solve(instance)
        assert result.value == by_simplex(instance).value, seed
        assert check(result.certificate), seed
    assert 0 < answers.count(None) < len(answers) / 2


@pytest.mark.parametrize("arrival", ["forward-backward", "unknown"])
def test_other_graphs_of_states_keep_their_value(arrival, answers):
    instance = {"kind": "uniform", "rank": 2, "x": ["1/2", "1/3", "2/3", "1/4"]}
    result = solve(instance, arrival=arrival)
    assert answers
    assert result.value == by_simplex(instance, arrival=arrival).value
    assert check(result.certificate)


def test_a_scheme_that_falls_short_is_never_returned(answers, monkeypatch):
    monkeypatch.setattr(cheapest_first, "_ROUNDING", 10.0)
    monkeypatch.setattr(cheapest_first, "_MOST_EXACT_ROUNDS", 1)
    assert solve("uniform:2,6").value == Fraction(69, 100)
    assert answers == [None]
