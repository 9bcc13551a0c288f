"""That x lies in the polytope, or in the relaxation; and with `values`, that it is an ex-ante optimum.

A mixture of feasible sets whose marginals are x puts x in their convex hull.

For optimality, charge each element a price p_i >= 0. At any admissible x', what i earns in its top x'_i quantile is at
most p_i x'_i + E[(v_i - p_i)+]. The first terms sum to at most what the parts can be charged. So that, plus the
second terms, bounds the relaxation, and an x that meets the bound is optimal.
"""

from fractions import Fraction
from typing import NamedTuple

from ..errors import require
from .diagrams import heaviest
from .families import Family, Inequality
from .problem import Decomposition, Problem, support
from .rationals import common_denominator, show, total
from .sets import members


class Evidence(NamedTuple):
    """The instance's own decomposition; and for each part, the prices that show x to be optimal.

    If `by_reductions`, the problem has no decompositions, and each hull is reduced in their place.
    """

    own_decomposition: Decomposition | None
    prices: list[list[Fraction]] | None
    by_reductions: bool = False


def require_admissible(problem: Problem, evidence: Evidence) -> None:
    """Reject the certificate unless x is all that it is said to be."""
    constraint = problem.constraint
    for i in problem.live:
        name = problem.elements.labels[i]
        require(problem.family.feasible(1 << i), f"x is positive on the loop {name[:60]!r}")
    for part in constraint.parts():
        for sizes, capacity in constraint.inequalities(part) or []:
            load = total(size * problem.x[i] for i, size in sizes.items())
            require(load <= capacity, f"x puts {show(load)} on a capacity of {show(capacity)}")
    if evidence.by_reductions:
        from .reductions import require_reducible

        for hull in constraint.hulls():
            require_reducible(hull, problem.x)
    for hull, decomposition in zip(constraint.hulls(), problem.decompositions):
        _require_decomposes(problem, hull, decomposition)

    if evidence.own_decomposition is not None:
        _require_decomposes(problem, problem.family, evidence.own_decomposition)
        own = support(evidence.own_decomposition)
        for decomposition in problem.decompositions:
            require(support(decomposition) == own, "the decomposition is not the instance's own")
    if evidence.prices is not None:
        bound = _ex_ante_bound(problem, evidence.prices)
        earned = problem.ex_ante
        require(bound == earned, f"x earns {show(earned)} ex ante, but the prices allow {show(bound)}")


def _require_decomposes(problem: Problem, family: Family, decomposition: Decomposition) -> None:
    unit = common_denominator(share for share, _ in decomposition)
    totals = [0] * problem.n
    for share, chosen in decomposition:
        require(family.feasible(chosen), "a set of the decomposition is infeasible")
        whole_share = int(share * unit)
        for i in members(chosen):
            totals[i] += whole_share
    marginals = [Fraction(amount, unit) for amount in totals]
    require(marginals == problem.x, "the marginals of the decomposition are not x")


def _ex_ante_bound(problem: Problem, prices: list[list[Fraction]]) -> Fraction:
    bound = Fraction(0)
    total_price = [Fraction(0)] * problem.n
    for part, own_prices in zip(problem.constraint.parts(), prices):
        inequalities = problem.constraint.inequalities(part)
        if inequalities is None:
            charges = own_prices
            bound += heaviest(part, charges)
        else:
            charges = _charges(problem.n, inequalities, own_prices)
            bound += total(rate * each.capacity for rate, each in zip(own_prices, inequalities))
        total_price = [so_far + charge for so_far, charge in zip(total_price, charges)]

    for i, distribution in enumerate(problem.values or []):
        if problem.family.feasible(1 << i):  # x is 0 on a loop.
            price = total_price[i]
            bound += total(chance * (value - price) for value, chance in distribution if value > price)
    return bound


def _charges(size: int, inequalities: list[Inequality], rates: list[Fraction]) -> list[Fraction]:
    """Each inequality charges an element its rate times the element's size."""
    charges = [Fraction(0)] * size
    for rate, inequality in zip(rates, inequalities):
        for i, amount in inequality.sizes.items():
            charges[i] += rate * amount
    return charges
