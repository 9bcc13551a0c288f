"""Invalid certificates of a stationary law."""

import json
from functools import cache

from exact_ocrs import solve
from tests.invalid_certificates import GONE, changed


@cache
def valid(instance):
    return json.loads(json.dumps(solve(instance, "stationary").certificate))


def spoiled(changes, instance="uniform:2,4"):
    return lambda: changed(valid(instance), changes)


def law(*levels):
    return {"scheme": [{"density": density, "sets": sets} for density, sets in levels]}


def flow(chosen, without, amount="1"):
    return {"flow": [{"set": chosen, "without": without, "amount": amount}]}


INVALID = {
    "no flow": (spoiled({"flow": GONE}), "lacks the key 'flow'"),
    "an infeasible set in the law": (spoiled(law(("4", [["1", "2", "3"]]))), "not a feasible set"),
    "an orbit listed twice": (spoiled(law(("1", [["1"], ["2"]]))), "lists an orbit of sets twice"),
    "too much probability": (spoiled({"scheme/0/density": "2"}), "do not sum to 1"),
    "a symmetry that is used and not stated": (spoiled({"symmetry": GONE}), "do not sum to 1"),
    "a negative density": (spoiled({"scheme/0/density": "-1"}), "below 0"),
    "a law without a subset": (spoiled(law(("8/3", [["1", "2"]]))), "more than its x"),
    "a density that rises": (spoiled(law(("1", [[], ["1"]]), ("11/6", [["1", "2"]]))), "more than its x"),
    "a poorer law": (spoiled(law(("16", [[]]))), "the scheme reaches"),
    "flow that adds an element": (spoiled(flow(["1"], "2")), "must remove a member"),
    "flow that removes a sure element": (spoiled(flow(["3"], "3"), "hat:1"), "has x below 1"),
    "flow from an infeasible set": (spoiled(flow(["1", "2", "3"], "1")), "not a feasible set"),
    "negative flow": (spoiled(flow(["1"], "1", "-1")), "below 0"),
    "an empty flow": (spoiled({"flow": []}), "the stated upper bound"),
    "unequal weights on twins": (spoiled({"y/0": "1"}), "not the same on symmetric elements"),
    "no weights": (spoiled({"y": ["0"] * 4}), "ask nothing of the law"),
    "a false symmetry": (spoiled({"symmetry": {"twins": [["1", "2", "3"]]}}, "hat:1"), "does not preserve x"),
    "a generator that parts twins": (
        spoiled({"symmetry": {"twins": [["1", "2"]], "generators": [["1", "3", "2", "4"]]}}),
        "classes of twins to classes of twins",
    ),
}
