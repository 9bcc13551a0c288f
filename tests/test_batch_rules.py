"""Greedy and users' own rules with `batches`, `exclusive` and `joint`, and under `offline` and `free`."""

import pickle
import random
from collections import Counter, defaultdict
from fractions import Fraction
from itertools import permutations, product

import networkx as nx
import pytest

from exact_ocrs import InputError, Instance, LimitError, Rule, check, evaluate, solve, verify
from exact_ocrs.algorithms import ALGORITHMS
from exact_ocrs.instances.instance import problem_of
from exact_ocrs.limits import Budget
from exact_ocrs.optimum.mixture import Master
from tests.support import certified
from tests.test_batches import K4, MODELS, drawn

HALF = Fraction(1, 2)
THIRD = Fraction(1, 3)
PAIR_AND_ONE = Instance("uniform:1,3", batches=[[1, 2], [3]], y=[1, 2, 4])
EXCLUSIVE = Instance("uniform:1,3", exclusive=[[1, 3]], y=[1, 2, 4])


class Literal:
    """Whole histories over every active set, with nothing merged.

    `play(memory, batch, active)` lists each probability, with the elements selected and the next memory.
    """

    def __init__(self, instance, play, start):
        problem = problem_of(instance, Budget())
        names = problem.ground.names
        document = problem.document
        self.x = instance.x
        self.order = tuple(problem.ground.in_order(problem.order))
        self.batches = [tuple(batch) for batch in document.get("batches", [[i] for i in self.order])]
        self.play = play
        self.start = start

        laws = [[(chance, names(active)) for chance, active in law.outcomes] for law in problem.dependence.laws]
        named = {i for law in problem.dependence.laws for i in names(law.elements)}
        laws += [[(x, [i]), (1 - x, [])] for i, x in self.x.items() if i not in named]
        self.worlds = Counter()
        for draw in product(*laws):
            chance = Fraction(1)
            for factor, _ in draw:
                chance *= factor
            if chance:
                self.worlds[frozenset(i for _, active in draw for i in active)] += chance

    def vectors(self, worlds, memory, left, adaptive):
        """Pr[selected and active] of each element, for each way to order the batches that are left."""
        if not left:
            return {(0,) * len(self.x)}
        found = set()
        for batch in left if adaptive else left[:1]:
            by_sight = defaultdict(dict)
            for world, chance in worlds.items():
                by_sight[tuple(i for i in batch if i in world)][world] = chance
            sums = {(0,) * len(self.x)}
            for active, fitting in by_sight.items():
                for share, taken, after in self.play(memory, batch, active):
                    reached = {world: chance * share for world, chance in fitting.items()}
                    now = [sum(reached.values()) * (i in taken and i in active) for i in self.x]
                    later = self.vectors(reached, after, [each for each in left if each != batch], adaptive)
                    sums = {tuple(map(sum, zip(one, now, other))) for one in sums for other in later}
            found |= sums
        return found

    def in_order(self, batches):
        (vector,) = self.vectors(self.worlds, self.start, batches, adaptive=False)
        return vector

    def chances(self, vector):
        return [amount / x for amount, x in zip(vector, self.x.values()) if x]

    def value(self, arrival):
        if arrival == "free":
            vectors = self.vectors(self.worlds, self.start, self.batches, adaptive=True)
            master = Master(sum(map(bool, self.x.values())))
            for vector in sorted(vectors):
                master.add(self.chances(vector))
            return master.solve()[0]
        orders = {"fixed": [self.batches], "offline": [[self.order]]}.get(arrival) or permutations(self.batches)
        vectors = [self.in_order(order) for order in orders]
        if arrival == "random":
            vectors = [[sum(amounts) / len(vectors) for amounts in zip(*vectors)]]
        return min(min(self.chances(vector)) for vector in vectors)


def fits(instance):
    problem = problem_of(instance, Budget())
    return lambda chosen: problem.family.feasible(problem.ground.read_set(list(chosen), "set"))


def greedy(instance):
    feasible = fits(instance)

    def play(selected, batch, active):
        after = selected
        for i in active:
            if feasible(after | {i}):
                after |= {i}
        return [(1, after - selected, after)]

    return "greedy", play, frozenset()


