"""The two passes of `core/passes.py`, with polynomials for numbers.

Dividing a state's mass among its elements is exact too. Their number falls at every step, and the scale has the graph's
denominator as a factor.
"""

from collections.abc import Callable, Mapping
from math import lcm

from ..core.graphs import Graph, Row, States
from ..core.passes import Passes
from ..errors import require
from .games import Game, Rule
from .polynomials import ZERO, Polynomial, Quotient
from .signs import Span

# For some pairs of a state and a row, the mass that is willing to accept; or None, if all of it is.
Flows = Mapping[tuple[int, Row], Polynomial | None]
# From a state, the number of one of its moves and the mass at that move, the part that is willing to accept.
_Willing = Callable[[int, int, Polynomial], Polynomial]


class OnlineGame(Game):
    """The rows of the graph are elements."""

    def __init__(self, graph: Graph, orbits: list[list[int]], x: list[Quotient]) -> None:
        shares_denominator = lcm(*(share.denominator for share, _ in graph.roots))
        super().__init__(orbits, x, graph.denominator * shares_denominator)
        self.graph = graph

    def selected(self, rule: Rule) -> list[Polynomial]:
        _, accepts = Passes(self.graph, rule.x).best_algorithm(dict(enumerate(rule.weights)))
        return self._follow(self.scale, lambda state, k, mass: mass if accepts[state] >> k & 1 else ZERO)

    def selected_by_flows(self, flows: Flows, whole: Polynomial, span: Span) -> list[Quotient]:
        """Each flow is its polynomial over `whole`, which is positive. It must lie between 0 and its move's mass.

        Then accepting with the probability flow / mass is a scheme, and selects just this.
        """

        def willing(state: int, k: int, mass: Polynomial) -> Polynomial:
            row, _, _, _ = self.graph.moves[state][k]
            flow = flows.get((state, row), ZERO)
            if flow is None:
                return mass
            require(span.is_nonnegative(flow), "a flow is negative somewhere")
            scaled = flow * self.scale
            require(not flow or span.is_nonnegative(mass - scaled), "a flow is over its mass somewhere")
            return scaled

        denominator = whole * self.scale
        return [Quotient(count, denominator) for count in self._follow(denominator, willing)]

    def most(self, weights: list[Polynomial], span: Span) -> Polynomial:
        worth = [weight * self.scale for weight in weights]
        value = [ZERO] * len(self.graph.moves)

        def value_of(states: States) -> Polynomial:
            return sum((value[state] for state in states), ZERO)

        for state in self.graph.rising:
            summed = ZERO
            for row, count, skip, take in self.graph.moves[state]:
                orbit = self.orbit_of[row]
                expected = value_of(skip)
                gain = worth[orbit] + value_of(take) - expected
                if span.steady_sign(gain) > 0:
                    expected += self.if_active(orbit, gain)
                summed += expected * count
            value[state] = summed // self._elements_in(state)
        starts = [value_of(states) * share.numerator // share.denominator for share, states in self.graph.roots]
        return sum(starts, ZERO)

    def _follow(self, whole: Polynomial, willing: _Willing) -> list[Polynomial]:
        """The expected selections in each orbit, if the run starts with this `whole` mass, a multiple of the scale."""
        mass = [ZERO] * len(self.graph.moves)
        for share, states in self.graph.roots:
            for state in states:
                mass[state] += whole * share.numerator // share.denominator
        selected = [ZERO] * len(self.orbits)
        for state in reversed(self.graph.rising):
            per_element = mass[state] // self._elements_in(state)
            for k, (row, count, skip, take) in enumerate(self.graph.moves[state]):
                orbit = self.orbit_of[row]
                skipped = per_element * count
                accepting = willing(state, k, skipped)
                if accepting:
                    taken = self.if_active(orbit, accepting)
                    selected[orbit] += taken
                    skipped -= taken
                    for child in take:
                        mass[child] += taken
                if skipped:
                    for child in skip:
                        mass[child] += skipped
        return selected

    def _elements_in(self, state: int) -> int:
        return sum(count for _, count, _, _ in self.graph.moves[state])
