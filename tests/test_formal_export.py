"""`export --format coq` and `check --formal`. Coq compiles the library once for most claims."""

import json
import re
import subprocess
import sys
from fractions import Fraction

import pytest

from exact_ocrs import InputError, Instance, LimitError, check, evaluate, export, solve
from exact_ocrs.cli import main
from exact_ocrs.exports.coq.optimum import read_optimum
from exact_ocrs.exports.coq.text import claim_text, library_text
from exact_ocrs.limits import Budget
from proofs.coq import require_coq
from tests.support import CASES, ROOT

STORED = ROOT / "tests/data/stored"
MODELS = ("fixed", "random")
CLOSED = "Closed under the global context"
AWKWARD_LABELS = ["a *) Axiom bad : False. (* b", "(*", '"', "line\nAxiom worse : False.", "é\\u{2a})", "*"]


def stored(name):
    return json.loads((STORED / f"{name}.ocrs.json").read_text())


def awkward():
    name = '*)\nAxiom worst : False.\n(* " 名'
    return solve(Instance(kind="uniform", rank=1, elements=AWKWARD_LABELS, x=["1/6"] * 6, name=name))


def by_components(arrival):
    """Two equal components, another one, and an element that is alone, all interleaved."""
    groups = [["a", "b"], ["d", "c"], ["e", "f", "g"]]
    x = {"a": "1/3", "b": "1/2", "c": "1/2", "d": "1/3", "e": "1/4", "f": "1/4", "g": "1/3", "h": "1/2"}
    order = ["b", "e", "c", "h", "g", "a", "d", "f"]
    whole = Instance(
        kind="partition", elements=list(x), sets=[*groups, ["h"]], capacities=1, x=list(x.values()), order=order
    )
    certificate = dict(solve(whole, arrival=arrival).certificate)
    selection = dict(x)
    entries = []
    values = []
    for group, *copies in (groups[:2], groups[2:]):
        own_order = [i for i in order if i in group]
        part = Instance(kind="uniform", rank=1, elements=group, x=[x[i] for i in group], order=own_order)
        own = solve(part, arrival=arrival, symmetry=False).certificate
        entries.append({"elements": group, "copies": copies, "y": own["y"], "scheme": own["scheme"]})
        values.append(Fraction(own["value"]))
        for labels in (group, *copies):
            selection.update(zip(labels, own["selection"]))
    hardest = entries[values.index(min(values))]
    y = dict(zip(hardest["elements"], hardest["y"]))
    certificate.pop("scheme")
    certificate.pop("symmetry", None)
    return certificate | {"components": entries, "selection": list(selection.values()), "y": [y.get(i, "0") for i in x]}


def claim_of(certificate):
    assert check(certificate)
    return claim_text(read_optimum(certificate), Budget())


def coqc(folder, name, text):
    (folder / f"{name}.v").write_text(text)
    return subprocess.run(["coqc", "-q", f"{name}.v"], cwd=folder, capture_output=True, text=True, timeout=600)


@pytest.fixture(scope="module")
def compiled(tmp_path_factory):
    """Runs Coq on some claims, each in a module of its own, after the library."""
    require_coq()
    folder = tmp_path_factory.mktemp("coq")
    outcome = coqc(folder, "Library", library_text())
    assert outcome.returncode == 0, outcome.stderr
    heading = "From Coq Require Import List QArith.\nImport ListNotations.\nRequire Import Library.\n"

    def run(*claims):
        modules = [f"Module Case{k}.\n{claim}End Case{k}.\n" for k, claim in enumerate(claims)]
        # Each question about assumptions walks the whole library, so one is asked for all.
        text = "".join(modules).replace("Print Assumptions claim.", "")
        together = ", ".join(f"Case{k}.claim" for k in range(len(claims)))
        return coqc(folder, "Claims", f"{heading}{text}Definition all := ({together}).\nPrint Assumptions all.\n")

    return run


def assert_confirmed(compiled, certificates):
    outcome = compiled(*map(claim_of, certificates))
    assert outcome.returncode == 0, outcome.stderr
    assert outcome.stdout.strip() == CLOSED


