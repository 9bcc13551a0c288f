"""Own rules with values, memory and coins, against computations that share no code with the product."""

import pickle
import random
from collections import Counter
from dataclasses import dataclass, field
from fractions import Fraction
from itertools import count, permutations, product
from math import prod

import pytest

from exact_ocrs import InputError, Instance, LimitError, Rule, census, check, evaluate, reduce, search, sweep, verify

HALF = Fraction(1, 2)
THIRD = Fraction(1, 3)
VALUES = {"1": {1: HALF, 3: HALF}, "2": {0: THIRD, 2: THIRD, 4: THIRD}, "3": {0: Fraction(4, 5), 9: Fraction(1, 5)}}
LABELS = tuple(VALUES)
TOLD = [(THIRD, ("2", "1", "3")), (1 - THIRD, ("3", "1", "2"))]
ORDERS = {
    "fixed": [(1, LABELS)],
    "forward-backward": [(HALF, LABELS), (HALF, LABELS[::-1])],
    "distribution": TOLD,
    "random": [(Fraction(1, 6), order) for order in permutations(LABELS)],
}


def prophet_instance(rank=1, **keys):
    values = [[list(atom) for atom in law.items()] for law in VALUES.values()]
    return Instance(kind="uniform", rank=rank, values=values, **keys)


def draws(instance):
    """Each probability, with the values and the active set."""
    ways = []
    for label, law in VALUES.items():
        own = []
        for value, chance in law.items():
            above = sum(other for higher, other in law.items() if higher > value)
            on_top = max(0, min(chance, instance.x[label] - above))
            own += [(share, value, active) for share, active in ((on_top, True), (chance - on_top, False)) if share]
        ways.append(own)
    for draw in product(*ways):
        shares, values, flags = zip(*draw)
        yield prod(shares), dict(zip(LABELS, values)), {label for label, flag in zip(LABELS, flags) if flag}


def enumerated(instance, orders, choose):
    """The selectability, the expected value and the selection. `choose` lists sets with their probabilities."""
    selection = dict.fromkeys(LABELS, 0)
    while_active = dict.fromkeys(LABELS, 0)
    expected = 0
    for (share, order), (probability, values, active) in product(orders, draws(instance)):
        for coin, chosen in choose(order, values, active):
            mass = share * probability * coin
            for label in chosen:
                selection[label] += mass
                while_active[label] += mass * (label in active)
                expected += mass * values[label]
    least = min(while_active[label] / instance.x[label] for label in LABELS if instance.x[label])
    return least, expected, selection


def figures(result):
    return result.value, result.expected_value, result.selection


def law_of_the_maximum():
    law = Counter()
    for probability, values, _ in draws(prophet_instance()):
        law[max(values.values())] += probability
    return law


def median_rule():
    law = law_of_the_maximum()
    median = min(m for m in law if sum(law[value] for value in law if value <= m) >= HALF)
    excess = sum(max(value - median, 0) * chance for atoms in VALUES.values() for value, chance in atoms.items())
    takes_ties = median > excess

    def choose(order, values, active):
        high = [label for label in order if values[label] > median or (takes_ties and values[label] == median)]
        return [(1, high[:1])]

    return Rule.posted_price(median, ties=takes_ties), choose


def half_the_expected_maximum():
    price = sum(value * chance for value, chance in law_of_the_maximum().items()) / 2

    def step(sold, element, active, value):
        accept = not sold and value >= price
        return accept, sold or accept

    def choose(order, values, active):
        return [(1, [label for label in order if values[label] >= price][:1])]

    return Rule(step, start=False), choose


def first_or_second():
    def step(to_skip, element, active, value):
        return active and to_skip == 0, to_skip - active

    def choose(order, values, active):
        candidates = [label for label in order if label in active]
        return [(HALF, candidates[:1]), (HALF, candidates[1:2])]

    return Rule(step, start={0: HALF, 1: HALF}), choose


def a_coin_for_the_first_inactive():
    def step(done, element, active, value):
        if done or active:
            return False, done
        return {(True, True): THIRD, (False, True): 1 - THIRD, (True, "never"): 0}

    def choose(order, values, active):
        return [(THIRD, [label for label in order if label not in active][:1])]

    return Rule(step, start=False), choose


RULES = [median_rule, half_the_expected_maximum, first_or_second, a_coin_for_the_first_inactive]


@pytest.mark.parametrize("arrival", ORDERS)
@pytest.mark.parametrize("make", RULES)
def test_a_rule_agrees_with_enumeration(make, arrival):
    rule, choose = make()
    keys = {"orders": [{"weight": share, "order": order} for share, order in TOLD]} if arrival == "distribution" else {}
    instance = prophet_instance(**keys)
    result = evaluate(instance, rule, arrival)
    assert figures(result) == enumerated(instance, ORDERS[arrival], choose)
    assert check(result)


