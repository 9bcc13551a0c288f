"""The threshold algorithm in a known order, without a state for each span of the selected set A.

List a set of the decomposition as e_1, ..., e_m, the dearest first. Its *top sets* are T_k = {e_1, ..., e_k}, and the
*drop* at T_k is y(e_k) - y(e_k+1), or y(e_m) at the last. For a feasible i, the base price b_i(A) is the expected sum
of the drops at those top sets T for which A + T spans i.

So a state holds the family's summary of A, and then that of A + T for each top set T. A summary forgets what cannot
matter to the elements still to come, and that makes the states of many selected sets equal.
"""

from collections import defaultdict
from collections.abc import Sequence
from fractions import Fraction

from ..core.families import Capacities, Family, Forests, Summary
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
        # A state's probability is its mass over `denominator`.
        masses = {tuple(self._summary_of(top) for top in self._tops): 1}
        denominator = 1
        for position, i in enumerate(arriving):
            masses, selected = self._arrival(masses, i, arriving[position + 1 :])
            denominator *= self._x[i].denominator
            selection[i] = Fraction(selected, denominator)
        return selection

    def _arrival(self, masses: dict[State, int], i: int, later: list[int]) -> tuple[dict[State, int], int]:
        """The masses once i has arrived, and the mass that selects it. Both are scaled by the denominator of x_i."""
        if_skipped, if_added = self._successors(masses, i, later)
        # A summary cannot tell whether it holds i already.
        is_in_top = [bool(top >> i & 1) for top in self._tops]
        following: dict[State, int] = defaultdict(int)
        selected = 0
        for state, mass in masses.items():
            skipped = tuple([if_skipped[summary] for summary in state])
            added = [None if is_in else if_added[summary] for summary, is_in in zip(state, is_in_top)]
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

    def _successors(
        self, masses: dict[State, int], i: int, later: list[int]
    ) -> tuple[dict[Summary, Summary], dict[Summary, Summary | None]]:
        """What becomes of each summary in use if i is skipped, and if it is added. None means that i is spanned."""
        forget = self._family.forgetter(later)
        if_skipped = {}
        if_added = {}
        for summary in set().union(*masses):
            grown = self._family.add(summary, i)
            if_skipped[summary] = forget(summary)
            if_added[summary] = None if grown is None else forget(grown)
        return if_skipped, if_added

    def _summary_of(self, independent: int) -> Summary:
        summary = self._family.empty
        for i in members(independent):
            summary = self._family.add(summary, i)
        return summary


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
