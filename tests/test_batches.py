"""The best scheme with `batches`, `exclusive` and `joint`."""

import pickle
import random
from collections import Counter, defaultdict
from fractions import Fraction
from itertools import combinations, count, permutations

import networkx as nx
import pytest

from exact_ocrs import InputError, Instance, LimitError, solve, verify
from exact_ocrs.constraints.sets import members
from exact_ocrs.limits import Budget
from exact_ocrs.models.batched import literal
from exact_ocrs.models.batched.arrangement import arranged
from exact_ocrs.models.batched.optimum import best_on_graph
from exact_ocrs.models.batched.rules import Past, batches_of
from exact_ocrs.models.model import BatchOrder
from tests.support import WIDER_CASES, certified

MODELS = ["worst", "fixed", "random", "free", "offline"]
KEYS = {"batches", "exclusive", "joint"}
REFERENCE = [case for case in WIDER_CASES if KEYS & set(case["instance"]) and "optimum" in case]
K4 = next(case["instance"] for case in REFERENCE if case["name"] == "k4-exclusive-batches")
HALF = Fraction(1, 2)


def groups_of(elements, rng, largest):
    elements = rng.sample(elements, len(elements))
    while elements:
        size = rng.randint(1, largest)
        yield elements[:size]
        elements = elements[size:]


def drawn_constraint(rng, size):
    """Each allows any x that sums to at most 1."""
    edges = rng.choices(list(combinations("abcde", 2)), k=size)
    labels = list(range(1, size + 1))
    return rng.choice(
        [
            {"kind": "uniform", "rank": rng.randint(1, 2)},
            {"kind": "graphic", "edges": edges, "elements": labels},
            {"kind": "matching", "edges": edges, "elements": labels},
            {"kind": "partition", "sets": list(groups_of(labels, rng, 3)), "capacities": 1},
        ]
    )


def drawn(seed, size=4):
    """An instance whose batches, exclusive sets and laws cut across each other."""
    rng = random.Random(seed)
    labels = list(range(1, size + 1))
    x = {i: Fraction(rng.choice([0, 2, 3, 4, 4, 4]), 4 * size) for i in labels}
    keys = defaultdict(list)
    for group in groups_of(labels, rng, 4):
        key = rng.choice(["exclusive", "joint", "joint", None])
        if key == "exclusive":
            keys[key].append(group)
        elif key == "joint":
            sets = sorted({tuple(rng.sample(sorted(group), rng.randint(1, len(group)))) for _ in range(3)})
            sets = sorted({tuple(sorted(each)) for each in sets})
            weights = [Fraction(rng.randint(1, 4), 4 * size * len(sets)) for _ in sets]
            law = [{"weight": str(weight), "set": list(each)} for weight, each in zip(weights, sets)]
            keys[key].append([*law, {"weight": str(1 - sum(weights)), "set": []}])
            x |= {i: sum(weight for weight, each in zip(weights, sets) if i in each) for i in group}
    if not keys or rng.random() < 0.7:
        keys["batches"] = list(groups_of(labels, rng, 3))
    return Instance(**drawn_constraint(rng, size), **keys, x=[str(x[i]) for i in labels])


def exact_selection(scheme):
    """Run the scheme's rules on every active set and order, and sum the probabilities."""
    rules = scheme._rules
    problem = rules.problem
    batches = batches_of(problem)
    orders = list(permutations(batches)) if rules.model.batch_order is BatchOrder.RANDOM else [rules.told]
    selection = Counter()

    def follow(number, order, active, past, chance):
        if past.arrived == problem.family.ground:
            assert problem.family.feasible(past.selected)
            assert not past.selected & ~active
            selection.update(dict.fromkeys(members(past.selected), chance))
            return
        batch = order[len(past.batches)] if order else rules.next_batch(number, past)
        for taken, part in rules.taken(number, past, batch, active & batch).items():
            follow(number, order, active, past.then(batch, active & batch, taken), chance * part)

    for active, chance in literal.active_sets(problem).items():
        for number, share in enumerate(rules.shares):
            for order in orders:
                follow(number, order, active, Past(), chance * share / len(orders))
    return {label: selection[i] for i, label in enumerate(problem.ground.labels)}


