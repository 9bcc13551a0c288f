"""The worst fixed order. One cheap rule settles most orders together, and the LP takes the rest."""

from collections.abc import Iterator
from dataclasses import replace
from fractions import Fraction
from functools import cache
from itertools import islice, permutations
from math import prod

from exact_ocrs.arithmetic.constants import Constant
from exact_ocrs.constraints.sets import mask_of, members, subsets
from exact_ocrs.constraints.symmetry import Symmetry, find_symmetry
from exact_ocrs.errors import LimitError
from exact_ocrs.limits import Budget
from exact_ocrs.models.fixed import MODEL as FIXED
from exact_ocrs.models.model import ArrivalModel, Ordering, Rules
from exact_ocrs.optimum.outcome import Optimum
from exact_ocrs.problems.problem import Order, Problem
from exact_ocrs.states.graph import denominator_product

# On fewer elements, the exact optimum costs no more than a bound.
_EARLY_STOP_FROM = 7
# The rule keeps every selected set apart. On many elements with much symmetry, solving each order is cheaper.
_RULE_ALWAYS_UP_TO = 9
_FEW_ORDERS = 2_000


class WorstOrder(ArrivalModel):
    name = "worst"
    meaning = "the worst fixed order, known in advance"
    ordering = Ordering.WORST

    def optimum(
        self, problem: Problem, budget: Budget, target: Constant | None = None, use_symmetry: bool = True
    ) -> Optimum:
        return worst_order(problem, budget, target, use_symmetry)

    def rules(self, problem: Problem, optimum: Optimum) -> Rules:
        """The scheme of the worst order."""
        in_that_order = replace(problem, order=optimum.order or problem.order)
        return FIXED.rules(in_that_order, replace(optimum, exceptions=None))

    def by_enumeration(self, problem: Problem, budget: Budget) -> Fraction:
        orders = permutations(range(problem.size))
        return min(FIXED.by_enumeration(replace(problem, order=order), budget) for order in orders)

    def is_in_default_report(self, problem: Problem) -> bool:
        return len(problem.live) <= 6


def worst_order(problem: Problem, budget: Budget, target: Constant | None = None, use_symmetry: bool = True) -> Optimum:
    symmetry = find_symmetry(problem.family, problem.x, budget) if use_symmetry else Symmetry(problem.size)
    target = target if len(problem.live) >= _EARLY_STOP_FROM else None
    idle = tuple(i for i in problem.order if not problem.x[i])

    @cache
    def solve(order: Order) -> Optimum:
        optimum = FIXED.optimum(replace(problem, order=order + idle), budget)
        if optimum.stopped:
            raise LimitError(optimum.stopped)
        return replace(optimum, order=order + idle)

    worst, stopped = solve(tuple(sorted(problem.live, key=lambda i: -problem.x[i]))), None
    rule, orders = RoomiestFirst(problem, symmetry, budget), _few_orders(problem, symmetry, budget)
    try:
        while target is None or target.compare(worst.upper) != 1:
            budget.tick("trying orders", (0.0, float(worst.upper)))
            c, exceptions = _enough(worst.upper, target), []
            for order in orders or rule.failures(c):
                exceptions.append(solve(order))
                if exceptions[-1].upper < c:
                    worst = exceptions[-1]
                    break
            else:
                return replace(worst, lower=c, symmetry=symmetry, exceptions=exceptions)
    except LimitError as limit:
        stopped = str(limit)
    return replace(worst, lower=Fraction(0), stopped=stopped, exceptions=[])


def _few_orders(problem: Problem, symmetry: Symmetry, budget: Budget) -> list[Order]:
    """Every order up to symmetry, where they are to be solved one by one, and else none."""
    orders = []
    for order in islice(symmetry.orders(problem.live), (_FEW_ORDERS + 1) * (len(problem.live) > _RULE_ALWAYS_UP_TO)):
        budget.tick()
        orders.append(order)
    return orders if len(orders) <= _FEW_ORDERS else []


def _enough(upper: Fraction, target: Constant | None) -> Fraction:
    """The value to establish for every order: a little over the target if that will do, and else the upper bound."""
    return (
        upper
        if target is None
        else max(Fraction(0), min(upper, Fraction(int(target.enclosure()[1] * 10**6) + 1, 10**6)))
    )


class RoomiestFirst:
    """The rule that gives each element exactly c, taken from the outcomes in which it costs the least room.

    The room of a selected set is the sum, over its feasible extensions by later elements, of their product of x.
    """

    def __init__(self, problem: Problem, symmetry: Symmetry, budget: Budget) -> None:
        self._problem, self._budget = problem, budget
        self._live = mask_of(problem.live)
        self._feasible = cache(problem.family.feasible)
        self._room, self._ranking = cache(self._room_left), cache(self._ranked)
        self._following = cache(lambda arrived: symmetry.next_elements(problem.live, members(arrived)))

    def failures(self, c: Fraction) -> Iterator[Order]:
        """The orders, up to symmetry, on which the rule runs short."""
        self._budget.hold(3 ** self._live.bit_count())
        scale = denominator_product(self._problem.x)
        return self._extend((), 0, {0: c.denominator * scale}, c.numerator * scale)

    def _extend(self, prefix: Order, arrived: int, masses: dict[int, int] | None, due: int) -> Iterator[Order]:
        if masses is None and arrived == self._live:
            yield prefix
        if len(prefix) < self._live.bit_count() - 3:
            self._budget.tick()
        for i in self._following(arrived):
            after = None if masses is None else self._serve(i, arrived, masses, due)
            yield from self._extend((*prefix, i), arrived | 1 << i, after, due)

    def _serve(self, i: int, arrived: int, masses: dict[int, int], due: int) -> dict[int, int] | None:
        x, after = self._problem.x[i], masses.copy()
        for selected in self._ranking(arrived, i):
            if willing := min(due, masses.get(selected, 0)):
                due -= willing
                after[selected | 1 << i] = taken = willing * x.numerator // x.denominator
                after[selected] -= taken
        return None if due else after

    def _ranked(self, arrived: int, i: int) -> list[int]:
        later = self._live & ~arrived & ~(1 << i)
        open_sets = [selected for selected in subsets(arrived) if self._feasible(selected | 1 << i)]
        return sorted(open_sets, key=lambda s: self._room(s, later) / self._room(s | 1 << i, later))

    def _room_left(self, selected: int, later: int) -> Fraction:
        extensions = (more for more in subsets(later) if self._feasible(selected | more))
        return Fraction(sum(prod(self._problem.x[i] for i in members(more)) for more in extensions))


MODEL = WorstOrder()
