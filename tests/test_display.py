"""What people see: it fits 100 columns, loses nothing that matters, and calls no exact decimal approximate."""

import os
import pty
import re
import subprocess
from fractions import Fraction

import pytest

from exact_ocrs import Instance, census, evaluate, report, search, solve, verify
from exact_ocrs.algorithms import ALGORITHMS
from exact_ocrs.cli.commands import COMMANDS
from exact_ocrs.models import MODELS
from exact_ocrs.presentation.columns import table_lines, width_of
from exact_ocrs.presentation.figures import draw_figures
from exact_ocrs.presentation.figures.subject import Subject
from exact_ocrs.questions import evaluating
from tests.support import COMMAND

LONG = "wheel:5 --x generic"
LONG_CONSTANT = "0." + "1234567890" * 12 + " - 1/100"


def overlong(text):
    return [line for line in text.splitlines() if width_of(line) > 100]


def in_one_line(text):
    return " ".join(re.sub(r"\\\n +", "", text).split())


@pytest.mark.parametrize(
    "command",
    [
        f"solve {LONG} --arrival random",
        f"verify {LONG} --arrival random --at-least 0.83875297872",
        f"report {LONG} --arrival fixed,random,offline -o table.csv",
        "report petersen --max-states 300 --arrival fixed,unknown -o table.csv",
        "solve uniform:1,3 --x 1e-99,1/3,1/7",
        "evaluate hat:2 --y 1,2,3,4,5 --algorithm threshold --arrival random --digits 200",
        "evaluate uniform:2,25 --y 1e-99 --algorithm threshold",
        "evaluate uniform:1,3 --x 1e-99,1/3,1/7 --algorithm exponential --arrival random",
        "verify hat:1 --y 1,2,3 --algorithm optimal --quantity prophet-ratio --at-least 1/2",
        "reduce hat:2 --arrival random",
        "census --size 4 --point average,generic:12345 --arrival forward-backward,random --workers 0",
        "census --size 3 --y 1e-99 --algorithm threshold --arrival random --workers 0",
        "search hat:2 --algorithm threshold --below 1/2 --restarts 1 --steps 5 --workers 0",
        "builtins",
        "--help",
        *(f"{name} --help" for name in COMMANDS),
    ],
)
def test_every_line_fits(run, monkeypatch, command):
    monkeypatch.setenv("COLUMNS", "200")
    outcome = run(*command.split())
    assert outcome.out, outcome.err
    assert overlong(outcome.out) == []


def test_long_labels_are_wrapped_and_stay_apart():
    labels = ["東" * 70 + "A", "東" * 70 + "B"]
    text = str(solve(Instance(kind="uniform", rank=1, elements=labels, x="1/2"), "worst"))
    assert overlong(text) == []
    table = text.partition("\n\n")[2].splitlines()[1:]
    assert "".join(line.split()[0].rstrip("\\") for line in table) == "".join(labels)


def test_a_table_is_brief_only_where_it_must_be():
    table = [["one", "two"], [("1" * 60, "short"), ("2" * 50, "brief")]]
    assert table_lines(table)[1].split() == ["short", "2" * 50]


def test_a_long_constant_is_shown_whole_and_not_in_the_headline():
    quick = {"restarts": 1, "steps": 2, "workers": 0}
    for result in (verify("hat:1", at_least=LONG_CONSTANT), search("hat:1", below=LONG_CONSTANT, **quick)):
        text = str(result)
        assert overlong(text) == []
        assert "0.123" not in text.splitlines()[0]
        assert LONG_CONSTANT.replace(" ", "") in in_one_line(text)


def test_an_exact_decimal_is_not_called_approximate():
    solution = solve("hat:2")
    page = report("hat:2", "fixed").html()
    for text in (str(solution), solution._repr_html_(), page):
        assert "4/5 = 0.8" in text
        assert not re.search(r"(about|≈) 0\.[48]\b", text)
    assert "6/7 (about 0.857142857143)" in str(solve("hat:1"))
    assert "3/7 ≈ 0.4285714" in report("hat:1", "fixed").html()


def test_a_number_that_rounds_to_a_short_decimal_is_called_approximate():
    text = str(evaluate(Instance("uniform:1,2", x=["1e-99", "1/2"]), "greedy"))
    assert "(about 1)" in text
    assert "about 1e-99" not in text


def test_headings_explain_themselves():
    header = str(solve("uniform:1,2")).splitlines()[-3]
    headings = ["element", "x = Pr[active]", "dual weight", "Pr[selected]", "Pr[selected | active]"]
    assert re.split("  +", header) == headings


def test_a_finding_is_wrapped_only_on_a_terminal(run, tmp_path):
    run("verify", "hat:2", "--arrival", "random", "--at-least", "1-1/e", "--certificate", "c.json")
    piped = run("check", "c.json").out
    assert len(piped.splitlines()) == len(overlong(piped)) == 1
    ours, theirs = pty.openpty()
    subprocess.run([*COMMAND, "check", "c.json"], stdout=theirs, cwd=tmp_path, env=os.environ | {"NO_COLOR": "1"})
    shown = os.read(ours, 4096).decode()
    os.close(ours)
    os.close(theirs)
    assert overlong(shown) == []
    assert in_one_line(shown) == in_one_line(piped)


def test_help_says_what_each_model_and_algorithm_is(run):
    text = in_one_line(run("verify", "--help").out)
    for each in (*MODELS.values(), *ALGORITHMS.values()):
        assert f"{each.name} {each.meaning}" in text
    assert MODELS["random"].meaning in run("reduce", "--help").out
    assert MODELS["offline"].meaning not in run("reduce", "--help").out


def test_a_figure_has_marks_for_any_number_of_models():
    instance = Instance("uniform:1,2")
    chances = {f"model-{k}": {"1": Fraction(k, 12), "2": Fraction(1)} for k in range(12)}
    assert b"model-11" in draw_figures(Subject(instance, chances, None), "svg")["selectability"]


@pytest.mark.parametrize(("quantity", "prophet_is_needed"), [("ratio", False), ("prophet-ratio", True)])
def test_a_search_computes_only_the_yardsticks_that_it_uses(monkeypatch, quantity, prophet_is_needed):
    calls = []

    def counted(name):
        honest = getattr(evaluating, name)
        return lambda *arguments: calls.append(name) or honest(*arguments)

    for name in ("prophet_value", "best_online_value"):
        monkeypatch.setattr(evaluating, name, counted(name))
    found = search("hat:1", algorithm="threshold", quantity=quantity, restarts=1, steps=20, workers=0)
    assert found.result.best_online is not None
    assert calls.count("best_online_value") == 1
    assert calls.count("prophet_value") == 1 + (found.evaluations if prophet_is_needed else 0)
    calls.clear()
    census(size=2, y=1, algorithm="threshold", quantity=quantity, workers=0)
    assert set(calls) == ({"prophet_value"} if prophet_is_needed else set())
