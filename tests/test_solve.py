"""The best selectability: against known values, against the definitions, and by each method against the others."""

from fractions import Fraction
from itertools import permutations
from math import comb

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from exact_ocrs import Enclosure, Instance, LimitError, solve
from exact_ocrs.models import offline, random_order
from exact_ocrs.optimum import solver
from exact_ocrs.states import layers
from exact_ocrs.testing import families, instances, matroids
from tests import literal
from tests.support import CASES, certified, generic

SMALL = instances(families(1, 4))
MEDIUM = instances(families(3, 7))
OPTIMA = [(name, arrival, value) for name, case in CASES.items() for arrival, value in case.get("optimum", {}).items()]


@pytest.mark.parametrize(("name", "arrival", "value"), OPTIMA)
def test_reference_values(name, arrival, value):
    found = certified(solve(CASES[name]["instance"], arrival)).value
    is_rounded = value.startswith("~")
    tolerance = Fraction(5, 10**10) if is_rounded else 0
    assert abs(found - Fraction(value.lstrip("~"))) <= tolerance


def test_larger_reference_values():
    assert certified(solve("hat:20")).value == Fraction(11, 16)
    assert certified(solve("hat:100")).value == Fraction(51, 76)
    assert int(certified(solve("complete:8")).value * 10**7) == 7353176


@pytest.mark.parametrize("n", range(2, 11))
def test_offline_uniform_matroids_follow_kashaev_and_santiago(n):
    for k in range(1, n):
        p = Fraction(k, n)
        expected = 1 - comb(n, k) * (1 - p) ** (n + 1 - k) * p**k
        assert certified(solve(f"uniform:{k},{n}", "offline")).value == expected


@pytest.mark.parametrize(("n", "value"), [(2, "3/4"), (3, "9/13"), (4, "56/83")])
def test_forward_or_backward_by_a_fair_coin(n, value):
    orders = [{"weight": "1/2", "order": range(1, n + 1)}, {"weight": "1/2", "order": range(n, 0, -1)}]
    assert certified(solve(f"uniform:1,{n}", "forward-backward")).value == Fraction(value)
    assert certified(solve(Instance(f"uniform:1,{n}", orders=orders), "distribution")).value == Fraction(value)


@pytest.mark.parametrize("arrival", ["fixed", "random", "offline", "forward-backward"])
@given(instance=SMALL)
def test_fast_equals_literal(arrival, instance):
    solution = certified(solve(instance, arrival, literal="enumeration"))
    assert solution.value == solution.literal_value


@given(instances(families(1, 3)))
def test_fast_equals_the_lp_over_every_algorithm(instance):
    arrivals = ["fixed", "offline"]
    if len(instance.elements) < 3:
        arrivals.append("random")
    for arrival in arrivals:
        solution = solve(instance, arrival, literal="all-algorithms")
        assert solution.value == solution.literal_value


@given(SMALL)
def test_the_adversarial_models_equal_their_definitions(instance):
    worst = certified(solve(instance, "worst"))
    assert worst.value == min(solve(Instance(instance, order=order)).value for order in permutations(instance.order))
    assert worst.value == solve(Instance(instance, order=worst.order)).value
    assert certified(solve(instance, "unknown")).value == literal.unknown_optimum(instance)
    assert certified(solve(instance, "almighty-greedy")).value == literal.almighty_optimum(instance)


@given(instances(families(1, 5)))
def test_more_knowledge_never_hurts(instance):
    c = {arrival: solve(instance, arrival).value for arrival in ("offline", "random", "fixed", "worst", "unknown")}
    assert c["offline"] >= c["random"] >= c["unknown"]
    assert c["offline"] >= c["fixed"] >= c["worst"] >= c["unknown"] >= solve(instance, "almighty-greedy").value


@given(MEDIUM, st.data())
def test_relabelling_changes_nothing(instance, data):
    labels = data.draw(st.permutations(instance.elements))
    name = {label: f"e{k}" for k, label in enumerate(labels)}
    sets = [[name[i] for i in chosen] for chosen in instance.constraint.maximal_sets()]
    x = {name[i]: instance.x[i] for i in labels}
    order = [name[i] for i in instance.order]
    relabelled = Instance(kind="maximal", sets=sets, x=x, order=order)
    for arrival in ("fixed", "random", "offline"):
        assert certified(solve(relabelled, arrival)).value == certified(solve(instance, arrival)).value


@st.composite
def symmetric_instances(draw):
    constraint = draw(st.one_of(families(2, 6), matroids(4, 6)))
    sets = constraint.maximal_sets()
    counts = [sum(i in chosen for chosen in sets) for i in constraint.elements]
    return Instance(constraint, x=[Fraction(count, len(sets)) for count in counts])


