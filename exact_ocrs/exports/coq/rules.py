"""A certificate's scheme as a lottery of rules that toss no coins, which is what Coq's checker takes.

The certificate's symmetry is left aside. A rule that relies on it has symmetric weights and no decisions, so it treats
the elements of an orbit alike, and already gives each of them the orbit's mean.
"""

from bisect import bisect_right
from collections.abc import Callable, Sequence
from fractions import Fraction
from functools import cache
from itertools import accumulate, pairwise
from typing import Any

from exact_ocrs.checker.core.components import Component, verified_components
from exact_ocrs.checker.core.constraint import Elements
from exact_ocrs.checker.core.graphs import History
from exact_ocrs.checker.core.passes import Passes
from exact_ocrs.checker.core.problem import Problem
from exact_ocrs.checker.core.sets import mask_of, members
from exact_ocrs.checker.core.symmetry import Symmetry
from exact_ocrs.checker.models._online import OnlineModel
from exact_ocrs.checker.reading.elements import read_sequence
from exact_ocrs.exports.coq.coins import Move, without_coins
from exact_ocrs.exports.coq.optimum import Optimum
from exact_ocrs.limits import Budget

# From the arrived set, the selected set, and a live element that can be added, to whether it is accepted.
Rule = Callable[[int, int, int], bool]
Scheme = list[tuple[Fraction, Rule]]


def scheme_of(optimum: Optimum, budget: Budget) -> Scheme:
    """The rules that have a positive probability."""
    certificate = optimum.certificate
    problem = optimum.problem
    if "components" not in certificate:
        return _listed_scheme(optimum.model, problem, certificate, budget)
    entries = []
    lists = []
    for entry in certificate["components"]:
        for labels in [entry["elements"], *entry.get("copies", [])]:
            entries.append(entry)
            lists.append(read_sequence(problem.elements, labels, "a component"))
    components = verified_components(problem, lists)
    schemes = [
        _listed_scheme(optimum.model, _restricted(problem, component, entry["elements"]), entry, budget)
        for component, entry in zip(components, entries)
    ]
    return [(share, _side_by_side(components, rules)) for share, rules in _drawn_together(schemes)]


def _listed_scheme(model: OnlineModel, problem: Problem, keys: Any, budget: Budget) -> Scheme:
    """A listed rule accepts as the best algorithm for its weights does, except at its decisions."""
    graph = model.graph(problem.constraint, problem.live, Symmetry(problem.n))
    passes = Passes(graph, problem.x)
    locate: Any = cache(graph.locate)  # type: ignore[arg-type]  # Only a graph that relies on symmetry has none.

    def rule(accepted: set[Move]) -> Rule:
        return lambda arrived, selected, i: locate(History(0, tuple(members(arrived)), selected, i)) in accepted

    scheme = []
    for share, listed in model.read_witnesses(problem.constraint, keys).scheme:
        _, accepts = passes.best_algorithm(listed.weights)
        chances = {
            (state, i): Fraction(accepts[state] >> k & 1)
            for state, moves in enumerate(graph.moves)
            for k, (i, _, _, _) in enumerate(moves)
        }
        chances |= {locate(history): probability for history, probability in listed.decisions}
        for part, accepted in without_coins(graph, problem.x, chances, budget):
            scheme.append((share * part, rule(accepted)))
    return [(share, each) for share, each in scheme if share]


def _restricted(problem: Problem, component: Component, names: list[Any]) -> Problem:
    """The problem on one component. A copy borrows the labels by which the shared witnesses name its elements."""
    labels = [problem.elements.labels[i] for i in read_sequence(problem.elements, names, "a component")]
    order = tuple(component.elements.index(i) for i in problem.constraint.order if i in component.elements)
    constraint = problem.constraint._replace(elements=Elements(labels), family=component.family, order=order, orders=[])
    return Problem(constraint, [problem.x[i] for i in component.elements], None, [])


def _drawn_together(schemes: Sequence[Scheme]) -> list[tuple[Fraction, list[Rule]]]:
    """One uniform number draws a rule of each scheme. Components never meet, so the draws need not be independent."""
    ends = [list(accumulate(share for share, _ in scheme)) for scheme in schemes]
    cuts = sorted({Fraction(0), Fraction(1)}.union(*ends))
    lottery = []
    for low, high in pairwise(cuts):
        drawn = [scheme[bisect_right(own_ends, low)][1] for scheme, own_ends in zip(schemes, ends)]
        lottery.append((high - low, drawn))
    return lottery


def _side_by_side(components: Sequence[Component], rules: Sequence[Rule]) -> Rule:
    """Each rule sees only its own component. An element in none is always accepted."""

    def accepts(arrived: int, selected: int, element: int) -> bool:
        for component, rule in zip(components, rules):
            own = component.elements
            if element in own:
                return rule(_within(own, arrived), _within(own, selected), own.index(element))
        return True

    return accepts


def _within(elements: Sequence[int], chosen: int) -> int:
    return mask_of(k for k, i in enumerate(elements) if chosen >> i & 1)
