"""Small certificates with a parameter, written out in full, and a named invalid one for each way to cheat."""

import json

from tests.invalid_certificates import GONE, changed

BIG = 10**30
# (2 eps^2 - 1)^2, which touches 0 at the root r1.
TOUCHING = [1, 0, -4, 0, 4]
R1 = {"polynomial": [-1, 0, 2], "lower": "7/10", "upper": "71/100"}
BOTH_MOVES = [{"selected": [], "element": "1"}, {"selected": [], "element": "2"}]


def on(start, end, **keys):
    return {"from": start, "to": end, **keys}


def formula(numerator, denominator):
    return {"numerator": numerator, "denominator": denominator}


def cover(start, end, denominator, *shares):
    sets = [{"weight": share, "set": [str(i)]} for i, share in enumerate(shares, 1)]
    return [[on(start, end, denominator=denominator, sets=sets)]]


def by_flows(start, end, denominator, flows, y):
    lower = [on(start, end, denominator=denominator, flows=flows)]
    return {"moves": BOTH_MOVES[: len(flows)], "lower": lower, "upper": [on(start, end, y=y)]}


def certificate(point, pieces, limits, stretches, arrival="fixed", **keys):
    instance = {"kind": "uniform", "rank": 1, "parameter": on(0, 1, name="eps"), **point}
    heading = {"format": "exact-ocrs-certificate/1", "subject": "parameter", "instance": instance, "arrival": arrival}
    return heading | {"pieces": pieces, "limits": on(*limits), "stretches": stretches, **keys}


def claim(relation, constant, verdict="holds"):
    return {"claim": {"quantity": "value", "relation": relation, "constant": constant, "verdict": verdict}}


def beside_the_jump(start, end):
    return on(
        start, end, covers=cover(start, end, [2], [1], [1]), **by_flows(start, end, [3], [[2], "all"], [TOUCHING, [2]])
    )


def twins(arrival):
    evidence = {
        "symmetry": {"twins": [["1", "2"]]},
        "rules": [{"x": ["1/2"], "y": [1]}],
        "lower": [on(0, 1, mixture=[{"weight": [1], "rule": 0}])],
        "upper": [on(0, 1, y=[[1]])],
    }
    stretch = on(0, 1, covers=cover(0, 1, [2], [1], [1]), **evidence)
    return certificate({"x": ["eps/2", "eps/2"]}, [on(0, 1, **formula([4, -1], [4]))], (1, "3/4"), [stretch], arrival)


PAIR_PIECES = [on(0, 1, **formula([1], [2, -1]))]
PAIR_STRETCH = on(
    0, 1, covers=cover(0, 1, [1], [1, -1], [0, 1]), **by_flows(0, 1, [2, -1], [[1], "all"], [[0, 1], [1]])
)
PRICED = {
    "x": [formula([1, -1], [1]), formula([0, 1], [1])],
    "ex_ante_proof": [on(0, 1, denominator=[1], prices=[[[1], [1]]])],
}
VALUES = [[["1", "1"]], [["1/eps", "eps"], ["0", "1-eps"]]]
AT_THE_JUMP = on("r1", "r1", covers=cover("r1", "r1", [2], [1]), **by_flows("r1", "r1", [1], ["all"], [[1]]))
MATCHING = {"instance/kind": "matching", "instance/rank": GONE, "instance/edges": [["a", "b"], ["a", "c"]]}

SOURCES = {
    "pair": certificate({"x": ["1-eps", "eps"]}, PAIR_PIECES, ("1/2", 1), [PAIR_STRETCH]),
    "values": certificate({"values": VALUES}, PAIR_PIECES, ("1/2", 1), [PAIR_STRETCH | PRICED]),
    "jump": certificate(
        {"x": ["1/2", "(2*eps^2-1)^2/2"]},
        [on(0, "r1", **formula([2], [3])), on("r1", 1, **formula([2], [3]))],
        ("2/3", "2/3"),
        [beside_the_jump(0, "r1"), AT_THE_JUMP, beside_the_jump("r1", 1)],
        roots={"r1": R1},
        exceptions=[{"at": "r1", **formula([1], [1])}],
    ),
    "idle": certificate({"x": [0, 0]}, [on(0, 1, **formula([1], [1]))], (1, 1), [on(0, 1, covers=cover(0, 1, [1]))]),
    "random": twins("random"),
    "offline": twins("offline"),
}
SOURCES["offline-matching"] = changed(SOURCES["offline"], MATCHING)
SOURCES["relaxed"] = changed(SOURCES["pair"], MATCHING | {"instance/relaxation": True, "stretches/0/covers": []})
SOURCES["unbounded"] = json.loads(json.dumps(SOURCES["idle"]).replace('"to": 1, "', '"to": "inf", "'))

