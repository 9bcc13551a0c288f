"""Batches and laws by the definitions: whole histories, and plain sums over active sets and orders."""

from collections import defaultdict
from collections.abc import Iterator
from fractions import Fraction
from functools import cache
from itertools import permutations, product
from math import factorial, prod

from exact_ocrs.constraints.sets import members, subsets
from exact_ocrs.limits import Budget
from exact_ocrs.models.batched.rules import Past, batches_of, dependence_of
from exact_ocrs.models.literal import Game, Selection, require_few
from exact_ocrs.models.model import BatchOrder
from exact_ocrs.problems.problem import Problem

# What an algorithm selects after some past: each element's probability of both.
_Counts = tuple[Fraction, ...]


def active_sets(problem: Problem) -> dict[int, Fraction]:
    """Every set that can be active, with its probability."""
    laws = dependence_of(problem).laws
    named = sum(law.elements for law in laws)
    coins = [((x, 1 << i), (1 - x, 0)) for i, x in enumerate(problem.x) if not named >> i & 1]
    chances = {}
    for outcomes in product(*(law.outcomes for law in laws), *coins):
        chance = prod((probability for probability, _ in outcomes), start=Fraction(1))
        if chance:
            chances[sum(active for _, active in outcomes)] = chance
    return chances


def games(problem: Problem, order: BatchOrder, budget: Budget) -> Iterator["BatchGame"]:
    """The best selectability is the least of those of these games."""
    batches = (problem.family.ground,) if order is BatchOrder.AT_ONCE else batches_of(problem)
    order_count = 1 if order in (BatchOrder.GIVEN, BatchOrder.AT_ONCE) else factorial(len(batches))
    budget.hold(order_count * 2**problem.size)
    if order is BatchOrder.WORST:
        return (BatchGame(problem, each, BatchOrder.GIVEN, budget) for each in permutations(batches))
    return iter([BatchGame(problem, batches, order, budget)])


class BatchGame(Game):
    """An algorithm maps each history to what it takes, and under `CHOSEN` to the next batch."""

    def __init__(self, problem: Problem, batches: tuple[int, ...], order: BatchOrder, budget: Budget) -> None:
        super().__init__(problem)
        self._batches = batches
        self._order = order
        self._budget = budget
        self._active_sets = active_sets(problem)
        self._sights = cache(self._find_sights)
        self._nothing = (Fraction(0),) * problem.size

    def best_selection(self, weights: list[Fraction]) -> Selection:
        def worth(counts: _Counts) -> Fraction:
            return sum((weight * count for weight, count in zip(weights, counts) if count), Fraction(0))

        def best_after(past: Past) -> _Counts:
            self._budget.tick()
            arrivals = [best_when_next(past, batch) for batch in self._candidates(past)]
            if not arrivals:
                return self._nothing
            return max(arrivals, key=worth) if self._order is BatchOrder.CHOSEN else _mean(arrivals)

        def best_when_next(past: Past, batch: int) -> _Counts:
            best = []
            for active, chance in self._sights(past.arrived, past.active, batch).items():
                choices = self._choices(past, active)
                ways = [_adding(best_after(past.then(batch, active, taken)), taken, chance) for taken in choices]
                best.append(max(ways, key=worth))
            return _sum(best)

        return list(best_after(Past()))

    def every_selection(self) -> Iterator[Selection]:
        def all_after(past: Past) -> set[_Counts]:
            arrivals = [all_when_next(past, batch) for batch in self._candidates(past)]
            if not arrivals:
                return {self._nothing}
            if self._order is BatchOrder.CHOSEN:
                return set().union(*arrivals)
            require_few(prod(map(len, arrivals)))
            return {_mean(list(each)) for each in product(*arrivals)}

        def all_when_next(past: Past, batch: int) -> set[_Counts]:
            by_sight = []
            for active, chance in self._sights(past.arrived, past.active, batch).items():
                ways = set()
                for taken in self._choices(past, active):
                    ways |= {_adding(later, taken, chance) for later in all_after(past.then(batch, active, taken))}
                by_sight.append(ways)
            require_few(prod(map(len, by_sight)))
            return {_sum(list(each)) for each in product(*by_sight)}

        return map(list, all_after(Past()))

    def _candidates(self, past: Past) -> list[int]:
        """The batches that can come next."""
        to_come = [batch for batch in self._batches if batch not in past.batches]
        return to_come if self._order in (BatchOrder.RANDOM, BatchOrder.CHOSEN) else to_come[:1]

    def _choices(self, past: Past, active: int) -> list[int]:
        return [taken for taken in subsets(active) if self.problem.family.feasible(past.selected | taken)]

    def _find_sights(self, arrived: int, seen: int, batch: int) -> dict[int, Fraction]:
        """For each active set of the batch, the probability of it and of what has been seen."""
        chances: dict[int, Fraction] = defaultdict(Fraction)
        for active, chance in self._active_sets.items():
            if active & arrived == seen:
                chances[active & batch] += chance
        return chances


def _adding(counts: _Counts, taken: int, chance: Fraction) -> _Counts:
    grown = list(counts)
    for i in members(taken):
        grown[i] += chance
    return tuple(grown)


def _sum(terms: list[_Counts]) -> _Counts:
    return tuple(sum(column[1:], column[0]) for column in zip(*terms))


def _mean(terms: list[_Counts]) -> _Counts:
    return terms[0] if len(terms) == 1 else tuple(count / len(terms) for count in _sum(terms))
