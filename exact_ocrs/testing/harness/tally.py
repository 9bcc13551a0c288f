"""What one check has seen: its cases, and how each of its false twins fared."""

import hashlib
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any

from exact_ocrs.instances.constraint import Constraint
from exact_ocrs.instances.instance import Instance


@dataclass
class Twin:
    """`slack` is the least distance from the true bound so far, as a share of it. A bound of 0 has none."""

    description: str
    has_failed: bool = False
    slack: Fraction | None = None


@dataclass
class Tally:
    """`cases` has the digests of the non-trivial cases for each kind of evidence. `twins` goes by place in the code."""

    cases: dict[str, set[str]] = field(default_factory=dict)
    twins: dict[str, Twin] = field(default_factory=dict)
    tolerance: Fraction = Fraction(0)
    is_trivial_case: bool = False

    def begin(self, evidence: str, case: Any) -> None:
        """A trivial case is checked too, but counts for nothing."""
        digests = self.cases.setdefault(evidence, set())
        self.is_trivial_case = _is_trivial(case)
        if not self.is_trivial_case:
            digests.add(_digest(case))

    def survivors(self) -> list[str]:
        return [f"{place}: {twin.description}" for place, twin in self.twins.items() if not twin.has_failed]


_RUNNING: ContextVar[Tally | None] = ContextVar("tally", default=None)


def running_tally() -> Tally | None:
    return _RUNNING.get()


@contextmanager
def keeping(tally: Tally) -> Iterator[None]:
    token = _RUNNING.set(tally)
    try:
        yield
    finally:
        _RUNNING.reset(token)


def has_contention(instance: Instance) -> bool:
    """Whether the elements that can be active are too many to select together.

    >>> has_contention(Instance("uniform:1,2")), has_contention(Instance("uniform:1,2", x=[1, 0]))
    (True, False)
    """
    live = [label for label, x in instance.x.items() if x]
    return not instance.constraint.is_feasible(live)


def _is_trivial(case: Any) -> bool:
    """A constraint is trivial if no x gives it contention."""
    if isinstance(case, Constraint):
        selectable = [label for label in case.elements if case.is_feasible([label])]
        return case.is_feasible(selectable)
    return isinstance(case, Instance) and not has_contention(case)


def _digest(case: Any) -> str:
    spelled = case.to_dict() | {"name": None} if isinstance(case, Instance | Constraint) else case
    return hashlib.sha256(repr(spelled).encode()).hexdigest()[:16]
