"""Reading the keys `batches`, `exclusive` and `joint`."""

import json
import pickle
from fractions import Fraction

import networkx as nx
import pytest

from exact_ocrs import InputError, Instance, solve
from exact_ocrs.certificates.documents import heading
from exact_ocrs.checker.statement.wording import of_setting
from exact_ocrs.checker.subjects._at_a_point import admitted_problem
from exact_ocrs.instances.instance import problem_of
from exact_ocrs.reading.formats.toml_keys import to_toml
from tests.support import ROOT, WIDER_CASES, notes_of

pytestmark = pytest.mark.filterwarnings("ignore::exact_ocrs.InputNote")

EVERY_KEY = ROOT / "tests/data/stored/batches-and-laws-1.toml"
WIDER = {case["name"]: case["instance"] for case in WIDER_CASES}
THREE = {"kind": "uniform", "rank": 2, "x": ["1/2", "1/2", "1/2"]}
HALF = Fraction(1, 2)
QUARTER = Fraction(1, 4)


def law(*outcomes):
    return [{"weight": weight, "set": active} for weight, active in outcomes]


BOTH = law(("1/2", [1, 2]), ("1/2", []))


def test_each_key_has_its_meaning():
    problem = problem_of(EVERY_KEY)
    exclusive, joint = problem.dependence.laws
    assert problem.order == (2, 0, 3, 1)
    assert problem.dependence.batches == ((2,), (0, 3), (1,))
    assert (exclusive.elements, set(exclusive.outcomes)) == (0b11, {(QUARTER, 0), (HALF, 0b1), (QUARTER, 0b10)})
    assert (joint.elements, set(joint.outcomes)) == (0b1100, {(HALF, 0b1100), (QUARTER, 0b1000), (QUARTER, 0)})


@pytest.mark.parametrize(
    "source",
    [
        EVERY_KEY,
        WIDER["k4-exclusive-batches"],
        WIDER["pairwise-independent"],
        THREE | {"exclusive": [[], [3]], "joint": [law((1, [])), BOTH], "order": [3, 1, 2]},
        THREE | {"x": ["1/2", "1/2", 0], "joint": law(("1/4", [1, 2]), ("1/4", [2, 1]), ("1/2", []), (0, [3]))},
    ],
)
def test_the_checker_and_every_way_of_saving_keep_the_meaning(source, tmp_path):
    instance = Instance(source)
    problem = problem_of(instance)
    dependence = problem.dependence
    checked = admitted_problem(heading("optimum", problem, "fixed", Fraction(1)), allows_dependence=True).dependence
    assert (checked.keys, checked.batches) == (dependence.keys, dependence.batches)
    assert [tuple(each) for each in checked.laws] == [(each.elements, each.outcomes) for each in dependence.laws]

    (tmp_path / "a.toml").write_text(to_toml(instance.to_dict()))
    (tmp_path / "a.json").write_text(json.dumps(instance.to_dict()))
    copies = [Instance(tmp_path / "a.toml"), Instance(tmp_path / "a.json"), Instance(instance)]
    for copy in [*copies, eval(repr(instance)), pickle.loads(pickle.dumps(instance))]:
        assert copy == instance
        assert problem_of(copy).dependence == dependence
    assert Instance(instance, batches=None, exclusive=None, joint=None) != instance


def setting_of(source):
    certificate = heading("optimum", problem_of(source), "fixed", Fraction(1))
    return of_setting(admitted_problem(certificate, allows_dependence=True), certificate)


def test_the_sentence_names_the_batches_and_the_laws():
    assert setting_of(EVERY_KEY).endswith(
        "the batches {c} {a, d} {b}, the exclusive sets {a, b}, the joint laws (1/2 {c, d} + 1/4 {d} + 1/4 {})"
    )
    many = Instance("uniform:1,80", batches=[[i] for i in range(1, 81)], exclusive="batches")
    assert "the batches at `instance.batches` (digest" in setting_of(many)


