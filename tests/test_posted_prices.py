"""`best-online` and `static`: known values, a literal enumeration, runs, and certificates."""

import json
import pickle
from collections import Counter
from copy import deepcopy
from fractions import Fraction
from functools import cache
from itertools import permutations, product
from math import prod

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from exact_ocrs import InputError, Instance, census, check, checker, evaluate, reduce, search, sweep, verify
from exact_ocrs.instances.instance import problem_of
from exact_ocrs.limits import Budget
from tests.support import ROOT

CASES = [case for case in json.loads((ROOT / "tests/data/cases-wider.json").read_text()) if "best-online" in case]
ONE_ITEM = Instance(**CASES[0]["instance"])
TIGHT = Instance(kind="uniform", rank=1, values=[[[1, 1]], [[0, "9/10"], [10, "1/10"]]])
HALF = Fraction(1, 2)


@pytest.mark.parametrize("arrival", ["fixed", "random", "worst"])
@pytest.mark.parametrize("case", CASES, ids=lambda case: case["name"])
def test_best_online_and_the_prophet_have_their_known_values(case, arrival):
    result = evaluate(Instance(**case["instance"]), "best-online", arrival)
    assert result.expected_value == Fraction(case["best-online"][arrival])
    assert result.prophet == Fraction(case["prophet"])
    assert check(result.certificate)


@pytest.mark.parametrize("arrival", ["fixed", "random"])
@pytest.mark.parametrize("case", CASES, ids=lambda case: case["name"])
def test_static_has_its_known_values(case, arrival):
    result = evaluate(Instance(**case["instance"]), "static", arrival, price=case["static"]["price"])
    assert result.expected_value == Fraction(case["static"][arrival])
    assert check(result.certificate)


def literal(problem, order, price=None):
    """The expected value and the selectability, over every history. No `order` is a random one."""

    def coming(arrived):
        return [i for i in range(problem.size) if i not in arrived] if order is None else [order[len(arrived)]]

    @cache
    def ahead(arrived, selected):
        """The value to come, and each element's chance of being selected while active."""
        worth = Fraction(0)
        active = Counter()
        if len(arrived) == problem.size:
            return worth, active
        for i in coming(arrived):
            skipped = ahead(arrived | {i}, selected)
            fits = problem.family.feasible(selected | 1 << i)
            taken = ahead(arrived | {i}, selected | 1 << i) if fits else None
            quantile_left = problem.x[i]
            for value, chance in sorted(problem.values[i], reverse=True):
                accepts = fits and (value + taken[0] > skipped[0] if price is None else value >= price)
                later_worth, later_active = taken if accepts else skipped
                share = chance / len(coming(arrived))
                worth += share * (later_worth + value * accepts)
                active.update({j: share * later for j, later in later_active.items()})
                active[i] += accepts * min(chance, quantile_left) / len(coming(arrived))
                quantile_left -= min(chance, quantile_left)
        return worth, active

    worth, active = ahead(frozenset(), 0)
    return worth, min((active[i] / problem.x[i] for i in problem.live), default=1)


def literal_score(problem, arrival, quantity, price):
    forward = problem.order
    orders = {"fixed": [forward], "random": [None], "forward-backward": [forward, forward[::-1]]}
    found = [literal(problem, order, price) for order in orders.get(arrival) or permutations(forward)]
    scores = [c if quantity == "value" else worth for worth, c in found]
    return min(scores) if arrival == "worst" else sum(scores) / len(scores)


DISTRIBUTIONS = [[[0, 1]], [[1, 1]], [[0, HALF], [2, HALF]], [[1, "1/3"], [2, "1/3"], [5, "1/3"]]]
CONSTRAINTS = [
    {"kind": "uniform", "rank": 1},
    {"kind": "uniform", "rank": 2},
    {"kind": "graphic", "edges": [[0, 1], [1, 2], [0, 2], [2, 3]]},
    {"kind": "graphic", "edges": [[0, 1], [1, 2], [0, 1], [1, 1]]},
    {"kind": "matching", "edges": [[0, 1], [1, 2], [2, 3], [3, 0]]},
]
QUESTIONS = [*product(["fixed", "random", "worst"], ["value", "ratio"]), ("forward-backward", "ratio")]