COVER = "stretches/0/covers/0/0"
LOWER = "stretches/0/lower/0"
UPPER = "stretches/0/upper/0"
PRICES = "stretches/0/ex_ante_proof/0/prices/0"
CROSSING_WEIGHTS = {
    "stretches/0/symmetry": GONE,
    "stretches/0/rules": [{"x": [0, 0], "y": [1, 0]}, {"x": [0, 0], "y": [0, 1]}],
    f"{LOWER}/mixture": [{"weight": [1], "rule": 0}, {"weight": [1], "rule": 1}],
    f"{UPPER}/y": [[1], [0, 3]],
}


def off_by_a_hair(sign):
    """1/(2 - eps), moved by a hair where eps is in the middle, and with its limits as they were."""
    return {"pieces/0/numerator": [BIG, sign, -sign], "pieces/0/denominator": [2 * BIG, -BIG]}


def halves(cells, gap="1/2"):
    (cell,) = cells
    return [cell | {"to": "1/2"}, cell | {"from": gap}]


def only_the_first_stretch(stretches):
    return [json.loads(json.dumps(stretches[0]).replace('"r1"', "1"))]


# The name, the valid certificate, its changes by path, and the words of the rejection.
FAULTS = [
    ("model-with-an-adversary", "pair", {"arrival": "worst"}, "no certificates with a parameter"),
    ("no-parameter", "pair", {"instance/parameter": GONE}, "lacks the key 'parameter'"),
    ("parameter-named-e", "pair", {"instance/parameter/name": "e"}, "cannot be named"),
    ("parameter-named-pi", "pair", {"instance/parameter/name": "π"}, "cannot be named"),
    ("parameter-named-inf", "pair", {"instance/parameter/name": "inf"}, "cannot be named"),
    ("name-that-forges-words", "pair", {"instance/parameter/name": "eps < 9"}, "cannot be named"),
    ("empty-range", "pair", {"instance/parameter/to": 0}, "range is empty"),
    ("wider-range", "pair", {"instance/parameter/from": -1}, "gap or an overlap in the pieces"),
    ("range-that-ends-at-a-root", "jump", {"instance/parameter/to": "r1"}, "must be an exact number"),
    ("x-and-values", "pair", {"instance/values": VALUES}, "needs x or values"),
    ("own-decomposition", "pair", {"instance/decomposition": []}, "unexpected key"),
    ("irrational-x", "pair", {"instance/x/1": "eps/e"}, "not rational"),
    ("parameter-in-an-exponent", "pair", {"instance/x/1": "2^eps"}, "not rational"),
    ("huge-degree", "pair", {"instance/x/1": "(eps^999)^999"}, "higher degree"),
    ("huge-coefficient", "pair", {"instance/x/1": "(9^9999)^9999"}, "more digits"),
    ("removable-pole-in-x", "pair", {"instance/x/1": "eps*(2*eps^2-1)^2/(2*eps^2-1)^2"}, "divides by zero"),
    ("negative-y", "pair", {"instance/y": [1, "eps-1e-30"]}, "y is negative somewhere"),
    # The roots.
    ("root-named-like-a-number", "jump", {"roots": {"1/2": R1}}, "a root cannot be named"),
    ("interval-without-a-root", "jump", {"roots/r1/upper": "707/1000"}, "does not isolate"),
    (
        "interval-with-three-roots",
        "jump",
        {"roots/r1": {"polynomial": [0, -1, 0, 2], "lower": -1, "upper": 1}},
        "isolate",
    ),
    ("root-under-two-names", "jump", {"roots/r2": R1}, "intervals of two roots meet"),
    ("rational-end-beside-a-root", "jump", {"roots/r1/upper": "1"}, "lies in the interval of a root"),
    ("reducible-polynomial", "jump", {"roots/r1/polynomial": [-1, -1, 2, 2]}, "must be irreducible"),
    ("fractional-coefficient", "pair", {"pieces/0/numerator": ["1/2"]}, "must be a whole number"),
    # The statement.
    ("no-pieces", "pair", {"pieces": []}, "gap or an overlap in the pieces"),
    ("gap-between-pieces", "pair", {"pieces": lambda cells: halves(cells, f"0.5{'0' * 30}1")}, "gap or an overlap"),
    (
        "piece-that-runs-backward",
        "pair",
        {"pieces": [PAIR_PIECES[0] | on(0, 2), PAIR_PIECES[0] | on(2, 1)]},
        "backward",
    ),
    ("piece-of-one-point", "pair", {"pieces": [PAIR_PIECES[0] | on(0, 0), *PAIR_PIECES]}, "is empty"),
    ("cell-across-two-pieces", "pair", {"pieces": halves}, "more than one piece"),
    (
        "pole-inside-a-piece",
        "pair",
        {"pieces/0": on(0, 1, **formula([1, -3], [2, -7, 3]))},
        "divides by zero somewhere",
    ),
    ("double-pole-inside-a-piece", "idle", {"pieces/0": on(0, 1, **formula(TOUCHING, TOUCHING))}, "divides by zero"),
    ("pole-at-a-breakpoint", "jump", {"pieces/0": on(0, "r1", **formula([2, 0, -4], [3, 0, -6]))}, "at an end"),
    ("formula-too-high", "pair", off_by_a_hair(1), "scheme does not reach"),
    ("formula-too-low", "pair", off_by_a_hair(-1), "weights y allow more"),
    ("wrong-limit", "pair", {"limits/from": "2/5"}, "does not tend to 2/5"),
    ("wrong-limit-at-infinity", "unbounded", {"limits/to": 0}, "does not tend to 0"),
    ("jump-left-unsaid", "jump", {"exceptions": GONE}, "stretch 2: upper, cell 1: the weights y allow more"),
    ("jump-of-the-wrong-size", "jump", {"exceptions/0/numerator": [2]}, "stretch 2: lower, cell 1"),
    ("jump-that-is-not-there", "pair", {"exceptions": [{"at": "1/2", **formula([1], [1])}]}, "no stretch of its own"),
    ("jump-outside-the-range", "jump", {"exceptions/0/at": "inf"}, "outside the range"),
    ("idle-but-not-1", "idle", {"pieces/0/numerator": [1, -1, 1]}, "c is 1"),
    # The stretches, and x.
    ("point-passed-over", "jump", {"stretches/1": GONE, "exceptions": GONE}, "must take turns"),
    ("stretch-missing", "jump", {"stretches/2": GONE}, "gap or an overlap in the stretches"),
    ("double-root-of-x", "jump", {"stretches": only_the_first_stretch, "exceptions": GONE}, "neither positive"),
    ("negative-x", "pair", {"instance/x/1": "-eps"}, "neither positive"),
    ("x-over-1", "relaxed", {"instance/x/1": "2*eps"}, "is over 1"),
    ("x-on-a-loop", "pair", {"instance/rank": 0}, "on the loop"),
    (
        "x-over-a-capacity-on-a-sliver",
        "relaxed",
        {"instance/x/1": "eps+1e-40-(2*eps^2-1)^2*eps^2/9"},
        "over a capacity",
    ),
    ("x-outside-on-a-sliver", "pair", {"instance/x/1": "eps+1e-40*eps*(1-eps)-(2*eps^2-1)^2*eps/2"}, "do not cover x"),
    ("infeasible-set", "pair", {f"{COVER}/sets/0/set": ["1", "2"]}, "a set is infeasible"),
    (
        "negative-share-of-a-set",
        "pair",
        {f"{COVER}/sets": lambda sets: [*sets, {"weight": [-1], "set": []}]},
        "negative",
    ),
    ("shares-over-1", "pair", {f"{COVER}/sets/0/weight": [1]}, "sum to over 1"),
    ("negative-denominator", "pair", {f"{COVER}/denominator": [-1]}, "not positive throughout"),
    ("gap-in-a-cover", "pair", {"stretches/0/covers/0": lambda cells: halves(cells, "2/3")}, "gap or an overlap"),
    ("no-cover", "pair", {"stretches/0/covers": []}, "covers has 0 entries"),
    # Values.
    ("negative-value", "values", {"instance/values/0/0/0": "2*eps-1"}, "negative somewhere"),
    ("probabilities-off", "values", {"instance/values/0/0/1": "1-eps/1e30"}, "do not sum to 1"),
    ("negative-price", "values", {PRICES: [[-1], [-1]]}, "price is negative"),
    ("x-not-the-dearest", "values", {PRICES: [[1], [2]]}, "not charged the most"),
    ("x-not-optimal", "values", {"instance/values/1/0/0": "eps"}, "beats its price"),
    ("values-cross-inside-a-cell", "values", {"instance/values/1/0/0": "2*eps"}, "changes its outcome"),
    ("x-of-a-stretch-without-values", "pair", {"stretches/0/x": PRICED["x"]}, "unexpected key"),
    # The scheme.
    (
        "gap-in-the-scheme",
        "pair",
        {"stretches/0/lower": lambda cells: halves(cells, "2/3")},
        "gap or an overlap in lower",
    ),
    ("negative-flow", "pair", {f"{LOWER}/flows/0": [-1, 2]}, "flow is negative"),
    ("flow-over-its-mass", "pair", {f"{LOWER}/flows/1": [1, 1]}, "over its mass"),
    ("flows-with-a-pole", "pair", {f"{LOWER}/denominator": TOUCHING}, "not positive throughout"),
    ("move-named-twice", "pair", {"stretches/0/moves": [BOTH_MOVES[0]] * 2}, "same state"),
    ("infeasible-move", "pair", {"stretches/0/moves/1/selected": ["1"]}, "infeasible after its history"),
    ("move-of-twins", "random", {"stretches/0/moves": [BOTH_MOVES[0] | {"arrived": []}]}, "by symmetry"),
    ("flows-offline", "offline", {LOWER: on(0, 1, denominator=[1], flows=[])}, "belong to an online model"),
    ("negative-share-of-a-rule", "random", {f"{LOWER}/mixture/0/weight": [-1, 2]}, "shares of the rules is negative"),
    ("shares-with-a-double-root", "random", {f"{LOWER}/mixture/0/weight": TOUCHING}, "are all 0 somewhere"),
    ("rule-that-is-not-listed", "random", {f"{LOWER}/mixture/0/rule": 1}, "position of a rule"),
    ("idle-rule", "random", {"stretches/0/rules/0/y": [0]}, "scheme does not reach"),
    ("twins-with-another-x", "random", {"instance/x/1": "eps^2/2"}, "does not preserve x"),
    ("twins-in-a-known-order", "random", {"arrival": "fixed"}, "symmetry does not apply"),
    # The dual weights.
    (
        "gap-in-the-weights",
        "pair",
        {"stretches/0/upper": lambda cells: halves(cells)[:1]},
        "gap or an overlap in upper",
    ),
    ("negative-weight", "pair", {f"{UPPER}/y/0": [-1, BIG]}, "weights y is negative"),
    ("weights-all-zero", "pair", {f"{UPPER}/y": [[], []]}, "are all 0"),
    ("weights-zero-at-the-point", "jump", {"stretches/1/upper/0/y": [R1["polynomial"]]}, "are all 0"),
    ("sign-change-inside-a-cell", "pair", {f"{UPPER}/y": [[1], [2]]}, "changes its outcome"),
    ("weights-cross-on-a-matroid", "offline", CROSSING_WEIGHTS, "changes its outcome"),
    ("weights-cross-on-a-matching", "offline-matching", CROSSING_WEIGHTS, "changes its outcome"),
    # Claims.
    ("claim-about-a-ratio", "pair", claim("at-least", "0") | {"claim/quantity": "ratio"}, "quantity cannot be"),
    ("constant-that-is-no-text", "pair", claim("at-least", 0), "must be text"),
    ("claim-false-near-an-end", "pair", claim("at-least", "1/2+1e-30"), "does not follow"),
    ("claim-false-on-a-sliver", "pair", claim("at-least", "1/(2-eps)+1e-60-(2*eps^2-1)^2"), "does not follow"),
    ("touching-is-no-refutation", "pair", claim("at-least", "1/(2-eps)-(2*eps^2-1)^2", "refuted"), "does not follow"),
    ("claim-false-at-the-jump", "jump", claim("equals", "2/3"), "does not follow"),
    ("irrational-claim-false", "pair", claim("at-least", "1-1/e"), "does not follow"),
    ("irrational-claim-true", "pair", claim("at-least", "1/e", "refuted"), "does not follow"),
    ("constant-with-a-pole", "pair", claim("at-least", "-1/(2*eps-1)^2"), "divides by zero"),
]


def invalid(source, changes):
    return changed(json.loads(json.dumps(SOURCES[source])), changes)
