"""The arrival model `free` against its definition, and covers in which a player names the elements."""

import pickle
import random
from collections import Counter
from fractions import Fraction
from functools import cache
from itertools import combinations

import pytest

from exact_ocrs import InputError, Instance, census, check, evaluate, export, report, search, solve, sweep, verify
from exact_ocrs.constraints.sets import members
from exact_ocrs.limits import Budget
from exact_ocrs.models.free import MODEL
from exact_ocrs.models.random_order import SYMMETRY_FROM
from exact_ocrs.states.graph import History
from tests.faults.free import PATH, SALE, adaptive_pair, free_pair
from tests.support import WIDER_CASES, certified

GRID = [[0, 1], [1, 2], [3, 4], [4, 5], [6, 7], [7, 8], [0, 3], [3, 6], [1, 4], [4, 7], [2, 5], [5, 8]]
SYMMETRIC = [
    Instance(kind="matching", edges=[[i, (i + 1) % 9] for i in range(9)], x="2/5"),
    Instance(kind="matching", edges=GRID, x="1/4"),
    Instance(kind="knapsack", sizes=[1, 2, 3] * 3, capacity=4, x="1/6"),
    Instance("hat:4"),
]
OF_EACH_KIND = [
    Instance(kind="maximal", elements=3, sets=[[1, 2], [1, 3], [2, 3]], x=["1/2", "2/3", "3/4"]),
    Instance(kind="knapsack", sizes=[1, 1, 1], capacity=2, x=["1/2", "2/3", "3/4"]),
    Instance(kind="intersection", of=[{"kind": "uniform", "rank": 2}], x=["1/2", "2/3", "3/4"]),
    Instance(kind="partition", sets=[[1, 2], [3]], capacities=1, x=["1/2", "1/3", 1]),
    Instance(kind="uniform", rank=1, x=[0, 0]),
]


def random_sets(size, rng):
    candidates = [*combinations(range(1, size + 1), 2), *combinations(range(1, size + 1), size - 2)]
    return [list(chosen) for chosen in rng.sample(candidates, rng.randint(2, size + 1))]


def random_instance(size, seed):
    """A matroid or any family, at a mixture of few sets. So loops, ties, x = 0 and x = 1 are all common."""
    rng = random.Random(seed)
    if seed % 3 == 0:
        edges = [rng.sample(range(4), 2) for _ in range(size)]
        return Instance(kind="graphic", edges=edges, x=[Fraction(rng.randint(0, 3), 3 * size) for _ in edges])
    sets = random_sets(size, rng)
    drawn = rng.choices(sets, k=rng.randint(2, 7))
    x = [Fraction(sum(i in chosen for chosen in drawn), len(drawn)) for i in range(1, size + 1)]
    return Instance(kind="maximal", elements=size, sets=sets, x=x)


def selection_of_runs(solution):
    """Each element's exact probability of selection, over every coin and activation of the running scheme."""
    problem = solution.instance._problem
    rules = solution.scheme._rules
    selection = [Fraction(0)] * problem.size

    def follow(number, arrived, selected, mass):
        candidates = rules.candidates(number, arrived, selected)
        for i in candidates:
            assert i not in arrived
            assert problem.family.feasible(selected | 1 << i)
            named = mass / len(candidates)
            taken = named * problem.x[i]
            selection[i] += taken
            following[number, tuple(sorted((*arrived, i))), selected | 1 << i] += taken
            following[number, tuple(sorted((*arrived, i))), selected] += named - taken

    following = Counter({(number, (), 0): share for number, share in enumerate(rules.shares)})
    while following:
        reached = +following
        following = Counter()
        for (number, arrived, selected), mass in reached.items():
            follow(number, arrived, selected, mass)
    return selection


@pytest.mark.parametrize("case", [case for case in WIDER_CASES if "free" in case.get("optimum", {})])
def test_the_reference_values(case):
    assert certified(solve(Instance(**case["instance"]), "free")).value == Fraction(case["optimum"]["free"])


@pytest.mark.parametrize("instance", [*(random_instance(4 + seed % 2, seed) for seed in range(24)), *OF_EACH_KIND])
def test_it_agrees_with_the_definition_lies_between_its_neighbours_and_runs_as_certified(instance):
    solution = certified(solve(instance, "free"))
    assert solution.value == MODEL.by_enumeration(instance._problem, Budget())
    assert solve(instance, "fixed").value <= solution.value <= solve(instance, "offline").value
    assert solve(instance, "random").value <= solution.value
    assert selection_of_runs(solution) == list(solution.selection.values())


