"""What a given rule selects when its batches come in a given, a random, the worst or the best order.

An *ordering* names each next batch, knowing the rule's state. The selectability is a minimum over elements, so the best
way to order is in general a mixture of orderings. It is found as the best scheme is: by the LP whose columns are the
orderings that are best for some weights.
"""

from collections.abc import Sequence
from fractions import Fraction
from typing import Any, NamedTuple

import numpy as np

from exact_ocrs.arithmetic.rationals import over_one_denominator
from exact_ocrs.evaluation.batch_players import Masses, Move, Player
from exact_ocrs.optimum.mixture import MixtureSearch
from exact_ocrs.states.batches.graph import END, ChoiceGraph, Node
from exact_ocrs.states.batches.passes import Passes
from exact_ocrs.states.layers import Array

# What selecting each element is worth, if it is active.
Weights = list[Fraction]


class BestOrder(NamedTuple):
    """Each ordering is given by its share and the weights that it is best for. `bound` shows that none do better."""

    orderings: list[tuple[Fraction, Weights]]
    bound: Weights


class OrderGraph:
    """A node for each state of a player. There the next batch is a choice, or else uniformly random."""

    def __init__(self, player: Player, is_chosen: bool) -> None:
        self.player = player
        self.graph = ChoiceGraph()
        self._is_chosen = is_chosen
        self._size = player.problem.size
        # A gain is a decision that is always taken, and after which nothing follows.
        self._gains = [self.graph.add(Node((END, END), element=i)) for i in range(2 * self._size)]
        self._nodes: dict[Any, int] = {}
        self._unexpanded: list[tuple[int, Any]] = []

        self.graph.root = self.graph.add(self._draw(Move({}, player.start)))
        while self._unexpanded:
            number, state = self._unexpanded.pop()
            self.graph.define(number, self._next_batch(state))
            player.budget.hold(len(self.graph.nodes))
        self._exact = Passes(self.graph, is_exact=True)

    def picks(self, weights: Weights) -> Array:
        """The ordering that earns the most for these weights. Of the best batches, it names the first."""
        whole, _ = over_one_denominator(weights)
        return self._picks(self._exact, np.array(whole + [0] * self._size, object))

    def gains(self, weights: Weights) -> list[Fraction]:
        """The gains of a whole run, numbered as in `Move`. The weights matter only where there is a choice."""
        selected = self._exact.selection(self.picks(weights), 2 * self._size)
        return [Fraction(amount, self._exact.unit) for amount in selected]

    def rough_gains(self, passes: Passes, weights: Array) -> Array:
        """The same in floating point."""
        picks = self._picks(passes, np.concatenate([weights, np.zeros(self._size)]))
        return passes.selection(picks, 2 * self._size)

    def named(self, picks: Array, state: Any) -> int | None:
        """The batch that an ordering names in this state, or None if no batch makes a difference."""
        waiting = self.player.waiting(state)
        return waiting[picks[self._nodes[state]]] if waiting else None

    def _picks(self, passes: Passes, weights: Array) -> Array:
        picks = passes.best_choices(weights)
        picks[self._gains] = 1
        return picks

    def _node_of(self, state: Any) -> int:
        if state not in self._nodes:
            waiting = self.player.waiting(state)
            self._nodes[state] = END
            if waiting:
                # Below it lie the draws of its batches, and below those the gains and the later states.
                self._nodes[state] = self.graph.reserve(2 * len(waiting) + 1)
                self._unexpanded.append((self._nodes[state], state))
        return self._nodes[state]

    def _next_batch(self, state: Any) -> Node:
        waiting = self.player.waiting(state)
        moves = [self.player.move({state: Fraction(1)}, batch) for batch in waiting]
        arrivals = [self.graph.add(self._draw(move)) for move in moves]
        if self._is_chosen:
            return Node(arrivals)
        return Node(arrivals, [1] * len(arrivals), len(arrivals))

    def _draw(self, move: Move) -> Node:
        children = [self._gains[i] for i in move.gains] + [self._node_of(state) for state in move.following]
        weights, total = over_one_denominator([*move.gains.values(), *move.following.values()])
        return Node(children, weights, total)


