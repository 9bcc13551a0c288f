"""Certificates whose instance has invalid `batches`, `exclusive` or `joint`."""

import json
from functools import cache

from exact_ocrs import Instance, solve
from tests.invalid_certificates import changed
from tests.support import ROOT


@cache
def valid(arrival, has_values):
    point = {"values": [[[1, "1/2"], [0, "1/2"]]] * 3} if has_values else {"x": "1/2"}
    return json.loads(json.dumps(solve(Instance(kind="uniform", rank=2, elements=3, **point), arrival).certificate))


def having(arrival="fixed", has_values=False, **keys):
    return lambda: changed(valid(arrival, has_values), {"instance": lambda instance: instance | keys})


def stored_with_an_exclusive_set(name):
    def spoiled():
        certificate = json.loads((ROOT / f"tests/data/stored/{name}-1.ocrs.json").read_text())
        certificate["instance"]["exclusive"] = [certificate["instance"]["elements"][:1]]
        return certificate

    return spoiled


def law(*outcomes):
    return [{"weight": weight, "set": active} for weight, active in outcomes]


BOTH = law(("1/2", ["1", "2"]), ("1/2", []))
BATCHES = [["1"], ["2", "3"]]

INVALID = {
    "batches that leave out an element": (having(batches=[["1"], ["2"]]), "no partition"),
    "batches that overlap": (having(batches=[["1", "2"], ["2", "3"]]), "no partition"),
    "batches against the order": (having(batches=[["3"], ["1", "2"]]), "not that of its batches"),
    "batches with orders": (
        having(batches=BATCHES, orders=[{"weight": "1", "order": ["1", "2", "3"]}]),
        "orders do not go with batches",
    ),
    "an exclusive set with too much x": (having(exclusive=[["1", "2", "3"]]), "x sums to 3/2"),
    "exclusive sets that overlap": (having(exclusive=[["1", "2"], ["2", "3"]]), "in two exclusive sets or laws"),
    "a law that overlaps an exclusive set": (having(exclusive=[["2", "3"]], joint=[BOTH]), "in two exclusive"),
    "a law that overlaps by a set of weight 0": (
        having(x=["1/2", "1/2", "0"], exclusive=[["3"]], joint=[BOTH + law(("0", ["3"]))]),
        "in two exclusive",
    ),
    "a law that does not sum to 1": (having(joint=[BOTH[:1]]), "sum to 1/2"),
    "a law that contradicts x": (having(joint=[law(("1/3", ["1"]), ("2/3", []))]), "probability 1/3, not 1/2"),
    "values with a law": (having(has_values=True, joint=[BOTH]), "values do not go with"),
    "batches under a model that would ignore them": (having("unknown", batches=BATCHES), "do not go with this"),
    "an exclusive set for every x": (stored_with_an_exclusive_set("every-x"), "unexpected key 'exclusive'"),
    "an exclusive set with a parameter": (stored_with_an_exclusive_set("parameter-random"), "key 'exclusive'"),
    "an exclusive set in a ratio's formula": (stored_with_an_exclusive_set("parameter-ratio"), "key 'exclusive'"),
}
