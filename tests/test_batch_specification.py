"""A second checker with plain sets, written from docs/batch-certificates.md, and the optimum over whole histories."""

import random
from collections import Counter
from fractions import Fraction
from functools import cache
from itertools import combinations, product
from math import prod

import pytest

from exact_ocrs import Instance, solve
from exact_ocrs.checker import Rejected, check_certificate
from exact_ocrs.checker.batched.model import for_dependence
from exact_ocrs.checker.core.symmetry import Symmetry
from exact_ocrs.checker.models._model import load_model
from exact_ocrs.checker.reading.point import read_problem

NOTHING = frozenset()


def subsets(elements):
    return [frozenset(each) for size in range(len(elements) + 1) for each in combinations(elements, size)]


def union(sets):
    return NOTHING.union(*sets)


def possible(law):
    return union(active for active, _ in law)


def random_instance(rng, size):
    """No matroid as a rule. Its laws lie inside batches or cut across them, and x may be 0 or 1."""
    labels = [str(i) for i in range(1, size + 1)]
    sets = [rng.sample(labels, rng.randint(2, 3)) for _ in range(4)]
    x = {i: Fraction(sum(i in each for each in sets), 4) for i in labels}

    def partition(count):
        place = {i: rng.randrange(count) for i in labels}
        parts = [[i for i in labels if place[i] == k] for k in range(count)]
        return [part for part in parts if part]

    joint = []
    for part in partition(3)[:2]:
        rows = {i: rng.sample(range(4), int(4 * x[i])) for i in part}
        joint.append([{"weight": "1/4", "set": [i for i in part if row in rows[i]]} for row in range(4)])
    return Instance(kind="maximal", sets=sets, x=list(x.values()), batches=partition(rng.randint(2, 4)), joint=joint)


class Setting:
    """A law is a set of pairs of an active set and its probability."""

    def __init__(self, certificate):
        instance = certificate["instance"]
        self.arrival = certificate["arrival"]
        self.labels = instance["elements"]
        self.x = self.by_label(instance["x"])
        self.batches = [frozenset(batch) for batch in instance["batches"]]
        self.feasible = frozenset(each for chosen in instance["sets"] for each in subsets(chosen))
        self.laws = []
        for law in instance["joint"]:
            self.laws.append(normalised((frozenset(entry["set"]), Fraction(entry["weight"])) for entry in law))
        named = union(map(possible, self.laws))
        for i in set(self.labels) - named:
            self.laws.append(normalised([(frozenset([i]), self.x[i]), (NOTHING, 1 - self.x[i])]))

    def by_label(self, vector):
        return dict(zip(self.labels, map(Fraction, vector)))


def normalised(pairs):
    weights = Counter()
    for active, weight in pairs:
        weights[active] += weight
    return frozenset((active, weight / weights.total()) for active, weight in weights.items() if weight)


def outcomes(laws):
    for drawn in product(*laws):
        yield union(active for active, _ in drawn), prod(weight for _, weight in drawn)


def given(laws, batch, active):
    """The laws of what is to come. One that forbids `active` becomes empty."""
    return [
        normalised((each - batch, weight) for each, weight in law if each & batch == active & batch & possible(law))
        for law in laws
    ]


def taking(family, i):
    return frozenset(each - {i} for each in family if i in each)


def state_of(family, laws):
    can_be_active = union(map(possible, laws))
    family = frozenset(each for each in family if each <= can_be_active)
    return "state", family, frozenset(law for law in laws if possible(law) & union(family))


class Graph(Setting):
    """The section "The graph", with no state split into parts."""

    def __init__(self, certificate):
        super().__init__(certificate)
        self.root = state_of(self.feasible, self.laws)
        self.arrivals = cache(self.arrivals)

    def first_decision(self, family, laws, active):
        fitting = [i for i in self.labels if i in active & union(family)]
        if not fitting:
            return state_of(family, laws)
        i, *later = fitting
        later = frozenset(later)
        return (
            "decision",
            i,
            self.first_decision(family, laws, later),
            self.first_decision(taking(family, i), laws, later),
        )

    def arrivals(self, state):
        """For each batch that may come, the nodes that follow with their probabilities."""
        _, family, laws = state
        mattering = [batch for batch in self.batches if batch & union(map(possible, laws))]
        arrivals = []
        for batch in mattering[:1] if self.arrival == "fixed" else mattering:
            seen = normalised((active & batch, chance) for active, chance in outcomes(laws))
            arrivals.append(
                [(self.first_decision(family, given(laws, batch, active), active), p) for active, p in seen]
            )
        return arrivals

    def named_by(self, decision):
        """The section "Decisions"."""
        active = frozenset(decision["active"])
        inside = [law for law in self.laws if any(possible(law) <= batch for batch in self.batches)]
        _, family, laws = self.root
        for batch in self.batches:
            laws = given([law for law in laws if not (law in inside and possible(law) <= batch)], batch, active)
            assert all(laws), "a law that cuts across batches forbids this history"
            node = self.first_decision(family, laws, active & batch)
            while node[0] == "decision":
                _, i, skip, take = node
                if i == decision["element"]:
                    return node
                node = take if i in decision["selected"] else skip
            _, family, laws = node
        raise AssertionError("no such node")

    def selection(self, y, coins):
        """What the rule selects."""

        def mean(weighted):
            selected = Counter()
            for counts, share in weighted:
                selected.update({i: share * count for i, count in counts.items()})
            return selected

        def earned(counts):
            return sum(y[i] * count for i, count in counts.items())

        @cache
        def after(node, with_coins):
            if node[0] == "decision":
                _, i, skip, take = node
                chance = int(y[i] + earned(after(take, False)) > earned(after(skip, False)))
                if with_coins:
                    chance = coins.get(node, chance)
                return mean(
                    [(after(skip, with_coins), 1 - chance), (after(take, with_coins), chance), ({i: 1}, chance)]
                )
            arrivals = [mean((after(child, with_coins), p) for child, p in each) for each in self.arrivals(node)]
            if self.arrival == "free":
                return max(arrivals, key=earned, default={})
            return mean((each, Fraction(1, len(arrivals))) for each in arrivals)

        return after(self.root, bool(coins))


