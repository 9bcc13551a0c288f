"""That x lies in the convex hull, for three cases in which a decomposition would be long and is not needed.

docs/soundness.md shows, for each step here, how a decomposition of what is left gives one of what was there before.
"""

from collections import defaultdict
from collections.abc import Sequence
from fractions import Fraction

from ..errors import Rejected, require
from .families import Capacities, Family, Forests
from .rationals import show, total


def require_reducible(family: Family, x: Sequence[Fraction]) -> None:
    """Reject the certificate unless the reductions leave nothing. No live element is a loop."""
    if isinstance(family, Forests):
        _reduce_graph(family, x)
        return
    if not isinstance(family, Capacities):
        raise Rejected("by_reductions goes only with forests and capacities")
    for sizes, capacity in family.inequalities:
        load = total(size * x[i] for i, size in sizes.items())
        require(load <= capacity, f"x puts {show(load)} on a capacity of {show(capacity)}")
    # Of the families with capacities, only the laminar ones are marked as matroids.
    if not family.is_matroid:
        _reduce_matching(family, x)


def _reduce_graph(graph: Forests, x: Sequence[Fraction]) -> None:
    """Add up parallel edges, drop a leaf's edge, and replace two edges in series by one with x_e + x_f - 1."""
    x_to: dict[int, dict[int, Fraction]] = defaultdict(dict)

    def join(u: int, v: int, probability: Fraction) -> None:
        if probability > 0:
            together = x_to[u].get(v, 0) + probability
            require(together <= 1, f"the reductions put {show(together)} between two vertices")
            x_to[u][v] = together
            x_to[v][u] = together

    for (u, v), probability in zip(graph.edges, x):
        join(u, v, probability)
    waiting = list(x_to)
    while waiting:
        vertex = waiting.pop()
        if len(x_to[vertex]) > 2:
            continue
        own = x_to.pop(vertex)
        for neighbour in own:
            del x_to[neighbour][vertex]
        waiting += own
        if len(own) == 2:
            u, v = own
            join(u, v, own[u] + own[v] - 1)
    require(not any(x_to.values()), "the reductions leave some edges")


def _reduce_matching(family: Capacities, x: Sequence[Fraction]) -> None:
    """Each inequality is a vertex. Drop any edge that meets the others in at most one vertex."""
    stars = []
    stars_of = defaultdict(list)
    for sizes, capacity in family.inequalities:
        require({capacity, *sizes.values()} == {1}, "by_reductions does not go with a knapsack")
        star = {i for i in sizes if x[i]}
        stars.append(star)
        for i in star:
            stars_of[i].append(star)

    waiting = list(stars_of)
    while waiting:
        i = waiting.pop()
        shared = [star for star in stars_of[i] if len(star) > 1]
        if len(shared) > 1:
            continue
        for star in stars_of.pop(i):
            star.remove(i)
            if len(star) == 1:
                waiting += star
    require(not any(stars), "the reductions leave some edges")
