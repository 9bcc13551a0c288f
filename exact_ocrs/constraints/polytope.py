"""Exact membership in the convex hull of the feasible sets, with evidence for either answer.

A laminar matroid is decomposed by `sampling.py`, and any other matroid by `partition.py`. Every other family, and
a matroid on which that gives up, takes column generation: maximise t such that a mixture of feasible sets covers
t x. If t reaches 1, the sets are cut down until they cover x exactly, which is allowed since subsets of feasible
sets are feasible. While t < 1, the LP's prices give x a total of 1. A feasible set whose price is at least 1 is
then a new column; and if there is none, those prices are an inequality that separates x.

A large graph is first cut down by `reductions.py`, and only the components of its core take those methods.
For matchings, `colouring.py` is tried on them first.
"""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from fractions import Fraction

from exact_ocrs.arithmetic.rationals import over_one_denominator
from exact_ocrs.arithmetic.simplex import LinearProgram
from exact_ocrs.constraints.colouring import coloured
from exact_ocrs.constraints.combined import Intersection
from exact_ocrs.constraints.components import components
from exact_ocrs.constraints.diagram import HeaviestSets
from exact_ocrs.constraints.family import Family, MatroidFamily
from exact_ocrs.constraints.graphic import Graphic
from exact_ocrs.constraints.packing import Inequality, Laminar, Matching, Packing
from exact_ocrs.constraints.partition import partitioned
from exact_ocrs.constraints.reductions import ReducedForests, ReducedMatchings
from exact_ocrs.constraints.sampling import systematic_sample
from exact_ocrs.constraints.sets import mask_of, members
from exact_ocrs.constraints.timetable import mixture_of, side_by_side
from exact_ocrs.limits import Budget

# Pairs of a share and a feasible set. The shares are positive and sum to one.
Decomposition = list[tuple[Fraction, int]]

# From this many elements on, work is split and reduced. The threshold algorithm's prices depend on which
# decomposition is found, so a smaller instance always gets the same one, with its sets in a standard order.
LARGE = 100
# Nothing depends on the decomposition of a matching, and column generation is slow much sooner.
_LARGE_MATCHING = 16


def decompose(family: Family, x: Sequence[Fraction], budget: Budget | None = None) -> Decomposition | Inequality:
    """A distribution over feasible sets with marginals x, or else a valid inequality that x violates."""
    budget = budget or Budget()
    if isinstance(family, Packing):
        violated = first_violated(family, x)
        if violated is not None:
            return violated
    if isinstance(family, Laminar):
        samples = systematic_sample(family.sets, x)
        return samples if family.size >= LARGE else _merged(samples)
    if family.size >= LARGE and isinstance(family, Graphic):
        return _of_reduced_forests(family, x, budget)
    if family.size >= _LARGE_MATCHING and isinstance(family, Matching):
        return _of_reduced_matchings(family, x, budget)
    return _unreduced(family, x, budget)


def has_no_core(family: Family, x: Sequence[Fraction]) -> bool:
    """Whether capacities and reductions alone show that this x, which lies in the polytope, does so."""
    if isinstance(family, Graphic):
        return not ReducedForests(family, x).core
    if isinstance(family, Matching):
        return not ReducedMatchings(family, x).core
    return isinstance(family, Laminar)


def _of_reduced_forests(graph: Graphic, x: Sequence[Fraction], budget: Budget) -> Decomposition | Inequality:
    reduced = ReducedForests(graph, x)
    overfull = reduced.overfull
    if not overfull:
        core_x = [reduced.x[edge] for edge in reduced.core]
        answer = _by_components(reduced.family, range(len(core_x)), core_x, budget)
        if not isinstance(answer, Inequality):
            core_times, unit = side_by_side(answer, x)
            return mixture_of(reduced.extended(core_times, unit), unit)
        overfull = [reduced.core[k] for k in answer.coefficients]
    crowded = mask_of(reduced.given_edges(overfull))
    return Inequality.count(crowded, graph.rank(crowded))


def _of_reduced_matchings(matching: Matching, x: Sequence[Fraction], budget: Budget) -> Decomposition | Inequality:
    reduced = ReducedMatchings(matching, x)
    answer = _by_components(matching, reduced.core, x, budget)
    if isinstance(answer, Inequality):
        return answer
    core_times, unit = side_by_side(answer, x)
    return mixture_of(reduced.extended(core_times, unit), unit)


def _by_components(
    family: Family, core: Sequence[int], x: Sequence[Fraction], budget: Budget
) -> dict[tuple[int, ...], Decomposition] | Inequality:
    """A decomposition for the elements of each component of the core, or an inequality that one of them violates."""
    mixtures = {}
    for elements, own_family, _ in components(family, core):
        own_x = [x[i] for i in elements]
        answer = None
        if isinstance(family, Matching) and isinstance(own_family, Packing):
            answer = coloured(own_family, own_x, budget)
        if answer is None:
            answer = _unreduced(own_family, own_x, budget)
        if isinstance(answer, Inequality):
            return Inequality({elements[k]: size for k, size in answer.coefficients.items()}, answer.bound)
        mixtures[tuple(elements)] = answer
    return mixtures


