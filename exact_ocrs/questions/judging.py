"""From a problem and a claim to a `Verification`. No verdict is given until the independent checker agrees."""

from dataclasses import replace

from exact_ocrs.errors import LimitError
from exact_ocrs.limits import Budget
from exact_ocrs.problems.fields import Document
from exact_ocrs.problems.problem import Problem
from exact_ocrs.questions.checking import finding_about
from exact_ocrs.questions.question import DEFAULT_DIGITS, Question, limit_reached
from exact_ocrs.results.claim import Claim
from exact_ocrs.results.verification import Behind, Verification

# An irrational value is enclosed ever more tightly, up to this many digits, until the claim is decided.
_MOST_DIGITS = 500
# The claim comes after this many keys, which say what the certificate is about, and before the long evidence.
_KEYS_BEFORE_THE_CLAIM = 5


def judge(
    problem: Problem,
    question: Question,
    claim: Claim,
    budget: Budget,
    digits: int = DEFAULT_DIGITS,
    use_symmetry: bool = True,
) -> Verification:
    """Whether the claim holds of the question's quantity. A limit leaves it undecided."""
    try:
        while True:
            verification = _attempt(problem, question, claim, budget, digits, use_symmetry)
            if verification.verdict != "undecided":
                break
            can_be_tightened = question.algorithm is not None and digits < _MOST_DIGITS
            if not can_be_tightened:
                return verification
            digits = min(_MOST_DIGITS, 4 * digits)
    except LimitError as limit:
        return undecided(question, claim, str(limit))
    budget.announce("checking")
    return _confirmed(verification)


def undecided(question: Question, claim: Claim, reason: str) -> Verification:
    """The verification of a claim that was not decided."""
    return Verification(
        verdict="undecided",
        quantity=question.quantity,
        relation=claim.relation,
        constant=claim.constant.text,
        reason=reason,
    )


def _attempt(
    problem: Problem, question: Question, claim: Claim, budget: Budget, digits: int, use_symmetry: bool
) -> Verification:
    number, result = question.ask(problem, budget, digits=digits, target=claim.constant, use_symmetry=use_symmetry)
    verdict = claim.verdict(number, question.checker_derives_closed_form)
    return _unconfirmed(question, claim, verdict, result)


def concluded(question: Question, claim: Claim, verdict: str, result: Behind) -> Verification:
    """The verification of a verdict that the result's bounds give, once the checker has agreed."""
    verification = _unconfirmed(question, claim, verdict, result)
    return verification if verdict == "undecided" else _confirmed(verification)


def _unconfirmed(question: Question, claim: Claim, verdict: str, result: Behind) -> Verification:
    if verdict == "undecided":
        reason = limit_reached(result) or "the constant and the value are too close to tell apart"
        return replace(undecided(question, claim, reason), result=result, certificate=result.certificate)
    stated: Document = {
        "quantity": question.quantity,
        "relation": claim.relation,
        "constant": claim.constant.text,
        "verdict": verdict,
    }
    return Verification(**stated, result=result, certificate=_with_claim(result.certificate, stated))


def _with_claim(certificate: Document, claim: Document) -> Document:
    entries = list(certificate.items())
    entries.insert(_KEYS_BEFORE_THE_CLAIM, ("claim", claim))
    return dict(entries)


def _confirmed(verification: Verification) -> Verification:
    finding = finding_about(verification)
    if finding.outcome == "valid":
        return verification
    if finding.outcome == "rejected":
        raise ArithmeticError(f"the checker rejects the solver's own certificate: {finding.message}")
    unclaimed = dict(verification.certificate or {})
    del unclaimed["claim"]
    return replace(verification, verdict="undecided", reason=finding.message, certificate=unclaimed)
