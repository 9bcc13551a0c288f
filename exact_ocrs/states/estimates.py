"""The passes of `recurrence` in floating point. They guide searches, and decide only beyond their `error`.

A policy is here the chance of accepting at each move. Indices are never out of range, so they are looked up in the
mode "wrap", which spares NumPy a check.
"""

import numpy as np

from exact_ocrs.states.layers import Array, Layers

# `slopes` holds at most this many numbers for the nodes at a time.
_MOST_NUMBERS = 1 << 27
_NUMBERS_IN_CACHE = 1 << 16


class Estimates:
    """The best algorithm for given weights, and what an algorithm selects, both up to rounding."""

    def __init__(self, layers: Layers) -> None:
        graph = layers.graph
        self._layers = layers
        self._sizes = np.array(graph.sizes, float)
        self._x_of_row = np.array([float(x) for x in graph.x])
        self._has_twins = bool(layers.multiplicity.max(initial=1) > 1)
        # What a node's entries are divided by. A sum has no total, and is divided by 1.
        self._divisor = np.maximum(layers.total, 1).astype(float)
        self._roundings = sum(12 + int(layer.lengths.max()) for layer in layers.layers)
        self._value = np.zeros(len(layers.place))
        self._flow = np.zeros(len(layers.place))
        self._gain = np.zeros(len(layers.row))
        # A layer's x, and its row, are one number if all its moves share it, as in a known order.
        self._rows: list[Array] = []
        for layer in layers.layers:
            rows = layers.row[layer.moves or slice(1)]
            self._rows.append(rows[:1] if rows.min() == rows.max() else rows)
        self._x = [self._x_of_row[rows] for rows in self._rows]

    def gains(self, z: Array) -> Array:
        """For each move, z + x (V(take) - V(skip)). The next call overwrites the array."""
        value = self._value
        for layer, rows, x in zip(self._layers.layers, self._rows, self._x):
            children = value.take(layer.children, mode="wrap")
            if layer.moves is None:
                value[layer.nodes] = layer.summed(children)
                continue
            half = len(children) // 2
            skipped = children[:half]
            change = children[half:]
            change -= skipped
            change *= x
            gain = np.add(change, z.take(rows, mode="wrap"), out=self._gain[layer.moves])
            positive_gain = np.maximum(gain, 0.0, out=change)
            if layer.width == 1:
                np.add(skipped, positive_gain, out=value[layer.nodes])
                continue
            skipped += positive_gain
            if self._has_twins:
                skipped *= self._layers.multiplicity[layer.moves]
            np.divide(layer.summed(skipped), self._divisor[layer.nodes], out=value[layer.nodes])
        return self._gain

    def error(self) -> float:
        """A bound on the error of each gain from the last call of `gains`, if the largest of its weights was 1.

        Let u = 2^-53 be the relative error of one rounding, and of each x and z. The value of a move is
        max(V(skip), z + x V(take) + (1 - x) V(skip)), and a node's is a mean or a sum of such values. Nothing here is
        negative, so if the children's values are off by a factor, the node's is off by no more. Every number that is
        rounded on the way to a move's value is at most that value once x is applied, and there are under 12 roundings.
        Adding up k entries makes k more. So each level adds at most (12 + k) u to the relative error of V.
        A gain is made of z and two values, so its error is under 3 times that part of the largest of them. One more
        factor of 2 covers the products of errors, and underflow.
        """
        return 6 * 2.0**-53 * self._roundings * max(1.0, float(self._value.max()))

    def weight(self) -> float:
        """What the best algorithm expects to earn, for the weights last given to `gains`."""
        return float(sum(float(probability) * self._value[root] for probability, root in self._layers.roots))

    def chances(self, policy: Array) -> Array:
        """For each row, the chance that an active element is selected under the policy."""
        flow = self._flow
        flow.fill(0)
        for probability, root in self._layers.roots:
            flow[root] += float(probability)
        by_row = np.zeros(len(self._sizes))
        for layer, rows, x in zip(self._layers.layers[::-1], self._rows[::-1], self._x[::-1]):
            mass = flow[layer.nodes]
            children = layer.children.astype(np.intp)
            if layer.moves is None:
                np.add.at(flow, children, layer.spread(mass))
                continue
            if layer.width != 1:
                mass = layer.spread(mass / self._divisor[layer.nodes])
                if self._has_twins:
                    mass *= self._layers.multiplicity[layer.moves]
            willing = mass * policy[layer.moves]
            if len(rows) == 1:
                by_row[rows[0]] += willing.sum()
            else:
                by_row += np.bincount(rows, willing, len(by_row))
            taken = np.multiply(willing, x, out=willing)
            np.add.at(flow, children, np.concatenate([mass - taken, taken]))
        return np.asarray(by_row / self._sizes)

    def masses(self, moves: Array) -> Array:
        """The mass at some moves, under the policy last given to `chances`."""
        states = self._layers.state.take(moves)
        masses: Array = self._flow.take(states) / self._divisor.take(states)
        if self._has_twins:
            masses *= self._layers.multiplicity[moves]
        return masses

    def slopes(self, policy: Array, moves: Array) -> Array:
        """For some moves, how the gain grows with each row's z, if the policy is followed from there on.

        Under a fixed policy, V is linear in z. So this is the pass of `gains`, with a vector of coefficients in place
        of each value. It is made in single precision, and only on the nodes that can come up after these moves.
        """
        layers = self._layers
        children = np.concatenate([layers.skip[moves], layers.take[moves]])
        needed = layers.reached_from(children, may_accept=policy > 0, may_refuse=policy < 1)
        needed[0] = True
        # Where each needed node is in the table. Another node is only ever looked up to be multiplied by 0.
        slot = needed.cumsum(dtype=np.int32) - 1
        row_count = len(self._sizes)
        rows_at_once = max(1, _MOST_NUMBERS // (int(slot[-1]) + 1))
        rows = layers.row[moves]
        slopes = np.zeros((len(moves), row_count))
        for first in range(0, row_count, rows_at_once):
            block = slice(first, min(first + rows_at_once, row_count))
            skipped, taken = np.split(self._coefficients(policy, needed, slot, block)[slot[children]], 2)
            slopes[:, block] = (taken - skipped) * self._x_of_row[rows, None]
        slopes[np.arange(len(moves)), rows] += 1
        return slopes

    def _coefficients(self, policy: Array, needed: Array, slot: Array, block: slice) -> Array:
        """For each needed node, the coefficients in V of a block of the rows."""
        layers = self._layers
        width = block.stop - block.start
        table = np.zeros((slot[-1] + 1, width), np.float32)
        for layer, x in zip(layers.layers, self._x):
            nodes = needed[layer.nodes].nonzero()[0]
            if not len(nodes):
                continue
            first = slot[layer.nodes.start + nodes[0]]
            here = table[first : first + len(nodes)]
            entries = slice(None) if len(nodes) == len(layer.lengths) else layer.entries_of(nodes)
            if layer.moves is None:
                here[:] = layer.summed(table.take(slot.take(layer.children[entries]), axis=0), nodes)
                continue

            shares = layers.multiplicity[layer.moves][entries].astype(np.float32)
            shares /= layer.spread(layers.total[layer.nodes])[entries]
            willing = shares * policy[layer.moves][entries]
            taking = willing * (x if len(x) == 1 else x[entries]).astype(np.float32)
            # Each move has two children, each with the chance of going there.
            children = np.column_stack([layers.skip[layer.moves][entries], layers.take[layer.moves][entries]])
            odds = np.column_stack([shares - taking, taking])
            lengths = layer.lengths[nodes]
            _mix(table, slot.take(children), odds, lengths, out=here)

            # An element that is accepted adds its own z.
            columns = layers.row[layer.moves][entries] - block.start
            willing *= (columns >= 0) & (columns < width)
            cells = np.arange(0, here.size, width).repeat(lengths) + columns.clip(0, width - 1)
            np.add.at(here.ravel(), cells, willing)
        return table


def _mix(table: Array, lines: Array, odds: Array, lengths: Array, out: Array) -> None:
    """For each node, which has `lengths` moves: the sum of its moves' `lines` of the table, times their `odds`."""
    if lengths.min() < lengths.max():
        of_moves = np.einsum("mc,mcr->mr", odds, table.take(lines, axis=0))
        np.add.reduceat(of_moves, lengths.cumsum() - lengths, out=out)
        return
    lines = lines.reshape(len(out), -1)
    odds = odds.reshape(len(out), 1, -1)
    at_once = max(1, _NUMBERS_IN_CACHE // (lines.shape[1] * table.shape[1]))
    for first in range(0, len(out), at_once):
        part = slice(first, first + at_once)
        np.matmul(odds[part], table.take(lines[part], axis=0), out=out[part, None])
