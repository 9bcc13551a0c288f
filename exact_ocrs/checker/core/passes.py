"""The two passes over a state graph at a point x: values go backward, and probabilities forward.

Both count in multiples of a small unit, so that most numbers are integers. `quotient` is exact whatever the unit is.
"""

from collections.abc import Mapping, Sequence
from fractions import Fraction
from math import lcm

from .graphs import Graph, Row
from .rationals import Rational, common_denominator, product_of_denominators, quotient

# For each state, an integer whose bit k is set if an active element is accepted at move k.
Accepts = Sequence[int]
# The probability of accepting at some pairs of a state and a row.
Decisions = Mapping[tuple[int, Row], Fraction]


class Passes:
    """The element of each row is active with probability `x[row]`."""

    def __init__(self, graph: Graph, x: Sequence[Fraction]) -> None:
        self._graph = graph
        self.x = {row: x[i] for row, i in graph.rows.items()}
        # The unit has digits for every element. Along a single chain of states, reduced fractions cost less.
        is_one_chain = len(graph.moves) <= len(graph.rows) + 1
        self._scale = 1 if is_one_chain else graph.denominator * product_of_denominators(x)
        # x[row] is _active[row] / _sure.
        self._sure = common_denominator(self.x.values())
        self._active = {row: int(chance * self._sure) for row, chance in self.x.items()}

    def best_algorithm(self, weights: Mapping[Row, Fraction]) -> tuple[Fraction, Accepts]:
        """The most that an online algorithm earns if an active element is worth its weight, and where it accepts.

        V(state) is the mean over its moves of V(skip) + max(0, x (weight + V(take) - V(skip))).
        """
        moves = self._graph.moves
        sure = self._sure
        active = self._active
        expected = {row: weights[row] * chance for row, chance in self.x.items()}
        scale = self._scale * common_denominator(expected.values())
        worth = {row: int(amount * scale) * sure for row, amount in expected.items()}

        value: list[Rational] = [0] * len(moves)
        accepts = [0] * len(moves)
        for state in self._graph.rising:
            skipping: Rational = 0
            gains: Rational = 0
            elements = 0
            for k, (row, count, skip, take) in enumerate(moves[state]):
                if_skipped: Rational = 0
                for child in skip:  # On so few terms, a loop is faster than `sum`.
                    if_skipped += value[child]
                if_taken: Rational = 0
                for child in take:
                    if_taken += value[child]
                gain = worth[row] + active[row] * (if_taken - if_skipped)
                if gain > 0:
                    gains += count * gain
                    accepts[state] |= 1 << k
                skipping += count * if_skipped
                elements += count
            value[state] = quotient(skipping * sure + gains, elements * sure)

        at_the_start = Fraction(0)
        for share, states in self._graph.roots:
            at_the_start += share * sum(value[state] for state in states)
        return at_the_start / scale, accepts

    def selection(self, accepts: Accepts, decisions: Decisions, denominator: int = 1) -> dict[Row, Fraction]:
        """Each row's expected number of selections, if the `decisions` replace `accepts` where they apply."""
        graph = self._graph
        sure = self._sure
        active = self._active
        decided = {state for state, _ in decisions}
        scale = self._scale * sure * denominator * lcm(*(share.denominator for share, _ in graph.roots))

        mass: list[Rational] = [0] * len(graph.moves)
        for share, states in graph.roots:
            for state in states:
                mass[state] += int(share * scale)

        selected: dict[Row, Rational] = dict.fromkeys(self.x, 0)
        for state in reversed(graph.rising):
            if not mass[state]:
                continue
            moves = graph.moves[state]
            elements = sum([count for _, count, _, _ in moves])
            # Each element comes next with this mass times `sure`, and is then active with this times active[row].
            unit = quotient(mass[state], elements * sure)
            per_element = unit * sure
            mass[state] = 0  # This frees a long number.
            accepted = accepts[state]
            is_decided = state in decided
            for k, (row, count, skip, take) in enumerate(moves):
                skipped = per_element if count == 1 else per_element * count
                chance: Rational = accepted >> k & 1
                if is_decided:
                    chance = decisions.get((state, row), chance)
                if chance:
                    taken = unit * (count * active[row])
                    if is_decided:
                        taken = quotient(taken * chance.numerator, chance.denominator)
                    selected[row] += taken
                    skipped -= taken
                    for child in take:
                        mass[child] += taken
                for child in skip:
                    mass[child] += skipped
        return {row: Fraction(amount, scale) for row, amount in selected.items()}
