"""Exact membership in the convex hull of the feasible sets, with evidence for either answer."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from fractions import Fraction
from functools import cache

from exact_ocrs.arithmetic.rationals import over_one_denominator
from exact_ocrs.arithmetic.simplex import LinearProgram
from exact_ocrs.constraints.combined import Intersection
from exact_ocrs.constraints.diagram import HeaviestSets
from exact_ocrs.constraints.family import Family, MatroidFamily
from exact_ocrs.constraints.packing import Inequality, Laminar, Packing
from exact_ocrs.constraints.sets import mask_of, members
from exact_ocrs.limits import Budget

# Feasible sets with positive weights that sum to one.
Decomposition = list[tuple[Fraction, int]]


def decompose(family: Family, x: Sequence[Fraction], budget: Budget | None = None) -> Decomposition | Inequality:
    """A distribution over feasible sets with marginals x, or else a valid inequality that x violates."""
    budget = budget or Budget()
    if isinstance(family, Packing) and (violated := first_violated(family, x)):
        return violated
    if isinstance(family, Laminar):
        return _merged(family.systematic_sample(x))
    if isinstance(family, MatroidFamily) and (answer := _by_exchanges(family, x, budget)):
        return answer
    return _by_column_generation(family, x, budget)


def first_violated(family: Packing, x: Sequence[Fraction]) -> Inequality | None:
    return next((each for each in family.inequalities if each.left_side(x) > each.bound), None)


def relaxed_parts(family: Family) -> list[Family]:
    """The families whose constraints make up the relaxation: inequalities for a packing, else the hull."""
    if isinstance(family, Intersection):
        return [leaf for part in family.parts for leaf in relaxed_parts(part)]
    return [family]


def marginals(size: int, decomposition: Decomposition) -> list[Fraction]:
    weights, unit = over_one_denominator(weight for weight, _ in decomposition)
    totals = [0] * size
    for weight, (_, chosen) in zip(weights, decomposition):
        for i in members(chosen):
            totals[i] += weight
    return [Fraction(total, unit) for total in totals]


def trimmed(cover: Decomposition, x: Sequence[Fraction]) -> Decomposition:
    """Sets of total weight at most one that cover x, cut down to marginals x and filled up with the empty set."""
    cover = [*cover, (1 - sum((weight for weight, _ in cover), Fraction(0)), 0)]
    for i, covered in enumerate(marginals(len(x), cover)):
        excess = covered - x[i]
        for k, (weight, chosen) in enumerate(list(cover)):
            if excess and chosen >> i & 1:
                moved = min(weight, excess)
                excess -= moved
                cover[k] = (weight - moved, chosen)
                cover.append((moved, chosen ^ 1 << i))
    return _merged(cover)


def _merged(pieces: Iterable[tuple[Fraction, int]]) -> Decomposition:
    weights: dict[int, Fraction] = defaultdict(Fraction)
    for weight, chosen in pieces:
        weights[chosen] += weight
    return [(weights[chosen], chosen) for chosen in sorted(weights, key=members) if weights[chosen]]


def _by_exchanges(matroid: MatroidFamily, x: Sequence[Fraction], budget: Budget) -> Decomposition | Inequality | None:
    """Edmonds' matroid partition on weighted sets. Gives up, with None, if its steps stay tiny."""
    demands, unit = over_one_denominator(x)
    weights = {0: unit}
    circuits = cache(lambda independent: cache(matroid.circuits_with(independent)))
    steps_left = 20 * matroid.size
    for element in sorted(range(matroid.size), key=lambda i: -demands[i]):
        while demands[element]:
            budget.tick()
            if (steps_left := steps_left - 1) < 0:
                return None
            changes = _shortest_exchange(element, sorted(weights, key=lambda s: -weights[s]), circuits)
            if isinstance(changes, int):
                return Inequality.count(changes, matroid.rank(changes))
            moved = min(demands[element], *(weights[chosen] for chosen in changes))
            demands[element] -= moved
            for chosen, flipped in changes.items():
                weights[chosen] -= moved
                weights[chosen ^ flipped] = weights.get(chosen ^ flipped, 0) + moved
            weights = {chosen: weight for chosen, weight in weights.items() if weight}
    return _merged((Fraction(weight, unit), chosen) for chosen, weight in weights.items())


def _shortest_exchange(
    element: int, sets: list[int], circuits: Callable[[int], Callable[[int], int]]
) -> dict[int, int] | int:
    """The elements to flip in each set to make room for `element`, or else a set that every one spans."""
    queue: list[tuple[int, dict[int, int]]] = [(element, {})]
    reached = 1 << element
    for i, changes in queue:
        for chosen in sets:
            if chosen >> i & 1:
                continue
            entered = changes.get(chosen, 0) ^ 1 << i
            if not (circuit := circuits(chosen)(i)):
                return changes | {chosen: entered}
            queue.extend((j, changes | {chosen: entered ^ 1 << j}) for j in members(circuit & ~reached))
            reached |= circuit
    return reached


def _by_column_generation(family: Family, x: Sequence[Fraction], budget: Budget) -> Decomposition | Inequality:
    """Maximise t such that a mixture of feasible sets covers t x."""
    if not any(x):
        return [(Fraction(1), 0)]
    heaviest, n = HeaviestSets(family, budget), family.size
    program = LinearProgram([0] * n + [1], budget)
    program.add_column(1, dict(enumerate(x)))
    sets = [0]
    while (vertex := program.solve()).value < 1:
        prices = [price if x[i] else Fraction(0) for i, price in enumerate(vertex.prices[:n])]
        chosen = heaviest(prices)
        bound = sum((prices[i] for i in members(chosen)), Fraction(0))
        if bound < 1:  # The prices give x a total of 1.
            return _simplest_inequality(heaviest, x, prices)
        sets.append(chosen)
        program.add_column(0, dict.fromkeys(members(chosen), -1) | {n: 1})
    return trimmed([(weight, sets[k]) for k, weight in vertex.variables.items() if k], x)


def _simplest_inequality(heaviest: HeaviestSets, x: Sequence[Fraction], prices: list[Fraction]) -> Inequality:
    """A violated rank inequality on the dearest elements if there is one, as there is in a matroid."""
    whole, _ = over_one_denominator(prices)
    levels = [[int(price >= level) for price in whole] for level in sorted(set(whole) - {0})]
    for sizes in (*levels, whole):
        bound = sum(sizes[i] for i in members(heaviest(sizes)))
        inequality = Inequality({i: Fraction(size) for i, size in enumerate(sizes) if size}, Fraction(bound))
        if inequality.left_side(x) > bound:
            break
    return inequality


def support(x: Sequence[Fraction]) -> int:
    return mask_of(i for i, probability in enumerate(x) if probability)
