"""From a user's rule to its automaton, by asking about every state and arrival that can occur.

The rule's state need not say what is selected. So the search carries the selected set beside it, and meets every
way in which the rule could accept an infeasible element.
"""

import numbers
from collections.abc import Iterable, Mapping
from fractions import Fraction
from typing import Any

import numpy as np

from exact_ocrs.algorithms.own import NotAFunction, asking_again, read_chance, second_answer
from exact_ocrs.algorithms.own_steps import Numbering, Steps, shown
from exact_ocrs.arithmetic.rationals import require_total_one
from exact_ocrs.errors import InputError
from exact_ocrs.evaluation.automata import Arrival, Automaton, Outcomes, arrivals_of
from exact_ocrs.limits import Budget

# The arrived set, the selected set and the state's number.
Situation = tuple[int, int, int]
Key = tuple[int, Arrival]

# A listed outcome, with the user's state and its line of the certificate, takes the memory of this many states.
STATES_PER_OUTCOME = 10
_ADVICE = (
    "For a coin, return the probability of each outcome, and do not flip it; "
    "keep all memory in the state, which must compare by its content and never be changed in place"
)


class Recording:
    """The answers of one rule on one problem."""

    def __init__(self, steps: Steps, budget: Budget) -> None:
        self._steps = steps
        self._problem = steps.problem
        self._budget = budget
        self._arrivals = arrivals_of(steps.problem)
        self._numbering = Numbering()
        self._rows: dict[Key, Outcomes] = {}
        self._outcomes_listed = 0

    def automaton(self, orders: Iterable[Iterable[int | None]]) -> Automaton:
        """The rule in these orders. None stands for any element that is left."""
        start = self._read_start()
        with asking_again(self._rows, self._require_same, self._budget, _ADVICE):
            for order in orders:
                situations = [(0, 0, state) for state in start]
                for element in order:
                    situations = self._advance(situations, element)
        return Automaton(start, self._rows)

    def _advance(self, situations: list[Situation], element: int | None) -> list[Situation]:
        following: dict[Situation, None] = {}
        for arrived, selected, state in situations:
            coming = range(self._problem.size) if element is None else [element]
            for i in coming:
                if not arrived >> i & 1:
                    following |= dict.fromkeys(self._after(arrived, selected, state, i))
            self._budget.hold(len(following) + STATES_PER_OUTCOME * self._outcomes_listed)
        return list(following)

    def _after(self, arrived: int, selected: int, state: int, i: int) -> Iterable[Situation]:
        for arrival in self._arrivals[i]:
            key = (state, arrival)
            for accepts, after in self._row(key):
                if accepts and not self._problem.family.feasible(selected | 1 << i):
                    chosen = self._problem.ground.braces(selected)
                    fault = f"it accepts an element that is infeasible after selecting {chosen}"
                    raise InputError(f"the rule at {self._place(key)}: {fault}")
                yield arrived | 1 << i, selected | 1 << i if accepts else selected, after

    def _row(self, key: Key) -> Outcomes:
        if key not in self._rows:
            self._rows[key] = self._read(self._ask(key), key)
            self._outcomes_listed += len(self._rows[key])
        return self._rows[key]

    def _ask(self, key: Key) -> Any:
        state, arrival = key
        return self._steps.step(self._numbering.states[state], arrival)

    def _require_same(self, key: Key, outcomes: Outcomes) -> None:
        answer = second_answer(self._ask, key, self._changed)
        if self._read(answer, key) != outcomes:
            raise self._changed(key, "answered otherwise")

    def _changed(self, key: Key, how: str) -> NotAFunction:
        return NotAFunction(
            f"the rule is not a function of its arguments: asked again at {self._place(key)}, it {how}. {_ADVICE}"
        )

    def _read_start(self) -> dict[int, Fraction]:
        try:
            return {self._numbering.number(state): share for state, share in read_law(self._steps.start())}
        except InputError as error:
            raise InputError(f"the rule's start: {error}") from None

    def _read(self, answer: Any, key: Key) -> Outcomes:
        outcomes = {}
        try:
            for outcome, share in read_law(answer):
                accepts, state = decision_and_state(outcome)
                outcomes[accepts, self._numbering.number(state)] = share
        except InputError as error:
            raise InputError(f"the rule at {self._place(key)}: {error}") from None
        return outcomes

    def _place(self, key: Key) -> str:
        state, arrival = key
        return self._steps.place(self._numbering.states[state], arrival)


def read_law(answer: Any) -> list[tuple[Any, Fraction]]:
    """The outcomes that have a positive probability. What is no dict is one sure outcome."""
    if not isinstance(answer, Mapping):
        return [(answer, Fraction(1))]
    law = [(outcome, read_chance(share, "a probability", "found")) for outcome, share in answer.items()]
    require_total_one([share for _, share in law], "in its dict, where equal keys count once")
    return [(outcome, share) for outcome, share in law if share]


def decision_and_state(outcome: Any) -> tuple[bool, Any]:
    """One outcome of a step, once it is seen to be such a pair."""
    if not isinstance(outcome, tuple) or len(outcome) != 2:
        raise InputError(f"expected a pair (accept, next state), or a dict of such pairs, found {shown(outcome)}")
    decision, state = outcome
    if not isinstance(decision, numbers.Integral | np.bool_) or decision not in (0, 1):
        advice = "for a coin, return a dict from pairs to their probabilities"
        raise InputError(f"the decision must be True or False, not {shown(decision)}; {advice}")
    return bool(decision), state