@settings(max_examples=60, deadline=None)
@given(
    st.sampled_from(CONSTRAINTS),
    st.lists(st.sampled_from(DISTRIBUTIONS), min_size=4, max_size=4),
    st.sampled_from(QUESTIONS),
    st.sampled_from([None, None, 0, Fraction(3, 2), 2, 9, "best"]),
)
@pytest.mark.filterwarnings("ignore::exact_ocrs.InputNote")
def test_both_agree_with_a_literal_enumeration(constraint, values, question, price):
    instance = Instance(**constraint, values=values)
    arrival, quantity = question
    problem = problem_of(instance, Budget())
    prices = [0, 1, 2, 5, 6] if price == "best" else [price]
    expected = max(literal_score(problem, arrival, quantity, each) for each in prices)
    name = "best-online" if price is None else "static"
    verified = verify(instance, arrival, algorithm=name, price=price, quantity=quantity, at_least=0)
    assert verified.verdict == "holds"
    assert (verified.value if quantity == "value" else verified.result.expected_value) == expected


@pytest.mark.parametrize("price", [None, 2])
@pytest.mark.filterwarnings("ignore::exact_ocrs.InputNote")
def test_twins_share_their_moves_only_if_their_distributions_are_equal(price):
    edges = [[0, 1], [0, 1], [0, 1], [1, 2], [1, 2], [0, 2]]
    instance = Instance(kind="graphic", edges=edges, values=[DISTRIBUTIONS[k] for k in (3, 2, 3, 3, 3, 3)])
    result = evaluate(instance, "best-online" if price is None else "static", "random", price=price)
    assert (result.expected_value, result.value) == literal(problem_of(instance, Budget()), None, price)
    assert check(result.certificate)


@pytest.mark.parametrize("arrival", ["fixed", "random", "worst"])
def test_many_copies_follow_the_one_line_recurrence(arrival):
    copies = 60
    instance = Instance(kind="uniform", rank=1, values=[[[1, "99/100"], [50, "1/100"]]] * copies)
    missed = Fraction(99, 100)
    online = evaluate(instance, "best-online", arrival, max_states=5_000)
    assert online.expected_value == online.prophet == 50 - 49 * missed**copies
    static = evaluate(instance, "static", arrival, price="best", max_states=5_000)
    assert (static.price, static.expected_value) == (50, 50 - 50 * missed**copies)
    assert check(online.certificate) and check(static.certificate)


@pytest.mark.parametrize("arrival", ["fixed", "random", "worst"])
@pytest.mark.parametrize("options", [{"algorithm": "best-online"}, {"algorithm": "static", "price": "best"}])
def test_runs_earn_the_expected_value(arrival, options):
    instance = Instance(**CASES[1]["instance"])
    result = evaluate(instance, arrival=arrival, **options)
    scheme = pickle.loads(pickle.dumps(result.scheme))
    orders = list(permutations("123")) if arrival == "random" else [result.order or "123"]
    earned = Fraction(0)
    for order, draw in product(orders, product(*CASES[1]["instance"]["values"])):
        run = scheme.start(seed=0)
        values = {label: Fraction(value) for label, (value, _) in zip("123", draw)}
        worth = sum(values[label] for label in order if run.offer_value(label, values[label]))
        earned += worth * prod(Fraction(chance) for _, chance in draw) / len(orders)
    assert earned == result.expected_value


def test_best_online_runs_only_in_the_worst_order_that_it_was_made_for():
    result = evaluate(ONE_ITEM, "best-online", "worst")
    with pytest.raises(InputError, match="comes next"):
        result.scheme.start().offer(result.order[1])


def test_a_tie_is_refused_by_best_online_and_accepted_by_static():
    assert evaluate(TIGHT, "best-online").selection == {"1": 0, "2": Fraction(1, 10)}
    assert evaluate(TIGHT, "static", price=1).selection == {"1": 1, "2": 0}


def test_a_ratio_with_no_algorithm_is_that_of_the_best_online_algorithm():
    result = verify(TIGHT, quantity="prophet-ratio", at_least="0.6")
    assert result.verdict == "refuted"
    assert "for the best online algorithm" in " ".join(repr(result).split())
    said = checker.check_certificate(result.certificate)
    assert "of the best online algorithm" in said
    assert "its expected value is exactly 1," in said
    assert "its ratio to the prophet is exactly 10/19" in said
    assert sweep("uniform:1,N", over="N=2", y=1, quantity="ratio").algorithm == "best-online"
    found = search("uniform:1,2", quantity="ratio", restarts=1, steps=3, workers=0)
    assert found.result.algorithm == "best-online"


def test_best_online_can_be_the_oracle_of_the_reduction():
    result = reduce("uniform:1,3", oracle=lambda instance: "best-online")
    assert result.value >= HALF
    assert "best-online (run on substituted values" in checker.check_certificate(result.certificate)


