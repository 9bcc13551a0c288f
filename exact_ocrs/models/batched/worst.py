"""The worst order of the batches: the least, over all their orders, of the best selectability when it is known.

The optimum of any one order is an upper bound. The lower bound needs a scheme for every order, so each is solved.
Orders that a symmetry turns into each other have the same optimum, and one of them stands for all.
"""

from dataclasses import replace
from fractions import Fraction
from math import factorial

from exact_ocrs.arithmetic.constants import Constant
from exact_ocrs.constraints.symmetry import Symmetry
from exact_ocrs.errors import LimitError
from exact_ocrs.limits import Budget, in_round_figures
from exact_ocrs.models.batched.arrangement import Arrangement
from exact_ocrs.models.batched.optimum import best_on_graph
from exact_ocrs.models.batched.symmetry import exchanges_of_batches, on_batches, twins_within_batches
from exact_ocrs.optimum.outcome import Optimum
from exact_ocrs.problems.problem import Order

# With fewer batches, the exact optimum costs no more than a bound.
_EARLY_STOP_FROM = 5
# Beside its graph, an order costs a scheme in the certificate.
_STATES_PER_ORDER = 100


def worst_order(arrangement: Arrangement, budget: Budget, target: Constant | None, use_symmetry: bool) -> Optimum:
    """The optimum; or certified bounds, once they exclude `target` or the budget runs out."""
    search = _Search(arrangement, budget, use_symmetry)
    if len(arrangement.live_batches) < _EARLY_STOP_FROM:
        target = None
    try:
        return search.run(target)
    except LimitError as limit:
        return search.upper_bound_only(str(limit))


class _Search:
    """An order is a sequence of places among the live batches. The instance's own is solved first."""

    def __init__(self, arrangement: Arrangement, budget: Budget, use_symmetry: bool) -> None:
        self._arrangement = arrangement
        self._budget = budget
        self._use_symmetry = use_symmetry
        self._live = arrangement.live_batches
        self._twins = twins_within_batches(arrangement, budget) if use_symmetry else []
        self._as_listed = tuple(range(len(self._live)))
        self._worst = self._solve(self._as_listed)

    def run(self, target: Constant | None) -> Optimum:
        if self._worst.stopped or self._is_below(target):
            return self.upper_bound_only(self._worst.stopped)
        generators = exchanges_of_batches(self._arrangement, self._budget) if self._use_symmetry else []
        optima = [self._worst]
        for order in self._other_orders(on_batches(generators, self._live)):
            self._budget.tick("trying orders", (0.0, float(self._worst.upper)))
            optimum = self._solve(order)
            optima.append(optimum)
            self._worst = min(self._worst, optimum, key=lambda each: each.upper)
            if optimum.stopped or self._is_below(target):
                return self.upper_bound_only(optimum.stopped)

        # The symmetry is stated once, for all the orders.
        size = self._arrangement.problem.size
        exceptions = [replace(each, symmetry=Symmetry(size)) for each in optima if each is not self._worst]
        return replace(self._worst, symmetry=Symmetry(size, self._twins, generators), exceptions=exceptions)

    def upper_bound_only(self, stopped: str | None) -> Optimum:
        """What stands if not every order has been covered."""
        return replace(self._worst, lower=Fraction(0), stopped=stopped, exceptions=[])

    def _is_below(self, target: Constant | None) -> bool:
        return target is not None and target.compare(self._worst.upper) == 1

    def _other_orders(self, symmetry: Symmetry) -> list[Order]:
        states_each = self._worst.states + _STATES_PER_ORDER
        most = self._budget.max_states // states_each
        orders: list[Order] = []
        for order in symmetry.orders(self._as_listed):
            self._budget.tick()
            if len(orders) == most:
                raise LimitError(
                    f"the batches have more than {most:,} orders to solve, of at most "
                    f"{in_round_figures(factorial(len(self._live)))}, and each counts as {states_each:,} states; "
                    "--max-states raises the limit. Fewer batches would help, or equal x on interchangeable ones"
                )
            orders.append(order)
        return [order for order in orders if order != self._as_listed]

    def _solve(self, order: Order) -> Optimum:
        """The batches that are never active come last."""
        never_active = [batch for batch in self._arrangement.batches if batch not in self._live]
        in_order = replace(self._arrangement, batches=(*(self._live[place] for place in order), *never_active))
        optimum = best_on_graph(in_order, self._twins, self._budget, None)
        return replace(optimum, order=in_order.elements_in_order())
