"""The residual family after some elements have arrived.

Deciding about those and about a factor's first element gives the same family in either order. So what is left of a
factor follows from what is left of its two outcomes.
"""

from collections import defaultdict
from collections.abc import Sequence
from functools import cache

from ..core.families import Family
from ..core.residuals import FactoredFamilies, Factors, product
from ..limits import limit_states


class Minors(FactoredFamilies):
    """Equal families have equal factors."""

    def __init__(self, family: Family, order: Sequence[int]) -> None:
        super().__init__(family, order)
        self.support = cache(self._find_support)
        self._left_of: defaultdict[tuple[int, int], dict[int, Factors]] = defaultdict(dict)

    def minor(self, family: Factors, gone: int, taken: int = 0) -> Factors:
        """The family without the elements `gone`. `taken` is empty, or holds one of them that fits and is selected."""
        if not self.support(family) & gone:
            return family
        left_of = self._left_of[gone, taken]

        def unknown(families: list[Factors]) -> list[int]:
            return [each for whole in families for each in whole if self.elements[each] & gone and each not in left_of]

        def left(whole: Factors) -> Factors:
            factors = product(factor for each in whole for factor in left_of.get(each, (each,)))
            return self._shared.setdefault(factors, factors)

        # The stack stands in for a recursion that could be as deep as there are elements.
        stack = unknown([family])
        while stack:
            outcomes = self._outcomes_that_remain(stack[-1], gone, taken)
            needed = unknown(outcomes)
            if needed:
                stack += needed
                continue
            factor = stack.pop()
            first, _, _ = self._factors[factor]
            minors = [left(outcome) for outcome in outcomes]
            left_of[factor] = self._join(first, *minors) if len(minors) == 2 else minors[0]
        limit_states(len(self._shared))
        return left(family)

    def _outcomes_that_remain(self, factor: int, gone: int, taken: int) -> list[Factors]:
        """Both outcomes of the factor's first element if that can still be taken, and else the one that applies."""
        first, skip, take = self._factors[factor]
        if taken >> first & 1:
            return [take]
        is_blocked = taken & self.elements[factor] and not taken & self.support(take)
        if is_blocked or gone >> first & 1:
            return [skip]
        return [skip, take]

    def _find_support(self, family: Factors) -> int:
        """The elements that the family can take."""
        return sum(self.elements[factor] for factor in family)
