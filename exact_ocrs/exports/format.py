"""What every export format supplies, and what their writers share."""

from abc import ABC, abstractmethod
from collections import Counter
from collections.abc import Iterable

from exact_ocrs.errors import InputError
from exact_ocrs.limits import Budget
from exact_ocrs.models import MODELS
from exact_ocrs.models.model import ArrivalModel
from exact_ocrs.models.online import OnlineModel
from exact_ocrs.problems.problem import Problem
from exact_ocrs.states.graph import Move, States

_LISTED_ELEMENTS = 5
_LONGEST_COMMENT = 200


class ExportFormat(ABC):
    """A way of writing an online model's graph of states."""

    name: str
    # One line, for --help.
    meaning: str

    @abstractmethod
    def write(self, problem: Problem, model: OnlineModel, use_symmetry: bool, budget: Budget) -> str:
        """The whole file."""

    def covers(self, model: ArrivalModel) -> bool:
        """Whether the model can be written in this format. By default the model says so."""
        return self.name in model.exports

    def require_covered(self, model: ArrivalModel) -> OnlineModel:
        """The model, if it can be written in this format."""
        if self.covers(model) and isinstance(model, OnlineModel):
            return model
        covered = ", ".join(each.name for each in MODELS.values() if self.covers(each))
        raise InputError(f"the format {self.name} covers {covered}, and not {model.name}")


def legend(problem: Problem, states: States) -> list[str]:
    """Comments that say which elements each `chance` is about."""
    comments = []
    for number, row in enumerate(states.rows, 1):
        labels = ", ".join(ascii(problem.ground.labels[i]) for i in row[:_LISTED_ELEMENTS])
        comments.append(f"chance{number}: element {labels}"[:_LONGEST_COMMENT])
    return comments


def arrivals_at_each_state(moves: Iterable[Move]) -> Counter[int]:
    """How many elements may come next in each state. Each is equally likely."""
    counts: Counter[int] = Counter()
    for move in moves:
        counts[move.state] += move.multiplicity
    return counts
