"""The best scheme for one arrangement of batches: the choice of method.

| the batches                                   | method                                 |
|-----------------------------------------------|----------------------------------------|
| one, of independent elements                  | that of `offline`                      |
| one, in a matroid                             | a mixture of greedy algorithms         |
| in a given order, with a small graph          | one flow                               |
| any other                                     | a mixture of the graph's best rules    |
"""

import random
from contextlib import suppress
from dataclasses import replace
from functools import partial

from exact_ocrs.arithmetic.constants import Constant
from exact_ocrs.constraints.sets import members
from exact_ocrs.constraints.symmetry import Symmetry
from exact_ocrs.errors import LimitError
from exact_ocrs.limits import Budget, Forecast
from exact_ocrs.models.batched.arrangement import Arrangement
from exact_ocrs.models.batched.flow import best_flow
from exact_ocrs.models.batched.pricers import GraphPricer, RankPricer
from exact_ocrs.models.batched.symmetry import twins_within_batches
from exact_ocrs.models.offline import MODEL as OFFLINE
from exact_ocrs.optimum.outcome import Optimum
from exact_ocrs.optimum.solver import Program, best_scheme, vacuous_optimum
from exact_ocrs.problems.problem import Order
from exact_ocrs.states.batches.states import BatchStates, State, Turn
from exact_ocrs.states.forecasts import forecast_of_batches

# Column generation takes some ten rounds for each row, so with few nodes for each, the whole LP is cheaper.
_FLOW_NODES_PER_ROW = 100
_SAMPLES = 16


def best_for(arrangement: Arrangement, budget: Budget, target: Constant | None, use_symmetry: bool) -> Optimum:
    """The optimum; or certified bounds, once they exclude `target` or the budget runs out."""
    problem = arrangement.problem
    if not problem.live:
        return vacuous_optimum(problem)
    if arrangement.is_plain_offline:
        return OFFLINE.optimum(replace(problem, dependence=None), budget, target, use_symmetry)
    budget.tick("building states")
    if arrangement.suits_greedy:
        pricer = RankPricer(arrangement, budget)
        row_keys: list[list[Order]] = [[(i,)] for i in sorted(problem.live)]
        return best_scheme(problem, Program(pricer, row_keys, Symmetry(problem.size), pricer.states), budget, target)
    twins = twins_within_batches(arrangement, budget) if use_symmetry else []
    return best_on_graph(arrangement, twins, budget, target)


def best_on_graph(arrangement: Arrangement, twins: list[list[int]], budget: Budget, target: Constant | None) -> Optimum:
    """The same for any arrangement with a live element, by its graph of states."""
    problem = arrangement.problem
    with budget.foreseeing(partial(_forecast, arrangement)):
        states = arrangement.states(twins, budget)
        if arrangement.turn is not Turn.FIRST:
            budget.hold(_states_foreseen(states, budget))
        graph = states.build()
    symmetry = Symmetry(problem.size, twins)
    orbits = symmetry.orbits(problem.live)
    pricer = GraphPricer(graph, problem.x, orbits)
    most_nodes_per_row = max(_FLOW_NODES_PER_ROW, 2 * len(orbits))
    if arrangement.turn is Turn.FIRST and len(graph.nodes) <= most_nodes_per_row * len(orbits):
        with suppress(LimitError):  # The mixture then certifies what bounds it can.
            return best_flow(problem, states, pricer, symmetry, budget)
    del states  # Its tables can be larger than everything that follows.
    row_keys: list[list[Order]] = [[(i,) for i in orbit] for orbit in orbits]
    return best_scheme(problem, Program(pricer, row_keys, symmetry, len(graph.nodes)), budget, target)


def _forecast(arrangement: Arrangement, budget: Budget) -> Forecast | None:
    """In a given order, the diagram has a forecast of its own. Laws can rule out the histories that a sample counts."""
    if arrangement.turn is Turn.FIRST or arrangement.laws:
        return None
    problem = arrangement.problem
    batches = [[i for i in members(batch) if problem.x[i]] for batch in arrangement.live_batches]
    return forecast_of_batches(problem.family, batches, [], budget)


def _states_foreseen(states: BatchStates, budget: Budget) -> int:
    """A low estimate of the nodes when k batches come in any order, so that a hopeless graph is refused at once.

    Each of the 2^k sets of batches to come that stays in one part is a state, with a node for each of its batches.
    """
    batches = states.mattering(states.start)
    nodes_if_all_stay = 2 ** len(batches) * len(batches) // 2
    if nodes_if_all_stay <= budget.max_states:
        return 0
    rng = random.Random(0)
    staying = 0
    for _ in range(_SAMPLES):
        gone = sum(batch for batch in batches if rng.getrandbits(1))
        state = State(states.minors.minor(states.start.family, gone), frozenset())
        staying += len(states.parts(state)) == 1
    # A few could be luck.
    return nodes_if_all_stay * staying // _SAMPLES if 4 * staying >= _SAMPLES else 0
