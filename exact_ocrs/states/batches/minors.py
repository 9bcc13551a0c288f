"""Residual families on demand. Batches reach far fewer of them than single elements in every order do.

Deciding about some elements and then about a prime's top leaves the same family as deciding in the other order. So
what remains of a prime is found from what remains of its two smaller families. A prime that holds none of those
elements stays as it is.
"""

from collections import defaultdict
from collections.abc import Iterable, Sequence

from exact_ocrs.constraints.family import Family
from exact_ocrs.limits import Budget
from exact_ocrs.states.residuals import FactoredFamilies


class Minors(FactoredFamilies):
    """Two families have the same number exactly if they are equal."""

    def __init__(self, family: Family, order: Sequence[int], budget: Budget, split: bool) -> None:
        super().__init__(family, order, budget, split)
        self._budget = budget
        self._parts: dict[int, tuple[int, int, int]] = {}
        # For the two sets that `minor` is given, its answer for each family.
        self._answers: dict[tuple[int, int], dict[int, int]] = defaultdict(dict)

    def minor(self, family: int, gone: int, taken: int = 0) -> int:
        """What is left once the elements `gone` have arrived. `taken` holds one of them that fits, or none."""
        if not self.support[family] & gone:
            return family
        answers = self._answers[gone, taken]
        # A stack of its own, since a family can be deeper than Python's.
        wanted = [family]
        while family not in answers:
            current = wanted[-1]
            smaller = self._needed_for(current, gone, taken)
            missing = [each for each in smaller if self.support[each] & gone and each not in answers]
            if missing:
                wanted += missing
                continue
            answers[current] = self._combined(current, [answers.get(each, each) for each in smaller])
            wanted.pop()
            if len(answers) % 4096 == 0:
                self._budget.hold(len(self.factors))
        return answers[family]

    def product(self, primes: Iterable[int]) -> int:
        """The family with these prime factors."""
        return self._product(frozenset(primes))

    def _needed_for(self, family: int, gone: int, taken: int) -> Sequence[int]:
        """The smaller families from whose minors that of this one follows."""
        if len(self.factors[family]) > 1:
            return list(self.factors[family])
        top, skip, take = self._parts_of(family)
        if taken >> top & 1:
            return [take]
        excludes_top = taken & self.support[family] & ~self.support[take]
        if gone >> top & 1 or excludes_top:
            return [skip]
        return [skip, take]

    def _combined(self, family: int, minors: list[int]) -> int:
        if len(self.factors[family]) > 1:
            return self.product(prime for minor in minors for prime in self.factors[minor])
        if len(minors) == 1:
            return minors[0]
        top, _, _ = self._parts_of(family)
        return self._join(top, *minors)

    def _parts_of(self, prime: int) -> tuple[int, int, int]:
        """Its top, and the families after skipping and after taking that."""
        if prime not in self._parts:
            for number, top, skip, take in self.primes[len(self._parts) :]:
                self._parts[number] = (top, skip, take)
        return self._parts[prime]
