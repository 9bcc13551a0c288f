"""Rules that decide from the arrived and selected sets. They are evaluated by a walk through every history."""

import random
from abc import abstractmethod
from collections.abc import Iterable, Sequence
from fractions import Fraction
from functools import cached_property
from math import comb
from typing import final

from flint import fmpq

from exact_ocrs.arithmetic.enclosures import Number
from exact_ocrs.arithmetic.rationals import to_fmpq, to_fraction
from exact_ocrs.constraints.sets import mask_of
from exact_ocrs.evaluation.algorithm import Algorithm
from exact_ocrs.evaluation.domains import require_values
from exact_ocrs.evaluation.performance import Performance, Request
from exact_ocrs.evaluation.walk import ZERO, Step, Walk
from exact_ocrs.evaluation.worst_order import order_of_least_selectability, order_of_least_value
from exact_ocrs.evaluation.yardsticks import distributions
from exact_ocrs.limits import Budget, Forecast
from exact_ocrs.models.model import Ordering, Responder
from exact_ocrs.problems.ex_ante import Distribution, top_quantile
from exact_ocrs.problems.problem import Order, Problem
from exact_ocrs.problems.situations import Recall
from exact_ocrs.states.graph import History

_NOTHING = Step(ZERO, ZERO)


class Stepwise(Algorithm):
    """An algorithm of this kind states its rule in `accept`."""

    recall: Recall | None = Recall.SELECTED

    @abstractmethod
    def accept(self, arrived: int, selected: int, i: int) -> Fraction | bool:
        """The probability of accepting i if it is active. It must be 0 where i is infeasible."""

    def memory(self, selected: int) -> int:
        """A set on which the rule acts as it does on the selected one. It gets this in place of `selected`."""
        return selected

    def walk(self, budget: Budget) -> Walk:
        """A walk through this rule's histories."""
        return Walk(self.problem.size, self._step, self.memory, budget)

    def perform(self, request: Request) -> Performance:
        return performance_of_walk(self.walk(request.budget), self.problem, request)

    def responder(self, rng: random.Random) -> Responder:
        def respond(history: History) -> Fraction:
            return Fraction(self.accept(mask_of(history.arrived), self.memory(history.selected), history.element))

        return respond

    def _step(self, arrived: int, selected: int, i: int) -> Step:
        x = self.problem.x[i]
        if not x:
            return _NOTHING
        acceptance = self.accept(arrived, selected, i)
        if not acceptance:
            return _NOTHING
        chance = to_fmpq(x) * to_fmpq(acceptance)
        y = self.problem.y
        return Step(chance, chance * to_fmpq(y[i]) if y else ZERO)


class SeesValues(Stepwise):
    """An algorithm of this kind states its rule in `accept_value`, and may accept an element that is inactive."""

    sees_values = True
    needs_values = True

    @abstractmethod
    def accept_value(self, arrived: int, selected: int, i: int, value: Fraction) -> Fraction | bool:
        """The probability of accepting i if it has this value."""

    @final
    def accept(self, arrived: int, selected: int, i: int) -> Fraction | bool:
        """An element that is offered only as active is worth y_i."""
        y = require_values(self.problem, self.name)
        return self.accept_value(arrived, selected, i, y[i])

    @cached_property
    def distributions(self) -> list[Distribution]:
        """The distribution of each element's value."""
        require_values(self.problem, self.name)
        return distributions(self.problem)

    def responder(self, rng: random.Random) -> Responder:
        respond_to_active = super().responder(rng)

        def respond(history: History) -> Fraction:
            if history.value is None:
                return respond_to_active(history)
            arrived = mask_of(history.arrived)
            selected = self.memory(history.selected)
            return Fraction(self.accept_value(arrived, selected, history.element, history.value))

        return respond

    def _step(self, arrived: int, selected: int, i: int) -> Step:
        chance = worth = inactive = ZERO
        for value, whole in self._atoms[i]:
            acceptance = self.accept_value(arrived, selected, i, value)
            if acceptance:
                share = to_fmpq(acceptance)
                chance += share * whole.chance
                worth += share * whole.worth
                inactive += share * whole.inactive
        return Step(chance, worth, inactive)

    @cached_property
    def _atoms(self) -> list[list[tuple[Fraction, Step]]]:
        """Each element's values, each with what comes of always accepting it."""
        return [_by_value(atoms, x) for atoms, x in zip(self.distributions, self.problem.x)]


def _by_value(atoms: Distribution, x: Fraction) -> list[tuple[Fraction, Step]]:
    chances = _merged(atoms)
    active = _merged(top_quantile(atoms, x))
    steps = []
    for value, chance in chances.items():
        inactive = chance - active.get(value, ZERO)
        steps.append((value, Step(chance, chance * to_fmpq(value), inactive)))
    return steps


def _merged(atoms: Distribution) -> dict[Fraction, fmpq]:
    chances: dict[Fraction, fmpq] = {}
    for value, chance in atoms:
        chances[value] = chances.get(value, ZERO) + to_fmpq(chance)
    return chances


def performance_of_walk(walk: Walk, problem: Problem, request: Request) -> Performance:
    """What the walk's rule achieves in the requested model."""
    if request.model.ordering is Ordering.WORST:
        if request.minimises == "value":
            worst = order_of_least_selectability(walk, problem.x)
        else:
            worst = order_of_least_value(walk)
        return _average(walk, [(Fraction(1), worst)], worst)
    if request.model.ordering is Ordering.RANDOM:
        # Halfway, any half of the elements may have arrived.
        halfway = Forecast(comb(walk.size, walk.size // 2), is_bound=True)
        with walk.budget.foreseeing(lambda _: halfway):
            return _average(walk, [(Fraction(1), [None] * walk.size)])
    return _average(walk, request.model.told_orders(problem) or [])


def _average(
    walk: Walk, orders: Sequence[tuple[Fraction, Iterable[int | None]]], worst: Order | None = None
) -> Performance:
    """The performance when one of these orders is drawn."""
    selection = [ZERO] * walk.size
    inactive = [ZERO] * walk.size
    value = ZERO
    for probability, order in orders:
        share = to_fmpq(probability)
        tally = walk.run(order)
        value += share * tally.value
        for i in range(walk.size):
            selection[i] += share * tally.selection[i]
            inactive[i] += share * tally.inactive[i]
    selected: list[Number] = [to_fraction(probability) for probability in selection]
    return Performance(selected, to_fraction(value), worst, [to_fraction(part) for part in inactive])
