"""The best online algorithm that sees the values, when it also names each next element.

By backward induction, a state of a random order is then worth its best move, and not their mean. The algorithm draws
uniformly among the elements whose moves are best. With the other moves struck out, that is a random order again.
"""

from collections.abc import Sequence

from ..core.problem import Distribution, Problem
from ..models import random
from ..models._online import OnlineModel
from .posted_prices import Market, worth_something


class NamedByAlgorithm(random.Random):
    """Stands for a free order in a trial. Only the best online algorithm may be run in it."""


def best_market(problem: Problem, values: Sequence[Distribution], model: OnlineModel) -> Market:
    """The states on which the best online algorithm for these values plays."""
    if isinstance(model, NamedByAlgorithm):
        return FreeMarket(problem, values)
    return Market(problem, values, worth_something(values), model)


class FreeMarket(Market):
    """Its states have only their best moves."""

    def __init__(self, problem: Problem, values: Sequence[Distribution]) -> None:
        super().__init__(problem, values, worth_something(values), random.MODEL)
        best_moves = list(self._graph.moves)
        for state in self._graph.rising:
            moves = self._graph.moves[state]
            earned = []
            for move in moves:
                _, _, skip, take = move
                chance, worth = self.best_sale(move)
                earned.append(worth + chance * self._worth(take) + (1 - chance) * self._worth(skip))
            self._best[state] = max(earned)
            best_moves[state] = [move for move, amount in zip(moves, earned) if amount == self._best[state]]
        self._graph = self._graph._replace(moves=best_moves)
