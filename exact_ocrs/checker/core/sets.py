"""A set of elements is an integer, in which bit i is set if element i is a member."""

from collections.abc import Iterable

Order = tuple[int, ...]


def members(mask: int) -> list[int]:
    """The elements of a set, in increasing order."""
    found = []
    while mask:
        highest = mask.bit_length() - 1
        found.append(highest)
        mask ^= 1 << highest
    return found[::-1]


def mask_of(elements: Iterable[int]) -> int:
    """The set of these elements."""
    mask = 0
    for i in elements:
        mask |= 1 << i
    return mask
