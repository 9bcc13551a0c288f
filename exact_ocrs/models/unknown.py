"""The order is fixed but hidden: one scheme must give every element c in every order.

The scheme sees only the past, so an element's chance depends only on the prefix of the order that ends with it.
The LP therefore has a row for each prefix, and a state is a prefix with a residual family.

The scheme must be ready for every next element. What it does after one of them has no bearing on the orders that go on
with another. So the graph plays out all the continuations of a prefix, as a sum, and each gets the whole mass.

Prefixes that a symmetry turns into each other can be treated alike, so the graph holds one for all. To run the scheme,
the elements are renamed as they arrive. No renaming moves an element of the prefix so far, so none needs the future.
"""

from collections.abc import Sequence
from fractions import Fraction
from functools import partial

from exact_ocrs.constraints.family import Family
from exact_ocrs.constraints.sets import mask_of
from exact_ocrs.constraints.symmetry import Symmetry, find_symmetry
from exact_ocrs.limits import Budget
from exact_ocrs.models.online import OnlineModel
from exact_ocrs.problems.problem import Problem
from exact_ocrs.states.forecasts import forecast_of_prefixes
from exact_ocrs.states.graph import END, History, Location, StateGraph, States, denominator_product
from exact_ocrs.states.residuals import Residuals

Prefix = tuple[int, ...]
_MOST_IN_A_REPORT = 5


class UnknownOrder(OnlineModel):
    """The scheme is chosen first, and then an adversary fixes the order."""

    name = "unknown"
    meaning = "any fixed order, seen only as it unfolds"
    why_not_in_report = f"it can be slow on more than {_MOST_IN_A_REPORT} elements"
    advice_on_algorithms = "one rule guarantees here what it does under worst, and solve finds the best scheme"
    exports = ("lp",)

    def useful_symmetry(self, problem: Problem, budget: Budget) -> Symmetry:
        return find_symmetry(problem.family, problem.x, budget)

    def states(self, problem: Problem, symmetry: Symmetry, budget: Budget) -> States:
        with budget.foreseeing(partial(forecast_of_prefixes, symmetry, problem.live)):
            return UnknownOrderStates(problem.family, problem.x, symmetry, budget)

    def is_in_default_report(self, problem: Problem) -> bool:
        return len(problem.live) <= _MOST_IN_A_REPORT


class UnknownOrderStates(States):
    """Every continuation of a prefix is played out, and each prefix has its own row for its last element."""

    weighs_prefixes = True

    def __init__(self, family: Family, x: Sequence[Fraction], symmetry: Symmetry, budget: Budget) -> None:
        self._live = [i for i in range(family.size) if x[i]]
        self._symmetry = symmetry
        self._budget = budget
        self._next_elements = self._continuations()
        self.prefixes = [prefix for prefix in self._next_elements if prefix]
        self.rows = [[prefix[-1]] for prefix in self.prefixes]
        self._row = {prefix: row for row, prefix in enumerate(self.prefixes)}
        self._residuals = Residuals(family, self._live, budget, symmetry.twins, split=False)
        self._nodes: dict[tuple[Prefix, int], int] = {}
        self.graph = StateGraph(
            x=[x[i] for (i,) in self.rows], sizes=[1] * len(self.rows), scale=denominator_product(x)
        )
        root = self._node((), self._residuals.root)
        self.graph.roots.append((Fraction(1), root))

    def row_keys(self) -> list[list[Prefix]]:
        """Each prefix has a dual weight of its own."""
        return [[prefix] for prefix in self.prefixes]

    def locate(self, history: History) -> Location | None:
        """The history is renamed, one arrival at a time, until it is a prefix that the graph holds."""
        name = list(range(self._symmetry.size))
        prefix: Prefix = ()
        for i in (*history.arrived, history.element):
            if i in self._live:
                renaming = self._symmetry.to_least(name[i], prefix)
                name = [renaming[old] for old in name]
                prefix = (*prefix, name[i])
        arrived = prefix[:-1]
        selected = mask_of(name[i] for i in history.arrived if history.selected >> i & 1)
        family = self._residuals.after(arrived, selected)
        return self._move(arrived, family, prefix[-1])

    def _continuations(self) -> dict[Prefix, list[int]]:
        """For each prefix, the shortest first, the elements that can come next. Both are up to symmetry."""
        next_elements = {}
        prefixes: list[Prefix] = [()]
        for prefix in prefixes:  # The list grows as it is read.
            next_elements[prefix] = self._symmetry.next_elements(self._live, prefix)
            prefixes += [(*prefix, i) for i in next_elements[prefix]]
            self._budget.hold(len(prefixes) * len(self._live))
        return next_elements

    def _node(self, prefix: Prefix, family: int) -> int:
        """The sum over the continuations of a prefix that has left this residual family."""
        if (prefix, family) not in self._nodes:
            self._nodes[prefix, family] = self._new_node(prefix, family)
            self._budget.hold(len(self.graph.levels))
        return self._nodes[prefix, family]

    def _new_node(self, prefix: Prefix, family: int) -> int:
        if not self._residuals.support[family]:
            return END
        level = 2 * (len(self._live) - len(prefix))
        parts = []
        for i in self._next_elements[prefix]:
            move = self._move(prefix, family, i)
            if move is None:
                # There is nothing to decide about i.
                parts.append(self._node((*prefix, i), family))
            else:
                row, skip, take = move
                state = self.graph.add_node(level)
                self.graph.add_moves((state, row, 1, skip, take))
                parts.append(state)
        return self.graph.add_sum(level + 1, parts)

    def _move(self, prefix: Prefix, family: int, i: int) -> Location | None:
        """The arrival of i after the prefix, or None if i cannot be taken."""
        outcomes = self._residuals.outcomes(family)
        if i not in outcomes:
            return None
        if_skipped, if_taken = outcomes[i]
        longer = (*prefix, i)
        skip = self._node(longer, if_skipped)
        take = self._node(longer, if_taken)
        return self._row[longer], skip, take


MODEL = UnknownOrder()
