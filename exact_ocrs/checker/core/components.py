"""That some disjoint lists of live elements, and each other live element alone, do not constrain each other.

In a graph it is enough that the ranks add up: a union of spanning forests of the lists then spans everything, and has
as many edges as the rank, so it is a forest. Under capacities, each inequality must concern one list only, or else
have room for all its live elements at once.
"""

from collections.abc import Hashable, Sequence
from itertools import chain
from typing import NamedTuple

from ..errors import Rejected, require
from .families import Capacities, Family, Forests, Inequality
from .problem import Problem
from .sets import Order


class Component(NamedTuple):
    """Element k of `family` is `elements[k]` of the whole. Components of equal `shape` have the same family."""

    elements: Order
    family: Family
    shape: Hashable


def verified_components(problem: Problem, lists: Sequence[Order]) -> list[Component]:
    """A component for each list, once a set of live elements is shown to be feasible if its part in each list is."""
    listed = list(chain.from_iterable(lists))
    is_split = all(lists) and len(set(listed)) == len(listed) and set(listed) <= set(problem.live)
    require(is_split, "the components must be disjoint, and each must hold live elements and no others")
    if isinstance(problem.family, Forests):
        return _of_graph(problem.family, problem.live, lists)
    if isinstance(problem.family, Capacities):
        return _of_capacities(problem.family, problem.live, lists)
    raise Rejected("components go only with forests and capacities")


def _of_graph(graph: Forests, live: list[int], lists: Sequence[Order]) -> list[Component]:
    components = []
    ranks = len(live) - sum(map(len, lists))  # Each other element has rank 1.
    for elements in lists:
        number_of: dict[int, int] = {}
        edges = []
        for i in elements:
            edges.append([str(number_of.setdefault(vertex, len(number_of))) for vertex in graph.edges[i]])
        own = Forests(edges)
        ranks += own.basis(range(own.size)).bit_count()
        components.append(Component(elements, own, tuple(own.edges)))
    require(ranks == graph.basis(live).bit_count(), "a cycle does not lie within one component")
    return components


def _of_capacities(family: Capacities, live: list[int], lists: Sequence[Order]) -> list[Component]:
    is_live = set(live)
    list_of = {i: number for number, elements in enumerate(lists) for i in elements}
    place_of = {i: place for elements in lists for place, i in enumerate(elements)}
    inequalities: list[list[Inequality]] = [[] for _ in lists]
    for all_sizes, capacity in family.inequalities:
        sizes = {i: size for i, size in all_sizes.items() if size and i in is_live}
        if sum(sizes.values()) <= capacity:
            continue
        number, *others = {list_of.get(i, -1) for i in sizes}
        require(number >= 0 and not others, "a capacity that can be exceeded does not lie within one component")
        inequalities[number].append(Inequality({place_of[i]: size for i, size in sizes.items()}, capacity))

    components = []
    for elements, own in zip(lists, inequalities):
        shape = frozenset((frozenset(sizes.items()), capacity) for sizes, capacity in own)
        components.append(Component(elements, Capacities(len(elements), own, family.is_matroid), shape))
    return components
