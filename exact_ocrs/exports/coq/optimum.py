"""From a certificate to the optimum that Coq is asked about, or to the reason why it cannot be."""

import os
from collections.abc import Mapping
from fractions import Fraction
from typing import Any, NamedTuple

from exact_ocrs import checker
from exact_ocrs.checker.core.problem import Problem
from exact_ocrs.checker.core.sets import Order
from exact_ocrs.checker.models import fixed, random
from exact_ocrs.checker.models._online import OnlineModel
from exact_ocrs.checker.reading.point import read_problem
from exact_ocrs.checker.subjects._at_a_point import stated_value
from exact_ocrs.errors import InputError, LimitError, quoted
from exact_ocrs.limits import Budget
from exact_ocrs.questions.checking import finding_about
from exact_ocrs.results.findings import Finding
from exact_ocrs.results.result import Certified
from exact_ocrs.storage import is_path

_HOW_TO_GET_ONE = "the format coq takes a certificate, such as `solve INSTANCE --certificate FILE` writes"


class _Covered(NamedTuple):
    model: OnlineModel
    in_words: str
    # Coq's time grows with the pairs of an arrived and a selected set. docs/formal-certificates.md has the figures.
    most_elements: int


_COVERED = {"fixed": _Covered(fixed.MODEL, "a fixed order", 12), "random": _Covered(random.MODEL, "a random order", 9)}


class Optimum(NamedTuple):
    """A valid certificate's claim that the best selectability is `value`. `order` is None if the order is random."""

    certificate: Any
    problem: Problem
    model: OnlineModel
    order: Order | None
    arrival_in_words: str
    value: Fraction


def checked_certificate(source: Any, budget: Budget) -> tuple[Finding, Any]:
    """What the checker says, and of which document. A file is read once, so Coq gets what the checker saw."""
    name = "certificate"
    if is_path(source):
        name = os.fspath(source)
        try:
            document = checker.read_file(name)
        except checker.Unreadable as error:
            return Finding(name, error.word, str(error)), None
    elif isinstance(source, Mapping | Certified):
        document = getattr(source, "certificate", source)
    else:
        raise InputError(f"expected a file name, a certificate or a result, found {quoted(source)}")
    seconds = budget.time_limit
    if not isinstance(document, Mapping):
        return Finding(name, "rejected", "this is not a certificate: it has no format"), None
    return finding_about(document, seconds)._replace(source=name), document


def valid_certificate(source: Any, budget: Budget) -> Any:
    """The document of a file or a result, if the checker finds it valid."""
    if not is_path(source) and not isinstance(source, Mapping | Certified):
        raise InputError(f"{_HOW_TO_GET_ONE}, and not {quoted(source)}")
    (name, outcome, message), document = checked_certificate(source, budget)
    if outcome == "valid":
        return document
    if outcome == "undecided":
        raise LimitError(message)
    if not isinstance(document, Mapping) or "format" not in document:
        raise InputError(f"{name}: {message}; {_HOW_TO_GET_ONE}")
    raise InputError(f"{name}: the checker rejects it: {message}")


def read_optimum(certificate: Any) -> Optimum:
    """What a valid certificate claims. Raises `InputError` if Coq's definitions cannot state it."""
    if certificate["subject"] != "optimum":
        raise InputError(f"the format coq covers the subject optimum, and not {certificate['subject']}")
    covered = _COVERED.get(certificate["arrival"])
    if covered is None:
        raise InputError(f"the format coq covers {' and '.join(_COVERED)}, and not {certificate['arrival']}")
    problem = read_problem(certificate)
    if problem.dependence is not None:
        keys = " and ".join(problem.dependence.keys)
        raise InputError(f"the format coq covers independent elements that arrive one by one, and not {keys}")
    value, upper = stated_value(certificate)
    if value != upper:
        raise InputError("the format coq covers an exact optimum, and this certificate has only bounds")
    if problem.n > covered.most_elements:
        raise LimitError(
            f"the format coq lists sets one by one, so it covers at most {covered.most_elements} elements "
            f"in {covered.in_words}, and this instance has {problem.n}"
        )
    order = None if covered.model.orders(problem.constraint) is None else problem.constraint.order
    return Optimum(certificate, problem, covered.model, order, covered.in_words, value)
