"""A scheme that can be read, and run on arriving elements."""

import random
import sys
from collections.abc import Iterable, Sequence
from fractions import Fraction
from typing import Any

from exact_ocrs.arithmetic.rationals import abridged, read_integer, read_nonnegative
from exact_ocrs.errors import InputError, quoted
from exact_ocrs.evaluation.algorithm import Algorithm
from exact_ocrs.evaluation.automata import AutomatonRun
from exact_ocrs.evaluation.yardsticks import distributions
from exact_ocrs.models.chance import draw
from exact_ocrs.models.model import ArrivalModel, Orders, Responder, Rules
from exact_ocrs.problems.ex_ante import Distribution, top_quantile
from exact_ocrs.problems.problem import Order, Problem
from exact_ocrs.problems.situations import Recall
from exact_ocrs.results.scheme_view import SchemeView
from exact_ocrs.states.graph import History

Seed = int | random.Random | None


class AlgorithmRules(Rules):
    """A mixture of evaluated algorithms. Each runs the rule that it was evaluated by."""

    def __init__(self, problem: Problem, model: ArrivalModel, mixture: Sequence[tuple[Fraction, Algorithm]]) -> None:
        self.problem = problem
        self.model = model
        self.shares = [share for share, _ in mixture]
        self._algorithms = [algorithm for _, algorithm in mixture]
        # An algorithm that was made for other values can be told only who is active.
        self.sees_values = all(each.sees_values and each.problem is problem for each in self._algorithms)
        first = self._algorithms[0]
        self.description = f"{first.name} ({first.meaning})"
        if len(mixture) > 1:
            self.description = f"a mixture of {len(mixture)} algorithms, of which the first is {self.description}"
        recalls = {each.recall for each in self._algorithms}
        if None not in recalls:
            self.recall = first.recall if len(recalls) == 1 else Recall.SELECTED
        self.recalls_order = any(each.recalls_order for each in self._algorithms)
        self.rebuilds_states = any(each.rebuilds_states for each in self._algorithms)
        if self.sees_values and len(mixture) == 1:
            self.price_meaning = first.price_meaning

    def responders(self) -> list[tuple[Fraction, Responder]]:
        mixture = []
        for share, algorithm in zip(self.shares, self._algorithms):
            mixture += [(share * part, respond) for part, respond in algorithm.responders()]
        return mixture

    def price(self, history: History) -> Fraction | None:
        return self._algorithms[0].posted_price(history) if self.price_meaning else None

    def responder(self, number: int, rng: random.Random) -> Responder:
        return self._algorithms[number].responder(rng)


class Scheme:
    """It prints as a table. Running it draws random coins; nothing that exact-ocrs reports depends on a run.

    >>> from exact_ocrs import solve
    >>> run = solve("uniform:1,2").scheme.start(seed=0)
    >>> run.offer(1, active=False), run.offer(2), run.selected
    (False, True, frozenset({'2'}))
    """

    def __init__(self, rules: Rules, worst_order: Order | None = None, states: int = 0) -> None:
        self._rules = rules
        self._worst_order = worst_order
        self._states = states

    def rows(self, limit: int | None = None) -> list[dict[str, Any]]:
        """The table, exactly and ready for `pandas.DataFrame`; or its first `limit` rows.

        >>> from exact_ocrs import solve
        >>> solve("uniform:1,2").scheme.rows()[0]
        {'situation': '1 unit left', 'element': '1', 'reached': Fraction(1, 1), 'accept': Fraction(2, 3)}
        """
        if limit is not None:
            limit = min(read_integer(limit, "limit"), sys.maxsize)
            if limit < 0:
                raise InputError("limit: it must not be negative")
        return self._view().rows(limit)

    def __repr__(self) -> str:
        return self._view().summary().text()

    def _repr_html_(self) -> str:
        view = self._view()
        return f"<div>{view.svg()}{view.summary().html()}</div>"

    def _view(self) -> SchemeView:
        return SchemeView(self._rules, self._worst_order, self._states)

    def start(self, seed: Seed = None, order: Iterable[Any] | None = None) -> "Run":
        """Begin one online run. `order` tells the scheme which order was drawn, where it may know one of several.

        >>> from exact_ocrs import solve
        >>> run = solve("uniform:1,2", "forward-backward").scheme.start(seed=0, order=[2, 1])
        >>> run.offer(2, active=False)
        False
        """
        rng = _generator(seed)
        told = None if order is None else self._rules.problem.ground.read_order(order, "order")
        return Run(self._rules, rng, told)

    def run(self, active: Iterable[Any], order: Iterable[Any] | None = None, seed: Seed = None) -> frozenset[str]:
        """The elements selected from one active set. Without `order`, it is drawn as the arrival model says.

        >>> from exact_ocrs import evaluate
        >>> evaluate("uniform:1,3", "greedy").scheme.run(active=[2, 3])
        frozenset({'2'})
        """
        rules = self._rules
        ground = rules.problem.ground
        rng = _generator(seed)
        active_set = ground.read_set(active, "active")
        if not rules.model.is_online:
            selected = rules.select_at_once(draw(rules.shares, rng), active_set, rng)
            return frozenset(ground.names(selected))
        if order is None:
            arriving = self._worst_order or rules.model.draw_order(rules.problem, rng)
        else:
            arriving = ground.read_order(order, "order")
        run = Run(rules, rng, arriving)
        for i in arriving:
            run.offer(ground.labels[i], bool(active_set >> i & 1))
        return run.selected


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
        self._respond = rules.responder(draw(rules.shares, rng), rng)
        self._arrived: Order = ()
        self._selected = 0

    @property
    def selected(self) -> frozenset[str]:
        """The elements selected so far."""
        return frozenset(self._problem.ground.names(self._selected))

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
        return accepted

    def _coin(self, chance: Fraction) -> bool:
        return self._rng.randrange(chance.denominator) < chance.numerator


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


def _generator(seed: Seed) -> random.Random:
    if isinstance(seed, random.Random):
        return seed
    return random.Random(None if seed is None else read_integer(seed, "seed"))