def on_whole_batches(instance):
    """It tries the last active element, and is more willing if an earlier active one was passed over."""
    feasible = fits(instance)

    def choose(past, batch, active):
        _, was_active, selected = past
        if not feasible(selected | {active[-1]}):
            return {(): 1}
        chance = HALF if was_active - selected else THIRD
        return {active[-1:]: chance, (): 1 - chance}

    def play(past, batch, active):
        arrived, was_active, selected = past
        for taken, share in (choose(past, batch, active) if active else {(): 1}).items():
            yield share, taken, (arrived | set(batch), was_active | set(active), selected | set(taken))

    return Rule.on_batches(choose), play, (frozenset(),) * 3


def with_a_state(instance):
    """It takes what fits, active or not, except right after an inactive element."""
    feasible = fits(instance)

    def step(state, element, active, value):
        selected, is_willing = state
        accepts = is_willing and feasible(selected | {element})
        return accepts, (selected | {element} if accepts else selected, active)

    def play(state, batch, active):
        before, _ = state
        for i in batch:
            _, state = step(state, i, i in active, None)
        return [(1, state[0] - before, state)]

    start = (frozenset(), True)
    return Rule(step, start), play, start


@pytest.mark.parametrize("form", [greedy, on_whole_batches, with_a_state])
@pytest.mark.parametrize("seed", range(4))
def test_every_model_agrees_with_whole_histories(seed, form):
    instance = drawn(seed)
    algorithm, play, start = form(instance)
    literal = Literal(instance, play, start)
    for arrival in MODELS:
        if arrival != "free" or len(literal.batches) <= 3:
            assert certified(evaluate(instance, algorithm, arrival)).value == literal.value(arrival), arrival


@pytest.mark.parametrize("arrival", MODELS)
def test_batches_of_one_element_change_nothing(arrival):
    keys = {"kind": "matching", "edges": ["ab", "bc", "cd", "ac"], "x": ["1/3", "1/4", "1/2", "1/5"], "y": [3, 1, 2, 5]}
    keys["edges"] = [list(edge) for edge in keys["edges"]]
    plain = Instance(**keys, order=[3, 1, 4, 2])
    singles = Instance(**keys, batches=[[3], [1], [4], [2]])
    rule, _, _ = with_a_state(plain)
    for algorithm in (
        "greedy",
        rule,
        Rule.posted_price(2, ties=HALF),
        lambda arrived, selected, i: HALF * (not selected),
    ):
        for quantity in ("value", "ratio") if arrival in ("worst", "free") else ("ratio",):
            one, other = (certified(evaluate(each, algorithm, arrival, quantity=quantity)) for each in (plain, singles))
            assert getattr(one, quantity) == getattr(other, quantity)
            assert one.prophet == other.prophet
            assert arrival == "worst" or one.selection == other.selection


@pytest.mark.parametrize("source", ["uniform:2,4", "hat:2", Instance(**{k: K4[k] for k in ("kind", "edges", "x")})])
def test_greedy_is_the_best_scheme_in_a_free_order_and_gains_nothing_offline(source):
    assert certified(evaluate(source, "greedy", "free")).value == solve(source, "free").value
    assert certified(evaluate(source, "greedy", "offline")).selection == evaluate(source, "greedy").selection


def test_the_best_order_for_the_expected_value_is_not_that_for_the_selectability():
    by_ratio = verify(PAIR_AND_ONE, "free", algorithm="greedy", quantity="ratio", at_least="1/2")
    # Element 3 comes first, and then 1 before 2.
    assert by_ratio.result.expected_value == 4 * THIRD + 2 * THIRD * (THIRD + 2 * THIRD * 2 * THIRD)
    assert "its expected value is the greatest possible" in str(check(by_ratio))
    by_value = evaluate(PAIR_AND_ONE, "greedy", "free")
    assert by_value.value > by_ratio.result.value
    assert "its selectability is the greatest possible" in str(check(by_value))
    assert "best order" in str(by_value)
    assert "in the instance's order" in str(by_value)


