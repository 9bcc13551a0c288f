"""An adversary names each next element after seeing every activation and decision so far.

The certificate has a strategy for each side. Against the scheme, a backward pass finds each element's worst adversary.
Against the adversary, another bounds what any scheme earns. docs/adaptive.md says why both hold for players that also
see the activations.
"""

from fractions import Fraction
from typing import TYPE_CHECKING, NamedTuple

from ..core.constraint import Constraint, Elements
from ..core.duality import Weights, Witnesses
from ..core.positions import Position, Positions
from ..core.problem import Problem
from ..core.rationals import total
from ..errors import require
from ..limits import limit_states
from ..reading.elements import read_element, read_vector
from ..reading.numbers import number, whole
from ..reading.shapes import Json, listed, table
from ._model import Bounds, Model, verified_symmetry
from ._one_game import refuse_minors

if TYPE_CHECKING:
    from ._covering import Covering

# A number for each orbit of a position, by its leader. It is 0 where it is missing.
ByOrbit = dict[int, Fraction]

_ZERO = Fraction(0)


class Step(NamedTuple):
    """An arrival, its chance of acceptance or its weight, and the entry that follows each decision, if one does."""

    element: int
    amount: Fraction
    skipped: int | None
    taken: int | None


# Each entry refers only to earlier ones, and the last is the start.
Strategy = list[list[Step]]


class Adaptive(Model):
    """The key `scheme` is one strategy, and `adversary` the other."""

    optimum_keys = "adversary"

    def read_witnesses(self, constraint: Constraint, keys: Json) -> Witnesses:
        weights = dict(enumerate(read_vector(constraint.elements, keys["y"], "y")))
        plans = _read_strategy(constraint.elements, keys["scheme"], "the scheme", "accept", highest=1)
        return Witnesses(weights, [(Fraction(1), plans)])

    def bounds(self, problem: Problem, witnesses: Witnesses, certificate: Json) -> Bounds:
        ((_, plans),) = witnesses.scheme
        attacks = _read_strategy(problem.elements, certificate["adversary"], "the adversary", "weight", highest=None)
        symmetry = verified_symmetry(problem, certificate)
        refuse_minors(symmetry)
        root = Positions(problem.family, problem.live, symmetry).root

        chances = _WorstAdversaries(problem.x, plans).chances(root, _start(plans))
        selection = [_ZERO] * problem.n
        for i, leader in root.leader.items():
            selection[i] = problem.x[i] * chances.get(leader, _ZERO)
        upper = _upper_bound(problem, root, attacks, witnesses.weights)
        return Bounds(problem.selectability(selection), upper, selection)

    def covering(self, constraint: Constraint) -> "Covering":
        from ._adaptive_covering import AgainstAdversary

        return AgainstAdversary(constraint)


def attack_inequality(elements: Elements, root: Position, x: list[Fraction], written: Json) -> tuple[ByOrbit, Fraction]:
    """For a key `adversary`: the weights that it carries, and the most that a scheme earns of them."""
    attacks = _read_strategy(elements, written, "the adversary", "weight", highest=None)
    return _BestSchemes(x, attacks).inequality(root, _start(attacks))


class _WorstAdversaries:
    """The least Pr[selected | active] that an adversary can leave an element, under a plan of the scheme."""

    def __init__(self, x: list[Fraction], plans: Strategy) -> None:
        self._x = x
        self._plans = plans
        self._known: dict[tuple[Position, int], ByOrbit] = {}

    def chances(self, position: Position, entry: int | None) -> ByOrbit:
        """Without a plan, everything is refused."""
        if entry is None:
            return {}
        if (position, entry) not in self._known:
            self._known[position, entry] = self._least(position, self._plans[entry])
            limit_states(len(self._known))
        return self._known[position, entry]

    def _least(self, position: Position, steps: list[Step]) -> ByOrbit:
        answered = [step.element for step in steps]
        require(answered == position.leaders, "a plan does not answer exactly the elements that can come next")
        # The adversary names the element itself now, or first another of its factor.
        least = {step.element: step.amount for step in steps}
        for step in steps:
            skipped, taken = position.moves[step.element]
            if_skipped = self.chances(skipped, step.skipped)
            if_taken = self.chances(taken, step.taken)
            takes = self._x[step.element] * step.amount
            for later in skipped.leaders:
                chance = (1 - takes) * if_skipped.get(later, _ZERO) + takes * if_taken.get(later, _ZERO)
                orbit = position.leader[later]
                least[orbit] = min(least[orbit], chance)
        return least


