"""Sets of elements as bit masks: element i is in the set if bit i is one."""

from collections.abc import Iterable, Iterator


def mask_of(elements: Iterable[int]) -> int:
    """The set of these elements."""
    mask = 0
    for i in elements:
        mask |= 1 << i
    return mask


def members(mask: int) -> list[int]:
    """The elements of the set, in increasing order."""
    found = []
    while mask:
        low = mask & -mask
        found.append(low.bit_length() - 1)
        mask ^= low
    return found


def subsets(mask: int) -> Iterator[int]:
    """Every subset, in increasing order as numbers."""
    subset = 0
    while True:
        yield subset
        if subset == mask:
            return
        subset = (subset - mask) & mask
