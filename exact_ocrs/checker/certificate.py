"""The keys of a certificate, its stated value, and the sentence that says what was verified."""

from . import wording
from .claims import Claim, Quantities
from .errata import check_erratum
from .evaluation import Evaluation
from .optimum import bounds, selectability
from .problem import Problem
from .reading import Json, OverLimit, number, require, show, table, weighted, word
from .reals import Interval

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
    require(low <= high, f"the stated value {show(low)} is above the stated upper bound {show(high)}")
    try:
        problem = Problem(certificate)
        setting = wording.of_setting(problem, certificate)
        if subject == "erratum":
            return f"{setting}, {check_erratum(problem, arrival, certificate, (low, high))}."
        # Each subject reads what is stated, and the claim is tried against that, before the long work begins.
        stated = (_Optimum if subject == "optimum" else Evaluation)(problem, arrival, certificate, (low, high))
        claim = Claim(certificate["claim"], stated.quantities()) if "claim" in certificate else None
        findings = [stated.confirmed()]
        if claim is not None:
            findings.append(claim.confirmed())
    except (RecursionError, MemoryError):
        raise OverLimit("checking needs more memory, or deeper recursion, than there is") from None
    return f"{setting} and arrival {arrival}, {'; '.join(findings)}."


class _Optimum:
    """The stated bounds on the best selectability. Making one runs only the cheap checks."""

    def __init__(self, problem: Problem, arrival: str, certificate: Json, value: Interval) -> None:
        self._problem = problem
        self._arrival = arrival
        self._certificate = certificate
        self._value = value
        self._selection = problem.numbers(certificate["selection"], "selection")
        weighted(certificate["scheme"], "the scheme", "", "y decisions denominator sets")
        if arrival != "unknown":
            problem.numbers(certificate["y"], "y")
        low = value[0]
        reached = selectability(problem, self._selection)
        agrees = low <= reached if arrival == "worst" else low == reached
        require(agrees, f"the stated value is {show(low)}, but the stated selection gives {show(reached)}")

    def quantities(self) -> Quantities:
        return {"value": self._value}

    def confirmed(self) -> str:
        """The value in words."""
        low, high = self._value
        lower, upper, selection = bounds(self._problem, self._arrival, self._certificate)
        require(low == lower, f"the stated value is {show(low)}, but the scheme reaches {show(lower)}")
        require(high == upper, f"the stated upper bound is {show(high)}, but the weights y give {show(upper)}")
        require(self._selection == selection, "the selection is not the scheme's")
        finding = f"the best selectability {wording.of_amount(low, high)}"
        if self._arrival != "worst":
            return finding
        order = wording.of_order(self._problem, self._certificate["order"])
        return f"{finding}, and {order} {'is one of the worst' if low == high else 'gives the upper bound'}"
