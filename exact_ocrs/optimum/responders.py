"""The rules of an optimal scheme as functions of what has happened, ready to be run."""

import random
from bisect import bisect_right
from collections.abc import Callable, Sequence
from dataclasses import replace
from fractions import Fraction
from functools import cached_property
from itertools import accumulate

from exact_ocrs.arithmetic.rationals import over_one_denominator
from exact_ocrs.constraints.family import MatroidFamily
from exact_ocrs.constraints.sets import mask_of, members, subsets
from exact_ocrs.limits import Budget
from exact_ocrs.optimum.models import known_orders, online_states, row_keys
from exact_ocrs.optimum.offline import tie_breaking_weights
from exact_ocrs.optimum.outcome import Optimum, Rule
from exact_ocrs.problems.problem import Order, Problem
from exact_ocrs.states.graph import History, States
from exact_ocrs.states.layers import Array
from exact_ocrs.states.recurrence import Recurrence

# The chance of accepting an active element.
Responder = Callable[[History], Fraction]


def draw(weights: Sequence[Fraction], rng: random.Random) -> int:
    """A position, with exactly these probabilities."""
    shares, unit = over_one_denominator(weights)
    return bisect_right(list(accumulate(shares)), rng.randrange(unit))


class OptimalRules:
    """The state graph is built again on first use, so that a result stays small and can be pickled."""

    def __init__(self, problem: Problem, optimum: Optimum) -> None:
        self.problem = replace(problem, order=optimum.order or problem.order)
        self.arrival = "fixed" if optimum.arrival == "worst" else optimum.arrival
        self.weights = [rule.weight for rule in optimum.rules]
        self._optimum = optimum
        self._responders: dict[int, Responder] = {}

    def __reduce__(self) -> tuple[type, tuple[Problem, Optimum]]:
        return OptimalRules, (self.problem, self._optimum)

    @cached_property
    def _states(self) -> States:
        return online_states(self.problem, self.arrival, self._optimum.symmetry, Budget(max_states=1 << 60))

    def responder(self, number: int, rng: random.Random) -> Responder:
        rule = self._optimum.rules[number]
        if rule.sets is not None:
            sets = self._random_image(rule.sets, rng)
            return lambda history: Fraction(any(not (history.selected | 1 << history.element) & ~s for s in sets))
        if number not in self._responders:
            self._responders[number] = self._best_response(rule)
        return self._responders[number]

    def _best_response(self, rule: Rule) -> Responder:
        states, x, y = self._states, self.problem.x, rule.y or self._optimum.y
        z, _ = over_one_denominator(y[row[0]] * x[row[0][-1]] for row in row_keys(states))
        decisions = {states.locate(self._in_full(history)): chance for history, chance in rule.decisions}
        values: list[Array] = []

        def respond(history: History) -> Fraction:
            if not x[history.element] or (move := states.locate(history)) is None:
                return Fraction(0)
            row, skip, take = move
            if not values or max(skip, take) >= len(values[-1]):  # Locating a history can add nodes.
                recurrence = Recurrence(states.graph)
                values[:] = [recurrence.best(z).values[recurrence.layers.place]]
            gain = z[row] * states.graph.scale + x[history.element] * (values[0][take] - values[0][skip])
            return decisions.get(move, Fraction(gain > 0))

        return respond

    def _in_full(self, history: History) -> History:
        if (orders := known_orders(self.problem, self.arrival)) is None:
            return history
        order: Order = orders[history.branch][1]
        return replace(history, arrived=order[: order.index(history.element)])

    def _random_image(self, sets: list[int], rng: random.Random) -> frozenset[int]:
        """The subfamily under a uniformly random element of the symmetry group."""
        images, steps = [frozenset(sets)], self._optimum.symmetry.permutations()
        seen = set(images)
        for image in images:
            for step in steps:
                if (moved := frozenset(mask_of(step[i] for i in members(s)) for s in image)) not in seen:
                    seen.add(moved)
                    images.append(moved)
        return rng.choice(images)

    def select_offline(self, number: int, active: int, rng: random.Random) -> int:
        problem, y = self.problem, self._optimum.rules[number].y or self._optimum.y
        orbits = self._optimum.symmetry.orbits(problem.live)
        keys = tie_breaking_weights([y[orbit[0],] for orbit in orbits], len(problem.live))
        weight = {i: key for key, orbit in zip(keys, orbits) for i in orbit if active >> i & 1}
        if isinstance(problem.family, MatroidFamily):
            return problem.family.extend(0, sorted(rng.sample(sorted(weight), len(weight)), key=lambda i: -weight[i]))
        worth = {s: sum(weight[i] for i in members(s)) for s in subsets(mask_of(weight)) if problem.family.feasible(s)}
        most = max(worth.values())
        return rng.choice([chosen for chosen, total in worth.items() if total == most])
