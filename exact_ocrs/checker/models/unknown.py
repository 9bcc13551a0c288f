"""An adversary fixes the order beforehand, and the scheme learns it only as it unfolds.

What the scheme does for an element depends only on the prefix of the order that ends in it. So the scheme owes c x_i
to every prefix that ends in i, and the rows are these prefixes. Every continuation of every prefix is played out, and
their values add, since the scheme may treat each in its own way.
"""

from collections import defaultdict
from collections.abc import Sequence
from fractions import Fraction
from typing import TYPE_CHECKING

from ..core.constraint import Constraint
from ..core.duality import Weights
from ..core.families import Family
from ..core.graphs import Graph, History, Move, Row
from ..core.online import OnlineGame, OnlineRule
from ..core.problem import Problem
from ..core.residuals import Factors, Residuals
from ..core.sets import Order
from ..core.symmetry import Symmetry
from ..errors import require
from ..limits import limit_states
from ..reading.elements import read_sequence
from ..reading.numbers import number
from ..reading.rules import ONLINE_RULE_KEYS, read_online_rule
from ..reading.shapes import Json, listed, table
from ._one_game import OneGame, refuse_minors

if TYPE_CHECKING:
    from ._covering import Covering


class Unknown(OneGame):
    """Dual weights belong to prefixes."""

    optional_rule_keys = ONLINE_RULE_KEYS

    def read_weights(self, constraint: Constraint, written: Json) -> Weights:
        weights: dict[Order, Fraction] = defaultdict(Fraction)
        for entry in listed(written, "y"):
            keys = table(entry, "an entry of y", "prefix y")
            prefix = read_sequence(constraint.elements, keys["prefix"], "a prefix")
            weights[prefix] += number(keys["y"], "an entry of y")
        return dict(weights)

    def read_rule(self, constraint: Constraint, entry: Json, weights: Weights) -> OnlineRule:
        return read_online_rule(constraint.elements, entry, weights)

    def game(self, problem: Problem, symmetry: Symmetry) -> OnlineGame:
        refuse_minors(symmetry)
        graph = _PrefixTree(problem.family, problem.live, symmetry).graph()
        return _PrefixGame(problem, symmetry.orbits(problem.live), graph)

    def covering(self, constraint: Constraint) -> "Covering":
        from ._covering import ByPrefix

        def graph_on(elements: Sequence[int]) -> Graph:
            return _PrefixTree(constraint.family, elements, Symmetry(constraint.elements.size)).graph()

        return ByPrefix(constraint, graph_on, told_orders=None)


class _PrefixGame(OnlineGame):
    def on_rows(self, weights: Weights) -> Weights:
        for prefix in weights:
            require(prefix in self.x, "a prefix in y is not among those that are played out")
        return {prefix: weights.get(prefix, Fraction(0)) for prefix in self.x}

    def by_element(self, counts: Weights) -> list[Fraction]:
        """In an order that is not played out, an element stands where another of its orbit does in one that is."""
        least = list(self.problem.x)
        for prefix, count in counts.items():
            last = prefix[-1]
            least[last] = min(least[last], count)
        for orbit in self.orbits:
            least_in_orbit = min(least[i] for i in orbit)
            for i in orbit:
                least[i] = least_in_orbit
        return least


class _PrefixTree:
    """A state is a prefix, with the residual family that its last element meets."""

    def __init__(self, family: Family, elements: Sequence[int], symmetry: Symmetry) -> None:
        self._elements = elements
        self._symmetry = symmetry
        self._prefixes: list[Order] = [()]
        for prefix in self._prefixes:  # The list grows meanwhile.
            self._prefixes += self._longer(prefix)
            limit_states(len(self._prefixes) * len(elements))
        self._residuals = Residuals(family, elements, symmetry)
        self._moves: list[list[Move]] = []
        self._state_of: dict[tuple[Order, Factors | None], int] = {}
        self._ahead: dict[tuple[Order, Factors], tuple[int, ...]] = {}

    def graph(self) -> Graph:
        root = self._states_after((), self._residuals.root)
        return Graph(
            rows={prefix: prefix[-1] for prefix in self._prefixes[1:]},
            moves=self._moves,
            rising=range(len(self._moves)),
            roots=[(1, root)],
            locate=self._locate,
        )

    def _longer(self, prefix: Order) -> list[Order]:
        return [(*prefix, i) for i in self._symmetry.continuations(self._elements, frozenset(prefix))]

    def _states_after(self, prefix: Order, family: Factors) -> tuple[int, ...]:
        """On each continuation, the first state in which an element can be taken."""
        if (prefix, family) in self._ahead:
            return self._ahead[prefix, family]
        outcomes = {i: (skip, take) for i, _, skip, take in self._residuals.arrivals(family)}
        states: list[int] = []
        for row in self._longer(prefix):
            if row[-1] not in outcomes:
                states += self._states_after(row, family)
                continue
            skip, take = outcomes[row[-1]]
            move = (row, 1, self._states_after(row, skip), self._states_after(row, take))
            state = len(self._moves)
            self._moves.append([move])
            self._state_of[row, family] = state
            states.append(state)
        self._ahead[prefix, family] = tuple(states)
        limit_states(len(self._ahead))
        return self._ahead[prefix, family]

    def _locate(self, history: History) -> tuple[int, Row] | None:
        row = (*history.arrived, history.element)
        family = self._residuals.after(history.arrived, history.selected)
        state = self._state_of.get((row, family))
        return None if state is None else (state, row)


MODEL = Unknown()