def selection_by_table(result):
    selection = dict.fromkeys(result.selection, 0)
    for row in result.scheme.rows():
        for label in filter(None, row["selected"].strip("{}").split(", ")):
            selection[label] += row["reached"] * row["accept"]
    return selection


@pytest.mark.parametrize("case", REFERENCE, ids=lambda case: case["name"])
def test_reference_values(case):
    for arrival, value in case["optimum"].items():
        assert certified(solve(case["instance"], arrival)).value == Fraction(value)


@pytest.mark.parametrize("seed", range(6, 18))
def test_every_model_agrees_with_the_definitions_and_runs_as_certified(seed):
    instance = drawn(seed)
    value = {}
    for arrival in MODELS:
        result = certified(solve(instance, arrival, literal="enumeration"))
        assert result.literal_value == result.value
        assert exact_selection(result.scheme) == result.selection
        assert selection_by_table(result) == result.selection
        value[arrival] = result.value
    assert value["worst"] <= value["fixed"] <= value["free"] <= value["offline"]
    assert value["random"] <= value["free"]


@pytest.mark.parametrize("arrival", MODELS)
def test_the_lp_over_all_algorithms_agrees(arrival):
    instance = Instance(kind="uniform", rank=1, x=["1/2", "1/4", "1/4"], batches=[[1], [2, 3]], exclusive=[[1, 2]])
    result = solve(instance, arrival, literal="all-algorithms")
    assert result.literal_value == result.value


@pytest.mark.parametrize("source", ["hat:1", "matchings:3", "uniform:2,4"])
def test_single_batches_change_nothing_and_one_batch_is_offline(source):
    labels = list(Instance(source).elements)
    singles = Instance(source, batches=[[label] for label in labels])
    for arrival in MODELS:
        assert certified(solve(singles, arrival)).value == solve(source, arrival).value
    offline = solve(source, "offline").value
    whole = Instance(source, batches=[labels])
    assert best_on_graph(arranged(whole._problem, BatchOrder.GIVEN), [], Budget(), None).lower == offline
    assert [certified(solve(whole, arrival)).value for arrival in MODELS] == [offline] * len(MODELS)


@pytest.mark.parametrize(
    "keys",
    [
        {"x": [0, 0], "batches": [[1], [2]]},
        {"x": [1, 0, 0], "exclusive": [[1, 2]]},
        {"x": ["1/2", "1/2", 0], "batches": [[3], [2, 1]], "exclusive": [[1, 2, 3]]},
    ],
)
def test_elements_that_are_never_or_always_active(keys):
    for arrival in MODELS:
        result = certified(solve(Instance(kind="uniform", rank=1, **keys), arrival))
        assert result.value == 1
        assert exact_selection(result.scheme) == selection_by_table(result) == result.selection


def test_it_can_pay_to_name_a_batch_only_to_look():
    """Element 3 is in nobody's way, and it is active exactly if 1 and 2 both are."""
    law = [{"weight": "1/4", "set": each} for each in ([], [1], [2], [1, 2, 3])]
    keys = {"kind": "partition", "sets": [[1, 2], [3]], "capacities": 1, "joint": [law]}
    assert certified(solve(Instance(**keys), "fixed")).value == Fraction(2, 3)
    assert certified(solve(Instance(**keys, order=[3, 1, 2]), "fixed")).value == Fraction(3, 4)
    assert certified(solve(Instance(**keys), "free")).value == Fraction(3, 4)


def test_an_element_that_cannot_be_taken_still_informs():
    """Once 1 is selected, 2 is blocked. But it tells whether 4 will come, and so whether 3 is in the way."""
    law = [{"weight": "1/2", "set": []}, {"weight": "1/2", "set": [2, 4]}]
    edges = [("a", "b"), ("b", "c"), ("d", "e"), ("c", "e")]
    instance = Instance(kind="matching", edges=edges, elements=[1, 2, 3, 4], x="1/2", joint=[law])
    for arrival in MODELS:
        result = certified(solve(instance, arrival, literal="enumeration" if arrival == "fixed" else None))
        assert exact_selection(result.scheme) == result.selection


