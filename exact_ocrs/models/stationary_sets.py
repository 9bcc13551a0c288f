"""The feasible sets of live elements, up to symmetry, with their weights under independent activation.

Sets that differ only by twins have one **pattern**: the one that takes the first members of each class of twins. The
generators then join patterns into orbits.
"""

from collections.abc import Iterator
from fractions import Fraction
from math import comb, prod

from exact_ocrs.constraints.sets import mask_of, members
from exact_ocrs.constraints.symmetry import Symmetry
from exact_ocrs.errors import LimitError
from exact_ocrs.limits import Budget
from exact_ocrs.problems.problem import Problem

# A pattern, with its arcs and their flow, costs about as much as this many states of the other models.
_STATES_IN_A_PATTERN = 25


class SetOrbits:
    """Orbit 0 is the empty set, and smaller sets come first.

    A set's weight is the product of x_i over its members, and of 1 - x_i over the others with x_i < 1. `weights` has
    the total of each orbit, times `scale`. An arc leads from an orbit to that of its sets less one element
    with x_i < 1.
    """

    def __init__(self, problem: Problem, symmetry: Symmetry, budget: Budget) -> None:
        self._problem = problem
        self._budget = budget
        twins = {i for twin_class in symmetry.twins for i in twin_class}
        singles = [[i] for i in problem.live if i not in twins]
        self.classes = sorted([*map(sorted, symmetry.twins), *singles])
        self.masks = [mask_of(twin_class) for twin_class in self.classes]
        self._twins = [(mask_of(twin_class), sorted(twin_class)) for twin_class in symmetry.twins]

        # The patterns of each orbit. The first stands for it.
        self.patterns: list[list[int]] = []
        self._orbit_of: dict[int, int] = {}
        for pattern in sorted(self._every_pattern(), key=int.bit_count):
            if pattern not in self._orbit_of:
                self._add_orbit(pattern, symmetry)
        self.sets = [patterns[0] for patterns in self.patterns]

        self.scale = prod(problem.x[i].denominator for i in problem.live)
        self.weights = [len(patterns) * self._weight(patterns[0]) for patterns in self.patterns]
        # For each arc, an element whose removal makes it.
        self.arcs = dict(self._every_arc())

    def __len__(self) -> int:
        return len(self.sets)

    def sets_like(self, pattern: int) -> int:
        """How many sets have this pattern."""
        return prod(comb(len(twins), (pattern & mask).bit_count()) for mask, twins in self._twins)

    def _every_pattern(self) -> list[int]:
        self._hold(self._patterns_within_one_set())
        patterns = [0]
        for twin_class in self.classes:
            newest = patterns
            for i in twin_class:
                newest = list(self._grown(newest, i, len(patterns)))
                patterns += newest
        return patterns

    def _grown(self, patterns: list[int], i: int, count: int) -> Iterator[int]:
        for pattern in patterns:
            self._hold(count)
            if self._problem.family.feasible(pattern | 1 << i):
                count += 1
                yield pattern | 1 << i
        self._hold(count)

    def _patterns_within_one_set(self) -> int:
        """Counting those of one maximal set refuses most hopeless sizes at once."""
        chosen = 0
        for i in self._problem.live:
            self._budget.tick()
            if self._problem.family.feasible(chosen | 1 << i):
                chosen |= 1 << i
        return prod((chosen & mask).bit_count() + 1 for mask in self.masks)

    def _hold(self, patterns: int) -> None:
        most = self._budget.max_states // _STATES_IN_A_PATTERN
        if patterns > most:
            raise LimitError(
                f"a stationary law needs more than {most:,} feasible sets here, each of which counts as "
                f"{_STATES_IN_A_PATTERN} states; --max-states raises the limit. Fewer elements or equal x on "
                "interchangeable elements would help, and the model fixed bounds c from above"
            )
        self._budget.hold(patterns * _STATES_IN_A_PATTERN)

    def _pattern(self, chosen: int) -> int:
        for mask, twins in self._twins:
            chosen = chosen & ~mask | mask_of(twins[: (chosen & mask).bit_count()])
        return chosen

    def _add_orbit(self, first: int, symmetry: Symmetry) -> None:
        number = self._orbit_of[first] = len(self.patterns)
        orbit = [first]
        for pattern in orbit:  # The list grows as it is read.
            self._budget.tick()
            elements = list(members(pattern))
            for generator in symmetry.generators:
                image = self._pattern(mask_of(generator[i] for i in elements))
                if image not in self._orbit_of:
                    self._orbit_of[image] = number
                    orbit.append(image)
        self.patterns.append(orbit)

    def _weight(self, pattern: int) -> int:
        weight = self.sets_like(pattern)
        for twin_class, mask in zip(self.classes, self.masks):
            x: Fraction = self._problem.x[twin_class[0]]
            inside = (pattern & mask).bit_count()
            if x < 1:
                weight *= x.numerator**inside * (x.denominator - x.numerator) ** (len(twin_class) - inside)
        return weight

    def _every_arc(self) -> Iterator[tuple[tuple[int, int], int]]:
        uncertain = [mask for mask, twins in zip(self.masks, self.classes) if self._problem.x[twins[0]] < 1]
        for orbit, pattern in enumerate(self.sets):
            self._budget.tick()
            for mask in uncertain:
                if pattern & mask:
                    last = (pattern & mask).bit_length() - 1
                    yield (orbit, self._orbit_of[pattern ^ 1 << last]), last
