"""What an online scheme does in each situation, found by asking the very rules that a run asks.

A scheme draws one of its rules at the start. Each rule brings some mass to a situation, and some of that is willing
to accept the element. The scheme's chance of accepting is all the willing mass over all the mass. The next situation
depends only on this one and on the decision. So by induction, one rule that flips a fresh coin with that chance brings
the same mass to every situation as the mixture does, and selects each element as often.

Situations come one arrival after another, so the first few cost little however many follow.
"""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from fractions import Fraction
from typing import NamedTuple

from exact_ocrs.constraints.sets import mask_of, members
from exact_ocrs.evaluation.yardsticks import distributions
from exact_ocrs.limits import Budget
from exact_ocrs.models.model import Ordering, Responder, Rules
from exact_ocrs.problems.problem import Order
from exact_ocrs.problems.situations import Recall, listed, naming
from exact_ocrs.states.graph import History


class Arrival(NamedTuple):
    """An element comes next, after `step` others. Without `accept`, there is nothing to decide about it.

    `following` names the situations that can follow, each with whether the element was taken.
    """

    step: int
    situation: str
    element: int
    reached: Fraction
    accept: Fraction | None
    price: Fraction | None
    following: list[tuple[str, bool]]


@dataclass
class _Situation:
    """One history that leads here, and the mass that each rule brings, by the rule's number."""

    arrived: Order
    selected: int
    branch: int
    masses: dict[int, Fraction] = field(default_factory=dict)


class Behaviour:
    """`order` is the worst order, where one was sought. `orders` is empty if the scheme is told none."""

    def __init__(self, rules: Rules, recall: Recall, order: Order | None) -> None:
        problem = rules.problem
        self.orders = rules.model.told_orders(problem) or []
        if order is not None:
            self.orders = [(Fraction(1), order)]
        self.is_random = rules.model.ordering is Ordering.RANDOM
        # An order that is neither told nor random is an adversary's, and every chance is conditional on it.
        self.is_hidden = not self.orders and not self.is_random
        self.naming = naming(problem, recall)
        self._names_the_past = self.is_hidden or (self.is_random and rules.recalls_order)
        self._rules = rules
        self._problem = problem
        self._values = distributions(problem) if rules.sees_values else None

    def arrivals(self, budget: Budget) -> Iterator[Arrival]:
        """Every arrival that can happen while some element can still be selected, the earlier first."""
        mixture = self._rules.responders()
        responders = [respond for _, respond in mixture]
        level: dict[str, _Situation] = {}
        for branch, probability in enumerate([share for share, _ in self.orders] or [Fraction(1)]):
            masses = {number: probability * share for number, (share, _) in enumerate(mixture)}
            self._reach(level, _Situation((), 0, branch), masses)
        while level:
            next_level: dict[str, _Situation] = {}
            for name, situation in level.items():
                coming = self._coming(situation)
                share = Fraction(1, len(coming)) if self.is_random and coming else Fraction(1)
                for i in coming:
                    budget.tick()
                    history = History(situation.arrived, situation.selected, i, situation.branch)
                    masses = {number: mass * share for number, mass in situation.masses.items()}
                    willing = self._willing(history, masses, responders, budget)
                    yield self._arrival(name, history, masses, willing, next_level)
            level = next_level

    def _coming(self, situation: _Situation) -> list[int]:
        """The elements that may come next, or none if no more can be selected."""
        to_come = list(members(self._to_come(situation)))
        if not any(self._is_open(situation.selected, i) for i in to_come):
            return []
        if not self.orders:
            return to_come
        _, order = self.orders[situation.branch]
        return [order[len(situation.arrived)]]

    def _willing(
        self, history: History, masses: dict[int, Fraction], responders: list[Responder], budget: Budget
    ) -> dict[int, Fraction] | None:
        """Of each rule's mass, the part that accepts an active element, or that accepts the value if it sees one."""
        if not self._is_open(history.selected, history.element):
            return None
        willing = {}
        for number, mass in masses.items():
            budget.tick()
            respond = responders[number]
            if self._values is None:
                willing[number] = mass * respond(history)
            else:
                atoms = self._values[history.element]
                willing[number] = mass * sum(chance * respond(replace(history, value=v)) for v, chance in atoms)
        return willing

    def _arrival(
        self,
        name: str,
        history: History,
        masses: dict[int, Fraction],
        willing: dict[int, Fraction] | None,
        next_level: dict[str, _Situation],
    ) -> Arrival:
        """Pass the masses on to the next level, and say what happened."""
        i = history.element
        offered = self._problem.x[i] if self._values is None else 1
        taken = {number: mass * offered for number, mass in (willing or {}).items()}
        skipped = {number: mass - taken.get(number, 0) for number, mass in masses.items()}
        following = []
        for is_taken, moving in ((False, skipped), (True, taken)):
            if any(moving.values()):
                after = _Situation((*history.arrived, i), history.selected | is_taken << i, history.branch)
                following.append((self._reach(next_level, after, moving), is_taken))
        step = len(history.arrived)
        reached = sum(masses.values(), Fraction(0))
        if willing is None:
            return Arrival(step, name, i, reached, None, None, following)
        accept = sum(willing.values()) / reached
        return Arrival(step, name, i, reached, accept, self._rules.price(history), following)

    def _reach(self, level: dict[str, _Situation], situation: _Situation, masses: dict[int, Fraction]) -> str:
        """Add the masses to the level's situation of this name, and return the name."""
        name = self._name(situation)
        for number, mass in masses.items():
            if mass:
                held = level.setdefault(name, situation).masses
                held[number] = held.get(number, 0) + mass
        return name

    def _name(self, situation: _Situation) -> str:
        ground = self._problem.ground
        to_come = self._to_come(situation)
        name = self.naming.name(situation.selected, to_come)
        if len(self.orders) > 1:
            return f"order {situation.branch + 1}; {name}"
        if self._names_the_past:
            past = f"after {listed(ground.in_order(situation.arrived))}" if situation.arrived else "at the start"
            return f"{name}; {past}"
        if self.is_random and to_come:
            return f"{name}; to come {listed(ground.names(to_come))}"
        return name

    def _to_come(self, situation: _Situation) -> int:
        return self._problem.family.ground & ~mask_of(situation.arrived)

    def _is_open(self, selected: int, i: int) -> bool:
        is_offered = self._values is not None or self._problem.x[i] > 0
        return is_offered and self._problem.family.feasible(selected | 1 << i)
