"""From an answer to the LP of promises to a strategy for each side, and to the bound that each proves.

Both bounds are computed afresh, backwards, so they hold whatever the answer was. For the exact optimum they meet.
docs/adaptive.md gives the two recurrences, and says why they are sound.
"""

from collections.abc import Sequence
from fractions import Fraction
from typing import NamedTuple

from flint import fmpq

from exact_ocrs.arithmetic.rationals import to_fmpq, to_fraction
from exact_ocrs.limits import Budget
from exact_ocrs.optimum.promises import CONSTANT, Branch, Node, PromiseProgram

_ZERO = fmpq(0)
_ONE = fmpq(1)


class Step(NamedTuple):
    """An element's arrival, with the entries that come after each decision, by their places in the strategy.

    For the scheme, `amount` is the chance of accepting. For the adversary, it is the weight on this very element.
    """

    element: int
    amount: Fraction
    skipped: int | None
    taken: int | None


# Its entries. Each refers only to earlier ones, and the last is the start.
Strategy = list[tuple[Step, ...]]


class _Planned(NamedTuple):
    """An entry of the scheme, and the chance that it secures for each orbit."""

    place: int | None
    chances: dict[int, fmpq]


class Plans:
    """The scheme that tries to keep the promises, and the `chances` that it has against the worst adversaries.

    With a `grid`, each chance of accepting is rounded down to a multiple of one over it.
    """

    def __init__(
        self, program: PromiseProgram, values: list[Fraction], x: Sequence[Fraction], grid: int | None, budget: Budget
    ) -> None:
        self._scale = program.scale
        self._values = [to_fmpq(value) for value in values]
        self._x = [to_fmpq(chance) for chance in x]
        self._grid = grid
        self._budget = budget
        self._places: dict[tuple[Step, ...], int] = {}
        self._known: dict[Node, _Planned] = {}
        start = self._planned(program.root)
        self.strategy: Strategy = list(self._places)
        self.chances = {i: to_fraction(start.chances[leader]) for i, leader in program.root.position.leader.items()}

    def _planned(self, node: Node | None) -> _Planned:
        if node is None:
            return _Planned(None, {})
        if node not in self._known:
            self._budget.tick()
            self._known[node] = self._plan(node)
        return self._known[node]

    def _plan(self, node: Node) -> _Planned:
        mass = self._mass(node)
        chances = dict.fromkeys(node.position.orbits, _ONE)
        steps = []
        for branch in node.branches:
            i = branch.move.element
            accept = self._acceptance(node, branch, mass)
            takes = self._x[i] * accept
            # What cannot happen needs no plan.
            skipped = self._planned(branch.skipped if takes < 1 else None)
            taken = self._planned(branch.taken if takes else None)
            steps.append(Step(i, to_fraction(accept), skipped.place, taken.place))

            chances[i] = min(chances[i], accept)
            for later in branch.move.skipped.orbits:
                chance = (1 - takes) * skipped.chances.get(later, _ZERO) + takes * taken.chances.get(later, _ZERO)
                leader = node.position.leader[later]
                chances[leader] = min(chances[leader], chance)
        return _Planned(self._places.setdefault(tuple(steps), len(self._places)), chances)

    def _mass(self, node: Node) -> fmpq:
        scaled = _ZERO
        for variable, coefficient in node.mass.items():
            scaled += coefficient if variable == CONSTANT else coefficient * self._values[variable]
        return scaled / self._scale

    def _acceptance(self, node: Node, branch: Branch, mass: fmpq) -> fmpq:
        if branch.skipped is None:  # Taking it hinders nothing.
            return _ONE
        first, *others = node.promises[branch.move.element]
        promise = self._values[first] - sum(self._values[variable] for variable in others)
        if promise <= 0 or mass <= 0:
            return _ZERO
        accept = min(promise / mass, _ONE)
        return accept if self._grid is None else fmpq((accept * self._grid).floor(), self._grid)


class _Attacked(NamedTuple):
    """An entry of the adversary, the weight that it puts on each orbit, and the most that a scheme earns of that."""

    place: int | None
    weights: dict[int, fmpq]
    most: fmpq


_UNATTACKED = _Attacked(None, {}, _ZERO)


class Attacks:
    """The adversary that the prices describe. Against it, no scheme earns over `most` of the orbits' `weights`.

    A price is the weight on an element that is named last. On any other, the weight is what makes accepting it
    exactly as good as refusing it.
    """

    def __init__(self, program: PromiseProgram, prices: list[Fraction], x: Sequence[Fraction], budget: Budget) -> None:
        self._prices = [to_fmpq(price) for price in prices]
        self._x = [to_fmpq(chance) for chance in x]
        self._budget = budget
        self._seen: set[Node] = set()
        self.strategy: Strategy = []
        start = self._attacked(program.root)
        self.weights = {leader: to_fraction(weight) for leader, weight in start.weights.items()}
        self.most = to_fraction(start.most)
        if self.most >= sum(self.weights.values()):
            # Poor prices prove nothing. Naming one element at once shows at least that c <= 1.
            first, *others = program.root.position.orbits
            self.most = Fraction(1)
            self.strategy = [(Step(first, self.most, None, None),)]
            self.weights = {first: self.most} | dict.fromkeys(others, Fraction(0))

    def _attacked(self, node: Node | None) -> _Attacked:
        # Where histories have merged, the first of them gets all the weight.
        if node is None or node in self._seen:
            return _UNATTACKED
        self._seen.add(node)
        self._budget.tick()
        weights = dict.fromkeys(node.position.orbits, _ZERO)
        most = _ZERO
        steps = []
        for branch in node.branches:
            i = branch.move.element
            skipped = self._attacked(branch.skipped)
            taken = self._attacked(branch.taken)
            price = _ZERO if branch.row is None else self._prices[branch.row]
            if not price and not skipped.most:
                continue
            own = price + self._x[i] * max(skipped.most - taken.most, _ZERO)
            steps.append(Step(i, to_fraction(own), skipped.place, taken.place))

            most += price + skipped.most
            weights[i] += own
            for later, weight in skipped.weights.items():
                if later in branch.move.taken.orbits:
                    weight = min(weight, taken.weights.get(later, _ZERO))
                weights[node.position.leader[later]] += weight
        if not steps:
            return _UNATTACKED
        self.strategy.append(tuple(steps))
        return _Attacked(len(self.strategy) - 1, weights, most)
