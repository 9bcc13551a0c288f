"""Edmonds' matroid partition, on weighted sets: x as a mixture of independent sets, or a reason why it is none.

The mixture starts as the empty set alone, and each element's probability is then raised to its x. To add element
i to a set that spans it, another member j of the circuit must leave. Then j must enter another set, and so on,
until some element fits without a circuit. Along a shortest such chain all the sets stay independent, and every
element but i keeps its probability.

If no chain ends, let R be the elements that the search reached. Each set of the mixture then holds a basis of R,
so the mixture already gives R a total of rank(R). As i is in R and is still owed something, x(R) > rank(R).
"""

from collections.abc import Callable, Sequence
from fractions import Fraction
from functools import cache

from exact_ocrs.arithmetic.rationals import over_one_denominator
from exact_ocrs.constraints.family import MatroidFamily
from exact_ocrs.constraints.packing import Inequality
from exact_ocrs.constraints.sets import members
from exact_ocrs.limits import Budget

# For each set that a chain changes, the elements that enter or leave it.
_Changes = dict[int, int]
# As `MatroidFamily.circuits_with`.
_Circuits = Callable[[int], Callable[[int], int]]

_CHAINS_PER_ELEMENT = 20


def partitioned(
    matroid: MatroidFamily, x: Sequence[Fraction], budget: Budget
) -> list[tuple[Fraction, int]] | Inequality | None:
    """Independent sets with their shares, or a violated rank inequality. Gives up, with None, if steps stay tiny."""
    # Probabilities are whole numbers from here on, and `unit` stands for 1.
    owed, unit = over_one_denominator(x)
    shares = {0: unit}
    chains_left = _CHAINS_PER_ELEMENT * matroid.size

    @cache
    def circuits_with(independent: int) -> Callable[[int], int]:
        return cache(matroid.circuits_with(independent))

    for element in _largest_first(dict(enumerate(owed))):
        while owed[element]:
            budget.tick()
            if chains_left == 0:
                return None
            chains_left -= 1
            changes, reached = _shortest_chain(element, _largest_first(shares), circuits_with)
            if changes is None:
                return Inequality.count(reached, matroid.rank(reached))
            available = min(shares[chosen] for chosen in changes)
            moved = min(owed[element], available)
            owed[element] -= moved
            shares = _after_changes(shares, changes, moved)
    return [(Fraction(share, unit), chosen) for chosen, share in shares.items()]


def _largest_first(amounts: dict[int, int]) -> list[int]:
    return sorted(amounts, key=lambda key: -amounts[key])


def _shortest_chain(element: int, sets: list[int], circuits_with: _Circuits) -> tuple[_Changes | None, int]:
    """By breadth-first search: the changes that make room for the element, if any do, and the elements reached."""
    queue: list[tuple[int, _Changes]] = [(element, {})]
    reached = 1 << element
    for i, changes in queue:  # The queue grows as it is read.
        for chosen in sets:
            if chosen >> i & 1:
                continue
            with_i = changes.get(chosen, 0) ^ 1 << i
            circuit = circuits_with(chosen)(i)
            if not circuit:
                return changes | {chosen: with_i}, reached
            for j in members(circuit & ~reached):
                with_i_for_j = with_i ^ 1 << j
                queue.append((j, changes | {chosen: with_i_for_j}))
            reached |= circuit
    return None, reached


def _after_changes(shares: dict[int, int], changes: _Changes, moved: int) -> dict[int, int]:
    """The mixture once `moved` of each changed set's share has gone to its new version."""
    after = dict(shares)
    for chosen, flipped in changes.items():
        changed = chosen ^ flipped
        after[chosen] -= moved
        after[changed] = after.get(changed, 0) + moved
    return {chosen: share for chosen, share in after.items() if share}
