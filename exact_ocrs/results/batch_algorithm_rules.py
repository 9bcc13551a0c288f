"""The scheme of an evaluated rule that is offered batches."""

import copy
import random
from fractions import Fraction
from functools import cached_property
from typing import Any

from exact_ocrs.algorithms.in_batches import InBatches
from exact_ocrs.evaluation.batch_orders import OrderGraph
from exact_ocrs.evaluation.batch_players import Player
from exact_ocrs.limits import Budget
from exact_ocrs.models.batched.rules import BatchRules, Past
from exact_ocrs.models.chance import draw
from exact_ocrs.models.model import ArrivalModel
from exact_ocrs.states.layers import Array

# What is made on the first run, and is not worth pickling.
_REBUILT = ("_player", "_namers")


class BatchAlgorithmRules(BatchRules):
    """Where the order is chosen, there is a rule for each ordering. A run has its own copy, with the player's state."""

    _state: Any

    def __init__(self, algorithm: InBatches, model: ArrivalModel, max_states: int) -> None:
        self.problem = algorithm.problem
        self.model = model
        self.told = algorithm.told
        self.description = f"{algorithm.name} ({algorithm.meaning})"
        self._algorithm = algorithm
        self._max_states = max_states
        self._orderings = algorithm.best_order.orderings if algorithm.best_order else []
        self.shares = [share for share, _ in self._orderings] or [Fraction(1)]

    def __getstate__(self) -> dict[str, Any]:
        return {name: value for name, value in vars(self).items() if name not in _REBUILT}

    def for_one_run(self, rng: random.Random) -> "BatchAlgorithmRules":
        own = copy.copy(self)
        own._player = self._player
        own._namers = self._namers
        own._state = _drawn(self._player.start, rng)
        return own

    def taken(self, number: int, past: Past, batch: int, active: int) -> dict[int, Fraction]:
        raise TypeError("the rule may have a state of its own, so its decisions can only be drawn in a run")

    def draw_taken(self, number: int, past: Past, batch: int, active: int, rng: random.Random) -> int:
        selected = 0
        for piece in self._player.pieces[batch]:
            taken, self._state = _drawn(self._player.outcomes(self._state, piece, active & piece), rng)
            selected |= taken
        return selected

    def next_batch(self, number: int, past: Past) -> int:
        graph, picks = self._namers[number]
        return graph.named(picks, self._state) or super().next_batch(number, past)

    @cached_property
    def _player(self) -> Player:
        return self._algorithm.player(Budget(max_states=self._max_states))

    @cached_property
    def _namers(self) -> list[tuple[OrderGraph, Array]]:
        if not self._orderings:
            return []
        graph = OrderGraph(self._player, is_chosen=True)
        return [(graph, graph.picks(weights)) for _, weights in self._orderings]


def _drawn(chances: dict[Any, Fraction], rng: random.Random) -> Any:
    return list(chances)[draw(list(chances.values()), rng)]