def test_the_value_of_an_element_that_is_never_active_does_not_matter_to_the_best_order():
    instance = Instance(kind="uniform", rank=1, x=[0, HALF, HALF], y=[5, 1, 2], batches=[[1, 2], [3]])
    assert certified(evaluate(instance, "greedy", "free", quantity="ratio")).expected_value == Fraction(5, 4)


def test_the_sentence_tells_apart_best_orders_that_differ_in_another_figure():
    """Both orders of two equal values earn the most, but their selectabilities are 1/2 and 3/4."""
    instance = Instance(kind="uniform", rank=1, x=[HALF, HALF / 2], y=[1, 1])
    certificate = evaluate(instance, "greedy", "free", quantity="ratio").certificate
    other = certificate | {"orderings": [{"weight": "1", "y": ["0", "1"]}], "value": "3/4", "selection": ["3/8", "1/4"]}
    one_words, other_words = (str(check(each)).partition(", is exactly") for each in (certificate, other))
    assert one_words[2].startswith(" 1/2") and other_words[2].startswith(" 3/4")
    assert one_words[0] != other_words[0]


def test_the_sentence_says_that_the_best_order_sees_a_rules_coins():
    """The rule draws one element, and takes it only if it comes first. An order blind to the draw gives 1/4."""

    def step(wanted, element, active, value):
        return active and element == wanted, None

    rule = Rule(step, {"1": HALF, "2": HALF})
    result = evaluate("uniform:1,2", rule, "free")
    assert (result.value, evaluate("uniform:1,2", rule, "random").value) == (HALF, HALF / 2)
    assert "the rule's state" in str(check(result))
    assert "the rule's state" in str(result)


def vertex_arrival_rule(instance, edges):
    """Take the active edge from the new vertex to a free u with probability 1 / (2 - the x already at u)."""
    ends = dict(zip(instance.x, edges))

    def choose(past, batch, active):
        (edge,) = active
        earlier = min(ends[edge])
        if any(earlier in ends[other] for other in past.selected):
            return []
        chance = 1 / (2 - sum((instance.x[other] for other in past.arrived if earlier in ends[other]), Fraction(0)))
        return {(edge,): chance, (): 1 - chance}

    return Rule.on_batches(choose)


def test_the_vertex_arrival_scheme_gives_every_edge_exactly_one_half():
    rng = random.Random(0)
    graphs = [graph for graph in nx.graph_atlas_g()[2:53] if nx.is_connected(graph)]
    assert len(graphs) == 30
    for graph in graphs:
        edges = [sorted(edge) for edge in graph.edges]
        sizes = [rng.randint(1, 5) for _ in edges]
        load = max(sum(size for size, edge in zip(sizes, edges) if v in edge) for v in graph)
        batches = [[k + 1 for k, edge in enumerate(edges) if edge[1] == v] for v in sorted(graph)]
        instance = Instance(
            kind="matching",
            edges=edges,
            x=[Fraction(size, load) for size in sizes],
            relaxation=True,
            batches=[batch for batch in batches if batch],
            exclusive="batches",
        )
        result = certified(evaluate(instance, vertex_arrival_rule(instance, edges)))
        assert result.selection == {edge: x / 2 for edge, x in instance.x.items()}


@pytest.mark.parametrize("arrival", MODELS)
@pytest.mark.parametrize("form", [greedy, on_whole_batches, with_a_state])
def test_the_running_scheme_selects_as_often_as_was_found(form, arrival):
    instance = Instance("uniform:1,4", batches=[[2, 1], [3], [4]], exclusive=[[1, 3]])
    algorithm, play, start = form(instance)
    result = pickle.loads(pickle.dumps(evaluate(instance, algorithm, arrival)))
    worlds = Literal(instance, play, start).worlds
    rng = random.Random(1)
    counts = Counter()
    for active in rng.choices(list(worlds), list(worlds.values()), k=600):
        counts.update(result.scheme.run(active, seed=rng))
    for element, probability in result.selection.items():
        assert abs(counts[element] / 600 - probability) < 0.06


