"""The game between a scheme and an adversary who names each next element. It does not depend on x.

A position is a residual family, with the symmetries that it has inherited. Three things keep positions few. Each
restricts the scheme and the adversary at once, so that it can spoil neither bound, and the bounds then meet.

- An element that can no longer be taken is left out. The scheme ignores it, and the adversary names it last.
- A family that is a product falls apart. The scheme plays each factor by itself, and the adversary stays in the factor
  of the element that it wants to harm. So a move leads to what is left of its own factor, and to nothing else.
- Only the least element of each orbit arrives. The scheme renames any other to it.
"""

from collections.abc import Sequence
from functools import cached_property
from typing import NamedTuple

from exact_ocrs.constraints.family import Family
from exact_ocrs.constraints.sets import members
from exact_ocrs.constraints.symmetry import Symmetry
from exact_ocrs.limits import Budget
from exact_ocrs.states.residuals import Residuals


class Move(NamedTuple):
    """The arrival of an element, and what is left of its factor after each decision."""

    element: int
    skipped: "Position"
    taken: "Position"


class Position:
    """`orbits` divides the elements that can still be taken, and `leader` gives the least of each one's orbit."""

    def __init__(self, game: "Positions", family: int, symmetry: Symmetry) -> None:
        self._game = game
        self._family = family
        self.symmetry = symmetry
        elements = members(game.residuals.support[family])
        self.orbits = {orbit[0]: orbit for orbit in symmetry.orbits(elements)}
        self.leader = {i: leader for leader, orbit in self.orbits.items() for i in orbit}

    @cached_property
    def moves(self) -> list[Move]:
        """One for each orbit, in the order of `orbits`."""
        residuals = self._game.residuals
        moves = []
        for i in self.orbits:
            (factor,) = (each for each in residuals.factors[self._family] if residuals.support[each] >> i & 1)
            skipped, taken = residuals.outcomes(factor)[i]
            generators = [images for images in self.symmetry.generators if images[i] == i]
            moves.append(Move(i, self._game.at(skipped, generators), self._game.at(taken, generators)))
        return moves


class Positions:
    """Each position once. They are found as the moves from `root` are followed."""

    def __init__(self, family: Family, live: Sequence[int], symmetry: Symmetry, budget: Budget) -> None:
        self.residuals = Residuals(family, live, budget, symmetry.twins)
        self._symmetry = symmetry
        self._known: dict[tuple[int, tuple[tuple[int, ...], ...]], Position] = {}
        self.root = self.at(self.residuals.root, symmetry.generators)

    def at(self, family: int, generators: list[list[int]]) -> Position:
        """The generators must preserve the family. So does a swap of any two twins that it still holds."""
        key = (family, tuple(map(tuple, generators)))
        if key not in self._known:
            support = self.residuals.support[family]
            twins = [[i for i in group if support >> i & 1] for group in self._symmetry.twins]
            self._known[key] = Position(self, family, Symmetry(self._symmetry.size, twins, generators))
        return self._known[key]
