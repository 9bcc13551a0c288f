"""The instances that a search moves among, and its moves."""

import random
from collections.abc import Iterator
from dataclasses import dataclass, replace
from fractions import Fraction

from exact_ocrs.constraints.family import MatroidFamily
from exact_ocrs.constraints.packing import Packing
from exact_ocrs.constraints.points import random_maximal_set
from exact_ocrs.constraints.polytope import marginals, support
from exact_ocrs.constraints.sets import members
from exact_ocrs.problems.fields import Document
from exact_ocrs.problems.problem import Order, spell_decomposition
from exact_ocrs.problems.restriction import restricted
from exact_ocrs.reading.kinds import read_constraint
from exact_ocrs.reading.point import read_problem
from exact_ocrs.reading.sources import with_point

_HEAVIEST = 10**6
_SMALL_TOTALS = (*range(1, 21), *(digit * 10**power for power in range(1, 7) for digit in (3, 5, 10)))


@dataclass(frozen=True)
class Candidate:
    """Feasible sets with whole weights, whose average is x; an order; and values."""

    sets: tuple[tuple[int, int], ...]
    order: Order
    y: tuple[int, ...]


class Space:
    """Every candidate is admissible by construction, so a search never meets the polytope's boundary by surprise.

    In the relaxation of a matching or a knapsack, the sets are single elements, which grow in proportion to their
    weights until an inequality stops them.
    """

    def __init__(self, document: Document, with_order: bool, with_values: bool, held: Document) -> None:
        """`held` may give x or y, which then stay as they are."""
        self._ground, self._family, self._keys = read_constraint(document)
        self._with_order = with_order
        self._with_values = with_values and "y" not in held
        self._with_decomposition = with_values and "x" not in held
        relaxed = str(document.get("relaxation")).strip().lower() == "true"
        self._relaxed = relaxed and isinstance(self._family, Packing) and not isinstance(self._family, MatroidFamily)
        self._keys |= {"relaxation": True} if relaxed else {}
        given = read_problem(with_point(self._keys, held.get("x", 0), held.get("y"))) if held else None
        self._held_x = given.x if given and "x" in held else None
        self._held_y = given.y if given else None

    def start(self, rng: random.Random) -> Candidate:
        n = self._family.size
        if self._relaxed:
            sets = [self._family.feasible(1 << i) << i for i in range(n)] or [0]
        else:
            sets = [random_maximal_set(self._family, rng) for _ in range(rng.randint(2, n + 2))]
        weighted = tuple((_size(rng), chosen) for chosen in dict.fromkeys(sets))
        order = rng.sample(range(n), n) if self._with_order else range(n)
        return Candidate(weighted, tuple(order), tuple(_size(rng) for _ in range(n)))

    def neighbour(self, candidate: Candidate, rng: random.Random) -> Candidate:
        sets, order, y, n = list(candidate.sets), list(candidate.order), list(candidate.y), self._family.size
        k, i = rng.randrange(len(sets)), rng.randrange(n or 1)
        weight, chosen = sets[k]
        moves = []
        if self._held_x is None:
            moves += ["scale"] * 3 + ["copy"] + ["exchange", "add", "drop"] * (not self._relaxed)
        if n and self._with_order:
            moves += ["order"] * 3
        if n and self._with_values:
            moves += ["value", "values", "rarer"]
        if not moves:
            return candidate
        match rng.choice(moves):
            case "scale":
                sets[k] = _scaled(weight, rng), chosen
            case "copy":
                sets[k] = rng.choice(sets)[0], chosen
            case "exchange":
                sets[k] = weight, random_maximal_set(self._family, rng, chosen & rng.getrandbits(n))
            case "add" if len(sets) <= n + 1:
                sets.append((_scaled(min(sets)[0], rng), random_maximal_set(self._family, rng)))
            case "drop" if len(sets) > 1:
                del sets[k]
            case "order":
                order.insert(rng.randrange(n), order.pop(i))
            case "value":
                y[i] = _scaled(y[i], rng)
            case "values" | "rarer" as move:  # Hard instances hide their value in rare sets.
                factor = _factor(rng)
                sets[k] = _clamped(weight / factor) if move == "rarer" else weight, chosen
                y = [_clamped(value * factor) if chosen >> j & 1 else value for j, value in enumerate(y)]
        return Candidate(tuple(sets), tuple(order), tuple(y))

    def smaller(self, candidate: Candidate) -> Iterator[Candidate]:
        """With a set fewer, or an element fewer."""
        if self._held_x is not None:
            return
        for k in range(len(candidate.sets) * (len(candidate.sets) > 1)):
            yield replace(candidate, sets=candidate.sets[:k] + candidate.sets[k + 1 :])
        for i in members(support(self._x(candidate))):
            yield replace(candidate, sets=tuple((weight, chosen & ~(1 << i)) for weight, chosen in candidate.sets))

    def rounder(self, candidate: Candidate) -> Iterator[Candidate]:
        """With weights of a smaller total, the smallest first."""
        if self._held_x is not None:
            return
        weights, chosen = zip(*candidate.sets)
        for rounded in _roundings(weights):
            yield replace(candidate, sets=tuple(zip(rounded, chosen)))

    def plainer(self, candidate: Candidate) -> Iterator[Candidate]:
        """With smaller values, the smallest first."""
        for rounded in _roundings(candidate.y if self._with_values else ()):
            yield replace(candidate, y=rounded)

    def document(self, candidate: Candidate) -> Document:
        """The instance, on the elements that can be active."""
        x, labels = self._x(candidate), self._ground.labels
        kept = members(support(x))
        document = restricted(self._keys, self._ground, kept) | {"x": [x[i] for i in kept]}
        document["order"] = [labels[i] for i in candidate.order if x[i]]
        y = candidate.y if self._with_values else self._held_y
        if y is not None:
            document["y"] = [y[i] for i in kept]
        if self._with_decomposition and not self._relaxed:
            document["decomposition"] = spell_decomposition(self._ground, self._decomposition(candidate))
        return document

    def _decomposition(self, candidate: Candidate) -> list[tuple[Fraction, int]]:
        total = sum(weight for weight, _ in candidate.sets)
        return [(Fraction(weight, total), chosen) for weight, chosen in candidate.sets]

    def _x(self, candidate: Candidate) -> list[Fraction]:
        if self._held_x is not None:
            return self._held_x
        rates = marginals(self._family.size, self._decomposition(candidate))
        if not (self._relaxed and isinstance(self._family, Packing)):
            return rates
        x = [Fraction(0)] * len(rates)
        while any(rates):
            rows = [(row, rise) for row in self._family.inequalities if (rise := row.left_side(rates))]
            step = min(
                [(1 - p) / r for p, r in zip(x, rates) if r]
                + [(row.bound - row.left_side(x)) / rise for row, rise in rows]
            )
            x = [p + step * rate for p, rate in zip(x, rates)]
            full = {
                i for row, _ in rows if row.left_side(x) == row.bound for i, size in row.coefficients.items() if size
            }
            rates = [Fraction(0) if i in full or x[i] == 1 else rate for i, rate in enumerate(rates)]
        return x


def _size(rng: random.Random) -> int:
    return int(10 ** rng.uniform(2, 4))


def _factor(rng: random.Random) -> float:
    return float(2 ** (rng.choice((0.2, 1, 4)) * rng.gauss(0, 1)))


def _clamped(weight: float) -> int:
    return max(1, min(_HEAVIEST, round(weight)))


def _scaled(weight: int, rng: random.Random) -> int:
    return _clamped(weight * _factor(rng))


def _roundings(weights: tuple[int, ...]) -> Iterator[tuple[int, ...]]:
    for total in (total for total in _SMALL_TOTALS if len(weights) <= total < sum(weights)):
        rounded = [max(1, round(Fraction(weight * total, sum(weights)))) for weight in weights]
        rounded[weights.index(max(weights))] += total - sum(rounded)
        if min(rounded) > 0:
            yield tuple(rounded)
