"""The first cells of a cover: few corners each, and together above every point of the polytope.

Give each corner a height. Among the averages of corners that lie above a point x, take one of least mean height.
If weight could be moved from some of its corners to others, so that no coordinate falls and the height does, it
would not be the least. Each such `Exchange` therefore forbids a set of corners, and the cells need only hold
the sets that nothing forbids.
"""

import random
from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction

from exact_ocrs.arithmetic.rationals import over_one_denominator
from exact_ocrs.arithmetic.simplex import LinearProgram
from exact_ocrs.constraints.sets import mask_of, members
from exact_ocrs.cover.cell_program import Point
from exact_ocrs.limits import Budget

# Whole coefficients by corner, which sum to 0. Weight leaves the corners whose coefficient is positive.
Exchange = dict[int, int]
_HEIGHT_UNIT = 10**6


@dataclass(frozen=True)
class Triangulation:
    """Each cell is a list of positions among the `corners`."""

    corners: list[Point]
    heights: list[int]
    exchanges: list[Exchange]
    cells: list[list[int]]

    @classmethod
    def undivided(cls, corners: list[Point]) -> "Triangulation":
        return cls(corners, [0] * len(corners), [], [list(range(len(corners)))])


def triangulate(corners: list[Point], budget: Budget) -> Triangulation:
    heights = _heights(corners)
    exchanges: dict[int, Exchange] = {}
    cells: list[int] = []
    everything = (1 << len(corners)) - 1
    seen = {everything}
    waiting = [everything]
    while waiting:
        chosen = waiting.pop()
        budget.hold(len(seen))
        if any(chosen & cell == chosen for cell in cells):
            continue
        forbidden = next((leaving for leaving in exchanges if leaving & chosen == leaving), None)
        if forbidden is None:
            exchange = _best_exchange(corners, heights, members(chosen), budget)
            if exchange is None:
                cells = [cell for cell in cells if cell & chosen != cell] + [chosen]
                continue
            forbidden = mask_of(corner for corner, size in exchange.items() if size > 0)
            exchanges[forbidden] = exchange
        for corner in members(forbidden):
            smaller = chosen ^ 1 << corner
            if smaller not in seen:
                seen.add(smaller)
                waiting.append(smaller)
    return Triangulation(corners, heights, list(exchanges.values()), list(map(members, cells)))


def _heights(corners: Sequence[Point]) -> list[int]:
    """Any heights are sound. These prefer large corners, then cells on which each run of x's varies little."""
    noise = random.Random(0)
    heights = []
    for corner in corners:
        size = len(corner)
        runs = (sum(corner[start:stop]) for stop in range(size + 1) for start in range(stop))
        height = sum(run**2 for run in runs) - 10 * size**3 * sum(corner)
        heights.append(int(height * _HEIGHT_UNIT) + noise.randrange(_HEIGHT_UNIT // 1000))
    lowest = min(heights)
    return [height - lowest for height in heights]


def _best_exchange(corners: Sequence[Point], heights: list[int], leaving: list[int], budget: Budget) -> Exchange | None:
    """One that takes weight only from the `leaving` corners and lowers the height most, if any lowers it."""
    axes = len(corners[0])
    at_most, at_least, total = axes, axes + 1, axes + 2
    program = LinearProgram([0] * (axes + 2) + [1], budget)
    columns = [(corner, 1) for corner in leaving] + [(corner, -1) for corner in range(len(corners))]
    for corner, sign in columns:
        entries = {axis: sign * coordinate for axis, coordinate in enumerate(corners[corner])}
        entries |= {at_most: Fraction(sign), at_least: Fraction(-sign), total: Fraction(sign > 0)}
        program.add_column(sign * heights[corner], entries)
    vertex = program.solve()
    if not vertex.value:
        return None
    moved: dict[int, Fraction] = {}
    for column, weight in vertex.variables.items():
        corner, sign = columns[column]
        moved[corner] = moved.get(corner, 0) + sign * weight
    whole, _ = over_one_denominator(moved.values())
    return {corner: size for corner, size in zip(moved, whole) if size}
