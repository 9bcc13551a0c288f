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
from exact_ocrs.constraints.graphic import Graphic
from exact_ocrs.constraints.packing import Inequality
from exact_ocrs.constraints.sets import members
from exact_ocrs.limits import Budget

# For each set that a chain changes, the elements that enter or leave it.
_Changes = dict[int, int]

_CHAINS_PER_ELEMENT = 20


def partitioned(
    matroid: MatroidFamily, x: Sequence[Fraction], budget: Budget
) -> list[tuple[Fraction, int]] | Inequality | None:
    """Independent sets with their shares, or a violated rank inequality. Gives up, with None, if steps stay tiny."""
    # Probabilities are whole numbers from here on, and `unit` stands for 1.
    owed, unit = over_one_denominator(x)
    shares = {0: unit}
    chains_left = _CHAINS_PER_ELEMENT * matroid.size

    circuits = _GraphCircuits(matroid) if isinstance(matroid, Graphic) else _Circuits(matroid)
    for element in _largest_first(dict(enumerate(owed))):
        while owed[element]:
            budget.tick()
            if chains_left == 0:
                return None
            chains_left -= 1
            changes, reached = _shortest_chain(element, _largest_first(shares), circuits)
            if changes is None:
                return Inequality.count(reached, matroid.rank(reached))
            available = min(shares[chosen] for chosen in changes)
            moved = min(owed[element], available)
            owed[element] -= moved
            shares = _after_changes(shares, changes, moved)
            circuits.follow(changes, shares)
    return [(Fraction(share, unit), chosen) for chosen, share in shares.items()]


class _Circuits:
    """The circuits that an element closes with the sets of the mixture, remembered for as long as a set is in it."""

    def __init__(self, matroid: MatroidFamily) -> None:
        self._matroid = matroid
        self._known: dict[int, Callable[[int], int]] = {}

    def closed_by(self, chosen: int, i: int) -> int:
        if chosen not in self._known:
            self._known[chosen] = cache(self._matroid.circuits_with(chosen))
        return self._known[chosen](i)

    def fits(self, chosen: int, i: int) -> bool:
        return not self.closed_by(chosen, i)

    def follow(self, changes: _Changes, shares: dict[int, int]) -> None:
        """The changes have been made, and have left these sets."""
        for chosen in changes.keys() - shares.keys():
            self._known.pop(chosen, None)


class _GraphCircuits(_Circuits):
    """Most edges fit at once, and a forest's trees show that without its paths, which are dear in a large graph.

    The trees are a string with a letter for each vertex. An edge leaves only a circuit, which parts no tree.
    """

    def __init__(self, graph: Graphic) -> None:
        super().__init__(graph)
        self._edges = graph.edges
        self._trees = {0: "".join(map(chr, range(graph.vertices)))}

    def fits(self, chosen: int, i: int) -> bool:
        trees = self._trees[chosen]
        u, v = self._edges[i]
        return trees[u] != trees[v]

    def follow(self, changes: _Changes, shares: dict[int, int]) -> None:
        super().follow(changes, shares)
        for chosen, flipped in changes.items():
            trees = self._trees[chosen]
            for i in members(flipped & ~chosen):
                u, v = self._edges[i]
                trees = trees.replace(trees[u], trees[v])
            self._trees[chosen ^ flipped] = trees
        for chosen in changes.keys() - shares.keys():
            del self._trees[chosen]


def _largest_first(amounts: dict[int, int]) -> list[int]:
    return sorted(amounts, key=lambda key: -amounts[key])


def _shortest_chain(element: int, sets: list[int], circuits: _Circuits) -> tuple[_Changes | None, int]:
    """By breadth-first search: the changes that make room for the element, if any do, and the elements reached."""
    queue: list[tuple[int, _Changes]] = [(element, {})]
    reached = 1 << element
    for i, changes in queue:  # The queue grows as it is read.
        without_i = [chosen for chosen in sets if not chosen >> i & 1]
        for chosen in without_i:
            if circuits.fits(chosen, i):
                return changes | {chosen: changes.get(chosen, 0) ^ 1 << i}, reached
        for chosen in without_i:
            with_i = changes.get(chosen, 0) ^ 1 << i
            circuit = circuits.closed_by(chosen, i)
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
