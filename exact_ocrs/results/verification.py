"""The result of `verify`."""

from dataclasses import dataclass
from typing import Any

from exact_ocrs.algorithms import with_caveat
from exact_ocrs.arithmetic.enclosures import Number
from exact_ocrs.presentation.numbers import bounds, equation
from exact_ocrs.presentation.piecewise import with_ends_spelled
from exact_ocrs.presentation.summary import Summary, ending_in_constant
from exact_ocrs.problems.fields import Document
from exact_ocrs.problems.parametric import Parameter
from exact_ocrs.results.evaluation import Evaluation
from exact_ocrs.results.infimum import Infimum
from exact_ocrs.results.piecewise import Piecewise
from exact_ocrs.results.quantities import QUANTITIES, quantity_of
from exact_ocrs.results.result import Certified, Judged
from exact_ocrs.results.solution import Solution

# What a verdict can rest on.
Behind = Solution | Evaluation | Infimum | Piecewise
_SIGNS = {"at-least": ">=", "at-most": "<=", "equals": "="}


@dataclass(frozen=True, repr=False, eq=False, kw_only=True)
class Verification(Certified, Judged):
    """`verdict` is "holds", "refuted" or "undecided", and the first two are confirmed by the checker.

    `result` is the solution or evaluation behind it, and `reason` says why it is undecided. With `every_x`,
    the claim is about the infimum over every x, and the result is that, or else a counterexample's solution.
    With a parameter, the result is the `Piecewise`, or else the solution `at` a value where the claim fails.

    >>> from exact_ocrs import verify
    >>> verify("hat:2", equals="4/5")
    <Verification: HOLDS: the claim c = 4/5>
    """

    verdict: str
    quantity: str
    relation: str
    constant: str
    result: Behind | None = None
    reason: str | None = None
    certificate: Document | None = None
    every_x: bool = False
    at: dict[str, Any] | None = None
    _parameter: Parameter | None = None

    @property
    def value(self) -> Number | None:
        """The selectability c, whichever quantity the claim is about. A whole range has no one value."""
        return None if self.result is None or isinstance(self.result, Piecewise) else self.result.value

    def to_json(self) -> Document:
        """The result behind it may spell its value more fully."""
        document = super().to_json()
        if isinstance(self.result, Infimum):
            document["value"] = self.result.to_json()["value"]
        return document

    def _subject(self) -> str:
        if self._parameter is not None:
            return f"that for {self._parameter}, {QUANTITIES[self.quantity]}"
        if not self.every_x:
            return QUANTITIES[self.quantity]
        return "that for every x, c" if self.relation == "at-least" else "that over every x, inf c"

    def _summary(self) -> Summary:
        name = QUANTITIES[self.quantity]
        start = f"{self.verdict.upper()}: the claim {self._subject()} {_SIGNS[self.relation]}"
        headline, facts = ending_in_constant(start, self.constant)
        if self.result is None:
            return Summary(f"{headline}, as {self.reason}", facts)
        if isinstance(self.result, Evaluation):
            headline = with_caveat(headline, self.result.algorithm, self.quantity)
            found = equation(name, quantity_of(self.result, self.quantity))
            facts.append(("found", f"{found}, for {self.result.algorithm}"))
        elif isinstance(self.result, Infimum):
            facts.append(("found", f"{bounds('inf c', self.result.value)}, for the best scheme"))
        elif isinstance(self.result, Piecewise):
            who = self.result.algorithm or "the best scheme"
            facts.append(("found", f"{self.result._in_brief()}, for {who}"))
        else:
            where = " at the x below" if self.every_x else ""
            facts.append(("found", f"{bounds(name, self.result.value)}, for the best scheme{where}"))
        facts += [("fails at", equation(parameter, value)) for parameter, value in (self.at or {}).items()]
        behind = self.result._summary()
        facts += behind.facts
        facts.append(("reason", self.reason) if self.reason else ("checked", "by the independent checker"))
        return Summary(headline, facts, behind.table)

    def _fields(self) -> Document:
        claim = {"quantity": self.quantity, "relation": self.relation, "constant": self.constant}
        behind = {} if self.result is None else self.result._fields()
        own = {"verdict": self.verdict, "claim": claim, "reason": self.reason, "every_x": self.every_x or None}
        return own | {"at": with_ends_spelled(self.at)} | behind
