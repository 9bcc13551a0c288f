"""A table from pairs of numbers to numbers, which answers a whole array of questions at once.

It is a hash table with open addressing. A pair is packed into one 64-bit key, and stored whole. The hash only says
where to start looking, and an entry is used only if its key is equal. So two pairs are never mistaken for each other.
"""

from collections.abc import Callable

import numpy as np

from exact_ocrs.states.layers import Array

_EMPTY = -1
_FIRST_SIZE = 1 << 12
# 2^64 over the golden ratio. The high bits of its multiples are spread evenly.
_SPREAD = np.uint64(0x9E3779B97F4A7C15)


class PairTable:
    """Remembers a function of two numbers. Arguments and values lie between 0 and 2^31 - 1.

    >>> PairTable().look_up(np.array([1, 2, 1]), np.array([5, 5, 5]), np.add).tolist()
    [6, 7, 6]
    """

    def __init__(self) -> None:
        self._keys = np.full(_FIRST_SIZE, _EMPTY, np.int64)
        self._values = np.empty(_FIRST_SIZE, np.int32)
        self._count = 0

    def look_up(self, first: Array, second: Array, compute: Callable[[Array, Array], Array]) -> Array:
        """The value of each pair. `compute` is given each new pair once, and must not use this table."""
        keys = first.astype(np.int64) << 32 | second
        slots = self._slots_for(keys, self._first_slots(keys))
        values: Array = self._values[slots]
        unknown = np.flatnonzero(self._keys[slots] == _EMPTY)
        if len(unknown):
            new_keys, which = np.unique(keys[unknown], return_inverse=True)
            new_values = compute((new_keys >> 32).astype(np.int32), new_keys.astype(np.int32))
            values[unknown] = new_values[which]
            self._make_room(len(new_keys))
            self._insert(new_keys, new_values)
        return values

    def _first_slots(self, keys: Array) -> Array:
        bits = len(self._keys).bit_length() - 1
        slots: Array = keys.view(np.uint64) * _SPREAD >> np.uint64(64 - bits)
        return slots.view(np.int64)

    def _slots_for(self, keys: Array, slots: Array) -> Array:
        """Move each of the slots on, until it holds its key or is empty."""
        last = len(self._keys) - 1
        there = self._keys[slots]
        blocked = np.flatnonzero((there != keys) & (there != _EMPTY))
        while len(blocked):
            further = (slots[blocked] + 1) & last
            slots[blocked] = further
            there = self._keys[further]
            blocked = blocked[(there != keys[blocked]) & (there != _EMPTY)]
        return slots

    def _insert(self, keys: Array, values: Array) -> None:
        """The keys are distinct and new. Of those that want the same slot, one gets it, and the others look on."""
        slots = self._first_slots(keys)
        while len(keys):
            slots = self._slots_for(keys, slots)
            self._keys[slots] = keys
            is_placed = self._keys[slots] == keys
            self._values[slots[is_placed]] = values[is_placed]
            keys = keys[~is_placed]
            values = values[~is_placed]
            slots = slots[~is_placed]

    def _make_room(self, more: int) -> None:
        """At most half of the slots are ever used, so that a search ends soon."""
        self._count += more
        if 2 * self._count <= len(self._keys):
            return
        is_used = self._keys != _EMPTY
        keys = self._keys[is_used]
        values = self._values[is_used]
        size = 1 << (3 * self._count).bit_length()
        self._keys = np.full(size, _EMPTY, np.int64)
        self._values = np.empty(size, np.int32)
        self._insert(keys, values)