def most_over_histories(setting, y):
    """From the definitions: nothing is merged, forgotten or passed over."""

    @cache
    def most(to_come, belief, selected):
        values = []
        for batch in to_come[:1] if setting.arrival == "fixed" else to_come:
            rest = tuple(other for other in to_come if other != batch)
            value = 0
            for seen, chance in normalised((active & batch, p) for active, p in belief):
                informed = normalised((active, p) for active, p in belief if active & batch == seen)
                options = [taken for taken in subsets(seen) if selected | taken in setting.feasible]
                value += chance * max(
                    sum(map(y.get, taken)) + most(rest, informed, selected | taken) for taken in options
                )
            values.append(value)
        if setting.arrival == "free" or not values:
            return max(values, default=0)
        return sum(values) / len(values)

    return most(tuple(setting.batches), normalised(outcomes(setting.laws)), NOTHING)


@pytest.mark.parametrize("arrival", ["fixed", "random", "free"])
@pytest.mark.parametrize("seed", range(6))
def test_the_specification_gives_the_certified_figures(seed, arrival):
    confirm(solve(random_instance(random.Random(seed), 6), arrival).certificate)


def test_a_decision_need_not_list_a_blocked_element_of_a_law_inside_its_batch():
    # 6 is active only with 1 or 3. Once 2 is selected, 1 is blocked.
    law = [{"weight": "1/4", "set": each} for each in ([3], [3, 6], [1, 6], [])]
    sets = [[3, 2, 5], [2, 6], [1, 5], [6, 3]]
    x = ["1/4", "1/2", "1/2", 0, "1/2", "1/2"]
    instance = Instance(kind="maximal", sets=sets, x=x, batches=[[2], [1, 3, 6], [4, 5]], joint=[law])
    certificate = solve(instance).certificate
    lazy = {"active": ["2", "6"], "selected": ["2"], "element": "6", "probability": "0"}
    # The decision is found, and only then does the scheme fall short.
    with pytest.raises(Rejected, match="but the scheme reaches"):
        check_certificate(certificate | {"scheme": [{"weight": "1", "y": ["1"] * 6, "decisions": [lazy]}]})
    confirm(certificate)


def confirm(certificate):
    check_certificate(certificate)
    graph = Graph(certificate)

    selection = dict.fromkeys(graph.labels, 0)
    for rule in certificate["scheme"]:
        y = graph.by_label(rule.get("y", certificate["y"]))
        coins = {graph.named_by(each): Fraction(each["probability"]) for each in rule.get("decisions", [])}
        for i, count in graph.selection(y, coins).items():
            selection[i] += Fraction(rule["weight"]) * count
    assert selection == graph.by_label(certificate["selection"])

    y = graph.by_label(certificate["y"])
    owed = sum(graph.x[i] * y[i] for i in graph.labels)
    assert most_over_histories(graph, y) / owed == Fraction(certificate["value"])


@pytest.mark.parametrize("arrival", ["fixed", "random", "free"])
@pytest.mark.parametrize("seed", range(5))
def test_the_checker_finds_the_most_that_any_weights_earn(seed, arrival):
    rng = random.Random(seed)
    compare_with_histories(random_instance(rng, 6), arrival, [rng.randint(1, 9) for _ in range(6)])


@pytest.mark.parametrize("arrival", ["fixed", "random", "free"])
@pytest.mark.parametrize("weights", [(9, 1, 2, 3, 1), (3, 2, 4, 7, 5), (1, 0, 2, 3, 0)])
def test_a_batch_that_only_informs_is_not_passed_over(arrival, weights):
    # 1 blocks 2, which still tells whether to keep room for 4. With 5, the law ties three separate factors.
    sets = [[first, second, 5] for first in (1, 2) for second in (3, 4)]
    law = [{"weight": "1/4", "set": each} for each in ([2, 4], [2, 4, 5], [5], [])]
    instance = Instance(kind="maximal", sets=sets, x=["1/2"] * 5, batches=[[1], [2], [3], [4], [5]], joint=[law])
    compare_with_histories(instance, arrival, weights)


def compare_with_histories(instance, arrival, weights):
    certificate = {"instance": instance.to_dict(), "arrival": arrival, "decompositions": [[{"weight": "1", "set": []}]]}
    problem = read_problem(certificate)
    model = load_model(arrival)
    game = for_dependence(model, model.batch_order, problem, problem.dependence).game(problem, Symmetry(problem.n))
    setting = Setting(certificate)
    assert game.most(game.on_rows(list(map(Fraction, weights)))) == most_over_histories(
        setting, setting.by_label(weights)
    )
