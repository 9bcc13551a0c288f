"""The result of `verify`."""

from dataclasses import dataclass

from exact_ocrs.algorithms import with_caveat
from exact_ocrs.arithmetic.enclosures import Number
from exact_ocrs.presentation.numbers import bounds, equation
from exact_ocrs.presentation.summary import Summary, ending_in_constant
from exact_ocrs.problems.fields import Document
from exact_ocrs.results.evaluation import Evaluation
from exact_ocrs.results.quantities import QUANTITIES, quantity_of
from exact_ocrs.results.result import Certified, Judged
from exact_ocrs.results.solution import Solution

_SIGNS = {"at-least": ">=", "at-most": "<=", "equals": "="}


@dataclass(frozen=True, repr=False, eq=False, kw_only=True)
class Verification(Certified, Judged):
    """`verdict` is "holds", "refuted" or "undecided", and the first two are confirmed by the checker.

    `result` is the solution or evaluation behind it, and `reason` says why it is undecided.

    >>> from exact_ocrs import verify
    >>> verify("hat:2", equals="4/5")
    <Verification: HOLDS: the claim c = 4/5>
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
        name = QUANTITIES[self.quantity]
        start = f"{self.verdict.upper()}: the claim {name} {_SIGNS[self.relation]}"
        headline, facts = ending_in_constant(start, self.constant)
        if self.result is None:
            return Summary(f"{headline}, as {self.reason}", facts)
        found = quantity_of(self.result, self.quantity)
        if isinstance(self.result, Evaluation):
            headline = with_caveat(headline, self.result.algorithm, self.quantity)
            facts.append(("found", f"{equation(name, found)}, for {self.result.algorithm}"))
        else:
            facts.append(("found", f"{bounds(name, found)}, for the best scheme"))
        behind = self.result._summary()
        facts += behind.facts
        facts.append(("reason", self.reason) if self.reason else ("checked", "by the independent checker"))
        return Summary(headline, facts, behind.table)

    def _fields(self) -> Document:
        claim = {"quantity": self.quantity, "relation": self.relation, "constant": self.constant}
        behind = {} if self.result is None else self.result._fields()
        return {"verdict": self.verdict, "claim": claim, "reason": self.reason} | behind
