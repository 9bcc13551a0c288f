"""What an algorithm's expected value is measured against: the prophet, and the best online algorithm."""

from collections import Counter, defaultdict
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

# A draw of all the values takes about as much work as this many states.
_STATES_PER_DRAW = 20


def distributions(problem: Problem) -> list[Distribution]:
    """The original values, or those of the Bernoulli instance: y_i with probability x_i, and else 0."""
    if problem.values is not None:
        return problem.values
    bernoulli = []
    for x, y in zip(problem.x, problem.y or []):
        atoms = [(y, x), (Fraction(0), 1 - x)]
        bernoulli.append([(value, chance) for value, chance in atoms if chance])
    return bernoulli


def ex_ante_value(problem: Problem) -> Fraction:
    """The sum of x_i y_i, or 0 without values."""
    return sum((x * y for x, y in zip(problem.x, problem.y or [])), Fraction(0))


def prophet_value(problem: Problem, budget: Budget) -> Fraction:
    """The expected weight of a heaviest feasible set."""
    values = distributions(problem)
    if isinstance(problem.family, MatroidFamily):
        return SampledPrices(problem.family, values, budget).remaining_value(0)
    budget.hold(_STATES_PER_DRAW * prod(len(atoms) for atoms in values))
    heaviest = HeaviestSets(problem.family, budget)
    total = Fraction(0)
    for draw in product(*values):
        budget.tick()
        worths = [value for value, _ in draw]
        probability = prod(chance for _, chance in draw)
        total += probability * sum(worths[i] for i in members(heaviest(worths)))
    return total


def best_online_value(problem: Problem, model: OnlineModel, budget: Budget) -> Fraction:
    """The expected value of the best online algorithm, which sees each value as it arrives.

    By backward induction on the model's states: accept a value if it exceeds what taking the element costs later.
    A state is worth the mean over its moves, and a node the sum over its states, which do not affect each other.
    """
    values = distributions(problem)
    # The graph has moves for the elements with a positive x, which must be all that can be worth something.
    can_be_positive = [Fraction(any(value for value, _ in atoms)) for atoms in values]
    states = model.states(replace(problem, x=can_be_positive), Symmetry(problem.size), budget)
    graph = states.graph
    atoms_of_row = [_in_fmpq(values[i]) for (i,) in states.rows]
    totals: dict[int, fmpq] = defaultdict(fmpq)
    move_counts: Counter[int] = Counter()

    def worth(node: int) -> fmpq:
        return sum((totals[state] / move_counts[state] for state in graph.states_in(node)), fmpq(0))

    for move in reversed(graph.moves()):
        if_skipped = worth(move.skip)
        cost = if_skipped - worth(move.take)
        gain = sum(chance * (value - cost) for value, chance in atoms_of_row[move.row] if value > cost)
        totals[move.state] += if_skipped + gain
        move_counts[move.state] += 1
    return sum((probability * to_fraction(worth(root)) for probability, root in graph.roots), Fraction(0))


def _in_fmpq(atoms: Distribution) -> list[tuple[fmpq, fmpq]]:
    return [(to_fmpq(value), to_fmpq(chance)) for value, chance in atoms]
