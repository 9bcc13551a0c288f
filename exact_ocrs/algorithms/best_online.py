"""The online algorithm of greatest expected value, by backward induction.

The price of an element is what taking it costs later: the value still to come if it is skipped, less that if it is
taken. A value that equals its price is refused. Accepting it would earn the same, but select other elements.
"""

import random
from dataclasses import replace
from fractions import Fraction
from functools import cached_property
from typing import Any

from exact_ocrs.arithmetic.rationals import to_fraction
from exact_ocrs.evaluation.performance import Performance, Request
from exact_ocrs.evaluation.posted_prices import Market, Sale, worth_something
from exact_ocrs.evaluation.posting import Posting
from exact_ocrs.limits import Budget
from exact_ocrs.models.fixed import MODEL as FIXED
from exact_ocrs.models.free import Free
from exact_ocrs.models.model import ArrivalModel, Responder
from exact_ocrs.models.online import OnlineModel
from exact_ocrs.problems.problem import Problem
from exact_ocrs.states.graph import History, Location


class BestOnline(Posting):
    """Accept a feasible element whose value is over its price. The prices are known only after `perform`."""

    name = "best-online"
    meaning = "the online algorithm of greatest expected value, which sees the values"
    # A ratio with no algorithm named is of this one, so a headline must say so.
    caveat = "for the best online algorithm"
    rebuilds_states = True
    follows_a_parameter = True
    price_meaning = "a value over it is accepted"
    is_made_for_its_order = True

    @classmethod
    def chooses_its_order(cls, model: ArrivalModel) -> bool:
        return isinstance(model, Free)

    @classmethod
    def make(cls, problem: Problem, model: ArrivalModel, setting: object, budget: Budget, /) -> "BestOnline":
        if not cls.chooses_its_order(model):
            return cls(problem, budget)
        from exact_ocrs.algorithms.best_online_free import BestInFreeOrder

        return BestInFreeOrder(problem, budget)

    def arriving(self) -> set[int]:
        return worth_something(self.values)

    def sales(self, market: Market) -> list[Sale]:
        prices, _ = market.best_prices()
        return [market.sale(move.row, price, accepts_ties=False) for move, price in zip(market.moves, prices)]

    def perform(self, request: Request) -> Performance:
        performance = super().perform(request)
        self._model = request.model if isinstance(request.model, OnlineModel) else FIXED
        self._order = performance.order or self.problem.order
        return performance

    def responder(self, rng: random.Random) -> Responder:
        def respond(history: History) -> Fraction:
            move = self._market.states.locate(history)
            if move is None:
                return Fraction(0)
            return Fraction(self.value_in(history) > self._prices[move])

        return respond

    def posted_price(self, history: History) -> Fraction | None:
        move = self._market.states.locate(history)
        return None if move is None else self._prices[move]

    def __getstate__(self) -> dict[str, Any]:
        """The state graph is built again on first use, so that a result stays small."""
        return {name: value for name, value in vars(self).items() if name not in ("_market", "_prices")}

    @cached_property
    def _market(self) -> Market:
        in_order = replace(self.problem, order=self._order)
        return Market(in_order, self.values, self.arriving(), self._model, Budget(max_states=1 << 60))

    @cached_property
    def _prices(self) -> dict[Location, Fraction]:
        prices, _ = self._market.best_prices()
        moves = self._market.moves
        return {(move.row, move.skip, move.take): to_fraction(price) for move, price in zip(moves, prices)}


ALGORITHM = BestOnline
