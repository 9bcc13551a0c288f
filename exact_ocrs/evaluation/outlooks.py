"""What the accepted set A means for the elements still to come, in a known order: their feasibility and base prices.

An *outlook* stands for A at one step. Accepted sets with the same outlook give the arriving element the same base
price, and have the same outlook again after the same decision. The span of A is always an outlook. But it remembers
every accepted element, so there can be 2^n spans where a few outlooks would do.

Let P(t) hold the elements with v-hat over t. By the greedy algorithm, R(A, v-hat) is the integral over t of
rank(A + P(t)) - rank(A). Accepting a feasible i raises the second rank by one, and the first too unless A + P(t)
spans i. So

    b_i(A) = the sum over the sets P of width(P) [A + P spans i],

where width(P) is the expected length of the t with P(t) = P. Hence it is enough to know which later elements A + P
will span, for each P and for the empty set. A sweep's key for A + P says just that.
"""

from abc import ABC, abstractmethod
from collections.abc import Hashable, Iterable, Sequence
from functools import cache
from typing import Any

from exact_ocrs.constraints.family import MatroidFamily
from exact_ocrs.constraints.graphic import Graphic
from exact_ocrs.constraints.packing import Laminar
from exact_ocrs.constraints.sets import members
from exact_ocrs.evaluation.prices import CorrelatedPrices

# The base price times the prices' `unit`, or None if the element is infeasible.
# Then the outlooks after skipping it and after taking it.
Move = tuple[int | None, Hashable, Hashable]

# So few elements have few spans, and merging them would cost more than it saves.
_FEW_ELEMENTS = 8
# An outlook with this many keys takes about as much memory as an ordinary state.
_KEYS_PER_STATE = 50


class Outlooks(ABC):
    """`start` is the outlook before any arrival, and each outlook counts as `states_each` states."""

    start: Hashable
    states_each = 1

    @abstractmethod
    def moves(self, outlooks: Sequence[Any], i: int) -> Iterable[Move]:
        """The move of each of these outlooks when i arrives."""


def outlooks_along(order: Sequence[int], prices: CorrelatedPrices) -> Outlooks:
    """The cheaper kind of outlook, if just these elements arrive. The choice affects only speed."""
    # The sweeps of other kinds forget too little to pay for themselves.
    has_short_keys = isinstance(prices.matroid, Graphic | Laminar)
    if has_short_keys and len(order) > _FEW_ELEMENTS:
        return Contractions(order, prices)
    return Spans(prices)


class Spans(Outlooks):
    """The outlook is the span of A."""

    def __init__(self, prices: CorrelatedPrices) -> None:
        self.start = prices.span(0)
        self._span = prices.span
        self._remaining = cache(prices.whole_remaining_value)

    def moves(self, outlooks: Sequence[int], i: int) -> Iterable[Move]:
        for flat in outlooks:
            if flat >> i & 1:
                yield None, flat, flat
            else:
                grown = self._span(flat | 1 << i)
                yield self._remaining(flat) - self._remaining(grown), flat, grown


class Contractions(Outlooks):
    """The outlook holds the sweep's key for A + P, for each P. The first P is empty, and decides feasibility."""

    def __init__(self, order: Sequence[int], prices: CorrelatedPrices) -> None:
        widths = {0: 0} | prices.widths()
        self._contractions = [_Contraction(prices.matroid, P, width, order) for P, width in widths.items()]
        self.start = tuple(contraction.start for contraction in self._contractions)
        self.states_each = 1 + len(widths) // _KEYS_PER_STATE

    def moves(self, outlooks: Sequence[tuple[Hashable, ...]], i: int) -> Iterable[Move]:
        """The work goes by P and not by outlook, since all the outlooks together have few keys for one P."""
        keys_by_contraction = zip(*outlooks)
        columns = [each.moves(keys, i) for each, keys in zip(self._contractions, keys_by_contraction)]
        for row in zip(*columns):
            is_spanned, widths, skipped, taken = zip(*row)
            price = None if is_spanned[0] else sum(widths)
            yield price, skipped, taken


class _Contraction:
    """A sweep that has taken the independent set P before anything arrives."""

    def __init__(self, matroid: MatroidFamily, P: int, width: int, order: Sequence[int]) -> None:
        contracted = members(P)
        others = [i for i in order if not P >> i & 1]
        sweep = matroid.sweep([*contracted, *others])
        self.start = sweep.start
        for step in range(len(contracted)):
            _, self.start = sweep.branch(self.start, step)
        self._branch = sweep.branch
        self._step_of = {i: step for step, i in enumerate(others, len(contracted))}
        self._width = width

    def moves(self, keys: Sequence[Hashable], i: int) -> list[tuple[bool, int, Hashable, Hashable]]:
        """For each key: whether A + P spans i, what that adds to its price, and the keys after skipping and taking."""
        step = self._step_of.get(i)  # A member of P has none, and is spanned.
        found = {}
        for key in set(keys):
            skipped, taken = (key, None) if step is None else self._branch(key, step)
            if taken is None:  # Then accepting i leaves the span of A + P as it is.
                found[key] = (True, self._width, skipped, skipped)
            else:
                found[key] = (False, 0, skipped, taken)
        return [found[key] for key in keys]
