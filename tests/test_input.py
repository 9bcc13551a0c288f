import codecs
import json
import pickle
import resource
import sys
import warnings
from fractions import Fraction

import networkx
import numpy
import pandas
import pytest
import sympy
from flint import ctx
from hypothesis import given, settings
from hypothesis import strategies as st

import exact_ocrs
from exact_ocrs import ExactOcrsError, InputError, InputNote, Instance, Matroid, evaluate, solve, verify
from exact_ocrs.models import MODELS
from exact_ocrs.reading.formats import parse
from exact_ocrs.reading.formats.toml_keys import to_toml
from exact_ocrs.reading.kinds import KINDS, POINT_KEYS
from exact_ocrs.testing import families, prophet_instances
from tests.support import ROOT, certified, process

TOML = 'kind = "uniform"\nrank = 1\nelements = ["Café", "b"]\nx = ["1/3", 0.5]\n'
JSON = '{"kind": "uniform", "rank": 1,\n"elements": ["Café", "b"], "x": ["1/3", 0.5]}\n'
CSV = "u,v,x,y\nZürich,Bern,0.5,3\nBern,Zürich,0.25,1.5\n"
CLEAN = Instance(kind="uniform", rank=1, elements=["Café", "b"], x=[Fraction(1, 3), Fraction(1, 2)])
GRAPH = Instance(kind="graphic", edges=[["Zürich", "Bern"], ["Bern", "Zürich"]], x=["1/2", "1/4"], y=[3, "3/2"])
ENCODINGS = {
    "plain": str.encode,
    "bom": lambda text: codecs.BOM_UTF8 + text.encode(),
    **{
        name: lambda text, name=name: text.encode(name)
        for name in ("utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252")
    },
    "crlf": lambda text: text.replace("\n", "\r\n").encode(),
    "cr": lambda text: text.replace("\n", "\r").encode(),
    "decomposed": lambda text: text.replace("é", "e\u0301").replace("ü", "u\u0308").encode(),
}


@pytest.mark.filterwarnings("ignore::exact_ocrs.InputNote")
@pytest.mark.parametrize("encoding", ENCODINGS)
@pytest.mark.parametrize(
    ("suffix", "text", "clean"),
    [(".toml", TOML, CLEAN), (".json", JSON, CLEAN), (".csv", CSV, GRAPH)],
    ids=["toml", "json", "csv"],
)
def test_every_encoding_gives_the_clean_instance(tmp_path, encoding, suffix, text, clean):
    for name in (f"file{suffix}", "no-suffix"):
        (tmp_path / name).write_bytes(ENCODINGS[encoding](text))
        assert Instance(tmp_path / name) == clean


def test_a_guessed_code_page_is_noted_and_can_be_named(tmp_path):
    (path := tmp_path / "mac.toml").write_bytes(TOML.encode("mac-roman"))
    assert Instance(path, encoding="mac-roman") == CLEAN
    with pytest.warns(InputNote, match="Windows-1252"):
        Instance(path)


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ('kind = "uniform"', '" KIND " = " Uniform "'),
        ('kind = "uniform"', 'kind\xa0=\xa0"ｕｎｉｆｏｒｍ"'),
        *(
            ('"1/3"', new)
            for new in ("1/3", "1 / 3", '"1 / 3"', "⅓", "'\\frac{1}{3}'", "  1/3 # a comment, with [ and 2\n")
        ),
        *(("0.5", new) for new in ("50%", '"50%"', '"½"', "5e-1", '"5e−1"', ".5", '"0,5"')),
        ('["1/3", 0.5]', '{ b = 0.5, "Café" = 1/3 }'),
    ],
)
def test_spellings_in_toml(old, new):
    assert Instance(parse(TOML.replace(old, new).encode())) == CLEAN


