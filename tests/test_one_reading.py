"""The checker and the solver share no code, and must read every instance alike."""

import copy
import json
import warnings
from fractions import Fraction

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from exact_ocrs import InputError, checker
from exact_ocrs.certificates.documents import heading
from exact_ocrs.checker.subjects._at_a_point import admitted_problem
from exact_ocrs.reading.point import read_problem
from tests.invalid_certificates import GONE, valid

AWKWARD = "aA1e \t\n\x00\x1f\x85\xa0\xad\xe9\u0301\u034f\u0645\u115f\u180e\u2003\u200b\u200c\u200d\u202e\u2126\u2800"
AWKWARD += "\u3164\ufe0f\ufeff\U000e0001\U000e0100\ud800"
PLAIN_LABELS = st.sampled_from(["a", "b", "\xe9", "a b", "1", 1, 2, "\u0645\u200c\u0645"])
# Neighbours of the plain labels, which a reader might take for them.
NEAR_LABELS = st.builds(
    lambda name, cut, extra: f"{name}"[:cut] + extra + f"{name}"[cut:],
    PLAIN_LABELS,
    st.integers(0, 3),
    st.sampled_from(AWKWARD),
)
ODD_LABELS = st.text(st.sampled_from(AWKWARD), max_size=3) | st.sampled_from(["e\u0301", "a\xa0b", "01", 1.0, True])
JUNK = [None, True, -1, 0, 1, 2, 9, 0.5, "", ".", "1.", "0", "1/2", "1e+000000000", "a", "Q", "t^2 + t + 2"]
JUNK += [[], [[]], ["a"], ["a", "a"], {}]
THREE_IN_A_PLANE = [[1, 0], [0, 1], [1, 3]]
CONSTRAINTS = [
    {"kind": "uniform", "rank": 2},
    {"kind": "partition", "sets": [["p", "q"], ["r"]], "capacities": [1, 1]},
    {"kind": "laminar", "sets": [["p", "q"], ["p", "q", "r"]], "capacities": [1, 2]},
    {"kind": "graphic", "edges": [["a", "b"], ["b", "\xe9"], ["\xe9", "a"]]},
    {"kind": "linear", "field": "Q", "vectors": THREE_IN_A_PLANE},
    {"kind": "linear", "field": 5, "vectors": THREE_IN_A_PLANE},
    {"kind": "linear", "field": 9, "vectors": [[1, 3], [3, 4], [3, 2]]},
    {"kind": "linear", "field": 9, "vectors": [[1, 3], [3, 4], [3, 2]], "modulus": "t^2 + 2t + 2"},
    {"kind": "transversal", "neighbors": [["a"], ["a", "b"], ["b"]]},
    {"kind": "bases", "sets": [["p", "q"], ["p", "r"]]},
    {"kind": "circuits", "sets": [["p", "q"]]},
    {"kind": "matching", "edges": [["a", "b"], ["b", "\xe9"], ["\xe9", "1", "a b"]]},
    {"kind": "knapsack", "sizes": ["1/2", "1/2", "3/4"], "capacity": "1"},
    {"kind": "maximal", "sets": [["p", "q"], ["r"]]},
]
CONSTRAINTS.append({"kind": "intersection", "of": [CONSTRAINTS[3], CONSTRAINTS[7], CONSTRAINTS[11]]})
SINGLETONS = [{"weight": "1/4", "set": chosen} for chosen in (["p"], ["q"], ["r"], [])]
POINT = {"elements": ["p", "q", "r"], "x": ["1/4"] * 3}
EXTRAS = {
    "name": "an instance",
    "y": ["1", "2", "0"],
    "order": ["r", "p", "q"],
    "orders": [{"weight": "1", "order": ["q", "p", "r"]}],
    "decomposition": SINGLETONS,
    "relaxation": False,
}


def renamed(value, names):
    if isinstance(value, dict):
        return {key: renamed(entry, names) for key, entry in value.items()}
    if isinstance(value, list):
        return [renamed(entry, names) for entry in value]
    return names.get(value, value)


def places(value):
    """Each container inside the value, with each of its keys."""
    for key in value if isinstance(value, dict) else range(len(value)) if isinstance(value, list) else ():
        yield value, key
        yield from places(value[key])


def by_the_checker(certificate):
    try:
        return admitted_problem(certificate)
    except checker.Rejected:
        return None


