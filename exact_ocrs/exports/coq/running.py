"""`check --formal`: the ordinary check, and then Coq on the exported file."""

import math
import os
import shutil
import subprocess
import tempfile
from pathlib import Path

from exact_ocrs.checker.core.rationals import show
from exact_ocrs.errors import InputError, LimitError, printable
from exact_ocrs.exports.coq.optimum import Optimum, checked_certificate, read_optimum
from exact_ocrs.exports.coq.text import whole_file
from exact_ocrs.limits import Budget
from exact_ocrs.questions.checking import Checkable
from exact_ocrs.results.findings import Finding

# What `Print Assumptions` says of a theorem that rests on no axiom.
_NO_AXIOMS = "Closed under the global context"
_LONGEST_COMPLAINT = 300
# The system cannot wait much longer than this, which is 23 days.
_MOST_SECONDS = 2_000_000


def require_coq() -> str:
    """The path of Coq's compiler, or an error that says how to install it."""
    path = shutil.which("coqc")
    if path is None:
        raise InputError("a formal check needs Coq, and coqc is not on the PATH; install it with: apt-get install coq")
    return os.path.abspath(path)


def formal_finding(certificate: Checkable, coqc: str, seconds: float | None) -> Finding:
    """It is "valid" only if the checker and Coq both confirm the optimum, within so many seconds in all."""
    budget = Budget(seconds)
    finding, document = checked_certificate(certificate, budget)
    if finding.outcome != "valid":
        return finding
    try:
        with budget.guarding():
            optimum = read_optimum(document)
            text = whole_file(optimum, budget)
        _require_proof(text, coqc, budget)
    except (InputError, LimitError) as obstacle:
        message = f"the ordinary check passes, but Coq has confirmed nothing: {obstacle}"
        return Finding(finding.source, "undecided", message)
    return Finding(finding.source, "valid", f"{finding.message} {_confirmation(optimum)}")


def _require_proof(text: str, coqc: str, budget: Budget) -> None:
    """Raise `LimitError` unless Coq proves the file's claim from no axiom. A failed proof refutes nothing."""
    seconds = budget.seconds_left()
    try:
        with tempfile.TemporaryDirectory(prefix="exact-ocrs-") as folder:
            Path(folder, "Claim.v").write_text(text, encoding="ascii")
            process = subprocess.run(
                [coqc, "-q", "Claim.v"],
                cwd=folder,
                stdin=subprocess.DEVNULL,
                capture_output=True,
                text=True,
                errors="replace",
                timeout=None if math.isinf(seconds) else min(seconds, _MOST_SECONDS),
            )
    except subprocess.TimeoutExpired:
        raise LimitError(f"the time limit of {budget.time_limit:g} s has passed") from None
    except OSError as error:
        raise LimitError(f"coqc cannot run: {error.strerror}") from None
    if process.returncode < 0:
        raise LimitError(f"coqc was ended by signal {-process.returncode}, perhaps for lack of memory")
    if process.returncode:
        raise LimitError(f"coqc failed: {_in_brief(process.stderr)}")
    if process.stdout.strip() != _NO_AXIOMS:
        raise LimitError(f'coqc did not say "{_NO_AXIOMS}", but: {_in_brief(process.stdout)}')


def _in_brief(output: str) -> str:
    return printable(" ".join(output.split())[:_LONGEST_COMPLAINT]) or "nothing"


def _confirmation(optimum: Optimum) -> str:
    """Coq's theorem is less than the checker's sentence, which also admits x and settles any claim."""
    return (
        f"Coq confirms, from no axiom, that the best selectability is {show(optimum.value)} "
        f"for these feasible sets and this x, in {optimum.arrival_in_words}. The rest is the ordinary check's."
    )
