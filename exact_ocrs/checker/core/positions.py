"""The game between a scheme and an adversary who names each next element. It does not depend on x.

A position is a residual family with a group that preserves it. A move is the arrival of the least element of an orbit,
and leads to what is left of that element's factor. The twins that remain, and the generators that fix the element,
preserve both outcomes: they map its factor to itself.
"""

from collections.abc import Sequence
from functools import cached_property

from .families import Family
from .residuals import Factors, Residuals
from .sets import Order, members
from .symmetry import Symmetry


class Position:
    """`leader` maps each element that can still be taken to the least of its orbit."""

    def __init__(self, game: "Positions", family: Factors, generators: tuple[Order, ...]) -> None:
        self._game = game
        self._family = family
        self._generators = generators
        elements = [i for factor in family for i in members(game.residuals.elements[factor])]
        group = Symmetry(game.size, game.twins, generators)
        self.leader = {i: orbit[0] for orbit in group.orbits(elements) for i in orbit}
        self.leaders = sorted(set(self.leader.values()))

    @cached_property
    def moves(self) -> dict[int, tuple["Position", "Position"]]:
        """For each leader, the positions after skipping it and after taking it."""
        game = self._game
        moves = {}
        for factor in self._family:
            for i, _, skipped, taken in game.residuals.moves[factor]:
                if self.leader[i] == i:
                    generators = tuple(images for images in self._generators if images[i] == i)
                    moves[i] = (game.at(skipped, generators), game.at(taken, generators))
        return moves


class Positions:
    """Each position once. The symmetry must have been verified."""

    def __init__(self, family: Family, elements: Sequence[int], symmetry: Symmetry) -> None:
        self.size = family.size
        self.twins = symmetry.twins
        self.residuals = Residuals(family, elements, symmetry)
        self._known: dict[tuple[Factors, tuple[Order, ...]], Position] = {}
        self.root = self.at(self.residuals.root, tuple(symmetry.generators))

    def at(self, family: Factors, generators: tuple[Order, ...]) -> Position:
        """The generators must preserve the family."""
        if (family, generators) not in self._known:
            self._known[family, generators] = Position(self, family, generators)
        return self._known[family, generators]