def by_the_solver(instance):
    with warnings.catch_warnings(action="ignore"):
        return read_problem(copy.deepcopy(instance))


def assert_same(checked, solved):
    subsets = range(2**checked.n)
    assert checked.elements.labels == list(solved.ground.labels)
    assert [checked.family.feasible(s) for s in subsets] == [solved.family.feasible(s) for s in subsets]
    assert checked.constraint.order == solved.order
    assert [entry for entry in checked.constraint.orders if entry[0]] == (solved.orders or [])
    if solved.ex_ante is None:
        assert checked.x == solved.x
    else:  # The relaxation may have several optima.
        assert checked.ex_ante == solved.ex_ante.value


def assert_one_reading(certificate):
    """What the checker accepts, the solver reads alike. What the solver accepts, it spells so that the checker does."""
    checked = by_the_checker(certificate)
    try:
        solved = by_the_solver(certificate["instance"])
    except InputError:
        assert checked is None
        return
    if checked is not None:
        assert_same(checked, solved)
    assert_same(admitted_problem(heading("optimum", solved, "fixed", Fraction(1))), solved)


@pytest.mark.parametrize("constraint", CONSTRAINTS, ids=lambda constraint: constraint["kind"])
def test_the_undamaged_instances_are_accepted(constraint):
    instance = constraint | POINT | EXTRAS
    assert_same(admitted_problem({"instance": instance, "decompositions": [SINGLETONS]}), by_the_solver(instance))


@settings(max_examples=1500)
@given(
    st.sampled_from(CONSTRAINTS),
    st.dictionaries(st.sampled_from("pqab"), PLAIN_LABELS | NEAR_LABELS | ODD_LABELS, min_size=1),
)
def test_awkward_labels_have_one_reading(constraint, names):
    assert_one_reading(renamed({"instance": constraint | POINT | EXTRAS, "decompositions": [SINGLETONS]}, names))


@settings(max_examples=600)
@given(st.sampled_from([*CONSTRAINTS, "values", "relaxed"]), st.booleans(), st.data())
def test_damaged_instances_have_one_reading(source, with_extras, data):
    if isinstance(source, str):
        certificate = copy.deepcopy(valid(source))
    else:
        instance = source | POINT | (EXTRAS if with_extras else {})
        certificate = json.loads(json.dumps({"instance": instance, "decompositions": [SINGLETONS]}))
    spots = list(places(certificate["instance"]))
    container, key = spots[data.draw(st.integers(0, len(spots) - 1))]
    junk = data.draw(st.sampled_from([GONE, *JUNK]) | NEAR_LABELS)
    if junk is GONE:
        del container[key]
    elif isinstance(container, list) and data.draw(st.booleans()):
        container.append(copy.deepcopy(container[key]))
    else:
        container[key] = junk
    assert_one_reading(certificate)


@pytest.mark.parametrize("constraint", CONSTRAINTS, ids=lambda constraint: constraint["kind"])
def test_every_single_damage_to_a_constraint_has_one_reading(constraint):
    damaged = json.loads(json.dumps(constraint))
    for container, key in list(places(damaged)):
        original = container[key]
        for junk in JUNK:
            container[key] = junk
            assert_one_reading({"instance": damaged | POINT, "decompositions": [SINGLETONS]})
        container[key] = original


@pytest.mark.parametrize("name", ["\u0645\u200c\u0645", "\u2764\ufe0f\u200d\U0001f525", "a\x1bb", "a b"], ids=ascii)
def test_joiners_in_other_scripts_and_control_characters_stay_allowed(name):
    certificate = {"instance": CONSTRAINTS[0] | POINT, "decompositions": [SINGLETONS]}
    assert admitted_problem(renamed(certificate, {"p": name})).elements.labels[0] == name


@pytest.mark.parametrize("limit", [None, 100])
@pytest.mark.parametrize("number", ["1e3", "1.0", "NaN"])
def test_a_bare_number_in_a_file_is_no_label(tmp_path, number, limit):
    certificate = copy.deepcopy(valid("hat"))
    certificate["instance"]["edges"][0][0] = "here"
    path = tmp_path / "bare.json"
    path.write_text(json.dumps(certificate).replace('"here"', number))
    with pytest.raises(checker.Rejected, match="a label cannot be the bare number"):
        checker.check_certificate(checker.read_file(str(path)), limit)
