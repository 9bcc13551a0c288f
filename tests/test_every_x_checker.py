"""The checker of certificates for every x."""

import json
import random
import shutil
import subprocess
import sys
from fractions import Fraction
from itertools import combinations
from pathlib import Path

import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st

from exact_ocrs import Constraint, checker, solve, verify
from exact_ocrs.certificates.documents import to_text
from exact_ocrs.checker.core.families import Inequality
from exact_ocrs.checker.core.symmetry import Symmetry
from exact_ocrs.checker.cover import cells, region
from exact_ocrs.checker.cover.exchanges import uncovered_set
from exact_ocrs.checker.cover.factors import non_loops, require_product
from exact_ocrs.checker.cover.vertices import vertices
from exact_ocrs.checker.reading.constraint import read_constraint
from exact_ocrs.testing import families
from tests import literal_covers
from tests.invalid_certificates import GONE, TINY, changed
from tests.invalid_covers import (
    COVER,
    FAULTS,
    LEAF,
    NO_UPPER,
    PAIRS,
    RANK_ONE,
    SOURCES,
    STEPS,
    TRIANGLE,
    certificate,
    cover,
    halves,
    invalid,
    leaf,
    move,
)

MODELS = ["fixed", "forward-backward", "distribution", "random", "worst", "unknown"]
PATH = [["a", "b"], ["b", "c"], ["c", "d"], ["d", "e"]]
CONSTRAINTS = {
    "uniform": {"kind": "uniform", "rank": 2, "elements": 3},
    "partition": {"kind": "partition", "sets": [[1, 3], [2, 5], [4]], "capacities": [1, 1, 0], "elements": 6},
    "laminar": {"kind": "laminar", "sets": [[1, 2], [1, 2, 3, 4]], "capacities": [1, 2], "elements": 4},
    "graphic": {"kind": "graphic", "edges": [[1, 2], [2, 3], [1, 3], [3, 3], [3, 4]]},
    "linear": {"kind": "linear", "field": 4, "vectors": [[1, 0], [0, 1], [1, 2]]},
    "transversal": {"kind": "transversal", "neighbors": [["a"], ["a", "b"], ["b"]]},
    "bases": {"kind": "bases", "sets": [[1], [2], [3]], "elements": 3},
    "circuits": {"kind": "circuits", "sets": [[1, 2, 3]], "elements": 3},
    "matching": {"kind": "matching", "edges": PATH},
    "maximal": {"kind": "maximal", "sets": [[1, 3], [2]], "elements": 3},
    "knapsack": {"kind": "knapsack", "sizes": [1, 1, 2], "capacity": 2},
    "intersection": {"kind": "intersection", "of": PAIRS[:2], "elements": 3},
    "relaxed-matching": TRIANGLE | {"relaxation": True},
    "relaxed-intersection": {"kind": "intersection", "of": PAIRS, "elements": 3, "relaxation": True},
    # The feasible sets are symmetric and a product, and the relaxation is neither.
    "relaxed-knapsack": {"kind": "knapsack", "sizes": [3, 4, 1], "capacity": 5, "relaxation": True},
    "relaxed-matroid": {"kind": "uniform", "rank": 1, "elements": 3, "relaxation": True},
    "loops": {"kind": "uniform", "rank": 0, "elements": 2},
}


@pytest.mark.parametrize("source", SOURCES)
def test_the_unchanged_certificates_are_valid(source):
    assert "over every x" in checker.check_certificate(SOURCES[source])


@pytest.mark.parametrize(("source", "changes", "words"), [pytest.param(*fault, id=name) for name, *fault in FAULTS])
def test_each_fault_is_rejected_for_its_own_reason(source, changes, words):
    with pytest.raises(checker.Rejected, match=words):
        checker.check_certificate(invalid(source, changes))


def test_a_coefficient_of_zero_forbids_nothing():
    idle_corner = {
        f"{COVER}/corners": lambda corners: [*corners, ["0", "0"]],
        f"{COVER}/heights": [1, 1, 0, 2],
        f"{COVER}/exchanges": lambda exchanges: [[*exchanges[0], [3, 0]], [[3, 1], [2, -1]]],
    }
    checker.check_certificate(invalid("exchange", idle_corner))


def solved(keys, arrival, symmetry=True, gap="1/30"):
    """The solver's certificate, as a file holds it."""
    if arrival == "distribution":
        labels = list(Constraint(keys).elements)
        turned = labels[1:] + labels[:1]
        odds = [("1/3", labels), ("0", labels[::-1]), ("2/3", turned)]
        keys = keys | {"orders": [{"weight": weight, "order": order} for weight, order in odds]}
    result = solve(keys, arrival, every_x=True, gap=gap, symmetry=symmetry, workers=1)
    return json.loads(to_text(result.certificate))


