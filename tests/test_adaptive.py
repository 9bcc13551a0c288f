"""The arrival model `adaptive`, against its definition."""

import pickle
import random
from collections import Counter
from fractions import Fraction
from functools import cache
from itertools import combinations

import pytest

from exact_ocrs import InputError, Instance, LimitError, census, evaluate, export, solve, verify
from exact_ocrs.certificates.documents import of_optimum
from exact_ocrs.checker import check_certificate
from exact_ocrs.checker.core.positions import Positions
from exact_ocrs.checker.models import adaptive as checked
from exact_ocrs.checker.models._model import verified_symmetry
from exact_ocrs.checker.subjects._at_a_point import admitted_problem
from exact_ocrs.constraints.symmetry import Symmetry
from exact_ocrs.limits import Budget
from exact_ocrs.models import adaptive_literal, adaptive_optimum
from exact_ocrs.models.adaptive import MODEL
from exact_ocrs.optimum.promises import Guess, PromiseProgram
from exact_ocrs.states.graph import History
from tests.support import WIDER_CASES, certified

KNOWN = [case for case in WIDER_CASES if "adaptive" in case.get("optimum", {})]
UNEVEN = Instance(kind="uniform", rank=2, x=["1/9", "2/9", "3/9", "4/9", "5/11", "1/3"])
SYMMETRIC = [
    Instance("uniform:2,5"),
    Instance("complete:4"),
    Instance("hat:2"),
    Instance(kind="matching", edges=[[0, 1], [1, 2], [2, 3], [3, 4], [4, 0]], x="2/5"),
    Instance(kind="matching", edges=[[0, 1], [1, 2], [2, 3], [3, 4], [4, 5], [5, 0]], x="1/2"),
    Instance(kind="partition", sets=[[1, 2], [3, 4], [5, 6]], capacities=1, x="1/2"),
    Instance(kind="graphic", edges=[[0, 1], [0, 1], [1, 2], [1, 2], [2, 0], [2, 0]], x="1/3"),
]


def random_instance(size, seed):
    """Any family, at a mixture of few sets. So loops, x = 0, x = 1 and symmetries are all common."""
    rng = random.Random(seed)
    candidates = [*combinations(range(1, size + 1), 2), *combinations(range(1, size + 1), size - 2)]
    sets = rng.sample(candidates, rng.randint(2, size + 1))
    drawn = rng.choices(sets, k=rng.randint(2, 7))
    x = [Fraction(sum(i in chosen for chosen in drawn), len(drawn)) for i in range(1, size + 1)]
    return Instance(kind="maximal", elements=size, sets=[list(chosen) for chosen in sets], x=x)


def worst_selection(solution, element):
    """What the running scheme gives the element against its worst adversary, who may name any other first."""
    problem = solution.instance._problem
    respond = solution.scheme._rules.responder(0, random.Random(0))

    @cache
    def least(arrived, selected):
        chances = []
        for i in set(range(problem.size)) - set(arrived):
            takes = problem.x[i] * respond(History(arrived, selected, i))
            assert not takes or problem.family.feasible(selected | 1 << i)
            if i == element:
                chances.append(takes)
                continue
            if_taken = least((*arrived, i), selected | 1 << i) if takes else 0
            chances.append(takes * if_taken + (1 - takes) * least((*arrived, i), selected))
        return min(chances)

    return least((), 0)


@pytest.mark.parametrize("case", KNOWN, ids=lambda case: case["name"])
def test_known_values(case):
    value = certified(solve(case["instance"], "adaptive")).value
    assert abs(value - Fraction(case["optimum"]["adaptive"].lstrip("~"))) < Fraction(1, 10**9)


def test_adapting_costs_the_scheme():
    assert solve("uniform:2,4", "adaptive").value == Fraction(8, 11)
    assert solve("uniform:2,4", "unknown").value == Fraction(14, 19)
    assert not verify("uniform:2,4", arrival="adaptive", at_least="14/19")


@pytest.mark.parametrize("seed", range(10))
def test_three_elements_against_every_adversary(seed):
    instance = random_instance(3, seed)
    value = certified(solve(instance, "adaptive")).value
    assert value == adaptive_literal.against_every_adversary(instance._problem, Budget())
    assert value == adaptive_literal.over_full_histories(instance._problem, Budget())


@pytest.mark.parametrize("instance", ["uniform:2,4", KNOWN[2]["instance"], *(random_instance(4, s) for s in range(4))])
def test_four_elements_over_full_histories(instance):
    solution = certified(solve(instance, "adaptive", literal="enumeration"))
    assert solution.literal_value == solution.value


@pytest.mark.parametrize("seed", range(15))
def test_it_lies_below_unknown_with_or_without_symmetry(seed):
    instance = random_instance(5, seed)
    value = certified(solve(instance, "adaptive")).value
    assert value == certified(solve(instance, "adaptive", symmetry=False)).value
    assert value <= solve(instance, "unknown").value


@pytest.mark.parametrize("instance", SYMMETRIC)
def test_symmetry_saves_histories_and_changes_no_value(instance):
    merged = certified(solve(instance, "adaptive"))
    plain = certified(solve(instance, "adaptive", symmetry=False))
    assert merged.value == plain.value
    assert merged.states < plain.states


@pytest.mark.parametrize("instance", [*SYMMETRIC[:4], SYMMETRIC[5], *(random_instance(5, s) for s in range(6))])
def test_a_run_has_the_certified_worst_case(instance):
    solution = solve(instance, "adaptive")
    for element, selection in enumerate(solution.selection.values()):
        assert worst_selection(solution, element) == selection


