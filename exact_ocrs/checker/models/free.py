"""The scheme names each next element itself. A rule is given by its weights, and takes every active element it names.

In a matroid, a rule names the orbits from the heaviest down. That is the greedy algorithm, so it selects what the
offline rule for these weights does, and no scheme earns more than that.

In any other family, the states are those of a random order, whose values add over factors, and

    V(state) = the greatest, over its moves, of x (weight + V(take)) + (1 - x) V(skip).

To refuse an element gains nothing: it only leaves a smaller family. Of the best moves, a rule keeps those of the first
orbit, and draws one of their elements uniformly.
"""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from fractions import Fraction
from typing import TYPE_CHECKING

from ..core.constraint import Constraint
from ..core.duality import Game, Weights
from ..core.graphs import Graph, Move
from ..core.problem import Problem
from ..core.rationals import Interval, Rational, common_denominator, product_of_denominators, quotient, total
from ..core.symmetry import Symmetry
from ..reading.shapes import Json
from . import offline, random
from ._model import BatchOrder, Trial
from ._one_game import OneGame, refuse_minors

if TYPE_CHECKING:
    from ..algorithms._algorithm import Algorithm
    from ._covering import Covering


class Free(OneGame):
    """A rule has only its weights."""

    batch_order = BatchOrder.CHOSEN
    optional_rule_keys = "y"

    def read_rule(self, constraint: Constraint, entry: Json, weights: Weights) -> Weights:
        return weights

    def game(self, problem: Problem, symmetry: Symmetry) -> Game:
        refuse_minors(symmetry)
        if problem.family.is_matroid:
            return offline.MODEL.game(problem, symmetry)
        graph = random.MODEL.graph(problem.constraint, problem.live, symmetry)
        return _Choosing(problem, symmetry.orbits(problem.live), graph)

    def trial(self, problem: Problem, algorithms: Sequence["Algorithm"], certificate: Json) -> Trial | None:
        from ..algorithms.best_online import BestOnline
        from ..evaluation.free_market import NamedByAlgorithm

        if not all(isinstance(algorithm, BestOnline) for algorithm in algorithms):
            return None
        return _FreeTrial(NamedByAlgorithm())

    def covering(self, constraint: Constraint) -> "Covering":
        from ._covering import FreeOrder

        return FreeOrder(constraint, random.MODEL.covering(constraint).graph_on, told_orders=None)


class _FreeTrial(Trial):
    def confirmed(self, figures: Mapping[str, Interval]) -> str:
        """The selectability depends on how ties in the order are broken."""
        return ", which draws each next element uniformly among the best of a factor,"


class _Choosing(Game):
    """A backward pass finds a rule's moves, and a forward pass what it selects."""

    def __init__(self, problem: Problem, orbits: list[list[int]], graph: Graph) -> None:
        super().__init__(problem, orbits)
        self._graph = graph
        self._orbit_of = {i: k for k, orbit in enumerate(orbits) for i in orbit}

    def most(self, weights: Weights) -> Fraction:
        return total(weights[i] * count for i, count in self.counts(weights).items())

    def counts(self, rule: Weights) -> Weights:
        best_moves = self._best_moves(self.on_rows(rule))
        mass: dict[int, Fraction] = defaultdict(Fraction)
        for share, states in self._graph.roots:
            for state in states:
                mass[state] += share

        selected = dict.fromkeys(self.x, Fraction(0))
        for state in reversed(self._graph.rising):
            if state not in mass:
                continue
            moves = self._of_first_orbit(best_moves[state])
            per_element = mass.pop(state) / sum(count for _, count, _, _ in moves)
            for i, count, skip, take in moves:
                named = per_element * count
                taken = named * self.x[i]
                selected[i] += taken
                for child in take:
                    mass[child] += taken
                for child in skip:
                    mass[child] += named - taken
        return selected

    def _best_moves(self, weights: Weights) -> dict[int, list[Move]]:
        """For each state, the moves that reach V. Values are scaled, so that they are integers."""
        scale = product_of_denominators(self.problem.x) * common_denominator(weights.values())
        worth = {i: int(weight * scale) for i, weight in weights.items()}
        chance = {i: x.as_integer_ratio() for i, x in self.x.items()}
        value: dict[int, Rational] = {}
        value_of = value.__getitem__
        best_moves = {}
        for state in self._graph.rising:
            moves = self._graph.moves[state]
            earned = []
            for i, _, skip, take in moves:
                if_skipped = sum(map(value_of, skip))
                gain = worth[i] + sum(map(value_of, take)) - if_skipped
                active, sure = chance[i]
                earned.append(if_skipped + quotient(gain * active, sure))
            value[state] = max(earned)
            best_moves[state] = [move for move, amount in zip(moves, earned) if amount == value[state]]
        return best_moves

    def _of_first_orbit(self, moves: list[Move]) -> list[Move]:
        first = min(self._orbit_of[move[0]] for move in moves)
        return [move for move in moves if self._orbit_of[move[0]] == first]


MODEL = Free()
