"""Labels have one spelling, and other libraries' objects keep their identity and order."""

import pickle
from fractions import Fraction

import networkx
import numpy
import pandas
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from exact_ocrs import Constraint, InputError, Instance, Matroid, evaluate, solve
from exact_ocrs.problems.labels import canonical
from tests.support import certified, notes_of

COMPOSED, DECOMPOSED = "\u00e9", "e\u0301"
ONE_UNIT = {"kind": "uniform", "rank": 1}


@pytest.mark.parametrize("slip", ["a ", "\u200ba", "a\ufeff", "a\u200d", "a\u00ad", "a \u200e", "a\ufe0f", "a\u3164"])
def test_invisible_characters_make_no_new_vertex(slip):
    triangle, notes = notes_of(Instance, kind="graphic", edges=[["a", "b"], ["b", "c"], ["c", slip]], x="2/3")
    assert certified(solve(triangle)).value == Fraction(15, 19)
    assert ("invisible" in notes) == (slip != "a ")


@pytest.mark.parametrize("pair", [("a b", "a\xa0b"), ("a", "a\x00"), ("\u2764", "\u2764\ufe0f")])
def test_labels_that_look_the_same_and_have_no_one_spelling_are_refused(pair):
    for keys in ({"kind": "graphic", "edges": [pair]}, ONE_UNIT | {"elements": pair}):
        with pytest.raises(InputError, match="cannot be seen"):
            Instance(keys, x=0)


@settings(max_examples=300)
@given(st.text("ae \u0301\u200b\u200d\u00e9\ufe0f\u2764\xa0", max_size=6))
def test_the_canonical_spelling_is_its_own(text):
    assert canonical(canonical(text)) == canonical(text)


def cycle_with_mixed_spellings(node, other_spelling):
    graph = networkx.Graph()
    graph.add_nodes_from(map(node, range(4)))
    graph.add_edges_from((other_spelling(k), other_spelling((k + 1) % 4)) for k in range(4))
    return graph


@pytest.mark.parametrize(
    "graph",
    [
        cycle_with_mixed_spellings(lambda k: (numpy.int64(k), numpy.int64(0)), lambda k: (k, 0)),
        cycle_with_mixed_spellings(int, float),
        cycle_with_mixed_spellings(Fraction, numpy.int8),
        cycle_with_mixed_spellings(lambda k: frozenset([k, 8 + k]), lambda k: frozenset([8 + k, k])),
    ],
)
def test_nodes_that_networkx_holds_equal_are_one_vertex(graph):
    for source in (graph, *({"kind": "graphic", "edges": edges} for edges in (graph.edges, list(graph.edges)))):
        instance, notes = notes_of(Instance, source, x="3/4")
        assert (certified(solve(instance)).value, notes) == (Fraction(148, 175), "")


@pytest.mark.parametrize("ends", [(COMPOSED, DECOMPOSED), (1, "1"), ("a", "a "), ("a", "a\u200b"), ("", " ")])
def test_nodes_that_networkx_tells_apart_stay_apart(ends):
    path = networkx.path_graph([ends[0], "p", "q", ends[1]])
    for source in (path, {"kind": "graphic", "edges": path.edges}):
        instance, notes = notes_of(Instance, source, x="1/2")
        assert certified(solve(instance)).value == 1
        assert "has no spelling of its own" in notes


def test_typed_text_with_two_encodings_of_an_accent_is_one_vertex_with_a_note():
    matroid, notes = notes_of(Matroid, kind="graphic", edges=[[COMPOSED, "b"], ["b", DECOMPOSED]])
    assert (matroid.rank(), "encoded in two ways" in notes) == (1, True)


def test_the_keys_and_data_in_a_view_of_edges_are_no_vertices():
    graph = networkx.MultiGraph([("a", "b", {"w": 5}), ("c", "d", {"w": 5})])
    for view in (graph.edges, graph.edges(), graph.edges(data=True), graph.edges(data="w")):
        assert Constraint(kind="matching", edges=view).is_feasible([1, 2])


TYPED = [("a", "b"), ("b", "c"), ("c", "a")]


@pytest.mark.parametrize(
    "source", [networkx.Graph(TYPED), Matroid(networkx.Graph(TYPED)), Instance(networkx.Graph(TYPED), x=0)]
)
def test_a_list_beside_a_graph_shows_what_was_matched(source):
    _, notes = notes_of(Instance, source, x=[0.2, 0.5, 0.9])
    assert notes.startswith("x is matched in the order of graph.edges: ")
    assert "a-b gets 0.2, a-c gets 0.5, b-c gets 0.9" in notes
    assert notes_of(Instance, source, x=[0.5] * 3)[1] == notes_of(Instance, source, x=0.5)[1] == ""
    assert "a-c gets 2" in notes_of(Instance, source, x=0.5, order=[3, 2, 1])[1]


def test_a_table_by_edges_needs_no_order():
    x = dict(zip(TYPED, ["1/5", "1/2", "9/10"]))
    instance, notes = notes_of(Instance, networkx.Graph(TYPED), x=x)
    assert (instance.to_dict()["x"], notes) == (["1/5", "9/10", "1/2"], "")
    for wrong, cause in (({("a", "b"): 1}, "is missing"), (x | {("a", "d"): 1}, "not in the graph")):
        with pytest.raises(InputError, match=cause):
            Instance(networkx.Graph(TYPED), x=wrong)


