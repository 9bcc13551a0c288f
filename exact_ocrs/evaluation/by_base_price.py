"""Rules that decide from an element's base price alone.

In a known order, histories with the same outlook have the same future under such a rule. So it is enough to carry
the probability of each outlook forward. The probabilities are whole numbers over one denominator.
"""

from abc import abstractmethod
from collections import defaultdict
from collections.abc import Hashable
from fractions import Fraction
from typing import NamedTuple, final

from exact_ocrs.errors import LimitError
from exact_ocrs.evaluation.outlooks import outlooks_along
from exact_ocrs.evaluation.performance import Performance, Request, performance_of
from exact_ocrs.evaluation.prices import CorrelatedPrices
from exact_ocrs.evaluation.stepwise import Stepwise
from exact_ocrs.limits import Budget
from exact_ocrs.problems.problem import Order
from exact_ocrs.problems.situations import Recall

_STATES_PER_TICK = 256
# A walk by spans shares its work among the orders, which pays if there are more than this.
_FEW_ORDERS = 2


class Sales(NamedTuple):
    """For each element i: Pr[i is accepted], and the expectation of b_i(A) if i is accepted and of 0 if not."""

    selection: list[Fraction]
    base_prices: list[Fraction]


class ByBasePrice(Stepwise):
    """An algorithm of this kind states its rule in `accepts_at`."""

    recall = Recall.SPAN
    prices: CorrelatedPrices
    # How many states the last walk declared to the budget for each outlook.
    states_each = 1

    @abstractmethod
    def accepts_at(self, i: int, base_price: Fraction) -> bool:
        """Whether it accepts an active, feasible i that has this base price."""

    @final
    def accept(self, arrived: int, A: int, i: int) -> bool:
        is_feasible = not A >> i & 1
        return is_feasible and self.accepts_at(i, self.prices.base_price(A, i))

    @final
    def memory(self, selected: int) -> int:
        """Prices and feasibility depend on the accepted set only through its span."""
        return self.prices.span(selected)

    def perform(self, request: Request) -> Performance:
        orders = request.model.told_orders(self.problem)
        if not orders or len(orders) > _FEW_ORDERS:
            return super().perform(request)
        selection = [Fraction(0)] * self.problem.size
        for share, order in orders:
            for i, selected in enumerate(self.sales(order, request.budget).selection):
                selection[i] += share * selected
        return performance_of(self.problem, selection)

    def has_more_spans(self, count: int, order: Order) -> bool:
        """Whether a walk with a state for each span would be refused, if it might hold only this many."""
        try:
            self.walk(Budget(max_states=count)).run(order)
        except LimitError:
            return True
        return False

    def sales(self, order: Order, budget: Budget) -> Sales:
        """What the rule accepts in this order."""
        x = self.problem.x
        arriving = [i for i in order if x[i]]
        outlooks = outlooks_along(arriving, self.prices)
        self.states_each = outlooks.states_each
        sales = Sales([Fraction(0)] * len(x), [Fraction(0)] * len(x))
        masses = {outlooks.start: 1}
        unit = 1
        for i in arriving:
            active, whole = x[i].as_integer_ratio()
            following: dict[Hashable, int] = defaultdict(int)
            answers: dict[int, bool] = {}  # The rule is asked once about each price.
            sold = 0
            paid = 0
            moves = outlooks.moves(list(masses), i)
            for count, (mass, (price, skipped, taken)) in enumerate(zip(masses.values(), moves)):
                refusing = mass * whole
                if price is not None and price not in answers:
                    answers[price] = self.accepts_at(i, Fraction(price, self.prices.unit))
                if price is not None and answers[price]:
                    accepting = mass * active
                    refusing -= accepting
                    following[taken] += accepting
                    sold += accepting
                    paid += accepting * price
                if refusing:
                    following[skipped] += refusing
                if count % _STATES_PER_TICK == 0:
                    budget.hold(len(following) * self.states_each)
            masses = following
            unit *= whole
            sales.selection[i] = Fraction(sold, unit)
            sales.base_prices[i] = Fraction(paid, unit * self.prices.unit)
        return sales