@pytest.mark.parametrize("arrival", ["fixed", "random", "free", "worst"])
def test_twins_in_a_batch_change_only_the_work(arrival):
    x = ["1/4"] * 5 + ["1/3", "1/3"]
    instance = Instance(kind="uniform", rank=2, x=x, batches=[[6], [1, 2, 3, 4, 5], [7]], exclusive=[[6, 7]])
    result = certified(solve(instance, arrival))
    plain = certified(solve(instance, arrival, symmetry=False))
    assert result.value == plain.value
    assert result.states < plain.states
    assert exact_selection(result.scheme) == result.selection
    picked = {result.scheme.run([1, 3, 4, 5], seed=seed) for seed in range(40)}
    assert set().union(*picked) == {"1", "3", "4", "5"}


def test_symmetry_spares_orders_under_worst():
    instance = Instance("uniform:2,8", batches=[[1, 2], [3, 4], [5, 6], [7, 8]], exclusive=[[1, 2], [3, 4], [5, 6]])
    result = certified(solve(instance, "worst"))
    plain = certified(solve(instance, "worst", symmetry=False))
    assert result.value == plain.value
    assert len(result.certificate["exceptions"]) < len(plain.certificate["exceptions"]) == 23


def test_states_stay_merged():
    labels = list(range(1, 41))
    across = Instance(kind="uniform", rank=3, x=["1/40"] * 40, exclusive=[labels[::2]])
    # A state has its units, one bit, and a decision.
    assert solve(across).states <= 40 * 3 * 2 * 2
    batches = [labels[start : start + 5] for start in range(0, 40, 5)]
    exclusive = Instance("uniform:3,40", batches=batches, exclusive=batches)
    assert certified(solve(exclusive)).states <= 8 * 3 * 6 + 1


def test_large_batches_are_solved_or_refused_at_once():
    halves = [list(range(1, 31)), list(range(31, 61))]
    assert certified(solve(Instance("uniform:3,60", batches=halves))).states < 3 * 30**2
    uneven = Instance(kind="uniform", rank=3, x=[Fraction(1, 20 + i) for i in range(60)], batches=halves)
    with pytest.raises(LimitError, match="states are needed"):
        solve(uneven)
    pairs = [[i, i + 1] for i in range(1, 60, 2)]
    with pytest.raises(LimitError, match="states are needed"):
        solve(Instance("uniform:3,60", batches=pairs), "random")


def test_too_many_orders_leave_an_upper_bound():
    instance = Instance(kind="uniform", rank=2, x=[Fraction(1, 5 + i) for i in range(10)], exclusive=[[1, 2]])
    with pytest.raises(LimitError, match="orders to solve") as stopped:
        solve(instance, "worst", max_states=20_000)
    assert certified(stopped.value.result).value.upper == solve(instance).value
    assert not certified(verify(instance, arrival="worst", at_least="0.99"))


@pytest.mark.parametrize("arrival", MODELS)
def test_claims_are_decided(arrival):
    value = solve(K4, arrival).value
    assert certified(verify(K4, arrival=arrival, at_least=value))
    assert not certified(verify(K4, arrival=arrival, at_least=value + Fraction(1, 10**9)))


def stopping_at(last):
    """A `progress` that acts as a time limit which passes at this report."""
    reports = count()

    def progress(_):
        if next(reports) == last:
            raise LimitError("the time is up")

    return progress