@pytest.mark.parametrize(("quantity", "position"), [("value", 0), ("ratio", 1)])
@pytest.mark.parametrize("make", RULES)
def test_the_worst_order_is_the_least_of_all(make, quantity, position):
    rule, choose = make()
    instance = prophet_instance()
    by_order = {order: enumerated(instance, [(1, order)], choose) for order in permutations(LABELS)}
    result = evaluate(instance, rule, "worst", quantity=quantity)
    assert figures(result) == by_order[result.order]
    assert figures(result)[position] == min(found[position] for found in by_order.values())
    assert check(result)


@pytest.mark.parametrize("minimises", ["value", "expected_value"])
def test_true_figures_of_an_order_that_is_not_the_worst_are_rejected(minimises):
    instance = Instance(kind="uniform", rank=1, x=["1/4", "3/4"], y=[9, 1])
    rule = Rule.posted_price(1)
    forged = evaluate(instance, rule).certificate | {"arrival": "worst", "order": ["1", "2"], "minimises": minimises}
    forged["algorithms"] = evaluate(instance, rule, "worst").certificate["algorithms"]
    del forged["figures"]["best_online"]
    (finding,) = check(forged).findings
    assert finding.outcome == "rejected"
    assert "order" in finding.message


def test_timed_prices_agree_with_every_assignment_of_periods():
    def late(arrived, selected, element):
        return len(arrived) + len(selected)

    lengths = [Fraction(1, 5), Fraction(3, 10), HALF]

    def choose(order, values, active):
        for periods in product(range(3), repeat=3):
            chosen = []
            for position, (period, label) in enumerate(zip(sorted(periods), order)):
                price = [100, 3, position + len(chosen)][period]
                if len(chosen) < 2 and values[label] >= price:
                    chosen.append(label)
            yield prod(lengths[period] for period in periods), chosen

    instance = prophet_instance(rank=2)
    result = evaluate(instance, Rule.timed_prices({HALF: late, 0: None, "1/5": 3}), "random")
    assert figures(result) == enumerated(instance, ORDERS["random"], choose)
    assert check(result)


def test_the_timed_prices_of_the_manual_agree_with_enumeration():
    def choose(order, values, active):
        for prices in product([4, 2], repeat=3):
            offers = zip(order, sorted(prices, reverse=True))
            yield Fraction(1, 8), [label for label, price in offers if values[label] >= price][:1]

    instance = prophet_instance()
    result = evaluate(instance, Rule.timed_prices({0: 4, "1/2": 2}), "random")
    assert figures(result) == enumerated(instance, ORDERS["random"], choose)


def test_a_value_at_the_price_is_accepted_by_a_coin():
    instance = Instance("uniform:1,2", y=[2, 2])
    assert evaluate(instance, Rule.posted_price(2, ties=HALF)).selection == {"1": Fraction(1, 4), "2": Fraction(3, 16)}


def test_a_straddling_value_arrives_both_active_and_inactive():
    seen = set()

    def step(state, element, active, value):
        seen.add((element, active, value))
        return False, state

    instance = prophet_instance()
    evaluate(instance, Rule(step))
    assert instance.x["1"] == Fraction(7, 15)
    assert {sight[1:] for sight in seen if sight[0] == "1"} == {(True, 3), (False, 3), (False, 1)}


def test_a_run_remembers_inactive_arrivals_and_survives_pickling():
    def step(state, element, active, value):
        if state == "sold" or not active:
            return False, "sold" if state == "sold" else "armed"
        return (True, "sold") if state == "armed" else (False, state)

    scheme = pickle.loads(pickle.dumps(evaluate("uniform:1,3", Rule(step, "waiting")))).scheme
    assert [scheme.run(active) for active in ([1, 2, 3], [2, 3], [1, 3])] == [set(), {"2"}, {"3"}]


def test_runs_have_the_evaluated_law():
    instance = prophet_instance()
    result = evaluate(instance, Rule.timed_prices({0: 4, HALF: 1}), "random")
    rng = random.Random(0)
    counts = Counter()
    for _ in range(800):
        counts.update(result.scheme.run([label for label in LABELS if rng.random() < instance.x[label]], seed=rng))
    assert all(abs(counts[label] / 800 - result.selection[label]) < 0.06 for label in LABELS)


def test_a_run_uses_the_value_that_it_is_offered():
    scheme = evaluate(prophet_instance(), Rule.posted_price(2)).scheme
    for seed in range(10):
        run = scheme.start(seed)
        assert (run.offer_value(1, 1), run.offer_value(2, 2), run.offer_value(3, 9)) == (False, True, False)


