"""Lee and Singla's algorithm: accept an active, feasible element i if y_i > alpha b_i(A).

A is the selected set. Without the key `alpha`, each element arrives at a uniformly random time t in [0, 1], and alpha
is 1 - exp(t - 1).
"""

from collections.abc import Sequence
from fractions import Fraction
from functools import cache

from ..core.algebra import Tree
from ..core.problem import Problem, support
from ..core.rationals import common_denominator
from ..core.sets import members
from ..errors import require
from ..evaluation.continuous import TimedRun
from ..evaluation.contractions import ContractedWalk, forgets_much
from ..evaluation.outcomes import Outcome, mean_vector
from ..evaluation.walks import Step, when_active
from ..models._online import OnlineModel
from ..reading.shapes import Json
from ..statement.wording import of_decomposition
from ._priced import Priced

# The walk by spans shares its work among the orders, which pays if there are more than this.
_FEW_ORDERS = 2


class BasePrices:
    """b_i(A) = E[R(A) - R(A + i)]. R(A) is the worth of a heaviest independent set with A contracted, where the
    elements of a set drawn from the decomposition are worth y. It depends only on the span of A, a *flat*."""

    def __init__(self, problem: Problem, y: Sequence[Fraction]) -> None:
        require(problem.family.is_matroid, "thresholds are defined only on a matroid")
        self.problem = problem
        self.y = y
        sets = support(problem.decompositions[0])
        self._scale = common_denominator(share for share, _ in sets) * common_denominator(y)
        # For each set, what each of its elements adds to the expectation, the dearest first.
        self._draws = []
        for share, chosen in sets:
            dearest_first = sorted(members(chosen), key=lambda i: -y[i])
            self._draws.append({i: int(share * y[i] * self._scale) for i in dearest_first})
        self.remaining = cache(self._remaining)

    def price(self, flat: int, i: int) -> Fraction:
        """b_i(A)."""
        return self.remaining(flat) - self.remaining(self.problem.family.span(flat | 1 << i))

    def _remaining(self, flat: int) -> Fraction:
        """E[R(A)], by the greedy algorithm."""
        spanned = members(flat)
        expected = 0
        for worth in self._draws:
            kept = self.problem.family.basis([*spanned, *worth]) & ~flat
            expected += sum(amount for i, amount in worth.items() if kept >> i & 1)
        return Fraction(expected, self._scale)


def at_constant_alpha(prices: BasePrices, alpha: Fraction) -> Step:
    """The rule, as a step that is given the span of the selected set."""

    def accepts(arrived: int, flat: int, i: int) -> bool:
        is_feasible = not flat >> i & 1
        return is_feasible and prices.y[i] > alpha * prices.price(flat, i)

    return when_active(prices.problem, accepts)


def alpha_at(time: Fraction) -> Tree:
    """1 - exp(t - 1)."""
    return ("-", Fraction(1), ("exp", time - 1))


def in_continuous_time(prices: BasePrices, x: Sequence[Fraction], digits: int, horizon: Fraction) -> TimedRun:
    """The rule until `horizon`, if each element is active with probability x_i."""
    y = prices.y

    def opening_time(flat: int, i: int) -> Tree:
        """y_i > (1 - exp(t - 1)) b_i, solved for t."""
        price = prices.price(flat, i)
        if y[i] >= price:
            return Fraction(0)
        return ("+", Fraction(1), ("ln", 1 - y[i] / price))

    # No price is negative, so an element of value 0 is never accepted, and may as well be inactive.
    candidates = [chance if value else Fraction(0) for chance, value in zip(x, y)]
    return TimedRun(prices.problem.family, candidates, opening_time, digits, horizon)


class Threshold(Priced):
    """Its prices depend on the certificate's decomposition."""

    optional_keys = "alpha y"

    def step(self) -> Step:
        return at_constant_alpha(BasePrices(self.problem, self.y), self.alpha())

    def run(self, model: OnlineModel, digits: int) -> Outcome:
        problem = self.problem
        orders = model.orders(problem.constraint)
        if "alpha" not in self.entry:
            require(orders is None, "threshold needs alpha unless the order is random")
            timed = in_continuous_time(BasePrices(problem, self.y), problem.x, digits, horizon=Fraction(1))
            return Outcome.of_active(problem, timed.selection())
        if orders is None or len(orders) > _FEW_ORDERS or not forgets_much(problem.family):
            return super().run(model, digits)
        walk = ContractedWalk(problem, self.y, self.alpha())
        return Outcome.exactly(problem, mean_vector([(share, walk.selection(order)) for share, order in orders]))

    def alpha_in_words(self) -> str:
        if "alpha" in self.entry:
            return super().alpha_in_words()
        return "alpha = 1 - exp(t - 1) at time t"

    def shared_words(self, certificate: Json) -> str:
        return f" with prices from {of_decomposition(self.problem, certificate)}"


ALGORITHM = Threshold
