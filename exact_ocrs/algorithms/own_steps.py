"""The steps of a user's `Rule` on one problem, and the numbering of its states."""

import dataclasses
import reprlib
from abc import ABC, abstractmethod
from typing import Any

from exact_ocrs.algorithms.own_rule import Rule
from exact_ocrs.arithmetic.rationals import abridged
from exact_ocrs.errors import InputError, printable
from exact_ocrs.evaluation.automata import Arrival
from exact_ocrs.problems.problem import Problem


class Steps(ABC):
    """A start and a step, whose answers are as `Rule` describes them, and have not been checked."""

    def __init__(self, problem: Problem) -> None:
        self.problem = problem

    @abstractmethod
    def start(self) -> Any:
        """A state, or a law of states."""

    @abstractmethod
    def step(self, state: Any, arrival: Arrival) -> Any:
        """A decision with the next state, or a law of those."""

    @abstractmethod
    def place(self, state: Any, arrival: Arrival) -> str:
        """The arguments that the user's function gets, for a message."""


class WrittenSteps(Steps):
    """The steps as the user wrote them."""

    def __init__(self, problem: Problem, rule: Rule) -> None:
        super().__init__(problem)
        self._rule = rule

    def start(self) -> Any:
        return self._rule._start

    def step(self, state: Any, arrival: Arrival) -> Any:
        label = self.problem.ground.labels[arrival.element]
        try:
            return self._rule._step(state, label, arrival.active, arrival.value)
        except Exception as error:
            error.add_note(f"raised by the rule at {self.place(state, arrival)}")
            raise

    def place(self, state: Any, arrival: Arrival) -> str:
        label = self.problem.ground.labels[arrival.element]
        value = "None" if arrival.value is None else abridged(arrival.value)
        return f"state = {shown(state)}, element = {label}, active = {arrival.active}, value = {value}"


class Numbering:
    """The user's states, numbered as they are met. Equal states share a number, so they must not differ."""

    def __init__(self) -> None:
        self.states: list[Any] = []
        self._numbers: dict[Any, int] = {}

    def number(self, state: Any) -> int:
        """Raises `InputError`, which names no place, if this cannot be a state."""
        try:
            number = self._numbers.setdefault(state, len(self.states))
        except TypeError:
            advice = "use a tuple for a list, and a frozenset for a set"
            raise InputError(f"the state {shown(state)} is not hashable; {advice}") from None
        if number == len(self.states):
            self.states.append(state)
        known = self.states[number]
        if not _are_alike(known, state):
            pair = f"the states {shown(known)} and {shown(state)}"
            raise InputError(f"{pair} are equal but differ, so one would be taken for the other; write both alike")
        return number


def shown(thing: Any) -> str:
    """A user's object, short and printable."""
    try:
        return printable(reprlib.repr(thing))
    except ValueError:  # Python refuses to spell a very long integer.
        return "a very long number"


def _are_alike(one: Any, other: Any) -> bool:
    """Whether they are equal and of one type, and so are their parts."""
    if one is other:
        return True
    if type(one) is not type(other) or one != other:
        return False
    if isinstance(one, tuple):
        return all(map(_are_alike, one, other))
    if isinstance(one, frozenset):
        counterparts = {member: member for member in other}
        return all(_are_alike(member, counterparts[member]) for member in one)
    if dataclasses.is_dataclass(one):
        names = [field.name for field in dataclasses.fields(one)]
        return all(_are_alike(getattr(one, name), getattr(other, name)) for name in names)
    return True
