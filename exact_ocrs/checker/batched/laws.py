"""The distribution of the active set, as batches reveal it.

The laws are independent of each other, so a batch conditions each of them on its own. A law is kept in lowest terms
and in one order, so equal conditional laws are equal objects.
"""

from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping, Sequence
from fractions import Fraction
from functools import cache
from math import gcd, prod

from ..core.rationals import common_denominator
from ..core.sets import members
from ..limits import limit_states

# Pairs of a probability and an active set.
Outcomes = Sequence[tuple[Fraction, int]]
# The numbers of some conditional laws.
Knowledge = frozenset[int]
# For each active set in a batch, with the conditional laws that it leaves: a whole weight, in proportion to its chance.
Sights = Mapping[tuple[int, Knowledge], int]


class Laws:
    """`start` holds the laws that cut across batches. The others need no memory: each is drawn with its batch."""

    def __init__(self, x: Sequence[Fraction], batches: Sequence[int], laws: Iterable[Outcomes]) -> None:
        # For each law, the elements that it can make active.
        self.elements: list[int] = []
        self._weights: list[dict[int, int]] = []
        self._number_of: dict[tuple[tuple[int, int], ...], int] = {}
        self.sights = cache(self._find_sights)
        self.split = cache(self._find_split)

        numbers = [self._of_outcomes(outcomes) for outcomes in laws]
        dependent = self.possible(numbers)
        for i, chance in enumerate(x):
            if chance and not dependent >> i & 1:
                numbers.append(self._of_outcomes([(chance, 1 << i), (1 - chance, 0)]))

        batch_of = {i: batch for batch in batches for i in members(batch)}
        self._inside: defaultdict[int, list[int]] = defaultdict(list)
        crossing = []
        for law in numbers:
            met = {batch_of[i] for i in members(self.elements[law])}
            if len(met) > 1:
                crossing.append(law)
            elif met:
                self._inside[met.pop()].append(law)
        self.start = Knowledge(crossing)

    def possible(self, laws: Iterable[int]) -> int:
        """The elements that some disjoint laws can make active."""
        return sum(self.elements[law] for law in laws)

    def meeting(self, knowledge: Knowledge, elements: int) -> Knowledge:
        """The laws that can make one of these elements active."""
        return Knowledge(law for law in knowledge if self.elements[law] & elements)

    def _find_sights(self, met: Knowledge, batch: int, watched: int) -> Sights:
        """What the batch shows of the `watched` elements, and what it leaves of the laws `met`."""
        parts = []
        for law in (*self._inside[batch], *met):
            part: Counter[tuple[int, Knowledge]] = Counter()
            for seen, (weight, left) in self.split(law, batch).items():
                part[seen & watched, left] += weight
            parts.append(part)
        limit_states(prod(map(len, parts)))

        sights = {(0, Knowledge()): 1}
        for part in parts:
            sights = {
                (active | seen, known | left if left else known): weight * factor
                for (seen, left), factor in part.items()
                for (active, known), weight in sights.items()
            }
        return sights

    def _find_split(self, law: int, batch: int) -> dict[int, tuple[int, Knowledge]]:
        """For each set that the law can make active in the batch: its weight, and the law of the rest, if any."""
        rest_given: defaultdict[int, dict[int, int]] = defaultdict(dict)
        for active, weight in self._weights[law].items():
            rest_given[active & batch][active & ~batch] = weight
        split = {}
        for seen, rest in rest_given.items():
            left = Knowledge([self._of_weights(rest)] if any(rest) else [])
            split[seen] = (sum(rest.values()), left)
        return split

    def _of_outcomes(self, outcomes: Outcomes) -> int:
        scale = common_denominator(chance for chance, _ in outcomes)
        weights: Counter[int] = Counter()
        for chance, active in outcomes:
            if chance:
                weights[active] += int(chance * scale)
        return self._of_weights(weights)

    def _of_weights(self, weights: Mapping[int, int]) -> int:
        divisor = gcd(*weights.values())
        lowest_terms = {active: weights[active] // divisor for active in sorted(weights)}
        law = self._number_of.setdefault(tuple(lowest_terms.items()), len(self._weights))
        if law == len(self._weights):
            elements = 0
            for active in weights:
                elements |= active
            self._weights.append(lowest_terms)
            self.elements.append(elements)
        return law
