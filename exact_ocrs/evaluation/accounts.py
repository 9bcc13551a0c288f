"""The accounts of Section 3.3, for a rule that charges each accepted element alpha times its base price."""

from fractions import Fraction

from exact_ocrs.evaluation.algorithm import Accounts
from exact_ocrs.evaluation.by_base_price import ByBasePrice
from exact_ocrs.evaluation.performance import Performance, Request
from exact_ocrs.limits import Budget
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


def accounts_in_order(rule: ByBasePrice, alpha: Fraction, order: Order, budget: Budget) -> Accounts:
    """The revenue, the utility, and the residual r(k) = E[R(A_k, v-hat)] for k = 0, ..., n.

    The revenue is the sum of the thresholds paid, and the utility is the rest of the value. A base price is by
    definition what the residual loses when the element is accepted.
    """
    sales = rule.sales(order, budget)
    revenue = alpha * sum(sales.base_prices)
    value = sum(y * selected for y, selected in zip(rule.problem.y or [], sales.selection))
    residual = [rule.prices.remaining_value(0)]
    for i in order:
        residual.append(residual[-1] - sales.base_prices[i])
    return {"revenue": revenue, "utility": value - revenue, "residual": residual}
