"""The figures that a certificate states for a mixture of algorithms, against what the mixture achieves."""

from collections.abc import Callable
from fractions import Fraction

from .optimum import selectability
from .problem import Problem
from .reading import Json, listed, number, require, show, table, weighted, word
from .reals import Interval, Tree
from .runs import Outcome, exponential_chance, least_over_orders, run
from .yardsticks import best_online, prophet

Quantities = dict[str, tuple[Tree, Tree]]
QUANTITIES = {
    "value": "the selectability",
    "ratio": "the ratio to the ex-ante relaxation",
    "prophet-ratio": "the ratio to the prophet",
}
_KEYS = {
    "threshold": ("", "alpha y"),
    "kleinberg-weinberg": ("alpha", "y"),
    "magician": ("alpha", ""),
    "greedy": ("", "symmetry"),
    "halving": ("", ""),
    "chain": ("", ""),
    "exponential": ("", ""),
    "table": ("table", ""),
    "scheme": ("scheme y", "symmetry"),
}


def evaluate(problem: Problem, arrival: str, certificate: Json, value: Interval) -> tuple[str, Quantities]:
    """What the sentence is about, and bounds on each quantity that a claim may name."""
    word(arrival, "an algorithm's arrival model", ["fixed", "random", "worst", "forward-backward", "distribution"])
    entries = weighted(certificate["algorithms"], "algorithms", "name", "alpha y table scheme symmetry")
    names = [word(entry["name"], "an algorithm's name", _KEYS) for _, entry in entries]
    for name, (_, entry) in zip(names, entries):
        table(entry, f"the algorithm {name}", f"weight name {_KEYS[name][0]}", _KEYS[name][1])
    figures = table(certificate.get("figures", {}), "figures", "", "expected_value ex_ante ratio prophet best_online")
    require(problem.values is not None or not figures, "figures need an instance with values")
    selection = listed(certificate["selection"], "selection", problem.n)
    figures |= {f"the selection of {name!r}": own for name, own in zip(problem.labels, selection)}
    stated = {"value": value} | {key: _interval(own) for key, own in figures.items()}

    order = problem.whole_order(certificate["order"]) if arrival == "worst" else None
    digits = _digits(problem, stated)
    outcomes = [(weight, run(problem, arrival, entry, order, digits)) for weight, entry in entries]
    found = _bounds(problem, outcomes)
    if "prophet" in stated:
        found["prophet"] = (prophet(problem),) * 2
    if "best_online" in stated:
        found["best_online"] = (best_online(problem, arrival),) * 2
    rational = not any(outcome.error for _, outcome in outcomes)
    for key, (low, high) in stated.items():
        agrees = low <= found[key][0] and found[key][1] <= high and (low == high or not rational)
        require(agrees, f"{key} is stated as {show(low)}, but comes to {show(found[key][0])}")

    quantities: Quantities = {key: stated[key] for key in ("value", "ratio") if key in stated}
    if names == ["exponential"] and problem.live:  # Known in closed form, so that it can equal a claim.
        quantities |= {
            key: (exponential_chance(problem),) * 2 for key in quantities if key == "value" or problem.ex_ante
        }
    if "prophet" in stated and "expected_value" in stated:
        quantities["prophet-ratio"] = _ratio(stated["expected_value"], found["prophet"][0])
    what = f"the selectability of {names[0] if len(names) == 1 else f'a mixture of {len(names)} algorithms'}"
    if order is None:
        return what, quantities
    by_value = word(certificate["minimises"], "minimises", ["value", "expected_value"]) == "value"
    require(len(entries) == 1, "the worst order is for one algorithm")
    require(by_value or problem.values is not None, "an expected value needs an instance with values")
    least, reached = least_over_orders(problem, entries[0][1], by_value), found[certificate["minimises"]][0]
    require(least == reached, f"the stated order gives {show(reached)}, but another gives {show(least)}")
    what += " in its worst order" if by_value else " in the order of least expected value"
    return what, {key: own for key, own in quantities.items() if (key == "value") == by_value}


def _bounds(problem: Problem, outcomes: list[tuple[Fraction, Outcome]]) -> dict[str, Interval]:
    def mixed(figure: Callable[[Outcome], Fraction], spread: Fraction | int = 1) -> Interval:
        """What is never selected is so whatever the rounding, and has no error."""
        terms = [(weight, figure(own), own.error * spread * bool(figure(own))) for weight, own in outcomes]
        low = sum((weight * max(Fraction(0), middle - error) for weight, middle, error in terms), Fraction(0))
        return low, sum((weight * (middle + error) for weight, middle, error in terms), Fraction(0))

    def of_element(i: int) -> tuple[Interval, Interval]:
        return mixed(lambda own: own.selection[i]), mixed(lambda own: own.while_active[i])

    elements, expected = list(map(of_element, range(problem.n))), mixed(lambda own: own.expected_value, sum(problem.y))
    low, high = (selectability(problem, [while_active[end] for _, while_active in elements]) for end in (0, 1))
    found = {"value": (low, high), "expected_value": expected, "ratio": _ratio(expected, problem.ex_ante)}
    found["ex_ante"] = problem.ex_ante, problem.ex_ante
    return found | {f"the selection of {name!r}": own for name, (own, _) in zip(problem.labels, elements)}


def _digits(problem: Problem, stated: dict[str, Interval]) -> int:
    """Enough for our enclosures to be far narrower than the stated ones."""
    narrowest = min([Fraction(1), *(high - low for low, high in stated.values() if high > low)])
    magnified = (1 + sum(problem.y)) / min([problem.ex_ante or Fraction(1), *(problem.x[i] for i in problem.live)])
    digits = 12 + int(magnified / narrowest).bit_length() // 3
    require(digits <= 100_000, "an enclosure is narrower than the limit")
    return digits


def _interval(written: Json) -> Interval:
    low, high = listed(written, "an enclosure", 2) if isinstance(written, list) else (written, written)
    return number(low, "a figure", None), number(high, "a figure", None)


def _ratio(expected: Interval, benchmark: Fraction) -> Interval:
    return (expected[0] / benchmark, expected[1] / benchmark) if benchmark else (Fraction(1), Fraction(1))
