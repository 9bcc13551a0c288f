"""What is common to the certificates that state a value at one point x."""

from ..core.admissibility import require_admissible
from ..core.problem import Problem
from ..core.rationals import Interval, show
from ..errors import require
from ..reading.numbers import number
from ..reading.point import read_evidence, read_problem
from ..reading.shapes import Json, table
from ..statement.claims import Claim
from ..statement.wording import of_setting

_REQUIRED = "format subject instance arrival value decompositions"
_OPTIONAL = "upper ex_ante_proof"


def require_keys(certificate: Json, required: str, optional: str) -> None:
    """The certificate has the common keys and these, and no others."""
    table(certificate, "the certificate", f"{_REQUIRED} {required}", f"{_OPTIONAL} {optional}")


def stated_value(certificate: Json) -> Interval:
    """The keys `value` and `upper`."""
    low = number(certificate["value"], "the value", None)
    high = number(certificate.get("upper", certificate["value"]), "the upper bound", None)
    require(low <= high, f"the stated value {show(low)} is above the stated upper bound {show(high)}")
    return low, high


def admitted_problem(certificate: Json, allows_dependence: bool = False) -> Problem:
    """The certificate's problem, once its x is shown to be admissible.

    A caller that `allows_dependence` must honour `problem.dependence`.
    """
    problem = read_problem(certificate)
    is_understood = allows_dependence or problem.dependence is None
    require(is_understood, "batches, exclusive and joint do not go with this subject, arrival model or algorithm")
    require_admissible(problem, read_evidence(problem.constraint, certificate))
    return problem


def sentence(problem: Problem, certificate: Json, finding: str, claim: Claim | None) -> str:
    """The setting, the finding, and the claim, which is confirmed here."""
    if claim is not None:
        finding += f"; {claim.confirmed()}"
    return f"{of_setting(problem, certificate)} and arrival {certificate['arrival']}, {finding}."
