"""How many states a model without a known order will have, from a few samples. docs/limits.md has the policy.

The samples are seeded, so a request always gets the same forecast. Each forecast is a median of unbiased estimates of
a part of the states. Such a median is seldom far too high, and one that is too low refuses nothing.
"""

import random
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import accumulate, chain
from math import comb, factorial, prod
from statistics import median_low

from exact_ocrs.constraints.family import Family, MatroidFamily, Sweep
from exact_ocrs.constraints.graphic import Graphic
from exact_ocrs.constraints.sets import mask_of, members
from exact_ocrs.constraints.symmetry import Symmetry
from exact_ocrs.limits import DEFAULT_MAX_STATES, FAR_BEYOND, Budget, Forecast
from exact_ocrs.states.positions import Position
from exact_ocrs.states.residuals import FactoredFamilies

_GROUPS = 3
_SAMPLES_IN_A_GROUP = 3
# Numbers of elements. A sample costs about the square root of the states that it stands for.
_WINDOWS = (16, 20, 24, 28, 30, 32)
_BYTES_FOR_A_RESIDUAL = 1_000
_BYTES_FOR_AN_ORDER = 10
# A count that has passed this is not followed further.
_ASTRONOMICAL = 10**100


def forecast_of_prefixes(symmetry: Symmetry, live: Sequence[int], budget: Budget) -> Forecast:
    """Under `unknown`, each prefix of an order counts as one state for each element."""
    rng = random.Random(0)
    prefixes = median_low(sum(_prefixes_by_length(symmetry, live, rng, budget)) for _ in range(_GROUPS))
    return Forecast(len(live) * prefixes, is_bound=not symmetry)


def require_few_orders(symmetry: Symmetry, live: Sequence[int], budget: Budget) -> None:
    """Refuse to go through far too many orders. They cost time more than memory, so a low limit does not count."""
    most = FAR_BEYOND * max(budget.max_states, DEFAULT_MAX_STATES)
    if factorial(len(live)) <= most:
        return
    rng = random.Random(0)
    orders = median_low(max(_prefixes_by_length(symmetry, live, rng, budget)) for _ in range(_GROUPS))
    if orders > most:
        budget.expect(Forecast(orders, is_bound=False, bytes_each=_BYTES_FOR_AN_ORDER))


def histories_from(root: Position, budget: Budget) -> int:
    """Knuth's estimate of an adaptive adversary's tree. A move counts once for each orbit that is left after taking."""
    rng = random.Random(0)

    def sample() -> int:
        position = root
        ways = 1
        total = 0
        while position.moves:
            budget.tick()
            total += ways * sum(len(move.taken.orbits) for move in position.moves)
            # Larger positions are followed more often, and stand for fewer others.
            children = [child for move in position.moves for child in (move.skipped, move.taken)]
            weights = [factorial(len(child.orbits)) for child in children]
            (position,) = rng.choices(children, [weight / max(weights) for weight in weights])
            ways = ways * sum(weights) // factorial(len(position.orbits))
        return total

    return _median_of_means(sample)


def _median_of_means(sample: Callable[[], int]) -> int:
    totals = [sum(sample() for _ in range(_SAMPLES_IN_A_GROUP)) for _ in range(_GROUPS)]
    return median_low(totals) // _SAMPLES_IN_A_GROUP


def _prefixes_by_length(symmetry: Symmetry, live: Sequence[int], rng: random.Random, budget: Budget) -> Iterator[int]:
    """Knuth's estimate: the product of the numbers of choices along one random order. Without symmetry it is exact."""
    prefix: list[int] = []
    count = 1
    yield count
    while len(prefix) < len(live) and count < _ASTRONOMICAL:
        budget.tick()
        choices = symmetry.next_elements(live, prefix)
        prefix.append(rng.choice(choices))
        count *= len(choices)
        yield count


def forecast_of_residuals(
    family: Family, live: Sequence[int], twins: Sequence[Sequence[int]], budget: Budget
) -> Forecast | None:
    """The prime residual families, which are the states of a random order."""
    return forecast_of_batches(family, [[i] for i in live], twins, budget)


def forecast_of_batches(
    family: Family, batches: Sequence[list[int]], twins: Sequence[Sequence[int]], budget: Budget
) -> Forecast | None:
    """The same when these batches come in any order. `twins` are those that are batches by themselves.

    A large family is judged by a connected window of it, since what is left in the window after a history is left in
    the whole after a longer one. The window grows until it settles the question, or is the whole.
    """
    batch_of = {i: number for number, batch in enumerate(batches) for i in batch}
    # Each element is still to come, or skipped, or selected.
    if 3 ** len(batch_of) <= budget.max_states * FAR_BEYOND:
        return None
    basis, linked = _largest_linked_part(family, list(batch_of), budget)
    in_turn = [batches[number] for number in dict.fromkeys(batch_of[i] for i in linked)]
    forecast = None
    for size in _WINDOWS:
        window = [batch for batch, total in zip(in_turn, accumulate(map(len, in_turn))) if total <= size]
        states = _primes_within(_Window(family, basis, list(chain(*window))), window, twins, budget)
        forecast = Forecast(states, is_bound=False, bytes_each=_BYTES_FOR_A_RESIDUAL)
        if len(window) == len(in_turn) or forecast.rules_out(budget.max_states):
            break
    return forecast


