"""The best law of a feasible set S with Pr[i in S | S - i] <= x_i. docs/stationary.md proves both bounds.

A set's weight is the product of x_i over its members, and of 1 - x_i over the other elements with x_i < 1. Its density
is its probability divided by its weight. The condition says that removing an element with x_i < 1 never lowers
the density.
"""

from fractions import Fraction
from math import comb

from ..core.constraint import Constraint, Elements
from ..core.duality import Weights, Witnesses
from ..core.problem import Problem
from ..core.rationals import total
from ..core.sets import mask_of, members
from ..core.symmetry import Symmetry
from ..errors import require
from ..limits import limit_states
from ..reading.elements import read_element, read_set, read_vector
from ..reading.numbers import number
from ..reading.shapes import Json, listed, table
from ._model import Bounds, Model, verified_symmetry
from ._one_game import refuse_minors

# Sets, each with the density of its orbit.
Law = list[tuple[int, Fraction]]
# A set, one of its elements, and the amount that flows to the set without that element.
Flow = list[tuple[int, int, Fraction]]

_ZERO = Fraction(0)
_STATES_IN_A_PATTERN = 10


class Stationary(Model):
    """The key `scheme` is the law, and `flow` has the multipliers of its conditions."""

    optimum_keys = "flow"

    def read_witnesses(self, constraint: Constraint, keys: Json) -> Witnesses:
        weights = dict(enumerate(read_vector(constraint.elements, keys["y"], "y")))
        return Witnesses(weights, [(Fraction(1), _read_law(constraint.elements, keys["scheme"]))])

    def bounds(self, problem: Problem, witnesses: Witnesses, certificate: Json) -> Bounds:
        ((_, law),) = witnesses.scheme
        flow = _read_flow(problem.elements, certificate["flow"])
        symmetry = verified_symmetry(problem, certificate)
        refuse_minors(symmetry)
        sets = _SetOrbits(problem, symmetry)
        orbits = symmetry.orbits(problem.live)
        selection = _selection(problem, sets, orbits, law)
        upper = _upper_bound(problem, sets, orbits, flow, witnesses.weights)
        return Bounds(problem.selectability(selection), upper, selection)

    def remark(self, problem: Problem, certificate: Json, is_exact: bool) -> str:
        return (
            " among the laws of a feasible set S with Pr[i in S | S - i] <= x_i; the lower bound also holds against"
            " an adaptive adversary, but the upper bound is about such laws only"
        )


class _SetOrbits:
    """The orbits of the feasible sets of live elements, each known by one of its sets, its leader.

    Sets that differ only by twins have one pattern: the one that takes the first members of each class of twins.
    """

    def __init__(self, problem: Problem, symmetry: Symmetry) -> None:
        self._problem = problem
        self._generators = symmetry.generators
        self._twins = [(mask_of(twin_class), sorted(twin_class)) for twin_class in symmetry.twins]
        # Every live element is in one class, perhaps alone.
        self.classes = sorted({symmetry.twins_of[i] for i in problem.live})
        # Only then does a generator take all the sets of one pattern to those of one pattern.
        for images in self._generators:
            moved = sorted(mask_of(images[i] for i in members(mask)) for mask in self.classes)
            require(moved == self.classes, "a generator does not take classes of twins to classes of twins")

        self._leader: dict[int, int] = {}
        # The total weight of each orbit, by its leader.
        self.weight: dict[int, Fraction] = {}
        for pattern in self._every_pattern():
            if pattern not in self._leader:
                orbit = self._orbit(pattern)
                self._leader.update(dict.fromkeys(orbit, pattern))
                self.weight[pattern] = len(orbit) * self._weight_of_pattern(pattern)

    def leader(self, chosen: int) -> int:
        """That of the set's orbit."""
        pattern = self._pattern(chosen)
        require(pattern in self._leader, "a set of the law or the flow is not a feasible set of live elements")
        return self._leader[pattern]

    def _every_pattern(self) -> list[int]:
        family = self._problem.family
        found = [(0, family.empty)]
        for mask in self.classes:
            for pattern, summary in list(found):
                for i in members(mask):
                    summary = family.add(summary, i)
                    if summary is None:
                        break
                    pattern |= 1 << i
                    found.append((pattern, summary))
                limit_states(len(found) * _STATES_IN_A_PATTERN)
        return [pattern for pattern, _ in found]

    def _pattern(self, chosen: int) -> int:
        for mask, twins in self._twins:
            count = (chosen & mask).bit_count()
            chosen = chosen & ~mask | mask_of(twins[:count])
        return chosen

    def _orbit(self, first: int) -> set[int]:
        orbit = {first}
        waiting = [first]
        while waiting:
            elements = list(members(waiting.pop()))
            images = {self._pattern(mask_of(generator[i] for i in elements)) for generator in self._generators}
            waiting += images - orbit
            orbit |= images
        return orbit

    def _weight_of_pattern(self, pattern: int) -> Fraction:
        """The total over the sets that have it."""
        numerator = denominator = 1
        for mask in self.classes:
            x = self._problem.x[mask.bit_length() - 1]
            size = mask.bit_count()
            inside = (pattern & mask).bit_count()
            numerator *= comb(size, inside)
            if x < 1:
                numerator *= x.numerator**inside * (x.denominator - x.numerator) ** (size - inside)
                denominator *= x.denominator**size
        return Fraction(numerator, denominator)


