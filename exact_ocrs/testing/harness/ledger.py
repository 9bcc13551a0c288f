"""The evidence for each statement. Each test reports an entry as text, so that pytest's workers can send it."""

import json
from dataclasses import asdict, dataclass, field
from fractions import Fraction
from math import ceil
from typing import NamedTuple

from exact_ocrs.arithmetic.rationals import decimal_text
from exact_ocrs.testing.harness.tally import Tally

# The name of the entry among a test's `user_properties`.
PROPERTY = "exact-ocrs ledger"
_HUNDREDTHS_OF_A_PERCENT = 10_000


@dataclass(frozen=True)
class Contents:
    """A paper's list of statements. `home` is the file that holds it."""

    title: str
    statements: dict[str, str]
    not_checked: dict[str, str]
    home: str


@dataclass
class Entry:
    """One test's evidence. `slack` is the farthest that any of its bounds stayed from its tightest case."""

    contents: Contents
    statements: list[str]
    cases: dict[str, list[str]]
    twins: int
    slack: int | None
    tolerance: str
    symbolic: str | None = None
    counterexample: str | None = None
    formal: str | None = None
    # These are known only once pytest reports the test.
    test: str = ""
    passed: bool = False
    skipped: bool = False

    @classmethod
    def of(cls, contents: Contents, statements: tuple[str, ...], tally: Tally, **kind: str) -> "Entry":
        slacks = [twin.slack for twin in tally.twins.values() if twin.slack is not None]
        return cls(
            contents=contents,
            statements=list(statements),
            cases={evidence: sorted(digests) for evidence, digests in tally.cases.items()},
            twins=len(tally.twins),
            slack=ceil(max(slacks) * _HUNDREDTHS_OF_A_PERCENT) if slacks else None,
            tolerance=decimal_text(tally.tolerance, 3),
            symbolic=kind.get("symbolic"),
            counterexample=kind.get("counterexample"),
            formal=kind.get("formal"),
        )

    def to_text(self) -> str:
        return json.dumps(asdict(self))

    @classmethod
    def from_text(cls, text: str, test: str, passed: bool, skipped: bool = False) -> "Entry":
        fields = json.loads(text)
        outcome = {"test": test, "passed": passed, "skipped": skipped}
        return cls(**fields | outcome | {"contents": Contents(**fields["contents"])})


class Row(NamedTuple):
    statement: str
    claim: str
    evidence: list[str]
    tests: list[str]


@dataclass
class Ledger:
    """Only the tests that passed are evidence. Of those that were skipped, only formal proofs have an entry."""

    contents: Contents
    entries: list[Entry] = field(default_factory=list)

    def rows(self) -> list[Row]:
        rows = []
        for name, claim in self.contents.statements.items():
            tests = sorted(entry.test for entry in self._about(name))
            rows.append(Row(name, claim, self._evidence(name), tests))
        return rows

    def unchecked(self) -> list[str]:
        """The statements that need a check, and have none that passed."""
        needed = [name for name in self.contents.statements if name not in self.contents.not_checked]
        return [name for name in needed if not self._checks_passed(name)]

    def _about(self, name: str) -> list[Entry]:
        return sorted((entry for entry in self.entries if name in entry.statements), key=lambda entry: entry.test)

    def _checks_passed(self, name: str) -> list[Entry]:
        return [entry for entry in self._about(name) if entry.passed and entry.counterexample is None]

    def _evidence(self, name: str) -> list[str]:
        entries = self._about(name)
        checks = self._checks_passed(name)
        failures = [entry for entry in entries if not entry.passed and not entry.skipped]
        evidence = [f"FAILED: {entry.test.rpartition('::')[2]}" for entry in failures]
        evidence += [entry.counterexample for entry in entries if entry.passed and entry.counterexample]
        if name in self.contents.not_checked:
            evidence.append(f"not checked: {self.contents.not_checked[name]}")
        elif not checks:
            evidence.append("NO CHECK PASSED")
        evidence += [f"proved for {entry.formal}" for entry in checks if entry.formal]
        evidence += ["formal proof not run here" for entry in entries if entry.skipped]
        evidence += [f"symbolic, for one step: {entry.symbolic}" for entry in checks if entry.symbolic]
        return list(dict.fromkeys([*evidence, *_counts(checks), *_sharpness(checks)]))


def _counts(checks: list[Entry]) -> list[str]:
    """A case that several checks met is counted once."""
    cases: dict[str, set[str]] = {}
    for entry in checks:
        for evidence, digests in entry.cases.items():
            cases.setdefault(evidence, set()).update(digests)
    weakest_last = sorted(cases, key=lambda evidence: (evidence == "exact examples", evidence == "sampled", evidence))
    return [f"{evidence} ({len(cases[evidence]):,})" for evidence in weakest_last if cases[evidence]]


def _sharpness(checks: list[Entry]) -> list[str]:
    said = []
    twins = sum(entry.twins for entry in checks)
    if twins:
        said.append("1 false twin failed" if twins == 1 else f"{twins} false twins failed")
    slacks = [entry.slack for entry in checks if entry.slack is not None]
    if slacks and max(slacks) == 0:
        said.append("each bound is met")
    elif slacks:
        said.append(f"a case comes within {max(slacks) / 100:g}% of each bound")
    tolerance = max((entry.tolerance for entry in checks), key=Fraction, default="0")
    if Fraction(tolerance):
        said.append(f"some steps are compared to within {tolerance}")
    return said
