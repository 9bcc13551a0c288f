"""A given rule that is offered batches, as a random step from state to state.

A rule takes a batch in *pieces*: all at once, or element by element in the instance's order. A state ends with the
conditional laws of the elements still to come.
"""

from abc import ABC, abstractmethod
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from fractions import Fraction
from itertools import chain
from typing import Any, NamedTuple, TypeVar

from ..batched.laws import Knowledge, Laws
from ..batched.minors import Minors
from ..core.problem import Problem
from ..core.sets import Order, members
from ..limits import limit_states

# What the rule keeps, and the conditional laws.
State = tuple[Any, Knowledge]
# The probability of each state.
Masses = dict[State, Fraction]
_Key = TypeVar("_Key")


class Move(NamedTuple):
    """`gains` has under i the probability that i is selected and active, and under n + i selected and inactive."""

    gains: defaultdict[int, Fraction]
    following: Masses


class Player(ABC):
    """One rule on one problem. `batches` are sets of elements."""

    start: Masses

    def __init__(self, problem: Problem, batches: Sequence[int], by_element: bool) -> None:
        self.problem = problem
        self.batches = batches
        self.by_element = by_element
        self._pieces = {batch: [batch] for batch in batches}
        if by_element:
            self._pieces = {batch: [1 << i for i in in_order(problem, [batch])] for batch in batches}
        laws = [] if problem.dependence is None else [law.outcomes for law in problem.dependence.laws]
        self._laws = Laws(problem.x, [piece for pieces in self._pieces.values() for piece in pieces], laws)
        self._moves: dict[tuple[State, int], Move] = {}

    @abstractmethod
    def waiting(self, state: State) -> list[int]:
        """The batches whose arrival can still make a difference."""

    @abstractmethod
    def outcomes(self, state: State, piece: int, active: int) -> Iterator[tuple[Fraction, int, State]]:
        """Each probability, with the set that is selected and the next state. `state` has learned from the piece."""

    def move(self, masses: Masses, *batches: int) -> Move:
        """The arrival of these batches in turn, at states that have these probabilities."""
        gained: list[tuple[Fraction, Mapping[int, Fraction]]] = []
        for piece in chain.from_iterable(self._pieces[batch] for batch in batches):
            steps = [(mass, self._move_of_piece(state, piece)) for state, mass in masses.items()]
            gained += [(mass, step.gains) for mass, step in steps]
            masses = _weighted_sum((mass, step.following) for mass, step in steps)
        return Move(_weighted_sum(gained), masses)

    def _move_of_piece(self, state: State, piece: int) -> Move:
        if (state, piece) not in self._moves:
            limit_states(4 * len(self._moves))
            kept, knowledge = state
            met = self._laws.meeting(knowledge, piece)
            sights = self._laws.sights(met, piece, piece)
            total = sum(sights.values())
            move = Move(defaultdict(Fraction), defaultdict(Fraction))
            for (active, left), weight in sights.items():
                for share, taken, after in self.outcomes((kept, knowledge - met | left), piece, active):
                    chance = share * Fraction(weight, total)
                    move.following[after] += chance
                    for i in members(taken):
                        move.gains[i if active >> i & 1 else self.problem.n + i] += chance
            self._moves[state, piece] = move
        return self._moves[state, piece]


class GreedyPlayer(Player):
    """It keeps the sets of live elements that can still be added, and forgets each law that meets none of them."""

    def __init__(self, problem: Problem, batches: Sequence[int]) -> None:
        super().__init__(problem, batches, by_element=True)
        self._minors = Minors(problem.family, [i for i in in_order(problem, batches) if problem.x[i]])
        self.start = {self._remembered((self._minors.root, self._laws.start)): Fraction(1)}

    def waiting(self, state: State) -> list[int]:
        family, knowledge = state
        elements = self._minors.support(family) | self._laws.possible(knowledge)
        return [batch for batch in self.batches if batch & elements]

    def outcomes(self, state: State, piece: int, active: int) -> Iterator[tuple[Fraction, int, State]]:
        family, knowledge = state
        taken = active & self._minors.support(family)
        yield Fraction(1), taken, self._remembered((self._minors.minor(family, piece, taken), knowledge))

    def _remembered(self, state: State) -> State:
        family, knowledge = state
        return family, self._laws.meeting(knowledge, self._minors.support(family))


def in_order(problem: Problem, batches: Sequence[int]) -> Order:
    """The elements batch by batch, and within a batch in the instance's order."""
    return tuple(i for batch in batches for i in problem.constraint.order if batch >> i & 1)


def _weighted_sum(terms: Iterable[tuple[Fraction, Mapping[_Key, Fraction]]]) -> defaultdict[_Key, Fraction]:
    totals: defaultdict[_Key, Fraction] = defaultdict(Fraction)
    for weight, amounts in terms:
        for key, amount in amounts.items():
            totals[key] += weight * amount
    return totals
