"""Invalid certificates that list components, or that show x to be admissible by reductions."""

import json
from fractions import Fraction
from functools import cache
from itertools import combinations
from unittest.mock import patch

from exact_ocrs import Instance, solve
from exact_ocrs.models import components
from tests.invalid_certificates import changed

PAIRS = [[i, i + 1] for i in range(1, 33, 2)]
INSTANCES = {
    "partition": {"sets": PAIRS, "capacities": 1, "x": ["1/2"] * 33},
    "graphic": {"edges": [[i // 2, i // 2 + 1] for i in range(33)], "x": "1/2"},
}
TRIANGLE = [["a", "b"], ["b", "c"], ["a", "c"]]


@cache
def valid(kind):
    with patch.object(components, "WHOLE_WORK", 0):
        return json.loads(json.dumps(solve(Instance(kind=kind, **INSTANCES[kind])).certificate))


def spoiled(changes, kind="partition"):
    return lambda: changed(valid(kind), changes)


def bare(instance, arrival="fixed", **keys):
    """It says that every element can always be accepted."""
    certificate = {"format": "exact-ocrs-certificate/1", "subject": "optimum", "instance": instance, "arrival": arrival}
    certificate |= {"value": "1", "selection": instance["x"], "components": []}
    certificate["y"] = [str(1 / Fraction(instance["x"][0]))] + ["0"] * (len(instance["x"]) - 1)
    return lambda: certificate | {"decompositions": [], "by_reductions": True} | keys


def graph(kind, edges, x):
    return {"kind": kind, "edges": edges, "x": [x] * len(edges)}


def swapped_3_and_4(order):
    return [*order[:2], order[3], order[2], *order[4:]]


FREE = {"kind": "uniform", "rank": 2, "x": ["1", "1"]}
BOTH = {"decompositions": [[{"weight": "1", "set": ["1", "2"]}]], "by_reductions": False}
LISTED = {"kind": "bases", "sets": [["1", "2"]], "x": ["1", "1"]}
POORER = {"instance/x/2": "1/4", "decompositions": [], "by_reductions": True}

INVALID = {
    "components beside a scheme": (spoiled({"scheme": []}), "'scheme'"),
    "an element in two components": (spoiled({"components/0/copies/0": ["2", "3"]}), "must be disjoint"),
    "an empty component": (spoiled({"components/0/copies/0": []}), "must be disjoint"),
    "a component with a dead element": (spoiled(POORER | {"instance/x/2": "0", "value": "2/3"}), "live"),
    "a capacity across components": (
        spoiled({"components/0/elements": ["1", "3"], "components/0/copies/0": ["2", "4"]}),
        "can be exceeded",
    ),
    "a capacity on elements that are always accepted": (spoiled({"components": []}), "can be exceeded"),
    "a cycle across components": (
        spoiled({"components/0/elements": ["1", "3"], "components/0/copies/0": ["2", "4"]}, "graphic"),
        "a cycle does not lie",
    ),
    "a cycle that is always accepted": (bare(graph("graphic", TRIANGLE, "1/2")), "a cycle does not lie"),
    "a copy with another x": (spoiled(POORER), "a copy of a component differs"),
    "a copy with another order": (spoiled({"instance/order": swapped_3_and_4}), "a copy of a component differs"),
    "a copy with another constraint": (spoiled({"instance/capacities/1": 2}), "a copy of a component differs"),
    "a component with poorer weights": (spoiled({"components/0/y": ["1", "0"], "y": ["1"] + ["0"] * 32}), "the stated"),
    "other weights than the component's": (spoiled({"y/0": "7"}), "not those of the first component"),
    "weights outside the component": (spoiled({"y/32": "1"}), "not those of the first component"),
    "no weights where all is accepted": (bare(FREE, y=["0", "0"]), "not those of the first component"),
    "components of a listed family": (bare(LISTED, **BOTH), "components go only with"),
    "components against an adversary": (bare(FREE, "adaptive"), "components do not go with"),
    "components with batches": (bare(FREE | {"batches": [["1", "2"]]}), "components do not go with"),
    "components without the orders": (bare(FREE, "distribution"), "no distribution over orders"),
    "reductions beside a decomposition": (bare(FREE, decompositions=BOTH["decompositions"]), "decompositions"),
    "reductions of a listed family": (bare(LISTED), "by_reductions goes only with"),
    "reductions of a knapsack": (
        bare({"kind": "knapsack", "sizes": ["2", "2"], "capacity": "3", "x": ["3/4", "3/4"]}),
        "does not go with a knapsack",
    ),
    "reductions beyond a capacity": (bare(FREE | {"rank": 1}), "on a capacity of 1"),
    "reductions of an overfull cycle": (bare(graph("graphic", TRIANGLE, "3/4")), "between two vertices"),
    "reductions of a complete graph": (
        bare(graph("graphic", list(map(list, combinations("abcd", 2))), "3/5")),
        "leave some edges",
    ),
    "reductions of an odd cycle's matchings": (bare(graph("matching", TRIANGLE, "1/2")), "leave some edges"),
}
