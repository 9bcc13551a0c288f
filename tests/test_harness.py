"""The harness for a paper, tried through pytest as its users run it."""

import shutil
import subprocess
from fractions import Fraction

import pytest
from flint import arb

from exact_ocrs import Enclosure, InputError, Instance, UndecidedError
from exact_ocrs.testing import Domain, Paper, about_equal, at_least, at_most, false_twin, instances

NOTE = Paper("A note", {"Lemma": "something"})
START = """
from fractions import Fraction
import pytest
from exact_ocrs import Instance
from exact_ocrs.testing import *
note = Paper("A $note", {"Lemma 1": "x | y <b> is 100% \\\\input{x}", "Lemma 2": "another claim"})
SIZES = Domain(every=lambda size: range(1, size + 1), listing="n up to {}", sizes=(3, 7))

@note.checks("Lemma 1", over=SIZES)
def test_first(n):
    at_least(101 * n, 100)
"""
SECOND = """
@note.checks_each("Lemma 1", "Lemma 2", cases=[Instance("hat:1"), Instance("hat:1", name="a"), Instance("uniform:1,1")])
def test_second(instance):
    about_equal(1, 1, tolerance="1e-40")
"""


def check_each(check, cases):
    NOTE.checks_each("Lemma", cases=cases)(check)()


@pytest.fixture
def project(pytester):
    def run(text, *arguments):
        pytester.makeconftest('pytest_plugins = ["exact_ocrs.testing.plugin"]')
        pytester.makepyfile(test_note=START + text)
        return pytester.runpytest_subprocess(*arguments)

    return run


def test_a_false_inequality_fails_and_names_its_case():
    with pytest.raises(AssertionError, match="false: 1/3 >= 1/2") as raised:
        check_each(lambda n: at_least(Fraction(1, n), "1/2"), [1, 2, 3])
    assert raised.value.__notes__ == ["on 3"]
    with pytest.raises(AssertionError, match="false: 3 <= 2"):
        check_each(lambda n: at_most(n, 2), [1, 2, 3])


@pytest.mark.parametrize(
    ("check", "weak", "tight"),
    [
        (lambda n: at_least(n, 100), 105, 104),
        (lambda n: at_most(n, 100), 95, 96),
        (lambda n: at_least(n, -100), -95, -96),
        (lambda n: at_least(n, 0, twin=2), 2, 1),
        (lambda n: at_most(n, 9, twin=5), 5, 6),
        (lambda n: at_least(n, 0, twin=5, tolerance=1), 4, 3),
        (lambda n: false_twin("n is odd", n % 2), 1, 2),
    ],
)
def test_a_twin_survives_until_a_case_refutes_it(check, weak, tight):
    with pytest.raises(AssertionError, match=r"a false twin survived:\ntest_harness.py:\d+"):
        check_each(check, [weak])
    check_each(check, [weak, tight])


def test_zero_against_zero_refutes_no_twin():
    with pytest.raises(AssertionError, match="survived"):
        check_each(lambda n: at_least(2 * n, n), [0, 1])


def test_only_rigorous_bounds_decide():
    at_least(arb(2).sqrt(), "1.414")
    with pytest.raises(UndecidedError):
        at_least(Enclosure(Fraction(1), Fraction(3)), 2)
    with pytest.raises(UndecidedError):
        at_most(arb(2).sqrt(), "sqrt(2)")
    at_most(arb(2).sqrt(), "sqrt(2)", tolerance="1e-10")
    with pytest.raises(InputError, match="float"):
        at_least(0.6, "1/2")
    with pytest.raises(AssertionError, match="not within"):
        about_equal(Enclosure(Fraction(1), Fraction(3)), 2, tolerance="1/2")


def test_a_check_that_cannot_fail_is_refused():
    with pytest.raises(InputError, match="returned False"):
        check_each(lambda n: n < 0, [1])
    for cases in ([], [Instance("uniform:2,2")]):
        with pytest.raises(AssertionError, match="shows nothing"):
            check_each(lambda case: None, cases)
    with pytest.raises(InputError, match="Lemma"):
        NOTE.proves("Lema", step="any")


def test_each_check_draws_its_own_cases_and_the_same_each_time():
    def drawn_by(name):
        seen = []

        def check(instance):
            seen.append(instance)

        check.__qualname__ = name
        NOTE.checks("Lemma", over=Domain(strategy=lambda size: instances()))(check)()
        return seen

    assert drawn_by("one") == drawn_by("one") != drawn_by("other")


