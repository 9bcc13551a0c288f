"""Online models in which the scheme walks a graph of states, and the best scheme comes from one LP on it."""

import random
from abc import abstractmethod
from collections.abc import Iterator
from dataclasses import replace
from fractions import Fraction
from functools import cached_property

from exact_ocrs.arithmetic.constants import Constant
from exact_ocrs.arithmetic.rationals import over_one_denominator
from exact_ocrs.constraints.symmetry import Symmetry
from exact_ocrs.limits import Budget
from exact_ocrs.models.model import ArrivalModel, CoverCase, OptimalRules, Responder, Rules
from exact_ocrs.optimum.outcome import Optimum, Rule
from exact_ocrs.optimum.solver import Program, best_scheme, vacuous_optimum
from exact_ocrs.problems.problem import Problem
from exact_ocrs.problems.situations import Recall
from exact_ocrs.states.graph import History, States
from exact_ocrs.states.layers import Array
from exact_ocrs.states.recurrence import Recurrence


class OnlineModel(ArrivalModel):
    """A model of this kind supplies its `states`."""

    exports: tuple[str, ...] = ("lp", "prism")
    obstacle_to_every_x = None

    @abstractmethod
    def states(self, problem: Problem, symmetry: Symmetry, budget: Budget) -> States: ...

    def undivided_states(self, problem: Problem, budget: Budget) -> States:
        """States of which a run is in one at a time, as in a decision process."""
        return self.states(problem, Symmetry(problem.size), budget)

    def useful_symmetry(self, problem: Problem, budget: Budget) -> Symmetry:
        return Symmetry(problem.size)

    def in_full(self, problem: Problem, history: History) -> History:
        """The history of a decision, with what the model leaves unsaid filled in."""
        return history

    def optimum(
        self, problem: Problem, budget: Budget, target: Constant | None = None, use_symmetry: bool = True
    ) -> Optimum:
        symmetry = self.useful_symmetry(problem, budget) if use_symmetry else Symmetry(problem.size)
        budget.tick("building states")
        states = self.states(problem, symmetry, budget)
        if not problem.live:
            return replace(vacuous_optimum(problem), weighs_prefixes=states.weighs_prefixes)

        graph = states.graph
        row_keys = states.row_keys()
        weighs_prefixes = states.weighs_prefixes
        names_arrivals = states.names_arrivals
        isomorphic_minors = states.merges_isomorphic_minors
        del states  # Its tables can be larger than everything that follows.

        program = Program(Recurrence(graph), row_keys, symmetry, graph.state_count, names_arrivals=names_arrivals)
        optimum = best_scheme(problem, program, budget, target)
        return replace(
            optimum, weighs_prefixes=weighs_prefixes, names_arrivals=names_arrivals, isomorphic_minors=isomorphic_minors
        )

    def cases_to_cover(self, problem: Problem, symmetry: Symmetry, budget: Budget) -> Iterator[CoverCase]:
        yield CoverCase(self.states(problem, Symmetry(problem.size), budget))

    def rules(self, problem: Problem, optimum: Optimum) -> Rules:
        return BestResponses(problem, self, optimum)


class BestResponses(OptimalRules):
    """Each rule accepts where that gains for its dual weights, except at its listed decisions.

    The state graph is built again on first use, so that a result stays small and can be pickled.
    """

    model: OnlineModel
    description = "an online rule that accepts an active element with the chance in its table"
    recall = Recall.ROOM
    rebuilds_states = True

    def __init__(self, problem: Problem, model: OnlineModel, optimum: Optimum) -> None:
        super().__init__(problem, model, optimum)
        self._responders: dict[int, Responder] = {}

    def responder(self, number: int, rng: random.Random) -> Responder:
        if number not in self._responders:
            self._responders[number] = self._best_response(self._optimum.rules[number])
        return self._responders[number]

    @cached_property
    def _states(self) -> States:
        return self.model.states(self.problem, self._optimum.symmetry, Budget(max_states=1 << 60))

    def _best_response(self, rule: Rule) -> Responder:
        states = self._states
        x = self.problem.x
        weights = rule.weights or self._optimum.weights
        first_keys = [keys[0] for keys in states.row_keys()]
        z, _ = over_one_denominator(weights[key] * x[key[-1]] for key in first_keys)
        decisions = {states.locate(self.model.in_full(self.problem, at)): chance for at, chance in rule.decisions}
        value: Array | None = None

        def respond(history: History) -> Fraction:
            nonlocal value
            move = states.locate(history) if x[history.element] else None
            if move is None:
                return Fraction(0)
            row, skip, take = move
            if value is None or max(skip, take) >= len(value):  # Locating a history can add nodes.
                recurrence = Recurrence(states.graph)
                value = recurrence.best(z).values[recurrence.layers.place]
            gain = z[row] * states.graph.scale + x[history.element] * (value[take] - value[skip])
            return decisions.get(move, Fraction(gain > 0))

        return respond
