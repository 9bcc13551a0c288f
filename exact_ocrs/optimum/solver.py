"""The selectability LP, whatever the arrival model: the choice of method, and the reading of its answer.

An element's chance is the probability that it is selected, given that it is active. The LP asks for the scheme whose
least chance c is greatest. Elements that are alike share a row. Every method answers with a scheme, which proves a
lower bound, and with dual weights, which prove an upper bound as `mixture` explains. The methods differ only in speed:

- `flow` solves the whole LP at once, on a small state graph.
- `ties` finishes from the weights of `newton` or of the guide, on a large state graph whose rows are single elements.
- `mixture` works with any pricer, and takes all that is left.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from fractions import Fraction

import numpy as np

from exact_ocrs.arithmetic.constants import Constant
from exact_ocrs.constraints.symmetry import Symmetry
from exact_ocrs.errors import LimitError
from exact_ocrs.limits import Budget
from exact_ocrs.optimum.flow import Flow, best_flow
from exact_ocrs.optimum.guide import whole_weights
from exact_ocrs.optimum.histories import Histories
from exact_ocrs.optimum.mixture import Mixture, MixtureSearch, Pricer
from exact_ocrs.optimum.newton import Newton
from exact_ocrs.optimum.outcome import DualWeights, Optimum, Rule
from exact_ocrs.optimum.ties import guess_of_guide, settle_ties
from exact_ocrs.problems.problem import Order, Problem
from exact_ocrs.states.recurrence import Recurrence

# With less work in one pricing, the exact optimum costs no more than a bound.
EARLY_STOP_FROM = 2_000
# From this many moves on, Newton's method is faster than the guide.
_NEWTON_FROM = 2_000
# A target that is far from the optimum is excluded within this many rounds of the guide.
_ROUNDS_FOR_A_TARGET = 24
# Each attempt at the ties: the gap to which the guide runs first, and how many moves may be in doubt beside 8 a row.
_EXTRA_TIES = 400
_ATTEMPTS = [(1e-6, _EXTRA_TIES), (0.0, 1500)]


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
    # Whether the history of a decision must say which elements have arrived; see `States`.
    names_arrivals: bool = True


def best_scheme(problem: Problem, program: Program, budget: Budget, target: Constant | None) -> Optimum:
    """The optimum; or certified bounds, once they exclude `target` or the budget runs out."""
    if program.pricer.work <= EARLY_STOP_FROM:
        target = None
    with np.errstate(all="ignore"):  # Floats only guide, so an underflow is harmless.
        answer, stopped = _solve(program.pricer, budget, target)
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
    """A row's weight z is x times its element's dual weight. All are divided by `total`."""
    weights = {}
    for z, keys in zip(row_weights, program.row_keys):
        for key in keys:
            weights[key] = Fraction(z, total) / problem.x[key[-1]]
    return weights


def _rules(problem: Problem, program: Program, answer: Flow | Mixture) -> list[Rule]:
    if isinstance(answer, Flow):
        return [_rule_of_flow(problem, program, answer)]
    rules = []
    for share, z in answer.algorithms:
        if program.subfamily_for is not None:
            rules.append(Rule(share, sets=program.subfamily_for(z)))
        elif z == answer.dual:
            rules.append(Rule(share))
        else:
            rules.append(Rule(share, _dual_weights(problem, program, z)))
    return rules


def _rule_of_flow(problem: Problem, program: Program, flow: Flow) -> Rule:
    histories = Histories(flow.layers, program.row_keys, program.names_arrivals)
    earliest_first = sorted(flow.decisions, reverse=True)
    decisions = [(histories.of_move(move), flow.decisions[move]) for move in earliest_first]
    weights = None if flow.weights is None else _dual_weights(problem, program, flow.weights)
    return Rule(Fraction(1), weights, decisions, flow.denominator)


def _selection(problem: Problem, program: Program, chances: list[Fraction]) -> list[Fraction]:
    """An element is sure only of the least chance in any row of its own, or of an element that can stand for it."""
    selection = list(problem.x)
    for chance, keys in zip(chances, program.row_keys):
        for key in keys:
            i = key[-1]
            selection[i] = min(selection[i], chance * problem.x[i])
    for orbit in program.symmetry.orbits(problem.live):
        least = min(selection[i] for i in orbit)
        for i in orbit:
            selection[i] = least
    return selection


def _solve(pricer: Pricer, budget: Budget, target: Constant | None) -> tuple[Flow | Mixture, str | None]:
    """The answer of the cheapest method that applies, and the limit that stopped it, if one did."""
    # The flow and the ties need a state graph in which each row is one element.
    recurrence = None
    if isinstance(pricer, Recurrence) and max(pricer.sizes) == 1:
        recurrence = pricer
    search = None
    try:
        if recurrence is not None and _suits_flow(recurrence):
            return best_flow(recurrence, budget), None
        search = MixtureSearch(pricer, target)
        return _finish(search, recurrence, budget), None
    except LimitError as limit:
        if search is None:
            search = MixtureSearch(pricer, None)
        seconds = max(1.0, (budget.time_limit or 0) / 4)
        search.salvage(seconds)
        return search.mixture(), str(limit)


def _finish(search: MixtureSearch, recurrence: Recurrence | None, budget: Budget) -> Flow | Mixture:
    """Find good weights, and make the answer exact: by the ties if they are few, and else by a mixture."""
    if recurrence is not None and recurrence.work >= _NEWTON_FROM:
        if search.excludes_target(budget, rounds=_ROUNDS_FOR_A_TARGET):
            return search.mixture()
        flow = _by_newton(search, recurrence, budget)
        if flow is not None:
            return flow
    for gap, extra_ties in _ATTEMPTS:
        if search.excludes_target(budget, gap):
            return search.mixture()
        search.guide.run(budget, gap)
        if recurrence is not None:
            guess = guess_of_guide(recurrence, search.guide, budget)
            flow = settle_ties(recurrence, guess, extra_ties, budget)
            if flow is not None:
                return flow
    search.finish(budget)
    return search.mixture()


def _by_newton(search: MixtureSearch, recurrence: Recurrence, budget: Budget) -> Flow | None:
    """The optimum, unless the weights do not settle or the ties are too many."""
    newton = Newton(recurrence)
    try:
        guess = newton.guess(budget)
        return None if guess is None else settle_ties(recurrence, guess, _EXTRA_TIES, budget)
    finally:
        # If the budget has run out, these give the bounds.
        search.leads = [whole_weights(z) for _, z in sorted(newton.visited, key=lambda visit: visit[0])]


def _suits_flow(recurrence: Recurrence) -> bool:
    """Column generation takes some ten rounds for each row, so with few states for each, the whole LP is cheaper."""
    graph = recurrence.layers.graph
    rows = len(recurrence.sizes)
    has_one_move_each = graph.state_count == graph.move_count
    most_states_per_row = max(25, rows // 2)
    return has_one_move_each and graph.state_count <= rows * most_states_per_row
