"""König's edge colouring, on weighted sets: x as a mixture of matchings, where alternating paths find one.

Each edge's probability is raised to its x in turn. As x is within the capacity of each vertex, some matching A of the
mixture leaves the end u free, and some B leaves the end v free. Follow the path from v whose edges alternate between
A and B, and exchange them. Both stay matchings, and v becomes free in A. So the edge fits, unless the path ends at u.
It then closes an odd cycle, which a bipartite graph does not have.
"""

from collections import Counter
from collections.abc import Sequence
from fractions import Fraction

from exact_ocrs.arithmetic.rationals import over_one_denominator
from exact_ocrs.constraints.packing import Inequality, Packing
from exact_ocrs.constraints.sets import mask_of
from exact_ocrs.constraints.timetable import Mixture
from exact_ocrs.limits import Budget

_STEPS_PER_EDGE = 20


def coloured(matching: Packing, x: Sequence[Fraction], budget: Budget) -> Mixture | Inequality | None:
    """Matchings with their shares, or an odd cycle's violated inequality; or None if it finds neither.

    Each of the packing's inequalities is a vertex, and x is within all of them.
    """
    # A vertex is the set of its edges here.
    ends: list[list[int]] = [[] for _ in x]
    for inequality in matching.inequalities:
        star = mask_of(inequality.coefficients)
        for i in inequality.coefficients:
            ends[i].append(star)
    if any(len(own) > 2 for own in ends):
        return None
    ends = [[*own, 0, 0][:2] for own in ends]  # An end that meets no other edge is always free.

    owed, unit = over_one_denominator(x)
    shares = Counter({0: unit})
    steps_left = _STEPS_PER_EDGE * len(x)
    for edge, (u, v) in enumerate(ends):
        while owed[edge]:
            budget.tick()
            steps_left -= 1
            if steps_left < 0:
                return None
            free_at_u = [chosen for chosen in shares if not chosen & u]
            free_at_v = [chosen for chosen in shares if not chosen & v]
            free_at_both = [chosen for chosen in free_at_u if not chosen & v]
            first = max(free_at_both or free_at_u, key=shares.__getitem__)
            second = max(free_at_both or free_at_v, key=shares.__getitem__)
            path = _alternating_path(ends, v, first, second)
            if path & u:
                cycle = Inequality.count(path | 1 << edge, path.bit_count() // 2)
                return cycle if cycle.left_side(x) > cycle.bound else None

            moved = min(owed[edge], shares[first], shares[second])
            owed[edge] -= moved
            shares.update({first: -moved, first ^ path | 1 << edge: moved})
            if path:
                shares.update({second: -moved, second ^ path: moved})
            shares = +shares
    return [(Fraction(share, unit), chosen) for chosen, share in shares.items()]


def _alternating_path(ends: list[list[int]], vertex: int, first: int, second: int) -> int:
    """The longest path from a vertex that the second matching leaves free, with edges of each in turn."""
    path = 0
    while edge := first & vertex & ~path:
        path |= edge
        u, v = ends[edge.bit_length() - 1]
        vertex = v if u == vertex else u
        first, second = second, first
    return path
