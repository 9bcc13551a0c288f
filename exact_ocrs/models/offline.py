"""A CRS: the scheme sees the whole active set, and then selects a feasible subset of it."""

import random
from collections import defaultdict
from collections.abc import Iterator
from fractions import Fraction
from itertools import product
from math import prod

from exact_ocrs.arithmetic.constants import Constant
from exact_ocrs.constraints.family import MatroidFamily
from exact_ocrs.constraints.sets import mask_of, members, subsets
from exact_ocrs.constraints.symmetry import Symmetry, find_symmetry
from exact_ocrs.errors import InputError
from exact_ocrs.limits import Budget
from exact_ocrs.models import literal
from exact_ocrs.models.model import ArrivalModel, BatchOrder, OptimalRules, Responder, Rules
from exact_ocrs.optimum.heaviest_subsets import GreedyPricer, SubsetPricer, tie_breaking_weights
from exact_ocrs.optimum.outcome import Optimum
from exact_ocrs.optimum.solver import Program, best_scheme, vacuous_optimum
from exact_ocrs.problems.problem import Order, Problem

# On fewer elements, symmetry saves nothing, and would be more to trust.
SYMMETRY_FROM = 9


class Offline(ArrivalModel):
    name = "offline"
    meaning = "the whole active set is seen at once (a CRS)"
    batch_order = BatchOrder.AT_ONCE
    is_online = False
    advice_on_size = (
        "Fewer elements would help. A matroid needs fewer states if related elements are listed together, and for any "
        "other family the model fixed is cheaper and bounds c from below"
    )
    obstacle_to_every_x = "a scheme that sees the whole active set has no flows to interpolate between points"

    def optimum(
        self, problem: Problem, budget: Budget, target: Constant | None = None, use_symmetry: bool = True
    ) -> Optimum:
        if not problem.live:
            return vacuous_optimum(problem)
        symmetry = Symmetry(problem.size)
        if use_symmetry and len(problem.live) >= SYMMETRY_FROM:
            symmetry = find_symmetry(problem.family, problem.x, budget)
        orbits = symmetry.orbits(problem.live)
        make_pricer = GreedyPricer if isinstance(problem.family, MatroidFamily) else SubsetPricer
        pricer = make_pricer(problem.family, problem.x, orbits, budget)
        row_keys: list[list[Order]] = [[(i,) for i in orbit] for orbit in orbits]
        return best_scheme(problem, Program(pricer, row_keys, symmetry, pricer.work), budget, target)

    def rules(self, problem: Problem, optimum: Optimum) -> Rules:
        return HeaviestSubsets(problem, self, optimum)

    def by_enumeration(self, problem: Problem, budget: Budget) -> Fraction:
        budget.hold(2**problem.size)
        return OfflineGame(problem).by_enumeration(budget)

    def over_all_algorithms(self, problem: Problem, budget: Budget) -> Fraction:
        literal.require_few(1 << len(problem.live))
        return OfflineGame(problem).over_all_algorithms(budget)

    def is_in_default_report(self, problem: Problem) -> bool:
        return True


class HeaviestSubsets(OptimalRules):
    """Each rule takes a feasible subset that is heaviest for its dual weights, and draws among equal ones."""

    description = "an offline rule that selects from the whole active set"

    def responder(self, number: int, rng: random.Random) -> Responder:
        raise InputError("an offline scheme needs the whole active set: call run(active)")

    def select_at_once(self, number: int, active: int, rng: random.Random) -> int:
        family = self.problem.family
        weight = {i: own for i, own in self._whole_weights(number).items() if active >> i & 1}
        if isinstance(family, MatroidFamily):
            shuffled = rng.sample(sorted(weight), len(weight))
            return family.extend(0, sorted(shuffled, key=lambda i: -weight[i]))
        return rng.choice(self._heaviest(weight, Budget()))

    def selections(self, active: int, budget: Budget) -> dict[int, Fraction]:
        """Each set that the scheme may select from this active set, with its probability."""
        chances: dict[int, Fraction] = defaultdict(Fraction)
        for number, share in enumerate(self.shares):
            weight = {i: own for i, own in self._whole_weights(number).items() if active >> i & 1}
            if isinstance(self.problem.family, MatroidFamily):
                outcomes = self._greedy_outcomes(weight, budget)
            else:
                heaviest = self._heaviest(weight, budget)
                outcomes = dict.fromkeys(heaviest, Fraction(1, len(heaviest)))
            for chosen, chance in outcomes.items():
                chances[chosen] += share * chance
        return {chosen: chance for chosen, chance in chances.items() if chance}

    def _heaviest(self, weight: dict[int, int], budget: Budget) -> list[int]:
        total = {}
        for chosen in subsets(mask_of(weight)):
            budget.tick()
            if self.problem.family.feasible(chosen):
                total[chosen] = sum(weight[i] for i in members(chosen))
        most = max(total.values())
        return [chosen for chosen in total if total[chosen] == most]

    def _greedy_outcomes(self, weight: dict[int, int], budget: Budget) -> dict[int, Fraction]:
        """After a shuffle, the next element that greedy takes is uniform among the heaviest that still fit."""
        feasible = self.problem.family.feasible
        outcomes = {0: Fraction(1)}
        while True:
            grown: dict[int, Fraction] = defaultdict(Fraction)
            for chosen, chance in outcomes.items():
                budget.hold(len(grown))
                fitting = [i for i in weight if not chosen >> i & 1 and feasible(chosen | 1 << i)]
                if not fitting:  # All bases have one size, so every outcome is finished.
                    return outcomes
                most = max(weight[i] for i in fitting)
                heaviest = [i for i in fitting if weight[i] == most]
                for i in heaviest:
                    grown[chosen | 1 << i] += chance / len(heaviest)
            outcomes = grown

    def _whole_weights(self, number: int) -> dict[int, int]:
        live = self.problem.live
        weights = self._optimum.rules[number].weights or self._optimum.weights
        orbits = self._optimum.symmetry.orbits(live)
        whole = tie_breaking_weights([weights[orbit[0],] for orbit in orbits], len(live))
        return {i: weight for weight, orbit in zip(whole, orbits) for i in orbit}


class OfflineGame(literal.Game):
    """An algorithm chooses a feasible subset of each active set."""

    def best_selection(self, weights: list[Fraction]) -> literal.Selection:
        def weight_of(chosen: int) -> Fraction:
            return sum((weights[i] for i in members(chosen)), Fraction(0))

        return self._selection_of([max(choices, key=weight_of) for choices in self._choices()])

    def every_selection(self) -> Iterator[literal.Selection]:
        choices = self._choices()
        literal.require_few(prod(map(len, choices)))
        for algorithm in product(*choices):
            yield self._selection_of(list(algorithm))

    def _choices(self) -> list[list[int]]:
        feasible = self.problem.family.feasible
        return [list(filter(feasible, subsets(active))) for _, active in literal.active_sets(self.problem)]

    def _selection_of(self, algorithm: list[int]) -> literal.Selection:
        selection = [Fraction(0)] * self.problem.size
        for (chance, _), chosen in zip(literal.active_sets(self.problem), algorithm):
            for i in members(chosen):
                selection[i] += chance
        return selection


MODEL = Offline()
