"""The adaptive model from its definition, with nothing merged. Slow, and easy to believe.

A history lists the arrivals in order, each as inactive, rejected or accepted, and both sides see all of it. A scheme
is given by a variable for each history and next element: the probability that the history occurs, if the elements are
named in its order, and that the scheme is then willing to accept. Every randomised scheme has such numbers, and
conversely their quotients are a scheme.
"""

from collections import defaultdict
from collections.abc import Hashable, Iterator
from enum import Enum, auto
from fractions import Fraction
from itertools import product

from exact_ocrs.arithmetic.simplex import LinearProgram
from exact_ocrs.constraints.sets import mask_of
from exact_ocrs.errors import LimitError
from exact_ocrs.limits import Budget
from exact_ocrs.problems.problem import Problem


class Outcome(Enum):
    INACTIVE = auto()
    REJECTED = auto()
    ACCEPTED = auto()


FullHistory = tuple[tuple[int, Outcome], ...]
# Coefficients by variable. `_ONE` stands for the number 1.
_Form = dict[Hashable, Fraction]

_ONE = "one"
_VALUE = "c"
_MOST_WITH_ADVERSARIES = 3
_MOST_WITH_HISTORIES = 5


def literal_value(problem: Problem, budget: Budget) -> Fraction:
    """By the most literal method that reaches this size."""
    if problem.size <= _MOST_WITH_ADVERSARIES:
        return against_every_adversary(problem, budget)
    if problem.size <= _MOST_WITH_HISTORIES:
        return over_full_histories(problem, budget)
    raise LimitError(f"the literal LP for an adaptive adversary takes at most {_MOST_WITH_HISTORIES} elements")


def against_every_adversary(problem: Problem, budget: Budget) -> Fraction:
    """The LP with a row for each element and each deterministic adversary."""
    schemes = _Schemes(problem, budget)

    def adversaries(history: FullHistory) -> Iterator[list[tuple[FullHistory, int]]]:
        """Each as a list of the histories that it can meet from here on, with the element that it then names."""
        to_come = schemes.to_come(history)
        if not to_come:
            yield []
        for i in to_come:
            for replies in product(*map(adversaries, schemes.after(history, i))):
                yield [(history, i), *(choice for reply in replies for choice in reply)]

    for adversary in adversaries(()):
        for element in problem.live:
            schemes.require(_VALUE, at_most=[("willing", history, i) for history, i in adversary if i == element])
    return schemes.best_value()


def over_full_histories(problem: Problem, budget: Budget) -> Fraction:
    """The LP in which each element's worst adversary is found by backward induction."""
    schemes = _Schemes(problem, budget)
    for element in problem.live:
        schemes.require(_VALUE, at_most=[("least", (), element)])
    for history in schemes.histories:
        to_come = schemes.to_come(history)
        for element, named in product(to_come, to_come):
            least = ("least", history, element)
            if named == element:
                schemes.require(least, at_most=[("willing", history, element)])
            else:
                schemes.require(least, at_most=[("least", longer, element) for longer in schemes.after(history, named)])
    return schemes.best_value()


class _Schemes:
    """An LP whose rows say, to begin with, that the variables ("willing", history, element) are a scheme."""

    def __init__(self, problem: Problem, budget: Budget) -> None:
        self._problem = problem
        self._budget = budget
        self._rows: list[_Form] = [{_VALUE: Fraction(1), _ONE: Fraction(-1)}]
        self.histories: list[FullHistory] = []
        self._visit((), {_ONE: Fraction(1)})

    def to_come(self, history: FullHistory) -> list[int]:
        arrived = {i for i, _ in history}
        return [i for i in range(self._problem.size) if i not in arrived]

    def after(self, history: FullHistory, i: int) -> list[FullHistory]:
        """The histories to which the arrival of i can lead."""
        outcomes = [Outcome.INACTIVE, Outcome.REJECTED]
        if self._fits(history, i):
            outcomes.append(Outcome.ACCEPTED)
        return [(*history, (i, outcome)) for outcome in outcomes]

    def require(self, variable: Hashable, at_most: list[Hashable]) -> None:
        """The variable is at most the sum of some others."""
        self._rows.append({variable: Fraction(1)} | dict.fromkeys(at_most, Fraction(-1)))

    def best_value(self) -> Fraction:
        columns: dict[Hashable, dict[int, Fraction]] = defaultdict(dict)
        for number, row in enumerate(self._rows):
            for variable, coefficient in row.items():
                columns[variable][number] = coefficient
        constants = columns.pop(_ONE)
        program = LinearProgram([-constants.get(number, 0) for number in range(len(self._rows))], self._budget)
        for variable, column in columns.items():
            program.add_column(int(variable == _VALUE), column)
        return program.solve().value

    def _fits(self, history: FullHistory, i: int) -> bool:
        selected = mask_of(j for j, outcome in history if outcome is Outcome.ACCEPTED)
        return self._problem.family.feasible(selected | 1 << i)

    def _visit(self, history: FullHistory, mass: _Form) -> None:
        self.histories.append(history)
        self._budget.hold(len(self.histories))
        for i in self.to_come(history):
            x = self._problem.x[i]
            willing = ("willing", history, i)
            room = mass if self._fits(history, i) else {}
            self._rows.append({willing: Fraction(1)} | _times(Fraction(-1), room))
            masses: dict[Outcome, _Form] = {
                Outcome.INACTIVE: _times(1 - x, mass),
                Outcome.REJECTED: _times(x, mass) | {willing: -x},
                Outcome.ACCEPTED: {willing: x},
            }
            if len(history) + 1 < self._problem.size:
                for longer in self.after(history, i):
                    _, outcome = longer[-1]
                    self._visit(longer, masses[outcome])


def _times(factor: Fraction, form: _Form) -> _Form:
    return {variable: factor * coefficient for variable, coefficient in form.items()}
