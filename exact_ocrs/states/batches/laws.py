"""What a batch can show, and what is then known about the elements still to come.

Laws are independent of each other, so seeing a batch conditions each law on its own. A law inside one batch is drawn
when that batch arrives, and is never heard of again. An element outside every law is such a law by itself. Only a law
that cuts across batches leaves something to remember: its conditional law on the elements still to come. Equal
conditional laws have one number, so an exclusive set costs one bit, which says whether it has had its active element.
"""

from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping, Sequence
from fractions import Fraction
from math import gcd, prod
from typing import NamedTuple

from exact_ocrs.arithmetic.rationals import over_one_denominator
from exact_ocrs.constraints.sets import mask_of, members
from exact_ocrs.limits import Budget
from exact_ocrs.problems.dependence import Law

# The numbers of the conditional laws of those laws that cut across batches.
Knowledge = frozenset[int]
# Each set that can be active, with a whole weight. The weights have no common divisor, so equal laws are equal tuples.
_Outcomes = tuple[tuple[int, int], ...]

# Each thing that a batch can show costs about as much memory as this many states of independent elements.
_STATES_PER_SIGHT = 4


class Sight(NamedTuple):
    """One thing that a batch can show. Its probability is its `weight` over the sum of all the weights."""

    weight: int
    active: int
    # The conditional laws that replace those which the batch meets.
    learned: Knowledge


class Laws:
    """The distribution of the active set, as the `batches` reveal it. A batch is a set of elements."""

    def __init__(self, x: Sequence[Fraction], batches: Sequence[int], laws: Iterable[Law], budget: Budget) -> None:
        # For each law by number, the elements that it can make active.
        self.elements: list[int] = []
        self._outcomes: list[_Outcomes] = []
        self._number: dict[_Outcomes, int] = {}
        self._budget = budget
        self._sights: dict[tuple[Knowledge, int, int], list[Sight]] = {}
        self._splits: dict[tuple[int, int], dict[int, Sight]] = {}

        batch_of = {i: batch for batch in batches for i in members(batch)}
        self._inside: dict[int, list[int]] = {batch: [] for batch in batches}
        crossing = []
        for law in with_independent_elements(x, laws):
            weights, _ = over_one_denominator(probability for probability, _ in law.outcomes)
            number = self._numbered({active: weight for weight, (_, active) in zip(weights, law.outcomes)})
            met = {batch_of[i] for i in members(self.elements[number])}
            if len(met) == 1:
                self._inside[met.pop()].append(number)
            elif met:
                crossing.append(number)
        self.start: Knowledge = frozenset(crossing)

    def met_by(self, knowledge: Knowledge, batch: int) -> Knowledge:
        """The laws of which the batch shows a part."""
        return frozenset(law for law in knowledge if self.elements[law] & batch)

    def possible(self, knowledge: Knowledge) -> int:
        """The elements that these laws can still make active."""
        # The laws are disjoint, so the sum is the union.
        return sum(self.elements[law] for law in knowledge)

    def sights(self, met: Knowledge, batch: int, watched: int) -> list[Sight]:
        """All that the batch can show, where it meets these laws. Only the `watched` elements are told apart."""
        key = (met, batch, watched)
        if key not in self._sights:
            parts = [self._coarsened(law, batch, watched) for law in (*self._inside[batch], *met)]
            self._budget.hold(_STATES_PER_SIGHT * prod(map(len, parts)))
            self._sights[key] = _product(parts, self._budget)
        return self._sights[key]

    def after(self, knowledge: Knowledge, batch: int, active: int) -> Knowledge | None:
        """What is known once exactly these elements of the batch are active, or None if that is impossible."""
        unexplained = active & batch
        for law in (*self._inside[batch], *self.met_by(knowledge, batch)):
            seen = unexplained & self.elements[law]
            if seen not in self._split(law, batch):
                return None
            unexplained -= seen
        return None if unexplained else self.conditioned(knowledge, batch, active)

    def conditioned(self, knowledge: Knowledge, batch: int, active: int) -> Knowledge:
        """The same, where these laws are known to allow it."""
        met = self.met_by(knowledge, batch)
        learned = [self._split(law, batch)[active & batch & self.elements[law]].learned for law in met]
        return (knowledge - met).union(*learned)

    def _coarsened(self, law: int, batch: int, watched: int) -> list[Sight]:
        """What one law can show. Sights that differ only outside `watched`, and teach the same, are one."""
        weights: Counter[tuple[int, Knowledge]] = Counter()
        for sight in self._split(law, batch).values():
            weights[sight.active & watched, sight.learned] += sight.weight
        return [Sight(weight, active, learned) for (active, learned), weight in weights.items()]

    def _split(self, law: int, batch: int) -> dict[int, Sight]:
        """What one law can show, by its active elements in the batch."""
        if (law, batch) not in self._splits:
            later_given: dict[int, dict[int, int]] = defaultdict(dict)
            for active, weight in self._outcomes[law]:
                later_given[active & batch][active & ~batch] = weight
            sights = {}
            for seen, later in later_given.items():
                learned = [self._numbered(later)] if any(later) else []
                sights[seen] = Sight(sum(later.values()), seen, frozenset(learned))
            self._splits[law, batch] = sights
        return self._splits[law, batch]

    def _numbered(self, weights: Mapping[int, int]) -> int:
        divisor = gcd(*weights.values())
        outcomes = tuple((active, weights[active] // divisor) for active in sorted(weights))
        if outcomes not in self._number:
            self._number[outcomes] = len(self._outcomes)
            self._outcomes.append(outcomes)
            self.elements.append(_union(weights))
        return self._number[outcomes]


def with_independent_elements(x: Sequence[Fraction], laws: Iterable[Law]) -> list[Law]:
    """The laws, and one more for each live element outside them."""
    every_law = list(laws)
    named = _union(law.elements for law in every_law)
    live = mask_of(i for i, probability in enumerate(x) if probability)
    for i in members(live & ~named):
        outcomes = ((x[i], 1 << i), (1 - x[i], 0))
        every_law.append(Law(1 << i, tuple(outcome for outcome in outcomes if outcome[0])))
    return every_law


def _union(sets: Iterable[int]) -> int:
    union = 0
    for chosen in sets:
        union |= chosen
    return union


def _product(parts: list[list[Sight]], budget: Budget) -> list[Sight]:
    """What independent laws can show together."""
    sights = [Sight(1, 0, frozenset())]
    for part in parts:
        grown = []
        for weight, active, learned in part:
            budget.tick()
            for earlier in sights:
                both = earlier.learned | learned if learned else earlier.learned
                grown.append(Sight(earlier.weight * weight, earlier.active | active, both))
        sights = grown
    return sights
