"""The best stationary law, in exact arithmetic.

A set's **density** is its probability divided by its weight; see `stationary_sets.py`. A law is stationary exactly if
the density never falls along an arc. Beside those many constraints, the LP has only one for each orbit of elements.

So the sets are divided into a few **blocks**, and a small LP finds the best law with one density on each. Its prices
give every set a gain. If no closed family of sets gains, the flow that shows it proves the law optimal among all.
Otherwise the best closed family splits the blocks. It must split one, as the small LP has priced every union of blocks.
When blocks are many, those of equal density merge; but only after the value has risen, so no division comes twice.
"""

from collections.abc import Hashable, Iterable, Sequence
from dataclasses import dataclass, field, replace
from fractions import Fraction
from typing import NamedTuple

from exact_ocrs.arithmetic.closure import Closure, Digraph
from exact_ocrs.arithmetic.constants import Constant
from exact_ocrs.arithmetic.rationals import exact_text, over_one_denominator
from exact_ocrs.arithmetic.simplex import LinearProgram
from exact_ocrs.constraints.sets import mask_of
from exact_ocrs.constraints.symmetry import Symmetry, find_symmetry
from exact_ocrs.errors import LimitError
from exact_ocrs.limits import Budget
from exact_ocrs.models.stationary_sets import SetOrbits
from exact_ocrs.optimum.outcome import Optimum, Rule
from exact_ocrs.problems.fields import Document
from exact_ocrs.problems.problem import Problem

# With fewer orbits of sets, the exact optimum costs little more than bounds.
_BOUNDS_FIRST_FROM = 500
# More blocks make each small LP slower, and the rounds fewer.
_MERGED_ABOVE = 150


@dataclass(frozen=True)
class StationaryLaw(Optimum):
    """The law reaches the lower bound, and the flow forbids a stationary law more than the upper."""

    # Each positive density, the highest first, with one set of each orbit that has it.
    levels: list[tuple[Fraction, list[int]]] = field(default_factory=list)
    # A set, one of its elements, and the amount that flows to the set without that element.
    flow: list[tuple[int, int, Fraction]] = field(default_factory=list)

    def own_witnesses(self, problem: Problem) -> Document:
        ground = problem.ground
        group = {"twins": self.symmetry.twins, "generators": self.symmetry.generators}
        symmetry = {key: [ground.in_order(each) for each in lists] for key, lists in group.items() if lists}
        witnesses: Document = {"symmetry": symmetry} if symmetry else {}
        return witnesses | {
            "y": [exact_text(self.weights.get((i,), 0)) for i in range(problem.size)],
            "scheme": [
                {"density": exact_text(density), "sets": [ground.names(chosen) for chosen in sets]}
                for density, sets in self.levels
            ],
            "flow": [
                {"set": ground.names(chosen), "without": ground.labels[i], "amount": exact_text(amount)}
                for chosen, i, amount in self.flow
            ],
        }


class _BlockLaw(NamedTuple):
    """The best law with one density on each block. `chances` and `prices` go by the orbits of elements."""

    value: Fraction
    block_of: list[int]
    densities: list[Fraction]
    chances: list[Fraction]
    prices: list[Fraction]


class _Pricing(NamedTuple):
    """The best closed family at these prices, when a selected set must pay `value`. Gains are multiplied by `scale`."""

    value: Fraction
    prices: list[Fraction]
    closure: Closure
    scale: int


def best_law(problem: Problem, budget: Budget, target: Constant | None, use_symmetry: bool) -> StationaryLaw:
    """The optimum; or certified bounds, once they exclude `target` or the budget runs out."""
    if not problem.live:
        one = Fraction(1)
        return StationaryLaw(one, one, {}, [Rule(one)], list(problem.x), Symmetry(problem.size), levels=[(one, [0])])
    symmetry = find_symmetry(problem.family, problem.x, budget) if use_symmetry else Symmetry(problem.size)
    budget.tick("listing feasible sets")
    program = _Program(problem, symmetry, budget)
    budget.tick("solving exactly")
    if len(program.sets) < _BOUNDS_FIRST_FROM:
        target = None

    law = program.best_on_blocks(_numbered(chosen.bit_count() for chosen in program.sets.sets))
    pricing = program.priced(law)
    merged_at = Fraction(0)
    try:
        while pricing.closure.nodes:
            if target is not None:
                bounds = program.certified(law, pricing)
                if target.compare(bounds.lower) == -1 or target.compare(bounds.upper) == 1:
                    return bounds
            budget.tick(bounds=(float(law.value), 1.0))
            kept: Sequence[int] = range(len(law.densities))
            if len(kept) > _MERGED_ABOVE and law.value > merged_at:
                kept = _numbered(law.densities)
                merged_at = law.value
            closed = pricing.closure.nodes
            split = _numbered((kept[block], orbit in closed) for orbit, block in enumerate(law.block_of))
            law = program.best_on_blocks(split)
            pricing = program.priced(law)
    except LimitError as limit:
        return replace(program.certified(law, pricing), stopped=str(limit))
    return program.certified(law, pricing)


def _numbered(keys: Iterable[Hashable]) -> list[int]:
    """Equal keys get one number, counted from 0 as they first appear."""
    numbers: dict[Hashable, int] = {}
    return [numbers.setdefault(key, len(numbers)) for key in keys]


