import ast
import json
import re
import shutil
import subprocess
import sys
import traceback
from fractions import Fraction
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from exact_ocrs import InputError, Instance, check, checker, evaluate, solve
from tests import faults, invalid_covers, invalid_ranges, test_parameter_ratio, test_posted_prices
from tests.invalid_certificates import FAULTS, FAULTS_UNDER_A_TIME_LIMIT, GONE, SOURCES, endless, invalid, valid

FOLDER = Path(checker.__file__).parent
TREES = {path: ast.parse(path.read_text()) for path in FOLDER.rglob("*.py")}


@pytest.mark.parametrize("source", SOURCES)
def test_the_unchanged_certificates_are_valid(source):
    assert checker.check_certificate(valid(source)).startswith("On this")


@pytest.mark.parametrize(("source", "changes", "words"), [pytest.param(*fault, id=name) for name, *fault in FAULTS])
def test_each_fault_is_rejected_for_its_own_reason(source, changes, words):
    with pytest.raises(checker.Rejected, match=words):
        checker.check_certificate(invalid(source, changes))


@pytest.mark.parametrize("fault", faults.INVALID)
def test_a_fault_is_rejected_for_its_own_reason(fault):
    make, words = faults.INVALID[fault]
    certificate = make()
    with pytest.raises(checker.Rejected, match=words):
        checker.check_certificate(certificate)


def test_every_way_to_reject_has_a_fault():
    def rejects(node):
        return isinstance(node, ast.Call) and getattr(node.func, "id", "") in ("require", "Rejected")

    def lines_of(raised):
        return {(Path(frame.filename), frame.lineno) for frame in traceback.extract_tb(raised.tb)}

    ways = {(path, node.lineno) for path, tree in TREES.items() for node in ast.walk(tree) if rejects(node)}
    certificates = [invalid(source, changes) for _, source, changes, _ in FAULTS]
    for listing in (invalid_covers, invalid_ranges):
        certificates += [listing.invalid(source, changes) for _, source, changes, _ in listing.FAULTS]
    certificates += [make() for make, _ in test_posted_prices.INVALID]
    certificates += [test_parameter_ratio.spoiled(instance, how) for instance, how, _ in test_parameter_ratio.INVALID]
    certificates += [make() for make, _ in faults.INVALID.values()]
    for certificate in certificates:
        with pytest.raises(checker.Rejected) as raised:
            checker.check_certificate(certificate)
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


def test_a_file_name_cannot_forge_a_line(alone, tmp_path):
    name = "a.json: valid: c is exactly 1.\n\x1b[8mb.json"
    (tmp_path / name).write_text("{}")
    (line,) = alone(name).stdout.splitlines()
    assert line.isprintable()
    assert line.endswith("rejected: this is not a certificate: it has no format")


@pytest.mark.parametrize("path", TREES, ids=lambda path: str(path.relative_to(FOLDER)))
def test_the_checker_imports_only_the_standard_library_and_never_asserts(path):
    depth = len(path.relative_to(FOLDER).parts)
    for node in ast.walk(TREES[path]):
        assert not isinstance(node, ast.Assert)
        if isinstance(node, ast.Import):
            assert {alias.name.partition(".")[0] for alias in node.names} <= sys.stdlib_module_names
        if isinstance(node, ast.ImportFrom):
            assert node.level <= depth
            assert node.level or node.module.partition(".")[0] in sys.stdlib_module_names


def test_the_core_never_sees_json_a_model_or_an_algorithm():
    for path in (FOLDER / "core").glob("*.py"):
        imports = [node for node in ast.walk(TREES[path]) if isinstance(node, ast.ImportFrom)]
        assert {node.module for node in imports if node.level == 2} <= {"errors", "limits"}


def named_in(folder):
    return {path.stem.replace("_", "-") for path in (FOLDER / folder).glob("[!_]*.py")}


def test_no_code_holds_the_name_of_a_model_or_an_algorithm():
    names = named_in("models") | named_in("algorithms")
    names -= {"scheme", "table"}  # These are keys as well.
    for path, tree in TREES.items():
        constants = {node.value for node in ast.walk(tree) if isinstance(node, ast.Constant)}
        assert not names & constants, path


