"""Invalid certificates under `worst`, in which weights steer the gathering rule."""

import json
from pathlib import Path

from tests.invalid_certificates import GONE, changed

STORED = Path(__file__).parent.parent / "data/stored/worst-weights-1.ocrs.json"


def spoiled(changes):
    return lambda: changed(json.loads(STORED.read_text()), changes)


def nothing(vector):
    return ["0"] * len(vector)


INVALID = {
    "weights that do not steer": (spoiled({"exceptions/0/y": nothing}), "do not serve the order"),
    "an order that its weights leave out": (
        spoiled({"exceptions/0/orders": lambda rest: rest[1:]}),
        "no scheme reaches",
    ),
    "a negative weight": (spoiled({"exceptions/0/y/0": "-1"}), "below 0"),
    "orders without weights": (spoiled({"exceptions/0/y": GONE}), "lacks the key 'y'"),
    "a prefix for an order": (spoiled({"exceptions/0/orders/0": lambda order: order[:-1]}), "an order has"),
    "a scheme beside the orders": (spoiled({"exceptions/0/scheme": []}), "unexpected key 'scheme'"),
}
