"""A finite automaton that sees each element, whether it is active, and its value, and draws a decision and a state.

What an element shows is independent of all before it. So it is enough to carry forward the probability of each triple
of an arrived set, a selected set and a state. The selected set is ours, and no state can hide an infeasible step.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from fractions import Fraction
from functools import cached_property
from math import factorial
from typing import NamedTuple

from ..core.problem import Problem
from ..errors import Rejected, require
from ..evaluation.outcomes import Outcome, as_intervals, mixed
from ..limits import limit_states
from ..models._online import OnlineModel
from ..reading import shapes
from ..reading.elements import read_element
from ..reading.numbers import mixture, number, whole
from ..statement.spelling import pointer
from ._algorithm import Algorithm

# Whether an element is active, and its value. That is 0 on an instance without values.
Sight = tuple[bool, Fraction]
# A probability, whether the element is accepted, and the next state.
Move = tuple[Fraction, bool, int]


class _Tally(NamedTuple):
    """The probability of each (arrived, selected, state), and what has been collected on the way there."""

    masses: dict[tuple[int, int, int], Fraction]
    selection: list[Fraction]
    while_active: list[Fraction]
    value: Fraction


class Automaton(Algorithm):
    """It needs a step for every state and arrival that can occur together."""

    required_keys = "start steps"

    def run(self, model: OnlineModel, digits: int) -> Outcome:
        orders = model.orders(self.problem.constraint)
        if orders is None:
            return self._outcome([None] * self.problem.n)
        return mixed([(share, self._outcome(order)) for share, order in orders])

    def least_over_orders(self, by_selectability: bool) -> Fraction:
        limit_states(20 * factorial(self.problem.n))
        ends = self._ends(self._start(), frozenset(range(self.problem.n)))
        if by_selectability:
            return min(self.problem.selectability(end.while_active) for end in ends)
        return min(end.value for end in ends)

    def in_words(self) -> str:
        return f"the automaton listed {pointer(self.key, self.entry)}"

    def _outcome(self, order: Iterable[int | None]) -> Outcome:
        tally = self._start()
        for element in order:
            tally = self._advance(tally, element)
        return Outcome(as_intervals(tally.selection), as_intervals(tally.while_active), (tally.value, tally.value))

    def _ends(self, tally: _Tally, left: frozenset[int]) -> Iterator[_Tally]:
        """The last tally in each order of the elements that are left."""
        if not left:
            yield tally
        for i in left:
            yield from self._ends(self._advance(tally, i), left - {i})

    def _start(self) -> _Tally:
        masses: dict[tuple[int, int, int], Fraction] = defaultdict(Fraction)
        for share, keys in mixture(self.entry["start"], "the automaton's start", "state"):
            state = whole(keys["state"], "a state")
            if share:
                masses[0, 0, state] += share
        nothing = [Fraction(0)] * self.problem.n
        return _Tally(masses, nothing, nothing, Fraction(0))

    def _advance(self, tally: _Tally, element: int | None) -> _Tally:
        """One more arrival. None stands for a random one of the elements that are left."""
        masses: dict[tuple[int, int, int], Fraction] = defaultdict(Fraction)
        selection = list(tally.selection)
        while_active = list(tally.while_active)
        value = tally.value
        for (arrived, selected, state), mass in tally.masses.items():
            coming = [i for i in range(self.problem.n) if not arrived >> i & 1] if element is None else [element]
            for i in coming:
                for (active, worth), (chance, accepts, after) in self._moves(state, i):
                    reached = mass * chance / len(coming)
                    chosen = selected
                    if accepts:
                        chosen |= 1 << i
                        require(self.problem.family.feasible(chosen), "the automaton accepts an infeasible element")
                        selection[i] += reached
                        value += reached * worth
                        if active:
                            while_active[i] += reached
                    masses[arrived | 1 << i, chosen, after] += reached
            limit_states(4 * len(masses))
        return _Tally(masses, selection, while_active, value)

    def _moves(self, state: int, i: int) -> Iterator[tuple[Sight, Move]]:
        """All that can happen when i arrives. Each move's probability includes that of the sight."""
        for sight, probability in self._sights[i].items():
            if (state, i, sight) not in self._steps:
                name = self.problem.elements.labels[i]
                raise Rejected(f"the automaton has no step for a state in which element {name!r} can arrive")
            for share, accepts, after in self._steps[state, i, sight]:
                yield sight, (probability * share, accepts, after)

    @cached_property
    def _sights(self) -> list[dict[Sight, Fraction]]:
        return [_sights_of(self.problem, i) for i in range(self.problem.n)]

    @cached_property
    def _steps(self) -> dict[tuple[int, int, Sight], list[Move]]:
        required = "state element active outcomes"
        if self.problem.values is not None:
            required += " value"
        steps = {}
        for written in shapes.listed(self.entry["steps"], "steps"):
            keys = shapes.table(written, "a step of the automaton", required)
            sight = (shapes.flag(keys["active"], "active"), number(keys.get("value", 0), "a value"))
            where = (whole(keys["state"], "a state"), read_element(self.problem.elements, keys["element"]), sight)
            require(where not in steps, "two steps of the automaton have the same state and arrival")
            steps[where] = _read_moves(keys["outcomes"])
        return steps


def _read_moves(written: shapes.Json) -> list[Move]:
    moves = []
    for share, keys in mixture(written, "a step's outcomes", "accept state"):
        move = (share, shapes.flag(keys["accept"], "accept"), whole(keys["state"], "a state"))
        if share:
            moves.append(move)
    return moves


def _sights_of(problem: Problem, i: int) -> dict[Sight, Fraction]:
    """The highest values are active, up to a probability of x_i. The one at the edge may be so in part."""
    atoms = [(Fraction(0), Fraction(1))] if problem.values is None else problem.values[i]
    sights: dict[Sight, Fraction] = defaultdict(Fraction)
    missing = problem.x[i]
    for value, probability in atoms:
        active = min(probability, missing)
        missing -= active
        sights[True, value] += active
        sights[False, value] += probability - active
    return {sight: probability for sight, probability in sights.items() if probability}


ALGORITHM = Automaton