def forecast_of_minors(graph: Graphic, live: Sequence[int], symmetry: Symmetry, budget: Budget) -> Forecast | None:
    """The states when isomorphic minors are merged: the greater of two counts of minors that stay apart.

    Edges of different orbits are never mistaken for each other. And a subgraph on v vertices has at most v! copies.
    """
    one_of_each_orbit = [orbit[0] for orbit in symmetry.orbits(live)]
    by_orbits = forecast_of_residuals(graph, one_of_each_orbit, [], budget)
    simple = list({frozenset(graph.edges[i]): i for i in live}.values())
    vertices = {vertex for i in simple for vertex in graph.edges[i]}
    subgraphs = (1 << len(simple)) // factorial(len(vertices))
    if subgraphs <= max(budget.max_states, 0 if by_orbits is None else by_orbits.states):
        return by_orbits

    rng = random.Random(0)
    samples = [[i for i in simple if rng.getrandbits(1)] for _ in range(_GROUPS * _SAMPLES_IN_A_GROUP)]
    blocks = sum(len(_largest_linked_part(graph, edges, budget)[1]) == len(edges) for edges in samples)
    if 2 * blocks < len(samples):
        return by_orbits
    return Forecast(subgraphs * blocks // len(samples), is_bound=False)


class _Window(Family):
    """What is left of a family on some elements, once all that spoils none of them is taken from a feasible set."""

    def __init__(self, family: Family, feasible_set: int, elements: Sequence[int]) -> None:
        super().__init__(family.size)
        self._family = family
        self._taken = feasible_set & ~mask_of(elements)
        if not isinstance(family, MatroidFamily):
            for i in elements:
                for other in members(self._taken):
                    if family.feasible(self._taken | 1 << i):
                        break
                    self._taken ^= 1 << other

    def feasible(self, chosen: int) -> bool:
        return self._family.feasible(self._taken | chosen)

    def sweep(self, order: Sequence[int]) -> Sweep:
        taken = members(self._taken)
        whole = self._family.sweep([*taken, *order])
        key = whole.start
        for step in range(len(taken)):
            _, key = whole.branch(key, step)
        return Sweep(key, lambda own, step: whole.branch(own, step + len(taken)))


def _primes_within(family: Family, window: list[list[int]], twins: Sequence[Sequence[int]], budget: Budget) -> int:
    """A random order shows, for each k, every prime that meets just its last k batches. Those are a random k."""
    rng = random.Random(0)
    has_batches = any(len(batch) > 1 for batch in window)
    classes = [mask_of(group) & mask_of(chain(*window)) for group in twins]

    def sample() -> int:
        batches = rng.sample(window, len(window))
        families = FactoredFamilies(family, list(chain(*batches)), budget, split=True)
        primes_on = Counter(families.support[prime] for prime, *_ in families.primes)
        from_the_last = [mask_of(batch) for batch in reversed(batches)]
        estimate = 0
        for support, count in primes_on.items():
            met = [batch for batch in from_the_last if batch & support]
            if met == from_the_last[: len(met)]:
                # Sets that differ only by twins have the same states.
                alike = prod(comb(each.bit_count(), (each & support).bit_count()) for each in classes)
                # Before a batch begins, a graph of batches has a draw for each that may come next.
                first_element = met[-1] & -met[-1]
                nodes = len(met) if has_batches and support & first_element else 1
                estimate += nodes * count * comb(len(batches), len(met)) // alike
        return estimate

    return _median_of_means(sample)


def _largest_linked_part(family: Family, live: Sequence[int], budget: Budget) -> tuple[int, list[int]]:
    """A maximal feasible set; and the most elements that its circuits link, each after one to which it is linked."""
    basis = 0
    for i in live:
        if family.feasible(basis | 1 << i):
            basis |= 1 << i
    neighbours: dict[int, list[int]] = {i: [] for i in live}
    for i, in_the_way in _obstacles(family, basis, live):
        budget.tick()
        for j in members(in_the_way):
            neighbours[i].append(j)
            neighbours[j].append(i)

    parts: list[list[int]] = [[]]
    seen = set()
    for start in live:
        if start not in seen:
            part = _linked_to(start, neighbours)
            seen.update(part)
            parts.append(part)
    return basis, max(parts, key=len)


def _linked_to(start: int, neighbours: dict[int, list[int]]) -> list[int]:
    """Breadth first, a few neighbours at a time, so that an early part is neither a long chain nor a star."""
    found = {start: None}
    waiting = [iter(neighbours[start])]
    for rest in waiting:  # The list grows as it is read.
        new = next((j for j in rest if j not in found), None)
        if new is not None:
            found[new] = None
            waiting += [iter(neighbours[new]), rest]
    return list(found)


def _obstacles(family: Family, basis: int, live: Iterable[int]) -> Iterator[tuple[int, int]]:
    """Each element outside the basis, with members of it that are in a least infeasible set with that element."""
    outside = [i for i in live if not basis >> i & 1 and family.feasible(1 << i)]
    if isinstance(family, MatroidFamily):
        circuit_of = family.circuits_with(basis)
        for i in outside:
            yield i, circuit_of(i) & basis
        return
    for i in outside:
        for candidates in (members(basis), members(basis)[::-1]):
            kept = basis
            for j in candidates:
                if not family.feasible(kept ^ 1 << j | 1 << i):
                    kept ^= 1 << j
            yield i, kept