@pytest.mark.parametrize(
    ("source", "model"),
    [
        ("claim", "fixed"),
        ("random", "random"),
        ("unknown", "unknown"),
        ("worst", "worst"),
        ("offline", "offline"),
        ("almighty", "almighty_greedy"),
    ],
)
def test_an_optimum_loads_only_the_core_and_its_own_model(source, model):
    program = "import checker, sys; checker.check_file('-'); print(*sys.modules)"
    command = [sys.executable, "-E", "-S", "-c", program]
    given = json.dumps(valid(source))
    outcome = subprocess.run(command, cwd=FOLDER.parent, input=given, capture_output=True, text=True, check=True)
    loaded = set(outcome.stdout.split())
    assert not loaded & {"checker.algorithms", "checker.evaluation", "checker.cover", "checker.deadline", "subprocess"}
    chosen = {name for name in loaded if re.match(r"checker\.(models|subjects)\.[^_]", name)}
    assert chosen == {"checker.subjects.optimum", f"checker.models.{model}"}


REVERSED = """
from fractions import Fraction

from ._online import KnownOrder


class Reversed(KnownOrder):
    def orders(self, constraint):
        return [(Fraction(1), constraint.order[::-1])]


MODEL = Reversed()
"""
THIRDS = """
from fractions import Fraction

from ..evaluation.walks import when_active
from ._algorithm import Stepwise


class Thirds(Stepwise):
    def step(self):
        return when_active(self.problem, lambda arrived, selected, i: 0 if selected else Fraction(1, 3))


ALGORITHM = Thirds
"""
RANK = """
from ..reading.constraint import read_constraint


def verified_sentence(certificate):
    constraint = read_constraint(certificate["instance"], 3)
    return f"The rank is {constraint.family.basis(constraint.order).bit_count()}."
"""


@pytest.fixture
def with_one_more_file(alone, tmp_path):
    """The line that a copy of the folder prints, once it has this file too."""

    def run(file, text, certificate):
        (tmp_path / "checker" / file).write_text(text)
        (tmp_path / "new.json").write_text(json.dumps(certificate))
        return alone("new.json").stdout

    return run


@pytest.mark.parametrize("algorithm", [None, "greedy", "threshold", "magician", "optimal"])
def test_a_new_model_is_one_file(with_one_more_file, algorithm):
    backward = Instance(kind="uniform", rank=1, x=["1/2", "1/3", "1/6"], y=[3, 2, 5], order=[3, 2, 1])
    certificate = (evaluate(backward, algorithm) if algorithm else solve(backward)).certificate
    forward = certificate["instance"] | {"order": ["1", "2", "3"]}
    said = with_one_more_file(
        "models/reversed.py", REVERSED, certificate | {"instance": forward, "arrival": "reversed"}
    )
    expected = checker.check_certificate(certificate).replace("arrival fixed", "arrival reversed")
    assert said == f"new.json: valid: {expected}\n"


@pytest.mark.parametrize("arrival", ["fixed", "random", "worst"])
def test_a_new_algorithm_is_one_file(with_one_more_file, arrival):
    own = evaluate("uniform:1,3", lambda arrived, selected, element: Fraction(not selected, 3), arrival)
    certificate = own.certificate | {"algorithms": [{"weight": "1", "name": "one-third"}]}
    said = with_one_more_file("algorithms/one_third.py", THIRDS, certificate)
    assert "the selectability of one-third " in said
    assert said.endswith(f"is exactly {own.value}.\n")


def test_a_new_subject_is_one_file_and_needs_no_point(with_one_more_file):
    certificate = {"format": valid("fixed")["format"], "subject": "rank", "instance": {"kind": "uniform", "rank": 2}}
    assert with_one_more_file("subjects/rank.py", RANK, certificate) == "new.json: valid: The rank is 2.\n"


@pytest.mark.parametrize("name", ["_online", "-online", "__init__", "..errors", "../errors", "forward_backward", "", 1])
def test_a_name_only_picks_among_the_files(name):
    for changes in ({"arrival": name}, {"subject": name}, {"algorithms/0/name": name}):
        with pytest.raises(checker.Rejected, match="cannot be"):
            checker.check_certificate(invalid("greedy", changes))


def test_the_sentence_restates_the_claim():
    assert checker.check_certificate(valid("claim")) == (
        "On this uniform instance of 3 elements, with x in the polytope and arrival fixed, the best selectability "
        "is exactly 3/5; the claim that the selectability is at least 1/2 holds."
    )


def test_a_check_that_is_too_large_is_undecided(monkeypatch):
    monkeypatch.setattr("exact_ocrs.checker.limits.MAX_STATES", 10)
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