def test_two_runs_keep_their_states_apart():
    scheme = evaluate(PAIR_AND_ONE, "greedy").scheme
    one, other = scheme.start(), scheme.start()
    assert one.offer_batch([1, 2], active=[1, 2]) == {"1"}
    assert other.offer_batch([1, 2], active=[]) == set()
    assert (one.offer(3), other.offer(3)) == (False, True)


def test_exclusive_batches_need_few_states_for_greedy():
    batches = [list(range(first, first + 10)) for first in range(1, 61, 10)]
    instance = Instance("uniform:3,60", batches=batches, exclusive="batches")
    assert certified(evaluate(instance, "greedy", max_states=500)).weakest == list(map(str, batches[-1]))
    with pytest.raises(LimitError):
        evaluate(instance, "greedy", "random", max_states=500)


@pytest.mark.parametrize("name", sorted(set(ALGORITHMS) - {"greedy"}))
@pytest.mark.parametrize("instance", [PAIR_AND_ONE, EXCLUSIVE])
def test_every_other_algorithm_refuses_the_keys(name, instance):
    with pytest.raises(InputError, match="needs independent elements"):
        evaluate(instance, name, "random", price=1 if ALGORITHMS[name].takes_price else None)


def test_yardsticks_that_assume_independence_are_left_out():
    dependent = evaluate(EXCLUSIVE, "greedy")
    assert (dependent.prophet, dependent.best_online, dependent.ex_ante) == (None, None, Fraction(7, 3))
    with pytest.raises(InputError, match="the prophet's value needs independent"):
        evaluate(EXCLUSIVE, "greedy", quantity="prophet-ratio")
    batched = evaluate(PAIR_AND_ONE, "greedy")
    assert (batched.prophet, batched.best_online) == (Fraction(52, 27), None)


def flipping():
    rng = random.Random(0)
    return Rule.on_batches(lambda past, batch, active: active[: rng.randint(0, 1)] if not past.selected else [])


@pytest.mark.parametrize(
    ("algorithm", "arrival", "message"),
    [
        (Rule.on_batches(lambda past, batch, active: active), "fixed", r"selects \{1, 2\}, which is infeasible"),
        (Rule.on_batches(lambda past, batch, active: batch[:1]), "fixed", "not active in this batch"),
        (Rule.on_batches(lambda past, batch, active: active[0]), "fixed", "expected a set, list or tuple"),
        (Rule.on_batches(lambda past, batch, active: ["z"]), "fixed", "the rule at past = .*'z'"),
        (Rule.on_batches(lambda past, batch, active: {(): 0.5}), "fixed", "the float"),
        (Rule.on_batches(lambda past, batch, active: {(): HALF}), "fixed", "sum to 1/2"),
        (Rule.on_batches(lambda past, batch, active: []), "forward-backward", "not under forward-backward"),
        (flipping(), "fixed", "not a function of its arguments"),
        (lambda arrived, selected, element: 1, "free", "infeasible after selecting"),
        (Rule.timed_prices({0: 2, "1/2": 1}), "random", "needs independent elements"),
        ("greedy", "forward-backward", "the arrival model forward-backward, unlike"),
    ],
)
def test_a_refusal_names_its_cause(algorithm, arrival, message):
    with pytest.raises(InputError, match=message):
        evaluate(PAIR_AND_ONE, algorithm, arrival)


def test_only_a_rule_that_is_blind_to_values_goes_with_values_in_batches():
    values = [[[1, "1/2"], [3, "1/2"]], [[0, "1/2"], [2, "1/2"]]]
    instance = Instance(kind="uniform", rank=1, values=values, batches=[[1, 2]])
    assert certified(evaluate(instance, "greedy")).expected_value == 2
    with pytest.raises(InputError, match="give 'x' and 'y' instead"):
        evaluate(instance, Rule.posted_price(2))


@pytest.mark.parametrize("arrival", MODELS)
def test_without_live_elements_the_selectability_is_one(arrival):
    instance = Instance(kind="uniform", rank=1, x=[0, 0], batches=[[1], [2]])
    result = certified(evaluate(instance, "greedy", arrival))
    assert (result.value, result.scheme.run([])) == (1, set())
