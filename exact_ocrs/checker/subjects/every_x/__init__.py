"""The infimum of the best selectability over every x: covers bound it from below, and one point from above.

docs/every-x-certificates.md specifies the certificate, and `cover/` has the mathematics.
"""

from ...core.constraint import Constraint
from ...core.rationals import show
from ...errors import Rejected, require, within
from ...models._model import load_model
from ...reading.constraint import read_constraint
from ...reading.shapes import Json, brief, having, listed, table
from ...statement.claims import Claim
from .._at_a_point import stated_value
from .lower import require_flows, require_outline
from .reading import read_factors
from .upper import read_hardest, require_upper_bound
from .wording import of_hardest, of_infimum


def verified_sentence(certificate: Json) -> str:
    """What the certificate proves."""
    model = load_model(certificate.get("arrival"))
    table(certificate, "the certificate", "format subject instance arrival value", "upper claim hardest factors")
    low, high = stated_value(certificate)
    constraint = _read_instance(certificate["instance"])
    covering = model.covering(constraint)
    if covering is None:
        raise Rejected(f"for every x, the arrival model cannot be {brief(certificate['arrival'])}")
    claim = Claim(certificate["claim"], {"value": (low, high)}) if "claim" in certificate else None

    # The bounds 0 and 1 need no evidence.
    require(low >= 0, f"the value {show(low)} is negative")
    require("factors" in certificate or low == 0, f"the value {show(low)} needs factors")
    require("hardest" in certificate or high == 1, f"the upper bound {show(high)} needs a hardest point")
    factors = read_factors(covering, certificate["factors"]) if "factors" in certificate else None
    with within("hardest"):
        hardest = read_hardest(covering, certificate["hardest"]) if "hardest" in certificate else None

    # The flows take longest, so they come last.
    if factors is not None:
        require_outline(covering, factors)
    if hardest is not None:
        with within("hardest"):
            require_upper_bound(covering, hardest, high)
    if factors is not None:
        require_flows(covering, factors, low)

    clauses = [of_infimum(covering, certificate, low, high)]
    if hardest is not None:
        clauses.append(of_hardest(covering, hardest, certificate["hardest"]))
    if claim is not None:
        clauses.append(claim.confirmed(about="this infimum"))
    return "; ".join(clauses) + "."


def _read_instance(instance: Json) -> Constraint:
    """With no x to count, the labels must be listed."""
    keys = having(instance, "the instance", "elements")
    return read_constraint(instance, len(listed(keys["elements"], "elements")))
