"""One run of an online scheme, element by element."""

import random
from fractions import Fraction
from typing import Any

from exact_ocrs.arithmetic.rationals import abridged, read_nonnegative
from exact_ocrs.errors import InputError, quoted
from exact_ocrs.evaluation.automata import AutomatonRun
from exact_ocrs.evaluation.yardsticks import distributions
from exact_ocrs.models.chance import draw
from exact_ocrs.models.model import Orders, Rules
from exact_ocrs.models.naming import NamingRules
from exact_ocrs.problems.ex_ante import Distribution, top_quantile
from exact_ocrs.problems.problem import Order
from exact_ocrs.states.graph import History


class Run:
    """One run of a scheme. Offer every element as it arrives, the inactive ones too.

    >>> from exact_ocrs import evaluate
    >>> run = evaluate("uniform:1,3", "greedy").scheme.start()
    >>> run.offer(1, active=False), run.offer(2), run.offer(3)
    (False, True, False)
    """

    def __init__(self, rules: Rules, rng: random.Random, order: Order | None) -> None:
        self._problem = rules.problem
        self._rng = rng
        self._sees_values = rules.sees_values
        # The order that the scheme is told, if any, and its place among those that the model can draw.
        self._order: Order | None = None
        self._branch = 0
        known = rules.model.told_orders(rules.problem)
        if known:
            self._branch = _draw_branch(known, order, rng)
            _, self._order = known[self._branch]
        number = draw(rules.shares, rng)
        self._respond = rules.responder(number, rng)
        self._arrived: Order = ()
        self._selected = 0
        # How the scheme names each next element, if it does, and the one that it has named.
        self._name = rules.namer(number, rng) if isinstance(rules, NamingRules) else None
        if self._name is not None and order is not None:
            raise InputError("order: this scheme names each next element itself, so it takes no order")
        self._named = self._ask_for_next()

    @property
    def selected(self) -> frozenset[str]:
        """The elements selected so far."""
        return frozenset(self._problem.ground.names(self._selected))

    def next_element(self) -> str | None:
        """In a free order: the element that the scheme wants to be offered next, or None if it wants no more.

        >>> from exact_ocrs import solve
        >>> run = solve("uniform:1,2", "free").scheme.start(seed=0)
        >>> run.offer(run.next_element()), run.next_element()
        (True, None)
        """
        if self._name is None:
            raise InputError("this scheme does not choose the next element; only one for the arrival model 'free' does")
        return None if self._named is None else self._problem.ground.labels[self._named]

    def offer(self, element: Any, active: bool = True) -> bool:
        """The element arrives. Returns whether it is selected."""
        if active not in (True, False):
            raise InputError(f"active: expected True or False, found {quoted(active)}")
        return self._arrive(self._next(element), active)

    def offer_value(self, element: Any, value: Any) -> bool:
        """The element arrives with its value, and is active if that lies in its top x quantile (Lemma 3.3).

        >>> from exact_ocrs import Instance, evaluate
        >>> instance = Instance(kind="uniform", rank=1, x=["1/2", "1/2"], y=[1, 9])
        >>> run = evaluate(instance, "threshold").scheme.start()
        >>> run.offer_value(1, 1), run.offer_value(2, 9)
        (False, True)
        """
        i = self._next(element)
        worth = read_nonnegative(value, "value")
        if self._problem.y is None:
            raise InputError("the instance has neither 'y' nor 'values', so offer its elements as active or not")
        atoms = distributions(self._problem)[i]
        probability = _probability_of(worth, atoms)
        if not probability:
            raise InputError(f"value: element {quoted(element)} never takes the value {abridged(worth)}")
        if self._sees_values:
            return self._arrive(i, True, worth)
        # A value may straddle the edge of the top quantile. A coin then says on which side it falls.
        in_top_quantile = _probability_of(worth, top_quantile(atoms, self._problem.x[i]))
        active = self._coin(in_top_quantile / probability)
        sees_both = isinstance(self._respond, AutomatonRun)
        return self._arrive(i, active, worth if sees_both else None)

    def _next(self, element: Any) -> int:
        """The element's position, if it may arrive now."""
        ground = self._problem.ground
        i = ground.position(element, "element")
        if i in self._arrived:
            raise InputError(f"element {quoted(ground.labels[i])} has already arrived")
        if self._name is not None and i != self._named:
            wanted = "no more elements" if self._named is None else f"element {quoted(ground.labels[self._named])} next"
            raise InputError(f"the scheme chooses the order, and wants {wanted}: ask next_element()")
        due = i if self._order is None else self._order[len(self._arrived)]
        if due != i:
            raise InputError(f"element {quoted(ground.labels[due])} comes next in the order that the scheme knows")
        return i

    def _arrive(self, i: int, active: bool, value: Fraction | None = None) -> bool:
        # A scheme has no rule for an element that is never active, unless it goes by the value.
        has_rule = value is not None or self._problem.x[i] > 0
        accepted = False
        if isinstance(self._respond, AutomatonRun):
            accepted = self._respond.decide(i, active, value)
        elif active and has_rule:
            history = History(self._arrived, self._selected, i, self._branch, value)
            accepted = self._coin(self._respond(history))
        self._arrived = (*self._arrived, i)
        if accepted:
            self._selected |= 1 << i
        self._named = self._ask_for_next()
        return accepted

    def _ask_for_next(self) -> int | None:
        return None if self._name is None else self._name(self._arrived, self._selected)

    def _coin(self, chance: Fraction) -> bool:
        return self._rng.randrange(chance.denominator) < chance.numerator


def play(rules: Rules, rng: random.Random, active: int, order: Order | None) -> frozenset[str]:
    """What a whole run selects from an active set. Without an order, one is drawn as the arrival model says."""
    if isinstance(rules, NamingRules):
        return _play_as_named(Run(rules, rng, order), rules.problem.ground.names(active))
    if order is None:
        order = rules.model.draw_order(rules.problem, rng)
    run = Run(rules, rng, order)
    for i in order:
        run.offer(rules.problem.ground.labels[i], bool(active >> i & 1))
    return run.selected


def _play_as_named(run: Run, active: list[str]) -> frozenset[str]:
    while (element := run.next_element()) is not None:
        run.offer(element, element in active)
    return run.selected


def _draw_branch(known: Orders, order: Order | None, rng: random.Random) -> int:
    """The place of the order among the known ones. If it is listed twice, one is drawn by their probabilities."""
    if order is None:
        if len(known) > 1:
            raise InputError("order: this scheme must be told at the start which order was drawn")
        _, order = known[0]
    matching = {branch: probability for branch, (probability, listed) in enumerate(known) if listed == order}
    if not matching:
        raise InputError("order: the scheme was not made for this order")
    total = sum(matching.values())
    drawn = draw([probability / total for probability in matching.values()], rng)
    return list(matching)[drawn]


def _probability_of(worth: Fraction, atoms: Distribution) -> Fraction:
    return sum((chance for value, chance in atoms if value == worth), Fraction(0))