@pytest.mark.parametrize("arrival", MODELS)
def test_coq_confirms_the_reference_values(compiled, arrival):
    cases = [case for case in CASES.values() if arrival in case.get("optimum", {})]
    certificates = [solve(Instance(**case["instance"]), arrival=arrival).certificate for case in cases]
    assert len(cases) >= 15
    for case, certificate in zip(cases, certificates):
        value = Fraction(case["optimum"][arrival])
        assert f") ({value.numerator} # {value.denominator}).\n" in claim_of(certificate)
    assert_confirmed(compiled, certificates)


def test_coq_confirms_ten_elements_in_a_fixed_order(compiled):
    assert_confirmed(compiled, [solve("complete:5").certificate])


def test_coq_confirms_released_certificates(compiled):
    released = [json.loads(path.read_text()) for path in sorted(STORED.glob("**/*.ocrs.json"))]
    covered = [
        each
        for each in released
        if each["subject"] == "optimum"
        and each["arrival"] in MODELS
        and not {"batches", "exclusive", "joint"} & set(each["instance"])
        and len(each["selection"]) <= 7
    ]
    assert len(covered) >= 30
    assert_confirmed(compiled, covered)


def test_coq_confirms_each_form_of_certificate(compiled):
    never_active = Instance(kind="uniform", rank=1, x=[0, 0])
    only_loops = Instance(kind="uniform", rank=0, x=[0, 0])
    shuffled = Instance(kind="uniform", rank=2, x=["1/3", 0, "3/4", "1/2", "1/5"], order=[4, 2, 5, 1, 3])
    instances = (never_active, only_loops, shuffled)
    certificates = [solve(each, arrival=arrival).certificate for each in instances for arrival in MODELS]
    by_reductions = solve("hat:2").certificate | {"by_reductions": True, "decompositions": []}
    symmetric = stored("twins-1")
    split = map(by_components, MODELS)
    assert_confirmed(compiled, [*certificates, by_reductions, symmetric, *split])


@pytest.mark.parametrize("step", [1, -1])
def test_coq_fails_if_the_value_moves_by_a_hair(compiled, step):
    moved = Fraction(4, 5) + Fraction(step, 10**30)
    claim = claim_of(solve("hat:2").certificate)
    assert claim.count("4 # 5") == 1
    outcome = compiled(claim.replace("4 # 5", f"{moved.numerator} # {moved.denominator}"))
    assert outcome.returncode == 1
    assert "check_fixed" in outcome.stderr
    assert CLOSED not in outcome.stdout


def test_a_formal_check_runs_a_whole_file_whatever_its_labels(tmp_path, capsys):
    require_coq()
    awkward().save(tmp_path / "awkward.json")
    assert main(["check", "--formal", str(tmp_path / "awkward.json")]) == 0
    printed = capsys.readouterr().out
    assert printed.startswith("VALID")
    assert "Coq confirms, from no axiom, that the best selectability is 6/11 " in printed


def test_labels_and_names_stay_inside_one_comment():
    text = export(awkward(), "coq")
    plain = export(solve(Instance(kind="uniform", rank=1, x=["1/6"] * 6)), "coq")
    legend = re.compile(r'\(\*\* \* The instance and the claim\n[^*"]*\n\*\)')
    assert text.isascii()
    assert legend.sub("", text) == legend.sub("", plain) != plain
    assert "      3  line\\u{a}Axiom worse : False.\n" in text
    assert "      4  \\u{e9}\\u{5c}u{2a})\n" in text


def test_a_file_a_document_and_a_result_give_the_same_text(tmp_path, capsys):
    result = solve("hat:2", arrival="random", certificate=tmp_path / "hat.json")
    assert main(["export", str(tmp_path / "hat.json"), "--format", "coq"]) == 0
    text = capsys.readouterr().out
    assert text == export(result, "coq") == export(result.certificate, "coq", "random")
    assert text.endswith("Print Assumptions claim.\n")
    assert "ExactOcrs" not in text


def test_only_the_polytope_itself_is_claimed():
    relaxed = solve(Instance(**CASES["triangle-matchings-relaxed"]["instance"]))
    assert "in_polytope" not in claim_of(relaxed.certificate)
    assert "in_polytope n F x" in claim_of(solve("hat:2").certificate)


