"""`verify` and `check`."""

import os
from collections.abc import Callable, Mapping
from dataclasses import replace
from typing import Any

from exact_ocrs import checker
from exact_ocrs.algorithms.own import SchemeFunction
from exact_ocrs.arithmetic.constants import Constant, read_constant
from exact_ocrs.arithmetic.enclosures import Number, closed_form, ends
from exact_ocrs.commands.evaluating import read_request
from exact_ocrs.commands.question import Question
from exact_ocrs.commands.saving import require_destination, saved
from exact_ocrs.errors import InputError, LimitError, quoted
from exact_ocrs.instances.instance import problem_of
from exact_ocrs.limits import Budget, Progress, collector_paused
from exact_ocrs.problems.fields import Document
from exact_ocrs.results.result import Certified
from exact_ocrs.results.values import Evaluation, Solution
from exact_ocrs.results.verdicts import Check, Finding, Verification
from exact_ocrs.storage import FilePath, is_path

# An irrational value is enclosed ever more tightly, up to this many digits, until the claim is decided.
_MOST_DIGITS = 500


def verify(
    instance: Any,
    arrival: str = "fixed",
    *,
    at_least: Any = None,
    at_most: Any = None,
    equals: Any = None,
    algorithm: str | SchemeFunction | None = None,
    quantity: str | None = None,
    alpha: Any = None,
    digits: int = 30,
    certificate: FilePath | None = None,
    symmetry: bool = True,
    time_limit: float | None = None,
    max_states: int | None = None,
    progress: Callable[[Progress], None] | None = None,
) -> Verification:
    """Whether a claimed constant holds, for the best scheme or for one algorithm. The checker confirms the verdict.

    `quantity` is "value" (the selectability), "ratio" or "prophet-ratio". It defaults to "ratio" for the
    prophet algorithms, threshold and kleinberg-weinberg, and to "value" for all else.

    >>> bool(verify("uniform:1,5", "random", at_least="1-1/e")), verify("uniform:1,5", at_least="1-1/e").verdict
    (True, 'refuted')
    """
    claims = {"at-least": at_least, "at-most": at_most, "equals": equals}
    if len(given := [relation for relation, claimed in claims.items() if claimed is not None]) != 1:
        raise InputError("give exactly one claim: at least, at most or equals")
    relation, constant = given[0], read_constant(claims[given[0]])
    question, budget = (Question.read(arrival, algorithm, quantity, alpha), Budget(time_limit, max_states, progress))
    precision = read_request(question.model, digits, budget).digits
    require_destination(certificate, instance)
    pending = Verification(verdict="undecided", quantity=question.quantity, relation=relation, constant=constant.text)
    try:
        problem = problem_of(instance, budget)
        while True:
            number, result = question.ask(problem, budget, precision, constant, symmetry)
            verification = _judged(pending, number, result, constant, question.checker_derives_closed_form)
            if verification.verdict != "undecided" or algorithm is None or precision >= _MOST_DIGITS:
                break
            precision = min(_MOST_DIGITS, 4 * precision)
    except LimitError as limit:
        return replace(pending, reason=str(limit))
    return saved(_confirmed(verification, budget), certificate)


def check(*certificates: FilePath | Mapping[str, Any] | Certified, time_limit: float | None = None) -> Check:
    """Whether certificates are valid, by the independent checker. Each is a file, a document or a result.

    A certificate that takes more than `time_limit` seconds is undecided, and the next one gets as long again.

    >>> from exact_ocrs import solve
    >>> bool(check(solve("hat:2")))
    True
    """
    outcome = check_each(*certificates, time_limit=time_limit)
    for finding in outcome.findings:
        if finding.outcome == "unreadable":
            raise InputError(f"{finding.source}: {finding.message}")
    return outcome


def check_each(*certificates: FilePath | Mapping[str, Any] | Certified, time_limit: float | None = None) -> Check:
    """As `check`, but a file that cannot be read is one more finding."""
    if not certificates:
        raise InputError("name at least one certificate to check")
    seconds = Budget(time_limit).time_limit  # A budget refuses what is no positive number.
    findings = []
    for each in certificates:
        if not (is_path(each) or isinstance(each, Mapping | Certified)):
            raise InputError(f"expected a file name, a certificate or a result, found {quoted(each)}")
        source = os.fspath(each) if is_path(each) else "certificate"
        try:
            with collector_paused():
                if is_path(each):
                    sentence = checker.check_file(source, seconds)
                else:
                    sentence = checker.check_certificate(getattr(each, "certificate", each), seconds)
            findings.append(Finding(source, "valid", sentence))
        except (checker.Rejected, checker.Unreadable, checker.OverLimit) as error:
            findings.append(Finding(source, error.word, str(error)))
    return Check(findings)


def decide(number: Number, relation: str, constant: Constant, form: Constant | None = None) -> str:
    """The verdict from the number's bounds or, if one is given, from its closed form."""
    low, high = (constant.compare(end) for end in ((form, form) if form else ends(number)))
    at_least, at_most = low in (-1, 0), high in (0, 1)
    if (relation != "at-most" and high == 1) or (relation != "at-least" and low == -1):
        return "refuted"
    return (
        "holds" if {"at-least": at_least, "at-most": at_most, "equals": at_least and at_most}[relation] else "undecided"
    )


def _judged(
    pending: Verification, number: Number, result: Solution | Evaluation, constant: Constant, derivable: bool
) -> Verification:
    verdict = decide(number, pending.relation, constant, closed_form(number) if derivable else None)
    if verdict == "undecided" and derivable:  # At a tiny x, the closed form loses its digits to cancellation.
        verdict = decide(number, pending.relation, constant)
    if verdict == "undecided":
        reason = getattr(result, "stopped", None) or "the constant and the value are too close to tell apart"
        return replace(pending, result=result, reason=reason, certificate=result.certificate)
    claim = {"quantity": pending.quantity, "relation": pending.relation, "constant": constant.text, "verdict": verdict}
    document: Document = dict(list(result.certificate.items())[:5]) | {"claim": claim} | result.certificate
    return replace(pending, verdict=verdict, result=result, certificate=document)


def _confirmed(verification: Verification, budget: Budget) -> Verification:
    if verification.verdict == "undecided":
        return verification
    budget.announce("checking")
    (finding,) = check_each(verification).findings
    if finding.outcome == "rejected":
        raise ArithmeticError(f"the checker rejects the solver's own certificate: {finding.message}")
    if finding.outcome == "valid":
        return verification
    unclaimed = {key: entry for key, entry in (verification.certificate or {}).items() if key != "claim"}
    return replace(verification, verdict="undecided", reason=finding.message, certificate=unclaimed)
