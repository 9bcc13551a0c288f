"""The prophet instances that a search moves among: a distribution on a few values for each element, or one for all.

Hard instances have a rare huge value. So the start has one, and one move makes a value rarer and larger at once.
"""

import random
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from fractions import Fraction

from exact_ocrs.explore.search.dependent import dependent_keys
from exact_ocrs.explore.search.moves import random_factor
from exact_ocrs.explore.search.objective import Objective
from exact_ocrs.explore.search.simplifying import roundings
from exact_ocrs.problems.fields import Document
from exact_ocrs.problems.problem import Order
from exact_ocrs.reading.dependence import require_compatible
from exact_ocrs.reading.kinds import read_constraint

# Pairs of a whole value and a whole weight, to which its probability is proportional.
_Atoms = tuple[tuple[int, int], ...]
_LARGEST = 10**7
_DIVISORS = (1000, 100, 10, 5, 3, 2)


@dataclass(frozen=True)
class Laws:
    """The distributions, and an order."""

    atoms: tuple[_Atoms, ...]
    order: Order

    def with_atoms(self, i: int, atoms: _Atoms) -> "Laws":
        """The same with another distribution number i."""
        return replace(self, atoms=(*self.atoms[:i], atoms, *self.atoms[i + 1 :]))


class Distributions:
    """The candidates on one constraint, with at most `support` values in each distribution."""

    def __init__(self, document: Document, objective: Objective, support: int, identical: bool) -> None:
        self._ground, _, self._keys = read_constraint(document)
        if "relaxation" in document:
            self._keys["relaxation"] = document["relaxation"]
        self._support = support
        self._identical = identical
        dependent = dependent_keys(document, self._keys, self._ground)
        if dependent is not None:
            self._keys |= dependent.keys
            require_compatible(self._keys | {"values": []})
        self._varies_order = objective.uses_order and "batches" not in self._keys

    def document(self, laws: Laws) -> Document:
        """The instance."""
        values = []
        for atoms in laws.atoms:
            total = sum(weight for _, weight in atoms)
            values.append([[value, Fraction(weight, total)] for value, weight in atoms])
        if self._identical:
            values *= self._ground.size
        if "batches" in self._keys:
            return self._keys | {"values": values}
        return self._keys | {"values": values, "order": self._ground.in_order(laws.order)}

    def start(self, rng: random.Random) -> Laws:
        """A random candidate."""
        size = self._ground.size
        count = min(1, size) if self._identical else size
        return Laws(tuple(self._random_atoms(rng) for _ in range(count)), tuple(range(size)))

    def neighbour(self, laws: Laws, rng: random.Random) -> Laws:
        """The candidate after one random move."""
        if not laws.atoms:
            return laws
        if self._varies_order and rng.random() < 0.1:
            order = list(laws.order)
            moved = order.pop(rng.randrange(len(order)))
            order.insert(rng.randrange(len(laws.order)), moved)
            return replace(laws, order=tuple(order))
        i = rng.randrange(len(laws.atoms))
        atoms = list(laws.atoms[i])
        k = rng.randrange(len(atoms))
        value, weight = atoms[k]
        factor = random_factor(rng)
        scaled = _clamped(value * factor)
        moves = [(scaled, weight), (value, _clamped(weight * factor)), (scaled, _clamped(weight / factor))]
        atoms[k] = (0, weight) if rng.random() < 0.05 else rng.choice(moves)
        return laws.with_atoms(i, tuple(atoms))

    def simplified(self, laws: Laws, is_counterexample: Callable[[Laws], bool]) -> Laws:
        """Take the first simpler counterexample, again and again. Each lowers a count or a total, so this ends."""
        while True:
            simpler = next(filter(is_counterexample, _simpler(laws)), None)
            if simpler is None:
                return laws
            laws = simpler

    def _random_atoms(self, rng: random.Random) -> _Atoms:
        atoms = [(int(10 ** rng.uniform(1, 3)), int(10 ** rng.uniform(4, 5))) for _ in range(self._support)]
        if self._support > 1:
            value, weight = atoms[-1]
            rarity = 10 ** rng.uniform(0, 3)
            atoms[-1] = (_clamped(value * rarity), _clamped(weight / rarity))
        return tuple(atoms)


def _simpler(laws: Laws) -> Iterator[Laws]:
    for divisor in _DIVISORS:
        smaller = tuple(_divided(atoms, divisor) for atoms in laws.atoms)
        if smaller != laws.atoms and any(value for atoms in smaller for value, _ in atoms):
            yield replace(laws, atoms=smaller)
    for i, atoms in enumerate(laws.atoms):
        if len(atoms) > 1:
            for k in range(len(atoms)):
                yield laws.with_atoms(i, atoms[:k] + atoms[k + 1 :])
        values, weights = zip(*atoms)
        for rounded in roundings(weights):
            yield laws.with_atoms(i, tuple(zip(values, rounded)))


def _divided(atoms: _Atoms, divisor: int) -> _Atoms:
    return tuple((round(Fraction(value, divisor)), weight) for value, weight in atoms)


def _clamped(number: float) -> int:
    return max(1, min(_LARGEST, round(number)))
