"""Every residual family that some order can reach, each stored once."""

from collections.abc import Sequence

from exact_ocrs.constraints.diagram import Diagram
from exact_ocrs.constraints.family import Family
from exact_ocrs.constraints.sets import mask_of
from exact_ocrs.limits import Budget

Outcomes = dict[int, tuple[int, int]]


class Residuals:
    """Residual families by number, with 0 the family that holds the empty set alone.

    A family is the product of its prime factors, which for a matroid are its connected components.
    A prime is known by its least element and the families after skipping and taking that element.
    So each arrival in a prime follows from the same arrival in those two, whatever the kind.

    Only the first of some `twins` is ever made to arrive. Without `split`, every family counts as prime.
    """

    def __init__(
        self,
        family: Family,
        live: Sequence[int],
        budget: Budget,
        twins: Sequence[Sequence[int]] = (),
        split: bool = True,
    ) -> None:
        self.factors: list[frozenset[int]] = [frozenset()]
        self.support = [0]
        self.primes: list[tuple[int, int, int, int]] = []
        self._split = split
        self._products: dict[frozenset[int], int] = {frozenset(): 0}
        self._joined: list[dict[tuple[int, int], int]] = [{} for _ in range(family.size)]
        self._outcomes: dict[int, Outcomes] = {0: {}}
        self.twins_of = [1 << i for i in range(family.size)]
        for own in twins:
            for i in own:
                self.twins_of[i] = mask_of(own)
        diagram, numbers = Diagram(), [0]
        root = diagram.add(family, sorted(live), budget)
        for i, skip, take in diagram.nodes[1:]:
            numbers.append(self._join(i, numbers[skip], numbers[take]))
        self.root = numbers[root]
        for done, prime in enumerate(self.primes):  # The list grows as it is read.
            self._expand(*prime, bool(twins))
            if not done % 512:
                budget.hold(len(self.factors))

    def outcomes(self, family: int) -> Outcomes:
        """For each element that can arrive and be taken, the families after skipping and taking it."""
        if family not in self._outcomes:
            factors, product, whole = self.factors, self._product, self.factors[family]
            found = {}
            for prime in whole:
                others = whole - factors[prime]
                for i, (skip, take) in self._outcomes[prime].items():
                    found[i] = product(others | factors[skip]), product(others | factors[take])
            self._outcomes[family] = found
        return self._outcomes[family]

    def after(self, arrived: Sequence[int], selected: int) -> int:
        """The family left by a history, in which twins must come in increasing order."""
        family = self.root
        for i in arrived:
            family = self.outcomes(family).get(i, (family, family))[selected >> i & 1]
        return family

    def _expand(self, prime: int, top: int, skip: int, take: int, has_twins: bool) -> None:
        join, known, support = self._join, self._joined[top].get, self.support[prime]
        found, if_taken = {top: (skip, take)}, self.outcomes(take)
        for i, (skipped, taken) in self.outcomes(skip).items():
            if has_twins and support & self.twins_of[i] & ((1 << i) - 1):
                continue
            if both := if_taken.get(i):
                first, second = (skipped, both[0]), (taken, both[1])
                found[i] = known(first) or join(top, *first), known(second) or join(top, *second)
            else:  # The two exclude each other.
                found[i] = known((skipped, take)) or join(top, skipped, take), taken
        self._outcomes[prime] = found

    def _join(self, top: int, skip: int, take: int) -> int:
        """The family with these two outcomes for its least element. Their common factors are its own."""
        if known := self._joined[top].get((skip, take)):
            return known
        if self._split and (common := self.factors[skip] & self.factors[take]):
            core = self._join(
                top, self._product(self.factors[skip] - common), self._product(self.factors[take] - common)
            )
            family = self._product(common | self.factors[core])
        else:
            family = self._store(frozenset([len(self.factors)]), self.support[skip] | 1 << top)
            self.primes.append((family, top, skip, take))
        self._joined[top][skip, take] = family
        return family

    def _product(self, primes: frozenset[int]) -> int:
        family = self._products.get(primes)
        return self._store(primes, sum(map(self.support.__getitem__, primes))) if family is None else family

    def _store(self, primes: frozenset[int], support: int) -> int:
        self._products[primes] = len(self.factors)
        self.factors.append(primes)
        self.support.append(support)
        return len(self.factors) - 1
