"""The best online algorithm's expected value, the prophet's and the ex-ante relaxation's, throughout an interval.

These are the recurrences of `evaluation/yardsticks.py`, with quotients for numbers. Every comparison must be steady. It
then has the same outcome throughout, but for ties, which change no maximum. So each quotient is right at every value.
"""

from fractions import Fraction
from functools import cached_property, cmp_to_key
from itertools import pairwise, product
from math import gcd, prod

from ..core.diagrams import Nodes, diagram
from ..core.families import Family
from ..core.graphs import Graph, States
from ..errors import require
from ..limits import limit_states
from .admission import Distribution, Vector, heaviest
from .polynomials import ZERO, Quotient, common_factor, total
from .signs import Span

_NOTHING = Quotient(ZERO)
_ONE = Quotient.of(1)


class Figures:
    """Of these values, on this interval."""

    def __init__(self, values: list[Distribution], span: Span) -> None:
        self._values = [_possible(atoms) for atoms in values]
        self._span = span

    def best_online(self, graphs: list[Graph]) -> Quotient:
        """The least over the graphs. One of them must give it throughout."""
        candidates = [self._by_induction(graph) for graph in graphs]
        least = candidates[0]
        for candidate in candidates:
            if self._span.leaning((candidate - least).numerator) < 0:
                least = candidate
        for candidate in candidates:
            require(self._span.is_nonnegative(candidate - least), "the worst order changes inside the cell")
        return least

    def _by_induction(self, graph: Graph) -> Quotient:
        """The rows of the graph are elements, and it has all that can be worth something."""
        best: dict[int, Quotient] = {}

        def value_of(states: States) -> Quotient:
            return total(best[state] for state in states)

        for state in graph.rising:
            summed = _NOTHING
            elements = 0
            for i, count, skip, take in graph.moves[state]:
                expected = value_of(skip)
                price = expected - value_of(take)
                for value, chance in self._values[i]:
                    if self._is_above(value, price):
                        expected += chance * (value - price)
                summed = self._reduced(summed + expected * count)
                elements += count
            best[state] = summed * Fraction(1, elements)
        return total(value_of(states) * share for share, states in graph.roots)

    def top_quantiles(self, x: Vector) -> Quotient:
        """What the elements earn in their top x quantiles: the integral over t of min(x_i, Pr[v_i > t])."""
        earned = _NOTHING
        for width, chances in self._bands:
            for chance, most in zip(chances, x):
                least = most if self._is_above(chance, most) else chance
                earned = self._reduced(earned + width * least)
        return earned

    def prophet(self, family: Family) -> Quotient:
        """The expected value of the best feasible set, with all values seen."""
        if family.is_matroid:
            return self._integral_of_rank(family)
        limit_states(100 * prod(map(len, self._values)))
        expected = _NOTHING
        for draw in product(*self._values):
            term = heaviest(family, [value for value, _ in draw], self._span)
            for _, chance in draw:
                term *= chance
            expected = self._reduced(expected + term)
        return expected

    def _integral_of_rank(self, matroid: Family) -> Quotient:
        nodes: Nodes = {}
        root = diagram(matroid, range(matroid.size), nodes)
        expected = _NOTHING
        for width, chances in self._bands:
            rank = [_NOTHING]
            for i, skip, take in nodes:
                gain = _ONE + rank[take] - rank[skip]
                rank.append(self._reduced(rank[skip] + chances[i] * gain))
            expected = self._reduced(expected + width * rank[root])
        return expected

    @cached_property
    def _bands(self) -> list[tuple[Quotient, Vector]]:
        """The distance between each two neighbouring values, and each element's chance of being above the lower."""

        def lower_first(first: Quotient, second: Quotient) -> int:
            return self._span.steady_sign(first - second)

        levels = [_NOTHING]
        for atoms in self._values:
            levels += [value for value, _ in atoms]
        bands = []
        for low, high in pairwise(sorted(levels, key=cmp_to_key(lower_first))):
            if self._is_above(high, low):
                bands.append((high - low, [self._chance_above(atoms, low) for atoms in self._values]))
        return bands

    def _chance_above(self, atoms: Distribution, level: Quotient) -> Quotient:
        return total(chance for value, chance in atoms if self._is_above(value, level))

    def _is_above(self, first: Quotient, second: Quotient) -> bool:
        return self._span.steady_sign(first - second) > 0

    def _reduced(self, function: Quotient) -> Quotient:
        """The same function in lowest terms. This only keeps the degrees low."""
        numerator = function.numerator
        denominator = function.denominator
        if denominator.degree > 0:
            factor = common_factor(numerator, denominator)
            factor *= self._span.leaning(factor)  # The denominator must stay positive.
            numerator //= factor
            denominator //= factor
        content = gcd(*numerator.coefficients, *denominator.coefficients)
        return Quotient(numerator // content, denominator // content)


def can_be_positive(atoms: Distribution) -> bool:
    """Whether the element is worth something, at some value of the parameter."""
    return any(value.numerator for value, _ in _possible(atoms))


def _possible(atoms: Distribution) -> Distribution:
    return [(value, chance) for value, chance in atoms if chance.numerator]