def test_a_two_way_digraph_is_noted():
    instance, notes = notes_of(Instance, networkx.Graph(TYPED).to_directed(), x="1/4")
    assert len(instance.elements) == 6
    assert "a->b and b->a are two parallel edges" in notes
    assert notes_of(Instance, networkx.DiGraph(TYPED), x="1/4")[1] == ""


@pytest.mark.parametrize("index", [[1, 2, 3], [0, 1, 2], [10, 20, 30], ["p", "q", "r"]])
@pytest.mark.parametrize("rows", [lambda ends: ends.values, lambda ends: ends.values.tolist(), lambda ends: ends])
def test_the_columns_of_a_sorted_frame_stay_with_their_rows(index, rows):
    frame = pandas.DataFrame({"u": list("abc"), "v": list("bca"), "x": [0.2, 0.5, 0.9]}, index=index)
    frame = frame.sort_values("x", ascending=False)
    instance, _ = notes_of(Instance, kind="graphic", edges=rows(frame[["u", "v"]]), x=frame["x"])
    assert solve(instance).value == Fraction(10, 13)
    assert instance.x[index[2]] == Fraction(9, 10)
    labelled = Instance(kind="graphic", edges=rows(frame[["u", "v"]]), x=frame["x"], elements=frame["u"])
    assert labelled.x == {"c": Fraction(9, 10), "b": Fraction(1, 2), "a": Fraction(1, 5)}


def test_a_series_made_by_hand_numbers_the_edges():
    instance, notes = notes_of(Instance, kind="graphic", edges=TYPED, x=pandas.Series({3: 0.9, 2: 0.5, 1: 0.2}))
    assert instance.to_dict()["x"] == ["1/5", "1/2", "9/10"]
    assert "a-b gets 0.2" in notes
    _, notes = notes_of(Instance, ONE_UNIT, elements=[1, 0], x=pandas.Series([0.1, 0.2]))
    assert "matched by position" in notes


def test_whatever_spells_a_label_is_its_key():
    labels = [1, (0, 1), frozenset("ba"), COMPOSED]
    result = pickle.loads(pickle.dumps(evaluate(Instance(ONE_UNIT, elements=labels, x="1/4", y=1), "greedy")))
    for table in (result.selection, result.instance.x, result.instance.y, solve(result.instance).y):
        for key, text in zip([1.0, (numpy.int64(0), 1), frozenset("ab"), DECOMPOSED], table):
            assert key in table
            assert table[key] == table.get(key) == table[text]
        assert (2 in table, table.get(2, "absent")) == (False, "absent")
        with pytest.raises(KeyError):
            table[2]
    assert solve("hat:1").selection[1] == Fraction(3, 7)


def test_constraints_are_equal_when_their_labels_and_sets_are():
    fano = Matroid("fano")
    assert fano == Matroid("fano") == fano.dual().dual() == Constraint(kind="maximal", sets=fano.maximal_sets())
    assert len({fano, Matroid("fano"), Matroid("non-fano")}) == 2
    loop = {"kind": "circuits", "sets": [["a"]]}
    assert Matroid(loop, elements=["a", "b"]) == Matroid(loop, elements=["b", "a"])
    assert Matroid(loop, elements=["a", "b"]) != Matroid(loop, elements=["b", "a"], sets=[["b"]])
    assert fano not in ("fano", Matroid("fano", elements=list("abcdefg")))


def test_elements_that_are_spelled_alike_are_refused():
    with pytest.raises(InputError, match="both spelled '1'"):
        Matroid.from_independence([1, "1"], lambda chosen: len(chosen) < 2)


PAIRS = [[0, 1], [0, 2], [1, 2]]


@pytest.mark.parametrize(
    "keys",
    [
        {"kind": "bases", "sets": PAIRS, "x": "1/2"},
        {"kind": "bases", "sets": PAIRS, "x": ["1/2"] * 3},
        {"kind": "circuits", "sets": [[0, 1, 2]], "x": "1/2", "elements": 3},
        {"kind": "graphic", "edges": TYPED, "x": {2: "1/2", 0: "1/2", 1: "1/2"}},
        {"kind": "uniform", "rank": 2, "x": "1/2", "order": range(3)},
        {"kind": "intersection", "of": [{"kind": "maximal", "sets": PAIRS}], "x": ["1/2"] * 3},
    ],
)
def test_labels_may_count_from_zero(keys):
    solution = certified(solve(keys))
    assert (solution.instance.elements, solution.value) == (("0", "1", "2"), Fraction(6, 7))


def test_the_advice_on_unknown_elements_works():
    keys = {"kind": "bases", "sets": [["a"], ["b"]], "x": "1/2"}
    with pytest.raises(InputError, match="list their labels under 'elements'"):
        Instance(keys)
    assert solve(keys | {"elements": ["a", "b"]}).value == Fraction(2, 3)
    with pytest.raises(InputError, match="'0' is not an element"):
        Instance(kind="bases", sets=[[0], [2]], x=[0, 0])
