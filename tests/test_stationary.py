"""The arrival model `stationary`, against its definition."""

import pickle
import random
from collections import Counter
from fractions import Fraction
from itertools import permutations
from math import prod

import pytest

from exact_ocrs import InputError, Instance, LimitError, census, evaluate, export, solve, verify
from exact_ocrs.arithmetic.closure import Digraph
from exact_ocrs.certificates.documents import of_optimum
from exact_ocrs.checker import check_certificate
from exact_ocrs.constraints.sets import mask_of, members
from exact_ocrs.limits import Budget
from exact_ocrs.models import stationary_optimum
from exact_ocrs.states.graph import History
from tests.support import WIDER_CASES, certified, generic
from tests.test_adaptive import SYMMETRIC, random_instance
from tests.test_model_order import random_matroid

KNOWN = [case for case in WIDER_CASES if "stationary" in case.get("optimum", {})]
UNEVEN = Instance(kind="uniform", rank=3, x=[Fraction(k, 23) for k in range(7, 13)])
TINY = Fraction(1, 10**40)


def outcomes(solution, adversary, arrived=(), selected=0):
    """The law of what the running scheme selects. The adversary is given the arrivals and the selected set."""
    problem = solution.instance._problem
    if len(arrived) == problem.size:
        return Counter({selected: Fraction(1)})
    i = adversary(arrived, selected)
    accept = solution.scheme._rules.responder(0, random.Random(0))(History(arrived, selected, i))
    assert 0 <= accept <= 1
    takes = problem.x[i] * accept
    law = Counter()
    for chance, after in ((takes, selected | 1 << i), (1 - takes, selected)):
        if chance:
            for chosen, own in outcomes(solution, adversary, (*arrived, i), after).items():
                law[chosen] += chance * own
    return law


def certified_law(solution):
    """From the certificate alone, by applying its symmetries one at a time."""
    problem = solution.instance._problem
    position = {label: i for i, label in enumerate(problem.ground.labels)}
    symmetry = solution.certificate.get("symmetry", {})
    moves = [dict(enumerate(position[name] for name in names)) for names in symmetry.get("generators", [])]
    for first, *others in symmetry.get("twins", []):
        moves += [{position[first]: position[other], position[other]: position[first]} for other in others]
    law = {}
    for level in solution.certificate["scheme"]:
        waiting = [mask_of(position[name] for name in names) for names in level["sets"]]
        while waiting:
            chosen = waiting.pop()
            if chosen not in law:
                weight = prod(x if chosen >> i & 1 else 1 - x for i, x in enumerate(problem.x) if x < 1)
                law[chosen] = Fraction(level["density"]) * weight
                waiting += [mask_of(move.get(i, i) for i in members(chosen)) for move in moves]
    return law


@pytest.mark.parametrize("case", KNOWN, ids=lambda case: case["name"])
def test_known_values(case):
    value = certified(solve(case["instance"], "stationary")).value
    assert abs(value - Fraction(case["optimum"]["stationary"].lstrip("~"))) < Fraction(1, 10**9)


@pytest.mark.parametrize("make", [random_instance, random_matroid])
@pytest.mark.parametrize("seed", range(15))
def test_the_literal_lp_agrees(make, seed):
    solution = certified(solve(make(5 + seed % 2, seed), "stationary", literal="enumeration"))
    assert solution.literal_value == solution.value


@pytest.mark.parametrize("instance", [*SYMMETRIC, "fano", "hat:3"])
def test_symmetry_saves_sets_and_changes_no_value(instance):
    merged = certified(solve(instance, "stationary"))
    plain = certified(solve(instance, "stationary", symmetry=False))
    assert merged.value == plain.value
    assert merged.states < plain.states


def test_merging_blocks_changes_no_value(monkeypatch):
    value = solve(UNEVEN, "stationary").value
    monkeypatch.setattr(stationary_optimum, "_MERGED_ABOVE", 0)
    assert certified(solve(UNEVEN, "stationary")).value == value


@pytest.mark.parametrize("x", [[TINY, 1 - TINY, "1/2", "1/3"], [1, TINY, TINY**2, "1/2"], [0, 0, 0, 0], [1, 0, 1, 0]])
def test_x_at_and_near_the_ends(x):
    solution = certified(solve(Instance(kind="uniform", rank=2, x=x), "stationary", literal="enumeration"))
    assert solution.literal_value == solution.value
    assert len(solution.scheme.run(active=[1, 2, 3, 4], seed=0)) <= 2


def test_many_twins():
    solution = certified(solve("uniform:20,60", "stationary"))
    assert solution.states == 21
    assert len(solution.scheme.run(active=range(1, 61), seed=0)) <= 20


@pytest.mark.parametrize("instance", ["hat:1", KNOWN[2]["instance"], *(random_instance(4, s) for s in range(4))])
def test_every_order_gives_the_law(instance):
    solution = solve(instance, "stationary")
    law = certified_law(solution)
    for order in permutations(range(len(solution.selection))):
        assert outcomes(solution, lambda arrived, _, order=order: order[len(arrived)]) == law


@pytest.mark.parametrize("instance", [*SYMMETRIC, UNEVEN, *(random_instance(5, s) for s in range(4))])
def test_an_adaptive_adversary_gets_the_law_too(instance):
    solution = solve(instance, "stationary")
    problem = solution.instance._problem
    rng = random.Random(0)

    def adversary(arrived, selected):
        """A fresh draw for each history, so that it goes on differently after taking and after skipping."""
        return rng.choice([i for i in range(problem.size) if i not in arrived])

    law = certified_law(solution)
    assert all(map(problem.family.feasible, law))
    for _ in range(3):
        assert outcomes(solution, adversary) == law
    for i, selection in enumerate(solution.selection.values()):
        assert sum(chance for chosen, chance in law.items() if chosen >> i & 1) == selection