def test_a_run_refuses_an_arrival_that_cannot_occur():
    rule, _ = first_or_second()
    with pytest.raises(InputError, match="'1' is never inactive"):
        evaluate("uniform:1,1", rule).scheme.run([])


def test_the_other_commands_take_a_rule():
    rule, _ = first_or_second()
    assert verify("uniform:1,2", algorithm=rule, equals=HALF)
    assert not verify("uniform:1,2", algorithm=rule, at_least="0.51")
    assert [row["value"] for row in sweep("uniform:1,N", over="N=1..2", algorithm=rule).rows] == [HALF, HALF]
    assert search("uniform:1,2", algorithm=rule, restarts=1).value <= HALF
    with pytest.raises(InputError, match="by name"):
        census(size=2, algorithm=rule)
    with pytest.raises(InputError, match="oracle: it returned a Rule"):
        reduce("uniform:1,2", oracle=lambda instance: rule)


def test_the_sentence_names_the_listing_and_no_state_is_written():
    def sentence(price):
        (finding,) = check(evaluate(prophet_instance(), Rule.posted_price(price))).findings
        return finding.message

    assert "the automaton listed at `algorithms[0]` (digest " in sentence(2)
    assert sentence(2).split("digest")[1][:33] != sentence(4).split("digest")[1][:33]
    result = evaluate("uniform:1,2", Rule(lambda state, *_: (False, state), "private"))
    assert "private" not in str(result.certificate)


@dataclass(frozen=True)
class Hidden:
    count: int = field(compare=False)


def always(answer, start=None):
    return Rule(lambda state, element, active, value: answer, start)


def counting():
    calls = count()
    return Rule(lambda *_: (False, next(calls)))


@pytest.mark.parametrize(
    ("make", "words"),
    [
        (lambda: always((True, 0)), "state = 0, element = 2, active = True, value = 2: .* after selecting {1}"),
        (lambda: always({(False, 0): 0.5, (False, 1): 0.5}), "element = 1.*the float 0.5"),
        (lambda: always({(False, 0): HALF}), "element = 1.*sum to 1/2"),
        (lambda: always({(False, 0): 2, (False, 1): -1}), "2 is not a probability"),
        (lambda: always((False, 0), {0: THIRD}), "start.*sum to 1/3"),
        (lambda: always((False, [1])), r"element = 1.*the state \[1\] is not hashable"),
        (lambda: always((False, 0), []), "start.*not hashable"),
        (lambda: always((False, True), 1), "the states 1 and True are equal but differ"),
        (lambda: always((False, (frozenset([True]),)), (frozenset([1]),)), "equal but differ"),
        (lambda: always((False, Hidden(1)), Hidden(0)), "equal but differ"),
        (lambda: always(False), "expected a pair"),
        (lambda: always((HALF, 0)), "must be True or False"),
        (counting, "not a function of its arguments"),
        (lambda: Rule(lambda *_: (False, object())), "not a function of its arguments"),
        (lambda: Rule(3), "step: expected a function"),
        (lambda: Rule.posted_price(0.5), "price: found the float"),
        (lambda: Rule.posted_price(lambda *_: 0.5), "the price at arrived = {}, selected = {}, element = 1: .*float"),
        (lambda: Rule.posted_price(1, ties=2), "ties"),
        (lambda: Rule.timed_prices([1]), "expected a dict"),
        (lambda: Rule.timed_prices({HALF: 1}), "none for the time 0"),
        (lambda: Rule.timed_prices({0: 1, 1: 1}), "below 1"),
        (lambda: Rule.timed_prices({0: 1, 0.5: 1}), "float"),
        (lambda: Rule.timed_prices({0: 1, "0": 2}), "given twice"),
        (lambda: Rule.timed_prices({0: 1, HALF: 2}), "need arrival times"),
    ],
)
def test_a_faulty_rule_gets_one_message(make, words):
    with pytest.raises(InputError, match=words):
        evaluate(Instance("uniform:1,2", y=[1, 2]), make())


def test_a_price_needs_values():
    with pytest.raises(InputError, match="values"):
        evaluate("uniform:1,2", Rule.posted_price(1))


def test_an_error_of_the_rule_names_the_place():
    with pytest.raises(ZeroDivisionError) as raised:
        evaluate("uniform:1,2", Rule(lambda state, *_: 1 // state, 0))
    assert raised.value.__notes__ == ["raised by the rule at state = 0, element = 1, active = True, value = None"]


def test_a_growing_state_meets_the_limit():
    rule = Rule(lambda state, element, active, value: (False, (*state, active)), ())
    with pytest.raises(LimitError, match="5,000 states"):
        evaluate("uniform:1,40", rule, max_states=5000)
