"""What an algorithm's expected value is measured against: the prophet, and the best online algorithm."""

from dataclasses import replace
from fractions import Fraction
from itertools import product
from math import prod

from flint import fmpq

from exact_ocrs.arithmetic.rationals import to_fmpq, to_fraction
from exact_ocrs.constraints.diagram import HeaviestSets
from exact_ocrs.constraints.family import MatroidFamily
from exact_ocrs.constraints.sets import members
from exact_ocrs.constraints.symmetry import Symmetry
from exact_ocrs.evaluation.prices import SampledPrices
from exact_ocrs.limits import Budget
from exact_ocrs.models.online import OnlineModel
from exact_ocrs.problems.ex_ante import Distribution
from exact_ocrs.problems.problem import Problem


def distributions(problem: Problem) -> list[Distribution]:
    """The original values, or those of the Bernoulli instance."""
    if problem.values is not None:
        return problem.values
    return [[atom for atom in ((y, x), (Fraction(0), 1 - x)) if atom[1]] for x, y in zip(problem.x, problem.y or [])]


def ex_ante_value(problem: Problem) -> Fraction:
    return sum((x * y for x, y in zip(problem.x, problem.y or [])), Fraction(0))


def prophet_value(problem: Problem, budget: Budget) -> Fraction:
    """The expected weight of a heaviest feasible set."""
    values = distributions(problem)
    if isinstance(problem.family, MatroidFamily):
        return SampledPrices(problem.family, values, budget).remaining_value(0)
    budget.hold(20 * prod(map(len, values)))
    heaviest, total = HeaviestSets(problem.family, budget), Fraction(0)
    for draw in product(*values):
        budget.tick()
        worths = [value for value, _ in draw]
        total += prod(p for _, p in draw) * sum(worths[i] for i in members(heaviest(worths)))
    return total


def best_online_value(problem: Problem, model: OnlineModel, budget: Budget) -> Fraction:
    """By backward induction: accept a value if it exceeds what taking the element costs later."""
    values = distributions(problem)
    seen = replace(problem, x=[Fraction(any(value for value, _ in own)) for own in values])
    states = model.states(seen, Symmetry(problem.size), budget)
    graph, atoms = states.graph, [[(to_fmpq(v), to_fmpq(p)) for v, p in values[i]] for (i,) in states.rows]
    totals: dict[int, tuple[fmpq, int]] = {}

    def best(node: int) -> fmpq:
        return sum((totals[state][0] / totals[state][1] for state in graph.states_in(node)), fmpq(0))

    for move in reversed(graph.moves()):
        skipped = best(move.skip)
        cost, (total, count) = skipped - best(move.take), totals.get(move.state, (fmpq(0), 0))
        totals[move.state] = (total + skipped + sum(p * (v - cost) for v, p in atoms[move.row] if v > cost), count + 1)
    return sum((weight * to_fraction(best(root)) for weight, root in graph.roots), Fraction(0))
