"""The worst fixed order: the least, over all orders, of the best selectability when the order is known.

The optimum of any one order is an upper bound. It is the answer if every order has a scheme that reaches it. Each order
gets the cheapest scheme that does:

1. the rule of `optimum/roomiest_first.py`, which is run on all orders at once, and serves most;
2. the rule of `optimum/best_gain_first.py`, with weights for that order;
3. the optimum of its own LP.

If that optimum falls short, the order is the worst so far, and its neighbours are tried for a worse one. The orders
that were passed before need schemes for the lower value, so all are gone through a second time.

Orders that a symmetry turns into each other have the same optimum, so one of them stands for all. So do orders that
differ only in how they interleave factors, which are groups of elements that do not constrain each other.
"""

from collections.abc import Iterator
from dataclasses import replace
from fractions import Fraction
from itertools import islice, permutations

from exact_ocrs.arithmetic.constants import Constant
from exact_ocrs.constraints.symmetry import Symmetry, find_symmetry
from exact_ocrs.errors import LimitError
from exact_ocrs.limits import Budget
from exact_ocrs.models.fixed import MODEL as FIXED
from exact_ocrs.models.model import ArrivalModel, BatchOrder, CoverCase, Ordering, Rules
from exact_ocrs.optimum.best_gain_first import BestGainFirst, Weights
from exact_ocrs.optimum.outcome import Optimum
from exact_ocrs.optimum.roomiest_first import RoomiestFirst
from exact_ocrs.problems.problem import Order, Problem
from exact_ocrs.states.every_order import EveryOrder
from exact_ocrs.states.forecasts import require_few_orders

# On fewer elements, the exact optimum costs no more than a bound.
_EARLY_STOP_FROM = 7
# The rules have states for every set of arrived elements. With many elements and few orders, LPs are cheaper.
_RULE_ALWAYS_UP_TO = 9
_FEW_ORDERS = 2_000
# A lower bound that need only pass a target is a multiple of one over this.
_TARGET_DENOMINATOR = 10**6
_MOST_IN_A_REPORT = 6


class WorstOrder(ArrivalModel):
    """An adversary fixes the order, and then the scheme is chosen for it."""

    name = "worst"
    meaning = "the worst fixed order, known in advance"
    batch_order = BatchOrder.WORST
    why_not_in_report = f"it can be slow on more than {_MOST_IN_A_REPORT} elements"
    advice_on_size = (
        "An order counts as a state. Fewer elements or equal x on interchangeable ones would help, --time-limit looks "
        "for a bad order within it, and the model stationary bounds c from below"
    )
    ordering = Ordering.WORST
    chooses_order = True
    obstacle_to_every_x = None

    def optimum(
        self, problem: Problem, budget: Budget, target: Constant | None = None, use_symmetry: bool = True
    ) -> Optimum:
        symmetry = find_symmetry(problem.family, problem.x, budget) if use_symmetry else Symmetry(problem.size)
        if len(problem.live) < _EARLY_STOP_FROM:
            target = None
        return _Search(problem, symmetry, budget, target).run()

    def rules(self, problem: Problem, optimum: Optimum) -> Rules:
        """The scheme of the worst order."""
        in_that_order = replace(problem, order=optimum.order or problem.order)
        return FIXED.rules(in_that_order, replace(optimum, exceptions=None))

    def cases_to_cover(self, problem: Problem, symmetry: Symmetry, budget: Budget) -> Iterator[CoverCase]:
        for count, order in enumerate(symmetry.orders(problem.live)):
            budget.hold(count * 2 ** len(order))
            yield CoverCase(FIXED.states(replace(problem, order=order), Symmetry(problem.size), budget), order)

    def by_enumeration(self, problem: Problem, budget: Budget) -> Fraction:
        orders = permutations(range(problem.size))
        return min(FIXED.by_enumeration(replace(problem, order=order), budget) for order in orders)

    def is_in_default_report(self, problem: Problem) -> bool:
        return len(problem.live) <= _MOST_IN_A_REPORT


class _BelowTarget(Exception):
    """An order is worse than the target, which settles the question."""


