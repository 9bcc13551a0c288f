"""What can still be selected when the elements may come in any order.

After any history, the sets that can be added form a *residual* family. It is kept as a product of *factors*, which
share no element; in a matroid, these are its connected components. A factor is a triple: its first element, the family
after skipping that, and the family after taking it.

Two facts give every move. A factor of both outcomes is a factor of the whole, and is set apart. And deciding two
elements leaves the same family in either order, so the outcomes of a later element follow from the first's outcomes.

Exchanging twins changes nothing, so the first of them that is left in a factor arrives for all.
"""

from collections.abc import Iterable, Sequence

from ..limits import limit_states
from .diagrams import Nodes, diagram
from .families import Family
from .symmetry import Symmetry

# A residual family, as the numbers of its factors in increasing order. A set would take four times the memory.
Factors = tuple[int, ...]
# An element, and the families after skipping and taking it.
Outcomes = tuple[int, Factors, Factors]
# The same, with the number of the element's twins in second place.
Move = tuple[int, int, Factors, Factors]


def product(factors: Iterable[int]) -> Factors:
    """The family with these factors, which share no element."""
    return tuple(sorted(factors))


class FactoredFamilies:
    """Factors by number, each with its `elements`. `root` is the family on the elements of `order`."""

    def __init__(self, family: Family, order: Sequence[int]) -> None:
        self._factors: list[Outcomes] = []
        # The family that has only this factor.
        self._alone: dict[Outcomes, Factors] = {}
        # One copy of each family, to save memory.
        self._shared: dict[Factors, Factors] = {}
        self.elements: list[int] = []

        nodes: Nodes = {}
        root_node = diagram(family, order, nodes)
        families: list[Factors] = [()]
        for i, skip, take in nodes:
            families.append(self._join(i, families[skip], families[take]))
        self.root = families[root_node]

    def _join(self, first: int, skip: Factors, take: Factors) -> Factors:
        """The family whose first element has these outcomes."""
        family = self._alone.get((first, skip, take))
        if family:
            return family
        common = set(skip).intersection(take)
        if not common:
            return self._new_factor(first, skip, take)
        own_skip = tuple([factor for factor in skip if factor not in common])
        own_take = tuple([factor for factor in take if factor not in common])
        family = product([*common, *self._join(first, own_skip, own_take)])
        return self._shared.setdefault(family, family)

    def _new_factor(self, first: int, skip: Factors, take: Factors) -> Factors:
        outcomes = (first, self._shared.setdefault(skip, skip), self._shared.setdefault(take, take))
        family = (len(self._factors),)
        self._alone[outcomes] = self._shared[family] = family
        self._factors.append(outcomes)
        # The family is downward closed, so whatever can follow taking can follow skipping.
        elements = 1 << first
        for each in skip:
            elements |= self.elements[each]
        self.elements.append(elements)
        return family


class Residuals(FactoredFamilies):
    """Every factor that can arise from `root`, with its `moves`."""

    def __init__(self, family: Family, elements: Sequence[int], symmetry: Symmetry) -> None:
        super().__init__(family, elements)
        self._twins_of = symmetry.twins_of
        self.moves: list[Sequence[Move]] = []

        # A factor is numbered after those of its outcomes, so their moves are known by then.
        while len(self.moves) < len(self._factors):
            self.moves.append(self._moves_of(len(self.moves)))
            limit_states(len(self._shared))

    def arrivals(self, family: Factors) -> Sequence[Move]:
        """The moves of the family's factors, with the other factors added to their outcomes."""
        if len(family) == 1:
            return self.moves[family[0]]
        moves = []
        for place, factor in enumerate(family):
            others = family[:place] + family[place + 1 :]
            for i, count, skip, take in self.moves[factor]:
                moves.append((i, count, product(others + skip), product(others + take)))
        return moves

    def after(self, arrived: Sequence[int], selected: int) -> Factors | None:
        """The family that a history leaves, or None if its selections are impossible."""
        family = self.root
        unexplained = selected
        for element in arrived:
            for i, _, skip, take in self.arrivals(family):
                if i == element:
                    family = take if selected >> i & 1 else skip
                    unexplained &= ~(1 << i)
                    break
        return None if unexplained else family

    def _moves_of(self, factor: int) -> Sequence[Move]:
        first, first_skipped, first_taken = self._factors[factor]
        elements = self.elements[factor]
        first_twins = elements & self._twins_of[first]
        moves: list[Move] = [(first, first_twins.bit_count(), first_skipped, first_taken)]

        with_first = {i: (skip, take) for i, _, skip, take in self.arrivals(first_taken)}
        for i, _, neither, only_i in self.arrivals(first_skipped):
            twins = elements & self._twins_of[i]
            earlier_elements = (1 << i) - 1
            if twins & earlier_elements:
                continue
            if i in with_first:
                only_first, both = with_first[i]
                skip = self._join(first, neither, only_first)
                take = self._join(first, only_i, both)
            else:  # No set holds both i and the first element.
                skip = self._join(first, neither, first_taken)
                take = self._shared.setdefault(only_i, only_i)
            moves.append((i, twins.bit_count(), skip, take))
        return tuple(moves)
