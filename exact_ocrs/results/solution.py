"""The result of `solve`."""

from dataclasses import dataclass
from fractions import Fraction

from exact_ocrs.presentation.numbers import bounds, equation
from exact_ocrs.presentation.summary import Summary
from exact_ocrs.problems.fields import Document
from exact_ocrs.results.valued import Valued


@dataclass(frozen=True, repr=False, eq=False, kw_only=True)
class Solution(Valued):
    """The best selectability `value`, a `scheme` that reaches it, and dual weights `y` that forbid more.

    `selection` is each element's probability of selection, not conditioned on being active.
    If the work stopped early, `value` is an `Enclosure`; `stopped` then names the limit, if one was hit.

    >>> from exact_ocrs import solve
    >>> solve("hat:2")
    <Solution: best selectability: c = 4/5 = 0.8>
    """

    y: dict[str, Fraction]
    states: int
    stopped: str | None = None
    literal_value: Fraction | None = None

    def _exit_status(self) -> int:
        return 3 if self.stopped else 0

    def _summary(self) -> Summary:
        start = f"STOPPED, as {self.stopped}" if self.stopped else "best selectability"
        if isinstance(self.value, Fraction):
            evidence = "a scheme reaches it, and the dual weights forbid more"
        else:
            evidence = "a scheme and the dual weights bound it"
        facts = [*self._setting(), ("evidence", f"exact, for this instance: {evidence}")]
        if self.literal_value is not None:
            facts.append(("literal LP", equation("c", self.literal_value)))
        return Summary(f"{start}: {bounds('c', self.value)}", facts, self._table("dual weight", self.y))

    def _fields(self) -> Document:
        own = {"y": self.y, "states": self.states, "stopped": self.stopped, "literal_value": self.literal_value}
        return super()._fields() | own
