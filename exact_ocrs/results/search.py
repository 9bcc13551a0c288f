"""The result of `search`."""

from dataclasses import dataclass

from exact_ocrs.algorithms import with_caveat
from exact_ocrs.arithmetic.enclosures import Number
from exact_ocrs.instances.instance import Instance
from exact_ocrs.presentation.numbers import equation
from exact_ocrs.presentation.summary import Fact, Summary, ending_in_constant
from exact_ocrs.problems.fields import Document
from exact_ocrs.results.evaluation import Evaluation
from exact_ocrs.results.quantities import QUANTITIES
from exact_ocrs.results.result import Certified
from exact_ocrs.results.solution import Solution


@dataclass(frozen=True, repr=False, eq=False, kw_only=True)
class Search(Certified):
    """The `lowest` value of the quantity that was found, exactly, with its `instance` and the `result` behind it.

    `found`, which is also the truth value, says whether it is below the constant. Without one, it is True.
    A search is sampling: it shows nothing about the instances that it did not try.

    >>> from exact_ocrs import search
    >>> search("uniform:1,2", below="1/2", restarts=1, steps=10, workers=0).found
    False
    """

    found: bool
    lowest: Number
    quantity: str
    result: Solution | Evaluation
    evaluations: int
    below: str | None
    stopped: str | None
    certificate: Document

    @property
    def instance(self) -> Instance:
        """The instance at which the quantity was lowest."""
        return self.result.instance

    @property
    def value(self) -> Number:
        """The selectability c, whichever quantity was sought."""
        return self.result.value

    def to_json(self) -> Document:
        """What `--json` prints. Its `instance` is a file's keys, with the numbers as text."""
        return super().to_json() | {"instance": self.instance.to_dict()}

    def __bool__(self) -> bool:
        return self.found

    def _exit_status(self) -> int:
        has_counterexample = self.found and self.below is not None
        return 3 if self.stopped and not has_counterexample else 0

    def _summary(self) -> Summary:
        headline, facts = self._headline()
        if isinstance(self.result, Evaluation):
            headline = with_caveat(headline, self.result.algorithm, self.quantity)
        sampled = f"sampled, {self.evaluations:,} instances"
        facts.append(("evidence", f"{sampled}. The value is exact; nothing follows for instances not tried"))
        behind = self.result._summary()
        facts += [(name, fact) for name, fact in behind.facts if name not in ("evidence", "instance")]
        facts.append(("instance", repr(self.instance)))
        if self.stopped:
            facts.append(("stopped", self.stopped))
        return Summary(headline, facts, behind.table)

    def _headline(self) -> tuple[str, list[Fact]]:
        lowest = equation(QUANTITIES[self.quantity], self.lowest)
        if self.below is None:
            return f"lowest found: {lowest}", []
        if self.found:
            start, facts = ending_in_constant("COUNTEREXAMPLE below", self.below)
            return f"{start}: {lowest}", facts
        start, facts = ending_in_constant("NOTHING FOUND below", self.below)
        return f"{start}; the lowest was {lowest}", facts

    def _fields(self) -> Document:
        return self.result._fields() | {
            "found": self.found,
            "below": self.below,
            "quantity": self.quantity,
            "evaluations": self.evaluations,
            "lowest": self.lowest,
            "stopped": self.stopped,
        }
