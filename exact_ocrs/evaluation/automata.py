"""A rule as a finite automaton: numbered states, and for each state and arrival a law of (decision, next state).

What an arrival shows is independent of the past, and the automaton knows the past only by its state. So it is walked
as a stepwise rule is, with the state in place of the selected set.
"""

import random
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from fractions import Fraction
from typing import NamedTuple, TypeVar

from flint import fmpq

from exact_ocrs.arithmetic.rationals import to_fmpq
from exact_ocrs.errors import InputError, quoted
from exact_ocrs.evaluation.walk import ZERO, Step, Tally, Walk
from exact_ocrs.evaluation.yardsticks import distributions
from exact_ocrs.limits import Budget
from exact_ocrs.models.chance import draw
from exact_ocrs.problems.ex_ante import top_quantile
from exact_ocrs.problems.problem import Problem
from exact_ocrs.states.graph import History

Drawn = TypeVar("Drawn")


class Arrival(NamedTuple):
    """All that a rule sees at once. The value is None on an instance without values."""

    element: int
    active: bool
    value: Fraction | None


# The probability of each pair of a decision and a next state.
Outcomes = dict[tuple[bool, int], Fraction]


@dataclass
class Automaton:
    """`rows` has every pair of a state and an arrival that can occur. No probability is 0."""

    start: dict[int, Fraction]
    rows: dict[tuple[int, Arrival], Outcomes]


def arrivals_of(problem: Problem) -> list[dict[Arrival, Fraction]]:
    """For each element, the ways in which it can arrive. A value that straddles the top x quantile has two."""
    values = None if problem.y is None else distributions(problem)
    laws = []
    for i, x in enumerate(problem.x):
        law: dict[Arrival, Fraction] = defaultdict(Fraction)
        if values is None:
            law[Arrival(i, True, None)] = x
            law[Arrival(i, False, None)] = 1 - x
        else:
            for (value, whole), (_, on_top) in zip(values[i], top_quantile(values[i], x)):
                law[Arrival(i, True, value)] += on_top
                law[Arrival(i, False, value)] += whole - on_top
        laws.append({arrival: chance for arrival, chance in law.items() if chance})
    return laws


class AutomatonWalk(Walk):
    """A walk whose memory is the automaton's state."""

    def __init__(self, problem: Problem, automaton: Automaton, budget: Budget) -> None:
        super().__init__(problem.size, self._step, lambda state: state, budget)
        self._automaton = automaton
        self._arrivals = arrivals_of(problem)
        self._following: dict[tuple[int, int], list[tuple[int, fmpq]]] = {}

    def run(self, order: Iterable[int | None]) -> Tally:
        masses = {(0, state): to_fmpq(share) for state, share in self._automaton.start.items()}
        tally = Tally(masses, [ZERO] * self.size, [ZERO] * self.size, ZERO)
        for element in order:
            self.advance(tally, element)
        return tally

    def outcomes(self, selected: int, i: int, chance: fmpq) -> list[tuple[int, fmpq]]:
        state = selected
        if (state, i) not in self._following:
            following: dict[int, fmpq] = defaultdict(fmpq)
            for arrival, probability in self._arrivals[i].items():
                for (_, after), share in self._automaton.rows[state, arrival].items():
                    following[after] += to_fmpq(probability * share)
            self._following[state, i] = list(following.items())
        return self._following[state, i]

    def _step(self, arrived: int, state: int, i: int) -> Step:
        chance = worth = inactive = ZERO
        for arrival, probability in self._arrivals[i].items():
            outcomes = self._automaton.rows[state, arrival]
            acceptance = sum(share for (accepts, _), share in outcomes.items() if accepts)
            taken = to_fmpq(probability * acceptance)
            chance += taken
            worth += taken * to_fmpq(arrival.value or 0)
            if not arrival.active:
                inactive += taken
        return Step(chance, worth, inactive)


class AutomatonRun:
    """One run. Unlike other responders it must be shown every arrival, the inactive ones too, by `decide`."""

    def __init__(self, problem: Problem, automaton: Automaton, rng: random.Random) -> None:
        self._labels = problem.ground.labels
        self._arrivals = arrivals_of(problem)
        self._rows = automaton.rows
        self._rng = rng
        self._state = self._draw(automaton.start)

    def __call__(self, history: History) -> Fraction:
        raise InputError("a rule with a state of its own has no answer to a history alone; run it")

    def decide(self, i: int, active: bool, value: Fraction | None) -> bool:
        """Whether i is accepted. A value that is not told is drawn, given whether i is active."""
        fitting = {}
        for arrival, chance in self._arrivals[i].items():
            if arrival.active == active and value in (None, arrival.value):
                fitting[arrival] = chance
        if not fitting:
            how = "active" if active else "inactive"
            raise InputError(f"element {quoted(self._labels[i])} is never {how}, so the rule has no step for that")
        outcomes = self._rows[self._state, self._draw(fitting)]
        accepts, self._state = self._draw(outcomes)
        return accepts

    def _draw(self, shares: dict[Drawn, Fraction]) -> Drawn:
        total = sum(shares.values())
        position = draw([share / total for share in shares.values()], self._rng)
        return list(shares)[position]
