"""`search` in the wider models, and relative to another model."""

import os
from fractions import Fraction

import pytest

from exact_ocrs import InputError, check, evaluate, search, solve
from exact_ocrs.models import MODELS

BRIEFLY = {"restarts": 1, "steps": 12, "workers": 0}


@pytest.mark.parametrize("arrival", ["adaptive", "free", "stationary"])
def test_the_lowest_value_is_exact_and_certified(arrival):
    found = search("uniform:2,4", arrival, **BRIEFLY)
    assert found.lowest == solve(found.instance, arrival).value
    assert check(found).verdict == "holds"


def test_a_search_guided_by_estimates_finds_a_counterexample():
    found = search("uniform:1,3", "adaptive", below="0.52", workers=0)
    assert Fraction(1, 2) < found.lowest < Fraction(52, 100)
    assert found.certificate["claim"]["verdict"] == "refuted"
    assert check(found).verdict == "holds"


def test_a_wrong_estimate_neither_makes_a_counterexample_nor_ends_the_search(monkeypatch):
    monkeypatch.setattr(type(MODELS["adaptive"]), "estimate", lambda *_: 0.1)
    found = search("uniform:1,3", "adaptive", below="1/2", **BRIEFLY)
    assert not found
    assert found.lowest == solve(found.instance, "adaptive").value
    assert found.evaluations > 5


def test_a_relative_search_leaves_rank_1_and_certifies_both_values(tmp_path):
    found = search("uniform:2,4", "adaptive", relative_to="worst", certificate=tmp_path / "low.ocrs.json", **BRIEFLY)
    adaptive, worst = (solve(found.instance, arrival).value for arrival in ("adaptive", "worst"))
    assert (found.value, found.baseline.value) == (adaptive, worst)
    assert found.lowest == adaptive / worst < 1
    assert "(c under adaptive) / (c under worst)" in str(found)
    assert found.to_json()["relative_to"] == "worst"
    assert found.to_json()["baseline"]["value"]["exact"] == str(worst)
    for name, arrival in (("low.ocrs.json", "adaptive"), ("low.baseline.ocrs.json", "worst")):
        checked = check(tmp_path / name)
        assert checked.verdict == "holds"
        assert arrival in checked.findings[0].message


def test_the_second_certificate_goes_only_beside_an_ordinary_file(tmp_path):
    found = search("uniform:1,2", relative_to="worst", **BRIEFLY)
    (tmp_path / "kept").mkdir()
    (tmp_path / "link").symlink_to(tmp_path / "kept/low.json")
    found.save(tmp_path / "link")
    assert sorted(os.listdir(tmp_path / "kept")) == ["low.baseline.json", "low.json"]
    os.mkfifo(tmp_path / "pipe")
    with pytest.raises(InputError, match="two certificates"):
        found.save(tmp_path / "pipe")


def test_below_is_about_the_ratio_and_refutes_nothing_about_c():
    same = search("uniform:1,3", "adaptive", relative_to="worst", below="0.99", **BRIEFLY)
    assert not same
    assert same.lowest == 1
    lower = search("uniform:1,3", "fixed", relative_to="offline", below="0.9", **BRIEFLY)
    assert str(lower).startswith("RATIO below 9/10")
    assert check(lower).verdict == "holds"


def test_a_ratio_may_be_far_above_1():
    rare_last = ["999/1000", "1/1000"]
    found = search("uniform:1,2", "random", relative_to="worst", algorithm="greedy", x=rare_last, **BRIEFLY)
    values = [evaluate(found.instance, "greedy", arrival).value for arrival in ("random", "worst")]
    assert found.lowest == values[0] / values[1] > 100


def test_the_order_varies_if_only_the_baseline_uses_it():
    x = ["1/10", "9/10"]
    found = search("uniform:1,2", "worst", relative_to="fixed", x=x[::-1], **BRIEFLY)
    assert found.baseline.value == Fraction(10, 11)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"relative_to": "Fixed"}, "relative-to: fixed is the arrival model itself"),
        ({"relative_to": "wrost"}, "relative-to: .*worst"),
        ({"relative_to": "distribution"}, "chooses the order itself"),
        ({"relative_to": "adaptive", "algorithm": "greedy"}, "relative-to: "),
        ({"relative_to": "worst", "algorithm": "magician", "alpha": 0}, "there is no ratio"),
    ],
)
def test_a_senseless_baseline_is_refused(options, message):
    with pytest.raises(InputError, match=message):
        search("uniform:1,2", **options, **BRIEFLY)