@pytest.mark.parametrize("workers", [(), ("-n", "1")])
def test_the_ledger_counts_distinct_cases_with_contention(project, pytester, workers):
    outcome = project(SECOND, "--ledger", "ledger.md", *workers)
    assert outcome.ret == 0
    outcome.stdout.fnmatch_lines(["Lemma 2: another claim", "*exact examples (1)*", "*at test_note.py::test_second"])
    evidence = (
        "exhaustive: n up to 3 (3); exact examples (1); 1 false twin failed; a case comes within 1% of each bound; "
        "some steps are compared to within 1e-40"
    )
    assert rf"| Lemma 1 | x \| y \<b> is 100% \\input{{x}} | {evidence} |" in (pytester.path / "ledger.md").read_text()


def test_a_constraint_counts_only_if_some_x_gives_it_contention():
    check_each(lambda _: None, [Instance("uniform:1,2").constraint])
    with pytest.raises(AssertionError, match="no case with contention"):
        check_each(lambda _: None, [Instance("uniform:2,2").constraint])


def test_the_thorough_profile_is_larger(project):
    assert "n up to 7 (7)" in project(SECOND, "--hypothesis-profile", "thorough").stdout.str()


@pytest.mark.parametrize(
    ("second", "evidence"),
    [
        ("", "NO CHECK PASSED"),
        ("@note.refutes('Lemma 2')\ndef test_second(): pass", "REFUTED as printed; NO CHECK PASSED"),
        ("@note.refutes('Lemma 2', step='line 3')\ndef test_second(): pass", "counterexample to a step: line 3; NO"),
        ("@note.proves('Lemma 2', step='s')\ndef test_second(): pytest.skip()", "NO CHECK PASSED"),
        ("@pytest.mark.xfail\n@note.proves('Lemma 2', step='s')\ndef test_second(): assert 0", "FAILED: test_second"),
    ],
    ids=["no test", "refuted", "gap", "skipped", "expected to fail"],
)
def test_a_statement_without_a_check_fails_a_whole_run(project, second, evidence):
    outcome = project(second)
    assert outcome.ret == 1
    outcome.stdout.fnmatch_lines(["Lemma 2: *", f"    {evidence}*", "FAILED: no check passed for Lemma 2"])


FORMAL = """
@note.proves_formally("Lemma 1", scope="every n")
def test_formal():
    {}
"""


@pytest.mark.parametrize(
    ("body", "status", "evidence"),
    [("pass", 0, "proved for every n"), ("pytest.skip()", 0, "formal proof not run here"), ("assert 0", 1, "FAILED")],
)
def test_a_formal_proof_is_evidence_only_if_it_passed(project, pytester, body, status, evidence):
    assert project(SECOND + FORMAL.format(body), "--ledger", "ledger.md").ret == status
    written = (pytester.path / "ledger.md").read_text()
    assert f"| {evidence}" in written
    assert ("proved" in written) == ("checked by a proof assistant" in written) == (body == "pass")
    assert ("The formal proofs were not run here." in written) == (body == "pytest.skip()")


def test_a_formal_proof_needs_a_scope():
    with pytest.raises(InputError, match="say what the proof covers"):
        NOTE.proves_formally("Lemma", scope="")


def test_a_part_of_the_run_misses_nothing(project):
    assert project("", "test_note.py::test_first").ret == 0


def test_a_bad_file_for_the_ledger_is_refused_first(project):
    assert "folder does not exist" in project(SECOND, "--ledger", "no/ledger.md").stderr.str()
    assert "would be overwritten" in project(SECOND, "--ledger", "test_note.py").stderr.str()


def test_the_ledger_in_latex_keeps_text_as_text(project, pytester):
    project(SECOND, "--ledger", "ledger.tex")
    assert r"100\% \textbackslash{}input\{x\}" in (pytester.path / "ledger.tex").read_text()
    if not shutil.which("pdflatex"):
        pytest.skip("needs pdflatex")
    page = r"\documentclass{article}\begin{document}\input{ledger}\end{document}"
    compiled = subprocess.run(["pdflatex", "-halt-on-error", page], capture_output=True, text=True)
    assert compiled.returncode == 0
    assert "Overfull" not in compiled.stdout
