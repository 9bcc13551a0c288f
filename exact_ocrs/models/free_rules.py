"""The best scheme in a free order, ready to be run and read. It accepts every active element that it names."""

import random
from abc import abstractmethod
from collections.abc import Iterator
from fractions import Fraction
from functools import cached_property, partial

from exact_ocrs.arithmetic.rationals import over_one_denominator
from exact_ocrs.limits import Budget
from exact_ocrs.models.choice_table import ChoiceTable
from exact_ocrs.models.model import ArrivalModel, OptimalRules, Responder
from exact_ocrs.models.naming import Namer, NamingRules, at_random
from exact_ocrs.models.table import Row, SchemeTable
from exact_ocrs.optimum.outcome import Optimum
from exact_ocrs.problems.problem import Order, Problem
from exact_ocrs.problems.situations import in_braces, listed
from exact_ocrs.states.chosen_order import Choices, ChoosingRecurrence, ChosenOrderStates


class _FreeRules(OptimalRules, NamingRules):
    """Each rule comes from dual weights, which are equal within an orbit."""

    @abstractmethod
    def candidates(self, number: int, arrived: Order, selected: int) -> list[int]:
        """The elements of which the rule names one, each equally likely. There are none at the end."""

    def namer(self, number: int, rng: random.Random) -> Namer:
        return at_random(partial(self.candidates, number), rng)

    def responder(self, number: int, rng: random.Random) -> Responder:
        return lambda history: Fraction(1)

    @cached_property
    def _orbits(self) -> list[list[int]]:
        return self._optimum.symmetry.orbits(self.problem.live)

    def _weights_of_orbits(self, number: int) -> list[Fraction]:
        weights = self._optimum.rules[number].weights or self._optimum.weights
        return [weights[orbit[0],] for orbit in self._orbits]


class HeaviestFirst(_FreeRules):
    """On a matroid, a rule is greedy from the heaviest orbit down."""

    description = "a rule that draws an order, and in it takes every active element that fits"

    def candidates(self, number: int, arrived: Order, selected: int) -> list[int]:
        feasible = self.problem.family.feasible
        gone = set(arrived)
        for orbit in self.ranking(number):
            fitting = [i for i in orbit if i not in gone and feasible(selected | 1 << i)]
            if fitting:
                return fitting
        return []

    def ranking(self, number: int) -> list[list[int]]:
        """The orbits in the order in which the rule goes through them."""
        weights = self._weights_of_orbits(number)
        heaviest_first = sorted(range(len(weights)), key=lambda k: -weights[k])
        return [self._orbits[k] for k in heaviest_first]

    def own_table(self) -> SchemeTable:
        return OrderTable(self)


class BestChoices(_FreeRules):
    """On any family, a rule makes a best move of the recurrence. The states are built again on first use."""

    description = "a rule that names each next element by its table, and takes it if it is active"
    rebuilds_states = True

    def __init__(self, problem: Problem, model: ArrivalModel, optimum: Optimum) -> None:
        super().__init__(problem, model, optimum)
        self._choices: dict[int, Choices] = {}

    def candidates(self, number: int, arrived: Order, selected: int) -> list[int]:
        state, elements_of_move = self._states.first_factor(arrived, selected)
        if not elements_of_move:
            return []
        recurrence = self._recurrence
        if number not in self._choices:
            x = self._states.graph.x
            z, _ = over_one_denominator(weight * x[row] for row, weight in enumerate(self._weights_of_orbits(number)))
            self._choices[number] = recurrence.best(z)
        moves = recurrence.best_moves(self._choices[number], recurrence.layers.place[state])
        return sorted(i for move in moves for i in elements_of_move[move])

    def own_table(self) -> SchemeTable:
        return _BestChoiceTable(self)

    @cached_property
    def _states(self) -> ChosenOrderStates:
        problem = self.problem
        return ChosenOrderStates(problem.family, problem.x, self._optimum.symmetry, Budget(max_states=1 << 60))

    @cached_property
    def _recurrence(self) -> ChoosingRecurrence:
        return ChoosingRecurrence(self._states.graph)


class OrderTable(SchemeTable):
    """A row for each order that can be drawn."""

    def __init__(self, rules: HeaviestFirst) -> None:
        self._rules = rules

    def legend(self) -> list[tuple[str, str]]:
        return [
            ("situation", "the scheme names those that still fit in this order, shuffling any that are in braces"),
            ("reached", "the chance of drawing this order at the start"),
        ]

    def rows(self, budget: Budget) -> Iterator[Row]:
        in_order = self._rules.problem.ground.in_order
        for number, share in enumerate(self._rules.shares):
            budget.tick()
            groups = [in_order(orbit) for orbit in self._rules.ranking(number)]
            spelled = [in_braces(group) if len(group) > 1 else listed(group) for group in groups]
            yield {"situation": f"order {', '.join(spelled)}", "reached": share}


class _BestChoiceTable(ChoiceTable):
    def __init__(self, rules: BestChoices) -> None:
        super().__init__(rules.problem, rules.shares)
        self._rules = rules

    def candidates(self, number: int, arrived: Order, selected: int) -> list[int]:
        return self._rules.candidates(number, arrived, selected)

    def offer(self, arrived: Order, selected: int, element: int) -> tuple[Fraction, Row]:
        return self._problem.x[element], {}
