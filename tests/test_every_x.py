"""`--every-x`: the reference values, its bounds against single points, and how it stops and refuses."""

import json
from fractions import Fraction
from itertools import combinations

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from exact_ocrs import Constraint, Infimum, InputError, Instance, LimitError, Matroid, Solution, census, solve, verify
from exact_ocrs.cover import spreading
from exact_ocrs.explore.small_matroids import connected_matroids_on
from exact_ocrs.testing import families, points
from tests.support import ROOT, WIDER_CASES, certified

REFERENCES = [
    pytest.param(case["instance"], arrival, value, id=f"{case['name']}, {arrival}")
    for case in WIDER_CASES
    for arrival, value in case.get("every_x", {}).items()
]
K4_MATCHINGS = {"kind": "matching", "edges": [[1, 2], [3, 4], [2, 3], [4, 1], [1, 3], [2, 4]]}
K23_MATCHINGS = {"kind": "matching", "edges": [[left, right] for left in "ab" for right in "pqr"]}
ONE_OF_EACH_PAIR = {
    "kind": "intersection",
    "elements": 4,
    "of": [{"kind": "partition", "sets": [pair], "capacities": [1]} for pair in combinations([1, 2, 3, 4], 2)],
}


@pytest.mark.parametrize(("constraint", "arrival", "value"), REFERENCES)
def test_reference_values(constraint, arrival, value):
    infimum = certified(solve(constraint, arrival, every_x=True, gap="1e-6"))
    if value.startswith("~"):
        assert infimum.upper - infimum.lower <= Fraction("1e-6")
        assert abs(infimum.upper - Fraction(value[1:])) <= Fraction("1e-6")
    else:
        assert infimum.value == Fraction(value)


@pytest.mark.parametrize(
    ("constraint", "constant"),
    [("uniform:2,4", Fraction(7, 11)), (K4_MATCHINGS, Fraction(2, 5)), (K23_MATCHINGS, Fraction(4, 9))],
)
def test_a_tight_constant_holds_and_nothing_above_it(constraint, constant):
    assert certified(verify(constraint, at_least=constant, every_x=True))
    assert certified(verify(constraint, equals=constant, every_x=True))
    above = constant + Fraction("1e-9")
    refuted = certified(verify(constraint, at_least=above, every_x=True))
    assert refuted.verdict == "refuted"
    assert isinstance(refuted.result, Solution)
    assert constant <= solve(refuted.result.instance, literal="enumeration").value < above


@pytest.mark.parametrize(
    ("claim", "verdict"),
    [
        ({"at_least": "1-1/e"}, "holds"),
        ({"at_least": 0}, "holds"),
        ({"at_least": 2}, "refuted"),
        ({"at_most": "7/11"}, "holds"),
        ({"at_most": "1-1/e"}, "refuted"),
        ({"equals": "0.636"}, "refuted"),
        ({"equals": "0.637"}, "refuted"),
    ],
    ids=str,
)
def test_claims_are_about_the_infimum(claim, verdict):
    assert certified(verify("uniform:2,4", every_x=True, **claim)).verdict == verdict


def test_a_counterexample_is_simple():
    x = verify("uniform:1,3", at_least="2/3", every_x=True).result.instance.x
    assert max(value.denominator for value in x.values()) <= 6


@settings(max_examples=30)
@given(families(min_size=3, max_size=4), st.sampled_from(["fixed", "random", "worst", "unknown"]), st.data())
def test_no_point_is_below_the_bound_and_the_hardest_is_near_it(constraint, arrival, data):
    infimum = certified(solve(constraint, arrival, every_x=True, gap="1/100"))
    assert infimum.upper - infimum.lower <= Fraction(1, 100)
    for _ in range(3):
        assert solve(Instance(constraint, x=data.draw(points(constraint))), arrival).value >= infimum.lower
    rare = Fraction(1, 10**6)
    nearly_hardest = {i: (1 - 4 * rare) * x + rare * bool(infimum.z[i]) for i, x in infimum.x.items()}
    assert infimum.lower <= solve(Instance(constraint, x=nearly_hardest), arrival).value <= infimum.upper + 100 * rare


@pytest.mark.parametrize("arrival", ["fixed", "random", "worst", "unknown"])
@pytest.mark.parametrize(
    ("keys", "outside"),
    [(ONE_OF_EACH_PAIR, ["1/2"] * 4), ({"kind": "knapsack", "sizes": [2, 2, 3, 9], "capacity": 3}, [1, "1/2", "0", 0])],
    ids=["intersection", "knapsack"],
)
def test_a_relaxation_is_covered_beyond_the_polytope(keys, outside, arrival):
    assert not Constraint(keys).membership(outside)
    plain = certified(solve(keys, arrival, every_x=True, gap="1/100"))
    relaxed = certified(solve(keys | {"relaxation": True}, arrival, every_x=True, gap="1/100"))
    assert relaxed.upper < plain.lower
    assert solve(Instance(keys, x=outside, relaxation=True), arrival).value >= relaxed.lower