class _Program:
    """The LP over the orbits of sets."""

    def __init__(self, problem: Problem, symmetry: Symmetry, budget: Budget) -> None:
        self._problem = problem
        self._symmetry = symmetry
        self._budget = budget
        self.sets = SetOrbits(problem, symmetry, budget)
        self._graph = Digraph(len(self.sets), list(self.sets.arcs))
        self._orbits = symmetry.orbits(problem.live)
        # For each orbit of elements, how many of them are active on average.
        self._active = [problem.x[orbit[0]] * len(orbit) for orbit in self._orbits]
        # For each orbit of sets: the orbits of elements that a set meets, and in how many members.
        masks = [mask_of(orbit) for orbit in self._orbits]
        self._counts = [
            [(row, (chosen & mask).bit_count()) for row, mask in enumerate(masks) if chosen & mask]
            for chosen in self.sets.sets
        ]

    def best_on_blocks(self, block_of: list[int]) -> _BlockLaw:
        """The variables are c and each block's probability. Every entry is scaled to be near 1, for HiGHS."""
        weights, yields = self._block_totals(block_of)
        arcs = sorted({(block_of[tail], block_of[head]) for tail, head in self.sets.arcs})
        arcs = [(tail, head) for tail, head in arcs if tail != head]
        total_row = len(self._orbits)

        columns = [{row: -amount for row, amount in enumerate(each)} | {total_row: Fraction(1)} for each in yields]
        for row, (tail, head) in enumerate(arcs, start=total_row + 1):
            larger = max(weights[tail], weights[head])
            columns[tail][row] = Fraction(weights[head], larger)
            columns[head][row] = -Fraction(weights[tail], larger)
        program = LinearProgram([0] * total_row + [1] + [0] * len(arcs), self._budget)
        for column in columns:
            program.add_column(0, column)
        program.add_column(1, dict.fromkeys(range(total_row), 1))
        vertex = program.solve()

        # They sum to 1, since c > 0 and a multiple of them would otherwise give more.
        masses = [vertex.variables.get(block, Fraction(0)) for block in range(len(columns))]
        return _BlockLaw(
            value=vertex.value,
            block_of=block_of,
            densities=[mass * self.sets.scale / weight for mass, weight in zip(masses, weights)],
            chances=[
                sum((mass * each[row] for mass, each in zip(masses, yields) if mass), Fraction(0))
                for row in range(total_row)
            ],
            prices=[price / active for price, active in zip(vertex.prices, self._active)],
        )

    def _block_totals(self, block_of: list[int]) -> tuple[list[int], list[list[Fraction]]]:
        """Each block's weight, and the Pr[selected | active] that a draw from it gives each orbit of elements."""
        weights = [0] * (max(block_of) + 1)
        selected = [[0] * len(self._orbits) for _ in weights]
        for block, weight, counts in zip(block_of, self.sets.weights, self._counts):
            weights[block] += weight
            for row, count in counts:
                selected[block][row] += weight * count
        yields = [
            [Fraction(amount, weight) / active for amount, active in zip(amounts, self._active)]
            for amounts, weight in zip(selected, weights)
        ]
        return weights, yields

    def priced(self, law: _BlockLaw) -> _Pricing:
        """A set gains its weight, times the prices of its members less the law's value."""
        (value, *prices), denominator = over_one_denominator([law.value, *law.prices])
        gains = [
            weight * (sum(prices[row] * count for row, count in counts) - value)
            for weight, counts in zip(self.sets.weights, self._counts)
        ]
        closure = self._graph.best_closure(gains, self._budget)
        return _Pricing(law.value, law.prices, closure, denominator * self.sets.scale)

    def certified(self, law: _BlockLaw, pricing: _Pricing) -> StationaryLaw:
        """What a law and a flow prove. They need not come from the same round."""
        sets = self.sets
        selection = [Fraction(0)] * self._problem.size
        for orbit, chance in zip(self._orbits, law.chances):
            for i in orbit:
                selection[i] = self._problem.x[i] * chance
        in_block: list[list[int]] = [[] for _ in law.densities]
        for chosen, block in zip(sets.sets, law.block_of):
            in_block[block].append(chosen)
        levels: dict[Fraction, list[int]] = {}
        for density, chosen_sets in zip(law.densities, in_block):
            if density:
                levels.setdefault(density, []).extend(chosen_sets)

        flow, excess = self._settled(pricing)
        owed = sum(price * active for price, active in zip(pricing.prices, self._active))
        return StationaryLaw(
            lower=law.value,
            upper=min(Fraction(1), (pricing.value + excess) / owed),
            weights={(i,): price for orbit, price in zip(self._orbits, pricing.prices) for i in orbit},
            rules=[Rule(Fraction(1))],
            selection=selection,
            symmetry=self._symmetry,
            states=len(sets),
            levels=sorted(levels.items(), reverse=True),
            flow=[
                (sets.sets[tail], i, Fraction(amount, pricing.scale))
                for ((tail, _), i), amount in zip(sets.arcs.items(), flow)
                if amount
            ],
        )

    def _settled(self, pricing: _Pricing) -> tuple[list[int], Fraction]:
        """The flow, and the greatest surplus for each unit of weight that it leaves.

        Short of the optimum some surplus is left. It does less harm on a heavier set, so it is passed on to those.
        """
        weights = self.sets.weights
        flow = list(pricing.closure.flow)
        left = list(pricing.closure.left)
        for arc, (tail, head) in reversed(list(enumerate(self.sets.arcs))):
            amount = (left[tail] * weights[head] - left[head] * weights[tail]) // (weights[head] + weights[tail])
            if left[tail] > 0 and amount > 0:
                flow[arc] += amount
                left[tail] -= amount
                left[head] += amount
        excess = max(Fraction(amount, weight) for amount, weight in zip(left, weights) if amount >= 0)
        return flow, excess * self.sets.scale / pricing.scale
