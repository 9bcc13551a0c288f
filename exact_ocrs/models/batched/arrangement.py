"""A problem with its batches as one arrival model presents them."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from math import comb

from exact_ocrs.constraints.family import MatroidFamily
from exact_ocrs.constraints.sets import mask_of, members
from exact_ocrs.limits import Budget
from exact_ocrs.models.batched.rules import batches_of, dependence_of
from exact_ocrs.models.model import BatchOrder
from exact_ocrs.problems.dependence import Law
from exact_ocrs.problems.problem import Order, Problem
from exact_ocrs.states.batches.states import BatchStates, Turn

_TURNS = {BatchOrder.RANDOM: Turn.RANDOM, BatchOrder.CHOSEN: Turn.CHOSEN}


@dataclass(frozen=True)
class Arrangement:
    """Each batch is a set of elements, and `turn` says which comes next."""

    problem: Problem
    batches: tuple[int, ...]
    turn: Turn

    @property
    def laws(self) -> tuple[Law, ...]:
        return dependence_of(self.problem).laws

    @property
    def live_batches(self) -> list[int]:
        live = mask_of(self.problem.live)
        return [batch for batch in self.batches if batch & live]

    @property
    def is_at_once(self) -> bool:
        """Whether the scheme sees the whole active set before it selects."""
        return len(self.live_batches) <= 1

    @property
    def is_plain_offline(self) -> bool:
        return self.is_at_once and not self.laws

    @property
    def suits_greedy(self) -> bool:
        """Whether the greedy algorithm is the best for any weights."""
        return self.is_at_once and isinstance(self.problem.family, MatroidFamily)

    def elements_in_order(self) -> Order:
        return tuple(i for batch in self.batches for i in members(batch))

    def following(self, order: Order) -> "Arrangement":
        """With the batches in the order in which their elements come."""
        step_of = {i: step for step, i in enumerate(order)}
        batches = sorted(self.batches, key=lambda batch: step_of[members(batch)[0]])
        return replace(self, batches=tuple(batches))

    def states(self, twins: Sequence[Sequence[int]], budget: Budget) -> BatchStates:
        """The graph is not built yet.

        `twins` are independent, and those of a class lie in one batch. Only their number matters, so the first of
        them stand for those that are active.
        """
        problem = self.problem
        laws = [*self.laws, *(_first_ones_active(each, problem.x[each[0]]) for each in twins)]
        return BatchStates(problem.family, problem.x, self.batches, laws, self.turn, budget)


def arranged(problem: Problem, order: BatchOrder) -> Arrangement:
    """Under `WORST`, the batches are still in the instance's order."""
    batches = (problem.family.ground,) if order is BatchOrder.AT_ONCE else batches_of(problem)
    return Arrangement(problem, batches, _TURNS.get(order, Turn.FIRST))


def _first_ones_active(twins: Sequence[int], x: Fraction) -> Law:
    outcomes = []
    for count in range(len(twins) + 1):
        probability = comb(len(twins), count) * x**count * (1 - x) ** (len(twins) - count)
        if probability:
            outcomes.append((probability, mask_of(twins[:count])))
    return Law(mask_of(twins), tuple(outcomes))
