"""Invalid certificates under an adaptive adversary."""

import json
from functools import cache

from exact_ocrs import solve
from tests.invalid_certificates import GONE, changed


@cache
def valid(use_symmetry):
    return json.loads(json.dumps(solve("uniform:2,4", "adaptive", symmetry=use_symmetry).certificate))


def spoiled(changes, use_symmetry=True):
    return lambda: changed(valid(use_symmetry), changes)


def at_the_start(change):
    """Change the steps of a strategy's last entry."""
    return lambda entries: [*entries[:-1], change(entries[-1])]


def in_each_step(**keys):
    return at_the_start(lambda steps: [step | keys for step in steps])


def without(key):
    return at_the_start(lambda steps: [{name: step[name] for name in step if name != key} for step in steps])


def false_symmetry():
    return solve("hat:1", "adaptive").certificate | {"symmetry": {"twins": [["1", "2", "3"]]}}


INVALID = {
    "no adversary": (spoiled({"adversary": GONE}), "lacks the key 'adversary'"),
    "an unanswered arrival": (spoiled({"scheme": at_the_start(lambda steps: steps[1:])}, False), "does not answer"),
    "a symmetry that is used and not stated": (spoiled({"symmetry": GONE}), "does not answer"),
    "a chance over 1": (spoiled({"scheme": in_each_step(accept="2")}), "over 1"),
    "a greedier scheme": (spoiled({"scheme": in_each_step(accept="1")}), "the scheme reaches"),
    "no plan after taking": (spoiled({"scheme": without("taken")}), "the scheme reaches"),
    "a step to a later entry": (spoiled({"scheme/0/0/skipped": 0}), "not an earlier one"),
    "an element named twice": (spoiled({"adversary/0/0/element": "1"}), "cannot come next"),
    "a negative weight": (spoiled({"adversary": in_each_step(weight="-1")}), "below 0"),
    "weight lost after taking": (spoiled({"adversary": without("taken")}), "more than the adversary carries"),
    "weights that no adversary carries": (spoiled({"y/0": "1"}), "more than the adversary carries"),
    "a weaker adversary": (spoiled({"adversary": in_each_step(weight="1")}), "the stated upper bound"),
    "no weights": (spoiled({"y": ["0"] * 4}), "no element to harm"),
    "a negative chance": (spoiled({"scheme": in_each_step(accept="-1")}), "below 0"),
    "a negative dual weight": (spoiled({"y/0": "-1"}), "below 0"),
    "dependent activations": (spoiled({"instance/exclusive": [["1", "2"]]}), "do not go with"),
    "a false symmetry": (false_symmetry, "does not preserve x"),
}
