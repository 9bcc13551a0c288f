"""`Rule`: how users write a rule with values, memory and coins."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from fractions import Fraction
from typing import Any, NamedTuple

from exact_ocrs.algorithms.own import read_chance, refuse_float
from exact_ocrs.arithmetic.rationals import abridged, read_number
from exact_ocrs.errors import InputError, quoted

StepFunction = Callable[[Any, str, bool, Any], Any]
# None stands for no offer.
Price = Fraction | None | Callable[[frozenset[str], frozenset[str], str], Any]


class Past(NamedTuple):
    """Of the elements in earlier batches: all of them, those that were active, and those that were selected."""

    arrived: frozenset[str]
    active: frozenset[str]
    selected: frozenset[str]


BatchFunction = Callable[[Past, tuple[str, ...], tuple[str, ...]], Any]


@dataclass(frozen=True)
class PriceList:
    """Each price holds from its time to the next. `ties` is the probability of accepting a value at its price."""

    times: list[Fraction]
    prices: list[Price]
    ties: Fraction


class Rule:
    """An online rule of your own, to pass as `algorithm`.

    `step(state, element, active, value)` is called at every arrival. It returns `(accept, next_state)`, or a dict from
    such pairs to their probabilities. `start` is the first state, or a dict from states to their probabilities.
    A state is anything hashable.

    >>> from exact_ocrs import evaluate
    >>> def step(to_skip, element, active, value):
    ...     return active and to_skip == 0, to_skip - active
    >>> first_or_second = Rule(step, start={0: Fraction(1, 2), 1: Fraction(1, 2)})
    >>> evaluate("uniform:1,2", first_or_second).value
    Fraction(1, 2)
    """

    def __init__(self, step: StepFunction, start: Any = None) -> None:
        if not callable(step):
            raise InputError(f"step: expected a function of (state, element, active, value), found {quoted(step)}")
        self._step = step
        self._start = start

    @staticmethod
    def on_batches(choose: BatchFunction) -> "Rule":
        """A rule that sees who is active in a whole batch before it selects.

        `choose(past, batch, active)` returns the subset of `active` to select, or a dict from subsets to their
        probabilities. `batch` and `active` are tuples of labels, in the instance's order. `past` has the sets
        `arrived`, `active` and `selected`, which are about the earlier batches.

        >>> from exact_ocrs import Instance, evaluate
        >>> def any_one(past, batch, active):
        ...     return [] if past.selected else {(i,): Fraction(1, len(active)) for i in active}
        >>> evaluate(Instance("uniform:1,2", batches=[[1, 2]]), Rule.on_batches(any_one)).value
        Fraction(3, 4)
        """
        if not callable(choose):
            raise InputError(f"choose: expected a function of (past, batch, active), found {quoted(choose)}")
        return BatchRule(choose)

    @staticmethod
    def posted_price(price: Any, *, ties: Any = 1) -> "Rule":
        """Accept a feasible element whose value is over the price, and with probability `ties` one at the price.

        `price` is a number, None for no offer, or a function of (arrived, selected, element) that returns either.

        >>> from exact_ocrs import Instance, evaluate
        >>> evaluate(Instance("uniform:1,2", y=[1, 4]), Rule.posted_price(2)).expected_value
        Fraction(2, 1)
        """
        posted = price if callable(price) else read_price(price, "price")
        return PriceRule(PriceList([Fraction(0)], [posted], read_chance(ties, "ties", "found")))

    @staticmethod
    def timed_prices(prices: Mapping[Any, Any], *, ties: Any = 1) -> "Rule":
        """Posted prices under `random`, where each element comes at a uniform time in [0, 1].

        `prices` maps times, of which one is 0, to the price from then on. Each is as for `posted_price`.

        >>> from exact_ocrs import Instance, evaluate
        >>> falling = Rule.timed_prices({0: 2, "1/2": 1})
        >>> evaluate(Instance("uniform:1,2", y=[1, 4]), falling, "random").expected_value
        Fraction(65, 32)
        """
        if not isinstance(prices, Mapping):
            raise InputError(f"prices: expected a dict from times to prices, found {quoted(prices)}")
        by_time: dict[Fraction, Price] = {}
        for written, price in prices.items():
            time = _read_time(written)
            if time in by_time:
                raise InputError(f"prices: the time {abridged(time)} is given twice")
            by_time[time] = price if callable(price) else read_price(price, f"the price from time {abridged(time)}")
        if 0 not in by_time:
            raise InputError("prices: there is none for the time 0; to make no offer at first, add 0: None")
        times = sorted(by_time)
        return PriceRule(PriceList(times, [by_time[time] for time in times], read_chance(ties, "ties", "found")))


class PriceRule(Rule):
    """A short form. Its steps depend on the constraint, and are made in `own_prices.py`."""

    def __init__(self, price_list: PriceList) -> None:
        self.price_list = price_list


class BatchRule(Rule):
    """The form that is offered whole batches. It is asked in `own_batches.py`."""

    def __init__(self, choose: BatchFunction) -> None:
        self.choose = choose


def read_price(price: Any, place: str, verb: str = "found") -> Fraction | None:
    """An exact number, or None for no offer."""
    if price is None:
        return None
    refuse_float(price, place, verb)
    return read_number(price, place)


def _read_time(written: Any) -> Fraction:
    place = "a time in prices"
    refuse_float(written, place, "found")
    time = read_number(written, place)
    if not 0 <= time < 1:
        raise InputError(f"{place}: {abridged(time)} must be at least 0 and below 1")
    return time
