"""What rules select and earn, once the batches are arranged."""

from collections.abc import Sequence
from fractions import Fraction
from functools import cache
from math import comb
from typing import NamedTuple

from ..core.duality import Game, Weights
from ..core.problem import Problem
from ..core.rationals import total
from ..core.sets import mask_of, members
from ..core.symmetry import Symmetry
from ..errors import Rejected, require
from ..models._model import BatchOrder
from .laws import Outcomes
from .passes import Passes
from .states import States


class Decision(NamedTuple):
    """The chance of taking an active element, after these elements were active and these selected."""

    active: int
    selected: int
    element: int
    probability: Fraction


class BatchRule(NamedTuple):
    """Do what is best for `weights`, except at the decisions."""

    weights: Weights
    decisions: list[Decision]


class OnGraph(Game):
    """Each class of `twins` is independent and lies in one batch, so only the number of its active elements matters.

    The first of them stand for the active ones. A scheme draws at random which stands for which, so they share their
    selections equally.
    """

    def __init__(
        self,
        problem: Problem,
        laws: Sequence[Outcomes],
        batches: Sequence[int],
        order: BatchOrder,
        twins: Sequence[list[int]],
    ) -> None:
        super().__init__(problem, Symmetry(problem.n, twins).orbits(problem.live))
        counted = [_first_ones_active(each, problem.x[each[0]]) for each in twins]
        self._states = States(problem, batches, [*laws, *counted], order)
        self._passes = Passes(self._states.nodes, self._states.root)
        self._takes_decisions = order not in (BatchOrder.RANDOM, BatchOrder.CHOSEN)

    def most(self, weights: Weights) -> Fraction:
        earned, _ = self._passes.best(weights)
        return earned

    def counts(self, rule: BatchRule) -> Weights:
        _, picks = self._passes.best(self.on_rows(rule.weights))
        return self._passes.selection(picks, self._located(rule.decisions))

    def _located(self, decisions: list[Decision]) -> dict[int, Fraction]:
        require(self._takes_decisions or not decisions, "a rule can list decisions only if the order is known")
        chance_at = {}
        for active, selected, element, probability in decisions:
            node = self._states.locate(active, selected, element)
            if node is None:
                name = self.problem.elements.labels[element]
                raise Rejected(f"no history with these active and selected elements can take element {name!r}")
            require(node not in chance_at, "two decisions on a batch name the same node")
            chance_at[node] = probability
        return chance_at


class ByRanks(Game):
    """The whole active set of a matroid is seen. A rule is greedy: the heaviest first, and of equals the earlier.

    From the k first elements it takes as many as the rank of those that are active. In a matroid, that is also the
    most that an online rule earns if each of them is worth 1. So the laws may arrive one by one, each as a batch.
    """

    def __init__(self, problem: Problem, laws: Sequence[Outcomes]) -> None:
        super().__init__(problem, [[i] for i in problem.live])
        batches = [mask_of(i for _, active in outcomes for i in members(active)) for outcomes in laws]
        named = sum(batches)
        batches += [1 << i for i in problem.live if not named >> i & 1]
        states = States(problem, sorted(batches, key=members), laws, BatchOrder.GIVEN)
        self._passes = Passes(states.nodes, states.root)
        self._rank_within = cache(self._find_rank_within)

    def most(self, weights: Weights) -> Fraction:
        return total(weights[i] * count for i, count in self.counts(weights).items())

    def counts(self, rule: Weights) -> Weights:
        weights = self.on_rows(rule)
        counts = {}
        before = 0
        for i in sorted(self.problem.live, key=lambda i: -weights[i]):
            counts[i] = self._rank_within(before | 1 << i) - self._rank_within(before)
            before |= 1 << i
        return counts

    def _find_rank_within(self, elements: int) -> Fraction:
        rank, _ = self._passes.best({i: Fraction(elements >> i & 1) for i in self.problem.live})
        return rank


def _first_ones_active(twins: list[int], x: Fraction) -> Outcomes:
    size = len(twins)
    return [(comb(size, k) * x**k * (1 - x) ** (size - k), mask_of(twins[:k])) for k in range(size + 1)]
