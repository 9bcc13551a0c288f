"""A scheme that can be run on arriving elements."""

import random
from collections.abc import Iterable, Sequence
from fractions import Fraction
from typing import Any

from exact_ocrs.arithmetic.rationals import abridged, read_integer, read_nonnegative
from exact_ocrs.errors import InputError, quoted
from exact_ocrs.evaluation.algorithm import Algorithm
from exact_ocrs.evaluation.yardsticks import distributions
from exact_ocrs.models.chance import draw
from exact_ocrs.models.model import ArrivalModel, Responder, Rules
from exact_ocrs.problems.ex_ante import top_quantile
from exact_ocrs.problems.problem import Order, Problem
from exact_ocrs.states.graph import History

Seed = int | random.Random | None


class AlgorithmRules(Rules):
    def __init__(self, problem: Problem, model: ArrivalModel, mixture: Sequence[tuple[Fraction, Algorithm]]) -> None:
        self.problem = problem
        self.model = model
        self.shares, self._algorithms = ([weight for weight, _ in mixture], [algorithm for _, algorithm in mixture])
        self.sees_values = all(each.sees_values and each.problem is problem for each in self._algorithms)

    def responder(self, number: int, rng: random.Random) -> Responder:
        return self._algorithms[number].responder(rng)


class Scheme:
    """Running a scheme draws random coins; nothing that exact-ocrs reports depends on a run.

    >>> from exact_ocrs import solve
    >>> run = solve("uniform:1,2").scheme.start(seed=0)
    >>> run.offer(1, active=False), run.offer(2), run.selected
    (False, True, frozenset({'2'}))
    """

    def __init__(self, rules: Rules) -> None:
        self._rules = rules

    def start(self, seed: Seed = None, order: Iterable[Any] | None = None) -> "Run":
        """Begin one online run. `order` tells the scheme which order was drawn, where it may know one of several."""
        problem = self._rules.problem
        return Run(self._rules, _generator(seed), None if order is None else problem.ground.read_order(order, "order"))

    def run(self, active: Iterable[Any], order: Iterable[Any] | None = None, seed: Seed = None) -> frozenset[str]:
        """The elements selected from one active set. Without `order`, it is drawn as the arrival model says."""
        rules, rng, ground = self._rules, _generator(seed), self._rules.problem.ground
        chosen = ground.read_set(active, "active")
        if not rules.model.is_online:
            return frozenset(ground.names(rules.select_at_once(draw(rules.shares, rng), chosen, rng)))
        if order is not None:
            arriving = ground.read_order(order, "order")
        else:
            arriving = rules.model.draw_order(rules.problem, rng)
        run = Run(rules, rng, arriving)
        for i in arriving:
            run.offer(ground.labels[i], bool(chosen >> i & 1))
        return run.selected


class Run:
    """One run of a scheme. Offer every element as it arrives, the inactive ones too."""

    def __init__(self, rules: Rules, rng: random.Random, order: Order | None) -> None:
        self._problem, self._rng, self._branch = rules.problem, rng, 0
        self._sees_values = rules.sees_values
        self._order: Order | None = None
        if known := rules.model.told_orders(rules.problem):
            if order is None and len(known) > 1:
                raise InputError("order: this scheme must be told at the start which order was drawn")
            self._order = known[0][1] if order is None else order
            if not (branches := [k for k, (_, own) in enumerate(known) if own == self._order]):
                raise InputError("order: the scheme was not made for this order")
            weights = [known[k][0] for k in branches]
            self._branch = branches[draw([weight / sum(weights) for weight in weights], rng)]
        self._respond = rules.responder(draw(rules.shares, rng), rng)
        self._arrived: Order = ()
        self._selected = 0

    @property
    def selected(self) -> frozenset[str]:
        return frozenset(self._problem.ground.names(self._selected))

    def offer(self, element: Any, active: bool = True) -> bool:
        """The element arrives. Returns whether it is selected."""
        if active not in (True, False):
            raise InputError(f"active: expected True or False, found {quoted(active)}")
        return self._arrive(self._next(element), active, None)

    def offer_value(self, element: Any, value: Any) -> bool:
        """The element arrives with its value, and is active if that lies in its top x quantile (Lemma 3.3)."""
        i, worth = self._next(element), read_nonnegative(value, "value")
        if self._problem.y is None:
            raise InputError("the instance has neither 'y' nor 'values', so offer its elements as active or not")
        atoms = distributions(self._problem)[i]
        if not (probability := sum(p for own, p in atoms if own == worth)):
            raise InputError(f"value: element {quoted(element)} never takes the value {abridged(worth)}")
        share = sum((p for own, p in top_quantile(atoms, self._problem.x[i]) if own == worth), Fraction(0))
        if self._sees_values:
            return self._arrive(i, True, worth)
        return self._arrive(i, self._coin(share / probability), None)

    def _next(self, element: Any) -> int:
        ground = self._problem.ground
        if (i := ground.position(element, "element")) in self._arrived:
            raise InputError(f"element {quoted(ground.labels[i])} has already arrived")
        if self._order is not None and (due := self._order[len(self._arrived)]) != i:
            raise InputError(f"element {quoted(ground.labels[due])} comes next in the order that the scheme knows")
        return i

    def _arrive(self, i: int, active: bool, value: Fraction | None) -> bool:
        history = History(self._arrived, self._selected, i, self._branch, value)
        accepted = bool(active and (self._problem.x[i] or value)) and self._coin(self._respond(history))
        self._arrived, self._selected = (*self._arrived, i), self._selected | accepted << i
        return accepted

    def _coin(self, chance: Fraction) -> bool:
        return self._rng.randrange(chance.denominator) < chance.numerator


def _generator(seed: Seed) -> random.Random:
    if isinstance(seed, random.Random):
        return seed
    return random.Random(None if seed is None else read_integer(seed, "seed"))
