"""The schemes of the components, run side by side. An element in none of them is always accepted."""

import random
from bisect import bisect_right
from fractions import Fraction
from itertools import accumulate, pairwise

from exact_ocrs.constraints.sets import mask_of, members
from exact_ocrs.limits import Budget
from exact_ocrs.models.chance import draw
from exact_ocrs.models.components import SplitOptimum
from exact_ocrs.models.model import ArrivalModel, Responder, Rules
from exact_ocrs.models.offline import HeaviestSubsets
from exact_ocrs.models.online import BestResponses
from exact_ocrs.optimum.outcome import Optimum
from exact_ocrs.problems.problem import Problem
from exact_ocrs.states.graph import History


def rules_of(problem: Problem, model: ArrivalModel, optimum: Optimum) -> Rules:
    """The scheme of an optimum, which may have been found by components, ready to be run."""
    if not isinstance(optimum, SplitOptimum):
        return model.rules(problem, optimum)
    kind = _OnlineComponents if model.is_online else _OfflineComponents
    return kind(problem, model, optimum)


class _OnlineComponents(Rules):
    """One uniform number draws every component's rule. A rule of the whole is an interval in which none changes."""

    description = BestResponses.description
    recall = BestResponses.recall
    rebuilds_states = True

    def __init__(self, problem: Problem, model: ArrivalModel, optimum: SplitOptimum) -> None:
        self.problem = problem
        self.model = model
        self._rules = [model.rules(alike.problem, own) for alike, own in optimum.parts]
        # For each element: the number of its part, and the elements of its component.
        self._home: dict[int, tuple[int, list[int]]] = {}
        for part, (alike, _) in enumerate(optimum.parts):
            for elements in alike.copies:
                self._home.update(dict.fromkeys(elements, (part, elements)))

        self._ends = [list(accumulate(rules.shares)) for rules in self._rules]
        self._cuts = sorted({Fraction(0), Fraction(1)}.union(*self._ends))
        self.shares = [end - start for start, end in pairwise(self._cuts)]

    def responder(self, number: int, rng: random.Random) -> Responder:
        def respond(history: History) -> Fraction:
            if history.element not in self._home:
                return Fraction(self.problem.x[history.element] > 0)
            part, elements = self._home[history.element]
            own_number = bisect_right(self._ends[part], self._cuts[number])
            return self._rules[part].responder(own_number, rng)(_history_within(elements, history))

        return respond


class _OfflineComponents(HeaviestSubsets):
    """Each component draws its own rule."""

    def __init__(self, problem: Problem, model: ArrivalModel, optimum: SplitOptimum) -> None:
        super().__init__(problem, model, optimum)
        self._components: list[tuple[list[int], HeaviestSubsets]] = []
        self._alone = mask_of(problem.live)
        for alike, own in optimum.parts:
            rules = HeaviestSubsets(alike.problem, model, own)
            for elements in alike.copies:
                self._components.append((elements, rules))
                self._alone &= ~mask_of(elements)

    def select_at_once(self, number: int, active: int, rng: random.Random) -> int:
        selected = active & self._alone
        for elements, rules in self._components:
            own = rules.select_at_once(draw(rules.shares, rng), _set_within(elements, active), rng)
            selected |= _set_in_whole(elements, own)
        return selected

    def selections(self, active: int, budget: Budget) -> dict[int, Fraction]:
        chances = {active & self._alone: Fraction(1)}
        for elements, rules in self._components:
            own_active = _set_within(elements, active)
            if not own_active:
                continue
            grown = {}
            for own, own_chance in rules.selections(own_active, budget).items():
                added = _set_in_whole(elements, own)
                grown.update({chosen | added: chance * own_chance for chosen, chance in chances.items()})
                budget.hold(len(grown))
            chances = grown
        return chances


def _history_within(elements: list[int], history: History) -> History:
    place = {i: k for k, i in enumerate(elements)}
    arrived = tuple(place[i] for i in history.arrived if i in place)
    return History(arrived, _set_within(elements, history.selected), place[history.element], history.branch)


def _set_within(elements: list[int], chosen: int) -> int:
    return mask_of(k for k, i in enumerate(elements) if chosen >> i & 1)


def _set_in_whole(elements: list[int], chosen: int) -> int:
    return mask_of(elements[k] for k in members(chosen))
