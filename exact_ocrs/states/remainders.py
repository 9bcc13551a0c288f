"""The forward pass of `recurrence` modulo a few primes, in arrays of machine words.

That pass only adds, multiplies, and divides where the division is exact. So it can be made on the remainders modulo
any prime that divides no divisor, with each division replaced by a product with the inverse. A run meets each element
at most once, so no result is larger than the mass at the start times the number of elements. The primes' product is
more than twice that. So by the Chinese remainder theorem the remainders fix each result, and its sign.

Each prime is below 2^31, and so is the number of entries that lead to one node. Hence no product of two remainders,
and no sum at a node, overflows 63 bits.
"""

from collections.abc import Iterator, Mapping
from itertools import count
from math import prod

import numpy as np
from flint import fmpz

from exact_ocrs.states.layers import Array, Layers

PRIME_BITS = 31


class Remainders:
    """For masses at the start whose absolute values sum to at most `most_mass`. Arrays have a line for each prime."""

    def __init__(self, layers: Layers, most_mass: int) -> None:
        graph = layers.graph
        self.most_mass = most_mass
        self._layers = layers
        primes: list[int] = []
        for prime in _primes_not_dividing(graph.scale):
            primes.append(prime)
            if prod(primes) > 2 * most_mass * sum(graph.sizes):
                break
        self._primes = np.array(primes)[:, None]
        self._modulus = prod(primes)
        # Each is 1 modulo its own prime, and 0 modulo the others.
        self._units = np.array([self._modulus // p * pow(self._modulus // p, -1, p) for p in primes], object)
        self._x = np.array([[x.numerator * pow(x.denominator, -1, p) % p for x in graph.x] for p in primes])
        totals = range(1, int(layers.total.max()) + 1)
        self._inverses = np.array([[0] + [pow(total, -1, p) for total in totals] for p in primes])
        self._has_twins = bool(layers.multiplicity.max() > 1)
        # All zero between passes, which share it.
        self._flow = np.zeros((len(primes), len(layers.place)), np.int64)

    def follow(self, policy: Array, start: Mapping[int, int], watched: Array) -> tuple[Array, Array]:
        """The same as `Recurrence.follow`."""
        layers = self._layers
        flow = self._flow
        reached = np.zeros(len(layers.place), bool)
        for node, mass in start.items():
            flow[:, node] = [mass % prime for prime in self._primes.ravel().tolist()]
            reached[node] = True

        willing = np.zeros_like(self._x)
        for layer in reversed(layers.layers):
            in_layer = reached[layer.nodes].nonzero()[0]
            if not len(in_layer):
                continue
            nodes = in_layer + layer.nodes.start
            masses = self._reduced(flow.take(nodes, axis=1))
            entries = layer.entries_of(in_layer)
            if layer.moves is None:
                _send(flow, reached, layer.children.take(entries), masses.repeat(layer.lengths[in_layer], axis=1))
                continue

            moves = entries + layer.moves.start
            if layer.width != 1:
                masses = self._reduced(masses * self._inverses.take(layers.total[nodes], axis=1))
                masses = masses.repeat(layer.lengths[in_layer], axis=1)
                if self._has_twins:
                    masses = self._reduced(masses * layers.multiplicity[moves])
            accepts = policy.take(moves)
            accepting = accepts.nonzero()[0]
            rows = layers.row.take(moves).astype(np.intp)
            offered = masses * accepts
            _add(willing, rows, offered)
            taken = self._reduced(offered * self._x.take(rows, axis=1))
            _send(flow, reached, layers.skip.take(moves), masses - taken)
            _send(flow, reached, layers.take.take(moves[accepting]), taken.take(accepting, axis=1))

        at_watched = np.zeros(len(watched), object)
        is_reached = reached[watched]
        at_watched[is_reached] = self._whole(flow[:, watched[is_reached]])
        flow[:, reached.nonzero()[0]] = 0
        return self._whole(willing), at_watched

    def _reduced(self, numbers: Array) -> Array:
        """The remainders, in place. NumPy divides by one number faster than it takes a remainder."""
        multiples = numbers // self._primes
        multiples *= self._primes
        numbers -= multiples
        return numbers

    def _whole(self, remainders: Array) -> Array:
        """For each column, the number nearest to zero that has these remainders."""
        half = self._modulus // 2
        return np.asarray((self._units @ remainders.astype(object) + half) % self._modulus - half)


def _send(flow: Array, reached: Array, nodes: Array, masses: Array) -> None:
    nodes = nodes.astype(np.intp)
    reached[nodes] = True
    _add(flow, nodes, masses)


def _add(totals: Array, positions: Array, amounts: Array) -> None:
    """Line by line, since NumPy is fast at this only in one dimension."""
    for line, amounts_in_line in zip(totals, amounts):
        np.add.at(line, positions, amounts_in_line)


def _primes_not_dividing(number: int) -> Iterator[int]:
    for candidate in count((1 << PRIME_BITS) - 1, -2):
        if fmpz(candidate).is_prime() and number % candidate:
            yield candidate
