"""The exports, against the real readers."""

import re
import shutil
import subprocess
from fractions import Fraction

import highspy
import pytest

from exact_ocrs import Instance, export, solve
from tests.support import CASES

LABELLED = Instance("hat:1", elements=["<b>\nEnd", "é", "x" * 300], order=None)
MODELS = [
    ("hat:2", "fixed"),
    ("hat:2", "random"),
    ("hat:1", "forward-backward"),
    (CASES["knapsack-relaxed"]["instance"], "random"),
    (CASES["parallel-edges-and-loop"]["instance"], "fixed"),
    (LABELLED, "fixed"),
]
PROGRAMS = [
    *MODELS,
    ("hat:5", "random"),
    ("uniform:3,12", "random"),
    (CASES["hidden-order-costs"]["instance"], "unknown"),
    (CASES["rank-1-tiny"]["instance"], "random"),
    *(
        (Instance("hat:1", x=[x, "1/3", "6/7"]), arrival)
        for x in ("0.333333333333333", "0.33333333333333", "1e-30", "1e-400", Fraction(3**40, 7**23))
        for arrival in ("fixed", "random")
    ),
]


@pytest.mark.parametrize(("instance", "arrival"), PROGRAMS)
def test_highs_reads_the_lp(instance, arrival, tmp_path):
    export(instance, "lp", arrival, output=tmp_path / "flow.lp")
    highs = highspy.Highs()
    highs.setOptionValue("output_flag", False)
    assert highs.readModel(str(tmp_path / "flow.lp")) != highspy.HighsStatus.kError
    assert highs.run() == highspy.HighsStatus.kOk
    assert highs.getObjectiveValue() == pytest.approx(float(solve(instance, arrival).value), abs=1e-7)


def test_coefficients_stay_whole_as_long_as_highs_takes_them():
    def rows(denominator):
        return export(Instance("uniform:1,2", x=[Fraction(1, denominator), "1/2"])).partition("Subject To")[2]

    assert "." not in rows(10**15 - 1)
    assert "0.999999999999999 a1" in rows(10**15)


@pytest.mark.skipif(not shutil.which("esolver"), reason="needs Debian's qsopt-ex")
@pytest.mark.parametrize(("instance", "arrival"), PROGRAMS)
def test_qsopt_ex_finds_the_same_exact_optimum(instance, arrival, tmp_path):
    export(instance, "lp", arrival, output=tmp_path / "flow.lp")
    subprocess.run(["esolver", "-L", "-O", "answer", "flow.lp"], cwd=tmp_path, capture_output=True, check=True)
    assert Fraction(re.search(r"Value = (\S+)", (tmp_path / "answer").read_text())[1]) == solve(instance, arrival).value


@pytest.mark.parametrize(("instance", "arrival"), MODELS)
def test_storm_decides_on_either_side_of_the_optimum(instance, arrival, tmp_path):
    pytest.importorskip("stormpy")
    from benchmarks.peers import storm_decides

    export(instance, "prism", arrival, output=tmp_path / "process.prism")
    value, step = solve(instance, arrival).value, Fraction(1, 10**6)
    assert storm_decides(tmp_path / "process.prism", value)
    assert not storm_decides(tmp_path / "process.prism", value + step)


def test_the_lp_does_not_depend_on_how_the_states_were_built(monkeypatch):
    monkeypatch.setattr("exact_ocrs.constraints.diagram.WIDE", 1)
    in_arrays = export("complete:6")
    monkeypatch.setattr("exact_ocrs.constraints.diagram.WIDE", 10**9)
    assert export("complete:6") == in_arrays