@pytest.mark.parametrize("number", ["0.1234567890123456789012345", "1e-400", "1/" + "7" * 5000], ids=len)
def test_a_bare_number_never_passes_through_a_float(number):
    for text in (TOML, JSON):
        assert Instance(parse(text.replace("0.5", number).encode())).x == Instance(CLEAN, x=["1/3", number]).x
    assert Instance(parse(TOML.replace("0.5", "0.123_456_789_012_345_678_9").encode())).x["b"].denominator == 10**19


@pytest.mark.parametrize(
    "text",
    [
        "u;v;x;y\nZürich;Bern;0,5;3\nBern;Zürich;0,25;1,5\n",
        "sep=;\nMy graph;;;\n;;;\n U ;V;X;Y\nZürich;Bern;50%;3\n\n;;;\nBern;Zürich;1/4;1,5\n;;;\n",
        "u\tv\tx\ty\nZürich\tBern\t0.5\t3\nBern\tZürich\t0.25\t1.5",
        '"y","x","v","u"\n"3","0,5","Bern","Zürich"\n"1,5","0,25","Zürich","Bern"\n',
        ",u,v,x,y,\n0,Zürich,Bern,0.5,3,\n1, Bern , Zürich,0.25,1.5,\n",
    ],
    ids=["semicolons", "title", "tabs", "quoted", "index"],
)
def test_edge_lists_as_spreadsheets_save_them(text):
    assert Instance(parse(text.encode(), ".csv")) == GRAPH


def test_vertices_that_look_alike_are_noted_and_kept_apart():
    with pytest.warns(InputNote, match="'Zürich' and 'zürich.' look alike"):
        assert Instance(parse(CSV.replace(",Zürich", ",zürich.").encode(), ".csv")).constraint.rank() == 2


def test_a_stray_byte_in_utf_8_is_not_taken_for_a_code_page():
    with pytest.raises(InputError, match="line 5: not UTF-8"):
        parse(TOML.encode() + b"# \xff")


def test_other_libraries_objects():
    graph = networkx.MultiGraph()
    graph.add_edges_from([("Zürich", "Bern", {"x": 0.5, "y": 3}), ("Zürich", "Bern", {"x": 0.25, "y": 1.5})])
    assert (Instance(graph).x, Instance(graph).y, solve(graph).value) == (GRAPH.x, GRAPH.y, solve(GRAPH).value)
    assert solve(Instance(networkx.complete_graph(4), x=numpy.full(6, 0.5))).value == solve("complete:4").value
    assert Matroid(networkx.grid_2d_graph(2, 2)).rank() == 3

    class Ranked:
        groundset = staticmethod(lambda: frozenset([3, 1, 2, 4]))
        rank = staticmethod(lambda chosen: min(2, len(chosen - {4})))

    same = [
        Matroid(Ranked()),
        Matroid.from_revlex("***000", 4, 2),
        Matroid.from_independence(range(1, 5), lambda s: len(s) < 3 and 4 not in s),
    ]
    for matroid in same:
        assert set(matroid.maximal_sets()) == {frozenset(pair) for pair in ("12", "13", "23")}
    with pytest.raises(InputError, match="its subset"):
        Matroid.from_independence(["a", "b"], lambda chosen: len(chosen) != 1)
    with pytest.raises(InputError, match="differ in size"):
        Matroid.from_independence(["a", "b", "c"], lambda chosen: chosen <= {"a", "b"} or chosen == {"c"})


