"""From a user's rule to its listing on batches, by asking about each offer as it first occurs."""

from abc import ABC, abstractmethod
from collections import defaultdict
from collections.abc import Iterator
from contextlib import contextmanager
from fractions import Fraction
from typing import Any

from exact_ocrs.algorithms.own import NotAFunction, SchemeFunction, asking_again, read_chance, second_answer
from exact_ocrs.algorithms.own_recording import STATES_PER_OUTCOME, decision_and_state, read_law
from exact_ocrs.algorithms.own_rule import BatchFunction, Past
from exact_ocrs.algorithms.own_steps import Numbering, Steps, shown
from exact_ocrs.constraints.sets import members
from exact_ocrs.errors import InputError
from exact_ocrs.evaluation.automata import Arrival
from exact_ocrs.evaluation.batch_players import Listing, Offer, Outcomes, in_order
from exact_ocrs.limits import Budget
from exact_ocrs.problems.problem import Problem

_ADVICE = "For a coin, return the probability of each outcome, and do not flip it; keep no memory outside the arguments"


class BatchRecording(Listing, ABC):
    """A listing that grows as it is consulted. A subclass knows how one form of rule is asked."""

    def __init__(self, problem: Problem, by_element: bool, start: Any, budget: Budget) -> None:
        super().__init__(by_element)
        self._problem = problem
        self._budget = budget
        self._numbering = Numbering()
        self._outcomes_listed = 0
        try:
            self.start = {self._numbering.number(state): share for state, share in read_law(start)}
        except InputError as error:
            raise InputError(f"the rule's start: {error}") from None

    @abstractmethod
    def _ask(self, offer: Offer) -> Any:
        """The rule's answer, as it gives it."""

    @abstractmethod
    def _meaning(self, outcome: Any, offer: Offer) -> tuple[int, Any]:
        """The set that one outcome of an answer selects, and the next state."""

    def answer(self, offer: Offer) -> Outcomes:
        if offer not in self.rows:
            self.rows[offer] = self._read(self._ask(offer), offer)
            self._outcomes_listed += len(self.rows[offer])
            self._budget.hold(STATES_PER_OUTCOME * self._outcomes_listed)
        return self.rows[offer]

    @contextmanager
    def asking_again(self) -> Iterator[None]:
        """Around the work that consults it: afterwards, test that the rule would give the same answers."""
        with asking_again(self.rows, self._require_same, self._budget, _ADVICE):
            yield

    def finished(self) -> Listing:
        """The answers, without the user's code."""
        return Listing(self.by_element, self.start, self.rows)

    def _state(self, offer: Offer) -> Any:
        return self._numbering.states[offer.state]

    def _read(self, answer: Any, offer: Offer) -> Outcomes:
        outcomes: Outcomes = defaultdict(Fraction)
        try:
            for outcome, share in read_law(answer):
                taken, state = self._meaning(outcome, offer)
                outcomes[taken, self._numbering.number(state)] += share
        except InputError as error:
            raise InputError(f"the rule at {self.place(offer)}: {error}") from None
        return dict(outcomes)

    def _require_same(self, offer: Offer, outcomes: Outcomes) -> None:
        if self._read(second_answer(self._ask, offer, self._changed), offer) != outcomes:
            raise self._changed(offer, "answered otherwise")

    def _changed(self, offer: Offer, how: str) -> NotAFunction:
        where = self.place(offer)
        return NotAFunction(f"the rule is not a function of its arguments: asked again at {where}, it {how}. {_ADVICE}")


class OfWholeBatches(BatchRecording):
    """`Rule.on_batches`. A state is the arrived, the active and the selected set."""

    def __init__(self, problem: Problem, choose: BatchFunction, budget: Budget) -> None:
        super().__init__(problem, False, (0, 0, 0), budget)
        self._choose = choose

    def place(self, offer: Offer) -> str:
        sets = map(self._problem.ground.braces, (*self._state(offer), offer.piece, offer.active))
        return "past = (arrived {}, active {}, selected {}), batch = {}, active = {}".format(*sets)

    def _ask(self, offer: Offer) -> Any:
        if not offer.active:
            return ()
        ground = self._problem.ground
        past = Past(*(frozenset(ground.names(each)) for each in self._state(offer)))
        batch = tuple(ground.in_order(in_order(self._problem, [offer.piece])))
        active = tuple(ground.in_order(in_order(self._problem, [offer.active])))
        try:
            return self._choose(past, batch, active)
        except Exception as error:
            error.add_note(f"raised by the rule at {self.place(offer)}")
            raise

    def _meaning(self, outcome: Any, offer: Offer) -> tuple[int, Any]:
        if not isinstance(outcome, set | frozenset | tuple | list):
            expected = "a set, list or tuple of elements, or a dict from such to probabilities"
            raise InputError(f"expected {expected}, found {shown(outcome)}")
        ground = self._problem.ground
        taken = ground.read_set(list(outcome), "the set to select")
        if taken & ~offer.active:
            raise InputError(f"it selects {ground.braces(taken & ~offer.active)}, which is not active in this batch")
        arrived, active, selected = self._state(offer)
        return taken, (arrived | offer.piece, active | offer.active, selected | taken)


class OfElements(BatchRecording):
    """A rule that is shown one element at a time, the inactive ones too. It must need no `values`."""

    def __init__(self, steps: Steps, budget: Budget) -> None:
        super().__init__(steps.problem, True, steps.start(), budget)
        self._steps = steps

    def place(self, offer: Offer) -> str:
        return self._steps.place(self._state(offer), self._arrival(offer))

    def _ask(self, offer: Offer) -> Any:
        return self._steps.step(self._state(offer), self._arrival(offer))

    def _meaning(self, outcome: Any, offer: Offer) -> tuple[int, Any]:
        accepts, state = decision_and_state(outcome)
        return offer.piece if accepts else 0, state

    def _arrival(self, offer: Offer) -> Arrival:
        (i,) = members(offer.piece)
        y = self._problem.y
        if y is None:
            return Arrival(i, bool(offer.active), None)
        return Arrival(i, bool(offer.active), y[i] if offer.active else Fraction(0))


class FunctionSteps(Steps):
    """A function of (arrived, selected, element). A state is the two sets."""

    def __init__(self, problem: Problem, function: SchemeFunction) -> None:
        super().__init__(problem)
        self._function = function

    def start(self) -> tuple[int, int]:
        return 0, 0

    def step(self, state: tuple[int, int], arrival: Arrival) -> dict[tuple[bool, tuple[int, int]], Fraction]:
        arrived, selected = state
        bit = 1 << arrival.element
        chance = self._chance(state, arrival) if arrival.active else Fraction(0)
        return {(True, (arrived | bit, selected | bit)): chance, (False, (arrived | bit, selected)): 1 - chance}

    def place(self, state: tuple[int, int], arrival: Arrival) -> str:
        ground = self.problem.ground
        arrived, selected = map(ground.braces, state)
        return f"arrived = {arrived}, selected = {selected}, element = {ground.labels[arrival.element]}"

    def _chance(self, state: tuple[int, int], arrival: Arrival) -> Fraction:
        ground = self.problem.ground
        arrived, selected = (frozenset(ground.names(each)) for each in state)
        place = f"the scheme at {self.place(state, arrival)}"
        try:
            answer = self._function(arrived, selected, ground.labels[arrival.element])
        except Exception as error:
            error.add_note(f"raised by {place}")
            raise
        return read_chance(answer, place)