def test_vertex_arrivals_are_those_of_the_reference():
    listed = WIDER["k4-vertex-arrivals"]
    assert Instance(listed, batches="vertices") == Instance(listed)
    _, said = notes_of(Instance, listed, batches="vertices")
    assert "(1, 2, 3, 4)" in said
    assert "does not reorder the vertices" in said


@pytest.mark.parametrize(
    ("kind", "edges", "batches"),
    [
        ("matching", ["ca", "bd", "ab", "dc"], [["1"], ["3"], ["2", "4"]]),
        ("matching", ["abc", "ab", "a"], [["3"], ["2"], ["1"]]),
        ("graphic", ["ab", "aa", "ba"], [["2"], ["1", "3"]]),
    ],
)
def test_an_edge_comes_with_its_last_vertex(kind, edges, batches):
    instance = Instance(kind=kind, edges=list(map(list, edges)), x=0, batches="Vertices", exclusive="batches")
    assert instance.to_dict()["batches"] == instance.to_dict()["exclusive"] == batches


def test_numbers_that_stand_for_the_edges_of_a_graph_get_a_note():
    _, notes = notes_of(Instance, nx.path_graph("abc"), x="1/2", exclusive=[[1, 2]])
    assert "each number in exclusive" in notes


def test_laws_that_name_every_element_give_x_and_the_elements():
    assert Instance(WIDER["pairwise-independent"], x=None) == Instance(WIDER["pairwise-independent"])
    from_zero = Instance(kind="uniform", rank=1, joint=law(("1/3", [0]), ("2/3", [1])))
    assert from_zero.x == {"0": Fraction(1, 3), "1": Fraction(2, 3)}
    assert Instance(kind="uniform", rank=1, x="1/3", batches=[[2], [0, 1]]).order == ("2", "0", "1")


def test_iterators_are_read_once():
    outcomes = ({"weight": "1/2", "set": iter(active)} for active in ([1, 2], []))
    lazy = Instance(kind="uniform", rank=2, elements=2, joint=iter([outcomes]), batches=map(iter, [[2], [1]]))
    assert lazy == Instance(kind="uniform", rank=2, joint=[BOTH], batches=[[2], [1]])


def test_an_order_arranges_the_elements_inside_the_batches():
    assert Instance(THREE, batches=[[3], [1, 2]], order=[3, 2, 1]).to_dict()["batches"] == [["3"], ["2", "1"]]


def test_new_batches_replace_the_order_and_keep_the_exclusive_sets():
    first = Instance(THREE, batches=[[3], [1, 2]], exclusive="batches")
    second = Instance(first, batches=[[2, 3], [1]])
    assert second.order == ("2", "3", "1")
    assert second.to_dict()["exclusive"] == first.to_dict()["exclusive"]
    assert "stay as they are" in notes_of(Instance, first, batches=[[2, 3], [1]])[1]
    assert "order is left out" in notes_of(Instance, THREE | {"order": [2, 1, 3]}, batches=[[1, 2, 3]])[1]


def test_a_parameter_reaches_the_weights():
    family = Instance(kind="uniform", rank=2, parameter="t=0..2", joint=law(("t", [1, 2]), ("1 - t", [])))
    assert eval(repr(family)) == family
    assert family.at("1/2") == Instance(kind="uniform", rank=2, joint=[BOTH])
    with pytest.raises(InputError, match="at t = 3/2: joint, law 1, entry 1"):
        family.at("3/2")


def test_an_exclusive_set_is_judged_at_each_value_of_a_parameter():
    family = Instance(THREE, parameter="t=0..1", x=["t", "t", 0], batches=[[3], [1, 2]], exclusive="batches")
    assert family.at("1/2") == Instance(THREE, x=["1/2", "1/2", 0], batches=[[3], [1, 2]], exclusive="batches")
    with pytest.raises(InputError, match="at t = 2/3: exclusive, set 2: .* sum to 4/3"):
        family.at("2/3")


