"""In rank 1 and random order: if nothing is selected, accept an active i at time t with probability exp(-t x_i)."""

from fractions import Fraction
from functools import cached_property

from ..core.algebra import Tree
from ..errors import require
from ..evaluation.domains import uniform_rank
from ..evaluation.exponential_sums import ExponentialSum
from ..evaluation.outcomes import Outcome
from ..evaluation.rank_one import RankOneRun
from ..models._online import OnlineModel
from ._algorithm import Algorithm


def acceptance(x: Fraction) -> ExponentialSum:
    """The rule: exp(-t x), as a function of t."""
    return ExponentialSum.term(rate=-x)


class Exponential(Algorithm):
    """Its probabilities are derived from the rule. Nothing here knows Theorem A.2."""

    def run(self, model: OnlineModel, digits: int) -> Outcome:
        is_random = model.orders(self.problem.constraint) is None
        require(is_random and uniform_rank(self.problem) <= 1, "exponential is for rank 1 in random order")
        return Outcome.of_active(self.problem, self._derived.selection(digits))

    def common_chance(self) -> Tree | None:
        return self._derived.common_chance()

    @cached_property
    def _derived(self) -> RankOneRun:
        return RankOneRun(self.problem.x, acceptance)


ALGORITHM = Exponential
