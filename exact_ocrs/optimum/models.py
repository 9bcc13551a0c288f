"""The arrival models, and the state graph of each online one."""

from fractions import Fraction

from exact_ocrs.constraints.graphic import Graphic
from exact_ocrs.constraints.symmetry import Symmetry
from exact_ocrs.errors import InputError
from exact_ocrs.limits import Budget
from exact_ocrs.problems.problem import Order, Problem
from exact_ocrs.states.graph import States
from exact_ocrs.states.graph_minors import GraphMinorStates
from exact_ocrs.states.known_order import KnownOrderStates
from exact_ocrs.states.random_order import RandomOrderStates
from exact_ocrs.states.unknown_order import UnknownOrderStates

_ELEMENTS_PER_ORBIT = 3
ARRIVALS = {
    "fixed": "the instance's order, known in advance (an OCRS)",
    "random": "a uniformly random order, seen as it unfolds (an RCRS)",
    "offline": "the whole active set is seen at once (a CRS)",
    "worst": "the worst fixed order, known in advance",
    "unknown": "any fixed order, seen only as it unfolds",
    "almighty-greedy": "greedy schemes against the almighty adversary",
    "forward-backward": "the instance's order or its reverse, by a fair coin seen at the start",
    "distribution": "an order drawn from the instance's orders, seen at the start",
}


def known_orders(problem: Problem, arrival: str) -> list[tuple[Fraction, Order]] | None:
    """The orders that the scheme may be told, with their probabilities, in the models where it is told one."""
    if arrival == "distribution":
        if problem.orders is None:
            raise InputError("the arrival model 'distribution' needs the key 'orders' in the instance")
        return problem.orders
    if arrival == "forward-backward":
        return [(Fraction(1, 2), problem.order), (Fraction(1, 2), problem.order[::-1])]
    return [(Fraction(1), problem.order)] if arrival == "fixed" else None


def online_states(problem: Problem, arrival: str, symmetry: Symmetry, budget: Budget) -> States:
    family, x = problem.family, problem.x
    budget.tick("building states")
    if orders := known_orders(problem, arrival):
        return KnownOrderStates(family, x, orders, budget)
    if arrival == "unknown":
        return UnknownOrderStates(family, x, symmetry, budget)
    if isinstance(family, Graphic) and merges_isomorphic_minors(problem, arrival, symmetry):
        return GraphMinorStates(family, x, symmetry, budget)
    return RandomOrderStates(family, x, symmetry, budget)


def merges_isomorphic_minors(problem: Problem, arrival: str, symmetry: Symmetry) -> bool:
    """Each such state costs ten times a plain one, which only a large group repays."""
    if arrival != "random" or not isinstance(problem.family, Graphic) or not symmetry.generators:
        return False
    return _ELEMENTS_PER_ORBIT * len(symmetry.orbits(problem.live)) <= len(problem.live)


def row_keys(states: States) -> list[list[Order]]:
    """For each row of the LP, the keys of `Prices` that share its weight."""
    if isinstance(states, UnknownOrderStates):
        return [[prefix] for prefix in states.prefixes]
    return [[(i,) for i in row] for row in states.rows]
