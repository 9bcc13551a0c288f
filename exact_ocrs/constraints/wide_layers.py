"""The steps of building a decision diagram, for a whole layer at once in arrays.

A layer's keys are the columns of a table of small whole numbers. Two columns are compared by reading each as the digits
of one number, so no two different keys can ever be merged, as they could by a hash.
"""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from exact_ocrs.constraints.family import Tables

Array = NDArray[Any]

CANNOT_TAKE = -1
# Two node numbers make one word: the node after skipping, and then this many bits for the node after taking.
NODE_BITS = 32
_WORDS = 1 << 63


def merged(skipped: Array, taken: Array, can_take: Array) -> tuple[Array, Array, Array]:
    """The distinct keys among both tables; and for each old key, their numbers after skipping and after taking."""
    keys = np.concatenate([skipped, taken], axis=1)
    examples, numbers = _distinct(_words(keys))
    after_taking = np.full(len(can_take), CANNOT_TAKE, np.int32)
    after_taking[can_take] = numbers[len(can_take) :]
    return keys.take(examples, axis=1), numbers[: len(can_take)].copy(), after_taking


def stacked(parts: list[Tables]) -> Tables:
    """For an intersection: the tables of its parts, one above the other."""

    def of_keys(keys: list[tuple[Any, ...]]) -> Array:
        return np.concatenate([part.of_keys(list(own)) for part, own in zip(parts, zip(*keys))])

    def length(step: int) -> int:
        return sum(part.length(step) for part in parts)

    def branch(table: Array, step: int) -> tuple[Array, Array, Array]:
        own_tables = np.split(table, np.cumsum([part.length(step) for part in parts[:-1]], dtype=int))
        branches = [part.branch(own, step) for part, own in zip(parts, own_tables)]
        all_can_take = np.logical_and.reduce([can_take for _, _, can_take in branches])
        skipped = np.concatenate([own for own, _, _ in branches])
        taken = np.concatenate([own.compress(all_can_take[can_take], axis=1) for _, own, can_take in branches])
        return skipped, taken, all_can_take

    return Tables(of_keys, length, branch)


def _words(keys: Array) -> Array:
    """One number for each column, equal exactly where the columns are."""
    words = np.zeros(keys.shape[1], np.int64)
    possible = 1
    for digits, greatest in zip(keys, keys.max(axis=1).tolist()):
        base = greatest + 1
        if possible * base >= _WORDS:
            # The words would overflow. Their ranks tell them apart just as well.
            examples, ranks = _distinct(words)
            words = ranks.astype(np.int64)
            possible = len(examples)
        if base > 1:
            words *= base
            words += digits
            possible *= base
    return words


def _distinct(words: Array) -> tuple[Array, Array]:
    """One place of each distinct word, from the least word up; and the rank of each word among those."""
    # The words come in long sorted runs, which the stable sort merges.
    by_size = np.argsort(words, kind="stable")
    in_order = words[by_size]
    is_first = np.ones(len(words), bool)
    is_first[1:] = in_order[1:] != in_order[:-1]
    ranks = np.empty(len(words), np.int32)
    ranks[by_size] = np.cumsum(is_first, dtype=np.int32) - 1
    return by_size[is_first], ranks


class NodeTable:
    """The nodes of one element: the words of their children, in increasing order, and their numbers."""

    def __init__(self, numbers: dict[int, int]) -> None:
        # The greatest word is no node's. It gives every search a place to end.
        words = [*sorted(numbers), _WORDS - 1]
        self._words = np.array(words, np.int64)
        self._numbers = np.array([numbers.get(word, 0) for word in words], np.int32)

    def number(self, skips: Array, takes: Array, first_free: int) -> tuple[Array, Array]:
        """The node of each pair of children, and a place of each new pair. Those are numbered from `first_free` on."""
        words = skips.astype(np.int64) << NODE_BITS | takes
        examples, ranks = _distinct(words)
        words = words[examples]
        places = np.searchsorted(self._words, words)
        is_new = self._words[places] != words
        new_numbers = np.arange(first_free, first_free + np.count_nonzero(is_new))
        numbers = self._numbers[places]
        numbers[is_new] = new_numbers
        self._words = np.insert(self._words, places[is_new], words[is_new])
        self._numbers = np.insert(self._numbers, places[is_new], new_numbers)
        return numbers[ranks], examples[is_new]
