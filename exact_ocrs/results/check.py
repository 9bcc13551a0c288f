"""The result of `check`."""

from dataclasses import dataclass
from typing import NamedTuple

from exact_ocrs.presentation.summary import Summary
from exact_ocrs.problems.fields import Document
from exact_ocrs.results.result import Judged

_EXIT_STATUSES = {"valid": 0, "rejected": 1, "unreadable": 2, "undecided": 3}


class Finding(NamedTuple):
    """`outcome` is "valid", "rejected", "undecided" or "unreadable", and `message` says what or why."""

    source: str
    outcome: str
    message: str


@dataclass(frozen=True, repr=False, eq=False)
class Check(Judged):
    """True if every certificate is valid. A valid certificate may well refute a claim.

    >>> from exact_ocrs import check, verify
    >>> check(verify("hat:2", at_least=1)).findings[0].outcome
    'valid'
    """

    findings: list[Finding]

    @property
    def verdict(self) -> str:  # type: ignore[override]
        """It is "refuted" if any certificate is rejected, and "holds" only if all are valid."""
        outcomes = {finding.outcome for finding in self.findings}
        if "rejected" in outcomes:
            return "refuted"
        return "holds" if outcomes == {"valid"} else "undecided"

    def __str__(self) -> str:
        return self._summary().text(wraps=False)  # Programs match on a finding's sentence.

    def _exit_status(self) -> int:
        return max(_EXIT_STATUSES[finding.outcome] for finding in self.findings)

    def _summary(self) -> Summary:
        if len(self.findings) == 1:
            source, outcome, message = self.findings[0]
            return Summary(f"{outcome.upper()}: {source}: {message}")
        valid = sum(finding.outcome == "valid" for finding in self.findings)
        facts = [(source, f"{outcome.upper()}: {message}") for source, outcome, message in self.findings]
        return Summary(f"{valid} of {len(self.findings)} certificates are valid", facts)

    def _fields(self) -> Document:
        return {"verdict": self.verdict, "findings": [finding._asdict() for finding in self.findings]}
