"""In rank 1: if nothing is selected, accept an active element with probability 1/2."""

from fractions import Fraction

from ..errors import require
from ..evaluation.domains import uniform_rank
from ..evaluation.walks import Step, when_active
from ._algorithm import Stepwise


class Halving(Stepwise):
    """It has no keys."""

    def step(self) -> Step:
        require(uniform_rank(self.problem) <= 1, "halving is defined only for rank 1")

        def acceptance(arrived: int, selected: int, i: int) -> Fraction:
            return Fraction(0) if selected else Fraction(1, 2)

        return when_active(self.problem, acceptance)


ALGORITHM = Halving
