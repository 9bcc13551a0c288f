"""Random draws with exact probabilities, for running a scheme."""

import random
from bisect import bisect_right
from collections.abc import Sequence
from fractions import Fraction
from itertools import accumulate

from exact_ocrs.arithmetic.rationals import over_one_denominator


def draw(probabilities: Sequence[Fraction], rng: random.Random) -> int:
    """A position, with exactly these probabilities."""
    shares, unit = over_one_denominator(probabilities)
    return bisect_right(list(accumulate(shares)), rng.randrange(unit))