class _Search:
    """The search through the orders of the live elements."""

    def __init__(self, problem: Problem, symmetry: Symmetry, budget: Budget, target: Constant | None) -> None:
        self._problem = problem
        self._symmetry = symmetry
        self._budget = budget
        self._target = target
        self._solved: dict[Order, Optimum] = {}
        # A guess at a bad order.
        likeliest_first = tuple(sorted(problem.live, key=lambda i: -problem.x[i]))
        self._take_as_worst(self._solve(likeliest_first))

    def run(self) -> Optimum:
        """The optimum; or certified bounds, once they exclude the target or the budget runs out."""
        stopped = None
        try:
            self._require_open_question()
            # A target may be refuted early, and a time limit asks for the best bound within it.
            if self._target is None and self._budget.time_limit is None:
                require_few_orders(self._symmetry, self._problem.live, self._budget)
            few_orders = self._few_orders()
            return self._by_programs(few_orders) if few_orders else self._by_rules()
        except _BelowTarget:
            pass
        except LimitError as limit:
            stopped = str(limit)
        # Not every order has been covered, so only the upper bound stands.
        return replace(self._worst, lower=Fraction(0), stopped=stopped, exceptions=[])

    def _by_programs(self, orders: list[Order]) -> Optimum:
        for order in orders:
            self._is_new_worst(order)
        exceptions = [self._solve(order) for order in orders]
        return replace(self._worst, lower=self._c, symmetry=self._symmetry, exceptions=exceptions)

    def _by_rules(self) -> Optimum:
        states = EveryOrder(self._problem, self._budget)
        roomiest = RoomiestFirst(states, self._symmetry, self._budget)
        gainful = BestGainFirst(states)
        self._descend(gainful)
        while True:
            c = self._c
            served, exceptions = self._cover(states, roomiest, gainful)
            if self._c == c:
                covered = replace(self._worst, exceptions=exceptions, served_by_weights=served)
                return replace(covered, lower=c, symmetry=self._symmetry)

    def _cover(
        self, states: EveryOrder, roomiest: RoomiestFirst, gainful: BestGainFirst
    ) -> tuple[dict[Weights, list[Order]], list[Optimum]]:
        """Schemes for the orders in which the first rule fails. They are complete unless c falls meanwhile."""
        served: dict[Weights, list[Order]] = {}
        exceptions = []
        seen = set()
        for head in roomiest.heads():
            for order in roomiest.failures(head, self._c):
                by_factor = states.by_factor(order)
                if by_factor in seen:
                    continue
                seen.add(by_factor)
                self._budget.tick()
                weights = gainful.weights_for(order, self._c)
                if weights is not None:
                    served.setdefault(weights, []).append(self._whole(order))
                    continue
                exceptions.append(self._solve(order))
                if self._is_new_worst(order):
                    self._descend(gainful)
        return served, exceptions

    def _descend(self, gainful: BestGainFirst) -> None:
        """Move one element of the worst order at a time, for as long as that makes it worse."""
        has_fallen = True
        while has_fallen:
            start = (self._worst.order or ())[: len(self._problem.live)]
            in_doubt = (order for order in _neighbours(start) if gainful.weights_for(order, self._c) is None)
            has_fallen = any(map(self._is_new_worst, in_doubt))

    def _is_new_worst(self, order: Order) -> bool:
        """Solve the order, and take it as the worst if it falls short of c."""
        optimum = self._solve(order)
        if optimum.upper >= self._c:
            return False
        self._take_as_worst(optimum)
        self._require_open_question()
        return True

    def _take_as_worst(self, optimum: Optimum) -> None:
        self._worst = optimum
        self._c = _enough(optimum.upper, self._target)

    def _require_open_question(self) -> None:
        upper = self._worst.upper
        if self._target is not None and self._target.compare(upper) == 1:
            raise _BelowTarget
        self._budget.tick("trying orders", (0.0, float(upper)))

    def _whole(self, order: Order) -> Order:
        """The elements that are never active come last."""
        return order + tuple(i for i in self._problem.order if not self._problem.x[i])

    def _solve(self, order: Order) -> Optimum:
        """The optimum of one order."""
        if order not in self._solved:
            whole_order = self._whole(order)
            optimum = FIXED.optimum(replace(self._problem, order=whole_order), self._budget)
            if optimum.stopped:
                raise LimitError(optimum.stopped)
            self._solved[order] = replace(optimum, order=whole_order)
        return self._solved[order]

    def _few_orders(self) -> list[Order]:
        """Every order up to symmetry, where they are to be solved one by one, and else none."""
        live = self._problem.live
        if len(live) <= _RULE_ALWAYS_UP_TO:
            return []
        orders = []
        for order in islice(self._symmetry.orders(live), _FEW_ORDERS + 1):
            self._budget.tick()
            orders.append(order)
        return orders if len(orders) <= _FEW_ORDERS else []


def _neighbours(order: Order) -> Iterator[Order]:
    """The orders in which one element has moved."""
    for origin, i in enumerate(order):
        others = order[:origin] + order[origin + 1 :]
        for place in range(len(order)):
            # To move back by one is for the element before to move on by one.
            if place not in (origin, origin - 1):
                yield (*others[:place], i, *others[place:])


def _enough(upper: Fraction, target: Constant | None) -> Fraction:
    """The value to establish for every order: a little over the target if that will do, and else the upper bound."""
    if target is None:
        return upper
    _, at_least_target = target.enclosure()
    numerator = int(at_least_target * _TARGET_DENOMINATOR) + 1
    over_target = Fraction(numerator, _TARGET_DENOMINATOR)
    return max(Fraction(0), min(upper, over_target))


MODEL = WorstOrder()
