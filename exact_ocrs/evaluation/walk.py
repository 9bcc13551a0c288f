"""The exact distribution of a stepwise rule's history, carried forward one arrival at a time.

The elements are independent, so whether the next one is active does not depend on the past. And the rule looks
only at the arrived set and at its memory of the selected set. So histories that agree on that pair have the same
future, and it is enough to keep the total probability of each pair.
"""

from collections import defaultdict
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import cache
from typing import NamedTuple

from flint import fmpq

from exact_ocrs.limits import Budget

ZERO = fmpq(0)
# The probability of each pair of an arrived set and what is remembered of the selected set.
Masses = dict[tuple[int, int], fmpq]
_STATES_PER_TICK = 256


class Step(NamedTuple):
    """What comes of one arrival: Pr[selected], the expected value gained, and Pr[selected and inactive]."""

    chance: fmpq
    worth: fmpq
    inactive: fmpq = ZERO


@dataclass
class Tally:
    """Where a walk stands, what it has selected, how much of that while inactive, and its expected value."""

    masses: Masses
    selection: list[fmpq]
    inactive: list[fmpq]
    value: fmpq


class Walk:
    """`step` takes the arrived set, the memory and the element. `memory` is what the rule keeps of a selected set."""

    def __init__(
        self, size: int, step: Callable[[int, int, int], Step], memory: Callable[[int], int], budget: Budget
    ) -> None:
        self.size = size
        self.step = cache(step)
        self.budget = budget
        self._memory = memory

    def run(self, order: Iterable[int | None]) -> Tally:
        """The tally after these arrivals. None stands for a uniformly random next element."""
        start = (0, self._memory(0))
        tally = Tally({start: fmpq(1)}, [ZERO] * self.size, [ZERO] * self.size, ZERO)
        for element in order:
            self.advance(tally, element)
        return tally

    def advance(self, tally: Tally, element: int | None) -> None:
        """Let one more element arrive."""
        following: Masses = defaultdict(fmpq)
        for count, ((arrived, selected), mass) in enumerate(tally.masses.items()):
            coming = self._still_to_come(arrived) if element is None else [element]
            share = mass / len(coming)
            for i in coming:
                chance, worth, inactive = self.step(arrived, selected, i)
                tally.selection[i] += share * chance
                tally.value += share * worth
                if inactive:
                    tally.inactive[i] += share * inactive
                for after, probability in self.outcomes(selected, i, chance):
                    following[arrived | 1 << i, after] += share * probability
            if count % _STATES_PER_TICK == 0:
                self.budget.hold(len(following))
        tally.masses = following

    def outcomes(self, selected: int, i: int, chance: fmpq) -> list[tuple[int, fmpq]]:
        """The memories that can follow when i is selected with this chance, each with its probability."""
        possible = []
        if chance:
            possible.append((self._memory(selected | 1 << i), chance))
        if chance < 1:
            possible.append((selected, 1 - chance))
        return possible

    def _still_to_come(self, arrived: int) -> list[int]:
        return [i for i in range(self.size) if not arrived >> i & 1]
