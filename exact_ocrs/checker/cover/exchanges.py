"""That whatever lies below an average of the corners lies below an average of those of one first cell.

Each corner has a height. Of the averages that lie above a point, take one of least mean height. An *exchange* moves
weight away from some corners, so that no coordinate falls and the height does. The average of least height cannot use
all the corners that an exchange takes from. So the cells need only hold the sets that no exchange forbids.
"""

from collections.abc import Mapping, Sequence
from fractions import Fraction

from ..core.rationals import total
from ..core.sets import mask_of, members
from ..errors import Rejected, require, within
from ..limits import limit_states
from .cells import Cell, Point

# How much weight leaves each corner. A negative amount arrives.
Exchange = Mapping[int, Fraction]


def require_enough_cells(
    corners: Sequence[Point], heights: Sequence[Fraction], exchanges: Sequence[Exchange], cells: Sequence[Cell]
) -> None:
    """Reject the certificate unless the exchanges are true, and each set that they allow lies in a cell."""
    forbidden = []
    for number, exchange in enumerate(exchanges):
        with within(f"exchanges[{number}]"):
            _require_exchange(corners, heights, exchange)
        forbidden.append(mask_of(corner for corner, amount in exchange.items() if amount > 0))
    missing = uncovered_set(len(corners), forbidden, [mask_of(cell.corners) for cell in cells])
    if missing is not None:
        raise Rejected(f"a cell is missing: none holds the corners {members(missing)}, which no exchange forbids")


def _require_exchange(corners: Sequence[Point], heights: Sequence[Fraction], exchange: Exchange) -> None:
    def loss(values: Sequence[Fraction]) -> Fraction:
        return total(amount * value for amount, value in zip(exchange.values(), values))

    require(total(exchange.values()) == 0, "its coefficients do not sum to 0")
    for coordinates in zip(*(corners[corner] for corner in exchange)):
        require(loss(coordinates) <= 0, "it lowers a coordinate")
    require(loss([heights[corner] for corner in exchange]) > 0, "it does not lower the height")


def uncovered_set(size: int, forbidden: list[int], cells: list[int]) -> int | None:
    """A set of corners that holds no forbidden set and lies in no cell, or None if there is none.

    A *range* is the sets that hold `least` and lie in `most`. It is settled if `most` lies in a cell. Otherwise
    `most` must hold a forbidden set. The allowed sets of the range each leave out some first member of that, and
    so fall into smaller ranges.

    >>> uncovered_set(3, forbidden=[0b101], cells=[0b011])
    6
    """
    waiting = [(0, (1 << size) - 1, forbidden, cells)]
    work = 0
    while waiting:
        least, most, forbidden, cells = waiting.pop()
        work += (size + len(forbidden) + len(cells)) * (1 + size // 256)
        limit_states(work)
        # Only these can matter to a set of the range.
        forbidden = [each for each in forbidden if each & most == each]
        cells = [cell for cell in cells if cell & least == least]
        if any(cell & most == most for cell in cells):
            continue
        if not forbidden:
            return most
        # Any forbidden set would do. This one gives the fewest ranges.
        optional = min((each & ~least for each in forbidden), key=int.bit_count)
        for corner in members(optional):
            waiting.append((least, most ^ 1 << corner, forbidden, cells))
            least |= 1 << corner
    return None