def test_it_agrees_with_the_list_of_all_algorithms():
    assert MODEL.over_all_algorithms(PATH._problem, Budget()) == solve(PATH, "free").value


def test_off_a_matroid_it_is_strictly_between():
    assert solve(PATH, "random").value < solve(PATH, "free").value < solve(PATH, "offline").value


@pytest.mark.parametrize("instance", SYMMETRIC)
def test_symmetry_changes_no_value_and_the_run_treats_an_orbit_alike(instance):
    assert len(instance.x) >= SYMMETRY_FROM
    solution = certified(solve(instance, "free"))
    assert "symmetry" in solution.certificate
    assert solution.value == solve(instance, "free", symmetry=False).value
    assert selection_of_runs(solution) == list(solution.selection.values())


def test_the_table_gives_the_certified_selection():
    solution = solve(random_instance(5, seed=1), "free")
    named = Counter()
    for row in solution.scheme.rows():
        named[row["element"]] += row["reached"] * row["named"]
    assert {label: named[label] * x for label, x in solution.instance.x.items()} == solution.selection


def test_a_matroid_prints_as_its_orders():
    assert solve("hat:4", "free").scheme.rows()[0]["situation"].startswith("order ")
    rows = solve("uniform:1,2", "free").scheme.rows()
    assert {row["situation"]: row["reached"] for row in rows} == {"order 1, 2": 0.5, "order 2, 1": 0.5}


def test_runs_draw_as_the_rules_say():
    scheme = pickle.loads(pickle.dumps(solve(PATH, "free").scheme))
    rng = random.Random(0)
    runs = Counter(scheme.run([1, 2, 3], seed=rng) for _ in range(200))
    assert set(runs) == {frozenset("2"), frozenset("13")}


def test_a_run_takes_only_the_element_that_it_named():
    scheme = solve("uniform:1,2", "free").scheme
    run = scheme.start(seed=0)
    named = run.next_element()
    (other,) = {"1", "2"} - {named}
    assert run.next_element() == named
    with pytest.raises(InputError, match=f"wants element '{named}' next"):
        run.offer(other)
    assert run.offer(named)
    with pytest.raises(InputError, match="wants no more"):
        run.offer(other)
    with pytest.raises(InputError, match="takes no order"):
        scheme.run([1], order=[1, 2])
    with pytest.raises(InputError, match="takes no order"):
        scheme.start(order=[1, 2])
    with pytest.raises(InputError, match="does not choose the next element"):
        solve("uniform:1,2").scheme.start().next_element()


def test_a_formula_and_an_export_are_refused():
    instance = {"kind": "uniform", "rank": 1, "parameter": {"name": "t", "from": 0, "to": 1}, "x": ["1 - t", "t"]}
    with pytest.raises(InputError, match="not under free; --at"):
        solve(instance, "free")
    with pytest.raises(InputError, match="not under free; there solve finds"):
        evaluate(PATH, "optimal", "free")
    with pytest.raises(InputError, match="free"):
        evaluate(instance | {"y": [1, 2]}, "best-online", arrival="free")
    for form in ("lp", "prism"):
        with pytest.raises(InputError, match="free"):
            export(PATH, format=form, arrival="free")


def test_the_other_commands_take_it():
    assert verify(PATH, "free", at_least="3/4").verdict == "refuted"
    assert "free" in str(report(PATH, arrival="free"))
    assert "19/27" in str(sweep("uniform:1,N", over="N=2..3", arrival="free"))
    assert "19/27" in str(census(size=3, arrival="free", workers=0))
    assert "3/4" in str(search("uniform:1,2", arrival="free", workers=0, restarts=3, steps=60))


def random_values(seed):
    rng = random.Random(seed)
    size = 4 + seed % 3
    laws = [
        [[0, 1]],
        [[2, 1]],
        [[0, "1/2"], [4, "1/2"]],
        [[1, "1/3"], [2, "1/3"], [5, "1/3"]],
        [[1, "3/4"], [9, "1/4"]],
    ]
    values = rng.choices(laws, k=size)
    if seed % 2:
        return Instance(kind="uniform", rank=2, values=values)
    return Instance(kind="maximal", elements=size, sets=random_sets(size, rng), values=values)


def best_by_definition(problem):
    @cache
    def best(left, selected):
        options = [Fraction(0)]
        for i in members(left):
            if_refused = best(left & ~(1 << i), selected)
            if problem.family.feasible(selected | 1 << i):
                if_taken = best(left & ~(1 << i), selected | 1 << i)
                options.append(sum(chance * max(if_refused, value + if_taken) for value, chance in problem.values[i]))
        return max(options)

    return best((1 << problem.size) - 1, 0)


