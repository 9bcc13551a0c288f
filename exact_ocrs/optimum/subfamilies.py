"""The best greedy algorithm against the almighty adversary, for given weights, by trying every subfamily.

A greedy algorithm fixes a downward-closed subfamily of the feasible sets. It accepts an active element whenever the
selected set stays in that subfamily. The almighty adversary knows the subfamily and the active set, and then chooses
the order.

Say that a set blocks i if it is in the subfamily, and adding i takes it out. If the active elements include such a
set, the adversary sends that set first. It is all accepted, and then i is refused. If they include none, i is accepted
in every order. So the chance that i is sure of is the probability that the active set includes no blocking set. No
blocking set holds i, so this does not depend on whether i is active.

These chances are computed once for every subfamily. The best algorithm for any weights is the best line of that table.

Here a set is a number, whose bit k stands for the live element number k. A collection of sets is a longer number, whose
bit s says whether it holds the set s. So shifting a collection left by 2^k adds k to each of its sets, if none has k.
"""

from collections import Counter
from collections.abc import Sequence
from fractions import Fraction
from functools import cache
from itertools import pairwise

import numpy as np

from exact_ocrs.constraints.family import Family
from exact_ocrs.constraints.sets import mask_of, members
from exact_ocrs.constraints.symmetry import Symmetry
from exact_ocrs.limits import Budget, Forecast
from exact_ocrs.states.graph import denominator_product
from exact_ocrs.states.layers import Array

_ONLY_THE_EMPTY_SET = 1
_SUBFAMILIES_BETWEEN_BUDGET_CHECKS = 1024


class SubfamilyPricer:
    """The `Pricer` over greedy algorithms. Each orbit is a row."""

    def __init__(self, family: Family, x: Sequence[Fraction], symmetry: Symmetry, budget: Budget) -> None:
        self._live = [i for i in range(family.size) if x[i]]
        budget.hold(1 << len(self._live))
        orbits = [self._bits(orbit) for orbit in symmetry.orbits(self._live)]
        self.sizes = [len(orbit) for orbit in orbits]
        self._scale = denominator_product(x)

        # A line of the table holds the sum of the chances in each orbit, times the scale.
        self._subfamily_of_line: dict[tuple[int, ...], int] = {}
        guarantees = _Guarantees([x[i] for i in self._live])
        for done, subfamily in enumerate(self._subfamilies(family, symmetry, budget)):
            chance_of = guarantees.chances(subfamily).__getitem__
            line = tuple([sum(map(chance_of, orbit)) for orbit in orbits])
            self._subfamily_of_line.setdefault(line, subfamily)
            if done % _SUBFAMILIES_BETWEEN_BUDGET_CHECKS == 0:
                budget.tick()
        self._table = np.array(list(self._subfamily_of_line), object)
        self._float_table = (self._table / self._scale).astype(float)
        self.work = len(self._table)

    def estimate(self, z: Array) -> Array:
        """Each orbit's chance in the best subfamily for z, up to rounding."""
        best = np.argmax(self._float_table @ z)
        return np.asarray(self._float_table[best] / self.sizes)

    def exact(self, z: Sequence[int]) -> list[Fraction]:
        """Each orbit's chance in the best subfamily for z."""
        return [Fraction(total, self._scale * size) for total, size in zip(self._best_line(z), self.sizes)]

    def maximal_sets(self, z: Sequence[int]) -> list[int]:
        """The maximal sets of the best subfamily for z, as sets of the problem's elements."""
        sets = members(self._subfamily_of_line[self._best_line(z)])
        maximal = []
        for chosen in sets:
            has_superset = any(other != chosen and other & chosen == chosen for other in sets)
            if not has_superset:
                maximal.append(self._elements(chosen))
        return maximal

    def _best_line(self, z: Sequence[int]) -> tuple[int, ...]:
        best = np.argmax(self._table @ np.array(z, object))
        return tuple(self._table[best])

    def _subfamilies(self, family: Family, symmetry: Symmetry, budget: Budget) -> list[int]:
        """Every downward-closed subfamily, up to symmetry: of some twins, a subfamily admits only the first few."""
        # From the set of one twin alone, to the set of the twin before it.
        previous_twin = {}
        for twins in symmetry.twins:
            for earlier, later in pairwise(self._bits(twins)):
                previous_twin[1 << later] = 1 << earlier
        # On over 8 elements a subfamily is a long number, and counts as several states.
        states_each = 1 << max(0, len(self._live) - 8)

        feasible = self._feasible_sets(family, budget, states_each)
        # With all smaller feasible sets, any choice among those of one size is a subfamily. Twins restrict only size 1.
        of_each_size = Counter(chosen.bit_count() for chosen in feasible if chosen.bit_count() > 1)
        budget.expect(Forecast(states_each << max(of_each_size.values(), default=0), is_bound=True))

        found = [_ONLY_THE_EMPTY_SET]
        # In increasing order, a set comes after all of its subsets.
        for chosen in feasible:
            needed = mask_of(chosen ^ 1 << k for k in members(chosen))
            if chosen in previous_twin:
                needed |= 1 << previous_twin[chosen]
            found += [subfamily | 1 << chosen for subfamily in found if subfamily & needed == needed]
            budget.hold(len(found) * states_each)
        return found

    def _feasible_sets(self, family: Family, budget: Budget, states_each: int) -> list[int]:
        """The nonempty ones, in increasing order. Each of two or more elements gives a subfamily of its own."""
        feasible = [0]
        for k in range(len(self._live)):
            feasible += [chosen | 1 << k for chosen in feasible if family.feasible(self._elements(chosen | 1 << k))]
            budget.hold((len(feasible) - len(self._live)) * states_each)
        return feasible[1:]

    def _bits(self, elements: Sequence[int]) -> list[int]:
        return [self._live.index(i) for i in elements]

    def _elements(self, chosen: int) -> int:
        return mask_of(self._live[k] for k in members(chosen))


class _Guarantees:
    """The chance that each element is sure of in a subfamily, times the product of the denominators of x."""

    def __init__(self, x: list[Fraction]) -> None:
        self._x = x
        set_count = 1 << len(x)
        self._all_sets = (1 << set_count) - 1
        # The sets without k come in runs of 2^k, as do those with k. This quotient has just that pattern of bits.
        self._sets_without = [self._all_sets // (2 ** (2**k) + 1) for k in range(len(x))]
        self._unblocked = cache(self._mass_unblocked)
        self._mass = cache(self._mass_of)

    def chances(self, subfamily: int) -> list[int]:
        """One for each element."""
        chances = []
        for k, sets_without_k in enumerate(self._sets_without):
            can_add_k = subfamily >> (1 << k)
            blocking = subfamily & sets_without_k & ~can_add_k
            chances.append(self._unblocked(blocking))
        return chances

    def _mass_unblocked(self, blocking: int) -> int:
        """The chance that the active set includes none of the blocking sets."""
        blocked = blocking
        for k, sets_without_k in enumerate(self._sets_without):
            blocked |= (blocked & sets_without_k) << (1 << k)
        return self._mass(self._all_sets & ~blocked, len(self._x))

    def _mass_of(self, sets: int, count: int) -> int:
        """The chance that the active set of the first `count` elements is among `sets`, times their denominators."""
        if count == 0 or not sets:
            return sets
        last = count - 1
        half = 1 << last
        lower_half = (1 << half) - 1
        if_inactive = self._mass(sets & lower_half, last)
        if_active = self._mass(sets >> half, last)
        x = self._x[last]
        return if_inactive * (x.denominator - x.numerator) + if_active * x.numerator