@pytest.mark.parametrize("arrival", ["random", "worst", "unknown", "forward-backward"])
def test_symmetry_changes_no_answer(arrival):
    with_it = solve("complete:3", arrival, every_x=True, gap="1e-4")
    without = certified(solve("complete:3", arrival, every_x=True, gap="1e-4", symmetry=False))
    assert max(with_it.lower, without.lower) <= min(with_it.upper, without.upper)


def test_any_x_is_ignored_and_the_order_is_not():
    assert solve(Instance("uniform:1,3", x=[0, 0, 1]), every_x=True).value == Fraction(1, 2)
    two_or_the_fourth = {"kind": "maximal", "sets": [[1, 2], [1, 3], [2, 3], [4]]}
    assert solve(two_or_the_fourth | {"order": [4, 1, 2, 3]}, every_x=True).value == Fraction(1, 2)
    assert solve(two_or_the_fourth | {"order": [1, 2, 3, 4]}, every_x=True).value == Fraction(4, 9)


def test_loops_and_free_elements_cost_nothing():
    assert certified(solve("uniform:0,2", every_x=True)).value == 1
    assert certified(solve("uniform:3,3", every_x=True)).value == 1


def test_workers_give_the_same_certificate(monkeypatch):
    alone = solve("uniform:2,5", every_x=True, gap="1e-4", workers=0)
    monkeypatch.setattr(spreading, "WORTH_SPREADING", 0)
    assert solve("uniform:2,5", every_x=True, gap="1e-4", workers=2).certificate == alone.certificate


def test_a_limit_leaves_certified_bounds_and_progress_shows_them_closing(tmp_path):
    bounds = []

    def stop_in_the_fourth_round(progress):
        if progress.stage.startswith("covering") and (progress.lower, progress.upper) not in bounds:
            bounds.append((progress.lower, progress.upper))
            if len(bounds) == 4:
                raise LimitError("the time limit has passed")

    with pytest.raises(LimitError) as raised:
        solve("complete:4", every_x=True, gap="1e-9", progress=stop_in_the_fourth_round, certificate=tmp_path / "c")
    infimum = certified(raised.value.result)
    assert isinstance(infimum, Infimum)
    assert Fraction(1, 2) < infimum.lower < Fraction("0.651772") < infimum.upper + Fraction("1e-6")
    assert bounds[0][0] < bounds[-1][0]
    assert json.loads((tmp_path / "c").read_text())["upper"] == str(infimum.upper)


def test_a_claim_that_a_limit_stops_is_undecided_with_bounds(run):
    outcome = run("verify", "complete:4", "--every-x", "--at-least", "0.65177", "--max-states", 5000, "--json")
    assert (outcome.status, outcome.json["verdict"]) == (3, "undecided")
    assert Fraction(outcome.json["value"]["lower"]) < Fraction("0.65177") < Fraction(outcome.json["value"]["upper"])


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        (["--every-x", "--arrival", "offline"], "and not offline, since"),
        (["--every-x", "--arrival", "almighty-greedy"], "and not almighty-greedy, since"),
        (["--every-x", "--algorithm", "greedy"], "takes no algorithm"),
        (["--workers", "2"], "belongs to --every-x"),
    ],
)
def test_refusals_say_why(run, flags, message):
    outcome = run("verify", "hat:1", "--at-least", "1/2", *flags)
    assert outcome.status == 2
    assert message in outcome.err


def test_a_gap_must_be_a_small_number():
    with pytest.raises(InputError, match="gap"):
        solve("hat:1", every_x=True, gap=-1)


def test_a_census_for_every_x_resumes_and_keeps_apart_from_points(tmp_path):
    file = tmp_path / "census.csv"
    census(size=2, output=file, workers=0)
    first = census(size=2, every_x=True, output=file, workers=0)
    assert first.resumed == 0
    assert {row["value"] for row in first.rows} == {"1", "1/2"}
    assert census(size=2, every_x=True, output=file, workers=0).resumed == len(first.rows)


def test_the_findings_list_each_connected_matroid_once():
    def signature(matroid):
        """On so few elements, the number of bases through each element tells matroids apart."""
        bases = matroid.maximal_sets()
        return len(bases), sorted(sum(i in basis for basis in bases) for i in matroid.elements)

    files = sorted((ROOT / "examples/connected").glob("*.toml"))
    expected = [signature(Matroid(each)) for size in range(1, 6) for each in connected_matroids_on(size)]
    assert len(set(map(str, expected))) == len(expected)
    assert sorted(signature(Matroid(file)) for file in files) == sorted(expected)


@pytest.mark.parametrize("file", sorted((ROOT / "examples/connected").glob("*.toml")), ids=lambda file: file.stem)
def test_the_findings_give_the_constant_in_the_worst_order(file):
    page = (ROOT / "docs/findings.md").read_text()
    line = next(line for line in page.splitlines() if line.startswith(f"| `{file.stem}` |"))
    stated = line.split("|")[2].strip()
    infimum = solve(file, "worst", every_x=True, gap="1/100")
    if " to " in stated:
        low, high = map(Fraction, stated.split(" to "))
        assert max(low, infimum.lower) <= min(high, infimum.upper)
    else:
        assert infimum.value == Fraction(stated)