def assert_flows_are_schemes(written, most_leaves=2):
    """At a random point of a few leaves."""
    rng = random.Random(0)
    for factor in written.get("factors", []):
        for one_cover in rng.sample(factor["covers"], min(2, len(factor["covers"]))):
            play = literal_covers.Play(written, factor, one_cover)
            leaves = list(literal_covers.leaves(one_cover))
            for points, step in rng.sample(leaves, min(most_leaves, len(leaves))):
                odds = [rng.randint(1, 5) for _ in points]
                shares = [Fraction(each, sum(odds)) for each in odds]
                x = {i: Fraction(rng.randint(0, 3), 3) for i in factor["elements"]}  # Off the axes, any x will do.
                for axis, i in enumerate(play.axes):
                    x[i] = sum(share * point[axis] for share, point in zip(shares, points))
                flows = literal_covers.interpolated(step, shares)
                assert play.least_chance(x, flows) >= Fraction(written["value"])


@pytest.mark.parametrize("arrival", MODELS)
@pytest.mark.parametrize("name", CONSTRAINTS)
def test_the_solver_is_confirmed_and_its_flows_are_schemes(name, arrival):
    written = solved(CONSTRAINTS[name], arrival)
    assert Fraction(written["value"]) > Fraction(1, 3)
    assert f"with arrival {arrival}" in checker.check_certificate(written)
    assert_flows_are_schemes(written)


@pytest.mark.parametrize("arrival", ["random", "worst", "unknown"])
@pytest.mark.parametrize("name", ["uniform", "matching", "relaxed-matching"])
def test_the_bounds_with_and_without_symmetry_agree(name, arrival):
    both = [solved(CONSTRAINTS[name], arrival, symmetry, gap="1/10") for symmetry in (True, False)]
    assert ["symmetry" in written["factors"][0] for written in both] == [True, False]
    for written in both:
        checker.check_certificate(written)
    lower = max(Fraction(written["value"]) for written in both)
    assert all(lower <= Fraction(written.get("upper", written["value"])) for written in both)


@pytest.mark.parametrize("source", ["halved", "quadratic", "exchange", "cut", "unknown", "worst"])
def test_the_flows_that_are_written_out_are_schemes(source):
    written = invalid(source, {"instance/order": SOURCES[source]["instance"]["elements"]})
    assert_flows_are_schemes(written)


@pytest.mark.parametrize(
    ("name", "arrival", "gap", "key"),
    [
        ("uniform:2,4", "fixed", 0, "halve"),
        ("uniform:1,3", "forward-backward", 0, "degree"),
        ("complete:4", "fixed", "1e-2", "exchanges"),
    ],
)
def test_flows_that_vary_over_many_cells_are_schemes(name, arrival, gap, key):
    written = solved(name, arrival, gap=gap)
    assert f'"{key}"' in json.dumps(written)
    checker.check_certificate(written)
    assert_flows_are_schemes(written, most_leaves=30)


@pytest.mark.parametrize("arrival", MODELS)
def test_at_a_single_point_the_checker_finds_what_enumeration_does(arrival):
    """One corner at the top of the cube, so that nothing is interpolated and the bound must be met exactly."""
    written = solved(CONSTRAINTS["laminar"], arrival, symmetry=arrival == "worst", gap="1/5")
    written = changed(written, NO_UPPER)
    rng = random.Random(1)
    (factor,) = written["factors"]
    reached = []
    for each in factor["covers"]:
        play = literal_covers.Play(written, factor, each)
        # Small enough to fit, since each earlier flow is much larger.
        flows = [rng.randint(5, 9) * 40 ** (4 - len(one["selected"])) for one in each["moves"]]
        step = leaf(40**6, flows)
        whole = cover(each["moves"], [["1"] * len(play.axes)], step)
        each.pop("heights", None)
        each.pop("exchanges", None)
        each.update(whole)
        x = dict.fromkeys(factor["elements"], Fraction(1))
        reached.append(play.least_chance(x, literal_covers.interpolated(step, [1])))
    checker.check_certificate(written | {"value": str(min(reached))})
    with pytest.raises(checker.Rejected, match="gets only"):
        checker.check_certificate(written | {"value": str(min(reached) + TINY)})


