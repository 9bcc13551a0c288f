"""The accounts of Section 3.3, for a rule that charges each accepted element a threshold."""

from collections.abc import Callable
from fractions import Fraction

from exact_ocrs.arithmetic.rationals import to_fraction
from exact_ocrs.evaluation.algorithm import Accounts
from exact_ocrs.evaluation.performance import Performance, Request
from exact_ocrs.evaluation.prices import Prices
from exact_ocrs.evaluation.walk import Tally, Walk
from exact_ocrs.problems.problem import Order, Problem


def only_order(problem: Problem, performance: Performance, request: Request) -> Order | None:
    """The order to which the performance refers, or None if the model may draw one of several."""
    if performance.order is not None:
        return performance.order
    told = request.model.told_orders(problem) or []
    if len(told) != 1 or request.model.uses_orders:
        return None
    _, order = told[0]
    return order


def accounts_in_order(walk: Walk, order: Order, threshold: Callable[[int, int], Fraction], prices: Prices) -> Accounts:
    """The revenue, the utility, and the residual r(k) = E[R(A_k, v-hat)] for k = 0, ..., n.

    The revenue is the sum of the thresholds paid, and the utility is the rest of the value.
    """
    tally = walk.run(())
    revenue = Fraction(0)
    residual = [_expected_remaining_value(tally, prices)]
    for i in order:
        for (arrived, accepted), mass in tally.masses.items():
            chance = walk.step(arrived, accepted, i).chance
            if chance:
                revenue += to_fraction(mass * chance) * threshold(accepted, i)
        walk.advance(tally, i)
        residual.append(_expected_remaining_value(tally, prices))
    utility = to_fraction(tally.value) - revenue
    return {"revenue": revenue, "utility": utility, "residual": residual}


def _expected_remaining_value(tally: Tally, prices: Prices) -> Fraction:
    total = Fraction(0)
    for (_, accepted), mass in tally.masses.items():
        total += to_fraction(mass) * prices.remaining_value(accepted)
    return total