UNIFORM = 'kind = "uniform"\nrank = 1\n'
TRIANGLE = 'kind = "matching"\nedges = [[1, 2], [2, 3], [1, 3]]\n'
BAD_FILES = {
    "unknown key": (UNIFORM + "x = [1]\nordr = [1]", "unknown key 'ordr'; did you mean 'order'"),
    "unknown kind": ('kind = "grafic"', "did you mean 'graphic'"),
    "repeated key": (UNIFORM + "x = [1]\nx = [0]", "key is repeated"),
    "repeated key by case": (UNIFORM + "x = [1]\nX = [0]", "'x' is repeated"),
    "repeated JSON key": ('{"kind": "uniform", "rank": 1, "x": [1], "x": [0]}', "'x' is repeated"),
    "repeated label": (UNIFORM + 'x = [0, 0]\nelements = [1, "1"]', "elements: the label '1' is repeated"),
    "unequal lengths": (UNIFORM + "x = [0, 0]\ny = [1]", "y: its length is 1, but there are 2 elements"),
    "NaN": ('{"kind": "uniform", "rank": 1, "x": [NaN]}', "x of element '1': 'nan' is not a number"),
    "true": (UNIFORM + "x = [true]", "x of element '1': expected a number"),
    "mixed number": (UNIFORM + "x = [1]\ny = [1 2/3]", "mixed number"),
    "thousands": (UNIFORM + 'x = [1]\ny = ["1,000"]', "thousands or decimals"),
    "bare thousands": (UNIFORM + "x = [1]\ny = 1,000", "thousands or decimals"),
    "sum over 1": (UNIFORM + "values = [[[1, 1], [2, 1e-30]]]", "sum to 1 + 1/1000000000000000000000000000000"),
    "sum under 1": (UNIFORM + f"values = [[[1, 0.{'9' * 30}]]]", "sum to 1 - 1/1000000000000000000000000000000"),
    "mass on a loop": ('kind = "graphic"\nedges = [[1, 1]]\nx = 0.5', "the element is a loop"),
    "outside": (UNIFORM + "x = [0.5, 0.6]", "x[1] + x[2] <= 1 fails, since the left side is 11/10\n"),
    "outside, relaxable": (TRIANGLE + "x = 0.5", "relaxation = true admits"),
    "outside the relaxation": (TRIANGLE + "x = 0.6\nrelaxation = true", "x[1] + x[3] <= 1 fails"),
    "no matroid": ('kind = "bases"\nsets = [[1, 2], [1, 3], [2, 3], [3, 4]]\nx = [0, 0, 0, 0]', "{3, 4} and {1, 2}"),
    "no circuits": ('kind = "circuits"\nsets = [[1, 2], [2, 3]]\nx = [0, 0, 0]', "{1, 2} and {2, 3}"),
    "not laminar": ('kind = "laminar"\nsets = [[1, 2], [2, 3]]\ncapacities = 1\nx = [0, 0, 0]', "overlap"),
    "field of order 6": ('kind = "linear"\nfield = 6\nvectors = [[1]]\nx = 1', "no field of order 6"),
    "code": (UNIFORM + "x = [\"len('abc')/6\"]", "is not a number"),
    "wrong marginals": (UNIFORM + "x = [0.5]\ndecomposition = [{weight = 1, set = [1]}]", "but its x is 1/2"),
    "unknown size": (UNIFORM + "x = 0.5", "number of elements is unknown"),
    "short order": (UNIFORM + "x = [0, 0]\norder = [2]", "order: the element '1' is missing"),
    "syntax": (UNIFORM + "x = [0.5", "not valid TOML"),
    "empty": ("", "empty"),
    "header only": ("u,v,x\n", "no edge follows"),
    "empty cell": ("u,v,x\n1,2,\n", "line 2, column x: the cell is empty"),
    "unquoted comma": ("u,v,x\n1,2,0,5\n", "line 2: a cell lies outside"),
    "two decimal marks": ("u;v;x;y\n1;2;0,5;1.234\n", "line 2, column y: '1.234' is ambiguous"),
}


@pytest.mark.parametrize("name", BAD_FILES)
def test_bad_input_gets_one_message_and_status_2(run, tmp_path, name):
    text, message = BAD_FILES[name]
    (tmp_path / "instance").write_text(text)
    status, out, err = run("solve", "instance", "--certificate", "c.json")
    assert (status, out, err.count("\n")) == (2, "", 1)
    assert err.startswith("exact-ocrs: error: instance: ")
    assert message in err
    assert [path.name for path in tmp_path.iterdir()] == ["instance"]


