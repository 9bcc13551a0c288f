"""What each kind of constraint means. What is said to be a matroid is shown to be one."""

from collections.abc import Sequence
from fractions import Fraction
from itertools import combinations

from ..errors import require
from .families import Capacities, Family, Inequality, Subsets
from .sets import mask_of, members


def uniform(size: int, rank: int) -> Family:
    """Any `rank` elements."""
    return _counting(size, [mask_of(range(size))], [rank])


def partition(size: int, sets: Sequence[int], capacities: Sequence[int]) -> Family:
    """At most so many elements from each of some disjoint sets."""
    covered = 0
    for chosen in sets:
        require(not covered & chosen, "two sets overlap in a partition matroid")
        covered |= chosen
    return _counting(size, sets, capacities)


def laminar(size: int, sets: Sequence[int], capacities: Sequence[int]) -> Family:
    """At most so many elements from each of some sets, of which any two are disjoint or nested."""
    # From the largest set down, the members of each must agree on the last set that held them.
    last_holder: dict[int, int] = {}
    for number, chosen in enumerate(sorted(sets, key=int.bit_count, reverse=True)):
        inside = members(chosen)
        require(len(set(map(last_holder.get, inside))) <= 1, "two sets overlap in a laminar matroid")
        last_holder.update(dict.fromkeys(inside, number))
    return _counting(size, sets, capacities)


def matching(edges: Sequence[Sequence[str]]) -> Family:
    """At most one edge at each vertex. The inequalities go by the vertices' first appearance."""
    incident: dict[str, dict[int, int]] = {}
    for i, edge in enumerate(edges):
        for vertex in edge:
            incident.setdefault(vertex, {})[i] = 1
    inequalities = [Inequality(sizes, 1) for sizes in incident.values()]
    return Capacities(len(edges), inequalities, is_matroid=False)


def knapsack(sizes: Sequence[Fraction], capacity: Fraction) -> Family:
    """The sets whose sizes sum to at most the capacity."""
    return Capacities(len(sizes), [Inequality(dict(enumerate(sizes)), capacity)], is_matroid=False)


def transversal(neighbors: Sequence[Sequence[str]]) -> Family:
    """The sets whose elements can each be given a neighbor of their own."""
    return Family(len(neighbors), lambda chosen: _can_be_matched(neighbors, chosen), is_matroid=True)


def from_circuits(size: int, circuits: set[int]) -> Family:
    """The sets that hold no circuit."""
    family = Family(size, lambda chosen: all(circuit & ~chosen for circuit in circuits), is_matroid=True)
    require(0 not in circuits, "the empty set is listed as a circuit")
    for a, b in combinations(circuits, 2):
        are_nested = a & b in (a, b)
        # The elimination axiom: their union, less any shared element, still holds a circuit.
        eliminates = not any(family.feasible((a | b) ^ 1 << i) for i in members(a & b))
        require(eliminates and not are_nested, "the circuits are not those of a matroid")
    return family


def from_bases(size: int, bases: set[int]) -> Family:
    """The subsets of the bases."""
    ranks = {basis.bit_count() for basis in bases}
    require(len(ranks) == 1, "the bases are none, or differ in size")
    one_short = set()
    for basis in bases:
        one_short |= {basis ^ 1 << i for i in members(basis)}
    # The exchange axiom: a basis less one element can be completed from any basis.
    for rest in one_short:
        completions = mask_of(j for j in range(size) if rest | 1 << j in bases)
        require(all(basis & completions for basis in bases), "the bases fail the exchange axiom")
    return Subsets(size, bases, is_matroid=True)


def _counting(size: int, sets: Sequence[int], capacities: Sequence[int]) -> Family:
    inequalities = []
    for chosen, capacity in zip(sets, capacities):
        inequalities.append(Inequality(dict.fromkeys(members(chosen), 1), capacity))
    return Capacities(size, inequalities, is_matroid=True)


def _can_be_matched(neighbors: Sequence[Sequence[str]], chosen: int) -> bool:
    """By augmenting paths."""
    holder: dict[str, int] = {}

    def place(i: int, tried: set[str]) -> bool:
        free_ones_first = sorted(neighbors[i], key=holder.__contains__)
        for neighbor in free_ones_first:
            if neighbor in tried:
                continue
            tried.add(neighbor)
            if neighbor not in holder or place(holder[neighbor], tried):
                holder[neighbor] = i
                return True
        return False

    return all(place(i, set()) for i in members(chosen))