def _selection(problem: Problem, sets: _SetOrbits, orbits: list[list[int]], law: Law) -> list[Fraction]:
    """Each Pr[i in S], once the law is shown to be a stationary one."""
    density = {sets.leader(chosen): own for chosen, own in law}
    require(len(density) == len(law), "the law lists an orbit of sets twice")
    probability = {chosen: own * sets.weight[chosen] for chosen, own in density.items()}
    require(total(probability.values()) == 1, "the probabilities of the law do not sum to 1")

    for chosen, own in density.items():
        for mask in sets.classes:
            # Removing any twin gives the same pattern.
            i = (chosen & mask).bit_length() - 1
            if chosen & mask and problem.x[i] < 1:
                without = density.get(sets.leader(chosen ^ 1 << i), _ZERO)
                require(own <= without, "the law selects an element with more than its x, given the rest of the set")

    selection = [_ZERO] * problem.n
    for orbit in orbits:
        mask = mask_of(orbit)
        expected = total(own * (chosen & mask).bit_count() for chosen, own in probability.items() if chosen & mask)
        for i in orbit:
            selection[i] = expected / len(orbit)
    return selection


def _upper_bound(problem: Problem, sets: _SetOrbits, orbits: list[list[int]], flow: Flow, y: Weights) -> Fraction:
    """Flow runs towards higher densities, so under a stationary law it only raises the mean worth of a set."""
    received = dict.fromkeys(sets.weight, _ZERO)
    for chosen, i, amount in flow:
        require(bool(chosen >> i & 1) and problem.x[i] < 1, "flow must remove a member of its set that has x below 1")
        received[sets.leader(chosen)] -= amount
        received[sets.leader(chosen ^ 1 << i)] += amount
    if not problem.live:
        return Fraction(1)

    for orbit in orbits:
        require(len({y[i] for i in orbit}) == 1, "the weights y are not the same on symmetric elements")
    owed = total(problem.x[i] * y[i] for i in problem.live)
    require(owed > 0, "the weights y ask nothing of the law")
    most = max(total(y[i] for i in members(chosen)) + net / sets.weight[chosen] for chosen, net in received.items())
    # No stationary law has Pr[i in S] > x_i.
    return min(most / owed, Fraction(1))


def _read_law(elements: Elements, written: Json) -> Law:
    law = []
    for level in listed(written, "the scheme"):
        keys = table(level, "an entry of the scheme", "density sets")
        density = number(keys["density"], "a density", 0)
        for chosen in listed(keys["sets"], "the sets of a density"):
            law.append((read_set(elements, chosen, "a set of the law"), density))
    return law


def _read_flow(elements: Elements, written: Json) -> Flow:
    flow = []
    for entry in listed(written, "the flow"):
        keys = table(entry, "an entry of the flow", "set without amount")
        chosen = read_set(elements, keys["set"], "a set of the flow")
        flow.append((chosen, read_element(elements, keys["without"]), number(keys["amount"], "an amount of flow", 0)))
    return flow


MODEL = Stationary()
