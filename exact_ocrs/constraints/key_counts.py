"""How many keys a sweep will hold, without running it. A diagram counts each key of each step as a state."""

import random
from collections import Counter
from collections.abc import Iterator, Sequence
from functools import cache
from math import comb
from statistics import median_low

from exact_ocrs.constraints.family import Family, MatroidFamily
from exact_ocrs.constraints.graphic import Graphic
from exact_ocrs.constraints.packing import Packing
from exact_ocrs.limits import FAR_BEYOND, Budget, Forecast

_BYTES_FOR_A_KEY = 350
_CUTS = 32
_WALKS = 7
# A set of more vertices than this has its partitions bounded crudely.
_EXACT_PARTITIONS_UP_TO = 60


def forecast_of_keys(family: Family, order: Sequence[int], held: int, budget: Budget) -> Forecast | None:
    """The keys of all steps along the order, and the `held` states that are there already."""
    if isinstance(family, Graphic):
        fewest, ceilings = zip(*_bounds_for_forests([family.edges[i] for i in order]))
        least = sum(fewest)
    elif isinstance(family, Packing):
        cuts = range(0, len(order), len(order) // _CUTS + 1)
        least = sum(1 << _marks_on_rooms(family, order, cut) for cut in cuts)
        ceilings = tuple(_most_rooms(family, order))
    elif type(family).sweep in (Family.sweep, MatroidFamily.sweep):
        rng = random.Random(0)
        estimate = median_low(_keys_seen_from_a_walk(family, order, rng, budget) for _ in range(_WALKS))
        return Forecast(held + estimate, is_bound=False)
    else:
        return None

    # A key has two successors at most.
    most = 0
    keys = 1
    for ceiling in ceilings:
        keys = min(keys, ceiling)
        most += keys
        keys *= 2
    return Forecast(held + least, is_bound=True, most=held + most, bytes_each=_BYTES_FOR_A_KEY)


def _bounds_for_forests(edges: Sequence[tuple[int, int]]) -> Iterator[tuple[int, int]]:
    """The fewest and the most keys before each edge.

    Let a component of the past edges have f vertices in the frontier. A key is some partition of those. And a spanning
    tree of the component has f - 1 edges that separate them all, of which each subset gives another partition.
    """
    edges_left = Counter(vertex for edge in edges for vertex in edge)
    component: dict[int, list[int]] = {}
    # For each component, by its first vertex: how many of its vertices are in the frontier, if any are.
    in_frontier: dict[int, int] = {}
    exponent = 0
    partitions = 1
    for edge in edges:
        yield 1 << exponent, partitions
        count = 0
        for vertex in edge:
            if vertex not in component:
                component[vertex] = [vertex]
                count += 1
            elif component[vertex][0] in in_frontier:
                own_count = in_frontier.pop(component[vertex][0])
                exponent -= own_count - 1
                partitions //= _partitions(own_count)
                count += own_count
            edges_left[vertex] -= 1
            count -= edges_left[vertex] == 0

        smaller, larger = sorted((component[vertex] for vertex in edge), key=len)
        if smaller is not larger:
            larger += smaller
            component.update(dict.fromkeys(smaller, larger))
        if count:
            in_frontier[larger[0]] = count
            exponent += count - 1
            partitions *= _partitions(count)


@cache
def _partitions(size: int) -> int:
    """At least the number of partitions of a set, which is Bell's."""
    if size > _EXACT_PARTITIONS_UP_TO:
        return int(size**size)
    return sum(comb(size - 1, k) * _partitions(k) for k in range(size)) or 1


def _marks_on_rooms(family: Packing, order: Sequence[int], cut: int) -> int:
    """Some elements before the cut that share no resource, and of which each shows in the key if it is taken.

    Every subset of them is feasible, and has a key of its own.
    """
    later_demand = _demand(family, order[cut:])
    used: set[int] = set()
    marks = 0
    for i in order[:cut]:
        needs = family.resources_of(i)
        fits = all(amount <= capacity for amount, capacity in needs.values())
        shows = any(capacity - amount < later_demand[resource] for resource, (amount, capacity) in needs.items())
        if fits and shows and used.isdisjoint(needs):
            used.update(needs)
            marks += 1
    return marks


def _most_rooms(family: Packing, order: Sequence[int]) -> Iterator[int]:
    """Before each element, the product over the resources of how many rooms each can have."""
    later_demand = _demand(family, order)
    past_demand: Counter[int] = Counter()
    rooms: dict[int, int] = {}
    product = 1
    for i in order:
        yield product
        for resource, (amount, capacity) in family.resources_of(i).items():
            past_demand[resource] += amount
            later_demand[resource] -= amount
            greatest = min(capacity, later_demand[resource])
            least = min(greatest, max(0, capacity - past_demand[resource]))
            product //= rooms.get(resource, 1)
            rooms[resource] = greatest - least + 1
            product *= rooms[resource]


def _demand(family: Packing, elements: Sequence[int]) -> Counter[int]:
    demand: Counter[int] = Counter()
    for i in elements:
        for resource, (amount, _) in family.resources_of(i).items():
            demand[resource] += amount
    return demand


def _keys_seen_from_a_walk(family: Family, order: Sequence[int], rng: random.Random, budget: Budget) -> int:
    """Knuth's unbiased estimate of the size of a tree, for a sweep whose key is the selected set or its span.

    Exactly one history reaches a span without having refused any element of it, so those histories form a tree with a
    node for each key. The walk spreads what it takes over the whole order, as most of those histories do, and ends
    early once the estimate is beyond doubt.
    """
    sweep = family.sweep(order)
    key = sweep.start
    refused = 0
    still_to_take = _size_of_a_maximal_set(family, order)
    keys_at_step = 1.0
    total = 0.0
    for step, i in enumerate(order):
        budget.tick()
        total += keys_at_step
        if total > budget.max_states * FAR_BEYOND**3:
            break
        _, taken = sweep.branch(key, step)
        if not isinstance(taken, int):
            continue
        if not taken & refused:
            chance = min(0.5, (still_to_take + 0.5) / (len(order) - step))
            if rng.random() < chance:
                keys_at_step /= chance
                still_to_take = max(0, still_to_take - 1)
                key = taken
                continue
            keys_at_step /= 1 - chance
        refused |= 1 << i
    return int(total)


def _size_of_a_maximal_set(family: Family, elements: Sequence[int]) -> int:
    chosen = 0
    for i in elements:
        if family.feasible(chosen | 1 << i):
            chosen |= 1 << i
    return chosen.bit_count()
