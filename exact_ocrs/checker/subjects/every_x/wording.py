"""The clauses of the sentence. Nothing here decides a verdict."""

from fractions import Fraction

from ...core.constraint import Constraint, Elements, Orders
from ...core.sets import mask_of
from ...models._covering import Covering
from ...reading.shapes import Json
from ...statement import spelling
from ...statement.wording import of_amount, of_constraint
from .upper import Hardest


def of_infimum(covering: Covering, certificate: Json, low: Fraction, high: Fraction) -> str:
    """The setting and the bounds."""
    constraint = covering.constraint
    instance = certificate["instance"]
    arrival = certificate["arrival"]
    if covering.told_orders is not None:
        given = "the order given" if len(covering.told_orders) == 1 else "an order drawn from those given"
        spelled = _of_orders(constraint.elements, covering.told_orders)
        arrival += " in " + (spelled or f"{given} {spelling.pointer('instance', instance)}")
    where = _of_relaxation(constraint) if constraint.relaxed else "polytope"
    quantity = f"the infimum of the best selectability over every x in the {where}"
    return f"On {of_constraint(constraint, instance)}, with arrival {arrival}, {quantity} {of_amount(low, high)}"


def of_hardest(covering: Covering, hardest: Hardest, written: Json) -> str:
    """Where the upper bound comes from, and whether it is only a limit."""
    elements = covering.constraint.elements
    x = hardest.problem.x
    point = spelling.vector(x) or f"the point {spelling.pointer('hardest.x', written['x'])}"
    weighted = {covering.element_of(row) for row in hardest.z}
    vanishing = mask_of(i for i in weighted if not x[i])
    if vanishing:
        spelled = spelling.subset(elements, vanishing)
        rare = spelled or f"the elements that have a weight {spelling.pointer('hardest.z', written['z'])}"
        clause = f"the upper bound holds in the limit as x tends to {point} and stays positive on {rare}"
    else:
        clause = f"the upper bound holds where x is {point}"
    if covering.chooses_order:
        spelled = spelling.phrase("({})", spelling.names(elements, hardest.elements))
        clause += f", in the order {spelled or spelling.pointer('hardest.elements', written['elements'])}"
        if len(hardest.elements) < elements.size:
            clause += " with the others anywhere"
    return clause


def _of_relaxation(constraint: Constraint) -> str:
    """The inequalities alone may let a loop be active, and c would then be 0."""
    if all(constraint.family.feasible(1 << i) for i in range(constraint.elements.size)):
        return "relaxation"
    return "relaxation that is 0 on each element that is infeasible by itself"


def _of_orders(elements: Elements, orders: Orders) -> spelling.Spelling:
    if len(orders) == 1:
        _, order = orders[0]
        return spelling.phrase("the order ({})", spelling.names(elements, order))
    terms = (
        spelling.phrase("{} ({})", spelling.exact(share), spelling.names(elements, order)) for share, order in orders
    )
    return spelling.phrase("an order drawn from {}", spelling.joined(terms, " + "))