def with_bounds_only():
    """Greedy and equal weights are valid witnesses, but not the best."""
    keys = {"y": ["1", "1"], "scheme": [{"weight": "1"}], "selection": ["1/2", "1/4"], "value": "1/2", "upper": "3/4"}
    return solve("uniform:1,2").certificate | keys


REFUSED = {
    "the checker rejects it": lambda: solve("hat:2").certificate | {"value": "5/6"},
    "covers fixed and random, and not offline": lambda: solve("hat:2", arrival="offline"),
    "the subject optimum, and not algorithm": lambda: evaluate("hat:2", "greedy"),
    "has only bounds": with_bounds_only,
    "and not batches and exclusive": lambda: STORED / "batches-fixed-1.ocrs.json",
    "and not joint": lambda: STORED / "batches-random-1.ocrs.json",
    "hat:2: .*takes a certificate": lambda: "hat:2",
    "toml: .*takes a certificate": lambda: STORED / "every-key-1.toml",
    "no format; .*takes a certificate": lambda: {"kind": "uniform", "rank": 1, "x": ["1"]},
    "^the format coq takes a certificate": lambda: Instance("hat:2"),
}


@pytest.mark.parametrize("message", REFUSED)
def test_what_is_not_covered_gets_one_message_and_no_file(message, tmp_path):
    with pytest.raises(InputError, match=message):
        export(REFUSED[message](), "coq", output=tmp_path / "Claim.v")
    assert not list(tmp_path.iterdir())


def test_the_size_limit_is_stated():
    with pytest.raises(LimitError, match=r"at most \d+ elements in a random order, and this instance has 32"):
        export(stored("components-1"), "coq")


@pytest.mark.parametrize("flag", ["--arrival=fixed", "--x=1/9", "--order=3,2,1", "--at=t=1", "--relaxation"])
def test_no_flag_changes_a_certificates_question(flag, capsys):
    assert main(["export", str(STORED / "random-1.ocrs.json"), "--format", "coq", flag]) == 2
    printed = capsys.readouterr()
    assert not printed.out
    assert "the certificate" in printed.err


@pytest.fixture
def stand_in(tmp_path, monkeypatch):
    """Puts a Python program in the place of coqc."""

    def install(program):
        (tmp_path / "coqc").write_text(f"#!{sys.executable} -S\n{program}\n")
        (tmp_path / "coqc").chmod(0o755)

    monkeypatch.setenv("PATH", str(tmp_path))
    return install


def test_a_missing_coq_is_named_with_its_remedy(stand_in, capsys):
    assert main(["check", "--formal", str(STORED / "random-1.ocrs.json")]) == 2
    printed = capsys.readouterr()
    assert "apt-get install coq" in printed.err
    assert not printed.out


@pytest.mark.parametrize(
    ("program", "reason"),
    [
        (f"print({CLOSED!r}); raise SystemExit('Error: no')", "coqc failed: Error: no"),
        ("print('Axioms:'); print('bad : False')", "but: Axioms: bad : False"),
        ("pass", "but: nothing"),
        ("import os; os.kill(os.getpid(), 9)", "signal 9"),
        ("import time; time.sleep(60)", "the time limit of 3 s has passed"),
    ],
)
def test_without_coqs_word_nothing_is_valid(stand_in, program, reason):
    stand_in(program)
    result = check(stored("random-1"), formal=True, time_limit=3 if "sleep" in program else None)
    assert result.verdict == "undecided"
    assert reason in str(result)
    assert "VALID" not in str(result)


def test_coq_cannot_overrule_the_ordinary_check_or_vouch_for_another_model(stand_in):
    stand_in(f"print({CLOSED!r})")
    good = stored("random-1")
    result = check(good, good | {"value": "1"}, stored("offline-1"), stored("reductions-1"), formal=True)
    assert [finding.outcome for finding in result.findings] == ["valid", "rejected", "undecided", "undecided"]
    assert "Coq has confirmed nothing" in result.findings[2].message