@settings(max_examples=40)
@given(symmetric_instances())
def test_symmetry_changes_no_value(instance):
    arrivals = ["random", "offline"]
    if len(instance.x) < 6:
        arrivals += ["worst", "unknown", "almighty-greedy"]
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(random_order, "SYMMETRY_FROM", 0)
        patch.setattr(offline, "SYMMETRY_FROM", 0)
        for arrival in arrivals:
            assert certified(solve(instance, arrival)).value == solve(instance, arrival, symmetry=False).value


@pytest.mark.parametrize("name", ["hat:4", "complete:5", "wheel:5", "uniform:3,9"])
def test_symmetry_is_found_and_merges_states(name):
    merged = certified(solve(name, "random"))
    plain = certified(solve(name, "random", symmetry=False))
    assert merged.value == plain.value
    assert 3 * merged.states < plain.states
    assert "symmetry" in merged.certificate
    assert "symmetry" not in plain.certificate


@pytest.mark.parametrize(("name", "arrival", "states"), [("hat:100", "fixed", 499), ("complete:9", "fixed", 8525)])
def test_the_size_of_the_merged_graph(name, arrival, states):
    assert solve(name, arrival).states == states


TINY = Fraction(1, 10**30)


@given(MEDIUM, st.sampled_from(["fixed", "random", "forward-backward"]), st.booleans())
def test_every_exact_finish_gives_the_same_value(instance, arrival, tiny):
    if tiny:
        instance = Instance(instance, x=[x * TINY ** (k % 2) for k, x in enumerate(instance.x.values())])
    value = certified(solve(instance, arrival)).value
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(solver, "_suits_flow", lambda _: False)
        assert certified(solve(instance, arrival)).value == value
        patch.setattr(solver, "settle_ties", lambda *arguments: None)
        assert certified(solve(instance, arrival)).value == value


@pytest.mark.parametrize(
    ("name", "arrival"),
    [
        ("wheel:5", "random"),
        ("complete:7", "fixed"),
        ("wheel:8", "offline"),
        ("complete:4", "unknown"),
        ("complete:4", "worst"),
        ("matchings:5", "offline"),
    ],
)
def test_generic_points_are_solved_and_certified_the_same_way_twice(name, arrival):
    solution = certified(solve(generic(name), arrival))
    assert isinstance(solution.value, Fraction)
    assert solution.certificate == solve(generic(name), arrival).certificate


@pytest.mark.parametrize(("name", "arrival"), [("complete:6", "fixed"), ("hat:4", "random")])
def test_working_through_a_layer_in_pieces_changes_nothing(name, arrival, monkeypatch):
    whole = solve(name, arrival).value
    monkeypatch.setattr(layers, "_LAYER_SIZE", 2)
    assert certified(solve(name, arrival)).value == whole


def test_under_an_unknown_order_twins_share_their_least_selection():
    parts = {"kind": "partition", "sets": [[1, 2], [3, 4]], "capacities": 1, "x": ["1/2", "1/2", "1/10", "1/10"]}
    selection = certified(solve(parts, "unknown")).selection
    assert selection["3"] == selection["4"] >= Fraction(1, 15)


def test_symmetry_carries_the_adversarial_models_further():
    for arrival in ("worst", "unknown"):
        assert certified(solve("uniform:5,30", arrival)).value == solve("uniform:5,30").value
    two_kinds = Instance(kind="uniform", rank=2, x=["1/2"] + ["1/8"] * 11)
    orders = ([*range(2, k + 1), 1, *range(k + 1, 13)] for k in range(1, 13))
    assert certified(solve(two_kinds, "worst")).value == min(solve(Instance(two_kinds, order=o)).value for o in orders)


def test_changing_a_certificate_leaves_the_instance_alone():
    instance = Instance("hat:1")
    solve(instance).certificate["instance"]["x"][0] = "0"
    assert instance == Instance("hat:1")


def test_a_limit_on_states_stops_cleanly():
    with pytest.raises(LimitError, match="more than 100 states") as raised:
        solve("complete:8", max_states=100)
    assert raised.value.result is None


@pytest.mark.parametrize(
    ("name", "arrival", "stage"),
    [
        ("complete:7", "fixed", "searching"),
        ("complete:8", "fixed", "searching"),
        ("hat:3", "fixed", "solving"),
        ("complete:4", "worst", "trying orders"),
    ],
)
def test_a_stop_leaves_certified_bounds(name, arrival, stage, tmp_path):
    seen = []

    def stop_after_a_while(progress):
        seen.append(progress.stage)
        if progress.stage == stage and (stage != "searching" or seen.count(stage) > 6):
            raise LimitError("the time limit has passed")

    with pytest.raises(LimitError) as raised:
        solve(name, arrival, progress=stop_after_a_while, certificate=tmp_path / "bounds.json")
    bounds = certified(raised.value.result).value
    assert isinstance(bounds, Enclosure)
    assert bounds.lower <= solve(name, arrival).value <= bounds.upper
    assert " <= c <= " in repr(raised.value.result)
    assert '"upper"' in (tmp_path / "bounds.json").read_text()