def _unreduced(family: Family, x: Sequence[Fraction], budget: Budget) -> Decomposition | Inequality:
    if isinstance(family, MatroidFamily):
        answer = partitioned(family, x, budget)
        if isinstance(answer, Inequality):
            return answer
        if answer is not None:
            return _merged(answer)
    return _by_column_generation(family, x, budget)


def first_violated(family: Packing, x: Sequence[Fraction]) -> Inequality | None:
    """The first of the family's own inequalities that x violates."""
    for inequality in family.inequalities:
        if inequality.left_side(x) > inequality.bound:
            return inequality
    return None


def relaxed_parts(family: Family) -> list[Family]:
    """The families whose constraints make up the relaxation: inequalities for a packing, else the hull."""
    if not isinstance(family, Intersection):
        return [family]
    leaves = []
    for part in family.parts:
        leaves += relaxed_parts(part)
    return leaves


def support(x: Sequence[Fraction]) -> int:
    """The set of the elements that are sometimes active."""
    return mask_of(i for i, probability in enumerate(x) if probability)


def marginals(size: int, decomposition: Decomposition) -> list[Fraction]:
    """For each element, the total share of the sets that hold it."""
    shares, unit = over_one_denominator(share for share, _ in decomposition)
    totals = [0] * size
    for share, (_, chosen) in zip(shares, decomposition):
        for i in members(chosen):
            totals[i] += share
    return [Fraction(total, unit) for total in totals]


def trimmed(cover: Decomposition, x: Sequence[Fraction]) -> Decomposition:
    """Sets of total share at most one that cover x, cut down to marginals x and filled up with the empty set."""
    total = sum((share for share, _ in cover), Fraction(0))
    pieces = [*cover, (1 - total, 0)]
    for i, covered in enumerate(marginals(len(x), pieces)):
        excess = covered - x[i]
        for k, (share, chosen) in enumerate(list(pieces)):
            if excess and chosen >> i & 1:
                moved = min(share, excess)
                excess -= moved
                pieces[k] = (share - moved, chosen)
                pieces.append((moved, chosen ^ 1 << i))
    return _merged(pieces)


def _merged(pieces: Iterable[tuple[Fraction, int]]) -> Decomposition:
    """Each set once, in a standard order, and none with a share of zero."""
    shares: dict[int, Fraction] = defaultdict(Fraction)
    for share, chosen in pieces:
        shares[chosen] += share
    in_order = sorted(shares, key=members)
    return [(shares[chosen], chosen) for chosen in in_order if shares[chosen]]


def _by_column_generation(family: Family, x: Sequence[Fraction], budget: Budget) -> Decomposition | Inequality:
    if not any(x):
        return [(Fraction(1), 0)]
    heaviest = HeaviestSets(family, budget)
    # Row i says that t x_i is at most the share of the sets with i. The last says that shares sum to at most 1.
    total_row = family.size
    program = LinearProgram([0] * family.size + [1], budget)
    program.add_column(1, dict(enumerate(x)))  # The variable t.
    set_of_column = {}

    vertex = program.solve()
    while vertex.value < 1:
        prices = [vertex.prices[i] if x[i] else Fraction(0) for i in range(family.size)]
        dearest = heaviest(prices)
        if sum(prices[i] for i in members(dearest)) < 1:
            return _simplest_inequality(heaviest, x, prices)
        entries = dict.fromkeys(members(dearest), -1)
        entries[total_row] = 1
        column = program.add_column(0, entries)
        set_of_column[column] = dearest
        vertex = program.solve()

    cover = []
    for column, share in vertex.variables.items():
        if column in set_of_column:
            cover.append((share, set_of_column[column]))
    return trimmed(cover, x)


def _simplest_inequality(heaviest: HeaviestSets, x: Sequence[Fraction], prices: list[Fraction]) -> Inequality:
    """A violated rank inequality on the dearest elements if there is one, as in a matroid; else the prices' own."""
    whole_prices, _ = over_one_denominator(prices)
    for level in sorted(set(whole_prices) - {0}):
        is_dear = [int(price >= level) for price in whole_prices]
        inequality = _tightest_inequality(heaviest, is_dear)
        if inequality.left_side(x) > inequality.bound:
            return inequality
    return _tightest_inequality(heaviest, whole_prices)


def _tightest_inequality(heaviest: HeaviestSets, sizes: list[int]) -> Inequality:
    """With these coefficients, and the least bound that every feasible set keeps."""
    coefficients = {i: Fraction(size) for i, size in enumerate(sizes) if size}
    bound = sum(sizes[i] for i in members(heaviest(sizes)))
    return Inequality(coefficients, Fraction(bound))
