"""The selectability LP, whatever the arrival model: the choice of method, and the reading of its answer."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from fractions import Fraction

import numpy as np

from exact_ocrs.arithmetic.constants import Constant
from exact_ocrs.constraints.sets import mask_of
from exact_ocrs.constraints.symmetry import Symmetry
from exact_ocrs.errors import LimitError
from exact_ocrs.limits import Budget
from exact_ocrs.optimum.flow import Flow, best_flow
from exact_ocrs.optimum.mixture import Mixture, MixtureSearch, Pricer
from exact_ocrs.optimum.outcome import DualWeights, Optimum, Rule
from exact_ocrs.optimum.ties import settle_ties
from exact_ocrs.problems.problem import Order, Problem
from exact_ocrs.states.graph import History
from exact_ocrs.states.layers import Layers
from exact_ocrs.states.recurrence import Recurrence

# With less work in one pricing, the exact optimum costs no more than a bound.
EARLY_STOP_FROM = 2_000
_GUIDE_GAP = 1e-6


@dataclass(frozen=True)
class Program:
    """The LP as a model poses it: maximise c such that a mixture of algorithms gives every row the chance c.

    `row_keys` lists, for each row, the keys of the dual weights that share it. An algorithm is known by the
    weights that it is best for, unless `subfamily_for` turns those into the maximal sets of a subfamily.
    """

    pricer: Pricer
    row_keys: list[list[Order]]
    symmetry: Symmetry
    states: int
    subfamily_for: Callable[[Sequence[int]], list[int]] | None = None


def best_scheme(problem: Problem, program: Program, budget: Budget, target: Constant | None) -> Optimum:
    """The optimum; or certified bounds, once they exclude `target` or the budget runs out."""
    is_worth_stopping = program.pricer.work > EARLY_STOP_FROM
    with np.errstate(all="ignore"):  # Floats only guide, so an underflow is harmless.
        answer, stopped = _solve(program.pricer, budget, target if is_worth_stopping else None)
    total = sum(z * len(keys) for z, keys in zip(answer.dual, program.row_keys))
    return Optimum(
        lower=min(answer.chances),
        upper=answer.upper,
        weights=_dual_weights(problem, program, answer.dual, total),
        rules=_rules(problem, program, answer),
        selection=_selection(problem, program, answer.chances),
        symmetry=program.symmetry,
        states=program.states,
        stopped=stopped,
    )


def vacuous_optimum(problem: Problem) -> Optimum:
    """Where no element is ever active, any scheme is 1-selectable."""
    one = Fraction(1)
    return Optimum(one, one, {}, [Rule(one)], list(problem.x), Symmetry(problem.size))


def _dual_weights(problem: Problem, program: Program, row_weights: Sequence[int], total: int = 1) -> DualWeights:
    """A row's weight z is x times its element's dual weight."""
    weights = {}
    for z, keys in zip(row_weights, program.row_keys):
        for key in keys:
            weights[key] = Fraction(z, total) / problem.x[key[-1]]
    return weights


def _rules(problem: Problem, program: Program, answer: Flow | Mixture) -> list[Rule]:
    if isinstance(answer, Flow):
        earliest_first = sorted(answer.decisions, reverse=True)
        decisions = [(_history(answer.layers, program.row_keys, m), answer.decisions[m]) for m in earliest_first]
        return [Rule(Fraction(1), None, decisions, answer.denominator)]
    rules = []
    for share, z in answer.algorithms:
        if program.subfamily_for is not None:
            rules.append(Rule(share, sets=program.subfamily_for(z)))
        else:
            rules.append(Rule(share, None if z == answer.dual else _dual_weights(problem, program, z)))
    return rules


def _selection(problem: Problem, program: Program, chances: list[Fraction]) -> list[Fraction]:
    """An element is sure only of the least chance in any row of its own, or of an element that can stand for it."""
    selection = list(problem.x)
    for chance, keys in zip(chances, program.row_keys):
        for *_, i in keys:
            selection[i] = min(selection[i], chance * problem.x[i])
    for orbit in program.symmetry.orbits(problem.live):
        least = min(selection[i] for i in orbit)
        for i in orbit:
            selection[i] = least
    return selection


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


def _history(layers: Layers, keys: list[list[Order]], move: int) -> History:
    branch, way = layers.way_to(move)
    *earlier, element = keys[layers.row[move]][0]
    arrivals = [(keys[row][0][-1], taken) for row, taken in way]
    selected = mask_of(i for i, taken in arrivals if taken)
    return History(tuple(earlier or (i for i, _ in arrivals)), selected, element, branch)
