"""The selectability LP as Section 2.1 defines it, with nothing merged. Slow, and easy to believe."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from fractions import Fraction
from itertools import permutations, product
from math import factorial, prod

from exact_ocrs.arithmetic.rationals import over_one_denominator
from exact_ocrs.constraints.sets import mask_of, members, subsets
from exact_ocrs.errors import InputError, LimitError
from exact_ocrs.limits import Budget
from exact_ocrs.optimum.mixture import Master, inner
from exact_ocrs.optimum.models import known_orders
from exact_ocrs.problems.problem import Order, Problem

# The chance of accepting an active element, given the order, the element's position in it and the selected set.
Algorithm = Callable[[Order, int, int], Fraction | int]
_MOST_ALGORITHMS = 1 << 16


def active_sets(problem: Problem) -> Iterator[tuple[Fraction, int]]:
    for active in subsets(mask_of(problem.live)):
        chances = (x if active >> i & 1 else 1 - x for i, x in enumerate(problem.x))
        yield prod(chances, start=Fraction(1)), active


def orderings(problem: Problem, arrival: str) -> list[tuple[Fraction, Order]]:
    if arrival == "random":
        return [(Fraction(1, factorial(problem.size)), order) for order in permutations(range(problem.size))]
    if (orders := known_orders(problem, arrival)) is None:
        raise InputError(f"the literal LP is not defined for the arrival model {arrival!r}")
    return orders


def selection_of(problem: Problem, orders: Sequence[tuple[Fraction, Order]], algorithm: Algorithm) -> list[Fraction]:
    """q_i: run the algorithm on every order, every active set and every outcome of its coins."""
    selection = [Fraction(0)] * problem.size
    for (order_chance, order), (active_chance, active) in product(orders, list(active_sets(problem))):
        runs = [(order_chance * active_chance, 0)]
        for step, i in enumerate(order):
            if active >> i & 1:
                runs = [
                    run
                    for chance, selected in runs
                    for accept in [
                        algorithm(order, step, selected) if problem.family.feasible(selected | 1 << i) else 0
                    ]
                    for run in ((chance * accept, selected | 1 << i), (chance * (1 - accept), selected))
                    if run[0]
                ]
        for chance, selected in runs:
            for i in members(selected):
                selection[i] += chance
    return selection


def by_enumeration(problem: Problem, arrival: str, budget: Budget) -> Fraction:
    """Column generation, with each column found over whole histories and valued over every active set and order."""
    live = problem.live
    if arrival == "worst":
        fixed = (replace(problem, order=order) for order in permutations(range(problem.size)))
        return min(by_enumeration(each, "fixed", budget) for each in fixed)
    budget.hold(2**problem.size * (factorial(problem.size) if arrival == "random" else 1))
    if not live:
        return Fraction(1)
    master, value, prices = Master(len(live)), Fraction(-1), [Fraction(1)] * len(live)
    while True:
        budget.tick()
        y = dict.fromkeys(range(problem.size), Fraction(0)) | {i: p / problem.x[i] for i, p in zip(live, prices)}
        selection = _best_offline(problem, y) if arrival == "offline" else _best_online(problem, arrival, y)
        column = [selection[i] / problem.x[i] for i in live]
        shares, unit = over_one_denominator(prices)
        if inner(shares, column) <= value * unit:
            return value
        master.add(column)
        value, _, prices = master.solve()


def _best_offline(problem: Problem, y: dict[int, Fraction]) -> list[Fraction]:
    selection = [Fraction(0)] * problem.size
    for chance, active in active_sets(problem):
        feasible = filter(problem.family.feasible, subsets(active))
        for i in members(max(feasible, key=lambda chosen: sum(y[i] for i in members(chosen)))):
            selection[i] += chance
    return selection


def _best_online(problem: Problem, arrival: str, y: dict[int, Fraction]) -> list[Fraction]:
    orders, known = orderings(problem, arrival), dict[tuple[Order, Order, int], Fraction]()

    def value(order: Order, step: int, selected: int) -> Fraction:
        """Of the future, to an algorithm that has seen `step` elements, and knows the rest unless they are random."""
        key = (order[:step], () if arrival == "random" else order[step:], selected)
        if key not in known:
            rest = order[step:]
            futures = [(i, *(j for j in rest if j != i)) for i in (rest if arrival == "random" else rest[:1])]
            worths = [arrive(order[:step] + future, step, selected) for future in futures]
            known[key] = sum(worths, Fraction(0)) / max(1, len(worths))
        return known[key]

    def gain(order: Order, step: int, selected: int) -> Fraction:
        if not problem.family.feasible(grown := selected | 1 << order[step]):
            return Fraction(0)
        return y[order[step]] + value(order, step + 1, grown) - value(order, step + 1, selected)

    def arrive(order: Order, step: int, selected: int) -> Fraction:
        return value(order, step + 1, selected) + problem.x[order[step]] * max(Fraction(0), gain(order, step, selected))

    return selection_of(problem, orders, lambda order, step, selected: int(gain(order, step, selected) > 0))


def over_all_algorithms(problem: Problem, arrival: str, budget: Budget) -> Fraction:
    """The LP with one column for every deterministic algorithm phi."""
    if not (live := problem.live):
        return Fraction(1)
    columns = _every_offline(problem) if arrival == "offline" else _every_online(problem, arrival)
    master = Master(len(live))
    for selection in dict.fromkeys(map(tuple, columns)):
        budget.tick()
        master.add([selection[i] / problem.x[i] for i in live])
    return master.solve()[0]


def _require_few(algorithms: int) -> None:
    if algorithms > _MOST_ALGORITHMS:
        raise LimitError(f"there are more than {_MOST_ALGORITHMS:,} deterministic algorithms to write out")


def _every_offline(problem: Problem) -> Iterator[list[Fraction]]:
    _require_few(1 << len(problem.live))
    outcomes = list(active_sets(problem))
    choices = [list(filter(problem.family.feasible, subsets(active))) for _, active in outcomes]
    _require_few(prod(map(len, choices)))
    for phi in product(*choices):
        pairs = list(zip(outcomes, phi))
        yield [sum((p for (p, _), chosen in pairs if chosen >> i & 1), Fraction(0)) for i in range(problem.size)]


def _every_online(problem: Problem, arrival: str) -> Iterator[list[Fraction]]:
    _require_few(1 << problem.size * (problem.size if arrival == "random" else 1) // 2)
    orders = orderings(problem, arrival)

    def question(order: Order, step: int, selected: int) -> tuple[Order, int, int, int]:
        return () if arrival == "random" else order, mask_of(order[:step]), selected, order[step]

    questions = {
        question(order, step, selected): None
        for _, order in orders
        for step, i in enumerate(order)
        for selected in subsets(mask_of(order[:step]))
        if problem.family.feasible(selected | 1 << i)
    }
    _require_few(1 << len(questions))

    def algorithm(phi: dict[tuple[Order, int, int, int], int]) -> Algorithm:
        return lambda order, step, selected: phi[question(order, step, selected)]

    for answers in product((0, 1), repeat=len(questions)):
        yield selection_of(problem, orders, algorithm(dict(zip(questions, answers))))