EDGE_CASES = {
    "empty": ({"kind": "uniform", "rank": 0, "x": [], "y": []}, 1),
    "empty graph": ({"kind": "graphic", "edges": [], "x": 0, "y": 0}, 1),
    "rank 0": ({"kind": "bases", "sets": [[]], "x": [0, 0], "y": [1, 2]}, 1),
    "all values zero": ({"kind": "uniform", "rank": 1, "values": [[[0, 1]]] * 2}, 1),
    "GF(4)": ({"kind": "linear", "field": "GF(4)", "vectors": [[1, 2], [2, 3]], "x": "1/2", "y": 0}, Fraction(2, 3)),
}


@pytest.mark.parametrize("name", EDGE_CASES)
def test_edge_cases_work_everywhere(name):
    keys, value = EDGE_CASES[name]
    assert solve(keys).value == value
    for arrival in set(MODELS) - {"distribution"}:
        result = certified(solve(keys, arrival))
        assert result.scheme.run([]) == set()
        assert str(result).startswith("best")
    for arrival in ("fixed", "random", "worst"):
        for algorithm in ("threshold", "greedy", "chain", "halving", "magician", "kleinberg-weinberg"):
            assert certified(evaluate(keys, algorithm, arrival)).ratio == 1
    for method in ("column-generation", "ellipsoid"):
        assert certified(exact_ocrs.reduce(keys, method=method)).value >= Fraction(49, 100)
    assert "<h1>" in exact_ocrs.report(keys).html()
    assert "End" in exact_ocrs.export(keys)


def test_an_answer_of_over_5000_digits_leaves_the_callers_settings_alone(tmp_path):
    before, epsilon = (sys.get_int_max_str_digits(), ctx.prec), Fraction(1, 10**5200)
    instance = Instance(kind="uniform", rank=1, x=[1 - epsilon, epsilon], y=[1, 9])
    result = verify(instance, equals=1 / (2 - epsilon), certificate=tmp_path / "long.json")
    assert exact_ocrs.check(tmp_path / "long.json")
    assert len(result.to_json()["value"]["exact"]) > 10_000
    assert len(str(result)) + len(repr(result)) < 2000
    for each in (result, solve(instance, "random"), evaluate(instance, "threshold")):
        assert pickle.loads(pickle.dumps(certified(each))).value == each.value
    certified(evaluate(Instance(instance, x="1/2"), "threshold", "random"))
    assert (sys.get_int_max_str_digits(), ctx.prec) == before


def test_a_pickled_scheme_still_runs():
    for result in (solve("fano", "random"), evaluate(GRAPH, "threshold", "random"), exact_ocrs.reduce("hat:1")):
        first = result.scheme.run([1, 2], seed=1)
        assert pickle.loads(pickle.dumps(result)).scheme.run([1, 2], seed=1) == first


@pytest.mark.skipif(sys.platform != "linux", reason="the memory cap is Linux's")
@pytest.mark.parametrize(
    ("arguments", "text"),
    [
        (("solve", "-"), UNIFORM + "x = [1e999999999]"),
        (("solve", "-"), UNIFORM + "x = " + "[" * 100_000),
        (("solve", "-"), '{"x": ' + "[" * 100_000),
        (("solve", "-"), "a." * 100_000 + "b = 1"),
        (("solve", "-"), UNIFORM + "x = 0\nelements = 1e9"),
        (("solve", "-"), " " * 17_000_000),
        (("solve", "hat:1000000000"), ""),
        (("verify", "hat:1", "--at-least", "9^9^9"), ""),
        (("check", "-"), "[" * 100_000),
    ],
    ids=lambda value: value[0] if isinstance(value, tuple) else len(value),
)
def test_absurd_input_is_refused_under_a_memory_cap(arguments, text):
    outcome = process(*arguments, input=text, preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_AS, (2**30, 2**30)))
    assert outcome.returncode == 2
    assert "limit" in outcome.stderr + outcome.stdout


