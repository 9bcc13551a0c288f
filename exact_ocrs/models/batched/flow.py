"""The selectability LP as a flow through a small graph of batches in a given order.

The mass at a node is the probability that a scheme reaches it. A draw passes it on with its probabilities, and a
decision divides it between skipping and taking as the scheme likes. That is linear, so the best scheme solves

    maximise c, where   c x_i <= the mass that takes i,                      for each element,
                        the mass that leaves a node <= the mass that comes,  for each node.

Mass that the second line loses counts as skipping, and later nodes then only get more. The prices of the elements are
dual weights, from which the pricer computes the upper bound that is reported.
"""

from collections.abc import Collection
from fractions import Fraction

from flint import fmpq

from exact_ocrs.arithmetic.rationals import to_fmpq, to_fraction
from exact_ocrs.arithmetic.simplex import LinearProgram
from exact_ocrs.constraints.symmetry import Symmetry
from exact_ocrs.limits import Budget
from exact_ocrs.models.batched.pricers import GraphPricer
from exact_ocrs.optimum.outcome import DualWeights, Optimum, Rule
from exact_ocrs.problems.problem import Problem
from exact_ocrs.states.batches.graph import END, NO_ELEMENT, ChoiceGraph
from exact_ocrs.states.batches.states import BatchStates, State
from exact_ocrs.states.graph import History
from exact_ocrs.states.layers import Array


def best_flow(
    problem: Problem, states: BatchStates, pricer: GraphPricer, symmetry: Symmetry, budget: Budget
) -> Optimum:
    """The optimum, as the best rule for its dual weights with some decisions of its own."""
    graph = states.graph
    orbits = symmetry.orbits(problem.live)
    owed = [problem.x[orbit[0]] * len(orbit) for orbit in orbits]
    row_of = {i: row for row, orbit in enumerate(orbits) for i in orbit}

    program, taking = _program(graph, row_of, owed, budget)
    budget.tick("solving")
    vertex = program.solve()
    prices = vertex.prices[: len(orbits)]
    z = [price / len(orbit) for price, orbit in zip(prices, orbits)]
    upper = sum(price * chance for price, chance in zip(prices, pricer.exact(z))) / sum(prices, Fraction(0))

    taken = {number: vertex.variables.get(column, Fraction(0)) for number, column in taking.items()}
    chances = _unusual_chances(graph, taken, pricer.picks(z))
    history_of = _histories(states, chances)
    decisions = [(history_of[number], chance) for number, chance in chances.items()]

    counts = [Fraction(0)] * len(orbits)
    for number, mass in taken.items():
        if mass:
            counts[row_of[graph.nodes[number].element]] += mass
    selection = [Fraction(0)] * problem.size
    for i, row in row_of.items():
        selection[i] = counts[row] / len(orbits[row])
    weights: DualWeights = {(i,): z[row] / problem.x[i] for i, row in row_of.items()}
    return Optimum(
        lower=problem.selectability(selection),
        upper=upper,
        weights=weights,
        rules=[Rule(Fraction(1), decisions=decisions)],
        selection=selection,
        symmetry=symmetry,
        states=len(graph.nodes),
    )


def _program(
    graph: ChoiceGraph, row_of: dict[int, int], owed: list[Fraction], budget: Budget
) -> tuple[LinearProgram, dict[int, int]]:
    """The LP, and the column of the mass that takes at each decision. The rows come first, and then the nodes."""
    rows = len(owed)
    bounds = [0] * (rows + len(graph.nodes))
    bounds[rows + graph.root] = 1
    program = LinearProgram(bounds, budget)
    program.add_column(1, dict.fromkeys(range(rows), 1))

    def leaving(number: int, edges: dict[int, Fraction]) -> dict[int, Fraction]:
        arriving = {rows + child: -part for child, part in edges.items() if child != END}
        return {rows + number: Fraction(1)} | arriving

    taking = {}
    for number in reversed(graph.rising()):
        children, weights, total, element = graph.nodes[number]
        if weights is not None:
            edges = {child: Fraction(weight, total) for child, weight in zip(children, weights)}
            program.add_column(0, leaving(number, edges))
            continue
        skip, take = children
        row = row_of[element]
        program.add_column(0, leaving(number, {skip: Fraction(1)}))
        taking[number] = program.add_column(0, leaving(number, {take: Fraction(1)}) | {row: -1 / owed[row]})
    return program, taking


def _unusual_chances(graph: ChoiceGraph, taken: dict[int, Fraction], picks: Array) -> dict[int, Fraction]:
    """The chance of taking at each decision where it is not what `picks` says. No mass is lost here."""
    mass = [fmpq(0)] * len(graph.nodes)
    mass[graph.root] = fmpq(1)
    chances = {}
    for number in reversed(graph.rising()):
        children, weights, total, _ = graph.nodes[number]
        here = mass[number]
        if weights is not None:
            for child, weight in zip(children, weights):
                mass[child] += here * weight / total
            continue
        skip, take = children
        taking = to_fmpq(taken[number])
        if taking != here * int(picks[number]):
            chances[number] = to_fraction(taking / here)
        mass[skip] += here - taking
        mass[take] += taking
    return chances


def _histories(states: BatchStates, wanted: Collection[int]) -> dict[int, History]:
    """A history that leads to each of the wanted decisions."""
    graph = states.graph
    found = {}
    reached = {graph.root: (0, 0)}
    for number in reversed(graph.rising()):
        active, selected = reached[number]
        children, _, _, element = graph.nodes[number]
        if element == NO_ELEMENT:
            for child, seen in _sights(states, states.state_at[number]).items():
                reached.setdefault(child, (active | seen, selected))
            continue
        skip, take = children
        reached.setdefault(skip, (active, selected))
        reached.setdefault(take, (active, selected | 1 << element))
        if number in wanted:
            found[number] = History((), selected, element, active=active)
    return found


def _sights(states: BatchStates, state: State) -> dict[int, int]:
    """For each child of the state's draw, active elements that lead there. They include those that only inform."""
    batch = states.mattering(state)[0]
    shown = states.shown(state, batch, also_watched=states.laws.possible(state.knowledge))
    return {states.deciding(informed, batch, sight.active): sight.active for sight, informed in shown}
