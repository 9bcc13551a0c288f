"""Groups of elements that do not constrain each other, for the kinds that show them in linear time.

A set is feasible exactly if its part in each component is. In a graph the components are the blocks, since every
cycle lies within one. Under capacities they are linked by the inequalities that some set can break. `factors.py`
finds the finest split of any family, but at a far higher cost.
"""

from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

from exact_ocrs.constraints.family import Family
from exact_ocrs.constraints.graphic import Edge, Graphic
from exact_ocrs.constraints.packing import Inequality, Laminar, Packing
from exact_ocrs.constraints.sets import mask_of


class Component(NamedTuple):
    """Element k of `family` is `elements[k]` of the whole. Components of equal `shape` have the same family."""

    elements: list[int]
    family: Family
    shape: tuple[object, ...]


def components(family: Family, elements: Sequence[int]) -> list[Component]:
    """The components of the family on these elements, which are increasing and no loops; by their least element.

    >>> [each.elements for each in components(Graphic(["ab", "bc", "ab", "cd"]), range(4))]
    [[0, 2], [1], [3]]
    """
    if isinstance(family, Graphic):
        return _of_graph(family, elements)
    if isinstance(family, Packing):
        return _of_packing(family, elements)
    raise TypeError(f"the components of a {type(family).__name__} are not known")


def shows_components(family: Family) -> bool:
    """Whether `components` takes this kind of family."""
    return isinstance(family, Graphic | Packing)


def _of_graph(graph: Graphic, elements: Sequence[int]) -> list[Component]:
    blocks = defaultdict(list)
    for i, block in zip(elements, _block_of_each([graph.edges[i] for i in elements])):
        blocks[block].append(i)
    found = []
    for inside in blocks.values():
        own = Graphic([graph.edges[i] for i in inside])
        found.append(Component(inside, own, tuple(own.edges)))
    return found


def _block_of_each(edges: list[Edge]) -> list[int]:
    """By Hopcroft and Tarjan. In a depth-first tree, each edge joins a vertex to one of its ancestors.

    The tree edge above a vertex starts a new block, unless an edge from its subtree reaches above its parent.
    Any other edge is in the block of the tree edge above its lower end.
    """
    neighbours = defaultdict(list)
    for u, v in edges:
        neighbours[u].append(v)
        neighbours[v].append(u)

    parent: dict[int, int] = {}  # In the order of the search. A root is its own parent.
    depth: dict[int, int] = {}
    stack = [(vertex, vertex) for vertex in neighbours]
    while stack:
        above, vertex = stack.pop()
        if vertex not in parent:
            parent[vertex] = above
            depth[vertex] = depth.get(above, 0) + 1
            stack += [(vertex, other) for other in neighbours[vertex]]

    highest_reached = {vertex: min(map(depth.__getitem__, others)) for vertex, others in neighbours.items()}
    for vertex, above in reversed(parent.items()):
        highest_reached[above] = min(highest_reached[above], highest_reached[vertex])
    block: dict[int, int] = {}
    for vertex, above in parent.items():
        block[vertex] = block[above] if highest_reached[vertex] < depth[above] else vertex
    return [block[u if depth[u] > depth[v] else v] for u, v in edges]


def _of_packing(packing: Packing, elements: Sequence[int]) -> list[Component]:
    binding = _binding(packing, set(elements))
    rows_of = defaultdict(list)
    for row, inequality in enumerate(binding):
        for i in inequality.coefficients:
            rows_of[i].append(row)

    found = []
    is_placed: set[int] = set()
    for first in elements:
        if first in is_placed:
            continue
        is_placed.add(first)
        inside = [first]
        rows: set[int] = set()
        for i in inside:  # The list grows as it is read.
            for row in set(rows_of[i]) - rows:
                rows.add(row)
                inside += [j for j in binding[row].coefficients if j not in is_placed]
                is_placed.update(binding[row].coefficients)
        found.append(_renumbered(packing, sorted(inside), [binding[row] for row in sorted(rows)]))
    return found


def _binding(packing: Packing, kept: set[int]) -> list[Inequality]:
    """The inequalities on the kept elements, without those that all of them satisfy together."""
    binding = []
    for inequality in packing.inequalities:
        sizes = {i: size for i, size in inequality.coefficients.items() if size and i in kept}
        if sum(sizes.values()) > inequality.bound:
            binding.append(Inequality(sizes, inequality.bound))
    return binding


def _renumbered(packing: Packing, inside: list[int], inequalities: list[Inequality]) -> Component:
    number = {i: k for k, i in enumerate(inside)}
    own = []
    for inequality in inequalities:
        sizes = {number[i]: size for i, size in inequality.coefficients.items()}
        own.append(Inequality(sizes, inequality.bound))
    shape = (len(inside), *((each.bound, *each.coefficients.items()) for each in own))
    if not isinstance(packing, Laminar):
        return Component(inside, Packing(len(inside), own), shape)
    sets = [mask_of(each.coefficients) for each in own]
    return Component(inside, Laminar(len(inside), sets, [int(each.bound) for each in own]), shape)
