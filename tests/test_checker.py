import ast
import json
import shutil
import subprocess
import sys
import traceback
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from exact_ocrs import InputError, check, checker, solve
from tests.invalid_certificates import FAULTS, FAULTS_UNDER_A_TIME_LIMIT, GONE, SOURCES, endless, invalid, valid

FOLDER = Path(checker.__file__).parent
TREES = {path.name: ast.parse(path.read_text()) for path in FOLDER.glob("*.py")}


@pytest.mark.parametrize("source", SOURCES)
def test_the_unchanged_certificates_are_valid(source):
    assert checker.check_certificate(valid(source)).startswith("On this")


@pytest.mark.parametrize(("source", "changes", "words"), [pytest.param(*fault, id=name) for name, *fault in FAULTS])
def test_each_fault_is_rejected_for_its_own_reason(source, changes, words):
    with pytest.raises(checker.Rejected, match=words):
        checker.check_certificate(invalid(source, changes))


def test_every_way_to_reject_has_a_fault():
    def rejects(node):
        return isinstance(node, ast.Call) and getattr(node.func, "id", "") in ("require", "Rejected")

    def lines_of(raised):
        return {(Path(frame.filename).name, frame.lineno) for frame in traceback.extract_tb(raised.tb)}

    ways = {(name, node.lineno) for name, tree in TREES.items() for node in ast.walk(tree) if rejects(node)}
    for _, source, changes, _ in FAULTS:
        with pytest.raises(checker.Rejected) as raised:
            checker.check_certificate(invalid(source, changes))
        ways -= lines_of(raised)
    for _, source, changes, words in FAULTS_UNDER_A_TIME_LIMIT:
        with pytest.raises(checker.Rejected, match=words) as raised:
            checker.check_certificate(invalid(source, changes), time_limit=100)
        ways -= lines_of(raised)
    assert not ways


@pytest.fixture
def alone(tmp_path):
    """A copy of the folder, run with no site packages."""
    shutil.copytree(FOLDER, tmp_path / "checker")

    def run(*arguments, flags=()):
        command = [sys.executable, "-E", "-S", *flags, "-m", "checker", *arguments]
        return subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, timeout=100)

    return run


@pytest.mark.parametrize("flags", [(), ("-O",)])
def test_a_copy_of_the_folder_gives_the_same_verdicts(alone, tmp_path, flags):
    good = {f"good-{source}.json": valid(source) for source in SOURCES}
    bad = {f"{name}.json": invalid(source, changes) for name, source, changes, _ in FAULTS}
    for name, certificate in (good | bad).items():
        (tmp_path / name).write_text(json.dumps(certificate))
    for files, status, word in ((good, 0, "valid"), (bad, 1, "rejected")):
        outcome = alone(*files, flags=flags)
        assert (outcome.returncode, outcome.stderr) == (status, "")
        assert [line.split(": ")[:2] for line in outcome.stdout.splitlines()] == [[name, word] for name in files]


def test_a_copy_of_the_folder_keeps_a_time_limit_for_each_file(alone, tmp_path):
    (tmp_path / "endless.json").write_text(json.dumps(endless()))
    (tmp_path / "good.json").write_text(json.dumps(valid("fixed")))
    outcome = alone("--time-limit", "0.5", "endless.json")
    assert (outcome.returncode, outcome.stdout) == (3, "endless.json: undecided: the time limit of 0.5 s has passed\n")
    assert alone("good.json", "--time-limit=100").stdout == alone("good.json").stdout


@pytest.mark.parametrize("limit", ["0", "-1", "nan", "soon"])
def test_a_copy_of_the_folder_refuses_a_bad_time_limit(alone, limit):
    outcome = alone("--time-limit", limit, "good.json")
    assert (outcome.returncode, outcome.stdout) == (2, "")
    assert "argument --time-limit" in outcome.stderr


@pytest.mark.parametrize("text", ["", "{", '{"value": "1", "value": "2"}', "[" * 100_000, "\udcff"], ids=len)
def test_an_unreadable_file_is_no_rejection(alone, tmp_path, text):
    (path := tmp_path / "bad.json").write_text(text, errors="surrogateescape")
    outcome = alone("bad.json", "missing.json")
    assert (outcome.returncode, outcome.stdout.count("unreadable"), outcome.stderr) == (2, 2, "")
    with pytest.raises(InputError, match="not valid JSON"):
        check(path)


def test_the_checker_imports_only_the_standard_library_and_never_asserts():
    for node in (node for tree in TREES.values() for node in ast.walk(tree)):
        assert not isinstance(node, ast.Assert)
        if isinstance(node, ast.Import):
            assert {alias.name.partition(".")[0] for alias in node.names} <= sys.stdlib_module_names
        if isinstance(node, ast.ImportFrom):
            assert node.level == 1 or (not node.level and node.module.partition(".")[0] in sys.stdlib_module_names)


def test_the_sentence_restates_the_claim():
    assert checker.check_certificate(valid("claim")) == (
        "On this uniform instance of 3 elements, with x in the polytope and arrival fixed, the best selectability "
        "is exactly 3/5; the claim that the selectability is at least 1/2 holds."
    )


def test_a_check_that_is_too_large_is_undecided(monkeypatch):
    monkeypatch.setattr("exact_ocrs.checker.reading.MAX_STATES", 10)
    assert check(solve("complete:5")).verdict == "undecided"


def paths(value, prefix=""):
    entries = value.items() if isinstance(value, dict) else enumerate(value[:3]) if isinstance(value, list) else ()
    for key, entry in entries:
        yield f"{prefix}/{key}"
        yield from paths(entry, f"{prefix}/{key}")


@settings(max_examples=600)
@given(st.sampled_from([name for name in SOURCES if name not in ("minors", "worst")]), st.data())
def test_a_damaged_certificate_never_crashes_the_checker(source, data):
    path = data.draw(st.sampled_from(list(paths(valid(source)))))
    junk = data.draw(st.sampled_from([GONE, None, True, -1, 0, 2, 0.5, "", "0", "1", "1/2", "x", [], [[]], ["1"], {}]))
    outcome = check(invalid(source, {path: junk}))
    assert outcome.verdict in ("holds", "refuted")
    if path == "/value" and outcome:
        assert "upper" in valid(source) or str(junk) == valid(source)["value"]
