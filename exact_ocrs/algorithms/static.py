"""One price for every element, whatever has happened.

A price matters only by which values reach it. So it acts as the least value that does, or else accepts nothing, which
is never better. The best price is therefore among the values themselves.
"""

import random
from fractions import Fraction

from exact_ocrs.arithmetic.rationals import exact_text, read_nonnegative, to_fmpq
from exact_ocrs.errors import InputError
from exact_ocrs.evaluation.algorithm import Algorithm
from exact_ocrs.evaluation.performance import Performance, Request
from exact_ocrs.evaluation.posted_prices import Market, Sale
from exact_ocrs.evaluation.posting import Posting
from exact_ocrs.limits import Budget
from exact_ocrs.models.model import ArrivalModel, Responder
from exact_ocrs.problems.fields import Document
from exact_ocrs.problems.problem import Problem
from exact_ocrs.states.graph import History

BEST = "best"


def read_price(price: object) -> Fraction | str:
    """A number that is not negative, or "best".

    >>> read_price("3.5"), read_price(" Best")
    (Fraction(7, 2), 'best')
    """
    if price is None:
        raise InputError("price: static needs one, which is a number or 'best'")
    return BEST if str(price).strip().lower() == BEST else read_nonnegative(price, "price")


class Static(Posting):
    """Accept a feasible element whose value is at least the price. The best price is known only after `perform`."""

    name = "static"
    meaning = "accept what is feasible and worth at least --price"
    # Theorems about a single threshold break ties by a coin, which can earn more.
    caveat = "for a price with no coin at ties"
    takes_price = True
    price_meaning = "a value of at least this is accepted"

    price: Fraction

    def __init__(self, problem: Problem, budget: Budget, price: Fraction | str) -> None:
        super().__init__(problem, budget)
        self._seeks_best = price == BEST
        self.price = price if isinstance(price, Fraction) else Fraction(0)

    @classmethod
    def make(cls, problem: Problem, model: ArrivalModel, price: object, budget: Budget) -> Algorithm:
        return cls(problem, budget, read_price(price))

    def arriving(self) -> set[int]:
        return {i for i, atoms in enumerate(self.values) if any(value >= self.price for value, _ in atoms)}

    def sales(self, market: Market) -> list[Sale]:
        price = to_fmpq(self.price)
        by_row = [market.sale(row, price, accepts_ties=True) for row in range(len(market.states.rows))]
        return [by_row[move.row] for move in market.moves]

    def perform(self, request: Request) -> Performance:
        if not self._seeks_best:
            return super().perform(request)
        support = {value for atoms in self.values for value, chance in atoms if chance}
        performances = {}
        for price in sorted(support, reverse=True) or [Fraction(0)]:
            self.price = price
            performances[price] = super().perform(request)
        # Of the values that do equally well, the first is kept, which is the highest.
        self.price = max(performances, key=lambda price: self.score(performances[price], request))
        self.best_for = request.minimises
        return performances[self.price]

    def responder(self, rng: random.Random) -> Responder:
        def respond(history: History) -> Fraction:
            is_feasible = self.problem.family.feasible(history.selected | 1 << history.element)
            return Fraction(is_feasible and self.value_in(history) >= self.price)

        return respond

    def posted_price(self, history: History) -> Fraction:
        return self.price

    def parameters(self) -> Document:
        written = {"price": exact_text(self.price)}
        if self.best_for is not None:
            written["best_for"] = self.best_for
        return written


ALGORITHM = Static
