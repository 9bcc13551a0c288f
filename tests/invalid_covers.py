"""One named invalid certificate for every way to cheat about every x.

The valid certificates that they start from are written out here, so that they owe nothing to the solver.
"""

import json
from fractions import Fraction

from tests.invalid_certificates import GONE, TINY, changed, moved

HUGE = 10**30


def move(element, *selected, **keys):
    return {"selected": list(selected), "element": element, **keys}


def leaf(denominator, *flows, **keys):
    return {"denominator": denominator, "flows": [list(of_term) for of_term in flows], **keys}


def halves(points, moves):
    """Every move is willing with mass 1/2, at every point."""
    return leaf(2, *[[1] * moves] * points)


def cover(moves, corners, step, **keys):
    cell = {"corners": list(range(len(corners))), "steps": [step]}
    return {"moves": moves, "corners": corners, "cells": [cell], **keys}


def certificate(instance, size, arrival, value, factors, **keys):
    labels = [str(i) for i in range(1, size + 1)]
    head = {"format": "exact-ocrs-certificate/1", "subject": "every-x", "instance": instance | {"elements": labels}}
    return head | {"arrival": arrival, "value": value, "factors": factors, **keys}


def first_is_sure(size, elements, z):
    """The hardest point of rank 1."""
    x = ["1"] + ["0"] * (size - 1)
    return {"elements": elements, "x": x, "z": z, "decompositions": [[{"weight": "1", "set": ["1"]}]]}


def pair(first, **keys):
    """The cover of two elements of which one can be selected. The second takes what is left."""
    return cover([move(first)], [["1"]], halves(1, 1), **keys)


def magician(size=3, instance=None, **keys):
    """On the first three elements."""
    whole = cover([move("1"), move("2")], [["1", "0"], ["0", "1"]], halves(2, 2)) | keys
    hardest = first_is_sure(size, ["1", "2", "3"], ["1", "0", "1"] + ["0"] * (size - 3))
    factor = {"elements": ["1", "2", "3"], "covers": [whole]}
    return certificate(instance or RANK_ONE, size, "fixed", "1/2", [factor], hardest=hardest)


def two_pairs(instance):
    factors = [{"elements": [a, b], "covers": [pair(a)]} for a, b in ("12", "34")]
    return certificate(instance, 4, "fixed", "1/2", factors, upper="1")


def hidden_pair(instance, arrival, value, step, corners, **keys):
    moves = [move("1", arrived=[]), move("2", arrived=[])]
    factor = {"elements": ["1", "2"], "covers": [cover(moves, corners, step)], **keys}
    return certificate(instance, 2, arrival, value, [factor], upper="1")


def relaxed_triangle(instance, inequalities):
    whole = cover([move("1"), move("2")], [["1", "1"]], leaf(3, [1, 1]))
    factor = {"elements": ["1", "2", "3"], "inequalities": inequalities, "covers": [whole]}
    return certificate(instance | {"relaxation": True}, 3, "fixed", "1/3", [factor], upper="1")


def at_most(bound, *sizes):
    return {"sizes": list(sizes), "bound": bound}


def every_order(covers, **keys):
    factor = {"elements": ["1", "2"], "covers": covers, **keys}
    return certificate(RANK_ONE, 2, "worst", "1/2", [factor], hardest=first_is_sure(2, ["1", "2"], ["1", "1"]))


