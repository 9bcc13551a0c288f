"""A counterexample to a step of Lee and Singla's paper as printed. `steps.py` computes the two sides of each."""

from ...core.constraint import Elements
from ...core.rationals import is_short, show
from ...errors import require
from ...models._model import load_model
from ...reading.shapes import Json, brief, table, word
from ...statement import spelling
from ...statement.wording import of_amount, of_decomposition, of_setting
from .._at_a_point import admitted_problem, require_keys, stated_value
from .steps import STEPS
from .witness import Witness, read_witness


def verified_sentence(certificate: Json) -> str:
    """What the certificate proves. Its value is the step's left side minus its right."""
    model = load_model(certificate.get("arrival"))
    require_keys(certificate, "statement", "witness")
    stated_low, stated_high = stated_value(certificate)
    problem = admitted_problem(certificate)
    name = word(certificate["statement"], "the statement", STEPS)
    step = STEPS[name]
    require(model is step.model, f"the arrival model of {name} cannot be {brief(certificate['arrival'])}")
    require(problem.values is not None or not step.needs_values, f"{name} needs values")
    written = table(certificate.get("witness", {}), "the witness", step.witness_keys)
    witness = read_witness(problem.elements, written)

    refutes = stated_high < 0 or (stated_low > 0 and step.is_equation)
    require(refutes, "by the stated difference, the statement holds")
    low, high = step.difference(problem, witness)
    encloses = stated_low <= low and high <= stated_high
    is_exact_if_it_can_be = stated_low == stated_high or low < high
    agrees = encloses and is_exact_if_it_can_be
    require(agrees, f"the stated difference is {show(stated_low)}, but it comes to {show(low)}")

    choices = []
    if step.alpha:
        choices.append(f"alpha = {step.alpha}")
    if step.is_priced:
        choices.append(f"prices from {of_decomposition(problem, certificate)}")
    if written:
        choices.append(_witness_in_words(problem.elements, witness, written))
    amount = f"is {low}" if low == high and is_short(low) else of_amount(stated_low, stated_high)
    finding = f"the step '{step.description}' is false: left minus right {amount}"
    return f"{of_setting(problem, certificate)}, for {', '.join(choices)}, {finding}."


def _witness_in_words(elements: Elements, witness: Witness, written: Json) -> str:
    spellings = {
        "active": spelling.subset(elements, witness.active),
        "drawn": spelling.subset(elements, witness.drawn),
        "element": spelling.names(elements, [witness.element]),
        "time": spelling.exact(witness.time),
    }
    parts = [spelling.phrase("{} = {}", key, spelled) for key, spelled in spellings.items() if key in written]
    spelled = spelling.joined(parts, ", ")
    if spelled:
        return f"the witness ({spelled})"
    return f"the witness {spelling.pointer('witness', written)}"
