"""`--x` and `--y`, and the named points."""

from fractions import Fraction

import pytest
from hypothesis import given, settings

from exact_ocrs import Instance, census, search, solve
from exact_ocrs.testing import families


@settings(max_examples=150)
@given(families(0, 6))
def test_the_average_is_that_of_the_maximal_sets(constraint):
    sets = constraint.maximal_sets()
    shares = {i: Fraction(sum(i in chosen for chosen in sets), len(sets)) for i in constraint.elements}
    assert Instance(constraint, x="average").x == shares


def test_the_average_of_a_large_graph_or_uniform_matroid_needs_no_list():
    for name in ("complete:14", "uniform:20,60"):
        assert Instance(name, x="average").x == Instance(name).x


def test_a_generic_point_is_the_censuss(tmp_path, run):
    (tmp_path / "k4.toml").write_text(run("builtins", "complete:4").out)
    (row,) = census(tmp_path, point="generic:3", workers=0).rows
    assert run("solve", "complete:4", "--x", "generic:3", "--json").json["value"]["exact"] == row["value"]
    assert Instance("complete:4", x="generic:3") != Instance("complete:4", x="generic")


@pytest.mark.parametrize("command", ["solve", "verify --at-least 0", "evaluate --algorithm threshold", "reduce"])
@pytest.mark.parametrize(
    ("given", "x"), [("1/4", "1/4 1/4 1/4"), ("1/2,0.25,0", "1/2 1/4 0"), ("[0,5; 0,25; 0]", "1/2 1/4 0")]
)
def test_the_flags_replace_x_and_y_on_the_same_elements(run, command, given, x):
    outcome = run(*command.split(), "uniform:1,3", "--x", given, "--y", "1,2,3", "--certificate", "c.json", "--json")
    assert [number["exact"] for number in outcome.json["x"].values()] == x.split()


def test_the_other_commands_take_them_too(run, tmp_path):
    (tmp_path / "quarter.toml").write_text(run("builtins", "uniform:1,3", "--x", "1/4", "--y", "7").out)
    assert Instance(tmp_path / "quarter.toml") == Instance("uniform:1,3", x="1/4", y=7)
    for command in (["export"], ["report", "--csv"]):
        assert run(*command, "uniform:1,3", "--x", "1/4", "--y", "7").out == run(*command, "quarter.toml").out
    found = run("search", "hat:1", "--x", "1/2,1/2,1", "--restarts", "1", "--steps", "30", "--workers", "0", "--json")
    assert (found.json["lowest"]["exact"], found.json["instance"]["x"]) == ("3/4", ["1/2", "1/2", "1"])
    assert run("census", ".", "--x", "1/3", "--y", "1", "--algorithm", "threshold", "--workers", "0").status == 0
    assert "x=1/3 y=1" in (tmp_path / "census.csv").read_text()


def test_a_search_holds_what_it_is_given():
    options = {"restarts": 1, "steps": 15, "workers": 0}
    held = search("uniform:1,3", algorithm="threshold", y=5, **options).instance
    assert set(held.y.values()) == {5}
    assert search(size=3, x="average", **options).lowest == solve("uniform:1,3").value


def test_a_census_of_matroids_takes_values():
    rows = census(size=2, algorithm="threshold", y=1, workers=0).rows
    assert (min(Fraction(row["value"]) for row in rows), rows[0]["point"]) == (Fraction(3, 4), "average y=1")


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        ("--x 1/2,1/2", "its length is 2, but there are 3"),
        ("--x 0,5", "its length is 2"),
        ("--x avarage", "expected numbers, 'average' or 'generic:SEED'"),
        ("--x generic:one", "the seed"),
        ("--y 1,000,000", "ambiguous"),
        ("--x 1/2", "outside the polytope"),
    ],
)
def test_a_flag_that_does_not_fit_is_refused(run, flags, message):
    outcome = run("solve", "uniform:1,3", *flags.split())
    assert outcome.status == 2
    assert message in outcome.err


def test_a_new_x_keeps_the_labels_and_drops_the_old_decomposition(run, tmp_path):
    text = 'kind = "uniform"\nrank = 1\nx = { b = 1, a = 0 }\ndecomposition = [{ weight = 1, set = ["b"] }]'
    (tmp_path / "one.toml").write_text(text)
    outcome = run("solve", "one.toml", "--x", "1/3,2/3", "--json")
    assert {label: x["exact"] for label, x in outcome.json["x"].items()} == {"b": "1/3", "a": "2/3"}
    assert "decomposition belongs to its own x" in outcome.err
