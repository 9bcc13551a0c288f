"""The online algorithm of greatest expected value, where it also names each next element."""

import random
from fractions import Fraction
from functools import cached_property

from exact_ocrs.algorithms.best_online import BestOnline
from exact_ocrs.evaluation.free_market import FreeMarket
from exact_ocrs.evaluation.performance import Performance, Request
from exact_ocrs.limits import Budget
from exact_ocrs.models.choice_table import ChoiceTable
from exact_ocrs.models.naming import Namer, at_random
from exact_ocrs.models.table import Row, SchemeTable
from exact_ocrs.problems.problem import Order
from exact_ocrs.states.graph import History


class BestInFreeOrder(BestOnline):
    """Name one of the elements that are best to see next, and accept it if its value is over its price."""

    def perform(self, request: Request) -> Performance:
        market = FreeMarket(self.problem, self.values, request.budget)
        return market.performance(self.sales(market))

    def candidates(self, arrived: Order, selected: int) -> list[int]:
        """The elements of which it names one, each equally likely."""
        return self._market.candidates(arrived, selected)

    def namer(self, rng: random.Random) -> Namer:
        return at_random(self.candidates, rng)

    def own_table(self) -> SchemeTable:
        return _PriceTable(self)

    @cached_property
    def _market(self) -> FreeMarket:
        return FreeMarket(self.problem, self.values, Budget(max_states=1 << 60))


class _PriceTable(ChoiceTable):
    def __init__(self, algorithm: BestInFreeOrder) -> None:
        super().__init__(algorithm.problem, [Fraction(1)])
        self._algorithm = algorithm

    def legend(self) -> list[tuple[str, str]]:
        accept = "the chance, over its value, of accepting it once it is named"
        return [*super().legend(), ("price", self._algorithm.price_meaning), ("accept", accept)]

    def candidates(self, number: int, arrived: Order, selected: int) -> list[int]:
        return self._algorithm.candidates(arrived, selected)

    def offer(self, arrived: Order, selected: int, element: int) -> tuple[Fraction, Row]:
        price = self._algorithm.posted_price(History(arrived, selected, element))
        atoms = self._algorithm.values[element]
        accept = sum((chance for value, chance in atoms if price is not None and value > price), Fraction(0))
        return accept, {"price": price, "accept": accept}
