"""Every matroid on a few elements, up to isomorphism."""

from collections.abc import Iterator

from exact_ocrs.arithmetic.rationals import read_integer
from exact_ocrs.constraints.family import MatroidFamily
from exact_ocrs.errors import InputError
from exact_ocrs.extras import require_extra
from exact_ocrs.instances.constraint import Matroid
from exact_ocrs.problems.fields import Document

LARGEST_SIZE = 9


def read_size(size: object) -> int:
    """A number of elements that the database covers."""
    count = read_integer(size, "size", 1)
    if count > LARGEST_SIZE:
        raise InputError(f"size: the database holds every matroid on up to {LARGEST_SIZE} elements, and no more")
    return count


def matroids_on(size: int) -> Iterator[Document]:
    """Each is named by its size, its rank, and its place in `matroid-database`'s list for that rank or its dual."""
    database = require_extra("matroid_database")
    for rank in range(size + 1):
        stored_rank = min(rank, size - rank)
        strings = database.all_matroids_revlex(size, stored_rank) if stored_rank else ["*"]
        for place, string in enumerate(strings):
            # Taking complements reverses the reverse lexicographic order.
            marks = string if stored_rank == rank else string[::-1]
            name = f"n{size}-r{rank}-{place}"
            yield {"name": name, "kind": "revlex", "elements": size, "rank": rank, "string": marks}


def connected_matroids_on(size: int) -> list[Document]:
    """A search needs no others.

    A direct sum is as hard as its hardest part, and a smaller matroid is a connected one with some x at 0.
    """
    return [document for document in matroids_on(size) if _is_connected(Matroid(document)._family)]


def _is_connected(matroid: MatroidFamily) -> bool:
    """No split of the elements in two has ranks that add up to the whole."""
    ground = matroid.ground
    whole = matroid.rank(ground)
    parts = range(1, ground // 2 + 1)  # Those without the last element, so each split comes once.
    return whole > 0 and all(matroid.rank(part) + matroid.rank(ground ^ part) > whole for part in parts)
