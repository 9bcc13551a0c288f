"""Drawing constraints that bite: ones whose elements conflict, and ones that are no matroids.

The keys are drawn on the most elements, and then cut down to their first few. No draw of the keys depends on that
number, so Hypothesis can lower it and keep the rest of a failing case.
"""

from collections.abc import Callable
from itertools import product
from typing import TypeVar

from hypothesis import strategies as st

from exact_ocrs.constraints.family import Family
from exact_ocrs.constraints.sets import mask_of, members
from exact_ocrs.errors import notes_held_back
from exact_ocrs.instances.constraint import Constraint
from exact_ocrs.problems.fields import Document
from exact_ocrs.problems.restriction import restricted

C = TypeVar("C", bound=Constraint)
# A property of a family's first so many elements, which more elements cannot destroy.
Trait = Callable[[Family, int], bool]
_ATTEMPTS = 6
# The exchange axiom is tried on all pairs of sets, and so on few elements.
_MOST_EXCHANGED = 6
_RARELY = st.sampled_from([False] * 15 + [True] + [False] * 14)


def has_conflict(family: Family, size: int) -> bool:
    """Whether some of the first elements are feasible alone, but not together."""
    possible = [i for i in range(size) if family.feasible(1 << i)]
    return not family.feasible(mask_of(possible))


def breaks_exchange(family: Family, size: int) -> bool:
    """Whether the first elements show that the family is no matroid."""
    feasible = {chosen for chosen in range(1 << min(size, _MOST_EXCHANGED)) if family.feasible(chosen)}
    for smaller, larger in product(feasible, repeat=2):
        if larger.bit_count() != smaller.bit_count() + 1:
            continue
        if not any(smaller | 1 << i in feasible for i in members(larger & ~smaller)):
            return True
    return False


def draw_constraint(
    draw: st.DrawFn, kind: type[C], keys: st.SearchStrategy[Document], trait: Trait, min_size: int, max_size: int
) -> C:
    """Mostly one with the trait. Now and then the trait is not asked for, so that every constraint can be drawn."""
    size = _draw_size(draw, min_size, max_size)
    is_left_as_drawn = draw(_RARELY) or size < 2
    for _ in range(_ATTEMPTS):
        whole = _unremarked(Constraint, draw(keys) | {"elements": max_size})
        if is_left_as_drawn:
            break
        if trait(whole._family, max_size):
            while not trait(whole._family, size):
                size += 1
            break
    return _unremarked(kind, restricted(whole.to_dict(), whole._ground, list(range(size))))


def _draw_size(draw: st.DrawFn, min_size: int, max_size: int) -> int:
    """Fewer than two elements cannot conflict, so they are rare. The size shrinks to them all the same."""
    sizes = []
    for size in range(min_size, max_size + 1):
        sizes += [size] * (1 if size < 2 else 16)
    return draw(st.sampled_from(sizes))


def _unremarked(kind: type[C], keys: Document) -> C:
    """Notes are about what a user may have meant, and drawn keys mean just what they say."""
    with notes_held_back():
        return kind(keys)
