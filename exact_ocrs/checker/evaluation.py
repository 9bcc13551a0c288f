"""The figures that a certificate states for a mixture of algorithms, against what the mixture achieves."""

from collections.abc import Callable
from fractions import Fraction

from . import wording
from .claims import Quantities
from .optimum import selectability
from .problem import Problem
from .reading import Json, listed, number, require, show, table, weighted, word
from .reals import Interval
from .runs import Outcome, exponential_chance, least_over_orders, run
from .yardsticks import best_online, prophet

_FIRST_PASS_DIGITS = 64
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


class Evaluation:
    """The stated figures. Making one runs only the cheap checks."""

    def __init__(self, problem: Problem, arrival: str, certificate: Json, value: Interval) -> None:
        self._problem = problem
        self._certificate = certificate
        arrivals = ["fixed", "random", "worst", "forward-backward", "distribution"]
        self._arrival = word(arrival, "an algorithm's arrival model", arrivals)
        self._entries = weighted(certificate["algorithms"], "algorithms", "name", "alpha y table scheme symmetry")
        for _, entry in self._entries:
            name = word(entry["name"], "an algorithm's name", _KEYS)
            table(entry, f"the algorithm {name}", f"weight name {_KEYS[name][0]}", _KEYS[name][1])

        names = "expected_value ex_ante ratio prophet best_online"
        figures = table(certificate.get("figures", {}), "figures", "", names)
        require(problem.values is not None or not figures, "figures need an instance with values")
        selection = listed(certificate["selection"], "selection", problem.n)
        figures |= {f"the selection of {name!r}": own for name, own in zip(problem.labels, selection)}
        self._stated = {"value": value} | {key: _interval(own) for key, own in figures.items()}

        self._order = None
        self._minimises = None
        if arrival == "worst":
            self._order = problem.whole_order(certificate["order"])
            self._minimises = word(certificate["minimises"], "minimises", ["value", "expected_value"])
            require(len(self._entries) == 1, "the worst order is for one algorithm")
            has_values = problem.values is not None
            require(self._minimises == "value" or has_values, "an expected value needs an instance with values")

    def quantities(self) -> Quantities:
        """The bounds that hold if the stated figures do."""
        problem = self._problem
        stated = self._stated
        quantities: Quantities = {key: stated[key] for key in ("value", "ratio") if key in stated}
        # Known in closed form, so that it can equal a claim.
        if [entry["name"] for _, entry in self._entries] == ["exponential"] and problem.live:
            closed_form = (exponential_chance(problem),) * 2
            quantities |= {key: closed_form for key in quantities if key == "value" or problem.ex_ante}
        if "prophet" in stated and "expected_value" in stated:
            low, high = stated["prophet"]
            quantities["prophet-ratio"] = _ratio(stated["expected_value"], low if low == high else prophet(problem))
        if self._minimises is None:
            return quantities
        return {key: own for key, own in quantities.items() if (key == "value") == (self._minimises == "value")}

    def confirmed(self) -> str:
        """The algorithms and their selectability, in words."""
        problem = self._problem
        found = self._confirm_figures()
        subject = f"the selectability of {wording.of_algorithms(problem, self._certificate)}"
        if self._minimises is not None:
            by_value = self._minimises == "value"
            least = least_over_orders(problem, self._entries[0][1], by_value)
            reached = found[self._minimises][0]
            require(least == reached, f"the stated order gives {show(reached)}, but another gives {show(least)}")
            order = wording.of_order(problem, self._certificate["order"])
            subject += f" in {order}, one of those of least {'selectability' if by_value else 'expected value'},"
        return f"{subject} {wording.of_amount(*self._stated['value'])}"

    def _confirm_figures(self) -> dict[str, Interval]:
        """Our own bounds, once each lies within the stated ones.

        They hold at any precision. So a figure that they miss is false, and one that they lie within is true.
        Only a figure that is neither needs the next pass.
        """
        problem = self._problem
        passes = _rising(_digits(problem, self._stated))
        outcomes: dict[int, Outcome] = {}
        found: dict[str, Interval] = {}
        yardsticks = {"prophet": lambda: prophet(problem), "best_online": lambda: best_online(problem, self._arrival)}
        for digits in passes:
            for k, (_, entry) in enumerate(self._entries):
                if k not in outcomes or outcomes[k].error:
                    outcomes[k] = run(problem, self._arrival, entry, self._order, digits)
            found |= _bounds(problem, [(weight, outcomes[k]) for k, (weight, _) in enumerate(self._entries)])
            rational = not any(outcome.error for outcome in outcomes.values())
            settled = True
            for key in sorted(self._stated, key=lambda key: key in yardsticks):  # They cost a search of their own.
                if key not in found:
                    found[key] = (yardsticks[key](),) * 2
                settled &= self._settles(key, found[key], rational, last_pass=digits == passes[-1])
            if settled:
                break
        return found

    def _settles(self, key: str, found: Interval, rational: bool, last_pass: bool) -> bool:
        """Whether the stated figure is shown to be true. It is rejected if no later pass can show that."""
        low, high = self._stated[key]
        agrees = low <= found[0] and found[1] <= high and (low == high or not rational)
        overlaps = max(low, found[0]) <= min(high, found[1])
        may_yet_agree = overlaps and not rational and not last_pass
        require(agrees or may_yet_agree, f"{key} is stated as {_span(low, high)}, but comes to {_span(*found)}")
        return agrees


def _rising(digits: int) -> list[int]:
    """The precision of each pass. Each is four times the one before, so the early ones cost little."""
    return [digits] if digits < _FIRST_PASS_DIGITS else [*_rising(digits // 4), digits]


def _span(low: Fraction, high: Fraction) -> str:
    return show(low) if low == high else f"[{show(low)}, {show(high)}]"


def _bounds(problem: Problem, outcomes: list[tuple[Fraction, Outcome]]) -> dict[str, Interval]:
    def mixed(figure: Callable[[Outcome], Fraction], spread: Fraction | int = 1) -> Interval:
        terms = [(weight, figure(own), own.error_of(figure(own), spread)) for weight, own in outcomes]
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
