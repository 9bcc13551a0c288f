"""The witnesses of an optimum as JSON: the scheme that reaches it, and the dual weights that forbid more.

In a certificate, the key "y" of a witness holds dual weights, and not the instance's values.
"""

from fractions import Fraction

from exact_ocrs.arithmetic.rationals import exact_text
from exact_ocrs.constraints.symmetry import Symmetry
from exact_ocrs.optimum.outcome import DualWeights, Optimum, Rule
from exact_ocrs.problems.fields import Document
from exact_ocrs.problems.problem import Problem
from exact_ocrs.states.graph import History


def spell_witnesses(problem: Problem, optimum: Optimum) -> Document:
    """The scheme and the dual weights, after the order and the symmetry for which they hold."""
    document: Document = {}
    if optimum.order is not None:
        document["order"] = problem.ground.in_order(optimum.order)
    document |= spell_symmetry(problem, optimum.symmetry, optimum.isomorphic_minors)
    document["y"] = _dual_weights(problem, optimum, optimum.weights)
    document["scheme"] = [_rule(problem, optimum, rule) for rule in optimum.rules]
    return document


def spell_symmetry(problem: Problem, symmetry: Symmetry, isomorphic_minors: bool) -> Document:
    """The key "symmetry", or nothing if none was used."""
    if not symmetry:
        return {}
    in_order = problem.ground.in_order
    written: Document = {}
    if symmetry.twins:
        written["twins"] = [in_order(twins) for twins in symmetry.twins]
    if symmetry.generators:
        written["generators"] = [in_order(generator) for generator in symmetry.generators]
    if isomorphic_minors:
        written["isomorphic_minors"] = True
    return {"symmetry": written}


def _dual_weights(problem: Problem, optimum: Optimum, weights: DualWeights) -> list[str] | list[Document]:
    if not optimum.weighs_prefixes:
        return [exact_text(weights.get((i,), 0)) for i in range(problem.size)]
    in_order = problem.ground.in_order
    return [{"prefix": in_order(prefix), "y": exact_text(weight)} for prefix, weight in weights.items() if weight]


def _rule(problem: Problem, optimum: Optimum, rule: Rule) -> Document:
    written: Document = {"weight": exact_text(rule.share)}
    if rule.sets is not None:
        written["sets"] = [problem.ground.names(chosen) for chosen in rule.sets]
    if rule.weights is not None:
        written["y"] = _dual_weights(problem, optimum, rule.weights)
    if rule.denominator > 1:
        written["denominator"] = exact_text(rule.denominator)
    if rule.decisions:
        written["decisions"] = [_decision(problem, optimum, history, chance) for history, chance in rule.decisions]
    return written


def _decision(problem: Problem, optimum: Optimum, history: History, chance: Fraction) -> Document:
    return spell_move(problem, history, optimum.names_arrivals) | {"probability": exact_text(chance)}


def spell_move(problem: Problem, history: History, names_arrivals: bool) -> Document:
    """An element in a state, named by a history that leads there."""
    ground = problem.ground
    written: Document = {}
    if history.branch:
        written["order"] = history.branch
    if names_arrivals:
        written["arrived"] = ground.in_order(history.arrived)
    if history.active is not None:
        written["active"] = ground.names(history.active)
    written["selected"] = ground.names(history.selected)
    written["element"] = ground.labels[history.element]
    return written
