"""Where a cover starts: corners such that every point of the polytope lies under some average of them.

The maximal feasible sets are such corners. A relaxation, or the part of a polytope that symmetry leaves to be
covered, is known by inequalities instead, and its vertices come from the double description method.
"""

from collections.abc import Iterable, Sequence
from fractions import Fraction

from exact_ocrs.constraints.family import Family
from exact_ocrs.constraints.packing import Inequality, Laminar, Packing
from exact_ocrs.constraints.polytope import relaxed_parts
from exact_ocrs.constraints.sets import mask_of
from exact_ocrs.constraints.symmetry import Symmetry
from exact_ocrs.cover.cell_program import Point
from exact_ocrs.limits import Budget
from exact_ocrs.problems.ex_ante import is_relaxed

_ZERO = Fraction(0)
_ONE = Fraction(1)


def maximal_points(family: Family, axes: Sequence[int], budget: Budget) -> list[Point]:
    """The maximal feasible subsets of the axes."""
    points = []
    waiting = [(0, 0)]
    visited = 0
    while waiting:
        chosen, first = waiting.pop()
        visited += 1
        budget.hold(visited)
        addable = [k for k, i in enumerate(axes) if not chosen >> i & 1 and family.feasible(chosen | 1 << i)]
        if not addable:
            points.append(tuple(Fraction(chosen >> i & 1) for i in axes))
        waiting += [(chosen | 1 << axes[k], k + 1) for k in addable if k >= first]
    return sorted(points)


def undominated(points: Iterable[Point], budget: Budget) -> list[Point]:
    kept: list[Point] = []
    for point in sorted(set(points), key=sum, reverse=True):
        budget.tick()
        if not any(all(a <= b for a, b in zip(point, larger)) for larger in kept):
            kept.append(point)
    return sorted(kept)


def describing_inequalities(family: Family, relaxation: bool, elements: list[int], budget: Budget) -> list[Inequality]:
    """With 0 <= x <= 1, these describe the polytope, or the relaxation, where all other elements have x = 0."""
    described: list[Inequality] = []
    for part in relaxed_parts(family) if relaxation else [family]:
        if isinstance(part, Packing) and (is_relaxed(part, relaxation) or isinstance(part, Laminar)):
            described += part.inequalities
        else:
            described += _facets(part, elements, budget)
    needed = {}
    for inequality in described:
        sizes = {i: size for i, size in inequality.coefficients.items() if size and i in elements}
        if sum(sizes.values()) > inequality.bound:
            needed[_scaled(sizes, inequality.bound)] = Inequality(sizes, inequality.bound)
    return list(needed.values())


def is_invariant(inequalities: list[Inequality], symmetry: Symmetry) -> bool:
    listed = {_scaled(each.coefficients, each.bound) for each in inequalities}
    images = (frozenset((g[i], size) for i, size in each) for g in symmetry.permutations() for each in listed)
    return all(image in listed for image in images)


def _scaled(sizes: dict[int, Fraction], bound: Fraction) -> frozenset[tuple[int, Fraction]]:
    return frozenset((i, size / bound) for i, size in sizes.items())


def _facets(family: Family, elements: list[int], budget: Budget) -> list[Inequality]:
    """The weights a >= 0 under which no feasible set weighs over 1 form a polytope, whose vertices they are."""
    sets = [
        Inequality.count(mask_of(i for i, inside in zip(elements, point) if inside), 1)
        for point in maximal_points(family, elements, budget)
    ]
    weights = undominated(vertices(elements, sets, budget), budget)
    return [Inequality(dict(zip(elements, each)), _ONE) for each in weights]


def symmetry_cuts(symmetry: Symmetry, elements: list[int]) -> list[Inequality]:
    """Some image of every point has, in turn, each x_i largest in its orbit under what fixes the earlier elements."""
    cuts = []
    for position, i in enumerate(elements):
        orbit = symmetry.orbits(elements[position:], elements[:position])[0]
        cuts += [Inequality({j: _ONE, i: -_ONE}, _ZERO) for j in orbit if j != i]
    return cuts


def vertices(elements: list[int], inequalities: list[Inequality], budget: Budget) -> list[Point]:
    """Those of the points in the unit cube that satisfy the inequalities.

    Start from a simplex around the cube, and cut it by one inequality after another. A cut keeps the vertices
    on its side, and adds a vertex on each edge that it crosses. Two vertices span an edge if no third one lies
    on every face that both lie on.
    """
    size = len(elements)
    all_axes = (1 << size) - 1
    # The faces through each vertex, as a mask. Face k is x_k = 0, and face `size` is the far side of the simplex.
    faces_of = {(_ZERO,) * size: all_axes}
    for axis in range(size):
        far_corner = tuple(Fraction(size * (k == axis)) for k in range(size))
        faces_of[far_corner] = all_axes ^ 1 << axis | 1 << size
    at_most_one = [Inequality({i: _ONE}, _ONE) for i in elements]
    for face, inequality in enumerate([*inequalities, *at_most_one], size + 1):
        sizes = [inequality.coefficients.get(i, _ZERO) for i in elements]
        slack = {point: inequality.bound - sum(a * b for a, b in zip(sizes, point) if a) for point in faces_of}
        kept = {point: faces | (slack[point] == 0) << face for point, faces in faces_of.items() if slack[point] >= 0}
        inside = [point for point in faces_of if slack[point] > 0]
        for outer in (point for point in faces_of if slack[point] < 0):
            budget.hold(len(kept))
            for inner in inside:
                common = faces_of[inner] & faces_of[outer]
                if common.bit_count() >= size - 1 and sum(own & common == common for own in faces_of.values()) == 2:
                    way = slack[inner] / (slack[inner] - slack[outer])
                    kept[tuple(a + way * (b - a) for a, b in zip(inner, outer))] = common | 1 << face
        faces_of = kept
    return list(faces_of)
