"""Invalid certificates of a given rule that is offered batches."""

import json
from functools import cache

from exact_ocrs import Instance, Rule, evaluate, verify
from tests.invalid_certificates import GONE, changed

BATCHES = [[1, 2], [3]]
INSTANCES = {
    "law": {"kind": "uniform", "rank": 1, "x": ["1/3"] * 3, "y": [1, 2, 4], "batches": BATCHES, "exclusive": [[1, 3]]},
    "bare": {"kind": "uniform", "rank": 1, "x": ["1/3"] * 3, "batches": BATCHES},
    "plain": {"kind": "uniform", "rank": 1, "x": ["1/3"] * 3},
    "values": {"kind": "uniform", "rank": 1, "values": [[[1, "1/2"], [3, "1/2"]], [[2, 1]]], "batches": [[1, 2]]},
}
LAST = Rule.on_batches(lambda past, batch, active: [] if past.selected else active[-1:])
NOBODY = Rule.on_batches(lambda past, batch, active: [])


@cache
def valid(name, algorithm, arrival, quantity):
    result = evaluate(Instance(**INSTANCES[name]), algorithm, arrival, quantity=quantity)
    return json.loads(json.dumps(result.certificate))


def spoiled(arrival, changes, name="law", algorithm="greedy", quantity="value"):
    return lambda: changed(valid(name, algorithm, arrival, quantity), changes)


def with_steps(change, name="law", algorithm=LAST):
    return spoiled("fixed", {"algorithms/0/steps": change}, name, algorithm)


def always(selection):
    """Every step selects what this function of the step gives."""
    return lambda steps: [
        step | {"outcomes": [outcome | {"select": selection(step)} for outcome in step["outcomes"]]} for step in steps
    ]


def claiming_the_ratio():
    claimed = verify(Instance(**INSTANCES["law"]), "free", algorithm="greedy", at_least="1/10").certificate
    return changed(json.loads(json.dumps(claimed)), {"claim/quantity": "ratio"})


HALVES = [{"weight": "1/2", "name": "greedy"}] * 2
INVALID = {
    "a law is left out": (spoiled("fixed", {"instance/exclusive": GONE}), "is stated as"),
    "the batches are left out": (spoiled("random", {"instance/batches": GONE}, "bare"), "is stated as"),
    "an algorithm for independent elements": (
        spoiled("fixed", {"algorithms/0/name": "halving"}),
        "not defined on batches",
    ),
    "a mixture": (spoiled("fixed", {"algorithms": HALVES}), "not to a mixture"),
    "symmetry": (spoiled("fixed", {"algorithms/0/symmetry": {}}), "does not apply to greedy on batches"),
    "a prophet with a law": (spoiled("fixed", {"figures/prophet": "52/27"}), "needs independent elements"),
    "a best online value": (spoiled("fixed", {"figures/best_online": "1"}), "best_online is not defined"),
    "an order that parts a batch": (spoiled("worst", {"order": list("132")}), "each batch whole"),
    "an order that turns a batch round": (spoiled("worst", {"order": list("213")}), "each batch whole"),
    "an order that is not the worst": (spoiled("worst", {"order": list("312")}, quantity="ratio"), "but another gives"),
    "an expected value without values": (
        spoiled("free", {"maximises": "expected_value"}, "bare"),
        "needs an instance with values",
    ),
    "a free order without its witnesses": (spoiled("free", {"orderings": GONE}), "orderings"),
    "orderings that are not the best": (
        spoiled("free", {"orderings": [{"weight": "1", "y": ["0", "0", "1"]}]}),
        "leave room for",
    ),
    "weights that bound nothing": (spoiled("free", {"y": ["0"] * 3}), "0 on every live element"),
    "the best order for other values": (spoiled("free", {"y": ["1"] * 3}, quantity="ratio"), "must be the instance's"),
    "a claim on what was not maximised": (claiming_the_ratio, "ratio"),
    "a model that orders no batches": (
        spoiled("fixed", {"arrival": "forward-backward"}, "plain", LAST),
        "not defined under this arrival model",
    ),
    "a step is left out": (with_steps(lambda steps: steps[1:]), "no step for an offer"),
    "a step is repeated": (with_steps(lambda steps: steps + steps[:1]), "the same state and offer"),
    "an infeasible set": (with_steps(always(lambda step: step["active"])), "selects an infeasible set"),
    "an element of another batch": (with_steps(always(lambda step: ["3"])), "is not offered"),
    "an inactive element that has a value": (
        with_steps(always(lambda step: ["1"]), "values", NOBODY),
        "must select only active elements",
    ),
}