class _OrderPricer:
    """A row for each live element."""

    def __init__(self, graph: OrderGraph) -> None:
        self._graph = graph
        self._x = graph.player.problem.x
        self._live = list(graph.player.problem.live)
        self._rough = Passes(graph.graph, is_exact=False)
        # A tiny x is rounded up, which only misleads the guide.
        self._rough_x = np.array([max(float(self._x[i]), 1e-100) for i in self._live])
        self.sizes = [1] * len(self._live)
        self.work = graph.graph.edge_count

    def weights(self, z: Sequence[int]) -> Weights:
        weights = [Fraction(0)] * len(self._x)
        for i, weight in zip(self._live, z):
            weights[i] = weight / self._x[i]
        return weights

    def estimate(self, z: Array) -> Array:
        weights = np.zeros(len(self._x))
        weights[self._live] = z / self._rough_x
        return np.asarray(self._graph.rough_gains(self._rough, weights)[self._live] / self._rough_x)

    def exact(self, z: Sequence[int]) -> list[Fraction]:
        gains = self._graph.gains(self.weights(z))
        return [gains[i] / self._x[i] for i in self._live]


def best_for_selectability(graph: OrderGraph) -> BestOrder:
    """The mixture of orderings under which the least Pr[selected | active] is greatest."""
    problem = graph.player.problem
    if not problem.live:
        return best_for_value([Fraction(0)] * problem.size)
    pricer = _OrderPricer(graph)
    search = MixtureSearch(pricer, None)
    search.finish(graph.player.budget)
    mixture = search.mixture()
    return BestOrder([(share, pricer.weights(z)) for share, z in mixture.algorithms], pricer.weights(mixture.dual))


def best_for_value(y: Weights) -> BestOrder:
    """The expected value is linear, so one ordering is enough."""
    return BestOrder([(Fraction(1), y)], y)


def gains_in_order(player: Player, batches: Sequence[int]) -> list[Fraction]:
    """The gains of a whole run in which the batches come so, numbered as in `Move`."""
    gains = [Fraction(0)] * (2 * player.problem.size)
    masses = player.start
    for batch in batches:
        gained, masses = player.move(masses, batch)
        for i, gain in gained.items():
            gains[i] += gain
    return gains


def worst_batches(player: Player, y: Weights | None) -> tuple[int, ...]:
    """An order of the batches of least selectability, or with `y` of least expected value.

    Two prefixes that hold the same batches, and leave the same law of states, have the same worst continuation.
    """
    problem = player.problem
    player.budget.hold(2 ** len(player.batches))
    worst_from: dict[Any, tuple[Fraction, tuple[int, ...]]] = {}
    held = 0

    def with_batch(gains: dict[int, Fraction], batch: int, later: Fraction) -> Fraction:
        live = [i for i in problem.live if batch >> i & 1]
        if y is None:
            return min([later, *(gains[i] / problem.x[i] for i in live)])
        return later + sum(gains[i] * y[i] for i in live)

    def worst(left: tuple[int, ...], masses: Masses) -> tuple[Fraction, tuple[int, ...]]:
        nonlocal held
        if not left:
            return Fraction(y is None), ()
        key = (left, frozenset(masses.items()))
        if key not in worst_from:
            held += len(masses)
            player.budget.hold(held)
            candidates = []
            for batch in left:
                gains, following = player.move(masses, batch)
                later, rest = worst(tuple(other for other in left if other != batch), following)
                candidates.append((with_batch(gains, batch, later), (batch, *rest)))
            worst_from[key] = min(candidates, key=lambda candidate: candidate[0])
        return worst_from[key]

    _, batches = worst(tuple(player.batches), player.start)
    return batches
