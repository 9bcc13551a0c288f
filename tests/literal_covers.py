"""The flows of a cover at one point, run by listing every order and every selected set.

It follows docs/every-x-certificates.md, and knows nothing of state graphs, groups or the checker.
"""

from collections import Counter, defaultdict
from fractions import Fraction
from functools import cache
from itertools import combinations, combinations_with_replacement, permutations
from math import factorial, prod

from exact_ocrs import Constraint


def subsets(elements):
    return [frozenset(chosen) for size in range(len(elements) + 1) for chosen in combinations(elements, size)]


def leaves(cover):
    """The points and the step of each cell that is not halved."""

    def parts(points, steps):
        step = next(steps)
        if "halve" not in step:
            yield points, step
            return
        a, b = step["halve"]
        middle = [(p + q) / 2 for p, q in zip(points[a], points[b])]
        for end in (a, b):
            yield from parts([*points[:end], middle, *points[end + 1 :]], steps)

    for cell in cover["cells"]:
        points = [list(map(Fraction, cover["corners"][k])) for k in cell["corners"]]
        yield from parts(points, iter(cell["steps"]))


def interpolated(step, shares):
    """The flow of each move, at the average with these shares."""
    degree = step.get("degree", 1)
    flows = [Fraction(0)] * len(step["flows"][0])
    for term, of_term in zip(combinations_with_replacement(range(len(shares)), degree), step["flows"], strict=True):
        arrangements = factorial(degree) // prod(map(factorial, Counter(term).values()))
        chance = arrangements * prod(shares[k] for k in term)
        flows = [flow + chance * Fraction(int(own), int(step["denominator"])) for flow, own in zip(flows, of_term)]
    return flows


class Play:
    """One cover of a certificate."""

    def __init__(self, certificate, factor, cover):
        instance = certificate["instance"]
        self.arrival = certificate["arrival"]
        self.elements = factor["elements"]
        self.feasible = set(filter(Constraint(instance).is_feasible, subsets(self.elements)))
        self.orders = [
            (share, tuple(i for i in order if i in self.elements)) for share, order in self._orders(instance, cover)
        ]
        self.state = cache(self._state)
        self.moves = [self._named(move) for move in cover["moves"]]
        named = {move["element"] for move in cover["moves"]}
        self.axes = [i for i in instance["elements"] if i in named]

    def least_chance(self, x, flows):
        """The least Pr[selected | active] of the scheme that accepts with probability flow / mass."""
        flow_of = dict(zip(self.moves, flows))
        chances = dict.fromkeys(flow_of, Fraction(0))
        # Each round settles the masses one element further on.
        for _ in range(len(self.elements) + 1):
            masses, _ = self._run(x, chances)
            chances = {move: min(1, flow / masses[move]) if masses[move] else 0 for move, flow in flow_of.items()}
        masses, willing = self._run(x, chances)
        assert all(chances[move] * masses[move] == flow >= 0 for move, flow in flow_of.items())
        return min(willing.values())

    def _orders(self, instance, cover):
        if self.arrival == "worst":
            return [(1, cover["order"])]
        if self.arrival == "fixed":
            return [(1, instance["order"])]
        if self.arrival == "forward-backward":
            return [(Fraction(1, 2), instance["order"]), (Fraction(1, 2), instance["order"][::-1])]
        if self.arrival == "distribution":
            return [(Fraction(entry["weight"]), entry["order"]) for entry in instance["orders"]]
        return [(Fraction(1, factorial(len(self.elements))), order) for order in permutations(self.elements)]

    def _named(self, move):
        if "arrived" in move:
            order = (*move["arrived"], move["element"])
            order += tuple(i for i in self.elements if i not in order)
        else:
            _, order = self.orders[move.get("order", 0)]
        state, _ = self.state(order, frozenset(move["selected"]), move["element"])
        return state

    def _state(self, order, selected, element):
        """What the scheme goes by, and whether taking the element costs nothing."""
        position = order.index(element)
        residual = {later for later in subsets(order[position:]) if selected | later in self.feasible}
        is_free = all(later | {element} in residual for later in residual)
        if self.arrival == "unknown":
            return (order[: position + 1], frozenset(residual)), is_free
        if self.arrival == "random":
            return (element, _factor_of(element, residual)), is_free
        coming = tuple(i for i in order[position:] if frozenset([i]) in residual)
        return (element, coming, frozenset(residual)), is_free

    def _run(self, x, chances):
        masses = defaultdict(Fraction)
        willing = defaultdict(Fraction)
        for share, order in self.orders:
            law = {frozenset(): Fraction(1)}
            for position, i in enumerate(order):
                # An adversary's order is not drawn, so its probabilities are given the prefix.
                is_given = self.arrival == "unknown"
                weight = Fraction(1, factorial(len(order) - position - 1)) if is_given else share
                row = order[: position + 1] if is_given else i
                after = defaultdict(Fraction)
                for selected, probability in law.items():
                    chance = 0
                    if selected | {i} in self.feasible:
                        state, is_free = self.state(order, selected, i)
                        masses[state] += weight * probability
                        chance = chances.get(state, is_free)
                        after[selected | {i}] += probability * chance * x[i]
                    after[selected] += probability * (1 - chance * x[i])
                    willing[row] += weight * probability * chance
                law = after
        return masses, willing


def _factor_of(element, residual):
    """The sets of the least ground that holds the element, and that the rest does not constrain."""
    for ground in subsets(frozenset().union(*residual)):
        inside = {chosen & ground for chosen in residual}
        outside = {chosen - ground for chosen in residual}
        if element in ground and len(inside) * len(outside) == len(residual):
            return frozenset(inside)
    raise AssertionError("the element cannot be taken")
