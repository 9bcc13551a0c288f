"""The result of `check`."""

from dataclasses import dataclass
from typing import Any

from exact_ocrs.presentation.summary import Summary
from exact_ocrs.results.findings import Finding, exit_status_of, summary_of
from exact_ocrs.results.result import Judged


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

    def to_json(self) -> dict[str, Any]:
        """What `--json` prints. It holds no number, so the modules that spell numbers stay unloaded."""
        return self._fields()

    def _exit_status(self) -> int:
        return exit_status_of(self.findings)

    def _summary(self) -> Summary:
        return summary_of(self.findings)

    def _fields(self) -> dict[str, Any]:
        return {"verdict": self.verdict, "findings": [finding._asdict() for finding in self.findings]}