@pytest.mark.parametrize("arrival", MODELS)
def test_the_upper_bound_is_approached_by_ordinary_optima(arrival):
    written = solved(CONSTRAINTS["maximal"], arrival)
    checker.check_certificate(written)
    step = Fraction(1, 10**6)
    x = [(1 - 3 * step) * Fraction(entry) + step for entry in written["hardest"]["x"]]
    nearby = solve(written["instance"] | {"x": x}, arrival).value
    assert Fraction(written["value"]) <= nearby <= Fraction(written.get("upper", written["value"])) + 100 * step


def by_every_basis(size, rows):
    """The vertices, as the solutions of each choice of `size` tight rows."""
    for axis in range(size):
        unit = [int(k == axis) for k in range(size)]
        rows = [*rows, (unit, 1), ([-entry for entry in unit], 0)]
    found = set()
    for tight in combinations(rows, size):
        point = solution([[*map(Fraction, sizes), Fraction(bound)] for sizes, bound in tight])
        if point and all(sum(a * x for a, x in zip(sizes, point)) <= bound for sizes, bound in rows):
            found.add(point)
    return found


def solution(equations):
    """None unless there is just one."""
    for column in range(len(equations)):
        equations[column:] = sorted(equations[column:], key=lambda row: not row[column])
        pivot = equations[column]
        if not pivot[column]:
            return None
        pivot = [entry / pivot[column] for entry in pivot]
        equations = [[a - row[column] * b for a, b in zip(row, pivot)] for row in equations]
        equations[column] = pivot
    return tuple(row[-1] for row in equations)


@st.composite
def systems(draw):
    size = draw(st.integers(1, 4))
    sizes = st.lists(st.integers(-1, 2), min_size=size, max_size=size)
    return size, draw(st.lists(st.tuples(sizes, st.sampled_from([0, 1, 2, Fraction(3, 2)])), max_size=3))


@settings(max_examples=25)
@given(systems())
@example((4, [([1, 1, 1, 1], 2), ([1, 1, 1, 1], 2), ([-1, 1, 0, 0], 0), ([1, -1, 0, 0], 0)]))
def test_the_vertices_are_the_basic_solutions(system):
    size, rows = system
    found = vertices(range(size), [Inequality(dict(enumerate(sizes)), bound) for sizes, bound in rows])
    assert sorted(tuple(vertex.values()) for vertex in found) == sorted(by_every_basis(size, rows))


@settings(max_examples=200)
@given(st.lists(st.integers(1, 31), max_size=5), st.data())
def test_a_set_is_uncovered_exactly_when_one_is(forbidden, data):
    allowed = [chosen for chosen in range(32) if not any(each & chosen == each for each in forbidden)]
    maximal = [chosen for chosen in allowed if sum(other & chosen == chosen for other in allowed) == 1]
    assert uncovered_set(5, forbidden, maximal) is None
    dropped = data.draw(st.sampled_from(maximal))
    assert uncovered_set(5, forbidden, [cell for cell in maximal if cell != dropped]) == dropped


@settings(max_examples=60)
@given(families(min_size=2, max_size=4), st.integers(0, 15))
def test_factors_are_accepted_exactly_when_the_family_is_their_product(constraint, split):
    instance = json.loads(to_text(solve(constraint.to_dict() | {"x": 0}).certificate))["instance"]
    family = read_constraint(instance, len(instance["elements"]), "x").family
    parts = [[i for i in non_loops(family) if split >> i & 1 == side] for side in (0, 1)]
    sets = range(1 << family.size)
    if all(family.feasible(s) for s in sets if family.feasible(s & split) and family.feasible(s & ~split)):
        require_product(family, parts)
    else:
        with pytest.raises(checker.Rejected, match="not the product"):
            require_product(family, parts)


@settings(max_examples=60)
@given(st.lists(st.permutations(range(5)), max_size=2), st.sets(st.integers(0, 4)), st.permutations(range(5)))
def test_some_image_of_every_x_satisfies_the_cuts(generators, twins, x):
    symmetry = Symmetry(5, [sorted(twins)], [tuple(each) for each in generators])
    images = [tuple(x)]
    for image in images:  # The list grows meanwhile.
        moved = {tuple(image[each.get(i, i)] for i in range(5)) for each in symmetry.permutations()}
        images += moved.difference(images)
    cuts = region._cuts(symmetry, [3, 1, 4, 0, 2])
    assert any(all(sum(size * image[i] for i, size in cut.sizes.items()) <= 0 for cut in cuts) for image in images)


