"""State graphs for the models in which any element may come next: random and unknown order."""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from functools import cache
from math import factorial, prod

from .families import Family
from .graphs import Graph, Move, Row, diagram
from .reading import limit_states
from .symmetry import Symmetry

# A residual family, as the set of its factors. In a matroid these are its connected components.
Factors = frozenset[int]


class Residuals:
    """A factor is (its least element, the family after skipping it, the family after taking it).

    What is a factor of both outcomes is a factor of the whole, and is set apart. Exchanging twins changes
    nothing, so the first of them that is left arrives for all.
    """

    def __init__(self, family: Family, live: Sequence[int], symmetry: Symmetry) -> None:
        self._numbers: dict[tuple[int, Factors, Factors], int] = {}
        self._families: dict[Factors, Factors] = {}
        self._factors: list[tuple[int, Factors, Factors]] = []
        self.elements: list[int] = []
        self.moves: list[list[Move]] = []
        nodes: dict[tuple[int, int, int], int] = {}
        root, families = diagram(family, live, nodes), [Factors()]
        for i, low, high in nodes:
            families.append(self._join(i, families[low], families[high]))
        self.root = families[root]
        for (first, skip_first, take_first), elements in zip(self._factors, self.elements):  # Both grow meanwhile.
            outcomes = [(first, skip_first, take_first)]
            with_first = {i: (skip, take) for i, skip, take in self.arrivals(take_first)}
            for i, skip, take in self.arrivals(skip_first):
                if elements & symmetry.twins_of[i] & (1 << i) - 1:
                    continue
                if both := with_first.get(i):
                    outcomes.append((i, self._join(first, skip, both[0]), self._join(first, take, both[1])))
                else:  # No set holds both i and the first element.
                    outcomes.append((i, self._join(first, skip, take_first), self._families.setdefault(take, take)))
            self.moves.append([(i, (elements & symmetry.twins_of[i]).bit_count(), s, t) for i, s, t in outcomes])
            limit_states(len(self._families))

    def arrivals(self, family: Factors) -> Iterator[tuple[int, Factors, Factors]]:
        for factor in family:
            others = family - {factor}
            for i, _, skip, take in self.moves[factor]:
                yield i, others.union(skip), others.union(take)

    def after(self, arrived: Sequence[int], selected: int) -> Factors | None:
        """The family that a history leaves, or None if its selections are impossible."""
        family = self.root
        for element in arrived:
            for i, skip, take in list(self.arrivals(family)):
                if i == element:
                    family, selected = take if selected >> i & 1 else skip, selected & ~(1 << i)
        return None if selected else family

    def _join(self, first: int, skip: Factors, take: Factors) -> Factors:
        common = skip & take
        key = (first, skip - common, take - common) if common else (first, skip, take)
        if (factor := self._numbers.get(key)) is None:
            key = (first, self._families.setdefault(key[1], key[1]), self._families.setdefault(key[2], key[2]))
            factor = self._numbers[key] = len(self._factors)
            self._factors.append(key)
            self.elements.append(sum(self.elements[each] for each in key[1]) | 1 << first)
        family = common | {factor}
        return self._families.setdefault(family, family)


def random_order_graph(family: Family, x: Sequence[Fraction], symmetry: Symmetry) -> Graph:
    """A state is one factor, since the elements of each factor arrive in a random order of their own."""
    live = {i: p for i, p in enumerate(x) if p}
    residuals = Residuals(family, list(live), symmetry)
    graph = Graph(live, factorial(len(live)) * prod(p.denominator for p in x))
    graph.moves, graph.roots = residuals.moves, [(Fraction(1), residuals.root)]
    graph.rising = sorted(range(len(graph.moves)), key=lambda state: residuals.elements[state].bit_count())

    def locate(branch: int, arrived: tuple[int, ...], selected: int, element: int) -> tuple[int, Row] | None:
        factors = residuals.after(arrived, selected) or ()
        return next(((state, element) for state in factors if residuals.elements[state] >> element & 1), None)

    # A decision about one element would break the symmetry on which the mean over each orbit rests.
    graph.locate = None if symmetry.claimed else locate
    return graph


def unknown_order_graph(family: Family, x: Sequence[Fraction], symmetry: Symmetry) -> Graph:
    """Every continuation of every prefix is played out. A row is a prefix, and counts its last element."""
    live = [i for i, p in enumerate(x) if p]
    prefixes: list[tuple[int, ...]] = [()]
    for prefix in prefixes:
        prefixes += [(*prefix, i) for i in symmetry.continuations(live, frozenset(prefix))]
        limit_states(len(prefixes) * len(live))
    residuals, found = Residuals(family, live, symmetry), dict[tuple[tuple[int, ...], Factors | None], int]()
    graph = Graph({prefix: x[prefix[-1]] for prefix in prefixes[1:]}, prod(p.denominator for p in x))

    @cache
    def ahead(prefix: tuple[int, ...], factors: Factors) -> tuple[int, ...]:
        outcomes, states = {i: (skip, take) for i, skip, take in residuals.arrivals(factors)}, list[int]()
        for i in symmetry.continuations(live, frozenset(prefix)):
            row = (*prefix, i)
            if i in outcomes:
                graph.moves.append([(row, 1, ahead(row, outcomes[i][0]), ahead(row, outcomes[i][1]))])
                found[row, factors] = len(graph.moves) - 1
            states += [found[row, factors]] if i in outcomes else ahead(row, factors)
        return tuple(states)

    def locate(branch: int, arrived: tuple[int, ...], selected: int, element: int) -> tuple[int, Row] | None:
        state = found.get(((*arrived, element), residuals.after(arrived, selected)))
        return None if state is None else (state, (*arrived, element))

    graph.roots = [(Fraction(1), ahead((), residuals.root))]
    graph.rising, graph.locate = range(len(graph.moves)), locate
    return graph
