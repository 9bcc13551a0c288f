"""Every matroid on a few elements, up to isomorphism, and the standard points of a constraint."""

from collections.abc import Iterator

from exact_ocrs.arithmetic.rationals import read_integer
from exact_ocrs.constraints.family import MatroidFamily
from exact_ocrs.errors import InputError
from exact_ocrs.extras import require_extra
from exact_ocrs.problems.fields import Document

LARGEST_SIZE = 9


def read_size(size: object) -> int:
    if (count := read_integer(size, "size", 1)) > LARGEST_SIZE:
        raise InputError(f"size: the database holds every matroid on up to {LARGEST_SIZE} elements, and no more")
    return count


def matroids_on(size: int) -> Iterator[Document]:
    """Each is named by its size, its rank, and its place in `matroid-database`'s list for that rank or its dual."""
    database = require_extra("matroid_database")
    for rank in range(size + 1):
        stored = min(rank, size - rank)
        for place, string in enumerate(database.all_matroids_revlex(size, stored) if stored else ["*"]):
            # Taking complements reverses the reverse lexicographic order.
            marks = string if stored == rank else string[::-1]
            yield {
                "name": f"n{size}-r{rank}-{place}",
                "kind": "revlex",
                "elements": size,
                "rank": rank,
                "string": marks,
            }


def is_connected(matroid: MatroidFamily) -> bool:
    whole, ground = matroid.rank(matroid.ground), matroid.ground
    return whole > 0 and all(matroid.rank(s) + matroid.rank(ground ^ s) > whole for s in range(1, ground // 2 + 1))
