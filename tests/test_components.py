"""Instances that are solved a component at a time, against the same instances solved whole."""

import pickle
import random
from collections import Counter
from fractions import Fraction

import pytest

from exact_ocrs import InputError, Instance, check, solve, verify
from exact_ocrs.certificates import documents
from exact_ocrs.checker.core import kinds
from exact_ocrs.checker.core.families import Forests
from exact_ocrs.checker.core.reductions import require_reducible
from exact_ocrs.checker.errors import Rejected
from exact_ocrs.constraints import polytope
from exact_ocrs.constraints.graphic import Graphic
from exact_ocrs.constraints.packing import Inequality, Matching
from exact_ocrs.models import components
from tests.test_reductions import near_the_boundary, random_graph

# Each has two components that are equal but perhaps for their order, another, an element alone, and one with x = 0.
SMALL = {
    "graphic": {"edges": ["ab", "ab", "bc", "bc", "cd", "de", "ce", "ef", "af"]},
    "matching": {"edges": ["ab", "bc", "de", "ef", "gh", "hi", "ij", "kl", "cd"]},
    "laminar": {"sets": [[1, 2], [3, 4], [5, 6, 7, 9], list(range(1, 10))], "capacities": [1, 1, 2, 8]},
}
X = ["1/2", "1/3", "1/2", "1/3", "2/3", "1/3", "1/2", "3/4", 0]
ARRIVALS = ["fixed", "forward-backward", "distribution", "random", "offline"]


def small(kind):
    rng = random.Random(kind)
    first, second = (rng.sample(range(1, 10), 9) for _ in range(2))
    keys = {key: list(map(list, value)) if key == "edges" else value for key, value in SMALL[kind].items()}
    orders = [{"weight": "1/3", "order": first}, {"weight": "2/3", "order": second}]
    return Instance(kind=kind, x=X, order=first, orders=orders, **keys)


def path(kind, x):
    return Instance(kind=kind, edges=[[i, i + 1] for i in range(len(x))], x=x)


@pytest.mark.parametrize("arrival", ARRIVALS)
@pytest.mark.parametrize("kind", SMALL)
def test_components_give_the_value_of_the_whole_and_a_scheme_that_reaches_it(kind, arrival, monkeypatch):
    instance = small(kind)
    whole = solve(instance, arrival)
    monkeypatch.setattr(components, "SPLIT_FROM", 0)
    monkeypatch.setattr(components, "WHOLE_WORK", 0)
    split = pickle.loads(pickle.dumps(solve(instance, arrival)))
    assert "components" in split.certificate and "components" not in whole.certificate
    assert split.value == whole.value
    assert check(split.certificate)
    assert list(map(Fraction, split.certificate["y"])) == list(split.y.values())
    assert sum(split.y[label] * x for label, x in instance.x.items()) == 1
    if arrival == "random" and kind != "matching":  # Its table is long.
        return

    selection = Counter()
    for row in split.scheme.rows():
        mass = row["reached"] * row["accept"]
        if arrival == "offline":
            selection.update(dict.fromkeys(filter(None, row["selected"].strip("{}").split(", ")), mass))
        else:
            selection[row["element"]] += mass * instance.x[row["element"]]
    assert selection == Counter(split.selection)


@pytest.mark.parametrize("arrival", ["fixed", "random", "offline"])
def test_equal_components_are_solved_once_and_can_be_run(arrival, monkeypatch):
    monkeypatch.setattr(components, "WHOLE_WORK", 0)
    pairs = [[i, i + 40] for i in range(1, 41)]
    instance = Instance(kind="partition", sets=pairs, capacities=1, x=["1/2"] * 81)
    solution = solve(instance, arrival)
    assert solution.value == solve("uniform:1,2", arrival).value
    (entry,) = solution.certificate["components"]
    assert len(entry["copies"]) == 39
    assert check(solution.certificate)
    selected = set(map(int, solution.scheme.run(range(1, 82), seed=0)))
    assert 81 in selected and all(len(selected.intersection(pair)) == 1 for pair in pairs)
    for claim, holds in (("1/2", True), ("9/10", False)):
        verification = verify(instance, arrival=arrival, at_least=claim)
        assert bool(verification) == holds and check(verification.certificate)


@pytest.mark.parametrize("arrival", ["fixed", "random", "offline"])
def test_an_instance_that_is_cheap_whole_has_one_scheme(arrival):
    instance = Instance(kind="partition", sets=[[i, i + 1] for i in range(1, 41, 2)], capacities=1, x=["1/2"] * 40)
    whole = solve(instance, arrival)
    assert "scheme" in whole.certificate and "components" not in whole.certificate


def test_an_instance_is_split_if_its_states_are_many_or_beyond_the_limit():
    def interleaved(gap):
        pairs = [[start + i, start + i + gap] for start in range(1, 41, 2 * gap) for i in range(gap)]
        return Instance(kind="partition", sets=pairs, capacities=1, x=["1/2"] * 40)

    assert "components" in solve(interleaved(20)).certificate
    assert "scheme" in solve(interleaved(5)).certificate
    assert "components" in solve(interleaved(5), max_states=50).certificate


def test_the_weights_of_a_free_instance_do_not_depend_on_its_order(monkeypatch):
    monkeypatch.setattr(components, "WHOLE_WORK", 0)
    solution = solve(Instance(kind="uniform", rank=40, x=["1/2"] * 40, order=list(range(40, 0, -1))))
    assert solution.certificate["components"] == [] and solution.y["1"] == 2
    assert check(solution.certificate)


def test_a_path_needs_the_orders_that_the_model_needs():
    with pytest.raises(InputError, match="needs the key 'orders'"):
        solve(path("graphic", ["1/2"] * 40), "distribution")


@pytest.mark.parametrize("kind", ["graphic", "matching"])
def test_a_long_decomposition_is_left_out(kind, monkeypatch):
    instance = path(kind, [Fraction(i % 50 + 1, 101) for i in range(100)])
    assert solve(instance).certificate["decompositions"]
    monkeypatch.setattr(documents, "LONG_DECOMPOSITION", 800)
    certificate = solve(instance).certificate
    assert certificate["by_reductions"] and certificate["decompositions"] == []
    assert check(certificate)


def test_the_checker_reduces_just_the_points_that_are_inside_and_have_no_core():
    rng = random.Random(4)
    seen = set()
    for _ in range(100):
        edges = [[str(u), str(v)] for u, v in random_graph(rng).edges if u != v] or [["a", "b"]]
        for family, checked in ((Graphic(edges), Forests(edges)), (Matching(edges), kinds.matching(edges))):
            x = near_the_boundary(family, rng)
            is_inside = not isinstance(polytope.decompose(family, x), Inequality)
            try:
                require_reducible(checked, x)
                is_accepted = True
            except Rejected:
                is_accepted = False
            assert is_accepted == (is_inside and polytope.has_no_core(family, x))
            seen.add((is_inside, is_accepted))
    assert len(seen) == 3