RANK_ONE = {"kind": "uniform", "rank": 1}
TWINS = {"twins": [["1", "2"]]}
TRIANGLE = {"kind": "matching", "edges": [["a", "b"], ["b", "c"], ["a", "c"]]}
EACH_PAIR = [at_most(1, 1, 1, 0), at_most(1, 0, 1, 1), at_most(1, 1, 0, 1)]
PAIRS = [{"kind": "partition", "sets": [list(both)], "capacities": [1]} for both in ("12", "23", "13")]
AXES = [["1", "0"], ["0", "1"]]
ONE_SIDE = [["1", "0"], ["1/2", "1/2"]]
CUT = {"symmetry": TWINS, "inequalities": [at_most(1, 1, 1)]}
PREFIXES = [{"prefix": ["1"], "z": "1"}, {"prefix": ["1", "2"], "z": "1"}]
SOURCES = {
    "magician": magician(),
    "claim": magician() | {"claim": {"quantity": "value", "relation": "equals", "constant": "1/2", "verdict": "holds"}},
    "loop": magician(4, {"kind": "partition", "sets": [["1", "2", "3"], ["4"]], "capacities": [1, 0]}),
    "halved": magician(cells=[{"corners": [0, 1], "steps": [{"halve": [0, 1]}, halves(2, 2), halves(2, 2)]}]),
    "quadratic": magician(cells=[{"corners": [0, 1], "steps": [halves(3, 2) | {"degree": 2}]}]),
    "exchange": magician(
        corners=[*AXES, ["1/2", "1/2"]],
        heights=[1, 1, 0],
        exchanges=[[[0, 1], [1, 1], [2, -2]]],
        cells=[{"corners": [end, 2], "steps": [halves(2, 2)]} for end in (0, 1)],
    ),
    "matroid-product": two_pairs({"kind": "partition", "sets": [["1", "2"], ["3", "4"]], "capacities": [1, 1]}),
    "matching-product": two_pairs({"kind": "matching", "edges": [["a", "b"], ["b", "c"], ["d", "e"], ["e", "f"]]}),
    "all-loops": certificate({"kind": "uniform", "rank": 0}, 2, "fixed", "1", []),
    "random": hidden_pair(RANK_ONE, "random", "1/2", halves(2, 2), AXES),
    "cut": hidden_pair(RANK_ONE, "random", "1/2", halves(2, 2), ONE_SIDE, **CUT),
    "unknown": hidden_pair(RANK_ONE, "unknown", "1/2", halves(2, 2), ONE_SIDE, **CUT)
    | {"upper": "1/2", "hardest": first_is_sure(2, ["1", "2"], PREFIXES)},
    "knapsack": hidden_pair(
        {"kind": "knapsack", "sizes": ["2", "3"], "capacity": "3", "relaxation": True},
        "random",
        "1/2",
        halves(1, 2),
        [["1", "1"]],
        inequalities=[at_most(3, 2, 3)],
    ),
    "relaxed": relaxed_triangle(TRIANGLE, EACH_PAIR),
    "intersection": relaxed_triangle({"kind": "intersection", "of": PAIRS}, EACH_PAIR),
    "worst": every_order([pair(order[0], order=list(order)) for order in ("12", "21")]),
    "worst-twins": every_order([pair("1", order=["1", "2"])], **CUT),
}

FACTOR = "factors/0"
COVER = f"{FACTOR}/covers/0"
STEPS = f"{COVER}/cells/0/steps"
LEAF = f"{STEPS}/0"
NO_UPPER = {"hardest": GONE, "upper": "1"}


