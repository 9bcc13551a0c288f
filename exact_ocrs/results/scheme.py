"""A scheme that can be read, and run on arriving elements."""

import random
import sys
from collections.abc import Iterable, Sequence
from fractions import Fraction
from typing import TYPE_CHECKING, Any

from exact_ocrs.arithmetic.rationals import read_integer
from exact_ocrs.errors import InputError
from exact_ocrs.evaluation.algorithm import Algorithm
from exact_ocrs.models.batched.rules import BatchRules
from exact_ocrs.models.chance import draw
from exact_ocrs.models.model import ArrivalModel, Responder, Rules
from exact_ocrs.problems.problem import Order, Problem
from exact_ocrs.problems.situations import Recall
from exact_ocrs.results.run import Run, play
from exact_ocrs.results.scheme_view import SchemeView
from exact_ocrs.states.graph import History

if TYPE_CHECKING:
    from exact_ocrs.results.batch_run import BatchRun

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

    def start(self, seed: Seed = None, order: Iterable[Any] | None = None) -> "Run | BatchRun":
        """Begin one online run. `order` tells the scheme which order was drawn, where it may know one of several.

        >>> from exact_ocrs import solve
        >>> run = solve("uniform:1,2", "forward-backward").scheme.start(seed=0, order=[2, 1])
        >>> run.offer(2, active=False)
        False
        """
        rng = _generator(seed)
        told = None if order is None else self._rules.problem.ground.read_order(order, "order")
        if not isinstance(self._rules, BatchRules):
            return Run(self._rules, rng, told)
        if not self._rules.model.is_online:
            raise InputError("an offline scheme needs the whole active set: call run(active)")
        return _batch_run(self._rules, rng, told)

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
        if isinstance(rules, BatchRules):
            told = None if order is None else ground.read_order(order, "order")
            return _batch_run(rules, rng, told).play(active_set)
        if not rules.model.is_online:
            selected = rules.select_at_once(draw(rules.shares, rng), active_set, rng)
            return frozenset(ground.names(selected))
        given = self._worst_order if order is None else ground.read_order(order, "order")
        return play(rules, rng, active_set, given)


def _batch_run(rules: BatchRules, rng: random.Random, order: Order | None) -> "BatchRun":
    from exact_ocrs.results.batch_run import BatchRun

    return BatchRun(rules, rng, order)


def _generator(seed: Seed) -> random.Random:
    if isinstance(seed, random.Random):
        return seed
    return random.Random(None if seed is None else read_integer(seed, "seed"))