def test_the_commands_take_a_price(run, tmp_path):
    question = ["--algorithm", "static", "--price", "best", "--y", "1", "--json"]
    assert run("evaluate", "uniform:1,2", *question).json["price"]["exact"] == "1"
    assert run("verify", "uniform:1,2", "--equals", "3/4", *question).status == 0
    assert run("sweep", "uniform:1,N", "--over", "N=2", *question).json["price"] == "best"
    found = search("uniform:1,2", algorithm="static", price=2, y=1, restarts=1, steps=2, workers=0)
    assert found.lowest == 0
    options = {"size": 1, "y": 1, "algorithm": "static", "workers": 0, "output": tmp_path / "census.csv"}
    assert census(price=1, **options).rows[0]["algorithm"] == "static:1"
    assert census(price="1.0", **options).resumed
    assert not census(price=2, **options).resumed


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"algorithm": "static"}, "price: static needs one"),
        ({"algorithm": "static", "price": -1}, "price: "),
        ({"algorithm": "static", "price": "cheap"}, "price: "),
        ({"algorithm": "greedy", "price": 1}, "belongs to static"),
        ({"price": 1}, "no algorithm is named"),
        ({"quantity": "ratio", "arrival": "offline"}, "best-online is an online algorithm"),
        ({"quantity": "ratio", "arrival": "unknown"}, "best-online is an online .* not under unknown$"),
    ],
)
def test_a_question_without_meaning_is_refused(options, message):
    with pytest.raises(InputError, match=message):
        verify(ONE_ITEM, at_least=0, **options)


def with_entry(certificate, **keys):
    changed = deepcopy(certificate)
    changed["algorithms"][0] |= keys
    return changed


def another_algorithm_as_the_best():
    return with_entry(evaluate(ONE_ITEM, "greedy", "random").certificate, name="best-online")


def ties_accepted():
    certificate = evaluate(TIGHT, "static", price=1).certificate
    return certificate | {"algorithms": [{"weight": "1", "name": "best-online"}]}


def a_better_order_as_the_worst():
    certificate = evaluate(ONE_ITEM, "best-online").certificate
    del certificate["figures"]["best_online"]
    return certificate | {"arrival": "worst", "order": ["1", "2", "3"], "minimises": "expected_value"}


def another_price():
    return with_entry(evaluate(ONE_ITEM, "static", price=3).certificate, price="4")


def a_poor_price_as_the_best():
    return with_entry(evaluate(ONE_ITEM, "static", price=1).certificate, best_for="expected_value")


def a_poor_price_as_the_best_in_the_worst_order():
    return with_entry(evaluate(ONE_ITEM, "static", "worst", price=1).certificate, best_for="expected_value")


def best_for_what_the_order_does_not_minimise():
    return with_entry(evaluate(ONE_ITEM, "static", "worst", price="best").certificate, best_for="value")


def a_claim_about_what_the_price_is_not_best_for():
    claim = {"quantity": "value", "relation": "at-most", "constant": "1", "verdict": "holds"}
    return evaluate(ONE_ITEM, "static", price="best").certificate | {"claim": claim}


def no_values():
    return with_entry(evaluate("uniform:1,2", "halving").certificate, name="best-online")


INVALID = [
    (another_algorithm_as_the_best, "is stated as"),
    (ties_accepted, "is stated as"),
    (a_better_order_as_the_worst, "but another gives 3"),
    (another_price, "is stated as"),
    (a_poor_price_as_the_best, "gives a greater expected value"),
    (a_poor_price_as_the_best_in_the_worst_order, "gives a greater expected value"),
    (best_for_what_the_order_does_not_minimise, "which the order does not minimise"),
    (a_claim_about_what_the_price_is_not_best_for, "the claim's quantity"),
    (no_values, "needs values"),
]


@pytest.mark.parametrize(("make", "reason"), INVALID, ids=[make.__name__ for make, _ in INVALID])
def test_an_invalid_certificate_is_rejected(make, reason):
    with pytest.raises(checker.Rejected, match=reason):
        checker.check_certificate(make())


def test_a_verdict_on_a_static_price_says_that_ties_have_no_coin():
    result = verify(ONE_ITEM, algorithm="static", price="best", quantity="prophet-ratio", at_least="1/2")
    assert "with no coin at ties" in repr(result)
    assert "accepting every tie, on its own the best of all such prices" in checker.check_certificate(
        result.certificate
    )
