"""The clauses of the sentence. Nothing here decides a verdict."""

from fractions import Fraction

from ...core.constraint import Elements, Orders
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
        spelled = _of_orders(constraint.elements, covering.told_orders)
        arrival += f" in {spelled or 'the order given ' + spelling.pointer('instance', instance)}"
    where = "relaxation" if constraint.relaxed else "polytope"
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
    return clause


def _of_orders(elements: Elements, orders: Orders) -> spelling.Spelling:
    if len(orders) == 1:
        _, order = orders[0]
        return spelling.phrase("the order ({})", spelling.names(elements, order))
    terms = (
        spelling.phrase("{} ({})", spelling.exact(share), spelling.names(elements, order)) for share, order in orders
    )
    return spelling.phrase("an order drawn from {}", spelling.joined(terms, " + "))
