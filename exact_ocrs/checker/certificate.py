"""The stated value, the claim, and the sentence that says what was verified."""

from fractions import Fraction

from .errata import check_erratum
from .evaluation import QUANTITIES, evaluate
from .optimum import bounds
from .problem import Problem
from .reading import Json, OverLimit, number, require, show, table, word
from .reals import Tree, parse, sign

FORMAT = "exact-ocrs-certificate/1"
ARRIVALS = ("fixed", "random", "offline", "worst", "unknown", "almighty-greedy", "forward-backward", "distribution")
_COMMON = "format subject instance arrival value decompositions"


def verified_sentence(certificate: Json) -> str:
    """What the certificate proves. Raises `Rejected` if it does not prove all that it states."""
    require(isinstance(certificate, dict) and "format" in certificate, "this is not a certificate: it has no format")
    word(certificate.get("format"), "the format", [FORMAT])
    subject = word(certificate.get("subject"), "the subject", ["optimum", "algorithm", "erratum"])
    arrival = word(certificate.get("arrival"), "the arrival model", ARRIVALS)
    required, optional = {
        "optimum": ("selection y scheme" + " order exceptions" * (arrival == "worst"), "symmetry claim"),
        "algorithm": ("selection algorithms" + " order minimises" * (arrival == "worst"), "figures claim"),
        "erratum": ("statement", "witness"),
    }[subject]
    table(certificate, "the certificate", f"{_COMMON} {required}", f"upper ex_ante_proof {optional}")
    low = number(certificate["value"], "the value", None)
    high = number(certificate.get("upper", certificate["value"]), "the upper bound", None)
    try:
        problem = Problem(certificate)
        where = "in the relaxation" if problem.relaxed else "in the polytope"
        setting = f"On this {certificate['instance']['kind']} instance of {problem.n} elements, with x {where}"
        if subject == "erratum":
            return f"{setting}, {check_erratum(problem, arrival, certificate, (low, high))}."
        if subject == "optimum":
            what, quantities = ("the best selectability", {"value": _optimum(problem, arrival, certificate, low, high)})
        else:
            what, quantities = evaluate(problem, arrival, certificate, (low, high))
        amount = f"is exactly {show(low)}" if low == high else f"lies between {show(low)} and {show(high)}"
        amount = amount.replace("exactly about", "exactly the stated value, about")
        claim = _claim(certificate["claim"], quantities) if "claim" in certificate else ""
    except (RecursionError, MemoryError):
        raise OverLimit("checking needs more memory, or deeper recursion, than there is") from None
    return f"{setting} and arrival {arrival}, {what} {amount}{claim}."


def _optimum(problem: Problem, arrival: str, certificate: Json, low: Fraction, high: Fraction) -> tuple[Tree, Tree]:
    lower, upper, selection = bounds(problem, arrival, certificate)
    require(low == lower, f"the stated value is {show(low)}, but the scheme reaches {show(lower)}")
    require(high == upper, f"the stated upper bound is {show(high)}, but the weights y give {show(upper)}")
    require(problem.numbers(certificate["selection"], "selection") == selection, "the selection is not the scheme's")
    return lower, upper


def _claim(written: Json, quantities: dict[str, tuple[Tree, Tree]]) -> str:
    claim = table(written, "the claim", "quantity relation constant verdict")
    quantity = word(claim["quantity"], "the claim's quantity", quantities)
    relation = word(claim["relation"], "the claim's relation", ["at-least", "at-most", "equals"])
    verdict = word(claim["verdict"], "the claim's verdict", ["holds", "refuted"])
    (low, high), constant = quantities[quantity], parse(claim["constant"])
    from_below, from_above = relation != "at-most", relation != "at-least"
    if verdict == "holds":
        proved = (not from_below or sign(("-", low, constant)) >= 0) and (
            not from_above or sign(("-", high, constant)) <= 0
        )
    else:
        proved = (from_below and sign(("-", high, constant)) < 0) or (from_above and sign(("-", low, constant)) > 0)
    require(proved, f"the verdict {verdict!r} does not follow from the value")
    text = " ".join(claim["constant"].split())
    stated = f"{QUANTITIES[quantity]} is {relation.replace('equals', 'exactly').replace('-', ' ')} {text[:200]}"
    return f"; the claim that {stated}{'...' * (len(text) > 200)} {'holds' if verdict == 'holds' else 'is refuted'}"
