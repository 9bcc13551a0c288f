import json
import os
import pty
import signal
import subprocess
import sys
from fractions import Fraction

import pytest

import exact_ocrs
from exact_ocrs import Instance, storage
from exact_ocrs.cli.arguments import parse_arguments
from exact_ocrs.cli.commands import COMMANDS
from exact_ocrs.reading.builtins import BUILT_INS
from tests.support import COMMAND, ROOT, process


def test_a_claim_holds_or_is_refuted_with_a_certificate(run):
    assert run("verify", "uniform:1,5", "--arrival", "random", "--at-least", "1-1/e").status == 0
    refuted = run("verify", "uniform:1,5", "--arrival", "fixed", "--at-least", "1-1/e", "--certificate", "c.json")
    assert refuted.status == 1
    assert refuted.out.startswith("REFUTED")
    assert run("check", "c.json", "--json").json["verdict"] == "holds"
    assert "1-1/e is refuted" in run("check", "c.json").out


def test_greedy_on_the_hat_is_refuted_at_the_base_edge(run):
    arguments = ("verify", "hat:10", "--algorithm", "greedy", "--at-least", "1/2")
    assert run(*arguments).status == 1
    assert "element 21 (edge u1-u2)" in run(*arguments).out
    assert Fraction(run(*arguments, "--json").json["selection"]["21"]["exact"]) == Fraction(3, 4) ** 10


def test_json_has_the_keys_of_the_contract(run):
    assert run("solve", "hat:1", "--json").json["value"] == {"exact": "6/7", "decimal": "0.857142857143"}
    timed = run(
        "verify",
        ROOT / "examples/network.csv",
        "--algorithm",
        "threshold",
        "--arrival",
        "random",
        "--at-least",
        "1-1/e",
        "--json",
    ).json
    assert {
        "value",
        "selection",
        "expected_value",
        "ex_ante",
        "prophet",
        "ratio",
        "verdict",
        "x",
        "decomposition",
    } <= set(timed)
    assert Fraction(timed["ratio"]["upper"]) - Fraction(timed["ratio"]["lower"]) < Fraction(1, 10**30)
    assert timed["ex_ante"]["exact"] == "37/4"


def test_long_fractions_are_abridged_on_screen_only(run, tmp_path):
    (tmp_path / "tiny.toml").write_text('kind = "uniform"\nrank = 1\nx = [1e-99, 0.5]')
    assert "(100 digits)" in run("solve", "tiny.toml").out
    assert "digits" not in run("solve", "tiny.toml", "--json").out


@pytest.mark.parametrize(
    ("arguments", "status", "words"),
    [
        ("solve", 2, "INSTANCE"),
        ("solve hatt:2", 2, "did you mean 'hat:N'"),
        ("solve missing.toml", 2, "cannot read missing.toml"),
        ("solve hat:1 --arrival randon", 2, "did you mean 'random'"),
        ("solve hat:1 --time-limit nan", 2, "positive number"),
        ("solve hat:1 --certificate nowhere/c.json", 2, "folder does not exist"),
        ("solve uniform:3,2", 2, "cannot exceed"),
        ("verify hat:1 --at-least len('abc')/6", 2, "claim: cannot read"),
        ("verify hat:1 --at-least 1 --at-least 0", 2, "only once"),
        ("evaluate hat:1", 2, "--algorithm"),
        ("export hat:1 --arrival offline", 2, "not offline"),
        ("solve complete:8 --max-states 50", 3, "more than 50 states"),
        ("solve complete:12 --time-limit 0.01", 3, "time limit"),
        ("export complete:12 --time-limit 0.5", 3, "time limit"),
    ],
)
def test_failures_have_their_status_and_one_line(run, arguments, status, words):
    outcome = run(*arguments.split())
    assert (outcome.status, outcome.out, outcome.err.count("\n")) == (status, "", 1)
    assert words in outcome.err


def test_undecided_and_rejected_have_their_statuses(run, tmp_path):
    undecided = run("verify", "complete:8", "--at-least", "1/2", "--max-states", "50", "--json")
    assert (undecided.status, undecided.json["verdict"]) == (3, "undecided")
    assert run("verify", "hat:1", "--at-least", "-1/2", "--certificate", "good.json").status == 0
    (tmp_path / "bad.json").write_text((tmp_path / "good.json").read_text().replace('"value": "6/7"', '"value": "7/8"'))
    assert [run("check", "good.json", name).status for name in ("good.json", "bad.json", "none.json")] == [0, 1, 2]


def test_our_own_bug_is_never_a_refutation(run, monkeypatch):
    monkeypatch.setattr("exact_ocrs.models.online.best_scheme", lambda *_: 1 / 0)
    assert run("solve", "hat:1").status == 70


@pytest.mark.parametrize("command", COMMANDS)
def test_help_has_examples_that_parse(run, command):
    assert f"examples:\n  exact-ocrs {command}" in run(command, "--help").out
    for example in COMMANDS[command].examples:
        assert parse_arguments([command, *example.partition(">")[0].split()])["command"] == command
    assert command == "builtins" or callable(getattr(exact_ocrs, command))


def test_built_ins_are_listed_and_print_as_files(run, tmp_path):
    assert list(run("builtins", "--json").json) == [entry.usage for entry in BUILT_INS.values()]
    for entry in BUILT_INS.values():
        name = entry.usage.replace("K", "2").replace("N", "4")
        (tmp_path / "start.toml").write_text(run("builtins", name).out)
        assert Instance(tmp_path / "start.toml") == Instance(name)


