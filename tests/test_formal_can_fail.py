"""proofs/coq.py refuses each way in which a formal proof could pass without proving its statement."""

import pytest

from proofs.coq import AXIOMS_OF_THE_REALS, Development, escapes, require_coq

STATEMENT = "forall n : nat, twice n = (n + n)%nat"
HONEST = f"Theorem planted : {STATEMENT}. Proof. induction n; simpl; rewrite <- ?plus_n_Sm; auto. Qed."
ADMITTED = f"Theorem planted : {STATEMENT}. Proof. Admitted."
AXIOM = f"Axiom ours : False. Theorem planted : {STATEMENT}. Proof. destruct ours. Qed."
UNGUARDED = (
    "Unset Guard Checking. Fixpoint loop (n : nat) : False := loop n. Set Guard Checking. "
    f"Theorem planted : {STATEMENT}. Proof. destruct (loop 0). Qed."
)
# Here the pinned words are true only because they have been given another meaning.
REDEFINED = f"Definition twice n := n + n. Theorem planted : {STATEMENT}. Proof. reflexivity. Qed."


@pytest.fixture
def confirm(tmp_path):
    """The theorem's library is listed first, so it compiles only if the files are put in order."""

    def run(source, **options):
        files = {
            "Paper": ("Planted.v", f"Require Import ExactOcrs.Definitions. {source}"),
            "ExactOcrs": ("Definitions.v", "Fixpoint twice n := match n with 0 => 0 | S k => S (S (twice k)) end."),
        }
        for library, (name, text) in files.items():
            (tmp_path / library).mkdir()
            (tmp_path / library / name).write_text(text)
        (tmp_path / "build").mkdir()
        development = Development({library: tmp_path / library for library in files}, tmp_path / "build")
        development.confirm("Paper.Planted.planted", STATEMENT, **options)

    return run


def test_an_honest_proof_passes_and_leaves_nothing_beside_its_source(confirm, tmp_path):
    confirm(HONEST)
    assert [path.name for path in (tmp_path / "Paper").iterdir()] == ["Planted.v"]
    assert escapes(HONEST) == []


@pytest.mark.parametrize(
    ("source", "message"),
    [
        (ADMITTED, "assumes more than it may:\nAxioms:\nPlanted.planted"),
        (AXIOM, "assumes more than it may:\nAxioms:\nPlanted.ours"),
        (UNGUARDED, "assumes more than it may:.*loop is assumed to be guarded"),
        (f"Hypothesis ours : False. {HONEST}", "Planted.v does not compile:.*local-declaration"),
        ("Theorem planted : twice 1 = 3. Proof. reflexivity. Qed.", "Planted.v does not compile:.*Unable to unify"),
        ("Theorem planted : twice 1 = 2. Proof. reflexivity. Qed.", "does not prove the pinned statement"),
        (REDEFINED, "does not prove the pinned statement"),
    ],
    ids=["admitted", "axiom", "unguarded", "hypothesis", "false", "weaker", "redefined"],
)
def test_a_planted_fault_fails(confirm, source, message):
    with pytest.raises(AssertionError, match=f"(?s){message}"):
        confirm(source)


def test_the_axioms_of_the_reals_excuse_no_other(confirm):
    with pytest.raises(AssertionError, match="assumes more"):
        confirm(AXIOM, axioms=AXIOMS_OF_THE_REALS)


@pytest.mark.parametrize(
    "source", [ADMITTED, AXIOM, UNGUARDED, "admit.", "Parameter p : nat.", "#[bypass_check(guard)]"]
)
def test_an_escape_is_found_without_coq(source):
    assert escapes(source)


@pytest.mark.parametrize(("required", "outcome"), [("", pytest.skip.Exception), ("1", pytest.fail.Exception)])
def test_a_missing_coq_skips_unless_it_is_required(monkeypatch, tmp_path, required, outcome):
    monkeypatch.setenv("PATH", str(tmp_path))
    monkeypatch.setenv("EXACT_OCRS_REQUIRE_COQ", required)
    with pytest.raises((pytest.skip.Exception, pytest.fail.Exception), match="apt-get install coq") as raised:
        require_coq()
    assert raised.type is outcome
