"""One named invalid certificate for every way in which the checker can reject."""

import copy
import json
import random
from fractions import Fraction
from functools import cache

from exact_ocrs import Instance, Rule, evaluate, reduce, solve, verify
from tests.support import CASES, ROOT

GONE = object()
TIE = CASES["threshold-tie"]["instance"]
STEPS = "algorithms/0/steps"
HAT_SWAP = ["2", "1", "4", "3", "6", "5", "8", "7", "9"]


def erratum(number):
    (path,) = (ROOT / "proofs/errata").glob(f"{number}-*")
    return json.loads(path.read_text())


def of_kind(**keys):
    return lambda: solve(Instance(**keys, x=["1/3"] * 3))


SOURCES = {
    "fixed": lambda: solve("uniform:1,3"),
    "uneven": lambda: solve(CASES["rank-1-uneven"]["instance"]),
    "claim": lambda: verify("uniform:1,3", at_least="1/2"),
    "hat": lambda: solve("hat:1"),
    "random": lambda: solve(CASES["rank-1-uneven"]["instance"], "random"),
    "offline": lambda: solve("hat:1", "offline"),
    "twins": lambda: solve("uniform:2,9", "random"),
    "minors": lambda: solve("hat:4", "random"),
    "worst": lambda: solve(CASES["hidden-order-costs"]["instance"], "worst"),
    "unknown": lambda: solve("uniform:1,3", "unknown"),
    "almighty": lambda: solve("hat:1", "almighty-greedy"),
    "relaxed": lambda: solve(CASES["triangle-matchings-relaxed"]["instance"]),
    "values": lambda: solve(ROOT / "examples/prophet.json"),
    "linear": of_kind(kind="linear", field=4, vectors=[[1, 0], [0, 1], [1, 2]]),
    "partition": of_kind(kind="partition", sets=[[1, 2], [3]], capacities=1),
    "transversal": of_kind(kind="transversal", neighbors=[["a"], ["b"], ["b", "c"]]),
    "bases": of_kind(kind="bases", sets=[[1, 2], [1, 3], [2, 3]]),
    "circuits": of_kind(kind="circuits", sets=[[1, 2, 3]]),
    "threshold": lambda: evaluate(TIE, "threshold"),
    "timed": lambda: evaluate(TIE, "threshold", "random"),
    "threshold-worst": lambda: evaluate(CASES["threshold-rank-1"]["instance"] | {"y": [1, 1]}, "greedy", "worst"),
    "greedy": lambda: evaluate("hat:1", "greedy"),
    "greedy-worst": lambda: evaluate("hat:1", "greedy", "worst"),
    "matching": lambda: evaluate(Instance("matchings:3", y=1), "greedy"),
    "table": lambda: evaluate("uniform:1,2", lambda arrived, selected, element: not selected),
    "automaton": lambda: evaluate(Instance("uniform:1,2", y=[1, 2]), Rule.posted_price(1)),
    "automaton-worst": lambda: evaluate(
        Instance("uniform:1,2", y=[1, 2]), Rule.posted_price(1), "worst", quantity="ratio"
    ),
    "optimal": lambda: evaluate("hat:1", "optimal"),
    "mixture": lambda: reduce("hat:2"),
    **{f"erratum-{k}": lambda k=k: erratum(k) for k in (1, 2, 4)},
}


@cache
def valid(source):
    result = SOURCES[source]()
    return json.loads(json.dumps(getattr(result, "certificate", result)))


def moved(step):
    return lambda text: str(Fraction(text) + step)


def algorithm(name, **keys):
    return {"algorithms": [{"weight": "1", "name": name, **keys}]}


def decision(selected, element, **keys):
    return [{"selected": selected, "element": element, "probability": "1", **keys}]


def claiming(constant):
    return {"claim/constant": constant}


def all_ones(vector):
    return ["1"] * len(vector)


def intersection(*parts):
    return {"instance/kind": "intersection", "instance/rank": GONE, "instance/of": list(parts)}


def nested(depth):
    return {"kind": "intersection", "of": [nested(depth - 1)]} if depth else RANK_ONE


