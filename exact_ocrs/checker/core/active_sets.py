"""Every set of active elements at once, for the models in which the whole set matters."""

from ..limits import limit_states
from .problem import Problem
from .rationals import product_of_denominators


class ActiveSets:
    """Here a set is a mask over places in `problem.live`. It is the active set with probability mass / scale."""

    def __init__(self, problem: Problem) -> None:
        limit_states(4 << len(problem.live))
        self.scale = product_of_denominators(problem.x)
        self.masses = [1]
        summaries = [problem.family.empty]
        for i in problem.live:
            active = problem.x[i].numerator
            inactive = problem.x[i].denominator - active
            without_i = [mass * inactive for mass in self.masses]
            with_i = [mass * active for mass in self.masses]
            self.masses = without_i + with_i
            summaries += [None if summary is None else problem.family.add(summary, i) for summary in summaries]
        self.feasible = [chosen for chosen, summary in enumerate(summaries) if summary is not None]