class _BestSchemes:
    """An attack proves an inequality for every scheme: the sum of weight times mean chance, over orbits, is at most."""

    def __init__(self, x: list[Fraction], attacks: Strategy) -> None:
        self._x = x
        self._attacks = attacks
        self._known: dict[tuple[Position, int], tuple[ByOrbit, Fraction]] = {}

    def inequality(self, position: Position, entry: int | None) -> tuple[ByOrbit, Fraction]:
        """The weights, and the most that a scheme earns."""
        if entry is None:
            return {}, _ZERO
        if (position, entry) not in self._known:
            self._known[position, entry] = self._sum(position, self._attacks[entry])
            limit_states(len(self._known))
        return self._known[position, entry]

    def _sum(self, position: Position, steps: list[Step]) -> tuple[ByOrbit, Fraction]:
        weights = dict.fromkeys(position.leaders, _ZERO)
        most = _ZERO
        for step in steps:
            require(step.element in position.moves, "the adversary names an element that cannot come next")
            skipped, taken = position.moves[step.element]
            if_skipped, most_if_skipped = self.inequality(skipped, step.skipped)
            if_taken, most_if_taken = self.inequality(taken, step.taken)

            weights[step.element] += step.amount
            for later, weight in if_skipped.items():
                # Weight is carried only as far as both outcomes carry it. An excluded element gets nothing anyway.
                if later in taken.leader:
                    weight = min(weight, if_taken.get(later, _ZERO))
                weights[position.leader[later]] += weight

            # Taking never helps the others: whatever can follow it can also follow skipping.
            loss = self._x[step.element] * max(most_if_skipped - most_if_taken, _ZERO)
            most += most_if_skipped + max(step.amount - loss, _ZERO)
        return weights, most


def _upper_bound(problem: Problem, root: Position, attacks: Strategy, y: Weights) -> Fraction:
    """A c-selectable scheme earns at least c times the sum of x_i y_i, if the adversary carries that much weight."""
    weights, most = _BestSchemes(problem.x, attacks).inequality(root, _start(attacks))
    if not problem.live:
        return Fraction(1)
    claimed = dict.fromkeys(root.leaders, _ZERO)
    for i, leader in root.leader.items():
        claimed[leader] += problem.x[i] * y[i]
    for leader, weight in claimed.items():
        require(weight <= weights.get(leader, _ZERO), "the weights y are more than the adversary carries")
    owed = total(problem.x[i] * y[i] for i in problem.live)
    require(owed > 0, "the weights y give the adversary no element to harm")
    return most / owed


def _start(strategy: Strategy) -> int | None:
    return len(strategy) - 1 if strategy else None


def _read_strategy(elements: Elements, written: Json, place: str, amount: str, highest: int | None) -> Strategy:
    strategy: Strategy = []
    for entry in listed(written, place):
        steps = []
        for step in listed(entry, f"an entry of {place}"):
            keys = table(step, f"a step of {place}", f"element {amount}", "skipped taken")
            steps.append(
                Step(
                    element=read_element(elements, keys["element"]),
                    amount=number(keys[amount], f"a step's {amount}", 0, highest),
                    skipped=_read_reference(keys, "skipped", len(strategy)),
                    taken=_read_reference(keys, "taken", len(strategy)),
                )
            )
        strategy.append(steps)
    return strategy


def _read_reference(keys: Json, outcome: str, earlier: int) -> int | None:
    if outcome not in keys:
        return None
    entry = whole(keys[outcome], f"a step's {outcome}")
    require(entry < earlier, "a step refers to an entry that is not an earlier one")
    return entry


MODEL = Adaptive()
