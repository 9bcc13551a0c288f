"""The states of all known orders at once, on few elements.

A state is the family of the sets of later elements that can still be added. That depends on which elements have
arrived, but not on their order. So n! orders share 2^n layers of states, and n 2^(n-1) steps between the layers.

A family is one integer. Number the live elements from 0, and a set of them by its mask. Then bit T of the integer
says whether the set number T is in the family, and an arrival is a shift and a mask.
"""

from fractions import Fraction
from functools import cache
from typing import NamedTuple

from exact_ocrs.constraints.sets import mask_of, members, subsets
from exact_ocrs.limits import Budget
from exact_ocrs.problems.problem import Order, Problem
from exact_ocrs.states.graph import denominator_product

# A state in which an element can be taken, and the states after skipping and after taking it, each by its place.
Move = tuple[int, int, int]


class Step(NamedTuple):
    """The arrival of one element after a set of others. It is active with the probability `active / sure`."""

    element: int
    active: int
    sure: int
    # For each state, the place of the state after skipping.
    skips: list[int]
    # By increasing room(skip) / room(take), and then by the state's integer.
    moves: list[Move]
    states_after: int


class EveryOrder:
    """The steps, each built when it is first asked for. `scale` makes the probability of every active set whole.

    The room of a state is the sum, over the sets in its family, of the product of their x.
    """

    def __init__(self, problem: Problem, budget: Budget) -> None:
        self.live = sorted(problem.live)
        # Each element is still to come, or skipped, or selected.
        budget.hold(3 ** len(self.live))
        self.size = problem.size
        self.scale = denominator_product(problem.x)
        self._x = problem.x
        self._budget = budget
        sets = list(subsets(mask_of(self.live)))
        feasible = set(filter(problem.family.feasible, sets))
        self._factor_of = _factors(self.live, sets, feasible)
        self._start = mask_of(number for number, chosen in enumerate(sets) if chosen in feasible)
        self._sets_without = {
            i: mask_of(number for number, chosen in enumerate(sets) if not chosen >> i & 1) for i in self.live
        }
        self._number = {i: 1 << place for place, i in enumerate(self.live)}
        self._layer = cache(self._find_layer)
        self._room = cache(self._find_room)
        self.step = cache(self._find_step)

    def steps(self, order: Order) -> list[Step]:
        """One for each element of the order."""
        steps = []
        arrived = 0
        for i in order:
            steps.append(self.step(arrived, i))
            arrived |= 1 << i
        return steps

    def by_factor(self, order: Order) -> Order:
        """The order within each factor, one factor after another. Orders that agree in this have the same optimum."""
        return tuple(sorted(order, key=self._factor_of.__getitem__))

    def _find_step(self, arrived: int, i: int) -> Step:
        self._budget.tick()
        place_after = self._layer(arrived | 1 << i)
        skips = []
        costs = {}
        for family, place in self._layer(arrived).items():
            skipped, taken = self._after(family, i)
            skips.append(place_after[skipped])
            if taken:
                move = (place, place_after[skipped], place_after[taken])
                costs[move] = self._room(skipped) / self._room(taken)
        moves = sorted(costs, key=costs.__getitem__)
        return Step(i, self._x[i].numerator, self._x[i].denominator, skips, moves, len(place_after))

    def _find_layer(self, arrived: int) -> dict[int, int]:
        """The place of each state that the arrived elements can leave. Smaller integers come first."""
        if not arrived:
            return {self._start: 0}
        i = members(arrived)[-1]
        families: set[int] = set()
        for family in self._layer(arrived ^ 1 << i):
            families.update(self._after(family, i))
        return {family: place for place, family in enumerate(sorted(families - {0}))}

    def _after(self, family: int, i: int) -> tuple[int, int]:
        """The families after skipping and after taking i. The second is 0 if i cannot be taken."""
        without = self._sets_without[i]
        return family & without, family >> self._number[i] & without

    def _find_room(self, family: int) -> Fraction:
        if family == 1:
            return Fraction(1)
        last_set = family.bit_length() - 1
        i = self.live[last_set.bit_length() - 1]
        skipped, taken = self._after(family, i)
        return self._room(skipped) + self._x[i] * self._room(taken)


def _factors(live: list[int], sets: list[int], feasible: set[int]) -> dict[int, int]:
    """Each element's factor, as a set. Elements constrain each other only through minimal infeasible sets."""
    factor_of = {i: 1 << i for i in live}
    for chosen in sets:
        if chosen not in feasible and all(chosen ^ 1 << i in feasible for i in members(chosen)):
            joined = sum({factor_of[i] for i in members(chosen)})
            factor_of.update(dict.fromkeys(members(joined), joined))
    return factor_of
