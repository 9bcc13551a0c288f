"""The instance, rebuilt from the certificate, and the proof that its x is admissible."""

from collections.abc import Sequence
from fractions import Fraction

from .families import Capacities, Family, Intersection, read_family
from .graphs import diagram
from .labels import is_text, label, require_told_apart
from .reading import (
    MAX_ELEMENTS,
    MAX_LISTED,
    Json,
    Rejected,
    at_most,
    bits,
    brief,
    listed,
    number,
    require,
    show,
    table,
    weighted,
)

Order = tuple[int, ...]
Distribution = list[tuple[Fraction, Fraction]]


class Problem:
    """`values` holds (value, probability) pairs, highest first. `y` is the mean of each top x quantile."""

    def __init__(self, certificate: dict[str, Json]) -> None:
        keys = certificate["instance"]
        require(isinstance(keys, dict) and ("x" in keys) != ("values" in keys), "the instance needs x or values")
        self.n = n = len(listed(keys.get("x", keys.get("values")), "x or values"))
        require(n <= MAX_ELEMENTS, f"there are more elements than the limit of {MAX_ELEMENTS}")
        self.labels = [label(each) for each in listed(keys.get("elements", [*range(1, n + 1)]), "elements", n)]
        self._position = {name: i for i, name in enumerate(self.labels)}
        require(len(self._position) == n, "a label is repeated among the elements")
        require_told_apart(self.labels, "the elements")
        require(is_text(keys.get("name", "")), "the instance's name must be text")
        for key in ("orders", "decomposition"):
            at_most(keys.get(key, []), key, MAX_LISTED)
        point = "x y" if "x" in keys else "values"
        self.family = read_family(keys, n, self.set, f"{point} elements order orders decomposition relaxation name")
        self.order = self.whole_order(keys.get("order", self.labels))
        self.orders = [
            (weight, self.whole_order(entry["order"]))
            for weight, entry in (weighted(keys["orders"], "orders", "order") if "orders" in keys else [])
        ]
        self.relaxed = keys.get("relaxation", False)
        require(isinstance(self.relaxed, bool), "relaxation must be true or false")
        self.parts = _leaves(self.family) if self.relaxed else [self.family]
        require(("ex_ante_proof" in certificate) == ("values" in keys), "ex_ante_proof goes with values, and only so")

        self.values: list[Distribution] | None = None
        if "x" in keys:
            self.x = self.numbers(keys["x"], "x", 1)
            if "y" in keys:
                self.values = [[(y, x), (Fraction(0), 1 - x)] for x, y in zip(self.x, self.numbers(keys["y"], "y"))]
        else:
            self.values = [_distribution(own) for own in keys["values"]]
            proof = table(certificate["ex_ante_proof"], "ex_ante_proof", "x prices")
            self.x = self.numbers(proof["x"], "x", 1)
        self.live = [i for i in range(n) if self.x[i]]
        self.y = [_top_mean(own, x) for own, x in zip(self.values or [], self.x)]
        self.ex_ante = sum((x * y for x, y in zip(self.x, self.y)), Fraction(0))
        self.decompositions = self._admit(certificate["decompositions"])
        if "decomposition" in keys:
            given = self._decomposition(keys["decomposition"], self.family)
            require(all(own == given for own in self.decompositions), "the decomposition is not the instance's own")
        if "values" in keys:
            self._require_optimal(proof["prices"])

    def element(self, name: Json) -> int:
        if type(name) is str and name in self._position:  # Its spelling has been checked.
            return self._position[name]
        if (i := self._position.get(label(name))) is None:
            raise Rejected(f"{brief(str(name))} is not an element")
        return i

    def sequence(self, names: Json, place: str) -> Order:
        elements = tuple(map(self.element, listed(names, place)))
        require(len(set(elements)) == len(elements), f"an element is repeated in {place}")
        return elements

    def set(self, names: Json, place: str) -> int:
        return sum(1 << i for i in self.sequence(names, place))

    def whole_order(self, names: Json) -> Order:
        return self.sequence(listed(names, "an order", self.n), "an order")

    def numbers(self, values: Json, place: str, high: int | None = None) -> list[Fraction]:
        return [number(value, f"an entry of {place}", 0, high) for value in listed(values, place, self.n)]

    def known_orders(self, arrival: str) -> list[tuple[Fraction, Order]]:
        """The orders that a scheme may be told, or none in the other models."""
        require(arrival != "distribution" or self.orders, "the instance has no distribution over orders")
        both = [(Fraction(1, 2), self.order), (Fraction(1, 2), self.order[::-1])]
        return {"fixed": [(Fraction(1), self.order)], "forward-backward": both, "distribution": self.orders}.get(
            arrival, []
        )

    def _rows(self, each: Family) -> list[tuple[dict[int, Fraction], Fraction]] | None:
        """The inequalities that stand in for the convex hull, where the relaxation is in force."""
        return each.rows if self.relaxed and isinstance(each, Capacities) and not each.is_matroid else None

    def _admit(self, decompositions: Json) -> list[list[tuple[Fraction, int]]]:
        for i in self.live:
            require(self.family.feasible(1 << i), f"x is positive on the loop {brief(self.labels[i])}")
        for sizes, capacity in (row for each in self.parts for row in self._rows(each) or []):
            load = sum((size * self.x[i] for i, size in sizes.items()), Fraction(0))
            require(load <= capacity, f"x puts {show(load)} on a capacity of {show(capacity)}")
        hulls = [each for each in self.parts if self._rows(each) is None]
        return list(map(self._decomposition, listed(decompositions, "decompositions", len(hulls)), hulls))

    def _decomposition(self, entries: Json, family: Family) -> list[tuple[Fraction, int]]:
        sets = [(w, self.set(entry["set"], "a set")) for w, entry in weighted(entries, "a decomposition", "set")]
        unmet = list(self.x)
        for weight, chosen in sets:
            require(family.feasible(chosen), "a set of the decomposition is infeasible")
            for i in bits(chosen):
                unmet[i] -= weight
        require(not any(unmet), "the marginals of the decomposition are not x")
        return [entry for entry in sets if entry[0]]

    def _require_optimal(self, prices: Json) -> None:
        """Weak duality: no x earns more than the most that can be charged, plus every E[(v_i - price_i)+]."""
        bound, total = Fraction(0), [Fraction(0)] * self.n
        for each, own in zip(self.parts, listed(prices, "prices", len(self.parts))):
            if (rows := self._rows(each)) is None:
                charges = self.numbers(own, "prices")
                bound += heaviest(each, charges)
            else:
                rates = [number(rate, "a price") for rate in listed(own, "prices", len(rows))]
                bound += sum(rate * capacity for rate, (_, capacity) in zip(rates, rows))
                charges = [
                    sum((r * row[0].get(i, 0) for r, row in zip(rates, rows)), Fraction(0)) for i in range(self.n)
                ]
            total = [a + b for a, b in zip(total, charges)]
        for i, own in enumerate(self.values or []):
            bound += sum(p * max(Fraction(0), v - total[i]) for v, p in own) if self.family.feasible(1 << i) else 0
        require(bound == self.ex_ante, f"x earns {show(self.ex_ante)} ex ante, but the prices allow {show(bound)}")


