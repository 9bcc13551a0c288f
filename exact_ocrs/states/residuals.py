"""Every residual family that some order can reach, each stored once, as a product of primes.

A family is a product if its elements fall into groups, and a set is feasible exactly if its part in each group is.
A prime is no such product. The prime factors of a matroid are its connected components.

Call a family's least element its top. The family is fixed by the top and two smaller families: what remains after
skipping the top, and what remains after taking it. Two facts then give all that is needed, for any kind of family.

Factors. A prime factor of both smaller families is untouched by the decision about the top, so it is a factor of the
whole. Conversely, a factor of the whole that lacks the top is a factor of both. So once their common factors are
set aside, what is left is the one prime that holds the top.

Arrivals. Deciding about an element i and then about the top leaves the same family as deciding in the other order.
So what remains after i is found by letting i arrive in the two smaller families, and joining the results at the top.
"""

from collections import defaultdict
from collections.abc import Sequence
from math import inf

from exact_ocrs.constraints.diagram import Diagram
from exact_ocrs.constraints.family import Family
from exact_ocrs.constraints.sets import mask_of
from exact_ocrs.limits import Budget

# For each element that can arrive and be taken, the families after skipping and after taking it.
Outcomes = dict[int, tuple[int, int]]

# The family that holds the empty set alone.
_TRIVIAL = 0
_PRIMES_BETWEEN_BUDGET_CHECKS = 512


class FactoredFamilies:
    """Families by number. `root` is the whole family on the elements of `order`, of which the first is its top.

    Without `split`, every family counts as prime.
    """

    def __init__(self, family: Family, order: Sequence[int], budget: Budget, split: bool) -> None:
        # For each family, its prime factors, and the set of the elements that it can still take.
        self.factors: list[frozenset[int]] = [frozenset()]
        self.support = [0]
        # For each prime: its number, its top, and the families after skipping and after taking the top.
        self.primes: list[tuple[int, int, int, int]] = []

        self._split = split
        self._products: dict[frozenset[int], int] = {frozenset(): _TRIVIAL}
        # For each top, what `_join` has answered.
        self._joined: dict[int, dict[tuple[int, int], int]] = defaultdict(dict)

        self.diagram = Diagram()
        self.root_of_diagram = self.diagram.add(family, order, budget)
        family_at = [_TRIVIAL]
        for top, skip, take in self.diagram.nodes[1:]:
            family_at.append(self._join(top, family_at[skip], family_at[take]))
        self.root = family_at[self.root_of_diagram]

    def _join(self, top: int, skip: int, take: int) -> int:
        """The family that leaves `skip` if its top is skipped, and `take` if it is taken."""
        family = self._joined[top].get((skip, take))
        if family is not None:
            return family
        common = self.factors[skip] & self.factors[take]
        if common and self._split:
            rest_of_skip = self._product(self.factors[skip] - common)
            rest_of_take = self._product(self.factors[take] - common)
            prime = self._join(top, rest_of_skip, rest_of_take)
            family = self._product(common | self.factors[prime])
        else:
            # A new prime, whose only factor is itself.
            itself = frozenset([len(self.factors)])
            family = self._store(itself, self.support[skip] | 1 << top)
            self.primes.append((family, top, skip, take))
        self._joined[top][skip, take] = family
        return family

    def _product(self, primes: frozenset[int]) -> int:
        family = self._products.get(primes)
        if family is None:
            # The supports are disjoint, so their sum is their union.
            support = sum(map(self.support.__getitem__, primes))
            family = self._store(primes, support)
        return family

    def _store(self, primes: frozenset[int], support: int) -> int:
        family = len(self.factors)
        self._products[primes] = family
        self.factors.append(primes)
        self.support.append(support)
        return family


class Residuals(FactoredFamilies):
    """Every residual family of the `live` elements. Only the first of some `twins` is ever made to arrive.

    The work stops once there are more than `most` families, and then `is_complete` is False.
    """

    def __init__(
        self,
        family: Family,
        live: Sequence[int],
        budget: Budget,
        twins: Sequence[Sequence[int]] = (),
        split: bool = True,
        most: float = inf,
    ) -> None:
        super().__init__(family, sorted(live), budget, split)
        # For each element, the set of it and its twins.
        self.twins_of = {i: 1 << i for i in live}
        for group in twins:
            self.twins_of.update(dict.fromkeys(group, mask_of(group)))
        self._has_twins = bool(twins)
        self._outcomes: dict[int, Outcomes] = {_TRIVIAL: {}}

        self.is_complete = True
        # The list grows as it is read. A prime comes after the factors of its two smaller families.
        for done, (prime, top, skip, take) in enumerate(self.primes):
            if len(self.factors) > most:
                self.is_complete = False
                break
            self._outcomes[prime] = self._outcomes_of_prime(prime, top, skip, take)
            if done % _PRIMES_BETWEEN_BUDGET_CHECKS == 0:
                budget.hold(len(self.factors))

    def outcomes(self, family: int) -> Outcomes:
        """For each element that can arrive and be taken, the families after skipping and after taking it."""
        if family not in self._outcomes:
            self._outcomes[family] = self._outcomes_of_product(family)
        return self._outcomes[family]

    def after(self, arrived: Sequence[int], selected: int) -> int:
        """The family left by a history, in which twins must come in increasing order."""
        family = self.root
        for i in arrived:
            outcomes = self.outcomes(family)
            if i in outcomes:
                skip, take = outcomes[i]
                family = take if selected >> i & 1 else skip
        return family

    def _outcomes_of_product(self, family: int) -> Outcomes:
        """An arrival changes its own factor, and leaves the others."""
        factors = self.factors
        product = self._product
        found = {}
        for prime in factors[family]:
            others = factors[family] - factors[prime]
            for i, (skip, take) in self._outcomes[prime].items():
                found[i] = (product(others | factors[skip]), product(others | factors[take]))
        return found

    def _outcomes_of_prime(self, prime: int, top: int, skip: int, take: int) -> Outcomes:
        # This loop is most of the work. Most joins are known, and looking them up here saves a call.
        known = self._joined[top].get
        join = self._join
        has_twins = self._has_twins
        found = {top: (skip, take)}
        if_top_is_taken = self.outcomes(take)
        for i, (neither, only_i) in self.outcomes(skip).items():
            if has_twins and self._has_earlier_twin(i, prime):
                continue
            if i in if_top_is_taken:
                only_top, both = if_top_is_taken[i]
                skip_i = known((neither, only_top)) or join(top, neither, only_top)
                take_i = known((only_i, both)) or join(top, only_i, both)
            else:
                # The two exclude each other. So `take` has no i to skip, and taking i removes the top.
                skip_i = known((neither, take)) or join(top, neither, take)
                take_i = only_i
            found[i] = (skip_i, take_i)
        return found

    def _has_earlier_twin(self, i: int, family: int) -> bool:
        earlier = (1 << i) - 1
        return bool(self.support[family] & self.twins_of[i] & earlier)
