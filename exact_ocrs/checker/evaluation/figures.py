"""The figures that a certificate states for a mixture of algorithms, against what the mixture achieves.

Our own bounds hold at any precision. So a stated figure that they miss is false, and one that they lie within is true.
Only a figure that is neither needs another pass, with more digits.
"""

from fractions import Fraction
from functools import cache
from typing import TYPE_CHECKING

from ..core.problem import Problem
from ..core.rationals import Interval, show
from ..errors import require
from ..limits import MAX_ENCLOSURE_DIGITS
from ..models._online import OnlineModel
from .outcomes import Outcome, mixed
from .yardsticks import best_online, prophet

if TYPE_CHECKING:
    from ..algorithms._algorithm import Mixture

# Bounds on each figure, by its name in a message.
Figures = dict[str, Interval]

_FIRST_PASS_DIGITS = 64


def confirm_figures(problem: Problem, model: OnlineModel, mixture: "Mixture", stated: Figures) -> Figures:
    """Our own bounds, once each lies within the stated ones."""
    yardsticks = {"prophet": cache(lambda: prophet(problem)), "best_online": cache(lambda: best_online(problem, model))}
    yardsticks_last = sorted(stated, key=lambda key: key in yardsticks)  # They cost a search of their own.
    precisions = _rising_to(_most_digits(problem, stated))
    outcomes: dict[int, tuple[Fraction, Outcome]] = {}
    inexact = list(range(len(mixture)))
    for digits in precisions:
        for k in inexact:
            share, algorithm = mixture[k]
            outcomes[k] = (share, algorithm.run(model, digits))
        inexact = [k for k, (_, outcome) in outcomes.items() if not outcome.is_exact()]
        found = _figures_of(problem, mixed(list(outcomes.values())))

        settled = []
        for key in yardsticks_last:
            if key in yardsticks:
                exact = yardsticks[key]()
                found[key] = (exact, exact)
            settled.append(_settles(key, stated[key], found[key], not inexact, digits == precisions[-1]))
        if all(settled):
            break
    return found


def confirm_exact_figures(problem: Problem, outcome: Outcome, stated: Figures) -> Figures:
    """The same for an outcome that is known exactly. The caller has ruled out `best_online`."""
    found = _figures_of(problem, outcome)
    for key in sorted(stated, key=lambda key: key == "prophet"):
        if key == "prophet":
            exact = prophet(problem)
            found[key] = (exact, exact)
        _settles(key, stated[key], found[key], all_exact=True, is_last_pass=True)
    return found


def selection_key(problem: Problem, i: int) -> str:
    """The name of the figure for an element."""
    return f"the selection of {problem.elements.labels[i]!r}"


def ratio(expected: Interval, benchmark: Fraction) -> Interval:
    """A ratio to 0 is 1."""
    if not benchmark:
        return Fraction(1), Fraction(1)
    low, high = expected
    return low / benchmark, high / benchmark


def _figures_of(problem: Problem, outcome: Outcome) -> Figures:
    figures = {
        "value": outcome.selectability(problem),
        "expected_value": outcome.expected_value,
        "ex_ante": (problem.ex_ante, problem.ex_ante),
        "ratio": ratio(outcome.expected_value, problem.ex_ante),
    }
    for i, bounds in enumerate(outcome.selection):
        figures[selection_key(problem, i)] = bounds
    return figures


def _settles(key: str, stated: Interval, found: Interval, all_exact: bool, is_last_pass: bool) -> bool:
    """Whether the stated figure is shown to be true. It is rejected if no later pass can show that."""
    stated_low, stated_high = stated
    found_low, found_high = found
    encloses = stated_low <= found_low and found_high <= stated_high
    if stated == found or (encloses and not all_exact):
        return True
    overlaps = max(stated_low, found_low) <= min(stated_high, found_high)
    may_yet_agree = overlaps and not all_exact and not is_last_pass
    require(may_yet_agree, f"{key} is stated as {_shown(*stated)}, but comes to {_shown(*found)}")
    return False


def _most_digits(problem: Problem, stated: Figures) -> int:
    """Enough for our enclosures to be far narrower than the stated ones."""
    widths = [high - low for low, high in stated.values() if high > low]
    narrowest = min([Fraction(1), *widths])
    # An error in a probability is multiplied by values, and divided by an x or by the ex-ante value.
    divisors = [problem.x[i] for i in problem.live] + [problem.ex_ante or Fraction(1)]
    magnified = (1 + sum(problem.y)) / min(divisors)
    digits = 12 + int(magnified / narrowest).bit_length() // 3
    require(digits <= MAX_ENCLOSURE_DIGITS, "an enclosure is narrower than the limit")
    return digits


def _rising_to(digits: int) -> list[int]:
    """The precision of each pass. Each is four times the one before, so the early ones cost little."""
    if digits < _FIRST_PASS_DIGITS:
        return [digits]
    return [*_rising_to(digits // 4), digits]


def _shown(low: Fraction, high: Fraction) -> str:
    return show(low) if low == high else f"[{show(low)}, {show(high)}]"
