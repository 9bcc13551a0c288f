"""Random order as arrivals in continuous time: each element comes at its own uniform time in [0, 1]."""

import random
from fractions import Fraction

from exact_ocrs.evaluation.performance import Request
from exact_ocrs.evaluation.yardsticks import ex_ante_value
from exact_ocrs.problems.problem import Problem

_TIME_BITS = 128
_SPARE_DIGITS = 3


def draw_arrival_times(count: int, rng: random.Random) -> list[Fraction]:
    """Uniform times in increasing order. Given to the elements of a random order, they are independent."""
    return sorted(Fraction(rng.getrandbits(_TIME_BITS), 2**_TIME_BITS) for _ in range(count))


def digits_of_a_chance(problem: Problem, request: Request) -> int:
    """The decimal places to which each chance is needed, for the expected value to have those requested."""
    digits_before_the_point = int(ex_ante_value(problem)).bit_length() // 3
    return request.digits + _SPARE_DIGITS + digits_before_the_point
