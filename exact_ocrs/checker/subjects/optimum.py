"""The best selectability at a point: a scheme bounds it from below, and dual weights from above."""

from ..core.rationals import show
from ..errors import require
from ..models._model import load_model
from ..reading.elements import read_vector
from ..reading.shapes import Json
from ..statement.claims import Claim
from ..statement.wording import of_amount
from ._at_a_point import admitted_problem, require_keys, sentence, stated_value


def verified_sentence(certificate: Json) -> str:
    """What the certificate proves."""
    model = load_model(certificate.get("arrival"))
    is_split = "components" in certificate
    if is_split:
        require_keys(certificate, "selection y components", "by_reductions claim")
    else:
        require_keys(certificate, f"selection y scheme {model.optimum_keys}", "by_reductions symmetry claim")
    low, high = stated_value(certificate)
    problem = admitted_problem(certificate, allows_dependence=model.batch_order is not None)
    if problem.dependence is not None and model.batch_order is not None:
        from ..batched.model import for_dependence

        model = for_dependence(model, model.batch_order, problem, problem.dependence)
    selection = read_vector(problem.elements, certificate["selection"], "selection")
    witnesses = None if is_split else model.read_witnesses(problem.constraint, certificate)

    # The statements must agree with each other before the long work begins.
    reached = problem.selectability(selection)
    agrees = low == reached if model.scheme_gives_value else low <= reached
    require(agrees, f"the stated value is {show(low)}, but the stated selection gives {show(reached)}")
    claim = Claim(certificate["claim"], {"value": (low, high)}) if "claim" in certificate else None

    if witnesses is None:
        from ..models._components import bounds_by_components

        proved = bounds_by_components(model, problem, certificate)
    else:
        proved = model.bounds(problem, witnesses, certificate)
    require(low == proved.lower, f"the stated value is {show(low)}, but the scheme reaches {show(proved.lower)}")
    require(
        high == proved.upper, f"the stated upper bound is {show(high)}, but the weights y give {show(proved.upper)}"
    )
    require(selection == proved.selection, "the selection is not the scheme's")

    remark = model.remark(problem, certificate, is_exact=low == high)
    return sentence(problem, certificate, f"the best selectability {of_amount(low, high)}{remark}", claim)
