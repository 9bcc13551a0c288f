"""The order is fixed but hidden: one scheme must give every element c in every order.

An element's chance depends only on the prefix of the order that ends with it. So the LP has a row for each
prefix, and a state is a prefix with a residual family.
"""

from collections.abc import Sequence
from fractions import Fraction

from exact_ocrs.constraints.family import Family
from exact_ocrs.constraints.symmetry import Symmetry, find_symmetry
from exact_ocrs.limits import Budget
from exact_ocrs.models.online import OnlineModel
from exact_ocrs.problems.problem import Problem
from exact_ocrs.states.graph import History, StateGraph, States, denominator_product
from exact_ocrs.states.residuals import Residuals

Prefix = tuple[int, ...]


class UnknownOrder(OnlineModel):
    name = "unknown"
    meaning = "any fixed order, seen only as it unfolds"
    advice_on_algorithms = "its guarantee under an unknown order is the one under worst"
    exports = ("lp",)

    def useful_symmetry(self, problem: Problem, budget: Budget) -> Symmetry:
        return find_symmetry(problem.family, problem.x, budget)

    def states(self, problem: Problem, symmetry: Symmetry, budget: Budget) -> States:
        return UnknownOrderStates(problem.family, problem.x, symmetry, budget)

    def is_in_default_report(self, problem: Problem) -> bool:
        return len(problem.live) <= 5


class UnknownOrderStates(States):
    """Every continuation of a prefix is played out, and each prefix has its own row for its last element."""

    weighs_prefixes = True

    def __init__(self, family: Family, x: Sequence[Fraction], symmetry: Symmetry, budget: Budget) -> None:
        self._live = live = [i for i in range(family.size) if x[i]]
        self._symmetry, self._budget = symmetry, budget
        self._following: dict[Prefix, list[int]] = {}
        prefixes: list[Prefix] = [()]
        for prefix in prefixes:
            self._following[prefix] = symmetry.next_elements(live, prefix)
            prefixes += [(*prefix, i) for i in self._following[prefix]]
            budget.hold(len(prefixes) * len(live))
        self.prefixes = prefixes[1:]
        self._row = {prefix: row for row, prefix in enumerate(self.prefixes)}
        self.rows = [[prefix[-1]] for prefix in self.prefixes]
        self._residuals = Residuals(family, live, budget, symmetry.twins, split=False)
        self._nodes: dict[tuple[Prefix, int], int] = {}
        self.graph = StateGraph([x[i] for (i,) in self.rows], [1] * len(self.rows), denominator_product(x))
        self.graph.roots.append((Fraction(1), self._node((), self._residuals.root)))

    def row_keys(self) -> list[list[Prefix]]:
        return [[prefix] for prefix in self.prefixes]

    def _node(self, prefix: Prefix, family: int) -> int:
        if (prefix, family) not in self._nodes:
            level, parts = 2 * (len(self._live) - len(prefix)), []
            for i in self._following[prefix] if family else ():
                if (move := self._move(prefix, family, i)) is None:
                    parts.append(self._node((*prefix, i), family))
                else:
                    parts.append(self.graph.add_node(level))
                    self.graph.add_moves((parts[-1], move[0], 1, *move[1:]))
            self._nodes[prefix, family] = self.graph.add_sum(level + 1, parts)
            self._budget.hold(len(self.graph.levels))
        return self._nodes[prefix, family]

    def _move(self, prefix: Prefix, family: int, i: int) -> tuple[int, int, int] | None:
        longer, outcome = (*prefix, i), self._residuals.outcomes(family).get(i)
        return outcome and (self._row[longer], self._node(longer, outcome[0]), self._node(longer, outcome[1]))

    def locate(self, history: History) -> tuple[int, int, int] | None:
        """The history is renamed, one arrival at a time, until it is a prefix that the graph holds."""
        name = list(range(self._symmetry.size))
        prefix: Prefix = ()
        for i in (*history.arrived, history.element):
            if i in self._live:
                step = self._symmetry.to_least(name[i], prefix)
                name = [step[j] for j in name]
                prefix = (*prefix, name[i])
        selected = sum(1 << name[i] for i in history.arrived if history.selected >> i & 1)
        return self._move(prefix[:-1], self._residuals.after(prefix[:-1], selected), prefix[-1])


MODEL = UnknownOrder()
