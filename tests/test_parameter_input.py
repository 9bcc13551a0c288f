"""Formulas for numbers, the key `parameter`, and `--at`."""

import json
import pickle
from fractions import Fraction
from pathlib import Path

import networkx
import pytest
import sympy

from exact_ocrs import InputError, InputNote, Instance, census, search, solve
from tests.support import ROOT

WIDER = json.loads((ROOT / "tests/data/cases-wider.json").read_text())
FAMILIES = [case for case in WIDER if "at" in case]
PAIR = 'kind = "uniform"\nrank = 1\nparameter = { name = "eps", from = 0, to = 1 }\nx = ["1 - eps", "eps"]\n'


def pair(x=("1 - eps", "eps"), parameter="eps=0..1", **keys):
    return Instance(kind="uniform", rank=1, x=x, parameter=parameter, **keys)


@pytest.mark.parametrize("case", FAMILIES, ids=lambda case: case["name"])
def test_at_gives_the_known_values(run, case):
    Path("family.json").write_text(json.dumps(case["instance"]))
    for arrival, values in case["at"].items():
        for value, c in values.items():
            outcome = run("solve", "family.json", "--arrival", arrival, "--at", f"eps={value}", "--json")
            assert outcome.json["value"]["exact"] == c


@pytest.mark.parametrize(
    "text", ["1 - 1/100", "1-10^-2", "((5+5)² − 1)/100", r"1 - \frac{1}{100}", "1 - 1e-2", "9*11/10**2", "-2^2 + 4.99"]
)
def test_a_number_may_be_a_formula(text):
    assert Instance(kind="uniform", rank="3 - 2", x=[text]).to_dict()["x"] == ["99/100"]


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("a.toml", 'kind = "graphic"\nedges = [["a", "b"]]\nx = [1-1/100]'),
        ("a.json", '{"kind": "graphic", "edges": [["a", "b"]], "x": "1 - 1/100"}'),
        ("a.csv", "u,v,x\na,b,1 - 1/100"),
        ("a.edgelist", "a b {'x': 1 - 1/100}"),
    ],
)
def test_every_format_takes_formulas(tmp_path, name, text):
    (tmp_path / name).write_text(text)
    assert Instance(tmp_path / name).x == {"1": Fraction(99, 100)}


def test_a_third_column_may_hold_formulas_and_labels_stay_labels(tmp_path):
    (tmp_path / "a.csv").write_text("1-1,2-2,1-1/2\n2-2,0,1/2\n")
    with pytest.warns(InputNote, match="third column is read as x"):
        assert Instance(tmp_path / "a.csv").to_dict()["edges"] == [["1-1", "2-2"], ["2-2", "0"]]
    labelled = pair(x={"1-eps": "eps", "eps": "1-eps"}).at("1/4")
    assert labelled.x == {"1-eps": Fraction(1, 4), "eps": Fraction(3, 4)}


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("1/2eps", "a product needs its *"),
        ("1/2 eps", "a product needs its *"),
        ("eps²^3", "a power of a power needs brackets"),
        ("eps/(2*EPS)", "differ only in case"),
        ("1/2(1-eps)", "a product needs its *"),
        ("eps(1-eps)", "expected an operator"),
        ("1/2/2024", "looks like a date"),
        ("2024-01-02", "looks like a date"),
        ("1/2,1/3", "expected an operator"),
        ("eps^(1/2)", "whole number"),
        ("2^eps", "whole number"),
        ("eps^101", "degree is beyond"),
        ("((eps+1)^99)^99", "degree is beyond"),
        ("eps/9^9^9", "exponent is beyond"),
        ("(9^20000)^20000*eps", "digits"),
        ("eps/(eps-eps)", "divides by zero"),
        ("(2*eps-1)/(2*eps-1)", "divides by zero at eps = 1/2"),
        ("(2*eps^2-1)^-2", "divides by zero at eps = 0.707106781..."),
        ("1-delta", "nor a formula in the parameter eps"),
        ("eps/e", "found 'e'"),
        ("__import__('os').getpid()*eps", "cannot read"),
    ],
)
def test_a_bad_formula_is_refused_with_its_cause(text, cause):
    with pytest.raises(InputError) as caught:
        pair(x=[0, text])
    assert cause in str(caught.value) and "x of element '2'" in str(caught.value)


@pytest.mark.parametrize(
    ("parameter", "cause"),
    [
        ("e=0..1", "already has a meaning"),
        ("PI=0..1", "already has a meaning"),
        ("e1=0..1", "must be letters"),
        ("eps=1..1", "range is empty"),
        ("eps=0...5", "expected its name and range"),
        ("eps", "expected its name and range"),
        ({"name": "eps", "from": 0}, "'to' is missing"),
        ({"name": 3, "from": 0, "to": 1}, "must be letters"),
        ({"name": "eps", "from": "nan", "to": 1}, "is not a number"),
    ],
)
def test_a_bad_parameter_is_refused(parameter, cause):
    with pytest.raises(InputError, match=cause):
        pair(parameter=parameter)


