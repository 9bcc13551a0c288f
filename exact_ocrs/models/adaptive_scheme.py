"""The scheme against an adaptive adversary, to be run in any order and to be read.

A run is in several parts at once, one for each group of elements that has come apart from the rest. A part follows a
plan. Where a symmetry was used, the plan knows the part's elements by other names, which change as elements arrive.
"""

import random
from collections import deque
from collections.abc import Iterator
from fractions import Fraction
from functools import cached_property
from typing import NamedTuple

from exact_ocrs.limits import Budget
from exact_ocrs.models.adaptive_optimum import Strategies
from exact_ocrs.models.model import OptimalRules, Responder
from exact_ocrs.models.table import Row, SchemeTable
from exact_ocrs.problems.situations import in_braces, listed
from exact_ocrs.states.graph import History
from exact_ocrs.states.positions import Position, Positions


class Part(NamedTuple):
    """Elements that are played together, each with its name in the plan. Without a plan, all are refused."""

    position: Position
    plan: int | None
    names: dict[int, int]


class Arrival(NamedTuple):
    """The chance of accepting an element, and the part that those which it can hinder form after each decision."""

    accept: Fraction
    skipped: Part
    taken: Part


class PlannedRules(OptimalRules):
    """The positions are built again on first use, so that a result stays small and can be pickled."""

    _optimum: Strategies
    description = "an online rule that accepts an active element with the chance in its table, in any order"

    def responder(self, number: int, rng: random.Random) -> Responder:
        return self._acceptance

    def own_table(self) -> SchemeTable:
        return _HistoryTable(self)

    @cached_property
    def start(self) -> Part:
        """Every element that can be taken, under its own name."""
        problem = self.problem
        root = Positions(problem.family, problem.live, self._optimum.symmetry, Budget(max_states=1 << 60)).root
        return Part(root, len(self._optimum.plans) - 1, {i: i for i in root.leader})

    def arrival(self, part: Part, element: int) -> Arrival | None:
        """None if the part refuses the element whatever comes, and takes no notice of it."""
        if part.plan is None or element not in part.names:
            return None
        renaming = part.position.symmetry.to_least(part.names[element], ())
        names = {i: renaming[name] for i, name in part.names.items()}
        number = list(part.position.orbits).index(names[element])
        move = part.position.moves[number]
        step = self._optimum.plans[part.plan][number]

        def part_at(position: Position, plan: int | None) -> Part:
            return Part(position, plan, {i: name for i, name in names.items() if name in position.leader})

        return Arrival(step.amount, part_at(move.skipped, step.skipped), part_at(move.taken, step.taken))

    def _acceptance(self, history: History) -> Fraction:
        part = self.start
        for i in history.arrived:
            earlier = self.arrival(part, i)
            if earlier is not None and history.element in earlier.skipped.names:
                part = earlier.taken if history.selected >> i & 1 else earlier.skipped
        own = self.arrival(part, history.element)
        return Fraction(0) if own is None else own.accept


class _HistoryTable(SchemeTable):
    """A row for each history that can occur, the shorter first, and each element that it bears on."""

    def __init__(self, rules: PlannedRules) -> None:
        self._rules = rules

    def legend(self) -> list[tuple[str, str]]:
        return [
            (
                "situation",
                "the earlier arrivals, in order, and which were selected; one is left out if, when it came, "
                "it could not be taken or had no bearing on the element",
            ),
            ("reached", "the chance of these selections, if the elements are named in this order"),
            ("accept", "the chance of accepting the element there, if it is active; without a row, it is refused"),
        ]

    def rows(self, budget: Budget) -> Iterator[Row]:
        problem = self._rules.problem
        waiting: deque[tuple[Part, tuple[int, ...], int, Fraction]] = deque([(self._rules.start, (), 0, Fraction(1))])
        while waiting:
            budget.tick()
            part, arrived, selected, reached = waiting.popleft()
            situation = self._situation(arrived, selected)
            for i in sorted(part.names):
                arrival = self._rules.arrival(part, i)
                if arrival is None:
                    continue
                label = problem.ground.labels[i]
                yield {"situation": situation, "element": label, "reached": reached, "accept": arrival.accept}
                taken = reached * problem.x[i] * arrival.accept
                waiting.append((arrival.skipped, (*arrived, i), selected, reached - taken))
                waiting.append((arrival.taken, (*arrived, i), selected | 1 << i, taken))

    def _situation(self, arrived: tuple[int, ...], selected: int) -> str:
        if not arrived:
            return "at the start"
        ground = self._rules.problem.ground
        return f"after {listed(ground.in_order(arrived))}, selected {in_braces(ground.names(selected))}"
