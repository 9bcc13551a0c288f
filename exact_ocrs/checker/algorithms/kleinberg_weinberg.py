"""Kleinberg and Weinberg's algorithm: accept a feasible element i if its value v_i > alpha b_i(A).

b_i(A) is E[R(A, v') - R(A + i, v')], where v' is an independent sample of all the values.
"""

from fractions import Fraction

from ..core.problem import two_valued
from ..core.rationals import total
from ..errors import require
from ..evaluation.walks import NEVER, Step
from ..evaluation.yardsticks import sampled_remaining_value
from ._priced import Priced


class KleinbergWeinberg(Priced):
    """It sees the values themselves, so it may select an element that is not active."""

    required_keys = "alpha"
    optional_keys = "y"

    def step(self) -> Step:
        problem = self.problem
        family = problem.family
        require(family.is_matroid, "prices from a sample are defined only on a matroid")
        alpha = self.alpha()
        values = two_valued(problem.x, self.y) if self.substitutes_values else problem.values or []
        remaining = sampled_remaining_value(family, values)

        def step(arrived: int, flat: int, i: int) -> tuple[Fraction, Fraction]:
            if flat >> i & 1:
                return NEVER
            base_price = remaining(flat) - remaining(family.span(flat | 1 << i))
            threshold = alpha * base_price
            accepted = [(value, chance) for value, chance in values[i] if value > threshold]
            probability = total(chance for _, chance in accepted)
            return probability, total(value * chance for value, chance in accepted)

        return step


ALGORITHM = KleinbergWeinberg
