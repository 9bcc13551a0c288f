"""The worst fixed order: the least, over all orders, of the best selectability when the order is known.

The optimum of any one order is an upper bound. It is the answer if every order has a scheme that reaches it. One cheap
rule, that of `optimum/roomiest_first.py`, is such a scheme in most orders. The orders in which it fails are the
exceptions, and each gets its own LP. If one of them falls short, it is the worst order so far, and the search starts
again with its lower optimum. Orders are finitely many, so this ends.

Orders that a symmetry turns into each other have the same optimum, so one of them stands for all.
"""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from fractions import Fraction
from itertools import islice, permutations

from exact_ocrs.arithmetic.constants import Constant
from exact_ocrs.constraints.symmetry import Symmetry, find_symmetry
from exact_ocrs.errors import LimitError
from exact_ocrs.limits import Budget
from exact_ocrs.models.fixed import MODEL as FIXED
from exact_ocrs.models.model import ArrivalModel, BatchOrder, CoverCase, Ordering, Rules
from exact_ocrs.optimum.outcome import Optimum
from exact_ocrs.optimum.roomiest_first import RoomiestFirst
from exact_ocrs.problems.problem import Order, Problem

# On fewer elements, the exact optimum costs no more than a bound.
_EARLY_STOP_FROM = 7
# The rule keeps every selected set apart. On many elements with much symmetry, solving each order is cheaper.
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
    ordering = Ordering.WORST
    chooses_order = True
    obstacle_to_every_x = None

    def optimum(
        self, problem: Problem, budget: Budget, target: Constant | None = None, use_symmetry: bool = True
    ) -> Optimum:
        symmetry = find_symmetry(problem.family, problem.x, budget) if use_symmetry else Symmetry(problem.size)
        if len(problem.live) < _EARLY_STOP_FROM:
            target = None
        return _Search(problem, symmetry, budget).run(target)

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


class _Search:
    """The search through the orders of the live elements."""

    def __init__(self, problem: Problem, symmetry: Symmetry, budget: Budget) -> None:
        self._problem = problem
        self._symmetry = symmetry
        self._budget = budget
        self._solved: dict[Order, Optimum] = {}

    def run(self, target: Constant | None) -> Optimum:
        """The optimum; or certified bounds, once they exclude `target` or the budget runs out."""
        problem = self._problem
        # A guess at a bad order.
        likeliest_first = tuple(sorted(problem.live, key=lambda i: -problem.x[i]))
        worst = self._solve(likeliest_first)
        rule = RoomiestFirst(problem, self._symmetry, self._budget)
        few_orders = self._few_orders()
        stopped = None
        try:
            while not _is_below(worst.upper, target):
                self._budget.tick("trying orders", (0.0, float(worst.upper)))
                c = _enough(worst.upper, target)
                exceptions = self._solve_until_below(c, few_orders or rule.failures(c))
                if all(exception.upper >= c for exception in exceptions):
                    return replace(worst, lower=c, symmetry=self._symmetry, exceptions=exceptions)
                worst = exceptions[-1]
        except LimitError as limit:
            stopped = str(limit)
        # Not every order has been covered, so only the upper bound stands.
        return replace(worst, lower=Fraction(0), stopped=stopped, exceptions=[])

    def _solve_until_below(self, c: Fraction, orders: Iterable[Order]) -> list[Optimum]:
        """The optima of the orders, up to and with the first that is below c."""
        optima = []
        for order in orders:
            optimum = self._solve(order)
            optima.append(optimum)
            if optimum.upper < c:
                break
        return optima

    def _solve(self, order: Order) -> Optimum:
        """The optimum of one order. The elements that are never active come last."""
        if order not in self._solved:
            problem = self._problem
            never_active = tuple(i for i in problem.order if not problem.x[i])
            whole_order = order + never_active
            optimum = FIXED.optimum(replace(problem, order=whole_order), self._budget)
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


def _is_below(upper: Fraction, target: Constant | None) -> bool:
    return target is not None and target.compare(upper) == 1


def _enough(upper: Fraction, target: Constant | None) -> Fraction:
    """The value to establish for every order: a little over the target if that will do, and else the upper bound."""
    if target is None:
        return upper
    _, at_least_target = target.enclosure()
    numerator = int(at_least_target * _TARGET_DENOMINATOR) + 1
    over_target = Fraction(numerator, _TARGET_DENOMINATOR)
    return max(Fraction(0), min(upper, over_target))


MODEL = WorstOrder()
