"""The states of all known orders, which share the step in which an element follows a set of others.

A state is the family of the sets of later elements that can still be added. It is one integer: number the live elements
from 0, and a set of them by its mask. Bit T of the integer says whether the set number T is in the family.
"""

from fractions import Fraction
from functools import cache
from typing import NamedTuple

from ..core.problem import Problem
from ..core.sets import Order, mask_of
from ..limits import limit_states

# The selected set, or 0 where that is not remembered, and the family.
State = tuple[int, int]
# A state in which an element can be taken, and the states after skipping and after taking it, each by its place.
Move = tuple[int, int, int]


class Step(NamedTuple):
    """The arrival of an element that is active with the probability `active / sure`."""

    active: int
    sure: int
    # For each state, the place of the state after skipping.
    skips: list[int]
    # By increasing room(skip) / room(take), and then by state.
    moves: list[Move]
    states_after: int


class OrderSteps:
    """With `keeps_sets_apart`, selected sets that leave the same family are different states."""

    def __init__(self, problem: Problem, keeps_sets_apart: bool = False) -> None:
        limit_states(3 ** len(problem.live))
        self._problem = problem
        self._keeps_sets_apart = keeps_sets_apart
        sets = [0]
        # The number of the set that holds this element alone.
        self._number = {}
        for i in problem.live:
            self._number[i] = len(sets)
            sets += [chosen | 1 << i for chosen in sets]
        self._start = mask_of(number for number, chosen in enumerate(sets) if problem.family.feasible(chosen))
        self._sets_without = {
            i: mask_of(number for number, chosen in enumerate(sets) if not chosen >> i & 1) for i in problem.live
        }
        self._layer = cache(self._find_layer)
        self._room = cache(self._find_room)
        self.step = cache(self._find_step)

    def along(self, order: Order) -> list[Step]:
        """One step for each element of the order."""
        steps = []
        arrived: frozenset[int] = frozenset()
        for i in order:
            steps.append(self.step(arrived, i))
            arrived |= {i}
        return steps

    def _find_step(self, arrived: frozenset[int], i: int) -> Step:
        place_after = self._layer(arrived | {i})
        skips = []
        costs = {}
        for state, place in self._layer(arrived).items():
            skipped, taken = self._after(state, i)
            skips.append(place_after[skipped])
            if taken is not None:
                move = (place, place_after[skipped], place_after[taken])
                costs[move] = self._room(skipped[1]) / self._room(taken[1])
        moves = sorted(costs, key=costs.__getitem__)
        chance = self._problem.x[i]
        return Step(chance.numerator, chance.denominator, skips, moves, len(place_after))

    def _find_layer(self, arrived: frozenset[int]) -> dict[State, int]:
        """The place of each state that the arrived elements can leave, in increasing order."""
        if not arrived:
            return {(0, self._start): 0}
        i = max(arrived)
        states = set()
        for state in self._layer(arrived - {i}):
            skipped, taken = self._after(state, i)
            states.add(skipped)
            if taken is not None:
                states.add(taken)
        return {state: place for place, state in enumerate(sorted(states))}

    def _after(self, state: State, i: int) -> tuple[State, State | None]:
        """The state after skipping i, and that after taking it if it can be taken."""
        selected, family = state
        skipped, taken = self._split(family, i)
        grown = selected | 1 << i if self._keeps_sets_apart else 0
        return (selected, skipped), (grown, taken) if taken else None

    def _split(self, family: int, i: int) -> tuple[int, int]:
        """The sets without i; and the sets with i, less i."""
        without = self._sets_without[i]
        return family & without, (family >> self._number[i]) & without

    def _find_room(self, family: int) -> Fraction:
        """The sum, over the family's sets, of the product of their x."""
        for i in self._problem.live:
            skipped, taken = self._split(family, i)
            if taken:
                return self._room(skipped) + self._problem.x[i] * self._room(taken)
        return Fraction(1)
