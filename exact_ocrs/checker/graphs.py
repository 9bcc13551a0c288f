"""The states of an online algorithm, and the two passes over them."""

from collections import defaultdict
from collections.abc import Callable, Collection, Hashable, Mapping, Sequence
from fractions import Fraction
from math import lcm, prod
from typing import Any

from .families import Family
from .reading import Rational, limit_states, part

# What a selection counts toward: an element, or a prefix of an order that ends in the element.
Row = Any
# States that are all played out, each on its own. Their values add.
States = Collection[int]
# The row of an element that may come next, the number of such elements, and the states after skipping and taking.
Move = tuple[Row, int, States, States]
# The state in which an element arrives after a history, or None if it cannot be taken there.
Locate = Callable[[int, tuple[int, ...], int, int], tuple[int, Row] | None]


class Graph:
    """In a state, each of its elements is equally likely to come next. `rising` has children before parents."""

    def __init__(self, x: Mapping[Row, Fraction], scale: int) -> None:
        self.moves: list[list[Move]] = []
        self.rising: Sequence[int] = ()
        self.roots: list[tuple[Fraction, States]] = []
        self.locate: Locate | None = None
        self.x = x
        # Any scale gives the same exact results. A good one keeps the numbers whole.
        self._scale = scale
        self._unit = lcm(*(p.denominator for p in x.values()))
        self._active = {row: int(p * self._unit) for row, p in x.items()}

    def best_algorithm(self, y: Mapping[Row, Fraction]) -> tuple[Fraction, list[int]]:
        """The most that an online algorithm earns if an active element is worth y, and where it accepts.

        V(s) is the mean over the moves of V(skip) + max(0, x y + x (V(take) - V(skip))).
        Bit k of a state's entry is set if its move k has a positive gain.
        """
        unit, active = self._unit, self._active
        scale = self._scale * lcm(*((y[row] * x).denominator for row, x in self.x.items()))
        worth = {row: int(y[row] * x * scale) * unit for row, x in self.x.items()}
        value: list[Rational] = [0] * len(self.moves)
        accepts, of = [0] * len(self.moves), value.__getitem__
        for state in self.rising:
            skipping: Rational = 0
            gains: Rational = 0
            elements = 0
            for k, (row, count, skip, take) in enumerate(self.moves[state]):
                skipped = sum(map(of, skip))
                if (gain := worth[row] + active[row] * (sum(map(of, take)) - skipped)) > 0:
                    gains += count * gain
                    accepts[state] |= 1 << k
                skipping += count * skipped
                elements += count
            value[state] = part(skipping * unit + gains, elements * unit)
        return sum((w * sum(map(of, root)) for w, root in self.roots), Fraction(0)) / scale, accepts

    def selection(
        self, accepts: Sequence[int], decisions: Mapping[tuple[int, Row], Fraction], denominator: int = 1
    ) -> dict[Row, Fraction]:
        """Each row's expected number of selections, if the `decisions` replace `accepts` where they apply."""
        unit, active, decided = self._unit, self._active, {state for state, _ in decisions}
        scale = self._scale * denominator * lcm(*(weight.denominator for weight, _ in self.roots))
        mass: list[Rational] = [0] * len(self.moves)
        selected: dict[Row, Rational] = dict.fromkeys(self.x, 0)
        for weight, root in self.roots:
            for state in root:
                mass[state] += int(weight * scale)
        for state in reversed(self.rising):
            if not mass[state]:
                continue
            share, mass[state] = part(mass[state], sum(move[1] for move in self.moves[state])), 0
            for k, (row, count, skip, take) in enumerate(self.moves[state]):
                chance: Rational = accepts[state] >> k & 1
                if state in decided:
                    chance = decisions.get((state, row), chance)
                left = share * count
                if chance:
                    taken = part(left * (active[row] * chance.numerator), unit * chance.denominator)
                    selected[row] += taken
                    left -= taken
                    for child in take:
                        mass[child] += taken
                for child in skip:
                    mass[child] += left
        return {row: Fraction(total, scale) for row, total in selected.items()}


def diagram(family: Family, order: Sequence[int], nodes: dict[tuple[int, int, int], int], by_step: bool = False) -> int:
    """The node of the family on the elements of `order`. New nodes (element, skip, take) are numbered from 1.

    Node 0 holds the empty set alone. Two nodes are equal exactly when their families are.
    With `by_step`, a node names its element by its place in the order.
    """
    layers: list[list[tuple[int, int | None]]] = []
    summaries: Collection[Hashable] = [family.empty]
    for step, i in enumerate(order):
        forget, following = family.forgetter(order[step + 1 :]), defaultdict[Hashable, int]()
        following.default_factory = following.__len__
        outcomes = ((summary, family.add(summary, i)) for summary in summaries)
        layers.append([(following[forget(s)], None if t is None else following[forget(t)]) for s, t in outcomes])
        limit_states(sum(map(len, layers)) + 4 * len(following))
        summaries = following
    below = [0] * len(summaries)
    for step in reversed(range(len(order))):
        name = step if by_step else order[step]
        below = [
            below[skip] if take is None else nodes.setdefault((name, below[skip], below[take]), len(nodes) + 1)
            for skip, take in layers.pop()
        ]
    return below[0]


def known_order_graph(family: Family, x: Sequence[Fraction], orders: Sequence[tuple[Fraction, Sequence[int]]]) -> Graph:
    """The scheme is told which of the orders was drawn. Its states are the nodes of their diagrams."""
    graph = Graph({i: p for i, p in enumerate(x) if p}, prod(p.denominator for p in x))
    nodes: dict[tuple[int, int, int], int] = {}
    roots = [diagram(family, [i for i in order if x[i]], nodes) for _, order in orders]
    alone: list[States] = [(), *((node,) for node in nodes.values())]
    graph.moves = [[], *([(i, 1, alone[skip], alone[take])] for i, skip, take in nodes)]
    graph.rising = range(1, len(graph.moves))
    graph.roots = [(weight, alone[root]) for (weight, _), root in zip(orders, roots)]

    def locate(branch: int, arrived: tuple[int, ...], selected: int, element: int) -> tuple[int, Row] | None:
        states = graph.roots[branch][1]
        while states:
            (state,) = states
            i, _, skip, take = graph.moves[state][0]
            if i == element:
                return None if selected else (state, i)
            states, selected = take if selected >> i & 1 else skip, selected & ~(1 << i)
        return None

    graph.locate = locate
    return graph