def heaviest(family: Family, weights: Sequence[Fraction]) -> Fraction:
    """The greatest weight of a feasible set."""
    useful = [i for i in range(family.size) if weights[i]]
    if family.is_matroid:
        return sum((weights[i] for i in bits(family.basis(sorted(useful, key=lambda i: -weights[i])))), Fraction(0))
    nodes: dict[tuple[int, int, int], int] = {}
    root, best = diagram(family, useful, nodes), [Fraction(0)]
    for i, skip, take in nodes:
        best.append(max(best[skip], weights[i] + best[take]))
    return best[root]


def _leaves(family: Family) -> list[Family]:
    return [leaf for each in family.parts for leaf in _leaves(each)] if isinstance(family, Intersection) else [family]


def _distribution(atoms: Json) -> Distribution:
    pairs = [listed(atom, "a [value, probability] pair", 2) for atom in at_most(atoms, "a distribution", MAX_LISTED)]
    distribution = [(number(value, "a value"), number(p, "a probability", 0, 1)) for value, p in pairs]
    require(sum(p for _, p in distribution) == 1, "the probabilities of a distribution do not sum to 1")
    return sorted(distribution, reverse=True)


def _top_mean(distribution: Distribution, x: Fraction) -> Fraction:
    total, left = Fraction(0), x
    for value, probability in distribution:
        total += value * min(probability, left)
        left -= min(probability, left)
    return total / x if x else Fraction(0)
