"""That the corners of a cover lie above all of a factor's x, up to symmetry.

A scheme for a larger x serves a smaller one, by making up activations. So it is enough that every x lies below an
average of corners, and by convexity, that each vertex of a region around the x lies below one corner.

The vertices of the polytope are the feasible sets. A relaxation is instead enclosed by inequalities that are valid for
it. A symmetry can then cut the region down, if the model treats all elements alike: an image of x is as easy as x, and
some image has each element in turn largest in its orbit, under the symmetries that fix the elements before it.
"""

from collections.abc import Collection, Mapping, Sequence
from fractions import Fraction
from functools import cached_property
from operator import le

from ..core.constraint import Constraint
from ..core.diagrams import Nodes, diagram, heaviest
from ..core.families import Family, Inequality
from ..core.rationals import Rational, show
from ..core.sets import mask_of
from ..core.symmetry import Symmetry
from ..errors import Rejected, require, within
from ..limits import limit_states
from .cells import Point
from .vertices import vertices


class Region:
    """A convex set around a factor's x: the polytope, or else the part of the cube that satisfies the inequalities."""

    def __init__(
        self,
        constraint: Constraint,
        elements: Sequence[int],
        inequalities: list[Inequality] | None,
        symmetry: Symmetry,
        may_cut: bool,
    ) -> None:
        self._constraint = constraint
        self._elements = elements
        self._inequalities = inequalities
        self._symmetry = symmetry
        self._may_cut = may_cut

    def require_holds_every_x(self) -> None:
        """Reject the certificate unless the symmetry is one, and the region holds every image of every x."""
        self._require_symmetry()
        for number, inequality in enumerate(self._inequalities or []):
            with within(f"inequalities[{number}]"):
                require(_is_valid(self._constraint, inequality), "it is not shown to hold for every x")
        if _is_polytope(self._constraint):
            return
        if self._inequalities is None:
            raise Rejected("a relaxation needs inequalities, since the feasible sets do not span it")
        # What preserves the feasible sets preserves their polytope, but need not preserve a relaxation.
        require(_are_invariant(self._inequalities, self._symmetry), "a symmetry does not preserve the inequalities")

    def require_below(self, axes: Sequence[int], corners: Sequence[Point]) -> None:
        """Reject the certificate unless each vertex is at most some corner, on the axes."""
        if self._inequalities is None:
            is_below = _holds_feasible_sets(self._constraint.family, axes, corners)
            require(is_below, "the corners miss part of the polytope: a feasible set lies below none of them")
            return
        limit_states(len(self._vertices) * len(corners))
        for vertex in self._vertices:
            point = [vertex[i] for i in axes]
            if not any(all(map(le, point, corner)) for corner in corners):
                shown = ", ".join(map(show, point))
                raise Rejected(f"the corners miss part of the region: its vertex ({shown}) lies below none of them")

    def _require_symmetry(self) -> None:
        inside = set(self._elements)
        for images in self._symmetry.generators:
            moved = {i for i, image in enumerate(images) if image != i}
            require(moved <= inside, "a symmetry moves an element outside its factor")
        self._symmetry.require_preserves_family(self._constraint.family, self._elements)

    @cached_property
    def _vertices(self) -> list[dict[int, Fraction]]:
        uses_cuts = self._may_cut and self._symmetry.is_claimed
        cuts = _cuts(self._symmetry, self._elements) if uses_cuts else []
        return vertices(self._elements, cuts + (self._inequalities or []))


def _is_polytope(constraint: Constraint) -> bool:
    """A relaxation that has one part, and relaxes none, is the polytope too."""
    return len(constraint.parts()) == 1 and len(constraint.hulls()) == 1


def _is_valid(constraint: Constraint, inequality: Inequality) -> bool:
    """Every x lies in every part, so it is enough that one part implies it."""
    for part in constraint.parts():
        for own in constraint.inequalities(part) or []:
            has_smaller_sizes = all(size <= own.sizes.get(i, 0) for i, size in inequality.sizes.items())
            if has_smaller_sizes and own.capacity <= inequality.capacity:
                return True
    worth = [Fraction(inequality.sizes.get(i, 0)) for i in range(constraint.elements.size)]
    return any(heaviest(hull, worth) <= inequality.capacity for hull in constraint.hulls())


def _are_invariant(inequalities: list[Inequality], symmetry: Symmetry) -> bool:
    listed = {_scaled(each, {}) for each in inequalities}
    for permutation in symmetry.permutations():
        if {_scaled(each, permutation) for each in inequalities} != listed:
            return False
    return True


def _scaled(inequality: Inequality, permutation: Mapping[int, int]) -> Collection[tuple[int, Rational]]:
    """The sizes of its image, if the capacity is made 1."""
    sizes = inequality.sizes.items()
    return frozenset((permutation.get(i, i), Fraction(size, inequality.capacity)) for i, size in sizes)


def _cuts(symmetry: Symmetry, elements: Sequence[int]) -> list[Inequality]:
    """x_j <= x_i for each j in the orbit of i, under the symmetries that fix the elements before i."""
    limit_states(len(elements) ** 3)  # The orbits are found anew after each element.
    cuts = []
    rising = sorted(elements)
    for position, i in enumerate(rising):
        orbits = symmetry.orbits(rising, fixed=frozenset(rising[:position]))
        _, *others = orbits[0]  # It starts at the least element that is not fixed, which is i.
        cuts += [Inequality({j: 1, i: -1}, 0) for j in others]
    return cuts


def _holds_feasible_sets(family: Family, axes: Sequence[int], corners: Sequence[Point]) -> bool:
    """Follow every feasible set of axes down the diagram, with the set of the corners that are 1 on all of it."""
    corners_at_one = {}
    for axis, i in enumerate(axes):
        corners_at_one[i] = mask_of(k for k, corner in enumerate(corners) if corner[axis] == 1)
    nodes: Nodes = {}
    root = diagram(family, axes, nodes)
    holders: list[set[int]] = [set() for _ in range(len(nodes) + 1)]
    holders[root].add((1 << len(corners)) - 1)
    work = 0
    for (i, skip, take), node in reversed(nodes.items()):
        work += len(holders[node]) * (1 + len(corners) // 64)
        limit_states(work)
        holders[skip] |= holders[node]
        holders[take] |= {above & corners_at_one[i] for above in holders[node]}
        holders[node].clear()
    return 0 not in holders[0]
