"""The (1 - 1/e)-selectable scheme for rank 1 in random order, of Appendix A.2."""

from exact_ocrs.evaluation.functions_of_time import FunctionOfTime, exp
from exact_ocrs.evaluation.timed_coins import TimedCoins


class Exponential(TimedCoins):
    """While nothing is selected, accept an active i that arrives at time t with probability exp(-t x_i)."""

    name = "exponential"
    meaning = "for rank 1 in random order: accept an active element i at time t with probability exp(-t x_i)"
    checker_derives_closed_form = True

    def acceptance(self, t: FunctionOfTime, i: int) -> FunctionOfTime:
        return exp(-t * self.problem.x[i])


ALGORITHM = Exponential