def test_flags_amend_an_instance_and_never_overwrite_it(run, tmp_path):
    (tmp_path / "graph.csv").write_text(text := "u,v,x\n1,2,0.5\n2,3,0.5\n1,3,0.5\n")
    assert run("solve", "graph.csv", "--kind", "matching", "--relaxation", "--json").json["value"]["exact"] == "1/2"
    assert run("solve", "hat:1", "--order", "3,1,2", "--json").json["value"]["exact"] == "3/4"
    for extra in ((), ("--relaxation",)):
        assert run("solve", "graph.csv", "--certificate", "./graph.csv", *extra).status == 2
    assert (tmp_path / "graph.csv").read_text() == text


def test_standard_input_and_the_same_certificate_on_every_run(tmp_path):
    text = (ROOT / "examples/prophet.json").read_text()
    for seed in "12":
        outcome = process(
            "reduce", "-", "--certificate", tmp_path / seed, input=text, env=os.environ | {"PYTHONHASHSEED": seed}
        )
        assert (outcome.returncode, "\x1b" in outcome.stdout) == (0, False)
        (only_note,) = outcome.stderr.splitlines()
        assert "several optima" in only_note  # The café ties with the lower value of the milk.
    assert (tmp_path / "1").read_bytes() == (tmp_path / "2").read_bytes()
    assert process("check", "-", input=(tmp_path / "1").read_text()).returncode == 0


def test_heavy_libraries_load_only_when_used():
    code = "import sys; from exact_ocrs.cli import main; main(['solve', 'hat:2']); print(*sys.modules)"
    loaded = set(subprocess.run([sys.executable, "-c", code], capture_output=True, text=True).stdout.split())
    assert "highspy" in loaded
    assert not loaded & {"sympy", "matplotlib", "dask", "distributed", "networkx", "hypothesis", "matroid_database"}


def read_until(terminal, wanted):
    seen = b""
    while wanted not in seen:
        seen += os.read(terminal, 4096)
    return seen


def test_a_terminal_gets_colour_and_progress_and_an_interrupt_leaves_no_file(tmp_path):
    ours, theirs = pty.openpty()
    options = {
        "stdout": theirs,
        "stderr": theirs,
        "cwd": tmp_path,
        "env": os.environ | {"TERM": "xterm", "NO_COLOR": ""},
    }
    subprocess.run([*COMMAND, "verify", "hat:1", "--at-least", "1/2"], **options)
    assert b"\x1b[1;32mHOLDS" in read_until(ours, b"claim")
    command = [*COMMAND, "solve", "complete:12", "--certificate", "c.json"]
    with subprocess.Popen(
        command, preexec_fn=lambda: signal.signal(signal.SIGINT, signal.default_int_handler), **options
    ) as long_run:
        os.close(theirs)
        read_until(ours, b" states")
        long_run.send_signal(signal.SIGINT)
        assert b"Traceback" not in read_until(ours, b"interrupted")
    os.close(ours)
    assert (long_run.returncode, list(tmp_path.iterdir())) == (130, [])


def test_an_interrupted_write_keeps_the_old_file(tmp_path, monkeypatch):
    (path := tmp_path / "c.json").write_text("old")

    def interrupt(*_):
        raise KeyboardInterrupt

    monkeypatch.setattr("pathlib.Path.replace", interrupt)
    with pytest.raises(KeyboardInterrupt):
        storage.write_whole(path, "new")
    assert (list(tmp_path.iterdir()), path.read_text()) == ([path], "old")


@pytest.mark.parametrize(
    ("arguments", "module", "package"),
    [
        ("report hat:1", "matplotlib", "matplotlib"),
        ("census --size 2", "matroid_database", "matroid-database"),
        ("search hat:1 --scheduler tcp://127.0.0.1:1", "distributed", '"dask[distributed]"'),
    ],
)
def test_a_missing_extra_gives_the_command_that_installs_it(run, monkeypatch, arguments, module, package):
    monkeypatch.setitem(sys.modules, module, None)
    outcome = run(*arguments.split())
    assert outcome.status == 2
    assert f"python -m pip install {package}" in outcome.err


def test_the_public_names_are_all_there():
    assert all(getattr(exact_ocrs, name).__name__ == name for name in exact_ocrs.__all__)
    assert json.dumps(exact_ocrs.solve("hat:1").to_json())


def test_check_takes_a_time_limit(run):
    assert run("solve", "complete:9", "--certificate", "c.json").status == 0
    assert [run("check", "c.json", "--time-limit", seconds).status for seconds in ("0.001", "100")] == [3, 0]


def test_a_printed_instance_fits_the_terminal_and_reads_back(run, tmp_path):
    text = run("builtins", "complete:8").out
    assert max(map(len, text.splitlines())) <= 100
    (tmp_path / "k8.toml").write_text(text)
    assert Instance(tmp_path / "k8.toml").to_dict() == Instance("complete:8").to_dict()


def test_a_file_name_cannot_forge_a_line_of_check(run, tmp_path):
    forged = tmp_path / "a\nVALID: b\x1b[2K.json"
    forged.write_text("{}")
    for files in ([forged], [forged, forged]):
        printed = run("check", *map(str, files)).out
        assert "\x1b" not in printed
        assert not any(line.lstrip().startswith("VALID") for line in printed.splitlines())
