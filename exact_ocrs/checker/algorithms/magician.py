"""The magician, on a uniform matroid: be willing to accept each element with probability alpha in all.

It knows the probability of each number of selected elements. It is willing in the outcomes with the fewest first. If
those with room come to less than alpha, it is willing in all of them.
"""

from fractions import Fraction
from functools import cached_property

from ..core.problem import Problem
from ..core.sets import Order
from ..evaluation.domains import uniform_rank
from ..evaluation.outcomes import Outcome, mean_vector
from ..evaluation.walks import every_order
from ..limits import limit_states
from ..models._online import OnlineModel
from ..reading.numbers import number
from ..reading.shapes import Json
from ._algorithm import Algorithm


class Magician(Algorithm):
    """What it does depends on the order so far, and on nothing to come."""

    required_keys = "alpha"

    def __init__(self, problem: Problem, entry: Json, key: str) -> None:
        super().__init__(problem, entry, key)
        self._alpha = number(entry["alpha"], "alpha", 0, 1)

    def run(self, model: OnlineModel, digits: int) -> Outcome:
        limit_states(self._rank * self.problem.n)
        orders = model.orders(self.problem.constraint) or every_order(self.problem.n)
        selection = mean_vector([(share, self._selection_in(order)) for share, order in orders])
        return Outcome.exactly(self.problem, selection)

    def parameters(self) -> list[str]:
        return [self.parameter("alpha", self._alpha)]

    @cached_property
    def _rank(self) -> int:
        return uniform_rank(self.problem)

    def _selection_in(self, order: Order) -> list[Fraction]:
        x = self.problem.x
        selection = [Fraction(0)] * self.problem.n
        # The probability that so many elements are selected.
        filled = [Fraction(1)] + [Fraction(0)] * self._rank
        for i in order:
            before = list(filled)
            missing = self._alpha
            for count in range(self._rank):
                willing = min(missing, before[count])
                missing -= willing
                taken = willing * x[i]
                filled[count] -= taken
                filled[count + 1] += taken
                selection[i] += taken
        return selection


ALGORITHM = Magician
