"""The rules of an optimum with batches, ready to be run."""

import random
from collections import defaultdict
from dataclasses import replace
from fractions import Fraction
from functools import cached_property
from itertools import combinations, product

from exact_ocrs.constraints.sets import mask_of, members
from exact_ocrs.constraints.symmetry import Symmetry
from exact_ocrs.limits import Budget
from exact_ocrs.models.batched.arrangement import Arrangement
from exact_ocrs.models.batched.pricers import GraphPricer
from exact_ocrs.models.batched.rules import BatchRules, Past
from exact_ocrs.models.chance import draw
from exact_ocrs.models.model import ArrivalModel, OptimalRules
from exact_ocrs.models.offline import HeaviestSubsets
from exact_ocrs.optimum.outcome import DualWeights, Optimum
from exact_ocrs.problems.situations import Recall
from exact_ocrs.states.batches.graph import NO_ELEMENT
from exact_ocrs.states.batches.states import BatchStates, State, Turn
from exact_ocrs.states.layers import Array


def best_rules(arrangement: Arrangement, model: ArrivalModel, optimum: Optimum) -> BatchRules:
    """The rules of the method that `optimum.best_for` has used."""
    if arrangement.is_plain_offline or not arrangement.problem.live:
        return _AsOffline(arrangement, model, optimum)
    if arrangement.suits_greedy:
        return _Greedy(arrangement, model, optimum)
    return _OnGraph(arrangement, model, optimum)


class _BestRules(OptimalRules, BatchRules):
    """Their tables are built again on first use, so that a result stays small and can be pickled."""

    description = "a rule that sees who is active in a whole batch, and selects a set with the chance in its table"
    recall = Recall.ROOM

    def __init__(self, arrangement: Arrangement, model: ArrivalModel, optimum: Optimum) -> None:
        super().__init__(arrangement.problem, model, optimum)
        self._arrangement = arrangement
        if arrangement.turn is Turn.FIRST:
            self.told = arrangement.batches

    def __reduce__(self) -> tuple[type, tuple[Arrangement, ArrivalModel, Optimum]]:
        return type(self), (self._arrangement, self.model, self._optimum)

    def _weights(self, number: int) -> DualWeights:
        return self._optimum.rules[number].weights or self._optimum.weights


class _AsOffline(_BestRules):
    """One batch holds all the live elements, and they are independent. So the whole mixture is drawn at that batch."""

    def __init__(self, arrangement: Arrangement, model: ArrivalModel, optimum: Optimum) -> None:
        super().__init__(arrangement, model, optimum)
        self.shares = [Fraction(1)]
        self._offline = HeaviestSubsets(replace(self.problem, dependence=None), model, optimum)

    def taken(self, number: int, past: Past, batch: int, active: int) -> dict[int, Fraction]:
        return self._offline.selections(active, Budget())

    def draw_taken(self, number: int, past: Past, batch: int, active: int, rng: random.Random) -> int:
        return self._offline.select_at_once(draw(self._offline.shares, rng), active, rng)


class _Greedy(_BestRules):
    """One batch holds all the live elements of a matroid. A rule takes what fits, from the heaviest down."""

    def taken(self, number: int, past: Past, batch: int, active: int) -> dict[int, Fraction]:
        weights = self._weights(number)
        chosen = 0
        for i in sorted(members(active), key=lambda i: -weights[i,]):
            if self.problem.family.feasible(chosen | 1 << i):
                chosen |= 1 << i
        return {chosen: Fraction(1)}


class _OnGraph(_BestRules):
    """A rule picks the edges that are best for its weights, except at its listed decisions.

    In the graph, the first twins of a class stand for those that are active. So as many as it takes there are drawn
    uniformly from the active ones.
    """

    rebuilds_states = True

    def __init__(self, arrangement: Arrangement, model: ArrivalModel, optimum: Optimum) -> None:
        super().__init__(arrangement, model, optimum)
        self._twins = [mask_of(twins) for twins in optimum.symmetry.twins]
        self._picks_of: dict[int, Array] = {}
        self._decisions_of: dict[int, dict[int, Fraction]] = {}

    def taken(self, number: int, past: Past, batch: int, active: int) -> dict[int, Fraction]:
        chances: dict[int, Fraction] = defaultdict(Fraction)
        for chosen, chance in self._taken_in_graph(number, past, batch, active).items():
            ways = [combinations(members(active & twins), (chosen & twins).bit_count()) for twins in self._twins]
            sets = [sum(map(mask_of, way)) for way in product(*ways)]
            for real_twins in sets:
                chances[chosen & ~sum(self._twins) | real_twins] += chance / len(sets)
        return chances

    def draw_taken(self, number: int, past: Past, batch: int, active: int, rng: random.Random) -> int:
        chances = self._taken_in_graph(number, past, batch, active)
        chosen = list(chances)[draw(list(chances.values()), rng)]
        for twins in self._twins:
            real_twins = rng.sample(members(active & twins), (chosen & twins).bit_count())
            chosen = chosen & ~twins | mask_of(real_twins)
        return chosen

    def next_batch(self, number: int, past: Past) -> int:
        states = self._states
        parts = states.parts(self._state_after(past))
        if not parts:
            return super().next_batch(number, past)
        batches = states.mattering(parts[0])
        if len(batches) == 1:
            return batches[0]
        return batches[int(self._picks(number)[states.node_of(parts[0])])]

    @cached_property
    def _states(self) -> BatchStates:
        states = self._arrangement.states(self._optimum.symmetry.twins, Budget(max_states=1 << 60))
        states.build()
        return states

    @cached_property
    def _orbits(self) -> list[list[int]]:
        return Symmetry(self.problem.size, self._optimum.symmetry.twins).orbits(self.problem.live)

    @cached_property
    def _pricer(self) -> GraphPricer:
        return GraphPricer(self._states.graph, self.problem.x, self._orbits)

    def _picks(self, number: int) -> Array:
        if number not in self._picks_of:
            weights = self._weights(number)
            z = [weights[first,] * self.problem.x[first] for first, *_ in self._orbits]
            self._picks_of[number] = self._pricer.picks(z)
        return self._picks_of[number]

    def _decisions(self, number: int) -> dict[int, Fraction]:
        if number not in self._decisions_of:
            listed = self._optimum.rules[number].decisions
            self._decisions_of[number] = {self._states.locate(history): chance for history, chance in listed}
        return self._decisions_of[number]

    def _state_after(self, past: Past) -> State:
        return self._states.after(past.batches, past.active, past.selected)

    def _taken_in_graph(self, number: int, past: Past, batch: int, active: int) -> dict[int, Fraction]:
        states = self._states
        for twins in self._twins:
            active = active & ~twins | mask_of(members(twins)[: (active & twins).bit_count()])
        own_part = [part for part in states.parts(self._state_after(past)) if batch in states.mattering(part)]
        if not own_part:
            return {0: Fraction(1)}

        chances = {}
        ways = [(states.deciding(states.seeing(own_part[0], batch, active), batch, active), 0, Fraction(1))]
        while ways:
            node, chosen, chance = ways.pop()
            children, _, _, element = states.graph.nodes[node]
            if element == NO_ELEMENT:
                chances[chosen] = chance
                continue
            skip, take = children
            taking = self._decisions(number).get(node, int(self._picks(number)[node]))
            if taking > 0:
                ways.append((take, chosen | 1 << element, chance * taking))
            if taking < 1:
                ways.append((skip, chosen, chance * (1 - taking)))
        return chances