def test_the_sentence_of_an_exact_limit():
    assert checker.check_certificate(SOURCES["claim"]) == (
        "On this uniform instance of 3 elements, with arrival fixed in the order (1, 2, 3), the infimum of the best "
        "selectability over every x in the polytope is exactly 1/2; the upper bound holds in the limit as x tends to "
        "(1, 0, 0) and stays positive on {3}; the claim that this infimum is exactly 1/2 holds."
    )


MANY = [str(i) for i in range(1, 101)]
ALL_FREE = {"instance/rank": 100, "instance/elements": MANY, "factors": GONE, "value": "0", "upper": "1"}
SURE = {"elements": MANY, "x": ["0"] * 100, "z": ["1"] * 100, "decompositions": [[{"weight": "1", "set": []}]]}


@pytest.mark.parametrize(
    ("source", "changes", "words"),
    [
        ("relaxed", {}, "over every x in the relaxation lies between 1/3 and 1."),
        ("worst", {}, "stays positive on {2}, in the order (1, 2)."),
        ("unknown", {}, "stays positive on {2}."),
        ("magician", {"hardest/z/2": "0", "upper": "1"}, "the upper bound holds where x is (1, 0, 0)."),
        (
            "magician",
            {"arrival": "forward-backward", "factors": GONE, "value": "0", **NO_UPPER},
            "in an order drawn from 1/2 (1, 2, 3) + 1/2 (3, 2, 1),",
        ),
        (
            "magician",
            {"instance": {"kind": "linear", "field": 4, "vectors": [[1], [2], [3]], "elements": MANY[:3]}},
            "over GF(4) modulo t^2 + t + 1,",
        ),
        ("claim", {"claim/constant": "1 - 1/e", "claim/verdict": "refuted"}, "exactly 1 - 1/e is refuted."),
        ("magician", ALL_FREE | {"hardest": SURE}, "in the order given at `instance` (digest"),
        ("magician", ALL_FREE | {"hardest": SURE}, "tends to the point at `hardest.x` (digest"),
        (
            "magician",
            ALL_FREE | {"hardest": SURE, "arrival": "forward-backward"},
            "in an order drawn from those given at `instance` (digest",
        ),
        ("worst", ALL_FREE | {"hardest": SURE}, "in the order at `hardest.elements` (digest"),
    ],
)
def test_the_sentence_names_what_the_result_depends_on(source, changes, words):
    assert words in checker.check_certificate(invalid(source, changes))


def test_the_sentence_says_that_an_item_which_never_fits_is_never_active():
    knapsack = {"kind": "knapsack", "sizes": [1, 2], "capacity": 1, "relaxation": True}
    sentence = checker.check_certificate(solve(knapsack, every_x=True).certificate)
    assert "in the relaxation that is 0 on each element that is infeasible by itself is exactly 1" in sentence


def test_a_negative_bound_is_rejected():
    with pytest.raises(checker.Rejected, match="is negative"):
        checker.check_certificate(invalid("magician", {"value": "-5", "upper": "1"}))


def test_a_claim_about_every_x_is_confirmed_by_the_checker():
    verification = verify("uniform:2,4", every_x=True, at_least="7/11", workers=1)
    assert checker.check_certificate(verification.certificate).endswith("this infimum is at least 7/11 holds.")


def paths(value, prefix=""):
    entries = value.items() if isinstance(value, dict) else enumerate(value[:2]) if isinstance(value, list) else ()
    for key, entry in entries:
        yield f"{prefix}/{key}"
        yield from paths(entry, f"{prefix}/{key}")


@pytest.mark.parametrize("source", ["claim", "exchange", "halved", "quadratic", "unknown", "worst-twins", "relaxed"])
def test_damage_to_any_key_never_crashes_the_checker(source):
    for path in paths(SOURCES[source]):
        for junk in (GONE, None, True, -1, 0, 3, 0.5, "", "2", "1/2", [], [[]], ["1"], {}):
            try:
                checker.check_certificate(invalid(source, {path: junk}))
            except checker.Rejected:
                continue


def on_rank_one(size, arrival, whole, **keys):
    factor = {"elements": [str(i) for i in range(1, size + 1)], "covers": [whole], **keys}
    return certificate(RANK_ONE, size, arrival, "1/2", [factor], upper="1")


