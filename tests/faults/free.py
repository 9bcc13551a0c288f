"""Invalid certificates in a free order, and covers in which a player names the elements."""

import json
from functools import cache

from exact_ocrs import Instance, evaluate, solve
from tests.invalid_certificates import GONE, changed
from tests.invalid_covers import certificate, cover, first_is_sure, leaf, move

PATH = Instance(kind="matching", edges=[[0, 1], [1, 2], [2, 3]], x="1/2")
SALE = Instance(kind="uniform", rank=1, values=[[[1, 1]], [[0, "9/10"], [20, "1/10"]]])
RANK_1 = {"kind": "uniform", "rank": 1}


@cache
def solved(instance, arrival="free"):
    return json.loads(json.dumps(solve(instance, arrival).certificate))


def best_online(arrival):
    return json.loads(json.dumps(evaluate(SALE, "best-online", arrival=arrival).certificate))


def free_pair():
    """Each of two elements is named first with probability 1/2. That reaches 1/2 at both corners."""
    moves = [move("1", arrived=[]), move("2", arrived=[])]
    factor = {"elements": ["1", "2"], "covers": [cover(moves, [["1", "0"], ["0", "1"]], leaf(2, [1, 1], [1, 1]))]}
    return certificate(RANK_1, 2, "free", "1/2", [factor], upper="1", hardest=first_is_sure(2, ["1", "2"], ["1", "1"]))


def adaptive_pair():
    """Whichever of two elements is named first is accepted with probability 1/2."""
    hardest = first_is_sure(2, ["1", "2"], ["1", "1"])
    hardest["adversary"] = [[{"element": "2", "weight": "1"}], [{"element": "1", "weight": "1", "skipped": 0}]]
    return changed(free_pair(), {"arrival": "adaptive", "upper": GONE, "hardest": hardest})


def spoiled(make, changes):
    return lambda: changed(make(), changes)


MOVES = "factors/0/covers/0/moves"
STEP = "factors/0/covers/0/cells/0/steps/0"

INVALID = {
    "a random order's optimum": (spoiled(lambda: solved(PATH, "random"), {"arrival": "free"}), "key|scheme reaches"),
    "the offline optimum, off a matroid": (
        spoiled(lambda: solved(PATH, "offline"), {"arrival": "free"}),
        "the scheme reaches",
    ),
    "a free order's optimum in a random one": (spoiled(lambda: solved(PATH), {"arrival": "random"}), "scheme reaches"),
    "weights that allow more": (
        spoiled(lambda: solved(PATH), {"y": ["0", "1", "0"], "scheme": [{"weight": "1"}]}),
        "the scheme reaches",
    ),
    "a rule with decisions": (spoiled(lambda: solved(PATH), {"scheme/0/decisions": []}), "decisions"),
    "minors": (spoiled(lambda: solved(PATH), {"symmetry": {"isomorphic_minors": True}}), "applies only"),
    "a random order's best online figures": (
        spoiled(lambda: best_online("random"), {"arrival": "free"}),
        "is stated as",
    ),
    "an algorithm that names no elements": (
        lambda: evaluate(SALE, "static", arrival="random", price=2).certificate | {"arrival": "free"},
        "arrival model cannot be 'free'",
    ),
    "flows that each fit, and together do not": (spoiled(free_pair, {STEP: leaf(3, [2, 2], [2, 2])}), "over its mass"),
    "mass that stopped, and goes on": (spoiled(free_pair, {STEP: leaf(4, [1, 1], [1, 1])}), "gets only"),
    "a mean for the best move": (spoiled(free_pair, {"upper": "3/4"}), "the weights z give 1"),
    "an adversary taken for chance": (spoiled(adaptive_pair, {STEP: leaf(1, [1, 1], [1, 1])}), "gets only 0"),
    "an element refused when it comes first": (spoiled(adaptive_pair, {STEP: leaf(4, [1, 2], [1, 2])}), "only 1/4"),
    "a flow over its history's mass": (spoiled(adaptive_pair, {STEP: leaf(1, [2, 1], [2, 1])}), "over its mass"),
    "a history outside the tree": (spoiled(adaptive_pair, {f"{MOVES}/0/arrived": ["1"]}), "infeasible after"),
    "a hardest point without its adversary": (spoiled(adaptive_pair, {"hardest/adversary": GONE}), "'adversary'"),
    "weights z that no adversary carries": (spoiled(adaptive_pair, {"hardest/z/1": "2"}), "z are more than"),
}
