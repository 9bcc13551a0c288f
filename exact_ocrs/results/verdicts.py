"""The results that reach a verdict: of `verify` and of `check`."""

from dataclasses import dataclass
from typing import NamedTuple

from exact_ocrs.algorithms import with_caveat
from exact_ocrs.arithmetic.enclosures import Number
from exact_ocrs.problems.fields import Document
from exact_ocrs.results.display import Summary, bounds, equation
from exact_ocrs.results.result import Certified, Judged
from exact_ocrs.results.values import Evaluation, Solution

QUANTITIES = {"value": "c", "ratio": "expected value / ex-ante", "prophet-ratio": "expected value / prophet"}
RELATIONS = {"at-least": ">=", "at-most": "<=", "equals": "="}


@dataclass(frozen=True, repr=False, eq=False, kw_only=True)
class Verification(Certified, Judged):
    """`verdict` is "holds", "refuted" or "undecided", and the first two are confirmed by the checker.

    `result` is the solution or evaluation behind it, and `reason` says why it is undecided.
    """

    verdict: str
    quantity: str
    relation: str
    constant: str
    result: Solution | Evaluation | None = None
    reason: str | None = None
    certificate: Document | None = None

    @property
    def value(self) -> Number | None:
        """The selectability c, whichever quantity the claim is about."""
        return None if self.result is None else self.result.value

    def _summary(self) -> Summary:
        # Part of a formula would read as another constant.
        constant = (
            self.constant if len(self.constant) <= 300 else f"the given constant of {len(self.constant):,} characters"
        )
        name = QUANTITIES[self.quantity]
        headline = f"{self.verdict.upper()}: the claim {name} {RELATIONS[self.relation]} {constant}"
        if self.result is None:
            return Summary(f"{headline}, as {self.reason}")
        inner, found = self.result._summary(), getattr(self.result, self.quantity.replace("-", "_"))
        if isinstance(self.result, Evaluation):
            headline = with_caveat(headline, self.result.algorithm, self.quantity)
            facts = [("found", f"{equation(name, found)}, for {self.result.algorithm}"), *inner.facts]
        else:
            facts = [("found", f"{bounds(name, found)}, for the best scheme"), *inner.facts]
        facts.append(("reason", self.reason) if self.reason else ("checked", "by the independent checker"))
        return Summary(headline, facts, inner.table)

    def _fields(self) -> Document:
        claim = {"quantity": self.quantity, "relation": self.relation, "constant": self.constant}
        behind = {} if self.result is None else self.result._fields()
        return {"verdict": self.verdict, "claim": claim, "reason": self.reason} | behind


class Finding(NamedTuple):
    """`outcome` is "valid", "rejected", "undecided" or "unreadable", and `message` says what or why."""

    source: str
    outcome: str
    message: str


@dataclass(frozen=True, repr=False, eq=False)
class Check(Judged):
    """True if every certificate is valid. A valid certificate may well refute a claim."""

    findings: list[Finding]

    @property
    def verdict(self) -> str:  # type: ignore[override]
        outcomes = {finding.outcome for finding in self.findings}
        return "refuted" if "rejected" in outcomes else "holds" if outcomes == {"valid"} else "undecided"

    def _exit_status(self) -> int:
        return max(("valid", "rejected", "unreadable", "undecided").index(each.outcome) for each in self.findings)

    def _summary(self) -> Summary:
        if len(self.findings) == 1:
            source, outcome, message = self.findings[0]
            return Summary(f"{outcome.upper()}: {source}: {message}")
        valid = sum(finding.outcome == "valid" for finding in self.findings)
        facts = [(source, f"{outcome.upper()}: {message}") for source, outcome, message in self.findings]
        return Summary(f"{valid} of {len(self.findings)} certificates are valid", facts)

    def _fields(self) -> Document:
        return {"verdict": self.verdict, "findings": [finding._asdict() for finding in self.findings]}