@pytest.mark.parametrize("arrival", MODELS)
def test_a_time_limit_leaves_only_what_is_certified(arrival):
    instance = Instance(**K4)
    reports = []
    value = solve(instance, arrival, progress=reports.append).value
    salvaged = []
    for last in range(len(reports))[:: -max(1, len(reports) // 8)]:
        try:
            result = solve(instance, arrival, progress=stopping_at(last))
        except LimitError as limit:
            result = limit.result
        if result is not None:
            salvaged.append(certified(result).value)
    assert salvaged
    for bounds in salvaged:
        assert bounds == value or bounds.lower <= value <= bounds.upper


@pytest.mark.parametrize("arrival", ["unknown", "adaptive", "stationary", "forward-backward", "almighty-greedy"])
def test_other_models_refuse_the_keys(arrival):
    with pytest.raises(InputError, match="unlike fixed, random, offline, worst and free"):
        solve(K4, arrival)


def vertex_arrivals(edges, x):
    return Instance(kind="matching", edges=edges, x=x, relaxation=True, batches="vertices", exclusive="batches")


@pytest.mark.filterwarnings("ignore:.*the vertices arrive")
def test_vertex_arrivals_never_fall_below_one_half():
    """Sampled evidence for Ezra, Feldman, Gravin and Tang: each graph on up to 5 vertices, at two orders and points."""
    rng = random.Random(0)
    graphs = [graph for graph in nx.graph_atlas_g()[:53] if graph.edges and not nx.number_of_isolates(graph)]
    assert len(graphs) == 33
    for graph in graphs * 2:
        edges = [rng.sample(edge, 2) for edge in rng.sample(list(graph.edges), len(graph.edges))]
        weights = [rng.randint(1, 9) ** 2 for _ in edges]
        load = {vertex: sum(w for w, edge in zip(weights, edges) if vertex in edge) for vertex in graph}
        x = [Fraction(w, max(load[u], load[v])) for w, (u, v) in zip(weights, edges)]
        assert certified(solve(vertex_arrivals(edges, x))).value >= HALF
    assert certified(solve(vertex_arrivals([(1, 2), (1, 3)], ["99/100", "1/100"]))).value == Fraction(100, 199)


def test_a_run_is_offered_batches():
    scheme = pickle.loads(pickle.dumps(solve(K4))).scheme
    counts = Counter()
    for seed in range(300):
        run = scheme.start(seed)
        assert run.next_batch() == ("1", "2")
        taken = run.offer_batch([1, 2], [2]) | run.offer_batch([3, 4], []) | run.offer_batch([5, 6], [5])
        assert run.next_batch() is None
        assert taken == run.selected == scheme.run([2, 5], seed=seed)
        counts[taken] += 1
    assert set(counts) == {frozenset("2"), frozenset("5")}
    assert abs(counts[frozenset("2")] / 300 - 5 / 14) < 0.1


def test_a_free_run_names_its_batches():
    scheme = solve(K4, "free").scheme
    firsts = set()
    for seed in range(20):
        run = scheme.start(seed)
        first = run.next_batch()
        firsts.add(first)
        with pytest.raises(InputError, match="that the scheme chooses"):
            run.offer_batch([1, 2] if first != ("1", "2") else [3, 4], [])
        while (batch := run.next_batch()) is not None:
            run.offer_batch(batch, batch[:1])
        assert run.selected == scheme.run([1, 3, 5], seed=seed)
    assert len(firsts) > 1


@pytest.mark.parametrize(
    ("arrival", "use", "words"),
    [
        ("fixed", lambda scheme: scheme.run([1, 2]), "among {1, 2} is never {1, 2}"),
        ("offline", lambda scheme: scheme.run([5, 6]), "is never {5, 6}"),
        ("offline", lambda scheme: scheme.start(), "whole active set"),
        ("fixed", lambda scheme: scheme.start().offer_batch([3, 4], []), "{1, 2} comes next"),
        ("fixed", lambda scheme: scheme.start().offer_batch([1], []), "not one of the instance's batches"),
        ("fixed", lambda scheme: scheme.start().offer_batch([1, 2], [3]), "{3} is not in the batch"),
        ("fixed", lambda scheme: scheme.start().offer(1), "use offer_batch"),
        ("fixed", lambda scheme: scheme.run([], order=[3, 4, 1, 2, 5, 6]), "not made for this order"),
        ("random", lambda scheme: scheme.run([], order=[1, 3, 2, 4, 5, 6]), "must come together"),
        ("random", lambda scheme: scheme.start().next_batch(), "random order"),
        ("free", lambda scheme: scheme.run([], order=[1, 2, 3, 4, 5, 6]), "takes no order"),
    ],
)
def test_a_run_refuses_what_cannot_happen(arrival, use, words):
    with pytest.raises(InputError) as refusal:
        use(solve(K4, arrival).scheme)
    assert words in str(refusal.value)
