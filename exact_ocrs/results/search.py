"""The result of `search`."""

import os
from dataclasses import dataclass
from pathlib import Path

from exact_ocrs.algorithms import with_caveat
from exact_ocrs.arithmetic.enclosures import Number
from exact_ocrs.errors import InputError
from exact_ocrs.instances.instance import Instance
from exact_ocrs.presentation.numbers import equation
from exact_ocrs.presentation.summary import Fact, Summary, ending_in_constant
from exact_ocrs.problems.fields import Document
from exact_ocrs.results.evaluation import Evaluation
from exact_ocrs.results.quantities import QUANTITIES, quantity_of
from exact_ocrs.results.result import Certified
from exact_ocrs.results.solution import Solution
from exact_ocrs.storage import FilePath, require_writable


@dataclass(frozen=True, repr=False, eq=False, kw_only=True)
class Search(Certified):
    """The `lowest` value of the quantity that was found, exactly, with its `instance` and the `result` behind it.

    `found`, which is also the truth value, says whether it is below the constant. Without one, it is True.
    A search is sampling: it shows nothing about the instances that it did not try.
    With `relative_to`, `lowest` is a ratio: the quantity in `result`, divided by that in `baseline`.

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
    baseline: Solution | Evaluation | None = None

    @property
    def relative_to(self) -> str | None:
        """The arrival model of the baseline, if there is one."""
        return None if self.baseline is None else self.baseline.arrival

    @property
    def instance(self) -> Instance:
        """The instance at which the quantity was lowest."""
        return self.result.instance

    @property
    def value(self) -> Number:
        """The selectability c, whichever quantity was sought."""
        return self.result.value

    def save(self, path: FilePath) -> None:
        """Write the certificate. A baseline's goes beside it: for `low.ocrs.json`, to `low.baseline.ocrs.json`."""
        if self.baseline is not None:
            self.baseline.save(baseline_path(path))
        super().save(path)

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
        facts += self._parts_of_the_ratio()
        sampled = f"sampled, {self.evaluations:,} instances"
        facts.append(("evidence", f"{sampled}. The value is exact; nothing follows for instances not tried"))
        behind = self.result._summary()
        facts += [(name, fact) for name, fact in behind.facts if name not in ("evidence", "instance")]
        facts.append(("instance", repr(self.instance)))
        if self.stopped:
            facts.append(("stopped", self.stopped))
        return Summary(headline, facts, behind.table)

    def _parts_of_the_ratio(self) -> list[Fact]:
        if self.baseline is None:
            return []
        name = QUANTITIES[self.quantity]
        parts = (self.result, self.baseline)
        return [(f"under {part.arrival}", equation(name, quantity_of(part, self.quantity))) for part in parts]

    def _name_of_lowest(self) -> str:
        name = QUANTITIES[self.quantity]
        if self.baseline is None:
            return name
        return f"({name} under {self.result.arrival}) / ({name} under {self.relative_to})"

    def _headline(self) -> tuple[str, list[Fact]]:
        lowest = equation(self._name_of_lowest(), self.lowest)
        if self.below is None:
            return f"lowest found: {lowest}", []
        if self.found:
            what = "COUNTEREXAMPLE" if self.baseline is None else "RATIO"
            start, facts = ending_in_constant(f"{what} below", self.below)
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
            "relative_to": self.relative_to,
            "baseline": None if self.baseline is None else self.baseline._fields(),
        }


def baseline_path(path: FilePath) -> Path:
    """Where a baseline's certificate goes, if the search's own goes to `path`."""
    require_writable(path)
    if os.path.exists(path) and not os.path.isfile(path):
        raise InputError(f"cannot write two certificates to {os.fspath(path)}: name an ordinary file")
    own = Path(path).resolve()  # Beside the file itself, and not beside a link to it.
    ending = ".ocrs.json" if own.name.endswith(".ocrs.json") else own.suffix
    return own.parent / f"{own.name.removesuffix(ending)}.baseline{ending}"
