"""Every matroid on a few elements, up to isomorphism, and the standard points of a constraint."""

import random
from collections import Counter
from collections.abc import Iterator
from fractions import Fraction

from exact_ocrs.arithmetic.rationals import read_integer
from exact_ocrs.constraints.family import Family, MatroidFamily
from exact_ocrs.constraints.polytope import Decomposition
from exact_ocrs.errors import InputError
from exact_ocrs.extras import require_extra
from exact_ocrs.instances.fields import Document
from exact_ocrs.limits import Budget

LARGEST_SIZE = 9
_GENERIC_SETS = 20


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


def average_of_bases(family: Family, budget: Budget) -> Decomposition:
    bases = []
    for basis in family.maximal_sets():
        bases.append(basis)
        budget.hold(len(bases))
    return [(Fraction(1, len(bases)), basis) for basis in bases]


def generic_point(family: Family, seed: int) -> Decomposition:
    """The average of 20 seeded random bases."""
    rng = random.Random(seed)
    drawn = Counter(random_maximal_set(family, rng) for _ in range(_GENERIC_SETS))
    return [(Fraction(count, _GENERIC_SETS), basis) for basis, count in sorted(drawn.items())]


def random_maximal_set(family: Family, rng: random.Random, chosen: int = 0) -> int:
    """What greedy adds to `chosen` in a random order."""
    for i in sorted(range(family.size), key=lambda _: rng.random()):
        chosen |= family.feasible(chosen | 1 << i) << i
    return chosen
