"""The best selectability in one arrival model: the choice of method, and the reading of its answer."""

from collections.abc import Sequence
from fractions import Fraction

import numpy as np

from exact_ocrs.arithmetic.constants import Constant
from exact_ocrs.constraints.family import MatroidFamily
from exact_ocrs.constraints.sets import mask_of
from exact_ocrs.constraints.symmetry import Symmetry, find_symmetry
from exact_ocrs.errors import LimitError
from exact_ocrs.limits import Budget
from exact_ocrs.optimum.almighty import SubfamilyPricer
from exact_ocrs.optimum.flow import Flow, best_flow
from exact_ocrs.optimum.mixture import Mixture, MixtureSearch, Pricer
from exact_ocrs.optimum.models import merges_isomorphic_minors, online_states, row_keys
from exact_ocrs.optimum.offline import GreedyPricer, SubsetPricer
from exact_ocrs.optimum.outcome import Optimum, Prices, Rule
from exact_ocrs.optimum.ties import settle_ties
from exact_ocrs.problems.problem import Order, Problem
from exact_ocrs.states.graph import History
from exact_ocrs.states.recurrence import Recurrence

# On fewer elements, symmetry saves nothing in random or offline order, and would be more to trust.
SYMMETRY_FROM = 9
# With less work in one pricing, the exact optimum costs no more than a bound.
EARLY_STOP_FROM = 2_000
_GUIDE_GAP = 1e-6


# Floats only guide, so an underflow is harmless, whatever the caller has told NumPy to do about one.
@np.errstate(all="ignore")
def best_selectability(
    problem: Problem, arrival: str, budget: Budget, target: Constant | None = None, use_symmetry: bool = True
) -> Optimum:
    """The optimum; or certified bounds, once they exclude `target` or the budget runs out. Not for `worst`."""
    x, live = problem.x, problem.live
    symmetry = useful_symmetry(problem, arrival, budget) if use_symmetry else Symmetry(problem.size)
    pricer: Pricer
    keys: list[list[Order]]
    if arrival in ("offline", "almighty-greedy"):
        orbits = symmetry.orbits(live)
        keys = [[(i,) for i in orbit] for orbit in orbits]
        if not live:
            return _vacuous(problem, arrival)
        if arrival == "offline":
            kind = GreedyPricer if isinstance(problem.family, MatroidFamily) else SubsetPricer
            pricer = kind(problem.family, x, orbits, budget)
        else:
            pricer = SubfamilyPricer(problem.family, x, symmetry, budget)
        size = pricer.work
    else:
        states = online_states(problem, arrival, symmetry, budget)
        if not live:
            return _vacuous(problem, arrival)
        keys, graph = row_keys(states), states.graph
        del states  # Its tables can be larger than everything that follows.
        pricer, size = Recurrence(graph), graph.state_count
    answer, stopped = _solve(pricer, budget, target if pricer.work > EARLY_STOP_FROM else None)

    def prices(z: Sequence[int], total: int = 1) -> Prices:
        return {key: Fraction(weight, total) / x[key[-1]] for weight, row in zip(z, keys) for key in row}

    if isinstance(answer, Flow) and isinstance(pricer, Recurrence):
        decisions = [(_history(pricer, keys, move), answer.decisions[move]) for move in sorted(answer.decisions)[::-1]]
        rules = [Rule(Fraction(1), None, decisions, answer.denominator)]
    elif isinstance(answer, Mixture) and isinstance(pricer, SubfamilyPricer):
        rules = [Rule(weight, sets=pricer.maximal_sets(z)) for weight, z in answer.algorithms]
    elif isinstance(answer, Mixture):
        rules = [Rule(weight, None if z == answer.dual else prices(z)) for weight, z in answer.algorithms]
    selection = list(x)
    for chance, row in zip(answer.chances, keys):
        for *_, i in row:
            selection[i] = min(selection[i], chance * x[i])
    for orbit in symmetry.orbits(live):  # Under an unknown order, its elements can stand in each other's places.
        least = min(selection[i] for i in orbit)
        for i in orbit:
            selection[i] = least
    y = prices(answer.dual, sum(weight * len(row) for weight, row in zip(answer.dual, keys)))
    isomorphic = merges_isomorphic_minors(problem, arrival, symmetry)
    return Optimum(arrival, min(answer.chances), answer.upper, y, rules, selection, symmetry, size, isomorphic, stopped)


def _vacuous(problem: Problem, arrival: str) -> Optimum:
    rule = Rule(Fraction(1), sets=[0] if arrival == "almighty-greedy" else None)
    return Optimum(arrival, Fraction(1), Fraction(1), {}, [rule], list(problem.x), Symmetry(problem.size))


def useful_symmetry(problem: Problem, arrival: str, budget: Budget) -> Symmetry:
    live, none = problem.live, Symmetry(problem.size)
    if arrival in ("unknown", "almighty-greedy") or (arrival in ("random", "offline") and len(live) >= SYMMETRY_FROM):
        symmetry = find_symmetry(problem.family, problem.x, budget)
        # A few merged rows do not repay the dearer finish that they force.
        if arrival != "random" or 4 * len(symmetry.orbits(live)) <= 3 * len(live):
            return symmetry
    return none


def _solve(pricer: Pricer, budget: Budget, target: Constant | None) -> tuple[Flow | Mixture, str | None]:
    rows, search = len(pricer.sizes), None
    plain = pricer if isinstance(pricer, Recurrence) and max(pricer.sizes) == 1 else None
    try:
        if plain and _suits_flow(plain):
            return best_flow(plain, budget), None
        search = MixtureSearch(pricer, target)
        for gap, most_ties in ((_GUIDE_GAP, 8 * rows + 400), (0.0, 8 * rows + 1500)):
            if search.excludes_target(budget, gap):
                return search.mixture(), None
            if plain and (flow := settle_ties(plain, search.guide, most_ties, budget)):
                return flow, None
        search.finish(budget)
        return search.mixture(), None
    except LimitError as limit:
        search = search or MixtureSearch(pricer, None)
        search.salvage(max(1.0, (budget.time_limit or 0) / 4))
        return search.mixture(), str(limit)


def _suits_flow(recurrence: Recurrence) -> bool:
    """Column generation takes some ten rounds for each row, so with few states for each, the whole LP is cheaper."""
    rows = len(recurrence.sizes)
    return recurrence.layers.graph.state_count == recurrence.work <= rows * max(25, rows // 2)


def _history(recurrence: Recurrence, keys: list[list[Order]], move: int) -> History:
    branch, way = recurrence.layers.way_to(move)
    *earlier, element = keys[recurrence.layers.row[move]][0]
    arrivals = [(keys[row][0][-1], taken) for row, taken in way]
    selected = mask_of(i for i, taken in arrivals if taken)
    return History(tuple(earlier or (i for i, _ in arrivals)), selected, element, branch)
