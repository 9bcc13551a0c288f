"""The prophet's expected value, and the best online algorithm's."""

from fractions import Fraction
from itertools import product
from math import prod

from . import algorithms
from .any_order import random_order_graph
from .graphs import known_order_graph
from .problem import Problem, heaviest
from .reading import limit_states, require
from .symmetry import Symmetry


def prophet(problem: Problem) -> Fraction:
    values = [[atom for atom in own if atom[1]] for own in problem.values or []]
    if problem.family.is_matroid:
        return algorithms.sampled_remaining_value(problem, values)(0)
    limit_states(100 * prod(map(len, values)))
    return sum(
        (prod(p for _, p in draw) * heaviest(problem.family, [v for v, _ in draw]) for draw in product(*values)),
        Fraction(0),
    )


def best_online(problem: Problem, arrival: str) -> Fraction:
    """The recurrence of `Graph.best_algorithm`, on the values themselves."""
    require(arrival != "worst", "best_online is not defined under arrival worst")
    values, orders, best = problem.values or [], problem.known_orders(arrival), dict[int, Fraction]()
    worth_seeing = [Fraction(any(v * p for v, p in own)) for own in values]
    if orders:
        graph = known_order_graph(problem.family, worth_seeing, orders)
    else:
        graph = random_order_graph(problem.family, worth_seeing, Symmetry(problem))
    for state in graph.rising:
        worths = []
        for i, _, skip, take in graph.moves[state]:
            skipped, taken = (sum((best[s] for s in own), Fraction(0)) for own in (skip, take))
            worths.append(skipped + sum(p * max(Fraction(0), v + taken - skipped) for v, p in values[i]))
        best[state] = sum(worths, Fraction(0)) / len(worths)
    return sum((weight * best[state] for weight, root in graph.roots for state in root), Fraction(0))
