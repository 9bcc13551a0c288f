"""The best selectability at every value of a parameter. docs/parameter-certificates.md has the format and the proof.

The range is cut into stretches: open intervals, and the points between them. In a stretch the same elements are live
throughout, and x is continuous. So c, the value of a game whose payoffs are polynomials in x, is continuous there. The
evidence then need only hold inside its cells: where two cells meet, the statement follows by continuity.
"""

from ...errors import require, within
from ...models._model import Model, load_model
from ...models._online import OnlineModel
from ...models.offline import Offline
from ...parametric.admission import live_elements
from ...parametric.polynomials import Quotient
from ...parametric.signs import Span
from ...reading.shapes import Json, having, listed, table
from .bounds import Bounds
from .claims import confirmed_claim
from .instance import Instance, read_instance
from .points import read_x, require_covered, require_priced
from .reading import Line, require_chain
from .statement import Statement
from .wording import of_function, of_setting


def verified_sentence(certificate: Json) -> str:
    """What the certificate proves."""
    required = "format subject instance arrival pieces limits stretches"
    table(certificate, "the certificate", required, "roots exceptions claim")
    model = load_model(certificate["arrival"])
    require(isinstance(model, OnlineModel | Offline), "this arrival model has no certificates with a parameter")
    keys = having(certificate["instance"], "the instance", "parameter")
    line = Line(keys["parameter"], certificate.get("roots", {}))
    instance = read_instance(keys, line)
    statement = Statement(certificate, line)
    claim = f"; {confirmed_claim(certificate['claim'], statement, line)}" if "claim" in certificate else ""

    stretches = _read_stretches(certificate["stretches"], line)
    points = [span.start for span, _ in stretches if span.is_point]
    require(all(span.start in points for span, _ in statement.exceptions), "an exception is no stretch of its own")
    for number, (span, entry) in enumerate(stretches, 1):
        with within(f"stretch {number}"):
            _confirm_stretch(model, instance, statement, span, entry, line)
    setting = of_setting(instance, certificate)
    return f"{setting} and arrival {certificate['arrival']}, {of_function(statement, line, certificate)}{claim}."


def _read_stretches(written: Json, line: Line) -> list[tuple[Span, Json]]:
    entries = [having(entry, "a stretch", "from to") for entry in listed(written, "the stretches")]
    spans = [line.span(entry) for entry in entries]
    require_chain(spans, line.range, "the stretches")
    in_turn = [False, True] * (len(spans) // 2) + [False]
    require([span.is_point for span in spans] == in_turn, "intervals and points must take turns in the stretches")
    return list(zip(spans, entries))


def _confirm_stretch(
    model: Model, instance: Instance, statement: Statement, span: Span, keys: Json, line: Line
) -> None:
    constraint = instance.constraint
    about_x = "from to covers" if instance.values is None else "from to covers x ex_ante_proof"
    x = read_x(instance, span, having(keys, "the stretch", about_x))
    live = live_elements(constraint, x, span)
    require_covered(constraint, x, span, keys["covers"], line)
    if instance.values is not None:
        require_priced(instance, x, span, keys["ex_ante_proof"], line)
    if live:
        table(keys, "the stretch", f"{about_x} lower upper", "symmetry rules moves")
        Bounds(model, constraint, x, live, span, keys).confirm(statement, line)
        return
    table(keys, "a stretch with no live element", about_x)
    for formula in statement.formulas_on(span):
        require(span.sign(formula - Quotient.of(1)) == 0, "with no live element, c is 1")
