"""What one named algorithm achieves."""

from fractions import Fraction
from itertools import permutations
from math import factorial
from typing import NamedTuple

from . import algorithms
from .continuous import threshold_in_time
from .graphs import Graph
from .optimum import Model, selectability
from .problem import Order, Problem
from .reading import Json, limit_states, number, require
from .reals import Tree, enclose
from .symmetry import Symmetry
from .walks import Walk


class Outcome(NamedTuple):
    """Each element's probability of being selected, and of being selected and active, to within `error`.

    If `error_is_relative`, it is a share of each figure, so that a tiny x needs no more digits.
    """

    selection: list[Fraction]
    while_active: list[Fraction]
    expected_value: Fraction
    error: Fraction = Fraction(0)
    error_is_relative: bool = False

    def error_of(self, figure: Fraction, spread: Fraction | int) -> Fraction:
        """`spread` is the most that an event can add to the figure."""
        if self.error_is_relative:
            return self.error * figure
        # What is never selected is so whatever the rounding, and has no error.
        return self.error * spread if figure else Fraction(0)


def run(problem: Problem, arrival: str, entry: Json, order: Order | None, digits: int) -> Outcome:
    """`order` is given under `worst`. With neither it nor known orders, the order is random."""
    name, error = entry["name"], Fraction(0)
    orders = problem.known_orders(arrival) if order is None else [(Fraction(1), order)]
    if name in ("scheme", "greedy"):
        require(name == "greedy" or order is None, "a listed scheme is not defined under arrival worst")
        model = Model(problem, arrival, Symmetry(problem, entry.get("symmetry")), order)
        if name == "greedy" and isinstance(graph := model.engine, Graph):
            selection = model.by_element(graph.selection([-1] * len(graph.moves), {}))
        else:
            selection = model.selection(entry["scheme"], entry["y"])
    elif name == "magician":
        k, alpha = algorithms.uniform_rank(problem), number(entry["alpha"], "alpha", 0, 1)
        selection = _mean(
            [(w, algorithms.magician(problem, k, alpha, own)) for w, own in orders or _every_order(problem)]
        )
    elif name == "exponential":
        require(not orders and algorithms.uniform_rank(problem) <= 1, "exponential is for rank 1 in random order")
        return _exponential(problem, digits)
    elif name == "threshold" and "alpha" not in entry:
        require(not orders, "threshold needs alpha unless the order is random")
        selection, _, error = threshold_in_time(problem, _y(problem, entry), problem.x, digits)
    else:
        walk = _walk(problem, entry)
        walks = [(weight, walk.run(own)) for weight, own in orders] or [(Fraction(1), walk.run([None] * problem.n))]
        selection = _mean([(weight, own.selection) for weight, own in walks])
        if "y" not in entry:
            value = sum((weight * own.value for weight, own in walks), Fraction(0))
            return Outcome(selection, _mean([(weight, own.while_active) for weight, own in walks]), value)
    return Outcome(selection, selection, sum((q * y for q, y in zip(selection, problem.y)), Fraction(0)), error)


def _mean(vectors: list[tuple[Fraction, list[Fraction]]]) -> list[Fraction]:
    return [sum(column, Fraction(0)) for column in zip(*([weight * a for a in own] for weight, own in vectors))]


def exponential_chance(problem: Problem) -> Tree:
    """Accept i at time t with probability exp(-t x_i). Then j blocks time t with probability 1 - exp(-t x_j),
    so an active element is selected with probability the integral of exp(-t s), where s is the sum of x."""
    s = sum(problem.x, Fraction(0))
    return ("/", ("-", Fraction(1), ("exp", -s)), s)


def _exponential(problem: Problem, digits: int) -> Outcome:
    low, high = enclose(exponential_chance(problem), 2 * digits) if problem.live else (Fraction(1), Fraction(1))
    selection = [x * low for x in problem.x]
    return Outcome(selection, selection, low * problem.ex_ante, (high - low) / low, error_is_relative=True)


def _y(problem: Problem, entry: Json) -> list[Fraction]:
    require("y" in entry or problem.values is not None, f"{entry['name']} needs values")
    return problem.numbers(entry["y"], "y") if "y" in entry else problem.y


def _walk(problem: Problem, entry: Json) -> Walk:
    name, feasible = entry["name"], problem.family.feasible
    if name in ("threshold", "kleinberg-weinberg"):
        y, alpha = _y(problem, entry), number(entry.get("alpha"), "alpha")
        if name == "threshold":
            return Walk(problem, algorithms.threshold(problem, y, alpha), True)
        values = [[(v, x)] for v, x in zip(y, problem.x)] if "y" in entry else problem.values or []
        return Walk(problem, algorithms.kleinberg_weinberg(problem, values, alpha), True)
    if name in ("halving", "greedy"):
        require(name == "greedy" or algorithms.uniform_rank(problem) <= 1, "halving is defined only for rank 1")
        chance = algorithms.HALF if name == "halving" else Fraction(1)
        return Walk(problem, algorithms.when_active(problem, lambda _, s, i: chance * feasible(s | 1 << i)), False)
    return Walk(
        problem,
        algorithms.chain(problem) if name == "chain" else algorithms.decision_table(problem, entry["table"]),
        False,
    )


def _every_order(problem: Problem) -> list[tuple[Fraction, Order]]:
    limit_states(20 * factorial(problem.n))
    return [(Fraction(1, factorial(problem.n)), order) for order in permutations(range(problem.n))]


def least_over_orders(problem: Problem, entry: Json, by_value: bool) -> Fraction:
    require("y" not in entry, "the worst order is for the instance's own values")
    if entry["name"] != "magician":
        return _walk(problem, entry).least(by_value)
    k, alpha = algorithms.uniform_rank(problem), number(entry["alpha"], "alpha")
    runs = (algorithms.magician(problem, k, alpha, order) for _, order in _every_order(problem))
    return min(
        selectability(problem, q) if by_value else sum(map(Fraction.__mul__, q, problem.y), Fraction(0)) for q in runs
    )