def played(algorithm):
    """The exact selection and expected value of the running algorithm."""
    respond = algorithm.responder(random.Random(0))
    selection = [Fraction(0)] * algorithm.problem.size
    expected = Fraction(0)
    following = Counter({((), 0): Fraction(1)})
    while following:
        reached = following
        following = Counter()
        for (arrived, selected), mass in reached.items():
            candidates = algorithm.candidates(arrived, selected)
            for i in candidates:
                for value, chance in algorithm.values[i]:
                    accepts = int(respond(History(arrived, selected, i, value=value)))
                    share = mass * chance / len(candidates)
                    selection[i] += accepts * share
                    expected += accepts * share * value
                    following[(*arrived, i), selected | accepts << i] += share
    return selection, expected


@pytest.mark.parametrize("case", [case for case in WIDER_CASES if "best-online" in case])
def test_the_reference_values_of_the_best_online_algorithm(case):
    instance = Instance(**case["instance"])
    expected = Fraction(case["best-online"]["free"])
    assert certified(evaluate(instance, "best-online", arrival="free")).expected_value == expected
    ratio = expected / Fraction(case["prophet"])
    assert certified(verify(instance, "free", quantity="prophet-ratio", equals=ratio)).verdict == "holds"


@pytest.mark.filterwarnings("ignore::exact_ocrs.InputNote")
@pytest.mark.parametrize("seed", range(12))
def test_the_best_online_algorithm_agrees_with_the_definition_and_runs_as_certified(seed):
    instance = random_values(seed)
    result = certified(evaluate(instance, "best-online", arrival="free"))
    assert result.expected_value == result.best_online == best_by_definition(instance._problem)
    (algorithm,) = result.scheme._rules._algorithms
    assert played(algorithm) == (list(result.selection.values()), result.expected_value)
    from_table = Counter()
    for row in result.scheme.rows():
        from_table[row["element"]] += row["reached"] * row["named"] * row["accept"]
    assert from_table == +Counter(result.selection)


def test_the_best_online_algorithm_names_the_risky_element_first():
    run = pickle.loads(pickle.dumps(evaluate(SALE, "best-online", arrival="free").scheme)).start()
    assert (run.next_element(), run.offer_value(2, 0)) == ("2", False)
    assert (run.next_element(), run.offer_value(1, 1)) == ("1", True)
    assert run.next_element() is None


def test_the_covers_that_the_faults_start_from_are_valid():
    assert check(free_pair())
    assert check(adaptive_pair())


@pytest.mark.parametrize(
    ("constraint", "arrival", "infimum"),
    [
        ("uniform:1,3", "free", 1 - Fraction(2, 3) ** 3),
        ("uniform:2,3", "free", Fraction(23, 27)),
        ("uniform:1,4", "adaptive", Fraction(1, 2)),
        ("uniform:2,3", "adaptive", Fraction(2, 3)),
    ],
)
def test_exact_infima(constraint, arrival, infimum):
    assert certified(solve(constraint, arrival, every_x=True, workers=0)).value == infimum


@pytest.mark.parametrize("arrival", ["free", "adaptive"])
@pytest.mark.parametrize("seed", range(4))
def test_the_infimum_is_below_every_point_and_reached_near_the_hardest(arrival, seed):
    rng = random.Random(seed)
    sets = random_sets(4, rng)
    constraint = {"kind": "maximal", "elements": 4, "sets": sets}
    infimum = certified(solve(constraint, arrival, every_x=True, gap="1/50", workers=0))

    def mean_of(drawn):
        return [Fraction(sum(i in chosen for chosen in drawn), len(drawn)) for i in range(1, 5)]

    for _ in range(5):
        assert solve(constraint | {"x": mean_of(rng.choices(sets, k=6))}, arrival).value >= infimum.lower
    step = Fraction(1, 10**6)
    nearby = [(1 - step) * hard + step * inner for hard, inner in zip(infimum.x.values(), mean_of(sets))]
    assert solve(constraint | {"x": nearby}, arrival).value <= infimum.upper + 100 * step


@pytest.mark.parametrize("arrival", ["free", "adaptive"])
def test_a_false_claim_about_every_x_gets_a_point(arrival):
    assert certified(verify("uniform:1,3", arrival, every_x=True, at_least="1/2", workers=0)).verdict == "holds"
    assert certified(verify("uniform:1,3", arrival, every_x=True, at_least="3/4", workers=0)).verdict == "refuted"