def test_the_table_adds_up_in_an_order():
    rows = solve("uniform:2,4", "adaptive").scheme.rows()
    last = [row for row in rows if row["situation"].startswith("after 3, 1, selected") and row["element"] == "2"]
    assert len(last) == 3
    assert sum(row["reached"] * row["accept"] for row in last) == Fraction(8, 11)


def test_a_pickled_scheme_runs_in_any_order():
    scheme = solve("uniform:2,4", "adaptive").scheme
    scheme.rows(limit=1)
    copy = pickle.loads(pickle.dumps(scheme))
    runs = [copy.run(active=[1, 2, 3, 4], order=[4, 2, 1, 3], seed=seed) for seed in range(40)]
    assert max(map(len, runs)) == 2
    assert frozenset().union(*runs) == {"1", "2", "3", "4"}


@pytest.mark.parametrize("x", [0, 1])
def test_instances_with_nothing_to_decide(x):
    instance = Instance(kind="uniform", rank=2, x=[x, x])
    solution = certified(solve(instance, "adaptive"))
    assert solution.value == MODEL.estimate(instance._problem, Budget()) == 1
    assert len(solution.scheme.rows()) == len(solution.scheme.run(active=[1, 2])) == 2 * x


def test_a_claim_far_from_the_value_needs_only_rounded_bounds():
    value = solve(UNEVEN, "adaptive").value
    assert MODEL.estimate(UNEVEN._problem, Budget()) == pytest.approx(float(value), abs=1e-9)
    bounds = verify(UNEVEN, arrival="adaptive", at_least="1/2").value
    assert bounds.lower <= value <= bounds.upper < bounds.lower + Fraction(1, 10**7)
    assert verify(UNEVEN, arrival="adaptive", equals=value)


@pytest.mark.parametrize("noise", [0, 1e-3, 1])
def test_any_guess_gives_true_bounds_when_time_runs_out(noise, monkeypatch):
    problem = Instance("complete:4")._problem
    rng = random.Random(0)
    guess = PromiseProgram.guess

    def poor_guess(program, seconds):
        values, prices, _ = guess(program, seconds)
        if not noise:
            return Guess([0.0] * len(values), [0.0] * len(prices), [])
        return Guess(*([each + rng.uniform(-noise, noise) for each in numbers] for numbers in (values, prices)), [])

    def out_of_time(program, guess):
        raise LimitError("time is up")

    monkeypatch.setattr(PromiseProgram, "guess", poor_guess)
    monkeypatch.setattr(PromiseProgram, "solve", out_of_time)
    optimum = adaptive_optimum.best_strategies(problem, Budget(), None, use_symmetry=True)
    assert optimum.stopped == "time is up"
    assert optimum.lower < Fraction(14, 19) < optimum.upper <= 1
    check_certificate(of_optimum(problem, "adaptive", optimum))


@pytest.mark.parametrize("instance", [SYMMETRIC[0], SYMMETRIC[3], *(random_instance(5, s) for s in range(4))])
def test_the_checker_finds_true_bounds_for_strategies_that_no_solver_made(instance):
    solution = solve(instance, "adaptive")
    problem = admitted_problem(solution.certificate)
    root = Positions(problem.family, problem.live, verified_symmetry(problem, solution.certificate)).root
    orbit_sizes = Counter(root.leader.values())
    rng = random.Random(0)

    def disturbed(strategy, key):
        def now_and_then(step):
            return step | {key: f"{rng.randint(1, 8)}/8"} if rng.random() < 0.1 else step

        return [list(map(now_and_then, entry)) for entry in strategy]

    for _ in range(20):
        certificate = dict(solution.certificate)
        certificate["scheme"] = disturbed(certificate["scheme"], "accept")
        certificate["adversary"] = disturbed(certificate["adversary"], "weight")
        carried, _ = checked.attack_inequality(problem.elements, root, problem.x, certificate["adversary"])
        most_y = {i: carried[leader] / orbit_sizes[leader] / problem.x[i] for i, leader in root.leader.items()}
        certificate["y"] = [str(most_y.get(i, 0)) for i in range(problem.n)]
        witnesses = checked.MODEL.read_witnesses(problem.constraint, certificate)
        bounds = checked.MODEL.bounds(problem, witnesses, certificate)
        assert bounds.lower <= solution.value <= bounds.upper


def test_orbits_are_sorted_however_they_were_joined():
    symmetry = Symmetry(7, twins=[[3, 4, 6], [1, 5]], generators=[[6, 1, 2, 3, 4, 5, 0]])
    assert symmetry.orbits(range(7)) == [[0, 3, 4, 6], [1, 5], [2]]


def test_a_hopeless_size_is_refused_with_advice():
    with pytest.raises(LimitError, match=r"--max-states.*stationary"):
        solve("complete:5", "adaptive")
    with pytest.raises(LimitError, match="at most 5 elements"):
        solve("complete:4", "adaptive", literal="enumeration")


def test_what_the_model_cannot_do_is_refused(tmp_path):
    with pytest.raises(InputError, match="not under adaptive"):
        evaluate("uniform:2,4", "greedy", "adaptive")
    with pytest.raises(InputError, match="not adaptive"):
        export("uniform:2,4", arrival="adaptive", format="lp", output=tmp_path / "a.lp")


def test_a_census_runs(tmp_path):
    census(size=2, arrival="adaptive", output=tmp_path / "census.csv", workers=0)
    assert "2/3" in (tmp_path / "census.csv").read_text()
