"""The game of any model that has a state graph."""

from fractions import Fraction
from typing import NamedTuple

from ..errors import Rejected, require
from .duality import Game, Weights
from .graphs import Graph, History, Row
from .passes import Accepts, Decisions, Passes
from .problem import Problem


class OnlineRule(NamedTuple):
    """Accept as the best algorithm for `weights` does, except that each decision gives a probability of its own."""

    weights: Weights
    decisions: list[tuple[History, Fraction]]
    # It affects only speed.
    denominator: int


class OnlineGame(Game):
    """The backward pass bounds what a rule can earn, and the forward pass finds what a rule selects."""

    def __init__(self, problem: Problem, orbits: list[list[int]], graph: Graph) -> None:
        super().__init__(problem, orbits)
        self.graph = graph
        self.passes = Passes(graph, problem.x)
        self.x = self.passes.x
        self._known: dict[tuple[Fraction, ...], tuple[Fraction, Accepts]] = {}

    def most(self, weights: Weights) -> Fraction:
        earned, _ = self._best_algorithm(weights)
        return earned

    def counts(self, rule: OnlineRule) -> Weights:
        _, accepts = self._best_algorithm(self.on_rows(rule.weights))
        return self.passes.selection(accepts, self._located(rule), rule.denominator)

    def _best_algorithm(self, weights: Weights) -> tuple[Fraction, Accepts]:
        key = tuple(weights[row] for row in self.x)
        if key not in self._known:
            self._known[key] = self.passes.best_algorithm(weights)
        return self._known[key]

    def _located(self, rule: OnlineRule) -> Decisions:
        decisions: dict[tuple[int, Row], Fraction] = {}
        for history, probability in rule.decisions:
            if self.graph.locate is None:
                raise Rejected("a scheme that relies on symmetry cannot list decisions")
            move = self.graph.locate(history)
            if move is None:
                name = self.problem.elements.labels[history.element]
                raise Rejected(f"a decision on element {name!r} is infeasible after its history")
            require(move not in decisions, "two decisions name the same state")
            decisions[move] = probability
        return decisions
