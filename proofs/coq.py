"""Compiles Coq files in a folder of their own, and asks Coq what a theorem says and what it assumes."""

import os
import re
import shutil
import subprocess
from pathlib import Path

import pytest

ROOT = Path(__file__).parent.parent
LIBRARIES = {"ExactOcrs": ROOT / "exact_ocrs/formal", "Paper": ROOT / "proofs/formal"}

# What the standard library's real numbers and its `exp` rest on.
AXIOMS_OF_THE_REALS = frozenset(
    {
        "ClassicalDedekindReals.sig_forall_dec",
        "ClassicalDedekindReals.sig_not_dec",
        "Classical_Prop.classic",
        "FunctionalExtensionality.functional_extensionality_dep",
    }
)

_ESCAPES = re.compile(
    r"\b(?:Admitted|Admit|admit|give_up|Axioms?|Parameters?|Conjectures?|Declare\s+(?:Instance|Module|ML)"
    r"|bypass_check|(?:Guard|Positivity|Universe)\s+Checking)\b"
)
_CLOSED = "Closed under the global context"
_SECONDS_FOR_A_FILE = 600


def escapes(source):
    """The words that skip a proof, assume something, or switch off a check of the kernel. Comments count too."""
    return _ESCAPES.findall(source)


def require_coq():
    """Skips the running test if Coq is missing, or fails it if EXACT_OCRS_REQUIRE_COQ is set."""
    if shutil.which("coqc"):
        return
    missing = "coqc was not found; on Debian or Ubuntu, `apt-get install coq` installs it"
    if os.environ.get("EXACT_OCRS_REQUIRE_COQ"):
        pytest.fail(f"EXACT_OCRS_REQUIRE_COQ is set, but {missing}", pytrace=False)
    pytest.skip(missing)


class Development:
    """A copy in `folder` of each library's sources, which are compiled when first needed, and only once."""

    def __init__(self, libraries, folder):
        self.folder = folder
        self._load_path = []
        self._is_tried = False
        self._failure = None
        for library, sources in libraries.items():
            (folder / library).mkdir()
            self._load_path += ["-Q", library, library]
            for source in sources.glob("*.v"):
                shutil.copy(source, folder / library)

    def compile(self):
        """Fails, with Coq's message, unless every file compiles."""
        require_coq()
        if not self._is_tried:
            try:
                self._compile_in_order()
            except AssertionError as failure:
                self._failure = str(failure)
            self._is_tried = True
        if self._failure:
            raise AssertionError(self._failure)

    def confirm(self, theorem, statement, *, words=(), axioms=frozenset()):
        """Fails unless the theorem, such as Paper.FixedOrder.theorem_3_4, proves the statement from only these axioms.

        The statement is read with the standard library, the modules in `words` and Definitions.v, which comes last.
        The theorem's own module is not opened, so it cannot give one of those words another meaning.
        """
        self.compile()
        lines = [
            f"Require {theorem.rpartition('.')[0]}.",
            "From Coq Require Import Reals Qreals." if axioms else "",
            "From Coq Require Import List QArith.",
            "Import ListNotations.",
            *(f"Require Import {module}." for module in (*words, "ExactOcrs.Definitions")),
            f"Theorem pinned : {statement}.",
            # The hypotheses may come in any order.
            f"Proof. exact @{theorem} || (intros; eapply @{theorem}; eassumption). Qed.",
            "Print Assumptions pinned.",
        ]
        (self.folder / "Pinned.v").write_text("\n".join(lines))
        printed = self._run("coqc", "Pinned.v", failure=f"{theorem} does not prove the pinned statement")
        if _assumptions(printed) - axioms:
            raise AssertionError(f"{theorem} assumes more than it may:\n{printed}")

    def _compile_in_order(self):
        sources = sorted(str(path.relative_to(self.folder)) for path in self.folder.glob("*/*.v"))
        for source in self._run("coqdep", "-sort", *sources, failure="the files cannot be put in order").split():
            # Outside a section, a Hypothesis or a Variable is an axiom, of which Coq would only warn.
            self._run("coqc", "-w", "+local-declaration", source, failure=f"{source} does not compile")

    def _run(self, program, *arguments, failure):
        command = [program, *self._load_path, *arguments]
        try:
            outcome = subprocess.run(
                command, cwd=self.folder, capture_output=True, text=True, timeout=_SECONDS_FOR_A_FILE
            )
        except subprocess.TimeoutExpired:
            raise AssertionError(f"{failure} within {_SECONDS_FOR_A_FILE} seconds") from None
        if outcome.returncode:
            raise AssertionError(f"{failure}:\n{outcome.stderr}")
        return outcome.stdout


def _assumptions(printed):
    """The names in the output of `Print Assumptions`. Each begins a line, and the rest of its type is indented."""
    if printed.strip() == _CLOSED:
        return set()
    heading, _, listed = printed.partition("\n")
    names = set(re.findall(r"^[^\s:]+", listed, re.MULTILINE))
    if heading != "Axioms:" or not names:
        raise AssertionError(f"this is not the output of Print Assumptions:\n{printed}")
    return names
