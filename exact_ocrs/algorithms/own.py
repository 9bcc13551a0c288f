"""The user's own scheme: a function of (arrived, selected, element)."""

import numbers
import pickle
import random
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from fractions import Fraction
from functools import lru_cache
from typing import Any

import numpy as np

from exact_ocrs.arithmetic.rationals import abridged, exact_text, read_probability
from exact_ocrs.errors import InputError, LimitError, note, quoted
from exact_ocrs.evaluation.performance import Performance, Request
from exact_ocrs.evaluation.stepwise import Stepwise
from exact_ocrs.limits import Budget
from exact_ocrs.problems.fields import Document
from exact_ocrs.problems.problem import Problem

SchemeFunction = Callable[[frozenset[str], frozenset[str], str], Any]
# The arrived set, the selected set and the element.
Key = tuple[int, int, int]

# Each question is repeated, and a short table so often that there are this many repeats in all.
_REPEATS = 500
_REPEATS_ON_SUSPICION = 20_000
_REPEATS_PER_TICK = 64
_ADVICE = (
    "For a coin, return its probability, such as Fraction(1, 2), and do not flip it; "
    "for a memory, use arrived and selected"
)


class NotAFunction(InputError):
    """The scheme gave two answers to one question."""


class OwnScheme(Stepwise):
    """The function is asked about each history that can occur, and its answers become a table.

    The table is the scheme only if the function would answer the same again, which `perform` puts to the test.
    """

    name = "your scheme"
    meaning = "a Python function of (arrived, selected, element)"
    certificate_name = "table"
    takes_batches = True

    def __init__(self, problem: Problem, budget: Budget, function: SchemeFunction) -> None:
        super().__init__(problem, budget)
        self._function: SchemeFunction | None = function
        self._table: dict[Key, Fraction] = {}
        self._named = lru_cache(maxsize=1024)(lambda mask: frozenset(problem.ground.names(mask)))

    def __getstate__(self) -> dict[str, Any]:
        """The function may not pickle, and the table is all that a finished evaluation needs."""
        return vars(self) | {"_function": None, "_named": None}

    def accept(self, arrived: int, selected: int, i: int) -> Fraction:
        key = (arrived, selected, i)
        if key not in self._table:
            chance = self._read(self._ask(key), key)
            if chance and not self.problem.family.feasible(selected | 1 << i):
                raise InputError(f"the scheme at {self._history(key)}: it accepts an element that is infeasible there")
            self._table[key] = chance
        return self._table[key]

    def perform(self, request: Request) -> Performance:
        with asking_again(self._table, self._require_same, request.budget, _ADVICE):
            return super().perform(request)

    def _require_same(self, key: Key, chance: Fraction) -> None:
        answer = second_answer(self._ask, key, self._changed)
        if isinstance(answer, int | Fraction) and answer == chance:
            return
        again = self._read(answer, key)
        if again != chance:
            raise self._changed(key, abridged(again))

    def _changed(self, key: Key, how: str) -> NotAFunction:
        return NotAFunction(
            f"the scheme is not a function of its arguments: at {self._history(key)} "
            f"it answered {abridged(self._table[key])}, and later {how}. {_ADVICE}"
        )

    def _ask(self, key: Key) -> Any:
        if self._function is None:
            raise InputError(f"the scheme's table has no row for {self._history(key)}")
        arrived, selected, i = key
        try:
            return self._function(self._named(arrived), self._named(selected), self.problem.ground.labels[i])
        except Exception as error:
            error.add_note(f"raised by the scheme at {self._history(key)}")
            raise

    def _read(self, answer: Any, key: Key) -> Fraction:
        return read_chance(answer, f"the scheme at {self._history(key)}")

    def _history(self, key: Key) -> str:
        arrived, selected, i = key
        ground = self.problem.ground
        return f"arrived = {ground.braces(arrived)}, selected = {ground.braces(selected)}, element = {ground.labels[i]}"

    def parameters(self) -> Document:
        return {"table": [self._row(key) for key in sorted(self._table)]}

    def _row(self, key: Key) -> Document:
        arrived, selected, i = key
        ground = self.problem.ground
        return {
            "arrived": ground.names(arrived),
            "selected": ground.names(selected),
            "element": ground.labels[i],
            "probability": exact_text(self._table[key]),
        }


def refuse_float(answer: Any, place: str, verb: str) -> None:
    """A float in a user's rule has been rounded already, and no one can say from what."""
    if isinstance(answer, numbers.Real) and not isinstance(answer, numbers.Rational):
        advice = "return" if verb == "it returned" else "use"
        raise InputError(f"{place}: {verb} the float {quoted(answer)}; {advice} a Fraction")


def read_chance(answer: Any, place: str, verb: str = "it returned") -> Fraction:
    """An exact probability, or a truth value."""
    refuse_float(answer, place, verb)
    if isinstance(answer, bool | np.bool_):
        return Fraction(int(answer))
    return read_probability(answer, place)


@contextmanager
def asking_again(
    answers: dict[Any, Any], require_same: Callable[[Any, Any], None], budget: Budget, advice: str
) -> Iterator[None]:
    """Around the work that fills `answers`: afterwards, test that the user's function would give them again."""
    generators = _shared_generators()
    yield
    # Drawing is no proof of a coin: a function may find one answer by a random method.
    has_drawn = _shared_generators() != generators
    least = _REPEATS_ON_SUSPICION if has_drawn else _REPEATS
    # Backward first and then shuffled, so that no counter or memory stays in step with the questions.
    rows = list(reversed(answers.items()))
    shuffler = random.Random(0)
    asked = 0
    while rows and asked < least:
        for question, answer in rows:
            require_same(question, answer)
            asked += 1
            if asked % _REPEATS_PER_TICK == 0:
                budget.tick()
        shuffler.shuffle(rows)
    if has_drawn:
        doubt = "random numbers were drawn while the scheme was asked, and the result holds only if "
        note(f"{doubt}its answers do not depend on them. {advice}")


def second_answer(ask: Callable[[Any], Any], question: Any, changed: Callable[[Any, str], NotAFunction]) -> Any:
    """The question was answered before. So an error now, unless it is a limit, shows that the function has changed."""
    try:
        return ask(question)
    except (LimitError, MemoryError):
        raise
    except Exception as error:
        raise changed(question, f"raised {type(error).__name__}") from error


def _shared_generators() -> tuple[object, bytes]:
    """The states of the generators behind `random.random` and `numpy.random.random`."""
    return random.getstate(), pickle.dumps(np.random.get_state(legacy=False))
