"""A finite automaton that sees who is active in a batch, or in one element of it, and draws a set and a state."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from fractions import Fraction

from ..core.problem import Problem
from ..errors import Rejected, require
from ..evaluation.batch_players import Player, State
from ..evaluation.outcomes import Outcome
from ..models._online import OnlineModel
from ..reading.elements import read_set
from ..reading.numbers import mixture, whole
from ..reading.shapes import Json, flag, listed, table
from ..statement.spelling import pointer
from ._algorithm import Algorithm

# For a state, what is offered and its active set: each probability, with the set selected and the next state.
Steps = dict[tuple[int, int, int], list[tuple[Fraction, int, int]]]


class BatchAutomaton(Algorithm):
    """It needs a step for every state and offer that can occur together."""

    required_keys = "by_element start steps"
    takes_batches = True
    needs_batches = True

    def run(self, model: OnlineModel, digits: int) -> Outcome:
        raise Rejected("an automaton on batches is not defined under this arrival model")

    def player(self, batches: Sequence[int]) -> Player:
        return _Listed(self.problem, batches, self.entry)

    def in_words(self) -> str:
        return f"the automaton listed {pointer(self.key, self.entry)}"


class _Listed(Player):
    """It keeps the arrived set, the selected set and the automaton's state. So no state can hide an infeasible step."""

    def __init__(self, problem: Problem, batches: Sequence[int], entry: Json) -> None:
        super().__init__(problem, batches, flag(entry["by_element"], "by_element"))
        self._steps = _read_steps(problem, entry["steps"])
        self.start = defaultdict(Fraction)
        for share, keys in mixture(entry["start"], "the automaton's start", "state"):
            memory = whole(keys["state"], "a state")
            if share:
                self.start[(0, 0, memory), self._laws.start] += share

    def waiting(self, state: State) -> list[int]:
        (arrived, _, _), _ = state
        return [batch for batch in self.batches if not batch & arrived]

    def outcomes(self, state: State, piece: int, active: int) -> Iterator[tuple[Fraction, int, State]]:
        (arrived, selected, memory), knowledge = state
        require((memory, piece, active) in self._steps, "the automaton has no step for an offer that can occur")
        for share, taken, after in self._steps[memory, piece, active]:
            require(self.problem.family.feasible(selected | taken), "the automaton selects an infeasible set")
            yield share, taken, ((arrived | piece, selected | taken, after), knowledge)


def _read_steps(problem: Problem, written: Json) -> Steps:
    steps: Steps = {}
    for step in listed(written, "steps"):
        keys = table(step, "a step of the automaton", "state offered active outcomes")
        offered = read_set(problem.elements, keys["offered"], "offered")
        where = (whole(keys["state"], "a state"), offered, read_set(problem.elements, keys["active"], "active"))
        require(where not in steps, "two steps of the automaton have the same state and offer")
        steps[where] = []
        for share, outcome in mixture(keys["outcomes"], "a step's outcomes", "select state"):
            taken = read_set(problem.elements, outcome["select"], "select")
            after = whole(outcome["state"], "a state")
            require(not taken & ~offered, "the automaton selects an element that is not offered")
            if share:
                steps[where].append((share, taken, after))
    return steps


ALGORITHM = BatchAutomaton