VALUES = {"x": None, "values": [[[1, 1]]] * 3}
TRIANGLE = {"kind": "matching", "rank": None, "edges": [[1, 2], [2, 3], [1, 3]], "relaxation": True}


@pytest.mark.parametrize(
    ("keys", "words"),
    [
        ({"batches": [[1], [2]]}, "batches: the element '3' is in no batch; the batches must be a partition"),
        ({"batches": [[1, 2], [2, 3]]}, "batches, batch 2: the element '2' is also in batches, batch 1"),
        ({"batches": [[1, 1], [2, 3]]}, "batches, batch 1: the label '1' is repeated"),
        ({"batches": [[1, 2], [3, 4]]}, "batches, batch 2: '4' is not an element"),
        ({"batches": [1, 2, 3]}, "batches, batch 1: expected a list"),
        ({"batches": {(1, 2), (3,)}}, "batches: expected a list, found a set, which has no order"),
        ({"batches": "edges"}, "or 'vertices', found 'edges'"),
        ({"batches": "vertices"}, "the kind 'uniform' has no `edges`"),
        ({"batches": [[3], [1, 2]], "order": [1, 2, 3]}, "order: it has '1' where the batch {3} is due"),
        ({"batches": [[1, 2, 3]], "orders": [{"weight": 1, "order": [1, 2, 3]}]}, "do not go with `batches`"),
        ({"exclusive": [[1, 2, 3]]}, "exclusive, set 1: at most one of {1, 2, 3} is active, but their x sum to 3/2"),
        ({"exclusive": [[1, 2], [2, 3]]}, "exclusive, set 2: the element '2' is also in exclusive, set 1"),
        ({"exclusive": "batches"}, "the key 'batches' is missing"),
        ({"exclusive": True}, "exclusive: expected a list of sets or 'batches'"),
        ({"exclusive": [[2, 3]], "joint": [BOTH]}, "joint, law 1: the element '2' is also in exclusive, set 1"),
        ({"joint": [BOTH, BOTH], "x": None, "elements": 2}, "joint, law 2: the element '1' is also in joint, law 1"),
        ({"joint": [BOTH[:1]]}, "joint, law 1: the probabilities sum to 1/2"),
        ({"joint": [[]]}, "joint, law 1: the probabilities sum to 0"),
        ({"joint": law(("1/3", [1]), ("2/3", []))}, "element '1' active with probability 1/3, but its x is 1/2"),
        ({"joint": [[{"weight": 1}]]}, "joint, law 1, entry 1: the key 'set' is missing"),
        ({"joint": [BOTH], "x": None, "elements": 3}, "'x' is missing, and no law of `joint` names {3}"),
        ({"joint": [BOTH], "x": None, "elements": 3, "parameter": "t=0..1"}, "no law of `joint` names {3}"),
        ({"joint": law((1, [1, 2, 3])), "x": None}, "x[1] + x[2] + x[3] <= 2 fails"),
        (VALUES | {"joint": [BOTH]}, "joint: it says which elements are active together"),
        (VALUES | {"exclusive": [[1, 2]]}, "exclusive: it says which elements are active together"),
        (TRIANGLE | {"x": ["2/3", 0, "2/3"], "batches": "vertices"}, "x[1] + x[3] <= 1 fails"),
    ],
)
def test_bad_input_gets_its_place_and_cause(keys, words):
    with pytest.raises(InputError) as refusal:
        Instance(THREE, **keys)
    assert words in str(refusal.value)


def test_a_decomposition_is_no_law():
    _, said = notes_of(solve, Instance(kind="uniform", rank=2, x=["1/2", "1/2"], decomposition=BOTH))
    assert "stay independent" in said
    assert "`joint`" in said
    assert not notes_of(solve, Instance(kind="uniform", rank=2, x=["1/2", "1/2"]))[1]
