"""What the checker says of each certificate. The command `check` needs no other result, so this imports little."""

from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

from exact_ocrs import checker
from exact_ocrs.presentation.summary import Summary

_EXIT_STATUSES = {"valid": 0, "rejected": 1, "unreadable": 2, "undecided": 3}


class Finding(NamedTuple):
    """`outcome` is "valid", "rejected", "undecided" or "unreadable", and `message` says what or why."""

    source: str
    outcome: str
    message: str


def finding_about_file(path: str, seconds: float | None = None) -> Finding:
    """What the checker says of a file, within so many seconds."""
    return _finding(path, lambda: checker.check_file(path, seconds))


def finding_about_document(document: Any, seconds: float | None = None) -> Finding:
    """The same for a certificate that is already parsed."""
    return _finding("certificate", lambda: checker.check_certificate(document, seconds))


def _finding(source: str, verified_sentence: Callable[[], str]) -> Finding:
    try:
        return Finding(source, "valid", verified_sentence())
    except (checker.Rejected, checker.Unreadable, checker.OverLimit) as error:
        return Finding(source, error.word, str(error))


def exit_status_of(findings: Sequence[Finding]) -> int:
    """The greatest status that any finding has."""
    return max(_EXIT_STATUSES[finding.outcome] for finding in findings)


def summary_of(findings: Sequence[Finding]) -> Summary:
    """One finding is the headline, and several are counted and listed."""
    if len(findings) == 1:
        source, outcome, message = findings[0]
        return Summary(f"{outcome.upper()}: {source}: {message}")
    valid = sum(finding.outcome == "valid" for finding in findings)
    facts = [(source, f"{outcome.upper()}: {message}") for source, outcome, message in findings]
    return Summary(f"{valid} of {len(findings)} certificates are valid", facts)