NOTHING = cover([], [[]], leaf(1, []))
DEEP = [{"halve": [0, 1]}] * (cells.MAX_HALVINGS + 1) + [halves(2, 2)] * (cells.MAX_HALVINGS + 2)
TOO_LARGE = {
    "many-groups": lambda: invalid("magician", {f"{COVER}/cells/0/corners": [0, 1] * 3000, LEAF: halves(6000, 2)}),
    "long-numbers": lambda: invalid(
        "magician", {f"{COVER}/cells/0/corners": [0, 1] * 100, LEAF: halves(200, 2) | {"denominator": "1e20000"}}
    ),
    "deep-halving": lambda: invalid("magician", {STEPS: DEEP}),
    "many-orders": lambda: on_rank_one(300, "worst", NOTHING | {"order": list(map(str, range(1, 301)))}),
    "many-cuts": lambda: on_rank_one(3000, "random", NOTHING, symmetry={}, inequalities=[]),
    "many-prefixes": lambda: on_rank_one(200, "unknown", NOTHING),
    "many-axes": lambda: on_rank_one(5000, "fixed", NOTHING, inequalities=[]),
}


@pytest.mark.parametrize("name", TOO_LARGE)
def test_a_small_file_that_needs_too_much_is_undecided(name):
    with pytest.raises(checker.OverLimit, match="more than"):
        checker.check_certificate(TOO_LARGE[name]())


def free(size, whole):
    """All the elements can be selected."""
    return changed(on_rank_one(size, "fixed", whole), {"instance/rank": size})


def all_but_one(size):
    labels = MANY[:size]
    corners = [[int(i != j) for j in labels] for i in labels]
    return cover([move(i) for i in labels], corners, halves(size, size))


def with_hardest(size, x):
    labels = MANY[:size]
    parts = [{"weight": x, "set": [i]} for i in labels] + [{"weight": str(1 - size * Fraction(x)), "set": []}]
    hardest = {"elements": labels, "x": [x] * size, "z": ["1"] * size, "decompositions": [parts]}
    return changed(certificate(RANK_ONE, size, "fixed", "0", [], hardest=hardest, upper="1"), {"factors": GONE})


def checked(written):
    return lambda: checker.check_certificate(written)


ONE_OF_EACH_PAIR = [sum(1 << 2 * k + (side >> k & 1) for k in range(8)) for side in range(256)]
LONG_HALVING = cells.Cell([0, 1], [cells.Halve(0, 1)] * 20 + [cells.Leaf(1, 1, [])] * 21)
OVER_A_LOW_LIMIT = {
    "vertices": lambda: vertices(range(12), []),
    "ranges": lambda: uncovered_set(16, [3 << 2 * k for k in range(8)], ONE_OF_EACH_PAIR),
    "wide-range": lambda: uncovered_set(1000, [2**1000 - 1], []),
    "feasible-sets": checked(free(12, all_but_one(12))),
    "corners": checked(invalid("cut", {f"{COVER}/corners": lambda corners: corners * 1000})),
    "many-points": lambda: list(cells.leaves(cells.Cell([0] * 1500, [cells.Halve(0, 1)] * 4), [(Fraction(1),)])),
    "midpoints": lambda: list(cells.leaves(LONG_HALVING, [(Fraction(1),), (TINY**600,)])),
    "values": checked(with_hardest(20, "1e-1000")),
}


@pytest.mark.parametrize("name", OVER_A_LOW_LIMIT)
def test_each_enumeration_keeps_to_the_limit(monkeypatch, name):
    monkeypatch.setattr("exact_ocrs.checker.limits.MAX_STATES", 2000)
    with pytest.raises(checker.OverLimit):
        OVER_A_LOW_LIMIT[name]()


def test_a_time_limit_ends_a_long_check():
    endless = on_rank_one(40, "random", NOTHING)
    with pytest.raises(checker.OverLimit, match="time limit"):
        checker.check_certificate(endless, time_limit=0.3)


NEW_MODEL = """
from fractions import Fraction

from ._online import KnownOrder


class Reversed(KnownOrder):
    def orders(self, constraint):
        return [(Fraction(1), constraint.order[::-1])]


MODEL = Reversed()
"""


def test_a_copy_of_the_folder_checks_a_new_model_from_its_one_file(tmp_path):
    shutil.copytree(Path(checker.__file__).parent, tmp_path / "checker")
    (tmp_path / "checker/models/reversed.py").write_text(NEW_MODEL)
    written = invalid("exchange", {"arrival": "reversed", "instance/order": ["3", "2", "1"]})
    command = [sys.executable, "-E", "-S", "-O", "-m", "checker", "-"]
    outcome = subprocess.run(command, cwd=tmp_path, input=json.dumps(written), capture_output=True, text=True)
    expected = checker.check_certificate(SOURCES["exchange"]).replace("arrival fixed", "arrival reversed")
    assert outcome.stdout == f"-: valid: {expected}\n"