def one_raised(terms, term, flow):
    """Flows of 1/2, of which one is 1e-30 more."""
    flows = [[HUGE // 2] * 2 for _ in range(terms)]
    flows[term][flow] += 1
    return {f"{LEAF}/denominator": str(HUGE), f"{LEAF}/flows": flows}


# The name, the valid certificate, its changes by path, and the words of the rejection.
FAULTS = [
    # The statement
    ("unchecked-key", "magician", {"also": "c = 1"}, "unexpected key 'also'"),
    ("instance-with-x", "magician", {"instance/x": ["0"] * 3}, "unexpected key 'x'"),
    ("instance-without-labels", "magician", {"instance/elements": GONE}, "lacks the key 'elements'"),
    ("offline", "magician", {"arrival": "offline"}, "for every x, the arrival model cannot be 'offline'"),
    ("almighty", "magician", {"arrival": "almighty-greedy"}, "for every x, the arrival model cannot be"),
    ("no-distribution", "magician", {"arrival": "distribution"}, "no distribution over orders"),
    ("bounds-crossed", "magician", {"upper": "1/3"}, "above the stated upper bound"),
    ("value-without-factors", "magician", {"factors": GONE}, "the value 1/2 needs factors"),
    ("negative-value", "magician", {"value": "-1", "upper": "1/2"}, "the value -1 is negative"),
    ("upper-without-hardest", "magician", {"hardest": GONE}, "the upper bound 1/2 needs a hardest point"),
    ("over-one-on-loops", "all-loops", {"value": "2"}, "the upper bound 2 needs a hardest point"),
    ("wrong-verdict", "claim", {"claim/verdict": "refuted"}, "does not follow"),
    ("claim-1e-30-too-high", "claim", {"claim/constant": "1/2 + 1e-30"}, "does not follow"),
    ("claim-inside-the-gap", "claim", NO_UPPER, "does not follow"),
    ("claim-about-a-ratio", "claim", {"claim/quantity": "ratio"}, "quantity cannot be 'ratio'"),
    # The hardest point
    (
        "weight-on-a-loop",
        "loop",
        {"hardest/elements": list("1234"), "hardest/z/3": "1", "value": "1/3"},
        "the loop '4'",
    ),
    ("weight-on-an-absent-loop", "loop", {"hardest/z/3": "1", "value": "1/3"}, "z is positive on an element that"),
    ("weight-on-an-absent-prefix", "unknown", {"hardest/elements": ["1"]}, "z is positive on an element that"),
    ("weight-on-the-empty-prefix", "unknown", {"hardest/z/0/prefix": []}, "z is positive on an element that"),
    ("negative-weight", "magician", {"hardest/z/1": "-1"}, "below 0"),
    ("negative-weight-on-a-prefix", "unknown", {"hardest/z/0/z": "-1"}, "below 0"),
    ("no-weight", "magician", {"hardest/z": ["0"] * 3}, "z is zero everywhere"),
    ("x-on-an-absent-element", "magician", {"hardest/elements": ["2", "3"]}, "x is positive on an element that"),
    ("hardest-x-outside-the-polytope", "magician", {"hardest/x/1": "1"}, "marginals of the decomposition are not x"),
    ("hardest-x-undecomposed", "magician", {"hardest/decompositions": []}, "has 0 entries"),
    (
        "hardest-x-outside-the-relaxation",
        "relaxed",
        {"hardest": {"elements": list("123"), "x": ["1", "1", "0"], "z": ["1"] * 3, "decompositions": []}},
        "x puts 2 on a capacity of 1",
    ),
    (
        "hardest-x-over-one",
        "knapsack",
        {"hardest": {"elements": list("12"), "x": ["3/2", "0"], "z": ["1"] * 2, "decompositions": []}},
        "which is over 1",
    ),
    ("upper-1e-30-too-low", "magician", {"value": moved(-TINY)}, "but the weights z give 1/2"),
    ("upper-1e-30-too-high", "magician", {"upper": str(Fraction(1, 2) + TINY)}, "but the weights z give 1/2"),
    ("hardest-in-an-easy-order", "worst", {"hardest/elements": ["2", "1"]}, "but the weights z give 1$"),
    # The factors
    ("no-factors", "magician", {"factors": []}, "must hold each element once"),
    ("missing-factor", "matroid-product", {"factors/1": GONE}, "must hold each element once"),
    ("repeated-factor", "matroid-product", {"factors": lambda both: [both[0]] * 2}, "must hold each element once"),
    ("loop-in-a-factor", "loop", {f"{FACTOR}/elements": list("1234")}, "and no loop"),
    ("empty-factor", "magician", {f"{FACTOR}/elements": []}, "a factor needs an element"),
    (
        "false-factors-of-a-matroid",
        "matroid-product",
        {"instance/sets": [list("1234")], "instance/capacities": [1]},
        "not the product",
    ),
    ("false-factors-of-a-matching", "matching-product", {"instance/edges/2/0": "c"}, "not the product"),
    (
        "ranks-add-up-but-no-product",
        "matching-product",
        {"instance/edges/1": ["a", "c"], "instance/edges/3": ["d", "c"], "instance/edges/2": ["d", "e"]},
        "not the product",
    ),
    ("no-cover", "magician", {f"{FACTOR}/covers": []}, "exactly one cover"),
    ("two-covers", "magician", {f"{FACTOR}/covers": lambda covers: covers * 2}, "exactly one cover"),
    # Symmetry and orders
    ("symmetry-in-a-told-order", "magician", {f"{FACTOR}/symmetry": TWINS}, "does not apply when the order is known"),
    (
        "symmetry-forward-and-backward",
        "magician",
        {"arrival": "forward-backward", f"{FACTOR}/symmetry": TWINS},
        "does not apply when the order is known",
    ),
    ("minors", "cut", {f"{FACTOR}/symmetry/isomorphic_minors": True}, "isomorphic_minors applies only"),
    (
        "false-symmetry",
        "cut",
        {
            "instance": {"kind": "maximal", "sets": [["1", "3"], ["2"]], "elements": list("123")},
            f"{FACTOR}/elements": list("123"),
            f"{FACTOR}/inequalities": [],
        },
        "does not preserve the feasible sets",
    ),
    (
        "symmetry-between-factors",
        "matroid-product",
        {
            "arrival": "worst",
            f"{COVER}/order": ["1", "2"],
            "factors/1/covers/0/order": ["3", "4"],
            f"{FACTOR}/symmetry": {"generators": [list("3412")]},
        },
        "moves an element outside its factor",
    ),
    ("symmetry-of-the-sets-alone", "knapsack", {f"{FACTOR}/symmetry": TWINS}, "does not preserve the inequalities"),
    ("cut-without-symmetry", "cut", {f"{FACTOR}/symmetry": GONE}, r"its vertex \(0, 1\) lies below none"),
    ("cut-on-the-wrong-side", "cut", {f"{COVER}/corners/0": ["0", "1"]}, r"its vertex \(1, 0\) lies below none"),
    (
        "cut-as-well-as-orders",
        "worst-twins",
        {f"{COVER}/moves": [move("1"), move("2")], f"{COVER}/corners": ONE_SIDE, f"{LEAF}/flows": [[1, 1]]},
        r"its vertex \(0, 1\) lies below none",
    ),
    ("missing-order", "worst", {f"{FACTOR}/covers/1": GONE}, r"no cover has the order \['2', '1'\]"),
    ("orders-without-symmetry", "worst-twins", {f"{FACTOR}/symmetry": GONE}, "no cover has the order"),
    ("short-order", "worst", {f"{COVER}/order": ["1"]}, "must be of the factor's elements"),
    (
        "long-order",
        "matroid-product",
        {"arrival": "worst", f"{COVER}/order": list("123")},
        "must be of the factor's elements",
    ),
    ("order-in-another-model", "magician", {f"{COVER}/order": list("321")}, "unexpected key 'order'"),
    ("flows-of-another-order", "worst", {f"{FACTOR}/covers/1/moves/0/element": "1"}, "'2' gets only 0"),
    ("second-order-short", "worst", {f"{FACTOR}/covers/1/cells/0/steps/0/denominator": 3}, r"covers\[1\].*only 1/3"),
    # The start
    ("start-misses-a-feasible-set", "magician", {f"{COVER}/corners/1/1": str(1 - TINY)}, "miss part of the polytope"),
    ("start-misses-a-pair", "magician", {"instance/rank": 2, **NO_UPPER}, "miss part of the polytope"),
    ("start-misses-a-vertex", "cut", {f"{COVER}/corners/1/1": moved(-TINY)}, r"its vertex \(1/2, 1/2\) lies below"),
    ("no-corners", "magician", {f"{COVER}/corners": [], f"{COVER}/cells": []}, "miss part of the polytope"),
    ("corner-over-one", "magician", {f"{COVER}/corners/0/0": "2"}, "which is over 1"),
    ("corner-below-zero", "magician", {f"{COVER}/corners/0/1": "-1"}, "which is below 0"),
    ("corner-too-short", "magician", {f"{COVER}/corners/0": ["1"]}, "has 1 entries, and must have 2"),
    ("relaxation-as-polytope", "relaxed", {f"{FACTOR}/inequalities": GONE}, "a relaxation needs inequalities"),
    ("intersection-as-polytope", "intersection", {f"{FACTOR}/inequalities": GONE}, "a relaxation needs inequalities"),
    (
        "one-hull-as-polytope",
        "intersection",
        {"instance/of": [PAIRS[0], TRIANGLE], f"{FACTOR}/inequalities": GONE},
        "a relaxation needs inequalities",
    ),
    ("invalid-inequality", "cut", {f"{FACTOR}/inequalities/0/bound": str(1 - TINY)}, "not shown to hold"),
    ("odd-set-in-a-relaxation", "relaxed", {f"{FACTOR}/inequalities/2": at_most(1, 1, 1, 1)}, "not shown to hold"),
    ("odd-set-in-an-intersection", "intersection", {f"{FACTOR}/inequalities/2/sizes/1": 1}, "not shown to hold"),
    ("smaller-knapsack", "knapsack", {f"{FACTOR}/inequalities/0/bound": str(3 - TINY)}, "not shown to hold"),
    ("negative-size", "cut", {f"{FACTOR}/inequalities/0/sizes/0": "-1"}, "which is below 0"),
    ("bound-of-zero", "knapsack", {f"{FACTOR}/inequalities/0": at_most(0, 0, 0)}, "the bound must be positive"),
    # The cells
    ("missing-cell", "exchange", {f"{COVER}/cells/1": GONE}, r"a cell is missing: none holds the corners \[1, 2\]"),
    ("no-cells", "magician", {f"{COVER}/cells": []}, "a cell is missing: none holds"),
    ("missing-half", "halved", {f"{STEPS}/2": GONE}, "a cell is missing: the steps end"),
    ("no-steps", "magician", {STEPS: []}, "a cell is missing: the steps end"),
    ("steps-left-over", "halved", {STEPS: lambda steps: steps[1::-1]}, "steps left over"),
    ("missing-dependency", "exchange", {f"{COVER}/exchanges": []}, r"none holds the corners \[0, 1, 2\]"),
    ("false-dependency", "exchange", {f"{COVER}/corners/2/1": moved(-TINY)}, "it lowers a coordinate"),
    ("dependency-that-makes-weight", "exchange", {f"{COVER}/exchanges/0/2/1": -3}, "do not sum to 0"),
    ("dependency-that-loses-weight", "exchange", {f"{COVER}/exchanges/0/2/1": -1}, "do not sum to 0"),
    ("dependency-on-the-level", "exchange", {f"{COVER}/heights/2": 1}, "does not lower the height"),
    ("dependency-without-heights", "exchange", {f"{COVER}/heights": GONE}, "does not lower the height"),
    ("empty-dependency", "exchange", {f"{COVER}/exchanges/0": []}, "does not lower the height"),
    ("corner-twice-in-a-dependency", "exchange", {f"{COVER}/exchanges/0/1/0": 0}, "a corner is repeated"),
    ("no-such-corner", "magician", {f"{COVER}/cells/0/corners/1": 2}, "position is 2, which is over 1"),
    ("no-such-corner-in-a-dependency", "exchange", {f"{COVER}/exchanges/0/0/0": 3}, "position is 3, which is over 2"),
    ("no-such-point", "halved", {f"{LEAF}/halve/0": 2}, "position is 2, which is over 1"),
    ("empty-cell", "magician", {f"{COVER}/cells/0/corners": []}, "a cell needs a corner"),
    ("flows-beside-a-halving", "halved", {f"{LEAF}/denominator": 1}, "unexpected key 'denominator'"),
    # The flows
    ("value-1e-30-too-high", "magician", {"value": moved(TINY), **NO_UPPER}, "element '1' gets only 1/2"),
    ("one-pair-off-by-1e-30", "magician", one_raised(2, 1, 0), r"at the points \[0, 1\], element '3' gets only"),
    ("one-triple-off-by-1e-30", "quadratic", one_raised(3, 2, 0), r"at the points \[0, 1, 1\], element '3' gets only"),
    ("flow-over-its-mass", "magician", one_raised(2, 0, 1), r"\[0, 0\], moves\[1\] has the flow .*, over its mass 1/2"),
    ("flow-over-its-share", "random", one_raised(2, 0, 0), r"moves\[0\] has the flow .*, over its mass 1/2"),
    (
        "pair-over-its-mass",
        "magician",
        {LEAF: leaf(4, [2, 2], [4, 4])},
        r"at the points \[0, 1\], moves\[1\] has the flow 3/4, over its mass 1/2",
    ),
    ("second-half-short", "halved", {f"{STEPS}/2/denominator": 3}, r"steps\[2\]: .* gets only 1/3"),
    ("second-cell-short", "exchange", {f"{COVER}/cells/1/steps/0/denominator": 3}, r"cells\[1\]: .* gets only 1/3"),
    (
        "second-factor-short",
        "matroid-product",
        {"factors/1/covers/0/cells/0/steps/0/denominator": 3},
        r"factors\[1\]: .* gets only 1/3",
    ),
    ("one-prefix-short", "unknown", {f"{LEAF}/flows/0/0": 2}, r"element '2' after \['1'\] gets only 0"),
    (
        "unlisted-move-accepts-nothing",
        "matroid-product",
        {COVER: cover([], [[]], leaf(1, []))},
        "element '1' gets only 0",
    ),
    (
        "unlisted-move-that-costs-later",
        "magician",
        {"instance/rank": 2, COVER: cover([], [[]], leaf(1, [])), **NO_UPPER},
        "element '1' gets only 0",
    ),
    ("negative-flow", "magician", {f"{LEAF}/flows/0/0": -1}, "a flow is -1, which is below 0"),
    ("flow-is-true", "magician", {f"{LEAF}/flows/0/0": True}, "a flow must be an exact number"),
    ("denominator-of-zero", "magician", {LEAF: leaf(0, [0, 0], [0, 0])}, "the denominator must be positive"),
    ("missing-term", "quadratic", {f"{LEAF}/flows/2": GONE}, "flows has 2 entries, and must have 3"),
    ("missing-flow", "magician", {f"{LEAF}/flows/1/1": GONE}, "has 1 entries, and must have 2"),
    ("degree-over-the-limit", "quadratic", {f"{LEAF}/degree": 11}, "the degree is 11, which is over 10"),
    ("infeasible-move", "magician", {f"{COVER}/moves/1/selected": ["1"]}, r"moves\[1\] is infeasible"),
    ("move-of-another-factor", "matroid-product", {f"{COVER}/moves/0/element": "3"}, "outside the factor"),
    (
        "move-listed-twice",
        "matroid-product",
        {f"{COVER}/moves": lambda moves: moves * 2, LEAF: halves(1, 2)},
        r"moves\[1\] names the same state",
    ),
    ("move-in-no-such-order", "magician", {f"{COVER}/moves/0/order": 1}, "order is 1, which is over 0"),
]


def invalid(source, changes):
    """The copy through JSON leaves no list that two places share."""
    return changed(json.loads(json.dumps(SOURCES[source])), changes)
