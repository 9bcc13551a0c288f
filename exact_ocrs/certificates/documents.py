"""Certificates as JSON documents. docs/certificates.md specifies them."""

import copy
import json
from collections.abc import Mapping, Sequence
from fractions import Fraction

from exact_ocrs.algorithms.algorithm import Algorithm
from exact_ocrs.algorithms.baselines import Greedy
from exact_ocrs.algorithms.catalogue import PROPHET_ALGORITHMS
from exact_ocrs.algorithms.optimal import OptimalScheme
from exact_ocrs.arithmetic.enclosures import Number, between, ends
from exact_ocrs.arithmetic.rationals import exact_text
from exact_ocrs.constraints.symmetry import Symmetry
from exact_ocrs.optimum.outcome import DualWeights, Optimum, Rule
from exact_ocrs.problems.fields import Document
from exact_ocrs.problems.problem import Order, Problem, spell_decomposition
from exact_ocrs.states.graph import History

FORMAT = "exact-ocrs-certificate/1"


def heading(subject: str, problem: Problem, arrival: str, value: Number) -> Document:
    """What every certificate holds: the instance, the value, and the proof that x is admissible."""
    lower, upper = ends(value)
    document: Document = {
        "format": FORMAT,
        "subject": subject,
        "instance": copy.deepcopy(problem.document),
        "arrival": arrival,
    }
    document |= {"value": exact_text(lower)} | ({"upper": exact_text(upper)} if lower < upper else {})
    document["decompositions"] = [spell_decomposition(problem.ground, own) for own in problem.decompositions]
    if problem.ex_ante is not None:
        document["ex_ante_proof"] = {"x": _texts(problem.x), "prices": list(map(_texts, problem.ex_ante.prices))}
    return document


def of_optimum(problem: Problem, arrival: str, optimum: Optimum) -> Document:
    document = heading("optimum", problem, arrival, between(optimum.lower, optimum.upper))
    document |= {"selection": _texts(optimum.selection)} | _witnesses(problem, optimum)
    if optimum.exceptions is not None:
        document["exceptions"] = [_witnesses(problem, each) for each in optimum.exceptions]
    return document


def of_algorithms(
    problem: Problem,
    arrival: str,
    mixture: Sequence[tuple[Fraction, Algorithm]],
    value: Number,
    selection: Sequence[Number],
    figures: Mapping[str, Number],
    worst: tuple[Order, str] | None,
) -> Document:
    document = heading("algorithm", problem, arrival, value) | {"selection": list(map(_figure, selection))}
    if figures:
        document["figures"] = {name: _figure(figure) for name, figure in figures.items()}
    if worst is not None:
        document |= {"order": problem.ground.in_order(worst[0]), "minimises": worst[1]}
    return document | {"algorithms": [_algorithm(problem, *entry) for entry in mixture]}


def to_text(document: Document) -> str:
    """JSON with a line for each key, and for each object in a list, so that it reads and diffs well."""

    def spell(value: object, indent: str) -> str:
        flat = json.dumps(value, ensure_ascii=False)
        if len(flat) + len(indent) <= 110 and indent or len(indent) > 4:
            return flat
        inner = indent + " "
        if isinstance(value, dict):
            lines = (f"{inner}{json.dumps(key, ensure_ascii=False)}: {spell(own, inner)}" for key, own in value.items())
            return "{\n" + ",\n".join(lines) + f"\n{indent}}}"
        if isinstance(value, list) and isinstance(value[0], dict | list) and len(flat) > 20 * len(value):
            return "[\n" + ",\n".join(inner + spell(own, inner) for own in value) + f"\n{indent}]"
        return flat

    return spell(document, "") + "\n"


def _texts(numbers: Sequence[Fraction]) -> list[str]:
    return list(map(exact_text, numbers))


def _figure(number: Number) -> str | list[str]:
    return exact_text(number) if isinstance(number, Fraction) else _texts(ends(number))


def _algorithm(problem: Problem, weight: Fraction, algorithm: Algorithm) -> Document:
    entry = {"weight": exact_text(weight), "name": algorithm.name} | algorithm.parameters()
    if algorithm.name in PROPHET_ALGORITHMS and algorithm.problem is not problem:
        entry["y"] = _texts(algorithm.problem.y or [])
    if isinstance(algorithm, Greedy):
        entry |= _symmetry(problem, algorithm.symmetry, algorithm.isomorphic_minors)
    return entry | (_witnesses(problem, algorithm.optimum) if isinstance(algorithm, OptimalScheme) else {})


def _witnesses(problem: Problem, optimum: Optimum) -> Document:
    document: Document = {} if optimum.order is None else {"order": problem.ground.in_order(optimum.order)}
    document |= _symmetry(problem, optimum.symmetry, optimum.isomorphic_minors)
    document["y"] = _dual_weights(problem, optimum, optimum.weights)
    return document | {"scheme": [_rule(problem, optimum, rule) for rule in optimum.rules]}


def _symmetry(problem: Problem, symmetry: Symmetry, isomorphic_minors: bool) -> Document:
    keys = {
        "twins": list(map(problem.ground.in_order, symmetry.twins)),
        "generators": list(map(problem.ground.in_order, symmetry.generators)),
        "isomorphic_minors": isomorphic_minors,
    }
    return {"symmetry": {key: value for key, value in keys.items() if value}} if symmetry else {}


def _dual_weights(problem: Problem, optimum: Optimum, weights: DualWeights) -> list[str] | list[Document]:
    if not optimum.weighs_prefixes:
        return [exact_text(weights.get((i,), 0)) for i in range(problem.size)]
    in_order = problem.ground.in_order
    return [{"prefix": in_order(prefix), "y": exact_text(weight)} for prefix, weight in weights.items() if weight]


def _rule(problem: Problem, optimum: Optimum, rule: Rule) -> Document:
    written: Document = {"weight": exact_text(rule.share)}
    if rule.sets is not None:
        written["sets"] = list(map(problem.ground.names, rule.sets))
    if rule.weights is not None:
        written["y"] = _dual_weights(problem, optimum, rule.weights)
    if rule.denominator > 1:
        written["denominator"] = exact_text(rule.denominator)
    if rule.decisions:
        written["decisions"] = [_decision(problem, optimum, *decision) for decision in rule.decisions]
    return written


def _decision(problem: Problem, optimum: Optimum, history: History, chance: Fraction) -> Document:
    ground = problem.ground
    written: Document = {"order": history.branch} if history.branch else {}
    if optimum.names_arrivals:
        written["arrived"] = ground.in_order(history.arrived)
    written |= {"selected": ground.names(history.selected), "element": ground.labels[history.element]}
    return written | {"probability": exact_text(chance)}