@pytest.mark.parametrize(
    ("at", "cause"),
    [("eps=0", "outside the open range"), ("eps=1", "outside the open range"), ("t=1/2", "the parameter is eps")],
)
def test_a_bad_value_is_refused(at, cause):
    with pytest.raises(InputError, match=cause):
        solve(pair(), at=at)


def test_only_x_y_and_values_may_name_a_declared_parameter():
    with pytest.raises(InputError, match="declare it"):
        pair(parameter=None)
    with pytest.raises(InputError, match="capacity: 'eps' is not a number"):
        Instance(kind="knapsack", sizes=[1], capacity="eps", x=0, parameter="eps=0..1")
    with pytest.raises(InputError, match="has no parameter"):
        solve("hat:1", at="eps=1/2")
    with pytest.raises(InputError, match="is not a number"):
        Instance(kind="linear", field=4, vectors=[["1+2"]], x=0)


def test_a_formula_without_quotes_gets_a_hint(run):
    Path("bare.toml").write_text(PAIR.replace('"1 - eps"', "1 - eps"))
    assert "a formula needs quotes" in run("solve", "bare.toml").err


def test_a_value_gives_the_ordinary_instance():
    eps = sympy.Symbol("eps")
    ordinary = Instance(kind="uniform", rank=1, x=["9/10", "1/10"], y=[1, 10])
    family = pair(x=[1 - eps, eps], y=[1, 1 / eps], parameter={"name": eps, "from": 0, "to": sympy.oo})
    for at in ("eps=1/10", {"eps": "1/10"}, {eps: 0.1}, Fraction(1, 10)):
        assert family.at(at) == ordinary
        assert solve(family, at=at).certificate == solve(ordinary).certificate
    assert eval(repr(family)) == Instance(family.to_dict()) == pickle.loads(pickle.dumps(family)) == family
    with pytest.raises(InputError, match="at eps = 2: x of element '1'"):
        family.at(2)


def test_values_may_name_the_parameter():
    family = pair(x=None, values=[{1: 1}, {"1/ε": "ε", 0: "1-ϵ"}], parameter="ε=0..1")
    assert family.at("ε=1/4").to_dict()["values"] == [[["1", "1"]], [["4", "1/4"], ["0", "3/4"]]]


@pytest.mark.parametrize("command", ["evaluate --algorithm greedy", "reduce", "export"])
def test_a_command_that_needs_a_point_names_the_flag(run, command):
    Path("pair.toml").write_text(PAIR)
    refused = run(*command.split(), "pair.toml")
    assert refused.status == 2 and "--at eps=1/2" in refused.err
    at_a_value = run(*command.split(), "pair.toml", "--at", "eps=1/4", "--json")
    Path("pair.toml").write_text('kind = "uniform"\nrank = 1\nx = [0.75, 0.25]')
    assert at_a_value == run(*command.split(), "pair.toml", "--json")


def test_flags_give_a_built_in_a_parameter(run):
    outcome = run("solve", "uniform:1,2", "--x", "1-1/N,1/N", "--parameter", "N=1..inf", "--at", "N=4", "--json")
    assert outcome.json["value"]["exact"] == "4/7"


def test_the_edges_of_a_graph_may_name_a_parameter(tmp_path):
    graph = networkx.Graph([("a", "b", {"x": "1-eps"}), ("b", "c", {"x": "eps"})])
    networkx.write_graphml(graph, tmp_path / "a.graphml")
    networkx.write_edgelist(graph, tmp_path / "a.edgelist")
    (tmp_path / "a.csv").write_text("u,v,x\na,b,1 - eps\nb,c,eps\n")
    graph.edges["a", "b"]["x"] = 1 - sympy.Symbol("eps")
    for source in (graph, *tmp_path.iterdir()):
        assert Instance(source, parameter="eps=0..1").at("1/4").to_dict()["x"] == ["3/4", "1/4"]
    with pytest.raises(InputError, match="line 2, column x: '1 - eps' is not a number.*declare it"):
        Instance(tmp_path / "a.csv")


def test_a_formula_does_not_turn_an_edge_into_a_comment(tmp_path):
    (tmp_path / "a.csv").write_text("u,v,x\nb,#a,eps/4\n#a,b,1 - eps\n#a,b,1 - 1\n")
    with pytest.warns(InputNote, match="is read as an edge"):
        assert len(Instance(tmp_path / "a.csv", parameter="eps=0..1").elements) == 3


def test_every_x_ignores_the_parameter():
    assert solve(pair(), every_x=True, workers=0).value == Fraction(1, 2)


def test_a_search_holds_a_formula_at_its_value():
    found = search(pair(), x="eps,1-eps", at="eps=1/4", workers=0, restarts=1, steps=9)
    assert found.value == Fraction(4, 7)


def test_a_census_takes_a_value(tmp_path):
    (tmp_path / "pair.toml").write_text(PAIR)
    (without,) = census(tmp_path, workers=0).rows
    (with_value,) = census(tmp_path, at="eps=0.25", workers=0).rows
    assert without["status"] == "invalid" and "--at" in without["message"]
    assert (with_value["point"], with_value["value"]) == ("own at eps=1/4", "4/7")
