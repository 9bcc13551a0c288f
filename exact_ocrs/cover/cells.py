"""A cell: the convex hull of a few points, with what is known of the selectability on it."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from fractions import Fraction

from exact_ocrs.cover.cell_program import Point


@dataclass(frozen=True)
class ExactFlows:
    """For each term of a cell, its flows as whole multiples of 1 / `denominator`. They reach `bound`."""

    numerators: list[list[int]]
    denominator: int
    degree: int
    bound: Fraction


@dataclass
class Cell:
    """`estimate` is its LP's value in floating point, and `weakest` a point near which that value is tight.

    Halving it along its `edge`, a pair of positions among the points, gives two cells: the first has the
    edge's midpoint in place of the edge's first end, and the second in place of the other.
    """

    points: tuple[Point, ...]
    estimate: float
    weakest: tuple[float, ...]
    edge: tuple[int, int]
    # Its flows in floating point, packed, until it is halved.
    guess: bytes
    degree: int = 1
    exact: ExactFlows | None = None
    halves: "tuple[Cell, Cell] | None" = None

    def leaves(self) -> Iterator["Cell"]:
        waiting = [self]
        while waiting:
            cell = waiting.pop()
            if cell.halves is None:
                yield cell
            else:
                waiting += reversed(cell.halves)

    def points_of_halves(self) -> list[tuple[Point, ...]]:
        first, second = (self.points[end] for end in self.edge)
        middle = tuple((a + b) / 2 for a, b in zip(first, second))
        return [(*self.points[:end], middle, *self.points[end + 1 :]) for end in self.edge]

    def copy(self) -> "Cell":
        halves = None if self.halves is None else (self.halves[0].copy(), self.halves[1].copy())
        return replace(self, halves=halves)

    def become(self, other: "Cell") -> None:
        """Take over what a worker has made of a copy."""
        vars(self).update(vars(other))
