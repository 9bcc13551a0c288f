"""The figures of a mixture of algorithms."""

from collections.abc import Callable

from ..algorithms._algorithm import Mixture, read_algorithms
from ..core.problem import Problem
from ..core.rationals import Interval, is_short, show
from ..errors import Rejected, require
from ..evaluation.figures import Figures, confirm_exact_figures, confirm_figures, ratio, selection_key
from ..evaluation.yardsticks import prophet
from ..models._model import BatchOrder, Model, load_model
from ..reading.numbers import figure
from ..reading.shapes import Json, brief, listed, table
from ..statement import spelling
from ..statement.claims import Claim, Quantities
from ..statement.wording import of_amount
from ._at_a_point import admitted_problem, require_keys, sentence, stated_value

# The claim, the true figures, and the words that follow the algorithm's name.
_Checked = tuple[Claim | None, Figures, str]
# With these, a certificate shows the best order for a rule that does not choose its own.
_CHOSEN_ORDER_KEYS = "maximises y orderings"


def verified_sentence(certificate: Json) -> str:
    """What the certificate proves."""
    model = load_model(certificate.get("arrival"))
    chosen_keys = _CHOSEN_ORDER_KEYS if model.batch_order is BatchOrder.CHOSEN else ""
    require_keys(certificate, f"selection algorithms {model.algorithm_keys}", f"figures claim {chosen_keys}")
    value = stated_value(certificate)
    problem = admitted_problem(certificate, allows_dependence=model.batch_order is not None)
    mixture = read_algorithms(problem, certificate["algorithms"])
    stated = _stated_figures(problem, certificate, value)

    if model.batch_order is not None and _is_offered_batches(problem, model.batch_order, mixture):
        require_keys(certificate, f"selection algorithms {model.algorithm_keys} {chosen_keys}", "figures claim")
        claim, found, remark = _on_batches(problem, model.batch_order, mixture, certificate, stated)
    else:
        require_keys(certificate, f"selection algorithms {model.algorithm_keys}", "figures claim")
        claim, found, remark = _one_by_one(problem, model, mixture, certificate, stated)

    finding = f"the selectability of {_in_words(mixture, certificate)}{remark} {of_amount(*value)}"
    if problem.values is not None:
        finding += _about_values(found, stated)
    return sentence(problem, certificate, finding, claim)


def _is_offered_batches(problem: Problem, order: BatchOrder, mixture: Mixture) -> bool:
    if problem.dependence is not None or any(each.needs_batches for _, each in mixture):
        return True
    return order in (BatchOrder.AT_ONCE, BatchOrder.CHOSEN) and all(each.takes_batches for _, each in mixture)


def _one_by_one(problem: Problem, model: Model, mixture: Mixture, certificate: Json, stated: Figures) -> _Checked:
    trial = model.trial(problem, [algorithm for _, algorithm in mixture], certificate)
    if trial is None:
        raise Rejected(f"an algorithm's arrival model cannot be {brief(certificate['arrival'])}")
    claim = _read_claim(problem, mixture, trial.may_claim, certificate, stated)
    found = confirm_figures(problem, trial.model, mixture, stated)
    remark = trial.confirmed(found)
    for _, algorithm in mixture:
        algorithm.confirm_choices(trial)
    return claim, found, remark


def _on_batches(problem: Problem, order: BatchOrder, mixture: Mixture, certificate: Json, stated: Figures) -> _Checked:
    from ..evaluation.batch_trial import BatchTrial

    trial = BatchTrial(problem, order, mixture, certificate)
    claim = _read_claim(problem, mixture, trial.may_claim, certificate, stated)
    outcome, remark = trial.run()
    return claim, confirm_exact_figures(problem, outcome, stated), remark


def _read_claim(
    problem: Problem, mixture: Mixture, may_claim: Callable[[str], bool], certificate: Json, stated: Figures
) -> Claim | None:
    """The claim is tried against the stated figures before the long work begins."""
    if "claim" not in certificate:
        return None
    return Claim(certificate["claim"], _quantities(problem, mixture, may_claim, stated))


def _stated_figures(problem: Problem, certificate: Json, value: Interval) -> Figures:
    names = "expected_value ex_ante ratio prophet best_online"
    written = table(certificate.get("figures", {}), "figures", "", names)
    require(problem.values is not None or not written, "figures need an instance with values")
    stated = {"value": value}
    for key, entry in written.items():
        stated[key] = figure(entry)
    for i, entry in enumerate(listed(certificate["selection"], "selection", problem.n)):
        stated[selection_key(problem, i)] = figure(entry)
    return stated


def _quantities(problem: Problem, mixture: Mixture, may_claim: Callable[[str], bool], stated: Figures) -> Quantities:
    """The bounds that hold if the stated figures do."""
    quantities: Quantities = {key: stated[key] for key in ("value", "ratio") if key in stated}

    # An irrational figure can equal a constant only as a formula.
    _, first = mixture[0]
    chance = first.common_chance() if len(mixture) == 1 else None
    if chance is not None:
        quantities["value"] = (chance, chance)
        if "ratio" in stated and problem.ex_ante:
            quantities["ratio"] = (chance, chance)

    if "prophet" in stated and "expected_value" in stated:
        low, high = stated["prophet"]
        benchmark = low if low == high else prophet(problem)
        quantities["prophet-ratio"] = ratio(stated["expected_value"], benchmark)
    for_the_trial = [key for key in quantities if may_claim(key)]
    return {key: quantities[key] for key in for_the_trial if all(each.may_claim(key) for _, each in mixture)}


def _about_values(found: Figures, stated: Figures) -> str:
    """The expected value and its ratios, for the same arrivals as the selectability."""
    figures = found | stated
    expected = figures["expected_value"]
    words = f", its expected value {_of_figure(expected)}"
    words += f", its ratio to the ex-ante relaxation {_of_figure(figures['ratio'])}"
    if "prophet" in found:
        benchmark, _ = found["prophet"]
        words += f", and its ratio to the prophet {_of_figure(ratio(expected, benchmark))}"
    return words


def _of_figure(bounds: Interval) -> str:
    low, high = bounds
    return of_amount(low, high) if low < high or is_short(low) else f"is {show(low)}"


def _in_words(mixture: Mixture, certificate: Json) -> str:
    terms = []
    for share, algorithm in mixture:
        terms.append(spelling.phrase("{} of {}", spelling.exact(share), algorithm.in_words()))
    spelled = spelling.joined(terms, " + ", 2 * spelling.MOST_CHARACTERS)
    if len(mixture) == 1:
        _, algorithm = mixture[0]
        described = algorithm.in_words()
    elif spelled:
        described = f"the mixture [{spelled}]"
    else:
        where = spelling.pointer("algorithms", certificate["algorithms"])
        described = f"the mixture of {len(mixture)} algorithms {where}"
    shared = dict.fromkeys(algorithm.shared_words(certificate) for _, algorithm in mixture)
    return described + "".join(shared)
