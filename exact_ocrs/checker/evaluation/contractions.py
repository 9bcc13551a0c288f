"""The threshold algorithm in a known order, without a state for each span of the selected set A.

List a set of the decomposition as e_1, ..., e_m, the dearest first. Its *top sets* are T_k = {e_1, ..., e_k}, and the
*drop* at T_k is y(e_k) - y(e_k+1), or y(e_m) at the last. For a feasible i, the base price b_i(A) is the expected sum
of the drops at those top sets T for which A + T spans i.

So a state holds the family's summary of A, and then that of A + T for each top set T. A summary forgets what cannot
matter to the elements still to come, and that makes the states of many selected sets equal.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from fractions import Fraction

from ..core.families import Capacities, Family, Forests, Step, Summary
from ..core.problem import Problem, support
from ..core.rationals import common_denominator
from ..core.sets import Order, members
from ..limits import limit_states

State = tuple[Summary, ...]


def forgets_much(family: Family) -> bool:
    """Whether this walk is likely to be faster than the one by spans. Both are right on every matroid."""
    return family.is_matroid and isinstance(family, Forests | Capacities)


class ContractedWalk:
    """Accepts an active, feasible element i if y_i > alpha b_i(A)."""

    def __init__(self, problem: Problem, y: Sequence[Fraction], alpha: Fraction) -> None:
        self._family = problem.family
        self._x = problem.x
        drops = _expected_drops(problem, y)
        # Prices are whole multiples of 1 / scale.
        scale = common_denominator(drops.values())
        self._tops = [0, *drops]
        self._drops = [0] + [int(drop * scale) for drop in drops.values()]
        # With whole numbers on both sides, the rule reads: worth[i] > factor * price.
        self._worth = [value.numerator * alpha.denominator * scale for value in y]
        self._factor = [value.denominator * alpha.numerator for value in y]

    def selection(self, order: Order) -> list[Fraction]:
        """Each element's probability of being selected."""
        arriving = [i for i in order if self._x[i]]
        selection = [Fraction(0)] * len(self._x)
        starts, step_lists = zip(*[self._walk_after(top, arriving) for top in self._tops])
        # A state's probability is its mass over `denominator`.
        masses = {starts: 1}
        denominator = 1
        for i, steps in zip(arriving, zip(*step_lists)):
            masses, selected = self._arrival(masses, i, steps)
            denominator *= self._x[i].denominator
            selection[i] = Fraction(selected, denominator)
        return selection

    def _walk_after(self, top: int, arriving: list[int]) -> tuple[Summary, Iterator[Step]]:
        """The family's walk that takes the top set first: its summary then, and a step for each arriving element."""
        contracted = members(top)
        walk = self._family.walk(contracted + [i for i in arriving if not top >> i & 1])
        steps = iter(walk.steps)
        summary = walk.start
        for _ in contracted:
            _, summary = next(steps)(summary)
        return summary, (_already_taken if top >> i & 1 else next(steps) for i in arriving)

    def _arrival(self, masses: dict[State, int], i: int, steps: Sequence[Step]) -> tuple[dict[State, int], int]:
        """The masses once i has arrived, and the mass that selects it. Both are scaled by the denominator of x_i."""
        # For each top set, what comes of each summary in use.
        tables = []
        for step, summaries in zip(steps, zip(*masses)):
            tables.append({summary: step(summary) for summary in set(summaries)})

        following: dict[State, int] = defaultdict(int)
        selected = 0
        for state, mass in masses.items():
            # None among `added` means that A + T spans i.
            skipped, added = zip(*[table[summary] for table, summary in zip(tables, state)])
            price = sum([drop for drop, summary in zip(self._drops, added) if summary is None])
            is_feasible = added[0] is not None
            staying = mass * self._x[i].denominator
            if is_feasible and self._worth[i] > self._factor[i] * price:
                taken = tuple([old if new is None else new for old, new in zip(skipped, added)])
                moving = mass * self._x[i].numerator
                following[taken] += moving
                selected += moving
                staying -= moving
            if staying:
                following[skipped] += staying
            limit_states(len(following) * (10 + len(state) // 10))
        return following, selected


def _already_taken(summary: Summary) -> tuple[Summary, None]:
    """The step of an element of the top set, which that set spans."""
    return summary, None


def _expected_drops(problem: Problem, y: Sequence[Fraction]) -> dict[int, Fraction]:
    """For each top set, the sum of its drops, each times the probability of its set in the decomposition."""
    drops: dict[int, Fraction] = defaultdict(Fraction)
    for share, chosen in support(problem.decompositions[0]):
        top = chosen
        below = Fraction(0)
        for i in sorted(members(chosen), key=lambda i: y[i]):
            if y[i] > below:
                drops[top] += share * (y[i] - below)
            below = y[i]
            top ^= 1 << i
    return drops
