"""A user's `Rule` as an algorithm. Its answers become an automaton, which is what is evaluated, run and certified."""

import random
from collections.abc import Iterable
from typing import Any

from exact_ocrs.algorithms.own_prices import PriceSteps
from exact_ocrs.algorithms.own_recording import Recording
from exact_ocrs.algorithms.own_rule import BatchRule, PriceRule, Rule
from exact_ocrs.algorithms.own_steps import Steps, WrittenSteps
from exact_ocrs.arithmetic.rationals import exact_text
from exact_ocrs.evaluation.algorithm import Algorithm
from exact_ocrs.evaluation.automata import Arrival, AutomatonRun, AutomatonWalk, Outcomes
from exact_ocrs.evaluation.domains import require_values
from exact_ocrs.evaluation.performance import Performance, Request
from exact_ocrs.evaluation.stepwise import performance_of_walk
from exact_ocrs.limits import Budget
from exact_ocrs.models.model import ArrivalModel, Ordering, Responder
from exact_ocrs.problems.fields import Document
from exact_ocrs.problems.problem import Problem


class OwnRule(Algorithm):
    """`automaton` is known after `perform`."""

    name = "your rule"
    meaning = "a Rule, with values, memory and coins"
    certificate_name = "automaton"
    takes_batches = True

    def __init__(self, problem: Problem, budget: Budget, rule: Rule) -> None:
        super().__init__(problem, budget)
        self._steps: Steps
        if isinstance(rule, PriceRule):
            require_values(problem, self.name)
            self._steps = PriceSteps(problem, rule.price_list)
        else:
            self._steps = WrittenSteps(problem, rule)

    def __getstate__(self) -> dict[str, Any]:
        """The user's functions may not pickle, and a finished evaluation does not need them."""
        return vars(self) | {"_steps": None}

    def perform(self, request: Request) -> Performance:
        orders: list[Iterable[int | None]] = [[None] * self.problem.size]
        if request.model.ordering is Ordering.TOLD:
            orders = [order for _, order in request.model.told_orders(self.problem) or []]
        self.automaton = Recording(self._steps, request.budget).automaton(orders)
        walk = AutomatonWalk(self.problem, self.automaton, request.budget)
        return performance_of_walk(walk, self.problem, request)

    def responder(self, rng: random.Random) -> Responder:
        return AutomatonRun(self.problem, self.automaton, rng)

    def parameters(self) -> Document:
        start = [{"weight": exact_text(share), "state": state} for state, share in self.automaton.start.items()]
        steps = [self._row(state, arrival, outcomes) for (state, arrival), outcomes in self.automaton.rows.items()]
        return {"start": start, "steps": steps}

    def _row(self, state: int, arrival: Arrival, outcomes: Outcomes) -> Document:
        label = self.problem.ground.labels[arrival.element]
        row: Document = {"state": state, "element": label, "active": arrival.active}
        if arrival.value is not None:
            row["value"] = exact_text(arrival.value)
        row["outcomes"] = [
            {"weight": exact_text(share), "accept": accepts, "state": after}
            for (accepts, after), share in outcomes.items()
        ]
        return row


class OwnPrices(OwnRule):
    """`Rule.posted_price`."""

    name = "your posted price"
    meaning = "accept a feasible element that is worth its price"
    needs_values = True


class OwnTimedPrices(OwnPrices):
    """`Rule.timed_prices`, with more than one time."""

    name = "your timed prices"
    takes_batches = False

    @classmethod
    def objection(cls, model: ArrivalModel, alpha: object) -> str | None:
        if model.ordering is Ordering.RANDOM:
            return None
        return f"prices that change with time need arrival times, which random has and {model.name} has not"


class OwnBatchRule(OwnRule):
    """`Rule.on_batches`. `InBatches` evaluates it."""

    meaning = "a Rule that is offered whole batches"
    needs_batches = True


def kind_of(rule: Rule) -> type[OwnRule]:
    """The algorithm's class for this rule."""
    if isinstance(rule, BatchRule):
        return OwnBatchRule
    if not isinstance(rule, PriceRule):
        return OwnRule
    return OwnPrices if len(rule.price_list.times) == 1 else OwnTimedPrices
