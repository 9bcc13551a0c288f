"""The primes and arrivals of `residuals`, found for many families at once, in arrays.

The two facts of `residuals` only ever ask about primes with later tops. So the tops are taken from the last to the
first. For one top, the primes come in waves: the diagram gives the first, and the arrivals in each give the next.

A prime is stored once for its top and its two smaller families. So by induction from the last top, equal primes have
equal numbers. And a prime with an earlier top has a greater number, so the head of a family holds its top.
"""

from collections.abc import Callable, Iterator, Sequence

import numpy as np

from exact_ocrs.constraints.diagram import Diagram
from exact_ocrs.states.factor_arrays import TRIVIAL, FactorArrays, with_room
from exact_ocrs.states.layers import Array
from exact_ocrs.states.pair_table import PairTable

# A set of elements is one machine word.
MOST_ELEMENTS = 64

# What taking an element leaves, if it cannot be taken.
_IMPOSSIBLE = -1
# So many families are worked on at once. More would only fill memory.
_CHUNK = 1 << 14


class ResidualArrays(FactorArrays):
    """Every residual family of the `root` of a diagram, whose order is increasing, on the elements of the `classes`.

    A class is some twins, or a single element. Only its first element that is left ever arrives. `hold` is told the
    number of families as it grows. In a `support`, bit k stands for the k-th least element.
    """

    def __init__(
        self, diagram: Diagram, root: int, classes: Sequence[Sequence[int]], hold: Callable[[int], None], split: bool
    ) -> None:
        super().__init__()
        self._hold = hold
        self._split = split
        column_of = {i: column for column, twins in enumerate(classes) for i in twins}
        elements = sorted(column_of)
        bit_of = {i: 1 << k for k, i in enumerate(elements)}
        self._class_masks = np.array([sum(map(bit_of.__getitem__, twins)) for twins in classes], np.uint64)

        # The outcomes of some families: what is left after skipping, and after taking, an element of each class.
        # Skipping one that cannot be taken changes nothing. Row 0 is for the trivial family.
        self._skipped = np.full((1, len(classes)), TRIVIAL, np.int32)
        self._taken = np.full((1, len(classes)), _IMPOSSIBLE, np.int32)
        self._row_count = 1
        # The row of each family, or 0 while it has none.
        self._row = np.zeros(1, np.int32)

        tops, skips, takes = np.array([diagram.elements, diagram.skips, diagram.takes], np.int32)
        family_at = np.zeros(len(tops), np.int32)
        for top in reversed(elements):
            self._begin_top(bit_of[top], column_of[top])
            nodes = np.flatnonzero(tops == top)
            family_at[nodes] = self._join(family_at[skips[nodes]], family_at[takes[nodes]])
            while self._waiting:
                self._expand_wave()
        self.root = int(family_at[root])
        del self._joined, self._primes, self._products  # They are large, and nothing more is looked up.

    def arrivals(self, primes: Array) -> Iterator[tuple[Array, Array, Array, Array, Array]]:
        """For each move, a batch at a time: its prime, its element's bit, how many twins share it, and its outcomes."""
        for chunk in _chunks(len(primes)):
            rows = self._row[primes[chunk]]
            taken = self._taken[rows]
            is_move = taken != _IMPOSSIBLE
            positions, columns = np.nonzero(is_move)
            owners = primes[chunk][positions]
            twins = self.support[owners] & self._class_masks[columns]
            # Subtracting 1 changes the lowest bit of the twins, and all the bits below it.
            first_twin = np.bitwise_count(twins ^ (twins - np.uint64(1))) - 1
            yield owners, first_twin, np.bitwise_count(twins), self._skipped[rows][is_move], taken[is_move]

    def children(self, primes: Array) -> Array:
        """For each family, whether a move of one of the primes leads to it."""
        is_child = np.zeros(self.count, bool)
        for chunk in _chunks(len(primes)):
            rows = self._row[primes[chunk]]
            taken = self._taken[rows]
            is_move = taken != _IMPOSSIBLE
            is_child[taken[is_move]] = True
            is_child[self._skipped[rows][is_move]] = True
        return is_child

    def _begin_top(self, bit: int, column: int) -> None:
        self._top_bit = np.uint64(bit)
        self._top_column = column
        # By the two smaller families: all the families with this top, and the primes alone.
        self._joined = PairTable()
        self._primes = PairTable()
        # Primes that have no outcomes yet, with their two smaller families.
        self._waiting: list[Array] = []

    def _join(self, skips: Array, takes: Array) -> Array:
        """The families that leave `skips` if the top is skipped, and `takes` if it is taken."""
        return self._joined.look_up(skips, takes, self._factored if self._split else self._add_primes)

    def _factored(self, skips: Array, takes: Array) -> Array:
        common = self.common_factor(skips, takes)
        primes = self._primes.look_up(self.divide(skips, common), self.divide(takes, common), self._add_primes)
        return self.prepend(primes, common)

    def _add_primes(self, skips: Array, takes: Array) -> Array:
        primes = self.new_primes(self.support[skips] | self._top_bit)
        self._waiting.append(np.stack([primes, skips, takes]))
        return primes

    def _expand_wave(self) -> None:
        wave = np.concatenate(self._waiting, axis=1)
        self._waiting = []
        for chunk in _chunks(wave.shape[1]):
            self._add_outcomes_of_primes(*wave[:, chunk])
            self._hold(self.count)

    def _add_outcomes_of_primes(self, primes: Array, skips: Array, takes: Array) -> None:
        """Each element arrives in the two smaller families, and the results are joined at the top."""
        rows_of_skips, rows_of_takes = self._rows_of(np.concatenate([skips, takes])).reshape(2, -1)
        neither = self._skipped[rows_of_skips]
        only_i = self._taken[rows_of_skips]
        only_top = self._skipped[rows_of_takes]
        both = self._taken[rows_of_takes]

        arrives = only_i != _IMPOSSIBLE
        arrives[:, self._top_column] = False
        fits_with_top = arrives & (both != _IMPOSSIBLE)
        skipped = np.repeat(primes[:, np.newaxis], arrives.shape[1], axis=1)
        skipped[arrives] = self._join(neither[arrives], only_top[arrives])
        # Where the two exclude each other, taking i removes the top.
        taken = only_i
        taken[fits_with_top] = self._join(only_i[fits_with_top], both[fits_with_top])

        skipped[:, self._top_column] = skips
        taken[:, self._top_column] = takes
        self._store_outcomes(primes, skipped, taken)

    def _rows_of(self, families: Array) -> Array:
        """The rows of families with later tops. Their primes have one already, and products get one here."""
        self._row = with_room(self._row, self.count)
        lacks_row = (self._row[families] == 0) & (families != TRIVIAL)
        products = families[lacks_row]
        if len(products):
            # The rests go first, since one of them can be among the products.
            self._rows_of(self.rest[products])
            products = np.sort(products[self._row[products] == 0])
            is_first_of_equals = np.diff(products, prepend=TRIVIAL) != 0
            self._add_outcomes_of_products(products[is_first_of_equals])
        rows: Array = self._row[families]
        return rows

    def _add_outcomes_of_products(self, products: Array) -> None:
        """An arrival changes the head or the rest, and leaves the other. If both hold a twin, the head's is first."""
        heads = self.head[products]
        rests = self.rest[products]
        rows_of_heads = self._row[heads]
        rows_of_rests = self._row[rests]
        is_in_head = self._taken[rows_of_heads] != _IMPOSSIBLE
        is_in_rest = (self._taken[rows_of_rests] != _IMPOSSIBLE) & ~is_in_head
        unchanged_rests = np.repeat(rests, is_in_head.sum(axis=1))
        unchanged_heads = np.repeat(heads, is_in_rest.sum(axis=1))

        skipped = np.repeat(products[:, np.newaxis], is_in_head.shape[1], axis=1)
        taken = np.full_like(skipped, _IMPOSSIBLE)
        for outcomes, known in (skipped, self._skipped), (taken, self._taken):
            outcomes[is_in_head] = self.multiply(known[rows_of_heads][is_in_head], unchanged_rests)
            outcomes[is_in_rest] = self.prepend(unchanged_heads, known[rows_of_rests][is_in_rest])
        self._store_outcomes(products, skipped, taken)

    def _store_outcomes(self, families: Array, skipped: Array, taken: Array) -> None:
        first = self._row_count
        self._row_count += len(families)
        self._row = with_room(self._row, self.count)
        self._row[families] = np.arange(first, self._row_count)
        self._skipped = with_room(self._skipped, self._row_count)
        self._skipped[first : self._row_count] = skipped
        self._taken = with_room(self._taken, self._row_count)
        self._taken[first : self._row_count] = taken


def _chunks(length: int) -> Iterator[slice]:
    for start in range(0, length, _CHUNK):
        yield slice(start, start + _CHUNK)