RANK_ONE = {"kind": "uniform", "rank": 1}
MANY_CIRCUITS = {"instance/sets": [[i] for i in range(1, 2002)], "instance/x": ["0"] * 2001, "instance/elements": GONE}
TINY = Fraction(1, 10**30)
DECISION = "scheme/0/decisions/0"
# The name, the valid certificate, its changes by path, and the words of the rejection.
FAULTS = [
    ("not-an-object", "fixed", {"": []}, "not a certificate"),
    ("later-format", "fixed", {"format": "exact-ocrs-certificate/2"}, "the format cannot be"),
    ("unknown-arrival", "fixed", {"arrival": "sideways"}, "arrival model cannot be"),
    ("missing-scheme", "fixed", {"scheme": GONE}, "lacks the key 'scheme'"),
    ("missing-y", "fixed", {"y": GONE}, "lacks the key 'y'"),
    ("missing-decomposition", "fixed", {"decompositions": []}, "has 0 entries"),
    ("unchecked-key", "fixed", {"also": "c = 1"}, "unexpected key"),
    ("rule-not-an-object", "fixed", {"scheme/0": 1}, "must be an object"),
    ("scheme-not-a-list", "fixed", {"scheme": {}}, "must be a list"),
    ("value-up", "fixed", {"value": moved(TINY)}, "the stated selection gives"),
    ("value-down", "fixed", {"value": moved(-TINY)}, "the stated selection gives"),
    ("value-up-random", "random", {"value": moved(TINY)}, "the stated selection gives"),
    ("value-down-offline", "offline", {"value": moved(-TINY)}, "the stated selection gives"),
    ("value-up-worst", "worst", {"value": moved(TINY)}, "the stated selection gives"),
    ("value-and-selection-up-worst", "worst", {"value": "1", "selection": all_ones}, "the scheme for one order"),
    ("value-and-selection-up", "fixed", {"value": "1", "selection": ["1/3"] * 3}, "the scheme reaches"),
    ("bounds-crossed", "fixed", {"upper": "1/2"}, "above the stated upper bound"),
    ("value-down-worst", "worst", {"value": moved(-TINY)}, "the stated upper bound"),
    ("value-up-unknown", "unknown", {"value": moved(TINY)}, "the stated selection gives"),
    ("value-up-almighty", "almighty", {"value": moved(TINY)}, "the stated selection gives"),
    ("value-not-a-number", "fixed", {"value": "len('abc')/5"}, "exact number"),
    ("value-true", "fixed", {"value": True}, "exact number"),
    ("value-huge-exponent", "fixed", {"value": "1e999999999"}, "exponent beyond"),
    ("wrong-selection", "fixed", {"selection/0": "1/3"}, "selection is not"),
    ("another-instance", "fixed", {"instance/rank": 2}, "the weights y give"),
    ("another-order", "uneven", {"instance/order": ["3", "2", "1"]}, "the scheme reaches"),
    ("another-model", "fixed", {"arrival": "offline"}, "unexpected key 'decisions'"),
    ("short-y", "fixed", {"y": ["1", "1"]}, "has 2 entries"),
    ("negative-y", "fixed", {"y/0": "-1"}, "below 0"),
    ("zero-y", "fixed", {"y": ["0", "0", "0"]}, "zero on every element"),
    (
        "loose-y",
        "offline",
        {"scheme": lambda rules: [{"y": valid("offline")["y"]} | r for r in rules], "y": ["1", "0", "0"]},
        "the weights y give",
    ),
    ("probability-over-1", "fixed", {f"{DECISION}/probability": "11/10"}, "over 1"),
    ("negative-probability", "fixed", {f"{DECISION}/probability": "-1/10"}, "below 0"),
    ("weights-over-1", "fixed", {"scheme": lambda rules: rules * 2}, "sum to 2"),
    ("infeasible-acceptance", "fixed", {"scheme/0/decisions": decision(["1"], "2")}, "infeasible after"),
    (
        "infeasible-acceptance-random",
        "random",
        {"scheme/0/decisions": decision(["1"], "2", arrived=["1"])},
        "infeasible after",
    ),
    ("selected-before-arriving", "hat", {"scheme/0/decisions": decision(["3"], "1")}, "infeasible after"),
    ("index-minus-1", "fixed", {f"{DECISION}/element": -1}, "'-1' is not an element"),
    ("order-index-minus-1", "fixed", {f"{DECISION}/order": -1}, "below 0"),
    ("fractional-index", "fixed", {"scheme/0/denominator": "1/2"}, "whole number"),
    ("one-state-twice", "fixed", {"scheme/0/decisions": decision([], "1") * 2}, "same state"),
    ("label-not-text", "fixed", {"instance/elements/0": None}, "a label cannot be"),
    ("label-a-bare-number", "hat", {"instance/edges/0/0": 1.5}, "a label cannot be"),
    ("label-with-a-surrogate", "hat", {"instance/edges/0/0": "a\ud800"}, "a label cannot be"),
    ("label-empty", "hat", {"instance/edges/0/0": ""}, "cannot be empty"),
    ("label-with-a-space", "hat", {"instance/edges/0/0": "a "}, "ends with a space"),
    ("label-decomposed", "hat", {"instance/edges/0/0": "e\u0301"}, "normal form NFC"),
    ("label-with-invisible", "hat", {"instance/edges/0/0": "a\u200b"}, "invisible character U.200B"),
    ("label-with-joiner-after-ascii", "hat", {"instance/edges/0/0": "a\u200d"}, "invisible character U.200D"),
    ("label-with-filler", "fixed", {"instance/elements/0": "\u3164"}, "invisible character U.3164"),
    ("reference-with-a-space", "fixed", {"instance/order/0": " 1"}, "ends with a space"),
    ("elements-look-the-same", "fixed", {"instance/elements": ["a b", "a\xa0b", "c"]}, "same among the elements"),
    ("vertices-look-the-same", "hat", {"instance/edges/0": ["\xe9", "\xe9\u200d"]}, "same among the vertices"),
    ("neighbors-look-the-same", "transversal", {"instance/neighbors/1": ["a\x00"]}, "look the same"),
    ("neighbor-repeated", "transversal", {"instance/neighbors/0": ["a", "a"]}, "repeated in an edge or a list"),
    ("vertex-repeated-in-an-edge", "matching", {"instance/edges/0": [1, "1"]}, "repeated in an edge"),
    ("empty-edge", "matching", {"instance/edges/0": []}, "at least one vertex"),
    ("edge-with-three-ends", "hat", {"instance/edges/0": ["a", "b", "c"]}, "an edge has 3 entries"),
    ("name-not-text", "fixed", {"instance/name": {"c": "1"}}, "name must be text"),
    ("empty-intersection", "fixed", intersection(), "at least one part"),
    ("too-many-parts", "fixed", intersection(*[RANK_ONE] * 101), "more entries than the limit of 100"),
    ("intersection-too-deep", "fixed", intersection(nested(9)), "intersections are nested deeper"),
    ("too-many-sets", "bases", {"instance/sets": lambda sets: sets * 6667}, "limit of 20000"),
    ("too-many-circuits", "circuits", MANY_CIRCUITS, "more circuits"),
    ("modulus-of-the-rationals", "linear", {"instance/field": "Q", "instance/modulus": "t"}, "Q has no modulus"),
    ("modulus-of-a-prime-field", "linear", {"instance/field": 3, "instance/modulus": "t"}, "prime order has no"),
    ("modulus-of-another-kind", "fixed", {"instance/modulus": "t"}, "unexpected key 'modulus'"),
    ("modulus-not-text", "linear", {"instance/modulus": 7}, "modulus must be text"),
    ("modulus-respelled", "linear", {"instance/modulus": "t^2+t+1"}, "canonical form"),
    ("modulus-of-another-degree", "linear", {"instance/modulus": "t^3 + t + 1"}, "monic of degree 2"),
    ("modulus-not-monic", "linear", {"instance/field": 9, "instance/modulus": "2t^2 + 2"}, "monic of degree 2"),
    ("modulus-reducible", "linear", {"instance/modulus": "t^2 + 1"}, "is reducible"),
    ("repeated-label", "fixed", {"instance/elements/0": "2"}, "label is repeated"),
    ("repeated-in-order", "fixed", {"instance/order/0": "2"}, "repeated in an order"),
    ("no-x", "fixed", {"instance/x": GONE}, "needs x or values"),
    ("too-many-elements", "fixed", {"instance/x": ["0"] * 5001}, "more elements"),
    ("no-distribution", "fixed", {"arrival": "distribution"}, "no distribution over orders"),
    (
        "part-not-an-object",
        "fixed",
        {"instance/kind": "intersection", "instance/rank": GONE, "instance/of": [1]},
        "a constraint must be",
    ),
    ("x-outside-polytope", "fixed", {"instance/x/0": "1/2"}, "marginals"),
    ("infeasible-decomposition", "fixed", {"decompositions/0/0/set": ["1", "2"]}, "decomposition is infeasible"),
    ("mass-on-a-loop", "fixed", {"instance/rank": 0}, "on the loop"),
    ("x-outside-relaxation", "relaxed", {"instance/x/0": "2/3"}, "on a capacity of 1"),
    ("relaxation-dropped", "relaxed", {"instance/relaxation": False}, "has 0 entries"),
    ("relaxation-not-a-flag", "relaxed", {"instance/relaxation": "no"}, "true or false"),
    ("another-decomposition", "threshold", {"decompositions/0": lambda sets: sets[::-1]}, "instance's own"),
    ("no-ex-ante-proof", "values", {"ex_ante_proof": GONE}, "goes with values"),
    ("x-not-shown-optimal", "values", {"ex_ante_proof/prices/0/0": "100"}, "the prices allow"),
    ("values-not-a-distribution", "values", {"instance/values/0/0/1": "1/2"}, "do not sum to 1"),
    ("field-of-order-6", "linear", {"instance/field": 6}, "no field of order 6"),
    ("overlapping-parts", "partition", {"instance/sets/1": ["2", "3"]}, "overlap"),
    ("crossing-sets", "partition", {"instance/kind": "laminar", "instance/sets/1": ["2", "3"]}, "in a laminar"),
    ("unequal-bases", "bases", {"instance/sets/0": ["1"]}, "differ in size"),
    (
        "no-basis-exchange",
        "bases",
        {"instance/sets": [[1, 2], [3, 4]], "instance/x": ["0"] * 4, "instance/elements": GONE},
        "exchange axiom",
    ),
    ("empty-circuit", "circuits", {"instance/sets": [[]]}, "empty set"),
    ("no-circuit-elimination", "circuits", {"instance/sets": [[1, 2], [2, 3]]}, "not those of a matroid"),
    ("symmetry-moves-x", "minors", {"symmetry/generators/0": HAT_SWAP[::-1]}, "does not preserve x"),
    ("symmetry-moves-sets", "minors", {"symmetry/generators/0": [*"321456789"]}, "the feasible sets"),
    ("false-twins", "minors", {"symmetry/twins": [["1", "3"]]}, "the feasible sets"),
    ("twin-twice", "twins", {"symmetry/twins": lambda classes: classes * 2}, "in two classes"),
    ("y-breaks-symmetry", "twins", {"y/0": "7"}, "within an orbit"),
    (
        "decision-breaks-symmetry",
        "twins",
        {"scheme/0/decisions": decision([], "1", arrived=[])},
        "cannot list decisions",
    ),
    ("symmetry-in-known-order", "fixed", {"symmetry": {"twins": [["1", "2"]]}}, "order is known"),
    ("minors-of-no-graph", "twins", {"symmetry/isomorphic_minors": True}, "only to a graphic matroid"),
    ("minors-not-a-flag", "minors", {"symmetry/isomorphic_minors": 1}, "true or false"),
    ("order-left-out", "worst", {"exceptions": []}, "no scheme reaches"),
    ("prefix-not-played", "unknown", {"y/0/prefix": ["3"]}, "not among those"),
    ("infeasible-subfamily", "almighty", {"scheme/0/sets": [["1", "2", "3"]]}, "subfamily is infeasible"),
    ("false-verdict", "claim", {"claim/verdict": "refuted"}, "does not follow"),
    ("false-claim", "claim", claiming("3/5+1e-40"), "does not follow"),
    ("false-irrational-claim", "claim", claiming("1-1/e"), "does not follow"),
    ("claim-not-text", "claim", claiming(0), "must be text"),
    ("claim-not-a-formula", "claim", claiming("(1"), "not a formula"),
    ("claim-a-point", "claim", claiming("."), "exact number"),
    ("claim-a-point-with-exponent", "claim", claiming(".e1"), "exact number"),
    ("claim-too-long", "claim", claiming("1+" * 200 + "1"), "longer than"),
    ("claim-too-deep", "claim", claiming("(" * 60 + "1" + ")" * 60), "nested deeper"),
    ("claim-power-tower", "claim", claiming("9^9^9"), "exponent beyond"),
    ("claim-exp-tower", "claim", claiming("exp(exp(99))"), "exponent beyond"),
    ("claim-too-many-digits", "claim", claiming("(9^9999)^9999"), "more digits"),
    ("claim-divides-by-zero", "claim", claiming("1/(e-e)"), "divides by zero"),
    ("algorithm-value-up", "threshold", {"value": moved(TINY)}, "value is stated as"),
    ("algorithm-range-for-rational", "greedy", {"upper": "1"}, "value is stated as"),
    ("wrong-ratio", "threshold", {"figures/ratio": "1"}, "ratio is stated as"),
    ("wrong-prophet", "threshold", {"figures/prophet": "2"}, "prophet is stated as"),
    ("wrong-best-online", "threshold", {"figures/best_online": "2"}, "best_online is stated as"),
    ("another-alpha", "threshold", {"algorithms/0/alpha": "1/4"}, "is stated as"),
    ("enclosure-misses", "timed", {"value": moved(TINY), "upper": moved(TINY)}, "value is stated as"),
    ("enclosure-too-narrow", "timed", {"value": "0", "upper": "1/1" + "0" * 100_000}, "narrower than"),
    ("mixture-reweighted", "mixture", {"algorithms": lambda own: [own[0] | {"weight": "1"}]}, "is stated as"),
    ("algorithm-unknown-order", "optimal", {"arrival": "unknown"}, "arrival model cannot be"),
    ("unused-y-unread", "optimal", {"algorithms/0/scheme/0/y": ["1"] * 3, "algorithms/0/y": {}}, "must be a list"),
    ("figures-without-values", "greedy", {"figures": {"ratio": "1"}}, "need an instance with values"),
    ("threshold-without-values", "greedy", algorithm("threshold", alpha="1/2"), "needs values"),
    ("threshold-without-alpha", "threshold", algorithm("threshold"), "needs alpha"),
    ("threshold-on-a-matching", "matching", algorithm("threshold", alpha="1/2"), "only on a matroid"),
    ("sampled-prices-on-a-matching", "matching", algorithm("kleinberg-weinberg", alpha="1/2"), "only on a matroid"),
    ("chain-on-a-matching", "matching", algorithm("chain"), "only on a matroid"),
    ("halving-in-rank-2", "greedy", algorithm("halving"), "only for rank 1"),
    ("exponential-in-fixed-order", "threshold", algorithm("exponential"), "in random order"),
    ("magician-on-a-graph", "mixture", algorithm("magician", alpha="1/2"), "uniform matroid"),
    ("table-accepts-infeasible", "table", {"algorithms/0/table/2/probability": "1"}, "accepts an infeasible"),
    ("table-lacks-a-row", "table", {"algorithms/0/table": lambda rows: rows[1:]}, "has no row"),
    ("automaton-accepts-infeasible", "automaton", {f"{STEPS}/2/outcomes/0/accept": True}, "accepts an infeasible"),
    ("automaton-lacks-a-step", "automaton", {STEPS: lambda steps: steps[:-1]}, "has no step"),
    ("automaton-step-twice", "automaton", {STEPS: lambda steps: steps * 2}, "same state and arrival"),
    ("automaton-starts-nowhere", "automaton", {"algorithms/0/start/0/state": 99}, "has no step"),
    ("automaton-start-short", "automaton", {"algorithms/0/start/0/weight": "1/2"}, "sum to 1/2"),
    ("automaton-outcomes-short", "automaton", {f"{STEPS}/0/outcomes/0/weight": "1/2"}, "sum to 1/2"),
    ("automaton-step-without-value", "automaton", {f"{STEPS}/0/value": GONE}, "lacks the key 'value'"),
    ("automaton-for-another-value", "automaton", {f"{STEPS}/0/value": "7"}, "has no step"),
    ("automaton-decides-otherwise", "automaton", {f"{STEPS}/0/outcomes/0/accept": False}, "but comes to"),
    ("automaton-decision-as-text", "automaton", {f"{STEPS}/0/outcomes/0/accept": "false"}, "true or false"),
    (
        "automaton-for-one-order",
        "automaton",
        {"arrival": "worst", "order": ["1", "2"], "minimises": "value", "figures": GONE},
        "has no step",
    ),
    ("automaton-in-a-better-order", "automaton-worst", {"order": ["2", "1"]}, "but comes to"),
    ("table-row-twice", "table", {"algorithms/0/table": lambda rows: rows * 2}, "same history"),
    (
        "not-the-worst-order",
        "threshold-worst",
        {"order": ["2", "1"], "value": "9/10", "selection": ["81/100", "1/10"]},
        "another gives",
    ),
    (
        "worst-order-of-a-mixture",
        "greedy-worst",
        {"algorithms": [{"weight": "1/2", "name": "greedy"}] * 2},
        "one algorithm",
    ),
    ("worst-value-without-values", "greedy-worst", {"minimises": "expected_value"}, "needs an instance with values"),
    ("worst-order-of-a-scheme", "greedy-worst", algorithm("scheme", y=[], scheme=[]), "listed scheme"),
    ("worst-best-online", "threshold-worst", {"figures/best_online": "1"}, "best_online is not defined"),
    ("worst-other-values", "threshold-worst", algorithm("threshold", alpha="0", y=["1", "1"]), "own values"),
    ("erratum-wrong-difference", "erratum-1", {"value": moved(TINY)}, "stated difference"),
    ("erratum-statement-holds", "erratum-1", {"instance/y": ["1", "0"], "value": "0"}, "statement holds"),
    ("erratum-in-another-model", "erratum-1", {"arrival": "random"}, "arrival model of lemma-3.6-utility"),
    ("erratum-without-values", "erratum-1", {"instance/y": GONE}, "needs values"),
    ("erratum-impossible-draw", "erratum-2", {"witness/drawn": ["1", "2"]}, "probability zero"),
    ("erratum-in-rank-2", "erratum-4", {"instance/rank": 2}, "about rank 1"),
]
FAULTS_UNDER_A_TIME_LIMIT = [("value-not-json", "fixed", {"value": Fraction(3, 5)}, "cannot hold a value of type")]


def endless():
    """A certificate whose check spends minutes in single steps on very long numbers."""
    rng = random.Random(0)
    sizes = ["/".join("".join(rng.choices("123456789", k=400_000)) for _ in "pq") for _ in range(3)]
    knapsack = {"kind": "knapsack", "sizes": sizes, "capacity": "100", "x": ["1/3"] * 3}
    return valid("fixed") | {"instance": knapsack}


def invalid(source, changes):
    return changed(valid(source), changes)


def changed(certificate, changes):
    holder = {"": copy.deepcopy(certificate)}
    for path, change in changes.items():
        *way, last = ["", *(int(key) if key.isdigit() else key for key in path.split("/") if key)]
        place = holder
        for key in way:
            place = place[key]
        if change is GONE:
            del place[last]
        else:
            place[last] = change(place[last]) if callable(change) else change
    return holder[""]
