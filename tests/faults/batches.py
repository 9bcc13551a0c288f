"""Invalid certificates of the best scheme with batches and laws."""

import json
from functools import cache

from exact_ocrs import Instance, solve
from tests.invalid_certificates import GONE, changed

PAIRS = [[1, 2], [3, 4], [5, 6]]
INSTANCES = {
    "pairs": {"kind": "uniform", "rank": 1, "x": ["1/6"] * 6, "batches": PAIRS, "exclusive": [[1, 2], [3, 4]]},
    "uneven": {"kind": "uniform", "rank": 1, "x": ["1/2", "1/3", "1/6"], "exclusive": [[1, 3]]},
}
FIRST = {"active": ["1"], "selected": [], "element": "1", "probability": "1/2"}


@cache
def valid(name, arrival):
    return json.loads(json.dumps(solve(Instance(**INSTANCES[name]), arrival).certificate))


def spoiled(arrival, changes, name="pairs"):
    return lambda: changed(valid(name, arrival), changes)


def deciding(*decisions, arrival="fixed", name="pairs"):
    return spoiled(arrival, {"scheme/0/decisions": list(decisions)}, name)


def generated_by(images):
    return spoiled("worst", {"symmetry": {"generators": [list(images)]}})


def with_a_lazy_exception(exceptions):
    return [exceptions[0] | {"y": ["0"] * 6, "scheme": [{"weight": "1"}]}, *exceptions[1:]]


NO_HISTORY = "no history with these active and selected elements"
INVALID = {
    "the batches are left out": (spoiled("offline", {"arrival": "fixed"}), "but the scheme reaches"),
    "a law is left out": (spoiled("random", {"instance/exclusive": GONE}), "but the scheme reaches"),
    "a decision in a random order": (deciding(FIRST, arrival="random"), "only if the order is known"),
    "a decision made twice": (deciding(FIRST, FIRST), "name the same node"),
    "a decision on an inactive element": (deciding(FIRST | {"active": []}), NO_HISTORY),
    "a decision on a blocked element": (
        deciding(FIRST | {"active": ["1", "3"], "selected": ["1"], "element": "3"}),
        NO_HISTORY,
    ),
    "a decision after selecting an inactive element": (
        deciding(FIRST | {"active": ["3"], "selected": ["1"], "element": "3"}),
        NO_HISTORY,
    ),
    "a decision after selecting a later element": (deciding(FIRST | {"selected": ["5"]}), NO_HISTORY),
    "a decision on an active set that no draw gives": (deciding(FIRST | {"active": ["1", "2"]}), NO_HISTORY),
    "a decision that a law forbids": (
        deciding(FIRST | {"active": ["1", "3"], "element": "3"}, name="uneven"),
        NO_HISTORY,
    ),
    "twins in two batches": (spoiled("fixed", {"symmetry": {"twins": [["4", "5"]]}}), "does not lie in one batch"),
    "twins in a law": (spoiled("fixed", {"symmetry": {"twins": [["1", "2"]]}}), "a twin lies in a law"),
    "generators in one order": (
        spoiled("fixed", {"symmetry": {"generators": [list("341256")]}}),
        "only to the orders under worst",
    ),
    "symmetry for greedy": (spoiled("offline", {"symmetry": {}}), "one batch of a matroid with laws"),
    "a generator that mixes batches": (generated_by("132456"), "does not preserve the batches"),
    "a generator that moves a law": (generated_by("563412"), "does not preserve the laws"),
    "a symmetry that is used and not stated": (spoiled("worst", {"symmetry": GONE}), "no scheme is given"),
    "an order is left out": (spoiled("worst", {"exceptions": lambda rest: rest[1:]}, "uneven"), "no scheme is given"),
    "an order that parts a batch": (spoiled("worst", {"order": list("132456")}), "parts the elements of a batch"),
    "an order that falls short": (spoiled("worst", {"exceptions": with_a_lazy_exception}), "one order of the batches"),
}
