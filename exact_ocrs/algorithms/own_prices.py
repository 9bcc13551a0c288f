"""The steps of posted prices, which may change at given times.

Independent uniform arrival times are a uniformly random order, and independently of it the sorted times. A price
depends on the time only through its period. So the rule needs no clock: when a period's arrivals are over, it draws
the next period that has any, and how many. If k elements are to come after time s, then the period from t to u is the
next and has c of them with probability C(k, c) (u - t)^c (1 - u)^(k - c) / (1 - s)^k. All of that is rational.
"""

from fractions import Fraction
from math import comb
from typing import Any, NamedTuple

from exact_ocrs.algorithms.own_rule import PriceList, read_price
from exact_ocrs.algorithms.own_steps import Steps
from exact_ocrs.arithmetic.rationals import abridged
from exact_ocrs.evaluation.automata import Arrival
from exact_ocrs.problems.problem import Problem


class _State(NamedTuple):
    """The next `due` arrivals fall in this period."""

    arrived: int
    selected: int
    period: int
    due: int


class PriceSteps(Steps):
    """Accept a feasible element whose value is over the price of its period."""

    def __init__(self, problem: Problem, price_list: PriceList) -> None:
        super().__init__(problem)
        self._list = price_list

    def start(self) -> dict[_State, Fraction]:
        return self._next_period(0, 0, earliest=0)

    def step(self, state: _State, arrival: Arrival) -> dict[tuple[bool, _State], Fraction]:
        bit = 1 << arrival.element
        acceptance = self._acceptance(state, arrival)
        outcomes = {}
        for accepts, chance in ((True, acceptance), (False, 1 - acceptance)):
            if chance:
                selected = state.selected | bit if accepts else state.selected
                for after, share in self._following(state, state.arrived | bit, selected).items():
                    outcomes[accepts, after] = chance * share
        return outcomes

    def place(self, state: _State, arrival: Arrival) -> str:
        ground = self.problem.ground
        sets = f"arrived = {ground.braces(state.arrived)}, selected = {ground.braces(state.selected)}"
        history = f"{sets}, element = {ground.labels[arrival.element]}"
        if len(self._list.times) == 1:
            return history
        return f"{history}, from time {abridged(self._list.times[state.period])}"

    def _acceptance(self, state: _State, arrival: Arrival) -> Fraction:
        if not self.problem.family.feasible(state.selected | 1 << arrival.element):
            return Fraction(0)
        price = self._price(state, arrival)
        if price is None or arrival.value is None or arrival.value < price:
            return Fraction(0)
        return self._list.ties if arrival.value == price else Fraction(1)

    def _price(self, state: _State, arrival: Arrival) -> Fraction | None:
        price = self._list.prices[state.period]
        if not callable(price):
            return price
        ground = self.problem.ground
        arrived = frozenset(ground.names(state.arrived))
        selected = frozenset(ground.names(state.selected))
        place = f"the price at {self.place(state, arrival)}"
        try:
            answer: Any = price(arrived, selected, ground.labels[arrival.element])
        except Exception as error:
            error.add_note(f"raised by {place}")
            raise
        return read_price(answer, place, "it returned")

    def _following(self, state: _State, arrived: int, selected: int) -> dict[_State, Fraction]:
        if state.due > 1:
            return {_State(arrived, selected, state.period, state.due - 1): Fraction(1)}
        return self._next_period(arrived, selected, earliest=state.period + 1)

    def _next_period(self, arrived: int, selected: int, earliest: int) -> dict[_State, Fraction]:
        to_come = self.problem.size - arrived.bit_count()
        if not to_come:
            return {_State(arrived, selected, 0, 0): Fraction(1)}
        times = [*self._list.times, Fraction(1)]
        whole = (1 - times[earliest]) ** to_come
        law = {}
        for period in range(earliest, len(times) - 1):
            length = times[period + 1] - times[period]
            later = 1 - times[period + 1]
            for due in range(1, to_come + 1):
                chance = comb(to_come, due) * length**due * later ** (to_come - due) / whole
                if chance:
                    law[_State(arrived, selected, period, due)] = chance
        return law
