"""A free order from its definition: an algorithm names any element that is left, and may refuse it if it is active."""

from collections.abc import Iterator
from fractions import Fraction
from functools import cache
from itertools import product
from typing import NamedTuple

from exact_ocrs.constraints.sets import members
from exact_ocrs.models import literal


class Plan(NamedTuple):
    """A deterministic algorithm: whom it names, and how it goes on. It refuses the element unless `accepts`."""

    element: int
    accepts: bool
    if_inactive: "Plan | None"
    if_active: "Plan | None"


class FreeGame(literal.Game):
    """A plan names every element in the end, since it is free to refuse them."""

    def best_selection(self, weights: list[Fraction]) -> literal.Selection:
        x = self.problem.x

        @cache
        def best(left: int, selected: int) -> tuple[Fraction, Plan | None]:
            """The most that can still be earned, and how."""
            options: list[tuple[Fraction, Plan | None]] = []
            for i, accepts, grown in self._steps(left, selected):
                if_inactive, plan_if_inactive = best(left & ~(1 << i), selected)
                if_active, plan_if_active = best(left & ~(1 << i), grown)
                earned = x[i] * (accepts * weights[i] + if_active) + (1 - x[i]) * if_inactive
                options.append((earned, Plan(i, accepts, plan_if_inactive, plan_if_active)))
            return max(options, key=lambda option: option[0], default=(Fraction(0), None))

        _, plan = best(self._everything, 0)
        return self._selection_of(plan)

    def every_selection(self) -> Iterator[literal.Selection]:
        @cache
        def plans(left: int, selected: int) -> list[Plan | None]:
            found: list[Plan | None] = []
            for i, accepts, grown in self._steps(left, selected):
                if_inactive = plans(left & ~(1 << i), selected)
                if_active = plans(left & ~(1 << i), grown)
                literal.require_few(len(found) + len(if_inactive) * len(if_active))
                found += [Plan(i, accepts, *rest) for rest in product(if_inactive, if_active)]
            return found or [None]

        # Each element can at least be named first, and so on: that alone makes more plans than this.
        literal.require_few(1 << self.problem.size)
        return map(self._selection_of, plans(self._everything, 0))

    @property
    def _everything(self) -> int:
        return (1 << self.problem.size) - 1

    def _steps(self, left: int, selected: int) -> Iterator[tuple[int, bool, int]]:
        """Each element that can be named, each answer to it, and the selected set if it is active."""
        for i in members(left):
            yield i, False, selected
            if self.problem.family.feasible(selected | 1 << i):
                yield i, True, selected | 1 << i

    def _selection_of(self, plan: Plan | None) -> literal.Selection:
        """Run the plan on every active set."""
        selection = [Fraction(0)] * self.problem.size
        for chance, active in literal.active_sets(self.problem):
            step = plan
            while step is not None:
                is_active = active >> step.element & 1
                if is_active and step.accepts:
                    selection[step.element] += chance
                step = step.if_active if is_active else step.if_inactive
        return selection
