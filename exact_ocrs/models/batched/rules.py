"""What a scheme that is offered whole batches must answer, so that it can be run and read."""

import random
from abc import abstractmethod
from fractions import Fraction
from typing import NamedTuple

from exact_ocrs.constraints.sets import mask_of
from exact_ocrs.errors import InputError
from exact_ocrs.models.chance import draw
from exact_ocrs.models.model import Responder, Rules
from exact_ocrs.models.table import SchemeTable
from exact_ocrs.problems.dependence import Dependence
from exact_ocrs.problems.problem import Problem


class Past(NamedTuple):
    """The batches so far, each as a set, and which of their elements were active and selected."""

    batches: tuple[int, ...] = ()
    active: int = 0
    selected: int = 0

    @property
    def arrived(self) -> int:
        return sum(self.batches)

    def then(self, batch: int, active: int, taken: int) -> "Past":
        """With one more batch."""
        return Past((*self.batches, batch), self.active | active, self.selected | taken)


class BatchRules(Rules):
    """A subclass supplies `taken`. With a `recall`, it gets a table.

    The table takes two pasts for one if they agree in the batches that have come, in what `recall` keeps of the
    selected set, and in who was active under the laws that have elements to come.
    """

    # The batches in the order that the scheme is told, or None if chance or the scheme orders them.
    told: tuple[int, ...] | None = None

    @abstractmethod
    def taken(self, number: int, past: Past, batch: int, active: int) -> dict[int, Fraction]:
        """Each subset of the batch's active set that the rule of this number may take, with its probability."""

    def draw_taken(self, number: int, past: Past, batch: int, active: int, rng: random.Random) -> int:
        """One of those subsets."""
        chances = self.taken(number, past, batch, active)
        return list(chances)[draw(list(chances.values()), rng)]

    def next_batch(self, number: int, past: Past) -> int:
        """The batch that the rule names, in a model that lets it. By default, the first that has not come."""
        return next(batch for batch in batches_of(self.problem) if not batch & past.arrived)

    def for_one_run(self, rng: random.Random) -> "BatchRules":
        """These rules, or a copy that keeps a memory of its own during one run."""
        return self

    def own_table(self) -> SchemeTable | None:
        from exact_ocrs.models.batched.table import BatchTable

        return None if self.recall is None else BatchTable(self, self.recall)

    def responder(self, number: int, rng: random.Random) -> Responder:
        raise InputError("this scheme is offered a whole batch at a time")


def dependence_of(problem: Problem) -> Dependence:
    """Without the three keys, each element is a batch, and there are no laws."""
    return problem.dependence or Dependence((), tuple((i,) for i in problem.order), ())


def batches_of(problem: Problem) -> tuple[int, ...]:
    """Each batch as a set, in the instance's order."""
    return tuple(map(mask_of, dependence_of(problem).batches))
