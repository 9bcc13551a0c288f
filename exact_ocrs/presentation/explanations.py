"""The parts of a report's page that say why the instance is hard, and what its values are worth."""

from collections import Counter
from collections.abc import Mapping, Sequence
from fractions import Fraction

from exact_ocrs.algorithms import ALGORITHMS
from exact_ocrs.arithmetic.enclosures import Number, divided
from exact_ocrs.evaluation.ladder import Ladder
from exact_ocrs.models import MODELS, adaptive, fixed, free, offline, random_order, stationary, unknown, worst
from exact_ocrs.presentation import page
from exact_ocrs.presentation.figures import ladder as ladder_figure
from exact_ocrs.presentation.figures import weights as weights_figure
from exact_ocrs.presentation.numbers import brief, page_cell

_WORST_INSTANCE = (
    "The dual weights w are a worst prophet instance for this x. Let each element be worth w when it is active, and "
    "0 otherwise. The ex-ante value, the sum of x w, is then 1, and a c-selectable scheme would earn at least c. "
    "But no algorithm in the model earns more than the last row, so no scheme has a greater c. "
    "Offline, the best algorithm is the prophet."
)
_LADDER = (
    "The ex-ante relaxation need only be feasible on average. The prophet sees every value, and takes the best "
    "feasible set. An online algorithm decides about each element as it arrives, and best-online earns the most that "
    "any can. A prophet inequality bounds an algorithm's share of one of the first two."
)
# Along each of these, a scheme for one model is also a scheme for the next.
_CHAINS = ((stationary, adaptive, unknown, worst, fixed, free, offline), (random_order, free, offline))


def how_they_compare(arrivals: Sequence[str]) -> str:
    """The inequalities between these models that hold on every instance.

    >>> how_they_compare(["fixed", "random", "offline", "adaptive"])
    '<p>On every instance, the values satisfy adaptive ≤ fixed ≤ offline, and random ≤ offline.</p>'
    """
    shown = [MODELS[arrival] for arrival in arrivals]
    first, second = ([each.MODEL.name for each in chain if each.MODEL in shown] for chain in _CHAINS)
    chains = [first] if set(second) <= set(first) else [first, second]
    stated = [" ≤ ".join(chain) for chain in chains if len(chain) > 1]
    return page.paragraph(f"On every instance, the values satisfy {', and '.join(stated)}.") if stated else ""


def why_it_is_hard(
    weights: Mapping[str, Mapping[str, Fraction]], bounds: Mapping[str, Fraction], note: str, figure: bytes | None
) -> str:
    """`weights` and the `bounds` that they prove are by model."""
    if not weights:
        return ""
    table = [["element", *(f"w under {arrival}" for arrival in weights)]]
    for label in next(iter(weights.values())):
        table.append([label, *(page_cell(own[label]) for own in weights.values())])
    table.append(["most earned", *(page_cell(bounds[arrival]) for arrival in weights)])
    return page.paragraph(_WORST_INSTANCE) + page.figure(figure, weights_figure.CAPTION) + page.table(table, note)


def from_the_prophet_down(ladder: Ladder | None, figure: bytes | None) -> str:
    """The ladder as a figure and as a table, and why any rung is missing."""
    if ladder is None:
        return ""
    table = [["", "model", "expected value", "over ex-ante", "over the prophet"]]
    for name, yardstick in ladder.yardsticks().items():
        table.append([name, "", *_rung(yardstick, ladder)])
    for name, earned in ladder.earned.items():
        for number, (arrival, value) in enumerate(earned.items()):
            price = ladder.prices.get((name, arrival))
            setting = arrival if price is None else f"{arrival}, price {brief(price)}"
            table.append(["" if number else name, setting, *_rung(value, ladder)])
    meanings = [f"{name}: {ALGORITHMS[name].meaning}." for name in ladder.earned if name in ALGORITHMS]
    absences = []
    reasons = Counter(name for name, _ in ladder.missing)
    for (name, reason), arrivals in ladder.missing.items():
        is_everywhere = name not in ladder.earned and reasons[name] == 1
        where = "" if is_everywhere else f" under {', '.join(arrivals)}"
        says_its_name = is_everywhere and reason.startswith(f"{name} ")
        absences.append(f"{reason}." if says_its_name else f"{name}{where}: {reason}.")
    return (
        page.paragraph(_LADDER)
        + page.figure(figure, ladder_figure.CAPTION)
        + page.table(table, "A price is the best one, and alpha is the default. The evaluate command certifies a row.")
        + page.notes("The algorithms:", meanings)
        + page.notes("Left out:", absences)
    )


def _rung(value: Number, ladder: Ladder) -> list[str]:
    return [page_cell(value), _share(value, ladder.ex_ante), _share(value, ladder.prophet)]


def _share(value: Number, yardstick: Fraction | None) -> str:
    return page_cell(divided(value, yardstick)) if yardstick else "-"