def test_the_table_adds_up_after_any_arrivals():
    solution = solve(KNOWN[2]["instance"], "stationary")
    chances = Counter()
    for row in solution.scheme.rows():
        arrivals = row["situation"].partition(", selected")[0]
        chances[arrivals, row["element"]] += row["reached"] * row["accept"]
    assert len(chances) == 4 * 2**3
    assert set(chances.values()) == {solution.value}


def test_a_pickled_scheme_runs_in_any_order():
    scheme = solve("uniform:2,4", "stationary").scheme
    scheme.rows(limit=1)
    copy = pickle.loads(pickle.dumps(scheme))
    runs = [copy.run(active=[1, 2, 3, 4], order=[4, 2, 1, 3], seed=seed) for seed in range(40)]
    assert max(map(len, runs)) == 2
    assert frozenset().union(*runs) == {"1", "2", "3", "4"}


def test_claims_are_decided_and_the_sentence_says_what_they_are_about():
    for claim in ("at_least", "at_most", "equals"):
        assert verify("uniform:2,4", arrival="stationary", **{claim: "8/11"})
    assert not verify("uniform:2,4", arrival="stationary", at_least=Fraction(8, 11) + TINY)
    assert not verify("uniform:2,4", arrival="stationary", at_most=Fraction(8, 11) - TINY)
    sentence = check_certificate(solve("uniform:2,4", "stationary").certificate)
    assert "the upper bound is about such laws only" in sentence


def test_a_claim_far_from_the_value_stops_at_bounds(monkeypatch):
    monkeypatch.setattr(stationary_optimum, "_BOUNDS_FIRST_FROM", 0)
    instance = generic("complete:4")
    value = solve(instance, "stationary").value
    for claim in ({"at_least": "1/2"}, {"at_most": "99/100"}):
        verdict = certified(verify(instance, arrival="stationary", **claim))
        assert verdict
        assert verdict.value.lower <= value < verdict.value.upper
    assert verify(instance, arrival="stationary", equals=value)


@pytest.mark.parametrize("rounds", [1, 2, 3])
def test_the_bounds_are_true_when_time_runs_out(rounds, monkeypatch):
    instance = generic("complete:4")
    value = solve(instance, "stationary").value
    best_closure = Digraph.best_closure
    calls = []

    def running_out(graph, gains, budget):
        calls.append(gains)
        if len(calls) > rounds:
            raise LimitError("time is up")
        return best_closure(graph, gains, budget)

    monkeypatch.setattr(Digraph, "best_closure", running_out)
    optimum = stationary_optimum.best_law(instance._problem, Budget(), None, use_symmetry=True)
    assert optimum.stopped == "time is up"
    assert optimum.lower <= value < optimum.upper <= 1
    check_certificate(of_optimum(instance._problem, "stationary", optimum))


@pytest.mark.parametrize("seed", range(20))
def test_the_best_closure_against_every_closed_set(seed):
    rng = random.Random(seed)
    arcs = rng.sample(list(permutations(range(8), 2)), 11)
    gains = [rng.randint(-9, 9) for _ in range(8)]
    closed = [s for s in range(2**8) if all(s >> head & 1 for tail, head in arcs if s >> tail & 1)]
    found = Digraph(8, arcs).best_closure(gains, Budget())
    assert mask_of(found.nodes) in closed
    assert sum(gains[node] for node in found.nodes) == max(sum(gains[node] for node in members(s)) for s in closed)


def test_a_hopeless_size_is_refused_with_advice():
    with pytest.raises(LimitError, match=r"feasible sets.*--max-states"):
        solve("uniform:20,40", "stationary", symmetry=False)
    with pytest.raises(LimitError, match="more than 100 feasible sets"):
        solve("complete:5", "stationary", max_states=2_500)
    with pytest.raises(LimitError, match="at most 2,000 feasible sets"):
        solve("uniform:6,12", "stationary", literal="enumeration")


def test_what_the_model_cannot_do_is_refused(tmp_path):
    with pytest.raises(InputError, match="not under stationary"):
        evaluate("uniform:2,4", "greedy", "stationary")
    with pytest.raises(InputError, match="not stationary"):
        export("uniform:2,4", arrival="stationary", format="lp", output=tmp_path / "a.lp")
    with pytest.raises(InputError, match="not stationary"):
        solve("uniform:2,4", "stationary", every_x=True)
    parameter = {"name": "eps", "from": 0, "to": 1}
    with pytest.raises(InputError, match="stationary"):
        solve({"kind": "uniform", "rank": 1, "parameter": parameter, "x": ["1 - eps", "eps"]}, "stationary")


@pytest.mark.parametrize(
    "keys",
    [
        {"batches": [[1, 2], [3]]},
        {"exclusive": [[1, 2]]},
        {"joint": [[{"weight": "1/3", "set": [1, 2]}, {"weight": "2/3", "set": []}]]},
    ],
)
def test_dependence_is_refused(keys):
    with pytest.raises(InputError, match=f"stationary.*{next(iter(keys))}|{next(iter(keys))}.*stationary"):
        solve({"kind": "uniform", "rank": 1, "x": ["1/3"] * 3} | keys, "stationary")


def test_a_census_runs(tmp_path):
    census(size=2, arrival="stationary", output=tmp_path / "census.csv", workers=0)
    assert "2/3" in (tmp_path / "census.csv").read_text()
