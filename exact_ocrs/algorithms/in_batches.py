"""Greedy or a user's rule, as it is evaluated with `batches`, `exclusive` or `joint`, or under `offline` or `free`."""

import random
from fractions import Fraction
from typing import Any

from exact_ocrs.algorithms.own_batches import BatchRecording, FunctionSteps, OfElements, OfWholeBatches
from exact_ocrs.algorithms.own_prices import PriceSteps
from exact_ocrs.algorithms.own_rule import BatchRule, PriceRule, Rule
from exact_ocrs.algorithms.own_steps import WrittenSteps
from exact_ocrs.arithmetic.rationals import exact_text
from exact_ocrs.errors import InputError
from exact_ocrs.evaluation.algorithm import Algorithm
from exact_ocrs.evaluation.batch_orders import (
    BestOrder,
    OrderGraph,
    Weights,
    best_for_selectability,
    best_for_value,
    gains_in_order,
    worst_batches,
)
from exact_ocrs.evaluation.batch_players import GreedyPlayer, ListedPlayer, Listing, Offer, Outcomes, Player, in_order
from exact_ocrs.evaluation.domains import require_values
from exact_ocrs.evaluation.performance import Performance, Request
from exact_ocrs.limits import Budget
from exact_ocrs.models.batched.rules import batches_of
from exact_ocrs.models.model import BatchOrder, Responder
from exact_ocrs.problems.fields import Document
from exact_ocrs.problems.problem import Problem

_QUANTITIES = {"value": "selectability", "expected_value": "expected value"}


class InBatches(Algorithm):
    """`kind` is the class of the user's `choice`. All but `batches` is known only after `perform`."""

    # The user's answers, or None for greedy.
    listing: Listing | None = None
    # The batches in their order, where that is settled before the run.
    told: tuple[int, ...] | None = None
    best_order: BestOrder | None = None

    def __init__(self, problem: Problem, kind: type[Algorithm], choice: Any, order: BatchOrder, budget: Budget) -> None:
        super().__init__(problem, budget)
        self.name = kind.name
        self.meaning = kind.meaning
        self.batches = batches_of(problem)
        if order is BatchOrder.AT_ONCE and self.batches:
            self.batches = (problem.family.ground,)
        self._order = order
        self._recording = _recording_of(problem, kind, choice, budget)
        if self._recording is not None:
            self.certificate_name = "batch-automaton"

    def player(self, budget: Budget) -> Player:
        """The rule, step by step."""
        if self.listing is None:
            return GreedyPlayer(self.problem, self.batches, budget)
        return ListedPlayer(self.problem, self.batches, self.listing, budget)

    def perform(self, request: Request) -> Performance:
        self._quantity = request.minimises
        self.listing = recording = self._recording
        if recording is None:
            gains = self._gains(request.budget)
        else:
            with recording.asking_again():
                gains = self._gains(request.budget)
            self.listing = recording.finished()
            self._recording = None

        problem = self.problem
        while_active = gains[: problem.size]
        while_inactive = gains[problem.size :]
        return Performance(
            selection=[active + inactive for active, inactive in zip(while_active, while_inactive)],
            expected_value=sum((y * gain for y, gain in zip(problem.y or [], while_active)), Fraction(0)),
            order=in_order(problem, self.told or ()) if self._order is BatchOrder.WORST else None,
            selected_inactive=while_inactive,
        )

    def _gains(self, budget: Budget) -> list[Fraction]:
        player = self.player(budget)
        y = None if self._quantity == "value" else list(self.problem.y or [])
        if self._order is BatchOrder.RANDOM:
            return OrderGraph(player, is_chosen=False).gains([Fraction(0)] * self.problem.size)
        if self._order is not BatchOrder.CHOSEN:
            self.told = worst_batches(player, y) if self._order is BatchOrder.WORST else self.batches
            return gains_in_order(player, self.told)

        graph = OrderGraph(player, is_chosen=True)
        self.best_order = best_for_selectability(graph) if y is None else best_for_value(y)
        gains = [Fraction(0)] * (2 * self.problem.size)
        for share, weights in self.best_order.orderings:
            gains = [so_far + share * gain for so_far, gain in zip(gains, graph.gains(weights))]
        return gains

    def responder(self, rng: random.Random) -> Responder:
        raise InputError("this rule is offered a whole batch at a time")

    def facts(self) -> list[tuple[str, str]]:
        """What a result must say of how the rule met the elements."""
        facts = []
        by_element = self.listing is None or self.listing.by_element
        if by_element and len(self.batches) < self.problem.size:
            facts.append(("within a batch", "the elements one by one, in the instance's order"))
        if self.best_order is not None:
            how = "each next arrival named, perhaps at random, from all past activations and the rule's state"
            facts.append(("best order", f"for this rule's {_QUANTITIES[self._quantity]}; {how}"))
        return facts

    def order_keys(self) -> Document:
        """The certificate's keys for the best order, if there is one."""
        if self.best_order is None:
            return {}
        orderings, bound = self.best_order
        return {
            "maximises": self._quantity,
            "y": _texts(bound),
            "orderings": [{"weight": exact_text(share), "y": _texts(weights)} for share, weights in orderings],
        }

    def parameters(self) -> Document:
        if self.listing is None:
            return {}
        return {
            "by_element": self.listing.by_element,
            "start": [{"weight": exact_text(share), "state": state} for state, share in self.listing.start.items()],
            "steps": [self._row(offer, outcomes) for offer, outcomes in self.listing.rows.items()],
        }

    def _row(self, offer: Offer, outcomes: Outcomes) -> Document:
        names = self.problem.ground.names
        spelled = [
            {"weight": exact_text(share), "select": names(taken), "state": after}
            for (taken, after), share in outcomes.items()
        ]
        return {"state": offer.state, "offered": names(offer.piece), "active": names(offer.active), "outcomes": spelled}


def _recording_of(problem: Problem, kind: type[Algorithm], choice: Any, budget: Budget) -> BatchRecording | None:
    if callable(choice):
        return OfElements(FunctionSteps(problem, choice), budget)
    if isinstance(choice, BatchRule):
        return OfWholeBatches(problem, choice.choose, budget)
    if not isinstance(choice, Rule):
        return None
    if problem.values is not None:
        raise InputError(
            f"{kind.name} sees each element's value, and with 'values' is evaluated neither on batches nor under "
            "offline or free; give 'x' and 'y' instead"
        )
    if isinstance(choice, PriceRule):
        require_values(problem, kind.name)
        return OfElements(PriceSteps(problem, choice.price_list), budget)
    return OfElements(WrittenSteps(problem, choice), budget)


def _texts(weights: Weights) -> list[str]:
    return [exact_text(weight) for weight in weights]
