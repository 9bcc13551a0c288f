"""A given rule that is offered batches, as a random step from state to state.

A rule takes a batch in *pieces*: the whole batch at once, or its elements one by one in the instance's order. A state
holds all that the future depends on, which includes the conditional laws of the elements still to come.
"""

from abc import ABC, abstractmethod
from collections import defaultdict
from collections.abc import Hashable, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any, NamedTuple

from exact_ocrs.constraints.sets import members
from exact_ocrs.errors import InputError
from exact_ocrs.limits import Budget
from exact_ocrs.models.batched.rules import dependence_of
from exact_ocrs.problems.problem import Problem
from exact_ocrs.states.batches.laws import Knowledge, Laws
from exact_ocrs.states.batches.minors import Minors

# The probability of each state.
Masses = dict[Any, Fraction]
# The probability of each pair of a set that is selected and a next state.
Outcomes = dict[tuple[int, Any], Fraction]


class Move(NamedTuple):
    """What one arrival brings.

    With n elements, `gains` has under i the probability that i is selected and active, and under n + i that it is
    selected and inactive.
    """

    gains: dict[int, Fraction]
    following: Masses


class Offer(NamedTuple):
    """A piece with its active set, which meets an automaton in a numbered state."""

    state: int
    piece: int
    active: int


@dataclass
class Listing:
    """A rule as a finite automaton. No probability is 0."""

    by_element: bool
    start: Masses = field(default_factory=dict)
    rows: dict[Offer, Outcomes] = field(default_factory=dict)

    def answer(self, offer: Offer) -> Outcomes:
        """What the rule does."""
        return self.rows[offer]

    def place(self, offer: Offer) -> str:
        """The offer, for a message."""
        return f"state {offer.state}"


class Player(ABC):
    """One rule on one problem. `batches` are sets of elements."""

    start: Masses

    def __init__(self, problem: Problem, batches: Sequence[int], by_element: bool, budget: Budget) -> None:
        self.problem = problem
        self.batches = batches
        self.budget = budget
        self.pieces = {batch: [batch] for batch in batches}
        if by_element:
            self.pieces = {batch: [1 << i for i in in_order(problem, [batch])] for batch in batches}
        every_piece = [piece for pieces in self.pieces.values() for piece in pieces]
        self._laws = Laws(problem.x, every_piece, dependence_of(problem).laws, budget)
        self._moves: dict[tuple[Hashable, int], Move] = {}

    @abstractmethod
    def waiting(self, state: Any) -> list[int]:
        """The batches whose arrival can still make a difference. Each arrival leaves fewer."""

    @abstractmethod
    def outcomes(self, state: Any, piece: int, active: int) -> Outcomes:
        """What the rule does with a piece of which exactly these elements are active."""

    def move(self, masses: Masses, batch: int) -> Move:
        """The arrival of a batch, at states that have these probabilities."""
        gains: dict[int, Fraction] = defaultdict(Fraction)
        for piece in self.pieces[batch]:
            following: Masses = defaultdict(Fraction)
            for state, mass in masses.items():
                move = self._move_of_piece(state, piece)
                for i, gain in move.gains.items():
                    gains[i] += mass * gain
                for after, chance in move.following.items():
                    following[after] += mass * chance
            masses = following
        return Move(gains, masses)

    def _move_of_piece(self, state: Any, piece: int) -> Move:
        if (state, piece) not in self._moves:
            move = Move(defaultdict(Fraction), defaultdict(Fraction))
            sights = self._laws.sights(self._laws.met_by(state.knowledge, piece), piece, piece)
            total = sum(sight.weight for sight in sights)
            for weight, active, _ in sights:
                self.budget.tick()
                for (taken, after), share in self.outcomes(state, piece, active).items():
                    chance = share * Fraction(weight, total)
                    move.following[after] += chance
                    for i in members(taken):
                        move.gains[i if active >> i & 1 else self.problem.size + i] += chance
            self._moves[state, piece] = move
            self.budget.hold(len(self._moves))
        return self._moves[state, piece]


class _Residual(NamedTuple):
    family: int
    knowledge: Knowledge


class GreedyPlayer(Player):
    """Histories merge if they leave the same sets to add, and the same laws among those that meet these sets."""

    def __init__(self, problem: Problem, batches: Sequence[int], budget: Budget) -> None:
        super().__init__(problem, batches, True, budget)
        live = [i for i in in_order(problem, batches) if problem.x[i]]
        self._minors = Minors(problem.family, live, budget, split=False)
        self.start = {self._remembered(self._minors.root, self._laws.start): Fraction(1)}

    def waiting(self, state: _Residual) -> list[int]:
        """A batch that offers nothing may still tell who will be active later."""
        elements = self._minors.support[state.family] | self._laws.possible(state.knowledge)
        return [batch for batch in self.batches if batch & elements]

    def outcomes(self, state: _Residual, piece: int, active: int) -> Outcomes:
        taken = active & self._minors.support[state.family]
        family = self._minors.minor(state.family, piece, taken)
        knowledge = self._laws.conditioned(state.knowledge, piece, active)
        return {(taken, self._remembered(family, knowledge)): Fraction(1)}

    def _remembered(self, family: int, knowledge: Knowledge) -> _Residual:
        return _Residual(family, self._laws.met_by(knowledge, self._minors.support[family]))


class _Situation(NamedTuple):
    arrived: int
    selected: int
    memory: int
    knowledge: Knowledge


class ListedPlayer(Player):
    """The selected set is kept beside the automaton's state, so that no infeasible step goes unseen."""

    def __init__(self, problem: Problem, batches: Sequence[int], listing: Listing, budget: Budget) -> None:
        super().__init__(problem, batches, listing.by_element, budget)
        self._listing = listing
        self.start = {_Situation(0, 0, memory, self._laws.start): share for memory, share in listing.start.items()}

    def waiting(self, state: _Situation) -> list[int]:
        return [batch for batch in self.batches if not batch & state.arrived]

    def outcomes(self, state: _Situation, piece: int, active: int) -> Outcomes:
        offer = Offer(state.memory, piece, active)
        knowledge = self._laws.conditioned(state.knowledge, piece, active)
        outcomes = {}
        for (taken, memory), share in self._listing.answer(offer).items():
            selected = state.selected | taken
            if taken and not self.problem.family.feasible(selected):
                braces = self.problem.ground.braces
                fault = f"it selects {braces(taken)}, which is infeasible after selecting {braces(state.selected)}"
                raise InputError(f"the rule at {self._listing.place(offer)}: {fault}")
            outcomes[taken, _Situation(state.arrived | piece, selected, memory, knowledge)] = share
        return outcomes


def in_order(problem: Problem, batches: Sequence[int]) -> tuple[int, ...]:
    """The elements batch by batch, and within a batch in the instance's order."""
    return tuple(i for batch in batches for i in problem.order if batch >> i & 1)
