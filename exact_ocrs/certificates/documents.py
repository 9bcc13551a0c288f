"""Certificates as JSON documents. docs/certificates.md specifies them."""

import copy
import json
from collections.abc import Mapping, Sequence
from fractions import Fraction

from exact_ocrs.arithmetic.enclosures import Number, between, ends
from exact_ocrs.arithmetic.rationals import exact_text
from exact_ocrs.certificates.witnesses import spell_witnesses
from exact_ocrs.constraints.polytope import has_no_core
from exact_ocrs.evaluation.algorithm import Algorithm
from exact_ocrs.models.components import Alike, SplitOptimum
from exact_ocrs.optimum.outcome import Optimum
from exact_ocrs.problems.fields import Document
from exact_ocrs.problems.problem import Order, Problem, spell_decomposition

FORMAT = "exact-ocrs-certificate/1"

# A value is written on one line if it fits this width, or lies deeper than this.
_LINE_WIDTH = 110
_DEEPEST_INDENT = 4
# A list of objects or lists gets a line for each only if they average more characters than this.
_SHORT_ENTRY = 20
# A decomposition with more labels than this is long.
LONG_DECOMPOSITION = 100_000


def heading(subject: str, problem: Problem, arrival: str, value: Number, by_reductions: bool = False) -> Document:
    """What every certificate holds: the instance, the value, and the proof that x is admissible."""
    lower, upper = ends(value)
    document: Document = {
        "format": FORMAT,
        "subject": subject,
        "instance": copy.deepcopy(problem.document),
        "arrival": arrival,
        "value": exact_text(lower),
    }
    if lower < upper:
        document["upper"] = exact_text(upper)
    if by_reductions:
        document |= {"decompositions": [], "by_reductions": True}
    else:
        document["decompositions"] = [spell_decomposition(problem.ground, own) for own in problem.decompositions]
    if problem.ex_ante is not None:
        prices = [_texts(own) for own in problem.ex_ante.prices]
        document["ex_ante_proof"] = {"x": _texts(problem.x), "prices": prices}
    return document


def of_optimum(problem: Problem, arrival: str, optimum: Optimum) -> Document:
    """The certificate of the best selectability, or of bounds on it."""
    value = between(optimum.lower, optimum.upper)
    document = heading("optimum", problem, arrival, value, _is_shown_by_reductions(problem))
    document["selection"] = _texts(optimum.selection)
    if isinstance(optimum, SplitOptimum):
        document["y"] = _texts([optimum.weights.get((i,), Fraction(0)) for i in range(problem.size)])
        return document | {"components": [_component(problem, alike, own) for alike, own in optimum.parts]}
    own = optimum.own_witnesses(problem)
    if own is not None:
        return document | own
    document |= spell_witnesses(problem, optimum)
    if optimum.exceptions is not None:
        document["exceptions"] = [spell_witnesses(problem, each) for each in optimum.exceptions]
        for weights, orders in optimum.served_by_weights.items():
            labels = [problem.ground.in_order(order) for order in orders]
            document["exceptions"].append({"y": [exact_text(weight) for weight in weights], "orders": labels})
    return document


def _component(problem: Problem, alike: Alike, optimum: Optimum) -> Document:
    first, *others = map(problem.ground.in_order, alike.copies)
    entry: Document = {"elements": first}
    if others:
        entry["copies"] = others
    return entry | spell_witnesses(alike.problem, optimum)


def _is_shown_by_reductions(problem: Problem) -> bool:
    """Whether the decomposition is long, and the checker can do without it."""
    if "relaxation" in problem.document or "decomposition" in problem.document:
        return False
    length = sum(chosen.bit_count() for decomposition in problem.decompositions for _, chosen in decomposition)
    return length > LONG_DECOMPOSITION and has_no_core(problem.family, problem.x)


def of_algorithms(
    problem: Problem,
    arrival: str,
    mixture: Sequence[tuple[Fraction, Algorithm]],
    value: Number,
    selection: Sequence[Number],
    figures: Mapping[str, Number],
    worst: tuple[Order, str] | None,
) -> Document:
    """The certificate of what a mixture of algorithms achieves. `worst` is the worst order, and what it minimises."""
    document = heading("algorithm", problem, arrival, value)
    document["selection"] = [_figure(probability) for probability in selection]
    if figures:
        document["figures"] = {name: _figure(figure) for name, figure in figures.items()}
    if worst is not None:
        order, minimised = worst
        document["order"] = problem.ground.in_order(order)
        document["minimises"] = minimised
    document["algorithms"] = [
        {"weight": exact_text(share), **algorithm.certificate_entry(problem)} for share, algorithm in mixture
    ]
    return document


def to_text(document: Document) -> str:
    """JSON with a line for each key, and for each object in a list, so that it reads and diffs well."""
    return _laid_out(document, "") + "\n"


def _laid_out(value: object, indent: str) -> str:
    flat = json.dumps(value, ensure_ascii=False)
    is_whole_document = not indent
    fits = len(indent) + len(flat) <= _LINE_WIDTH
    if (fits and not is_whole_document) or len(indent) > _DEEPEST_INDENT:
        return flat
    inner = indent + " "
    if isinstance(value, dict):
        lines = [f"{inner}{json.dumps(key, ensure_ascii=False)}: {_laid_out(own, inner)}" for key, own in value.items()]
        return "{\n" + ",\n".join(lines) + f"\n{indent}}}"
    if isinstance(value, list) and isinstance(value[0], dict | list) and len(flat) > _SHORT_ENTRY * len(value):
        lines = [inner + _laid_out(own, inner) for own in value]
        return "[\n" + ",\n".join(lines) + f"\n{indent}]"
    return flat


def _texts(numbers: Sequence[Fraction]) -> list[str]:
    return [exact_text(number) for number in numbers]


def _figure(number: Number) -> str | list[str]:
    """A rational, or the two ends of an enclosure."""
    return exact_text(number) if isinstance(number, Fraction) else _texts(ends(number))
