"""Families as products of primes, in arrays. Each operation works on a whole array of families at once.

A family is stored as the list of its prime factors, by decreasing number. Its `head` is the first, and its `rest` is
the product of the others. A prime is its own head. A family has only one set of prime factors, and a product is
stored only once for its head and its rest. So if equal primes have equal numbers, equal products do too.
"""

import numpy as np

from exact_ocrs.states.layers import Array
from exact_ocrs.states.pair_table import PairTable

# The family that holds the empty set alone. It has no factors.
TRIVIAL = 0


class FactorArrays:
    """`count` families, by number. The arrays have room to spare. A `support` is a set of at most 64 elements."""

    def __init__(self) -> None:
        self.count = 1
        self.head = np.zeros(1, np.int32)
        self.rest = np.zeros(1, np.int32)
        self.support = np.zeros(1, np.uint64)
        self._products = PairTable()

    def new_primes(self, supports: Array) -> Array:
        """The numbers of some primes that are not stored yet."""
        primes = self._new_families(supports)
        self.head[primes] = primes
        return primes

    def prepend(self, primes: Array, families: Array) -> Array:
        """Each prime times a family whose factors have smaller numbers."""
        products = primes.copy()
        proper = np.flatnonzero(families)
        products[proper] = self._products.look_up(primes[proper], families[proper], self._new_products)
        return products

    def multiply(self, first: Array, second: Array) -> Array:
        """The products of families that share no element. It merges their lists."""
        # This is right wherever one of the two is trivial.
        products: Array = first + second
        proper = np.flatnonzero((first != TRIVIAL) & (second != TRIVIAL))
        if len(proper):
            first = first[proper]
            second = second[proper]
            first_leads = self.head[first] > self.head[second]
            leader = np.where(first_leads, first, second)
            other = np.where(first_leads, second, first)
            rest = self.multiply(self.rest[leader], other)
            products[proper] = self.prepend(self.head[leader], rest)
        return products

    def common_factor(self, first: Array, second: Array) -> Array:
        """For each pair of families, the product of the primes that are factors of both."""
        common = np.where(first == second, first, TRIVIAL)
        undecided = np.flatnonzero((first != second) & (first != TRIVIAL) & (second != TRIVIAL))
        if len(undecided):
            first = first[undecided]
            second = second[undecided]
            first_head = self.head[first]
            second_head = self.head[second]
            # The greater head cannot come later in the other list.
            further = self.common_factor(
                np.where(first_head >= second_head, self.rest[first], first),
                np.where(second_head >= first_head, self.rest[second], second),
            )
            shared = first_head == second_head
            further[shared] = self.prepend(first_head[shared], further[shared])
            common[undecided] = further
        return common

    def divide(self, families: Array, divisors: Array) -> Array:
        """Each family without the factors of its divisor, all of which it has."""
        quotients = np.where(families == divisors, TRIVIAL, families)
        proper = np.flatnonzero((families != divisors) & (divisors != TRIVIAL))
        if len(proper):
            families = families[proper]
            divisors = divisors[proper]
            heads = self.head[families]
            stays = heads != self.head[divisors]
            further = self.divide(self.rest[families], np.where(stays, divisors, self.rest[divisors]))
            further[stays] = self.prepend(heads[stays], further[stays])
            quotients[proper] = further
        return quotients

    def factors(self, families: Array) -> tuple[Array, Array]:
        """How many prime factors each family has, and the factors of each in turn."""
        columns = [self.head[families]]
        while (families := self.rest[families]).any():
            columns.append(self.head[families])
        padded = np.column_stack(columns)
        return np.count_nonzero(padded, axis=1), padded[padded != TRIVIAL]

    def _new_products(self, heads: Array, rests: Array) -> Array:
        products = self._new_families(self.support[heads] | self.support[rests])
        self.head[products] = heads
        self.rest[products] = rests
        return products

    def _new_families(self, supports: Array) -> Array:
        first = self.count
        self.count += len(supports)
        self.head = with_room(self.head, self.count)
        self.rest = with_room(self.rest, self.count)
        self.support = with_room(self.support, self.count)
        self.support[first : self.count] = supports
        return np.arange(first, self.count, dtype=np.int32)


def with_room(table: Array, rows: int) -> Array:
    """The table, or a copy filled up with zeros, so that it has at least this many rows."""
    if rows <= len(table):
        return table
    longer = np.zeros((2 * rows, *table.shape[1:]), table.dtype)
    longer[: len(table)] = table
    return longer