@given(st.one_of(prophet_instances(families(0, 5)), prophet_instances(bernoulli=False)))
def test_an_instance_survives_toml_json_and_repr(instance):
    document = instance.to_dict()
    assert Instance(parse(to_toml(document).encode())) == Instance(parse(json.dumps(document).encode())) == instance
    assert eval(repr(instance)) == instance


JUNK = st.recursive(
    st.sampled_from([None, True, 0, 1, 2, -1, 0.5, float("nan"), "", "1", "a", "1/2", "Q", 10**300]),
    lambda inner: (
        st.lists(inner, max_size=3)
        | st.dictionaries(st.sampled_from(["1", "kind", "weight", "set", "order"]), inner, max_size=2)
    ),
    max_leaves=6,
)
KEYS = ["kind", "elements", *POINT_KEYS, *(key for kind in KINDS.values() for key in (*kind.required, *kind.optional))]


@settings(max_examples=400)
@given(prophet_instances(families(1, 3)), st.data())
def test_any_keys_give_an_instance_or_our_own_error(instance, data):
    document = instance.to_dict()
    key = data.draw(st.sampled_from([*document, *document, *KEYS]))
    if isinstance(document.get(key), list) and document[key] and data.draw(st.booleans()):
        document[key][0] = data.draw(JUNK)
    else:
        document[key] = data.draw(JUNK)
    try:
        changed = Instance(document)
    except ExactOcrsError:
        return
    certified(solve(changed))


@settings(max_examples=400)
@given(st.sampled_from(sorted(path for path in (ROOT / "examples").glob("*.*") if path.suffix != ".py")), st.data())
def test_any_bytes_give_an_instance_or_our_own_error(path, data):
    content = path.read_bytes()
    start = data.draw(st.integers(0, len(content)))
    noise = data.draw(st.binary(max_size=3) | st.text("[]{}\"',=\n#0.-/ \\", max_size=3).map(str.encode))
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", InputNote)
        try:
            instance = Instance(
                parse(content[:start] + noise + content[start + data.draw(st.integers(0, 5)) :], path.suffix)
            )
        except InputError:
            return
    assert len(instance.x) == len(instance.elements)


def test_a_series_goes_by_its_index():
    keys, x = {"kind": "uniform", "rank": 1, "elements": ["a", "b", "c"]}, {"c": 0.8, "a": 0.1, "b": 0.1}
    assert Instance(keys, x=pandas.Series(x)) == Instance(keys, x=x) == Instance(keys, x=pandas.Series([0.1, 0.1, 0.8]))
    assert Matroid(keys).greedy(pandas.Series(x)) == {"c"}


def test_a_float_that_stands_for_a_fraction_is_noted():
    with pytest.warns(InputNote, match="write '5/9'"):
        assert not verify("uniform:1,5", at_least=5 / 9)
    assert verify("uniform:1,5", "random", at_least=1 - 1 / sympy.E)


def test_new_labels_keep_a_default_order():
    assert Instance(Instance("hat:1"), elements=[3, 2, 1]) == Instance("hat:1", elements=[3, 2, 1])


@pytest.mark.parametrize(
    "misuse",
    [
        lambda: solve("hat:1", progress=True),
        lambda: solve("hat:1", certificate=7),
        lambda: solve("hat:1").save(None),
        lambda: solve(solve("hat:1").certificate),
        lambda: solve("hat:1").scheme.start().offer(1, active="False"),
        lambda: solve("hat:1").scheme.start(seed=numpy.random.default_rng(0)),
        lambda: exact_ocrs.reduce("hat:1", oracle="greedy"),
    ],
)
def test_an_argument_of_the_wrong_type_is_bad_input(misuse):
    with pytest.raises(InputError):
        misuse()
