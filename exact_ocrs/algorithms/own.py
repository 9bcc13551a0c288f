"""The user's own scheme: a function of (arrived, selected, element)."""

import numbers
from collections.abc import Callable
from fractions import Fraction
from typing import Any

import numpy as np

from exact_ocrs.algorithms.stepwise import Stepwise
from exact_ocrs.arithmetic.rationals import exact_text, read_probability
from exact_ocrs.errors import InputError, quoted
from exact_ocrs.instances.fields import Document
from exact_ocrs.instances.problem import Problem

SchemeFunction = Callable[[frozenset[str], frozenset[str], str], Any]


class OwnScheme(Stepwise):
    """The function is asked once about each history that can occur, and its answers become a table."""

    name = "table"

    def __init__(self, problem: Problem, function: SchemeFunction) -> None:
        super().__init__(problem)
        self._function: SchemeFunction | None = function
        self._table: dict[tuple[int, int, int], Fraction] = {}

    def __getstate__(self) -> dict[str, Any]:
        return vars(self) | {"_function": None}  # The table is all that a finished evaluation needs.

    def accept(self, arrived: int, selected: int, i: int) -> Fraction:
        if (arrived, selected, i) not in self._table:
            self._table[arrived, selected, i] = self._ask(arrived, selected, i)
        return self._table[arrived, selected, i]

    def _ask(self, arrived: int, selected: int, i: int) -> Fraction:
        ground = self.problem.ground
        history = (
            f"arrived = {ground.braces(arrived)}, selected = {ground.braces(selected)}, element = {ground.labels[i]}"
        )
        if self._function is None:
            raise InputError(f"the scheme's table has no row for {history}")
        try:
            answer = self._function(
                frozenset(ground.names(arrived)), frozenset(ground.names(selected)), ground.labels[i]
            )
        except Exception as error:
            error.add_note(f"raised by the scheme at {history}")
            raise
        if isinstance(answer, numbers.Real) and not isinstance(answer, numbers.Rational):
            raise InputError(f"the scheme at {history}: it returned the float {quoted(answer)}; return a Fraction")
        chance = read_probability(
            int(answer) if isinstance(answer, bool | np.bool_) else answer, f"the scheme at {history}"
        )
        if chance and not self.problem.family.feasible(selected | 1 << i):
            raise InputError(f"the scheme at {history}: it accepts an element that is infeasible there")
        return chance

    def parameters(self) -> Document:
        ground = self.problem.ground
        rows = [
            {
                "arrived": ground.names(a),
                "selected": ground.names(s),
                "element": ground.labels[i],
                "probability": exact_text(p),
            }
            for (a, s, i), p in sorted(self._table.items())
        ]
        return {"table": rows}
