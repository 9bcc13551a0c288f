"""One cheap rule that gives every element exactly c in most fixed orders, and the orders in which it fails.

The rule knows the probability, or mass, of each set that it may have selected so far. When i arrives, it gathers a
mass of c from the sets to which i can be added, and accepts i there. Whether i is active is independent of the past,
so i is then selected with probability c x_i. If that works for every element, the rule is a scheme that reaches c in
this order. If the sets with room for i have less than c in all, it fails, and that proves nothing about the order.

It draws first on the sets where accepting i costs the least room. The room of a selected set is the sum, over its
feasible extensions by later elements, of their product of x. This choice affects only how often the rule fails.

The rule looks at which elements come later, but not at their order. So orders share the work on a common prefix.
"""

from collections.abc import Iterator
from fractions import Fraction
from functools import cache
from math import prod

from exact_ocrs.constraints.sets import mask_of, members, subsets
from exact_ocrs.constraints.symmetry import Symmetry
from exact_ocrs.limits import Budget
from exact_ocrs.problems.problem import Order, Problem
from exact_ocrs.states.graph import denominator_product

# The probability of each selected set, times a scale that makes it whole.
Masses = dict[int, int]


class RoomiestFirst:
    """The rule on one problem. What does not depend on c is computed once."""

    def __init__(self, problem: Problem, symmetry: Symmetry, budget: Budget) -> None:
        self._problem = problem
        self._symmetry = symmetry
        self._budget = budget
        self._live = mask_of(problem.live)
        self._feasible = cache(problem.family.feasible)
        self._room = cache(self._find_room)
        self._cheapest_first = cache(self._find_cheapest_first)
        self._next_elements = cache(self._find_next_elements)

    def failures(self, c: Fraction) -> Iterator[Order]:
        """The orders of the live elements, up to symmetry, in which the rule runs short."""
        # Each element is still to come, or skipped, or selected.
        self._budget.hold(3 ** self._live.bit_count())
        scale = denominator_product(self._problem.x)
        nothing_selected = {0: c.denominator * scale}
        return self._failures_after((), 0, nothing_selected, due=c.numerator * scale)

    def _failures_after(self, prefix: Order, arrived: int, masses: Masses | None, due: int) -> Iterator[Order]:
        """The failures that begin with the prefix. `masses` is None if the rule has failed already."""
        if masses is None and arrived == self._live:
            yield prefix
        # Near the end of an order, a step is cheaper than a look at the clock.
        if len(prefix) < self._live.bit_count() - 3:
            self._budget.tick()
        for i in self._next_elements(arrived):
            after = None if masses is None else self._serve(i, arrived, masses, due)
            yield from self._failures_after((*prefix, i), arrived | 1 << i, after, due)

    def _serve(self, i: int, arrived: int, masses: Masses, due: int) -> Masses | None:
        """The masses once i has been accepted in the mass `due`, or None if less than that has room for it."""
        x = self._problem.x[i]
        after = masses.copy()
        missing = due
        for selected in self._cheapest_first(arrived, i):
            willing = min(missing, masses.get(selected, 0))
            if willing:
                missing -= willing
                taken = willing * x.numerator // x.denominator
                after[selected | 1 << i] = taken
                after[selected] -= taken
        return None if missing else after

    def _find_next_elements(self, arrived: int) -> list[int]:
        return self._symmetry.next_elements(self._problem.live, members(arrived))

    def _find_cheapest_first(self, arrived: int, i: int) -> list[int]:
        """The sets of arrived elements to which i can be added, by the factor by which that shrinks their room."""
        later = self._live & ~arrived & ~(1 << i)

        def cost(selected: int) -> Fraction:
            return self._room(selected, later) / self._room(selected | 1 << i, later)

        open_sets = [selected for selected in subsets(arrived) if self._feasible(selected | 1 << i)]
        return sorted(open_sets, key=cost)

    def _find_room(self, selected: int, later: int) -> Fraction:
        x = self._problem.x
        room = Fraction(0)
        for extension in subsets(later):
            if self._feasible(selected | extension):
                room += prod(x[i] for i in members(extension))
        return room
